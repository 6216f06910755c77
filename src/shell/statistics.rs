//! The table of `--stats`.

use super::{memory, terminal};
use crate::arith::kernel::Kernel;
use crate::control::Control;

/// More primes than this are only counted.
const PRIMES_SHOWN: usize = 4;

pub fn print(control: &Control) {
    let statistics = control.take_statistics();
    let mut lines = vec![format!("{:24}{:>7}{:>13}  largest size", "phase", "runs", "thread time")];
    for phase in &statistics.phases {
        let size = if phase.unit.is_empty() { String::new() } else { format!("  {} {}", phase.size, phase.unit) };
        lines.push(format!("{:24}{:>7}{:>10.3} ms{size}", phase.name, phase.runs, phase.time.as_secs_f64() * 1e3));
    }
    let shown: Vec<String> = statistics.primes.iter().take(PRIMES_SHOWN).map(u64::to_string).collect();
    let more = if statistics.primes.len() > PRIMES_SHOWN { ", ..." } else { "" };
    lines.push(match statistics.primes.len() {
        0 => "primes: none".to_owned(),
        count => format!("primes: {count} ({}{more}), with the {} kernel", shown.join(", "), Kernel::fastest().name()),
    });
    lines.push(format!("order reached: K = {}", statistics.order));
    lines.extend(peak_memory());
    terminal::remark(&lines.join("\n"));
}

pub fn peak_memory() -> Option<String> {
    memory::peak().map(|bytes| format!("peak memory: {} MiB", bytes.div_ceil(1 << 20)))
}
