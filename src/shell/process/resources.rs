//! How much memory, stack and how many threads the process takes, given the machine and the user's limits.

use algebra::{memory, parallel};

use crate::lang::{LEAST_STACK, PREFERRED_STACK};
use crate::shell::arguments::Engine;

/// The limit where the system does not tell its size.
const FALLBACK: usize = if usize::BITS < 64 { 1 << 30 } else { (4u64 << 30) as usize };
/// What Rust gives to a thread.
const WORKER_STACK: usize = 2 << 20;
/// Huge pages cost each thread some MiB that are not counted. They are used only if the limit gives it this much.
const MEMORY_FOR_HUGE_PAGES: usize = 128 << 20;

#[derive(Clone, Copy)]
pub struct Resources {
    pub memory: usize,
    /// The stack of the thread that interprets scripts.
    pub stack: usize,
    /// A limit on the address space, as `ulimit -v` or `ulimit -d` sets it.
    address_space: Option<usize>,
    requested_threads: Option<usize>,
}

impl Resources {
    /// Sets the limit of the process. Call it before any thread is started.
    pub fn establish(engine: &Engine) -> Self {
        let limit = limit_memory(engine.max_memory, "see --max-memory");
        // Stacks and heaps take address space that is never used, so they get a small share of a limited one.
        let address_space = address_space();
        match address_space {
            Some(space) => memory::share_arenas(u16::try_from(space >> 30).unwrap_or(u16::MAX).max(1)),
            None => memory::keep_freed_memory(),
        }
        let requested_threads = engine.threads.map(usize::from);
        let resources = Self { memory: limit, stack: interpreter_stack(), address_space, requested_threads };
        if address_space.is_none() && limit / resources.threads() >= MEMORY_FOR_HUGE_PAGES {
            memory::use_huge_pages();
        }
        resources
    }

    pub fn threads(&self) -> usize {
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        let most = self.address_space.map_or(usize::MAX, |space| (space / 16 / WORKER_STACK).max(1));
        self.requested_threads.unwrap_or_else(cores).min(most)
    }

    /// Makes the calling thread the first of the engine. By default, the others start when they are first needed.
    pub fn start_threads(&self) -> Result<(), String> {
        if self.requested_threads.is_none() && self.address_space.is_none() {
            parallel::lead();
            return Ok(());
        }
        let threads = self.threads();
        parallel::lead_now(threads).map_err(|error| format!("cannot start {threads} threads: {error}"))
    }
}

/// Sets the limit on memory, and returns it. `advice` tells how the user changes it, unless `ulimit` sets a lower one.
pub fn limit_memory(requested: Option<usize>, advice: &'static str) -> usize {
    let limit = requested.unwrap_or_else(|| physical_memory().map_or(FALLBACK, |size| size / 2));
    match address_space().filter(|&space| space < limit) {
        Some(space) => memory::set_limit(space, "the bound that ulimit sets"),
        None => memory::set_limit(limit, advice),
    }
    memory::limit()
}

/// The size of the stack on which scripts run.
pub fn interpreter_stack() -> usize {
    address_space().map_or(PREFERRED_STACK, |space| (space / 16).clamp(LEAST_STACK, PREFERRED_STACK))
}

/// The number after a label in one of Linux's files about the system.
fn number_in(path: &str, label: &str) -> Option<usize> {
    number_after(&std::fs::read_to_string(path).ok()?, label)
}

fn number_after(text: &str, label: &str) -> Option<usize> {
    text.lines().find_map(|line| line.strip_prefix(label))?.split_whitespace().next()?.parse().ok()
}

fn address_space() -> Option<usize> {
    let limits = std::fs::read_to_string("/proc/self/limits").ok()?;
    ["Max address space", "Max data size"].iter().filter_map(|label| number_after(&limits, label)).min()
}

/// The least of the machine's memory and that of the control groups around the process.
#[cfg(target_os = "linux")]
fn physical_memory() -> Option<usize> {
    let membership = std::fs::read_to_string("/proc/self/cgroup").unwrap_or_default();
    let machine = number_in("/proc/meminfo", "MemTotal:").map(|kibibytes| kibibytes << 10);
    limit_files(&membership).iter().filter_map(|file| number_in(file, "")).chain(machine).min()
}

/// The files with the memory limits of the control groups around a process, from its list of memberships.
/// Version 2 has one hierarchy without a name. Version 1, as Slurm often uses it, has one for memory.
#[cfg(target_os = "linux")]
fn limit_files(membership: &str) -> Vec<String> {
    let mut files = Vec::new();
    for line in membership.lines() {
        let [_, controllers, group] = line.splitn(3, ':').collect::<Vec<_>>()[..] else { continue };
        let (root, file) = match controllers {
            "" => ("/sys/fs/cgroup".to_owned(), "memory.max"),
            _ if controllers.split(',').any(|name| name == "memory") => {
                (format!("/sys/fs/cgroup/{controllers}"), "memory.limit_in_bytes")
            }
            _ => continue,
        };
        files.extend(std::path::Path::new(group).ancestors().map(|group| format!("{root}{}/{file}", group.display())));
    }
    files
}

#[cfg(not(target_os = "linux"))]
fn physical_memory() -> Option<usize> {
    let mut system = sysinfo::System::new();
    system.refresh_memory();
    usize::try_from(system.total_memory()).ok().filter(|&size| size > 0)
}

/// The largest resident size so far, where the system tells it.
pub fn peak_resident() -> Option<usize> {
    number_in("/proc/self/status", "VmHWM:").map(|kibibytes| kibibytes << 10)
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    #[test]
    fn the_limits_of_a_job_are_looked_for_in_both_versions_of_control_groups() {
        let files = super::limit_files("9:cpuset:/other\n4:memory:/slurm/job_7/step_0\n0::/user.slice\n");
        assert!(files.contains(&"/sys/fs/cgroup/memory/slurm/job_7/memory.limit_in_bytes".to_owned()));
        assert!(files.contains(&"/sys/fs/cgroup/user.slice/memory.max".to_owned()));
        assert!(!files.iter().any(|file| file.contains("other")));
    }
}
