//! `bl` beside the Dmodules package of Macaulay2, with the answers compared:
//! `cargo bench --bench dmodules [-- ideals | polynomials]`.
//!
//! Macaulay2 times itself, so that its start does not count. `bl` is timed as a whole process.

mod process;

use std::process::ExitCode;

use process::{BL, peak_memory, time, write};
use serde_json::Value;

/// A peer is stopped after this many seconds of work, and counted as if it had finished then.
const CAP: f64 = 30.0;
/// Macaulay2 may take this long to start.
const START: f64 = 3.0;

struct Run {
    seconds: f64,
    /// Rational numbers, ascending and without repetitions. There are none if the program was stopped.
    numbers: Option<Vec<String>>,
}

fn text<'a>(case: &'a Value, field: &str) -> &'a str {
    case[field].as_str().expect("the case has this field")
}

fn numbers(line: &str) -> Vec<String> {
    line.trim_matches(['{', '}']).split(',').map(|number| number.trim().to_owned()).collect()
}

fn macaulay2(case: &Value) -> Run {
    let (generators, call) = match text(case, "job") {
        "bfct" => (text(case, "f"), "bFunctionRoots globalBFunction I_0".to_owned()),
        "bernstein" => (text(case, "ideal"), "bFunctionRoots generalB I_*".to_owned()),
        "lct" => (text(case, "ideal"), "{lct I}".to_owned()),
        _ => (text(case, "ideal"), format!("first jumpingCoefficients(I,0_QQ,{}_QQ)", text(case, "bound"))),
    };
    let script = format!(
        "needsPackage \"Dmodules\"; R=QQ[{}]; I=ideal({generators});
         timed=elapsedTiming {call}; print timed#0; print toString sort unique timed#1;",
        text(case, "vars")
    );
    let directory = tempfile::tempdir().expect("a temporary directory can be made");
    let path = write(directory.path(), &script);
    let run = time(&["timeout", "--signal=KILL", &(CAP + START).to_string(), "M2", "--script", &path]);
    let Some((seconds, answer)) = run.output.as_deref().and_then(|output| output.trim().rsplit_once('\n')) else {
        assert!(run.seconds >= CAP, "Macaulay2 failed: {}", run.errors);
        return Run { seconds: CAP, numbers: None };
    };
    Run {
        seconds: seconds.parse::<f64>().expect("the first line is the time").min(CAP),
        numbers: Some(numbers(answer)),
    }
}

/// The seconds of Singular's `bfctAnn`, as a whole process.
fn singular(case: &Value) -> f64 {
    let script = format!("LIB \"bfun.lib\"; ring R=0,({}),dp; bfctAnn({}); quit;", text(case, "vars"), text(case, "f"));
    time(&["timeout", "--signal=KILL", &CAP.to_string(), "Singular", "-q", "--no-rc", "-c", &script]).seconds.min(CAP)
}

/// The run, and the peak memory in MiB. Macaulay2 leaves the bound out of the jumping numbers, and so does this.
fn bl(case: &Value) -> (Run, usize) {
    let call = match text(case, "job") {
        "bfct" => format!("bernstein({},\"global\")[1]", text(case, "f")),
        "bernstein" => format!("bernstein(ideal({}),\"global\")[1]", text(case, "ideal")),
        "lct" => format!("lct(ideal({}),\"global\")", text(case, "ideal")),
        _ => format!("jumpingnumbers(ideal({}),{},\"global\")[1]", text(case, "ideal"), text(case, "bound")),
    };
    let run = time(&[BL, "--stats", "-c", &format!("ring R=0,({}),dp; string({call});", text(case, "vars"))]);
    let mut found = numbers(run.output.as_deref().expect("bl succeeds").trim());
    found.retain(|number| case["bound"] != **number);
    (Run { seconds: run.seconds, numbers: Some(found) }, peak_memory(&run))
}

fn main() -> ExitCode {
    let filter = std::env::args().skip(1).find(|argument| !argument.starts_with('-')).unwrap_or_default();
    for (title, lines) in [("ideals", include_str!("ideals.jsonl")), ("polynomials", include_str!("cases.jsonl"))] {
        let mut cases =
            Vec::from_iter(lines.lines().map(|line| serde_json::from_str::<Value>(line).expect("it is JSON")));
        cases.retain(|case| title.contains(&filter) && (title == "ideals" || case["group"] == "nonisolated"));
        if cases.is_empty() {
            continue;
        }
        println!(
            "| {title} | Macaulay2 | bfctAnn | bl | Ratio to the faster | Peak memory |\n|---|---|---|---|---|---|"
        );
        let mut logarithms = 0.0;
        for case in &cases {
            let (theirs, (ours, memory)) = (macaulay2(case), bl(case));
            if theirs.numbers.is_some() && theirs.numbers != ours.numbers {
                eprintln!("{}: Macaulay2 gives {:?}, and bl {:?}", case["name"], theirs.numbers, ours.numbers);
                return ExitCode::FAILURE;
            }
            let by_singular = (title == "polynomials").then(|| singular(case));
            let ratio = theirs.seconds.min(by_singular.unwrap_or(CAP)) / ours.seconds;
            logarithms += ratio.ln();
            let by_singular = by_singular.map_or_else(String::new, |seconds| format!("{seconds:.2} s"));
            let (name, milliseconds) = (text(case, "name"), ours.seconds * 1e3);
            println!(
                "| {name} | {:.2} s | {by_singular} | {milliseconds:.1} ms | {ratio:.0} | {memory} MiB |",
                theirs.seconds
            );
        }
        println!("\nThe geometric mean of the ratios is {:.0}.\n", (logarithms / cases.len() as f64).exp());
    }
    ExitCode::SUCCESS
}
