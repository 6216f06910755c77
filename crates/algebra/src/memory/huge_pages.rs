//! The part of the allocator that asks Linux for pages of 2 MiB.
//!
//! The first touch of a page of 4 KiB takes several times as long as filling it, which is a fifth of the time of a
//! short computation. Most systems give huge pages only on request. The request changes no contents, and may be
//! refused.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};

/// The heap of a thread lies in one aligned *window* of addresses of this size, for which one request is made.
const WINDOW: usize = 64 << 20;
const HUGE_PAGE: usize = 2 << 20;
/// Smaller blocks cause no request, so a run that has only these keeps its small pages.
const LEAST_BLOCK: usize = 64 << 10;

static IS_WANTED: AtomicBool = AtomicBool::new(false);
/// The windows of some earlier requests.
static REQUESTED: [AtomicUsize; 64] = [const { AtomicUsize::new(usize::MAX) }; 64];

/// This is for a program that owns its process.
pub fn use_huge_pages() {
    IS_WANTED.store(cfg!(target_os = "linux"), Relaxed);
}

/// Asks for huge pages in a new block, and in the heap around it.
#[inline]
pub(super) fn request_for(block: *mut u8, size: usize) {
    if size >= LEAST_BLOCK && IS_WANTED.load(Relaxed) {
        let window = block.addr() / WINDOW;
        let is_new = REQUESTED[window % REQUESTED.len()].swap(window, Relaxed) != window;
        // A block that is too large for a heap has new pages of its own, wherever it lies.
        if is_new || size >= super::LARGEST_IN_HEAP {
            request(window * WINDOW, (block.addr() % WINDOW + size).max(WINDOW));
        }
        if is_new && size < HUGE_PAGE {
            leave_small_pages(block.addr() + size);
        }
    }
}

/// Skips the small pages at the start of a thread's heap, which was in use before huge pages were requested for it.
/// A block that is never touched or freed fills the heap from its `end` to the start of the next huge page.
#[cold]
fn leave_small_pages(end: usize) {
    thread_local! {
        static HAS_LEFT: Cell<bool> = const { Cell::new(false) };
    }
    let filler = Layout::from_size_align(HUGE_PAGE - end % HUGE_PAGE, 1);
    if let (Ok(filler), false) = (filler, HAS_LEFT.replace(true)) {
        // SAFETY: the size is not zero.
        std::hint::black_box(unsafe { System.alloc(filler) });
    }
}

#[cfg(target_os = "linux")]
fn request(start: usize, length: usize) {
    use std::ffi::{c_int, c_void};
    const MADV_HUGEPAGE: c_int = 14;
    unsafe extern "C" {
        fn madvise(start: *mut c_void, length: usize, advice: c_int) -> c_int;
    }
    // SAFETY: this advice neither reads nor changes memory, and passes over addresses that are not in use.
    unsafe { madvise(std::ptr::without_provenance_mut(start), length, MADV_HUGEPAGE) };
}

#[cfg(not(target_os = "linux"))]
fn request(_start: usize, _length: usize) {}
