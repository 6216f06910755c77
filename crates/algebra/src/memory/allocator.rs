//! The system's allocator, with every block entered in the ledger.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::io::Write;

use super::ledger::{self, LARGE};
use super::system::{advise_huge_pages, between_probes};

/// A block of this size is the sign of a computation that gains from huge pages.
const BUSY: usize = 1 << 17;

/// A program that installs this as its `#[global_allocator]` has its memory counted and limited.
pub struct CountingAllocator;

/// The bytes that a block takes, with the header and the rounding of a typical `malloc`.
#[inline]
fn footprint(size: usize) -> isize {
    ((size + 23) & !15).max(32) as isize
}

/// Allocates a block and records it in the ledger. A large block may be a hash table, which grows by allocating twice
/// its size while the old block still lives, so that much room is kept.
#[inline]
fn allocated(size: usize, allocate: impl Fn() -> *mut u8) -> *mut u8 {
    let block = insist(allocate);
    if size >= BUSY {
        advise_huge_pages(block, size);
    }
    if size >= LARGE {
        ledger::expect_growth(size, 2 * size);
    }
    ledger::record(footprint(size));
    block
}

// SAFETY: every request goes to `System` unchanged. The ledger neither allocates through this type nor unwinds here.
unsafe impl GlobalAlloc for CountingAllocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's duties are those of `System`.
        allocated(layout.size(), || unsafe { System.alloc(layout) })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's duties are those of `System`.
        allocated(layout.size(), || unsafe { System.alloc_zeroed(layout) })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the block came from `System`, with this layout.
        unsafe { System.dealloc(block, layout) };
        ledger::record(-footprint(layout.size()));
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the block came from `System`, with this layout, and a failed attempt leaves it valid.
        let block = insist(|| unsafe { System.realloc(block, layout, size) });
        if size >= BUSY {
            advise_huge_pages(block, size);
        }
        if size >= LARGE {
            ledger::expect_growth(size.saturating_sub(layout.size()), size);
        }
        ledger::record(footprint(size) - footprint(layout.size()));
        block
    }
}

#[inline]
fn insist(allocate: impl Fn() -> *mut u8) -> *mut u8 {
    let block = allocate();
    if block.is_null() { retry(&allocate) } else { block }
}

/// Tries a failed allocation again, since another thread may have held the memory for a moment to probe the system. If
/// it fails again, the process exits, because an allocator must not unwind.
#[cold]
fn retry(allocate: &dyn Fn() -> *mut u8) -> *mut u8 {
    let block = between_probes(allocate);
    if block.is_null() {
        let _ = std::io::stderr().write_all(b"error: limit exceeded: the system has no memory left for the process\n");
        std::process::exit(1);
    }
    block
}
