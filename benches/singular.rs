//! Whole processes side by side with Singular, with the answers compared:
//! `cargo bench --bench singular [-- GROUP]`.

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
    format!("LIB \"gmssing.lib\"; ring R=0,({}),ds; poly f={};\n{work}\n", text("vars"), text("f"))
}

fn answer(run: &Timed) -> Option<Vec<&str>> {
    Some(run.output.as_ref()?.lines().filter(|line| !line.starts_with("// **")).collect())
}

/// Singular's time, ours, and our peak memory. `None` if the answers differ.
fn compare(script: &str) -> Option<(f64, f64, usize)> {
    let directory = tempfile::tempdir().expect("a temporary directory can be made");
    let path = write(directory.path(), script);
    let theirs = time(&["timeout", "--signal=KILL", &CAP.to_string(), "Singular", "-q", "--no-rc", &path]);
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
    let parse = |line| serde_json::from_str::<Value>(line).expect("the cases are JSON");
    let name = |case: &Value, field: &str| case[field].as_str().unwrap_or_default().to_owned();
    let mut cases: Vec<[String; 3]> = include_str!("cases.jsonl")
        .lines()
        .map(parse)
        .map(|case| [name(&case, "group"), name(&case, "name"), script(&case)])
        .collect();
    cases.push(["start-up", "1;", "LIB \"gmssing.lib\"; 1;"].map(str::to_owned));
    cases.push(["loop", "a million steps", "int i,s; for (i=1;i<=1000000;i++) { s=s+i mod 7; } s;"].map(str::to_owned));
    cases.retain(|[group, ..]| group.contains(filter));
    println!("| Group | Singular | bl | Mean ratio | Least ratio | Peak memory |\n|---|---|---|---|---|---|");
    for group in cases.chunk_by(|a, b| a[0] == b[0]) {
        let mut rows = Vec::new();
        for [group, name, script] in group {
            let Some((theirs, ours, memory)) = compare(script) else {
                eprintln!("{group} {name}: the answers differ");
                return ExitCode::FAILURE;
            };
            eprintln!("{group} {name}: Singular {theirs:.3} s, bl {ours:.4} s, {memory} MiB");
            rows.push([theirs, ours * 1e3, theirs / ours, memory as f64]);
        }
        let range = |column: usize| {
            rows.iter().map(|row| row[column]).fold((f64::MAX, 0.0), |(low, high), x| (x.min(low), x.max(high)))
        };
        let mean = (rows.iter().map(|row| row[2].ln()).sum::<f64>() / rows.len() as f64).exp();
        let [theirs, ours, ratio, memory] = [0, 1, 2, 3].map(range);
        println!(
            "| {} | {:.2} to {:.2} s | {:.1} to {:.1} ms | {mean:.0} | {:.0} | {} MiB |",
            group[0][0], theirs.0, theirs.1, ours.0, ours.1, ratio.0, memory.1
        );
    }
    ExitCode::SUCCESS
}
