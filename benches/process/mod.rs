//! Timing whole processes.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

pub const BL: &str = env!("CARGO_BIN_EXE_bl");
/// A run shorter than this many seconds is repeated, and the median is taken.
const SHORT: f64 = 2.0;
const REPEATS: usize = 5;

pub struct Timed {
    pub seconds: f64,
    /// `None` if the process failed.
    pub output: Option<String>,
    pub errors: String,
}

pub fn time(command: &[&str]) -> Timed {
    let once = || {
        let start = Instant::now();
        let done =
            Command::new(command[0]).args(&command[1..]).stdin(Stdio::null()).output().expect("the program starts");
        let (seconds, [output, errors]) = (
            start.elapsed().as_secs_f64(),
            [done.stdout, done.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned()),
        );
        Timed { seconds, output: done.status.success().then_some(output), errors }
    };
    let mut runs = vec![once()];
    if runs[0].seconds < SHORT {
        runs.extend((1..REPEATS).map(|_| once()));
    }
    runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
    runs.swap_remove(runs.len() / 2)
}

/// Writes a file into a directory, and returns its path.
pub fn write(directory: &Path, text: &str) -> String {
    let path = directory.join("input");
    std::fs::write(&path, text).expect("the temporary directory is writable");
    path.display().to_string()
}

/// The peak memory in MiB, from a run of `bl` with `--stats`.
pub fn peak_memory(run: &Timed) -> usize {
    let line = run.errors.lines().find_map(|line| line.strip_prefix("peak memory: "));
    line.and_then(|line| line.trim_end_matches(" MiB").parse().ok()).unwrap_or(0)
}
