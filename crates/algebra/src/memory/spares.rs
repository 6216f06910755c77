//! The part of the allocator that keeps small freed blocks for the same thread to use again.
//!
//! Exact arithmetic allocates and frees short vectors by the million. Sizes are rounded up to a few classes, and each
//! thread has a list of spare blocks for each class, linked through their first words.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout};
use std::cell::Cell;

use super::heap::Heap;

/// Larger blocks are left to the system.
const LARGEST: usize = 1 << 14;
/// A thread keeps at most this many bytes.
const BUDGET: usize = 1 << 20;
/// Each class has one of these two alignments.
const ALIGNMENTS: [usize; 2] = [16, 64];
/// Each doubling of the size has 2³ classes.
const STEP_BITS: u32 = 3;
const SIZES: usize = 65;

/// The blocks of one size and alignment.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Class {
    index: usize,
    layout: Layout,
}

struct Spares {
    heads: [Cell<*mut u8>; 2 * SIZES],
    /// How many more bytes may be kept. It is zero until [`Owner`] is there to free them, and afterwards.
    room: Cell<usize>,
    has_owner: Cell<bool>,
}

/// Frees the spare blocks when the thread ends.
struct Owner;

thread_local! {
    // Constant and without a destructor, so that the allocator may use it at any time.
    static SPARES: Spares = const {
        Spares {
            heads: [const { Cell::new(std::ptr::null_mut()) }; 2 * SIZES],
            room: Cell::new(0),
            has_owner: Cell::new(false),
        }
    };
    static OWNER: Owner = const { Owner };
}

/// Lets the calling thread keep spare blocks. The allocator cannot do this itself, since it may allocate.
#[inline]
pub(super) fn enable() {
    if !SPARES.with(|spares| spares.has_owner.replace(true)) && OWNER.try_with(|_| ()).is_ok() {
        SPARES.with(|spares| spares.room.set(BUDGET));
    }
}

impl Class {
    #[inline]
    pub fn of(layout: Layout) -> Option<Self> {
        if layout.size() > LARGEST || layout.align() > ALIGNMENTS[1] {
            return None;
        }
        // The size is rounded up to a number of steps of 16 bytes, or of an eighth of the power of two below it.
        let last = layout.size().saturating_sub(1) >> 4;
        let shift = (last | 1 << STEP_BITS).ilog2() - STEP_BITS;
        let (steps, is_wide) = (last >> shift, usize::from(layout.align() > ALIGNMENTS[0]));
        let index = 2 * (((shift as usize) << STEP_BITS) + steps) + is_wide;
        Some(Self { index, layout: Layout::from_size_align((steps + 1) << (shift + 4), ALIGNMENTS[is_wide]).ok()? })
    }

    /// The inverse of `index`.
    fn numbered(index: usize) -> Option<Self> {
        let shift = ((index / 2) >> STEP_BITS).saturating_sub(1);
        let steps = index / 2 - (shift << STEP_BITS);
        Self::of(Layout::from_size_align((steps + 1) << (shift + 4), ALIGNMENTS[index % 2]).ok()?)
    }

    /// A block of this class, or null.
    #[inline]
    pub fn allocate(self) -> *mut u8 {
        SPARES.with(|spares| {
            let block = spares.heads[self.index].get();
            if block.is_null() {
                // SAFETY: the size of a class is not zero.
                return unsafe { Heap.alloc(self.layout) };
            }
            // SAFETY: `free` wrote the link into this block, which nothing else has used since.
            spares.heads[self.index].set(unsafe { block.cast::<*mut u8>().read() });
            spares.room.set(spares.room.get() + self.layout.size());
            block
        })
    }

    /// # Safety
    /// The block came from [`Self::allocate`] of this class, on any thread, and is not used again.
    #[inline]
    pub unsafe fn free(self, block: *mut u8) {
        SPARES.with(|spares| match spares.room.get().checked_sub(self.layout.size()) {
            Some(room) => {
                spares.room.set(room);
                // SAFETY: the block is ours, and has the size and alignment of a pointer.
                unsafe { block.cast::<*mut u8>().write(spares.heads[self.index].replace(block)) };
            }
            // SAFETY: the block came from `Heap`, with this layout.
            None => unsafe { Heap.dealloc(block, self.layout) },
        });
    }
}

impl Drop for Owner {
    fn drop(&mut self) {
        SPARES.with(|spares| {
            for class in (0..2 * SIZES).filter_map(Class::numbered) {
                while !spares.heads[class.index].get().is_null() {
                    // SAFETY: a spare block came from `Heap`, with the layout of its class.
                    unsafe { Heap.dealloc(class.allocate(), class.layout) };
                }
            }
            spares.room.set(0);
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_class_holds_its_blocks_and_is_found_by_its_number() {
        for (size, align) in (1..=LARGEST).flat_map(|size| [(size, 1), (size, 32)]) {
            let class = Class::of(Layout::from_size_align(size, align).unwrap()).unwrap();
            assert!((size..size + size / 8 + 16).contains(&class.layout.size()) && class.layout.align() >= align);
            assert!(class.index < 2 * SIZES && Class::numbered(class.index) == Some(class));
        }
    }
}
