//! The part of the allocator that asks the system for its limits, and sets them.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicBool, AtomicUsize};

#[cfg(all(target_os = "linux", target_env = "gnu"))]
unsafe extern "C" {
    /// `mallopt` is safe to call: it takes two integers, and rejects values that it does not know.
    safe fn mallopt(parameter: std::ffi::c_int, value: std::ffi::c_int) -> std::ffi::c_int;
}

/// A probe inside a heap writes the header of the block behind it, and so touches a page that may never be needed.
/// Where the heaps take large blocks, the probes are made larger still.
static LEAST_PROBE: AtomicUsize = AtomicUsize::new(1);

/// Whether a block of this size is small beside every probe, so that the last probe has vouched for it.
pub(super) fn is_small_beside_probes(bytes: usize) -> bool {
    bytes < LEAST_PROBE.load(Relaxed) / 4
}

/// Runs `work` while no other thread holds a probe, the trial block of [`system_grants`]. The lock is a spin lock,
/// which allocates on no platform.
pub(super) fn between_probes<T>(work: impl FnOnce() -> T) -> T {
    static PROBING: AtomicBool = AtomicBool::new(false);
    // A process that was forked during a probe would wait for ever, so the wait has an end.
    for _ in (0..100_000).take_while(|_| PROBING.swap(true, Acquire)) {
        std::thread::yield_now();
    }
    let result = work();
    PROBING.store(false, Release);
    result
}

/// Whether the system would give a block of this size now. The block is not touched, so the question is cheap.
pub(super) fn system_grants(bytes: usize) -> bool {
    let Ok(layout) = Layout::from_size_align(bytes.max(LEAST_PROBE.load(Relaxed)), 1) else { return false };
    between_probes(|| {
        // SAFETY: the size is not zero.
        let block = std::hint::black_box(unsafe { System.alloc(layout) });
        if !block.is_null() {
            // SAFETY: the block has just come from `System`, with this layout.
            unsafe { System.dealloc(block, layout) };
        }
        !block.is_null()
    })
}

/// Makes the threads share this many heaps. Each heap of glibc takes 64 MiB of address space, used or not.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
pub fn share_arenas(count: u16) {
    const M_ARENA_MAX: std::ffi::c_int = -8;
    mallopt(M_ARENA_MAX, count.into());
}

/// Other allocators reserve no address space for a thread.
#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
pub fn share_arenas(_count: u16) {}

/// Makes the heaps keep some freed memory. Otherwise a computation that runs at one prime after the other gives its
/// matrices back to the system each time, and waits for fresh pages. This is for a program that owns its process.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
pub fn keep_freed_memory() {
    const M_TRIM_THRESHOLD: std::ffi::c_int = -1;
    const M_TOP_PAD: std::ffi::c_int = -2;
    const M_MMAP_THRESHOLD: std::ffi::c_int = -3;
    mallopt(M_TRIM_THRESHOLD, 2 * super::LARGEST_IN_HEAP as std::ffi::c_int);
    // Past this padding, the heap of a thread grows in small steps, which get no huge pages. The padding stays below
    // the size of a probe, which would otherwise be placed in it and touch a new page.
    mallopt(M_TOP_PAD, (super::LARGEST_IN_HEAP - (2 << 20)) as std::ffi::c_int);
    mallopt(M_MMAP_THRESHOLD, super::LARGEST_IN_HEAP as std::ffi::c_int);
    LEAST_PROBE.store(super::LARGEST_IN_HEAP, Relaxed);
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
pub fn keep_freed_memory() {}
