//! The system's allocator, with every block entered in the ledger.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout};
use std::io::Write;

use super::heap::Heap;
use super::huge_pages;
use super::ledger::{self, LARGE, Shortage};
use super::spares::Class;
use super::system::between_probes;
use crate::control::{CAN_UNWIND, leave};

/// A program that installs this as its `#[global_allocator]` has its memory counted and limited.
///
/// Its methods are never inlined, so that they get this crate's optimisation and not that of the program.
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
    huge_pages::request_for(block, size);
    if size >= LARGE {
        ledger::expect_growth(size, 2 * size);
    }
    ledger::record(footprint(size));
    block
}

// SAFETY: a layout that has a class is always served by that class, and any other goes to `Heap` unchanged. The
// ledger neither allocates through this type nor unwinds here.
unsafe impl GlobalAlloc for CountingAllocator {
    #[inline(never)]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's duties are those of `Heap`.
        allocated(layout.size(), || Class::of(layout).map_or_else(|| unsafe { Heap.alloc(layout) }, Class::allocate))
    }

    #[inline(never)]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        let Some(class) = Class::of(layout) else {
            // SAFETY: the caller's duties are those of `Heap`.
            return allocated(layout.size(), || unsafe { Heap.alloc_zeroed(layout) });
        };
        let block = allocated(layout.size(), || class.allocate());
        // SAFETY: the block is not null, and has at least this size.
        unsafe { block.write_bytes(0, layout.size()) };
        block
    }

    #[inline(never)]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        match Class::of(layout) {
            // SAFETY: the block was allocated with this layout, and so by this class.
            Some(class) => unsafe { class.free(block) },
            // SAFETY: the block came from `Heap`, with this layout.
            None => unsafe { Heap.dealloc(block, layout) },
        }
        ledger::record(-footprint(layout.size()));
    }

    #[inline(never)]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller promises that the new size makes a layout with this alignment.
        let new_layout = unsafe { Layout::from_size_align_unchecked(size, layout.align()) };
        let block = match [layout, new_layout].map(Class::of) {
            // SAFETY: the block came from `Heap`, with this layout, and a failed attempt leaves it valid.
            [None, None] => insist(|| unsafe { Heap.realloc(block, layout, size) }),
            [old, new] if old == new => block,
            // SAFETY: the two blocks are distinct, and each holds the bytes that are copied.
            _ => unsafe {
                let moved = self.alloc(new_layout);
                moved.copy_from_nonoverlapping(block, size.min(layout.size()));
                self.dealloc(block, layout);
                return moved;
            },
        };
        huge_pages::request_for(block, size);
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
        if !CAN_UNWIND {
            leave(Shortage::System);
        }
        let _ = std::io::stderr().write_all(b"error: limit exceeded: the system has no memory left for the process\n");
        std::process::exit(1);
    }
    block
}
