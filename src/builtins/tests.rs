use std::cell::RefCell;
use std::rc::Rc;

use proptest::prelude::*;

use super::TOPICS;
use crate::control::Control;
use crate::error::Error;
use crate::lang::syntax::Source;
use crate::lang::{Builtin, Console, Fault, Function, Interpreter, KEYWORDS, LEAST_STACK};
use crate::testing::{Terms, seeded, terms};

struct Transcript(Rc<RefCell<String>>);

impl Console for Transcript {
    fn print(&mut self, text: &str) -> std::io::Result<()> {
        self.0.borrow_mut().extend([text, "\n"]);
        Ok(())
    }

    fn warn(&mut self, _: &str) {}
}

/// Runs scripts in one session, and gives the output or the error of each.
fn session(scripts: &[&str]) -> Vec<Result<String, Error>> {
    let work = || {
        let output = Rc::new(RefCell::new(String::new()));
        let mut interpreter =
            Interpreter::new(TOPICS, Box::new(Transcript(output.clone())), &Control::default(), LEAST_STACK);
        let _account = crate::memory::Account::open(1 << 26, true);
        let run = |script: &&str| match (interpreter.run_script(&Source::new("test", *script)), output.take()) {
            (Err(Fault::Failed(failure)), _) => Err(failure.error),
            (_, printed) => Ok(printed),
        };
        scripts.iter().map(run).collect()
    };
    std::thread::scope(|scope| {
        std::thread::Builder::new().stack_size(LEAST_STACK).spawn_scoped(scope, work).unwrap().join().unwrap()
    })
}

fn builtins() -> impl Iterator<Item = &'static Builtin> {
    TOPICS.iter().flat_map(|topic| topic.builtins)
}

/// Runs every example. `UPDATE_REFERENCE=1 cargo test reference` writes the page anew.
#[test]
fn the_reference_is_current() {
    let directory = tempfile::tempdir().unwrap();
    let in_directory = |example: &str| {
        let files = ["example.txt", "session.bl", "t255.svg"];
        files.iter().fold(example.to_owned(), |text, file| {
            text.replace(file, &format!("{}/{file}", directory.path().display()))
        })
    };
    let mut page = String::from(
        "# Reference\n\n<!-- Generated from src/builtins by `UPDATE_REFERENCE=1 cargo test reference`. -->\n\n",
    );
    page += "At the prompt, `help name` shows an entry and `example name` runs its example.\n\n| Topic | Entries |\n|---|---|\n";
    for topic in TOPICS {
        let links: Vec<String> = topic
            .builtins
            .iter()
            .map(|builtin| format!("[{}](#{})", builtin.name, builtin.name.to_lowercase()))
            .collect();
        page += &format!("| {} | {} |\n", topic.title, links.join(", "));
    }
    for topic in TOPICS {
        page += &format!("\n## {}\n", topic.title);
        for Builtin { name, signatures, summary, example, .. } in topic.builtins {
            let output = session(&[&in_directory(example)])
                .remove(0)
                .unwrap_or_else(|error| panic!("the example of {name}: {error}"));
            assert!(!output.is_empty(), "the example of {name} shows nothing");
            let (signatures, summary) = (signatures.join("`, `"), summary.replace('*', "\\*").replace('<', "\\<"));
            let output: String = output.lines().map(|line| format!("{}\n", line.trim_end())).collect();
            page += &format!(
                "\n### {name}\n\n`{signatures}`\n\n{summary}\n\n```text\n> {}\n{output}```\n",
                example.replace('\n', "\n> ")
            );
        }
    }
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/reference.md");
    if std::env::var_os("UPDATE_REFERENCE").is_some() {
        std::fs::write(path, &page).unwrap();
    }
    assert!(std::fs::read_to_string(path).unwrap() == page, "stale: run `UPDATE_REFERENCE=1 cargo test reference`");
}

#[test]
fn names_are_unique() {
    let names: std::collections::BTreeSet<&str> = builtins().map(|builtin| builtin.name).collect();
    assert_eq!(names.len(), builtins().count());
}

