//! How much memory, stack and how many threads the process takes, given the machine and the user's limits.

use algebra::memory;

use super::arguments::Engine;
use crate::lang::{LEAST_STACK, PREFERRED_STACK};

/// The limit where the system does not tell its size.
const FALLBACK: usize = 4 << 30;
/// What Rust gives to a thread.
const WORKER_STACK: usize = 2 << 20;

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
        let limit = engine.max_memory.unwrap_or_else(default_memory);
        memory::set_limit(limit);
        // Stacks and heaps take address space that is never used, so they get a small share of a limited one.
        let address_space = address_space();
        if let Some(space) = address_space {
            memory::share_arenas(u16::try_from(space >> 30).unwrap_or(u16::MAX).max(1));
        }
        let stack = address_space.map_or(PREFERRED_STACK, |space| (space / 16).clamp(LEAST_STACK, PREFERRED_STACK));
        Self { memory: limit, stack, address_space, requested_threads: engine.threads.map(usize::from) }
    }

    pub fn threads(&self) -> usize {
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        let most = self.address_space.map_or(usize::MAX, |space| (space / 16 / WORKER_STACK).max(1));
        self.requested_threads.unwrap_or_else(cores).min(most)
    }

    /// Starts the threads of the engine, unless the default will do: that starts them when they are first needed.
    pub fn start_threads(&self) -> Result<(), String> {
        if self.requested_threads.is_none() && self.address_space.is_none() {
            return Ok(());
        }
        let threads = self.threads();
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build_global();
        pool.map_err(|error| format!("cannot start {threads} threads: {error}"))
    }
}

pub fn default_memory() -> usize {
    physical_memory().map_or(FALLBACK, |size| size / 2)
}

/// The number after a label in one of Linux's files about the system.
fn number_in(path: &str, label: &str) -> Option<usize> {
    let text = std::fs::read_to_string(path).ok()?;
    text.lines().find_map(|line| line.strip_prefix(label))?.split_whitespace().next()?.parse().ok()
}

fn address_space() -> Option<usize> {
    ["Max address space", "Max data size"].iter().filter_map(|label| number_in("/proc/self/limits", label)).min()
}

/// The least of the machine's memory and that of the control groups around the process.
#[cfg(target_os = "linux")]
fn physical_memory() -> Option<usize> {
    let membership = std::fs::read_to_string("/proc/self/cgroup").unwrap_or_default();
    let group = std::path::Path::new(membership.lines().find_map(|line| line.strip_prefix("0::")).unwrap_or("/"));
    let files = group.ancestors().map(|group| format!("/sys/fs/cgroup{}/memory.max", group.display()));
    let files = files.chain(["/sys/fs/cgroup/memory/memory.limit_in_bytes".to_owned()]);
    let machine = number_in("/proc/meminfo", "MemTotal:").map(|kibibytes| kibibytes << 10);
    files.filter_map(|file| number_in(&file, "")).chain(machine).min()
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
