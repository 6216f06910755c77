//! The system's allocator, with a cheaper way to align a block on a line of the cache.
//!
//! For an aligned block, glibc takes a larger one and splits off both ends. What is left is too small for the next such
//! request, so a computation keeps touching fresh memory. Here the ends stay with the block, and are freed with it.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};

use super::LINE;

pub(super) struct Heap;

/// The layout of a block that has room for an aligned one, and for a byte before that. `None` if none is needed.
#[inline]
fn padded(layout: Layout) -> Option<Layout> {
    (layout.align() == LINE).then(|| Layout::from_size_align(layout.size() + LINE, 1).ok()).flatten()
}

// SAFETY: a layout with a padded form is always served from a block of that form, and any other goes to `System`
// unchanged.
unsafe impl GlobalAlloc for Heap {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's duties are those of `System`.
        let Some(padded) = padded(layout) else { return unsafe { System.alloc(layout) } };
        // SAFETY: the size is not zero.
        let outer = unsafe { System.alloc(padded) };
        if outer.is_null() {
            return outer;
        }
        let offset = LINE - outer.addr() % LINE;
        // SAFETY: the offset is between 1 and the size of the padding.
        unsafe {
            outer.add(offset - 1).write(offset as u8);
            outer.add(offset)
        }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        match padded(layout) {
            // SAFETY: `alloc` wrote the offset before the block, which lies in one from `System` with this layout.
            Some(padded) => unsafe { System.dealloc(block.sub(block.sub(1).read().into()), padded) },
            // SAFETY: the block came from `System`, with this layout.
            None => unsafe { System.dealloc(block, layout) },
        }
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's duties are those of `System`, and a block that is not null has this size.
        unsafe {
            if layout.align() != LINE {
                return System.alloc_zeroed(layout);
            }
            let block = self.alloc(layout);
            if !block.is_null() {
                block.write_bytes(0, layout.size());
            }
            block
        }
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller's duties are those of `System`. The two blocks are distinct, and hold what is copied.
        unsafe {
            if layout.align() != LINE {
                return System.realloc(block, layout, size);
            }
            let moved = self.alloc(Layout::from_size_align_unchecked(size, LINE));
            if !moved.is_null() {
                moved.copy_from_nonoverlapping(block, size.min(layout.size()));
                self.dealloc(block, layout);
            }
            moved
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_block_keeps_its_alignment_and_its_contents_as_it_grows() {
        for size in [1, 63, 64, 100, 20_000, 300_000] {
            let [first, second] = [size, 3 * size].map(|size| Layout::from_size_align(size, LINE).unwrap());
            // SAFETY: each block is used within its size, and is given back with its layout.
            unsafe {
                let block = Heap.alloc_zeroed(first);
                assert_eq!(block.addr() % LINE, 0);
                assert_eq!(std::slice::from_raw_parts(block, size), vec![0; size]);
                block.write_bytes(7, size);
                let block = Heap.realloc(block, first, second.size());
                assert_eq!(block.addr() % LINE, 0);
                assert_eq!(std::slice::from_raw_parts(block, size), vec![7; size]);
                Heap.dealloc(block, second);
            }
        }
    }
}
