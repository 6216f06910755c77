//! Whole processes side by side with Singular, with the answers compared:
//! `cargo bench --bench singular [-- [--quick] GROUP]`. With `--quick`, Singular is not run on the cases where it is
//! known to pass the cap.

mod process;

use std::process::{Command, ExitCode};

use process::{BL, Timed, peak_memory, time, write};
use serde_json::Value;

/// Singular is stopped after this many seconds, and counted as if it had finished then.
const CAP: f64 = 30.0;

fn script(case: &Value) -> String {
    let text = |field: &str| case[field].as_str().expect("the case has this field");
    let work = match text("job") {
        "script" => return text("script").to_owned(),
        "matrix" => {
            format!("def G=gmsring(f,\"s\"); setring G; string(gmscoeffs(gmspoly*gmsbasis,{}-1)[1]);", case["order"])
        }
        "tmatrix" => "string(tmatrix(f)[2]);".to_owned(),
        job => format!("list l={job}(f); for (int i=1;i<=size(l);i++) {{ string(l[i]); }}"),
    };
    let [library, ordering] = if case["job"] == "bfct" { ["bfun", "dp"] } else { ["gmssing", "ds"] };
    format!("LIB \"{library}.lib\"; ring R=0,({}),{ordering}; poly f={};\n{work}\n", text("vars"), text("f"))
}

/// The scripts for Singular and for bl.
/// Both find the Hodge ideals for all α up to a level, and print the last colength.
fn hodge_scripts(case: &Value) -> [String; 2] {
    let [variables, f] = ["vars", "f"].map(|field| case[field].as_str().expect("the case has this field"));
    let level = &case["level"];
    let theirs = format!(
        "LIB \"hodge.lib\"; ring R=0,({variables}),dp; def H=hodgeIdeals({f},{level}); setring H;
         ideal I=subst(hodge[size(hodge)][1][{level}+1],a,1); setring R; vdim(std(imap(H,I)));"
    );
    let ours = format!(
        "ring R=0,({variables}),ds; poly f={f}; ideal I=hodgeideal(f,1,{level}); vdim(I);
         ideal numbers=spectrum(f)[1]; int i,p; number alpha;
         for (i=1;i<=ncols(numbers);i++) {{
           alpha=number(numbers[i])+1; while (alpha>1) {{ alpha=alpha-1; }}
           for (p=0;p<={level};p++) {{ I=hodgeideal(f,alpha,p); }}
         }}"
    );
    [theirs, ours]
}

fn scripts(case: &Value) -> [String; 2] {
    if case["job"] == "hodge" {
        return hodge_scripts(case);
    }
    let mode = if case["group"] == "exact" { "option(exact);" } else { "" };
    [script(case), mode.to_owned() + &script(case)]
}

fn answer(run: &Timed) -> Option<Vec<&str>> {
    Some(run.output.as_ref()?.lines().filter(|line| !line.starts_with("// **")).collect())
}

/// Singular's time, ours, and our peak memory. `None` if the answers differ.
fn compare([for_singular, for_bl]: &[String; 2], skips_singular: bool) -> Option<(f64, f64, usize)> {
    let directory = tempfile::tempdir().expect("a temporary directory can be made");
    let path = write(directory.path(), for_singular);
    let theirs = match skips_singular {
        true => Timed { seconds: CAP, output: None, errors: String::new() },
        false => time(&["timeout", "--signal=KILL", &CAP.to_string(), "Singular", "-q", "--no-rc", &path]),
    };
    let path = write(directory.path(), for_bl);
    let ours = time(&[BL, "-q", "--no-rc", "--stats", &path]);
    let agree = ours.output.is_some() && (theirs.seconds >= CAP || answer(&theirs) == answer(&ours));
    agree.then(|| (theirs.seconds.min(CAP), ours.seconds, peak_memory(&ours)))
}

fn main() -> ExitCode {
    if Command::new("timeout")
        .args(["5", "Singular", "--dump-versiontuple"])
        .output()
        .is_ok_and(|done| done.status.success())
    {
        return run(&std::env::args().skip(1).find(|argument| !argument.starts_with('-')).unwrap_or_default());
    }
    eprintln!("This benchmark needs `Singular` and `timeout` on the PATH.");
    ExitCode::FAILURE
}

fn run(filter: &str) -> ExitCode {
    let is_quick = std::env::args().any(|argument| argument == "--quick");
    let parse = |line| serde_json::from_str::<Value>(line).expect("the cases are JSON");
    let mut cases: Vec<Value> = include_str!("cases.jsonl").lines().map(parse).collect();
    cases.retain(|case| case["group"].as_str().is_some_and(|group| group.contains(filter)));
    println!("| Group | Singular | bl | Mean ratio | Least ratio | Peak memory |\n|---|---|---|---|---|---|");
    for group in cases.chunk_by(|a, b| a["group"] == b["group"]) {
        let mut rows = Vec::new();
        let title = group[0]["group"].as_str().unwrap_or_default();
        for case in group {
            let name = &case["name"];
            let Some((theirs, ours, memory)) = compare(&scripts(case), is_quick && case["past_cap"] == true) else {
                eprintln!("{title} {name}: the answers differ");
                return ExitCode::FAILURE;
            };
            eprintln!("{title} {name}: Singular {theirs:.3} s, bl {ours:.4} s, {memory} MiB");
            rows.push([theirs, ours * 1e3, theirs / ours, memory as f64]);
        }
        let range = |column: usize| {
            rows.iter().map(|row| row[column]).fold((f64::MAX, 0.0), |(low, high), x| (x.min(low), x.max(high)))
        };
        let mean = (rows.iter().map(|row| row[2].ln()).sum::<f64>() / rows.len() as f64).exp();
        let [theirs, ours, ratio, memory] = [0, 1, 2, 3].map(range);
        println!(
            "| {} | {:.2} to {:.2} s | {:.1} to {:.1} ms | {mean:.1} | {:.1} | {} MiB |",
            title, theirs.0, theirs.1, ours.0, ours.1, ratio.0, memory.1
        );
    }
    ExitCode::SUCCESS
}
