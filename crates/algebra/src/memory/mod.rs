//! Counts the memory that computations allocate, and stops one that passes its limit.
//!
//! An allocator must not unwind, so it cannot refuse a block. It only keeps the count, and raises an alarm that the
//! next [`poll`] turns into a stop. A block whose size the user chooses could exhaust the machine before that poll, so
//! it is [claimed](claim) before it is allocated. The functions of this module that build vectors do so.

mod allocator;
mod heap;
mod huge_pages;
mod ledger;
mod spares;
mod system;

pub use allocator::CountingAllocator;
pub use huge_pages::use_huge_pages;
pub use ledger::{Account, Shortage, begin_task, claim_of_system, limit, peak, poll, set_limit};
pub use system::{keep_freed_memory, share_arenas};

/// The largest block that glibc may place in its heap.
const LARGEST_IN_HEAP: usize = 32 << 20;
/// A buffer doubles up to this size.
const LARGEST_DOUBLING: usize = 1 << 20;

/// The bytes in a line of the cache, and the machine words.
const LINE: usize = 64;
pub const LINE_ENTRIES: usize = 8;

/// Stops the computation unless `count` more values of type `T` fit.
#[inline]
pub fn claim<T>(count: usize) {
    ledger::claim(count.saturating_mul(size_of::<T>()));
}

/// An empty vector with room for `capacity` entries.
#[inline]
pub fn vec<T>(capacity: usize) -> Vec<T> {
    claim::<T>(capacity);
    Vec::with_capacity(capacity)
}

/// Makes room for `more` entries. A large vector grows by a quarter, which wastes little of the limit.
/// The step never depends on what is left, so work that fits one limit fits every higher one.
#[inline]
pub fn grow<T>(entries: &mut Vec<T>, more: usize) {
    if entries.capacity() - entries.len() < more {
        entries.reserve_exact(claim_growth(entries.len(), more, size_of::<T>()));
    }
}

/// The number of entries by which a full buffer is to grow.
#[cold]
fn claim_growth(length: usize, more: usize, entry_size: usize) -> usize {
    let doubling = length.clamp(4, (LARGEST_DOUBLING / entry_size.max(1)).max(4));
    let step = more.max(doubling).max(length / 4);
    ledger::claim(step.saturating_mul(entry_size));
    // A block of the heap is copied when it grows. A larger one has pages of its own, which are moved.
    if length.saturating_mul(entry_size) <= LARGEST_IN_HEAP {
        ledger::claim_of_system((length + step).saturating_mul(entry_size));
    }
    step
}

#[inline]
pub fn push<T>(entries: &mut Vec<T>, entry: T) {
    poll();
    grow(entries, 1);
    entries.push(entry);
}

#[inline]
pub fn extend<T>(entries: &mut Vec<T>, more: impl IntoIterator<Item = T>) {
    let more = more.into_iter();
    grow(entries, more.size_hint().0);
    more.for_each(|entry| push(entries, entry));
}

#[inline]
pub fn collect<T>(entries: impl IntoIterator<Item = T>) -> Vec<T> {
    let entries = entries.into_iter();
    let mut collected = vec(entries.size_hint().0);
    entries.for_each(|entry| push(&mut collected, entry));
    collected
}

pub fn try_collect<T, E>(entries: impl IntoIterator<Item = Result<T, E>>) -> Result<Vec<T>, E> {
    let entries = entries.into_iter();
    let mut collected = vec(entries.size_hint().0);
    for entry in entries {
        push(&mut collected, entry?);
    }
    Ok(collected)
}

/// A copy of a slice, whose memory is claimed first. Entries that own no memory are copied in one piece.
#[inline]
pub fn copy<T: Clone>(entries: &[T]) -> Vec<T> {
    if std::mem::needs_drop::<T>() {
        return collect(entries.iter().cloned());
    }
    claim::<T>(entries.len());
    entries.to_vec()
}

pub fn concat<T>(parts: Vec<Vec<T>>) -> Vec<T> {
    let length: usize = parts.iter().map(Vec::len).sum();
    let mut parts = parts.into_iter();
    let mut whole = parts.next().unwrap_or_default();
    let missing = length - whole.len();
    claim::<T>(missing.saturating_sub(whole.capacity() - whole.len()));
    whole.reserve_exact(missing);
    parts.for_each(|mut part| whole.append(&mut part));
    whole
}

pub fn filled<T: Clone>(entry: T, count: usize) -> Vec<T> {
    if std::mem::needs_drop::<T>() {
        return collect(std::iter::repeat_n(entry, count));
    }
    claim::<T>(count);
    std::iter::repeat_n(entry, count).collect()
}

/// The index of the first entry that begins a line of the cache, which is below [`LINE_ENTRIES`]. A vector load from
/// any other place reads two lines.
pub fn first_in_line<T>(entries: &[T]) -> usize {
    Some(entries.as_ptr().align_offset(LINE)).filter(|&index| index < LINE_ENTRIES).unwrap_or(0)
}

/// Lengthens a vector to at least `length` entries.
pub fn pad<T: Clone>(entries: &mut Vec<T>, length: usize, filler: T) {
    extend(entries, std::iter::repeat_n(filler, length.saturating_sub(entries.len())));
}

/// Makes room for `more` bytes.
pub fn grow_text(text: &mut String, more: usize) {
    poll();
    if text.capacity() - text.len() < more {
        text.reserve_exact(claim_growth(text.len(), more, 1));
    }
}

/// The pieces with a separator between them.
pub fn join<T: AsRef<str>>(pieces: impl IntoIterator<Item = T>, separator: &str) -> String {
    let mut text = String::new();
    for (index, piece) in pieces.into_iter().enumerate() {
        let separator = if index == 0 { "" } else { separator };
        grow_text(&mut text, separator.len() + piece.as_ref().len());
        text.extend([separator, piece.as_ref()]);
    }
    text
}

/// Like [`join`], for long pieces: a single piece is not copied, and several are copied only once.
pub fn join_long(mut pieces: Vec<String>, separator: &str) -> String {
    if pieces.len() == 1 {
        return pieces.swap_remove(0);
    }
    claim::<u8>(pieces.iter().map(|piece| piece.len() + separator.len()).sum());
    pieces.join(separator)
}

#[cfg(test)]
mod tests;