const OBJECTS: &str = "ring S = 7,(u,v,w),(c,dp); poly g = u+v; ring R = 0,(x,y),ds; poly f = x3+y4; ideal I = x2,y2+x,0; vector p = [x,0,1];
    module M = p,[y]; matrix m[2][2] = 1,x,0,2; intmat n[2][2] = 1,2,3,4; list l = 1,x,list(\"a\"); list sp = spectrum(f); list vf = vfilt(f);
    map phi = R,y; proc q { return(#); } def nothing; family F = (s),(x2-s*Dy,y2); family B = brieskorn(f); def G = partialstd(B); setring R;";

const OPERANDS: &[&str] = &[
    "0",
    "1",
    "2",
    "(-1)",
    "bigint(3)",
    "(2/3)",
    "x",
    "y",
    "(x-x)",
    "(1+x)",
    "f",
    "g",
    "I",
    "ideal(0)",
    "ideal(1)",
    "p",
    "(0*p)",
    "M",
    "m",
    "n",
    "l",
    "list()",
    "sp",
    "vf",
    "list(sp,sp)",
    "list(I,1..3,l,I,I)",
    "phi",
    "q",
    "nothing",
    "F",
    "B",
    "G",
    "R",
    "S",
    "\"\"",
    "\"é%2\"",
    "(1..2)",
    "(0..3)",
];

fn operand() -> impl Strategy<Value = &'static str> {
    prop::sample::select(OPERANDS)
}

/// Calls, operations and assignments with operands of every type. Those that touch files are left out.
fn statement() -> impl Strategy<Value = String> {
    let is_harmless = |builtin: &&Builtin| {
        !matches!(builtin.function, Function::Syntax) && !["write", "plot"].contains(&builtin.name)
    };
    let function = prop::sample::select(
        builtins().filter(is_harmless).map(|builtin| builtin.name).chain(["phi", "q"]).collect::<Vec<_>>(),
    );
    let operator =
        prop::sample::select(vec!["+", "-", "*", "/", "^", " div ", "%", "==", "<", "..", ":", "&&", "=", "+="]);
    let kind = prop::sample::select(vec![
        "int", "number", "poly", "vector", "ideal", "module", "matrix", "intvec", "intmat", "map", "ring", "proc",
    ]);
    prop_oneof![
        12 => (function, prop::collection::vec(operand(), 1..4)).prop_map(|(name, arguments)| format!("{name}({});", arguments.join(","))),
        5 => (operand(), operator, operand()).prop_map(|(a, operator, b)| format!("{a}{operator}{b};")),
        2 => (operand(), prop::collection::vec(operand(), 1..3), prop::option::of(operand()))
            .prop_map(|(a, indices, b)| format!("{a}[{}]{};", indices.join(","), b.map_or_else(String::new, |b| format!("={b}")))),
        1 => (kind, prop::collection::vec(operand(), 1..3)).prop_map(|(kind, values)| format!("{kind} z = {}; z; setring R;", values.join(","))),
    ]
}

fn token_soup() -> impl Strategy<Value = String> {
    let punctuation = "( ) [ ] { } ; , = ++ ^ - / .. ` \" “ /* // \n # $ 1/2 3x2 x² ^{ é ? :: . \\".split(' ');
    let words = KEYWORDS.iter().copied().filter(|word| !["while", "for", "save"].contains(word));
    let token = prop::sample::select(
        punctuation.chain(words).chain(OPERANDS.iter().copied()).chain([" "; 30]).collect::<Vec<_>>(),
    );
    prop::collection::vec(token, 0..9).prop_map(|tokens| tokens.concat())
}

fn spelled(terms: &Terms) -> String {
    terms
        .iter()
        .map(|(e, c)| format!("+({c}/{})*var(1)^{}*var(2)^{}", e[2] + 1, e[0], e[1]))
        .fold("poly(0)".to_owned(), |sum, term| sum + &term)
}

proptest! {
    #![proptest_config(proptest::test_runner::Config { max_shrink_iters: 0, ..seeded(60) })]

    #[test]
    fn no_input_makes_the_parser_or_evaluator_panic(inputs in prop::collection::vec(prop_oneof![4 => statement(), 1 => token_soup()], 500)) {
        let scripts: Vec<&str> = [OBJECTS].into_iter().chain(inputs.iter().map(String::as_str)).collect();
        let outcomes = session(&scripts);
        prop_assert_eq!(&outcomes[0], &Ok(String::new()));
        for (script, outcome) in scripts.iter().zip(outcomes) {
            // A panic reaches the session as this error.
            prop_assert!(!matches!(outcome, Err(Error::Inconsistent(_))), "{}", script);
        }
    }

    #[test]
    fn printing_and_then_parsing_gives_the_value_back(
        ring in prop::sample::select(vec!["0,(x,y),ds", "0,(x,y),(c,lp)", "32003,(a(1..2)),wp(2,3)", "0,(x,yy),Dp"]),
        a in terms(3, 0..4, 0..4), b in terms(3, 0..4, 1..4), n in any::<i64>(), text in "[ -~]{0,9}",
    ) {
        let (a, b, text) = (spelled(&a), spelled(&b), text.replace('\\', "\\\\").replace('"', "\\\""));
        let values = [a.clone(), format!("leadcoef({a})"), format!("[{a},0,{b}]"), format!("ideal({a},{b})"), format!("module([{b}],[0,1])"),
            format!("matrix(ideal({a},1,{b}),2,2)"), format!("bigint({n})"), format!("intmat(intvec({n},1),1,2)"), format!("list(\"{text}\",1..2,list({a}))")];
        for value in values {
            let script = format!("ring R = {ring}; def v = {value}; execute(\"def w = \"+print(v,\"%l\")+\";\"); v == w, typeof(v) == typeof(w);");
            prop_assert_eq!(session(&[&script]).remove(0), Ok("1 1\n".to_owned()), "{}", value);
        }
    }
}
