//! Finds the calls on which `bl` is slower than Singular, or prints something else:
//! `cargo bench --bench differential [-- [--all] [--seed N] [--binary BL] FILTER…]`.
//!
//! Each call runs over each kind of field, on seeded random input that grows until one program takes a while. The
//! ordering and the density are drawn too, unless `--all` asks for every one. A case is named
//! `call/field/ordering/density`, and runs if its name contains every filter. The scripts of the findings are kept.

mod calls;
mod input;

use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Stdio};
use std::time::Instant;

use algebra::arith::{Random, hash_of};
use calls::{CALLS, Call};
use input::{FIELDS, Field, Input, VARIABLES};

/// The input stops growing once a program takes this many seconds. A program is stopped at the cap.
const ENOUGH: f64 = 0.1;
const CAP: f64 = 3.0;
const LARGEST_SIZE: usize = 12;
/// A difference in time counts only above this, which is what starting a process varies by.
const NOISE: f64 = 0.02;
/// The procedures that need a library of Singular. Loading one takes a while, so no script does it without need.
const LIBRARIES: [(&str, &str); 4] = [("milnor(", "sing"), ("slocus(", "sing"), ("sat(", "elim"), ("inverse(", "linalg")];

struct Case<'a> {
    call: &'a Call,
    field: &'a Field,
    ordering: &'a str,
    is_dense: bool,
}

struct Run {
    seconds: f64,
    /// `None` if the program was stopped or refused the script.
    answer: Option<String>,
}

impl Case<'_> {
    fn name(&self) -> String {
        let density = if self.is_dense { "dense" } else { "sparse" };
        format!("{}/{}/{}/{density}", self.call.name, self.field.name, self.ordering)
    }

    fn script(&self, size: usize, seed: u64) -> String {
        let Self { call, field, ordering, is_dense } = *self;
        let variables = call.variables[usize::from(!is_dense)];
        let random = Random::seeded(hash_of(&(self.name(), size, seed)));
        let body = (call.script)(&mut Input { field, variables, is_dense, is_local: ordering == "ds", size, random });
        let needed = LIBRARIES.iter().filter(|(procedure, _)| body.contains(procedure));
        let libraries = String::from_iter(needed.map(|(_, library)| format!("LIB \"{library}.lib\"; ")));
        format!("{libraries}ring R={},({}),{ordering}; {}\n{body}\n", field.head, VARIABLES[..variables].join(","), field.relation)
    }
}

fn run(program: &str, script: &Path) -> Run {
    let start = Instant::now();
    let mut command = Command::new("timeout");
    command.args(["--signal=KILL", &CAP.to_string(), program, "-q", "--no-rc"]).arg(script).stdin(Stdio::null());
    let done = command.output().expect("`timeout` is on the PATH");
    let output = String::from_utf8_lossy(&done.stdout);
    let lines = Vec::from_iter(output.lines().filter(|line| !line.starts_with("//") && !line.contains(".lib::")));
    // Singular prints its errors among its output, and goes on.
    let is_answer = done.status.success() && !lines.is_empty() && !output.contains("   ? ");
    Run { seconds: start.elapsed().as_secs_f64(), answer: is_answer.then(|| lines.join("\n")) }
}

/// Singular's time divided by ours at the largest size, and what is wrong, if anything.
fn compare(case: &Case<'_>, seed: u64, bl: &str, path: &Path) -> (Option<f64>, Option<String>) {
    for size in 1..=LARGEST_SIZE {
        std::fs::write(path, case.script(size, seed)).expect("the folder is writable");
        let theirs = run("Singular", path);
        if theirs.answer.is_none() && theirs.seconds < CAP {
            return (None, None);
        }
        let ours = run(bl, path);
        let times = format!("size {size}: Singular {:.3} s, bl {:.3} s", theirs.seconds, ours.seconds);
        let ratio = Some(theirs.seconds / ours.seconds);
        match (&theirs.answer, &ours.answer) {
            (None, None) if ours.seconds >= CAP => return (None, None),
            (_, None) if ours.seconds < CAP => return (None, Some(format!("FAILS at {times}"))),
            (Some(expected), Some(found)) if expected != found => return (None, Some(format!("DIFFERS at {times}"))),
            _ if theirs.seconds.max(ours.seconds) < ENOUGH && size < LARGEST_SIZE => {}
            _ => return (ratio, (ours.seconds > theirs.seconds + NOISE).then(|| format!("slower at {times}"))),
        }
    }
    unreachable!("the largest size gives a result")
}

fn main() -> ExitCode {
    let mut filters = Vec::from_iter(std::env::args().skip(1).filter(|argument| argument != "--bench"));
    let mut option = |name: &str, values: usize| {
        let place = filters.iter().position(|argument| argument == name)?;
        filters.drain(place..filters.len().min(place + values + 1)).next_back()
    };
    let wants_all = option("--all", 0).is_some();
    let seed = option("--seed", 1).map_or(1, |text| text.parse().expect("the seed is a number"));
    let bl = option("--binary", 1).unwrap_or_else(|| env!("CARGO_BIN_EXE_bl").to_owned());
    let folder = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join("differential");
    std::fs::create_dir_all(&folder).expect("the folder can be made");

    let (mut ratios, mut findings) = (Vec::new(), 0);
    for (call, field) in CALLS.iter().flat_map(|call| FIELDS.iter().map(move |field| (call, field))) {
        let kinds = call.orderings.iter().flat_map(|&ordering| [true, false].map(|is_dense| Case { call, field, ordering, is_dense }));
        let drawn = hash_of(&(call.name, field.name, seed)) as usize % (2 * call.orderings.len());
        let chosen = kinds.enumerate().filter(|(index, _)| wants_all || *index == drawn).map(|(_, case)| case);
        for case in chosen.filter(|case| filters.iter().all(|filter| case.name().contains(filter))) {
            let path = folder.join(case.name().replace(['/', '(', ')', ','], "_") + ".bl");
            let (ratio, finding) = compare(&case, seed, &bl, &path);
            ratios.extend(ratio);
            match finding {
                Some(finding) => {
                    println!("{:<48} {finding}", case.name());
                    findings += 1;
                }
                None => std::fs::remove_file(&path).expect("the script was written"),
            }
        }
    }
    if ratios.is_empty() && findings == 0 {
        eprintln!("No case ran. This benchmark needs `Singular` on the PATH, and filters that match a case.");
        return ExitCode::FAILURE;
    }
    let mean = (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
    println!("{} cases, {mean:.1} times as fast as Singular in the geometric mean", ratios.len());
    println!("{findings} findings, with their scripts in {}", folder.display());
    if findings == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
