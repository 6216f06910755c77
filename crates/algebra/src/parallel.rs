//! Loops that share their work among threads. Where there are no threads, they run on the caller's.
//!
//! All of them end in one function that is not generic. Generic parallel iterators would be compiled anew for each
//! loop and each field, which took a fifth of the time of a build.

use std::cell::{Cell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, PoisonError};

use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuildError, ThreadPoolBuilder};

use crate::memory::{self, Shortage};

/// This many multiply-adds take longer than it does to wake a thread.
const LONG_WORK: usize = 1 << 20;
/// Items differ widely in their cost, so a loop is cut finely enough for an idle thread to find some left.
const SHARES_PER_THREAD: usize = 16;

thread_local! {
    /// The pool that does the loops of a thread which belongs to none. Without it, rayon's global pool does them.
    static POOL: RefCell<Option<Arc<ThreadPool>>> = const { RefCell::new(None) };
    /// Whether this thread is to start the global pool when it first needs it. See [`lead`].
    static IS_TO_LEAD: Cell<bool> = const { Cell::new(false) };
}

/// Makes the calling thread a member of the global pool, with one thread for each core. The others are started at its
/// first loop. This is for a program whose loops all come from one thread, which then neither waits for the pool nor
/// needs a heap of its own.
pub fn lead() {
    IS_TO_LEAD.set(true);
}

/// Like [`lead`], but starts so many threads at once, counting the caller. 0 stands for one for each core.
pub fn lead_now(threads: usize) -> Result<(), ThreadPoolBuildError> {
    ThreadPoolBuilder::new().num_threads(threads).use_current_thread().build_global()
}

fn start_if_leading() {
    if IS_TO_LEAD.take() {
        // The calling thread joins the pool first, and does all the work if the others cannot be started.
        drop(lead_now(0));
    }
}

/// The number of threads that the loops of the calling thread can use.
pub fn threads() -> usize {
    start_if_leading();
    POOL.with_borrow(|pool| pool.as_ref().map_or_else(rayon::current_num_threads, |pool| pool.current_num_threads()))
}

/// Runs `work` on the calling thread, and its loops on the threads of a pool.
pub fn with_pool<T>(pool: &Arc<ThreadPool>, work: impl FnOnce() -> T) -> T {
    let outer = POOL.replace(Some(pool.clone()));
    let outcome = catch_unwind(AssertUnwindSafe(work));
    POOL.set(outer);
    outcome.unwrap_or_else(|payload| resume_unwind(payload))
}

fn for_each_index(count: usize, work: &(dyn Fn(usize) + Sync)) {
    start_if_leading();
    let longest_share = || count.div_ceil(SHARES_PER_THREAD * rayon::current_num_threads()).max(1);
    let run = || (0..count).into_par_iter().with_max_len(longest_share()).for_each(work);
    match POOL.with_borrow(Option::clone) {
        Some(pool) if count > 1 => pool.install(run),
        Some(_) => (0..count).for_each(work),
        None => run(),
    }
}

/// The results of `work` on all items, in their order.
pub fn map<T: Send, R: Send>(items: impl IntoIterator<Item = T>, work: impl Fn(T) -> R + Sync) -> Vec<R> {
    /// An item until a thread takes it, and then its result.
    struct Slot<T, R> {
        item: Option<T>,
        result: Option<R>,
    }
    let slots = memory::collect(items.into_iter().map(|item| Mutex::new(Slot { item: Some(item), result: None })));
    for_each_index(slots.len(), &|index| {
        let mut slot = slots[index].lock().unwrap_or_else(PoisonError::into_inner);
        slot.result = slot.item.take().map(&work);
    });
    let results = slots.into_iter().map(|slot| slot.into_inner().ok().and_then(|slot| slot.result));
    memory::collect(results.map(|result| result.expect("each item has been worked on")))
}

/// Like [`map`], but on the calling thread alone if all the work together takes few `operations` on machine words.
pub fn map_if_long<T: Send, R: Send>(
    operations: usize,
    items: impl IntoIterator<Item = T>,
    work: impl Fn(T) -> R + Sync,
) -> Vec<R> {
    map_if(operations >= LONG_WORK, items, work)
}

/// Like [`map`], but on the calling thread unless the work is costly.
pub fn map_if<T: Send, R: Send>(
    is_costly: bool,
    items: impl IntoIterator<Item = T>,
    work: impl Fn(T) -> R + Sync,
) -> Vec<R> {
    if is_costly { map(items, work) } else { memory::collect(items.into_iter().map(work)) }
}

/// Like [`map`], for work that can fail. After a failure no further item is begun.
pub fn try_map<T: Send, R: Send, E: Send>(
    items: impl IntoIterator<Item = T>,
    work: impl Fn(T) -> Result<R, E> + Sync,
) -> Result<Vec<R>, E> {
    let has_failed = AtomicBool::new(false);
    let attempt =
        |item: T| (!has_failed.load(Relaxed)).then(|| work(item).inspect_err(|_| has_failed.store(true, Relaxed)));
    memory::try_collect(map(items, attempt).into_iter().flatten())
}

/// Runs parallel work. Threads hold their memory side by side, so work that runs short gets a second try on one thread.
pub fn or_on_one_thread<T: Send>(work: impl Fn() -> T + Sync) -> T {
    let mut result = None;
    retry_on_one_thread(&mut || result = Some(work()));
    result.expect("the work has either returned or unwound")
}

fn retry_on_one_thread(work: &mut (dyn FnMut() + Send)) {
    let Err(payload) = catch_unwind(AssertUnwindSafe(&mut *work)) else { return };
    let may_help = payload.is::<Shortage>() && threads() > 1;
    match may_help.then(|| ThreadPoolBuilder::new().num_threads(1).build()) {
        Some(Ok(pool)) => pool.install(work),
        _ => resume_unwind(payload),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_keep_the_order_of_the_items_and_a_failure_is_returned() {
        assert_eq!(map(0..1000, |n| n * n), Vec::from_iter((0..1000).map(|n| n * n)));
        assert_eq!(try_map(0..1000, |n| if n == 700 { Err(n) } else { Ok(n) }), Err(700));
    }

    #[test]
    fn work_that_runs_short_of_memory_is_tried_on_one_thread() {
        let work = || if threads() == 1 { "alone" } else { resume_unwind(Box::new(Shortage::System)) };
        let pool = ThreadPoolBuilder::new().num_threads(2).build().unwrap();
        assert_eq!(pool.install(|| or_on_one_thread(work)), "alone");
    }
}
