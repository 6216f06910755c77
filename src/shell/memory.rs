//! How much memory the process may use, and how much it does. Both are read from `/proc` where there is one.

/// The budget where the system does not tell its size.
const FALLBACK: usize = 4 << 30;
const KIB: usize = 1024;

#[derive(Clone, Copy)]
pub struct Budget {
    /// For resident memory.
    pub limit: usize,
    /// A limit on the address space, as `ulimit -v` sets it.
    address_space: Option<usize>,
}

/// Resident and virtual size.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Usage {
    resident: usize,
    mapped: usize,
}

fn number_after(text: &str, label: &str) -> Option<usize> {
    text.lines().find_map(|line| line.strip_prefix(label))?.split_whitespace().next()?.parse().ok()
}

fn read(path: &str) -> String {
    std::fs::read_to_string(path).unwrap_or_default()
}

impl Budget {
    /// By default, half of the least of the machine's memory, the control group's and the process's own limits.
    pub fn new(requested: Option<usize>) -> Self {
        let limits = read("/proc/self/limits");
        let address_space =
            ["Max address space", "Max data size"].iter().filter_map(|label| number_after(&limits, label)).min();
        let available = || {
            let membership = read("/proc/self/cgroup");
            let group =
                std::path::Path::new(membership.lines().find_map(|line| line.strip_prefix("0::")).unwrap_or("/"));
            let files = group.ancestors().map(|group| format!("/sys/fs/cgroup{}/memory.max", group.display()));
            let groups = files
                .chain(["/sys/fs/cgroup/memory/memory.limit_in_bytes".to_owned()])
                .filter_map(|file| number_after(&read(&file), ""));
            groups.chain(number_after(&read("/proc/meminfo"), "MemTotal:").map(|size| size * KIB)).min()
        };
        let limit = requested.unwrap_or_else(|| available().map_or(FALLBACK, |size| size / 2));
        // Stacks and the allocator's reserves take address space that is never resident.
        Self { limit: address_space.map_or(limit, |space| limit.min(space / 3)), address_space }
    }

    /// Memory that was freed may stay with the process, so only growth since `before` counts.
    pub fn is_exceeded(&self, before: Usage, now: Usage) -> bool {
        now.resident > self.limit.max(before.resident + (self.limit >> 4))
            || self.address_space.is_some_and(|space| now.mapped > (space / 5 * 4).max(before.mapped))
    }
}

impl Usage {
    pub fn now() -> Self {
        let status = read("/proc/self/status");
        let size = |label| number_after(&status, label).unwrap_or(0) * KIB;
        Self { resident: size("VmRSS:"), mapped: size("VmSize:") }
    }
}

/// The largest resident size so far.
pub fn peak() -> Option<usize> {
    number_after(&read("/proc/self/status"), "VmHWM:").map(|size| size * KIB)
}
