//! The counts of allocated bytes and their limits: one for the process, and one for the task of each thread.
//!
//! The allocator reports every block to [`record`]. If a count passes its limit, or the system runs short, the thread's
//! alarm is set, and its next [`poll`] unwinds with a [`Shortage`]. A [`claim`] makes the same test before a block is
//! allocated.

use std::cell::Cell;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicIsize, AtomicUsize};
use std::sync::{Mutex, PoisonError};

use super::system::{is_small_beside_probes, system_grants};
use crate::control::leave;
use crate::error::Error;

/// A thread adds its allocations to the count of the process in steps of this size. Smaller claims are not checked.
const STEP: usize = 1 << 16;
/// From this size on, a block that nobody claimed is expected to grow again.
pub(super) const LARGE: usize = 1 << 20;
/// The system must have this much to spare, for whatever is allocated between two polls.
const SPARE: usize = 8 << 20;
/// The limit of a program that sets none.
const DEFAULT_LIMIT: u64 = 8 << 30;

static USED: AtomicIsize = AtomicIsize::new(0);
static PEAK: AtomicIsize = AtomicIsize::new(0);
static LIMIT: AtomicUsize = AtomicUsize::new(if usize::BITS < 64 { usize::MAX } else { DEFAULT_LIMIT as usize });
static ORIGIN: Mutex<&str> = Mutex::new("the limit of the library");
/// What the largest unclaimed block will ask for when it grows.
static HEADROOM: AtomicUsize = AtomicUsize::new(0);
/// The count of bytes up to which the system is known to have room, so that it need not be asked again.
static GRANTED: AtomicUsize = AtomicUsize::new(0);

struct Thread {
    /// Bytes that have not yet been added to the count of the process.
    pending: Cell<isize>,
    /// Bytes allocated and not freed since the account was opened.
    in_account: Cell<isize>,
    account_limit: Cell<usize>,
    /// Whether the limit of the process holds beside the account's.
    has_neighbours: Cell<bool>,
    was_crowded: Cell<bool>,
    /// The size of the last large claim, until it is allocated.
    claimed: Cell<usize>,
    alarm: Cell<bool>,
}

thread_local! {
    // Constant and without a destructor, so that the allocator may use it at any time.
    static THREAD: Thread = const {
        Thread {
            pending: Cell::new(0),
            in_account: Cell::new(0),
            account_limit: Cell::new(usize::MAX),
            has_neighbours: Cell::new(true),
            was_crowded: Cell::new(false),
            claimed: Cell::new(0),
            alarm: Cell::new(false),
        }
    };
}

/// Which bound a computation has met. It unwinds to the nearest `Control::guard`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shortage {
    /// The limit of the thread's [`Account`].
    Account(usize),
    /// The limit of the process.
    Process(usize),
    /// The system gives no more, as under `ulimit`.
    System,
}

impl From<Shortage> for Error {
    fn from(shortage: Shortage) -> Self {
        Self::limit(match shortage {
            Shortage::Account(limit) | Shortage::Process(limit) => {
                let origin = ORIGIN.lock().unwrap_or_else(PoisonError::into_inner);
                format!("this needs more than {} MiB of memory ({origin})", limit >> 20)
            }
            Shortage::System => "this needs more memory than the system gives to the process".to_owned(),
        })
    }
}

/// `origin` tells the user in a few words where the limit comes from.
pub fn set_limit(bytes: usize, origin: &'static str) {
    *ORIGIN.lock().unwrap_or_else(PoisonError::into_inner) = origin;
    LIMIT.store(bytes, Relaxed);
}

pub fn limit() -> usize {
    LIMIT.load(Relaxed)
}

/// The most bytes that the process has held at once.
pub fn peak() -> usize {
    PEAK.load(Relaxed).max(USED.load(Relaxed) + THREAD.with(|thread| thread.pending.get())).max(0) as usize
}

/// Forgets the headroom and the room in the system that earlier work has recorded, and clears this thread's alarm.
pub fn begin_task() {
    HEADROOM.store(0, Relaxed);
    GRANTED.store(0, Relaxed);
    THREAD.with(|thread| {
        thread.settle();
        thread.alarm.set(false);
    });
}

/// Counts bytes that were allocated, or freed if negative.
#[inline]
pub(super) fn record(bytes: isize) {
    THREAD.with(|thread| {
        let pending = thread.pending.get() + bytes;
        thread.pending.set(pending);
        if pending.unsigned_abs() >= STEP {
            thread.report();
        }
    });
}

/// Notes a large block. Unless it was claimed, the system must keep room for `next` more bytes.
#[cold]
pub(super) fn expect_growth(bytes: usize, next: usize) {
    if THREAD.with(|thread| thread.claimed.take()) < bytes {
        HEADROOM.fetch_max(next, Relaxed);
    }
}

/// Stops the computation if this thread has allocated past a bound.
#[inline]
pub fn poll() {
    if THREAD.with(|thread| thread.alarm.get()) {
        require(0);
    }
}

#[inline]
pub(super) fn claim(bytes: usize) {
    super::spares::enable();
    if bytes < STEP { poll() } else { require(bytes) }
}

/// Stops the computation unless the system has this much room for a moment.
pub fn claim_of_system(bytes: usize) {
    if needs_own_probe(bytes) && !system_grants(bytes.saturating_add(SPARE)) {
        THREAD.with(|thread| thread.was_crowded.set(true));
        leave(Shortage::System);
    }
}

fn needs_own_probe(bytes: usize) -> bool {
    bytes >= LARGE && !is_small_beside_probes(bytes)
}

#[cold]
fn require(bytes: usize) {
    THREAD.with(|thread| {
        thread.alarm.set(false);
        if let Some(shortage) = thread.shortage(bytes) {
            thread.was_crowded.set(!matches!(shortage, Shortage::Account(_)));
            leave(shortage);
        }
        thread.claimed.set(bytes);
    });
}

impl Thread {
    fn settle(&self) {
        let pending = self.pending.take();
        self.in_account.set(self.in_account.get() + pending);
        PEAK.fetch_max(USED.fetch_add(pending, Relaxed) + pending, Relaxed);
    }

    #[cold]
    fn report(&self) {
        let has_grown = self.pending.get() > 0;
        self.settle();
        if has_grown && !self.alarm.get() {
            self.alarm.set(self.shortage(0).is_some());
        }
    }

    /// The bound that `bytes` more would pass.
    fn shortage(&self, bytes: usize) -> Option<Shortage> {
        let with_more = |count: isize| (count.max(0) as usize).saturating_add(bytes);
        let used = with_more(USED.load(Relaxed));
        let limit = LIMIT.load(Relaxed);
        if with_more(self.in_account.get()) > self.account_limit.get() {
            return Some(Shortage::Account(self.account_limit.get()));
        }
        if self.has_neighbours.get() && used > limit {
            return Some(Shortage::Process(limit));
        }
        // Asking the system takes stacks, libraries and fragments into account, whatever kind of limit it has.
        let headroom = HEADROOM.load(Relaxed);
        let level = used.saturating_add(headroom);
        // Freed memory may lie in pieces, so for a large block the system is asked in any case.
        if level > GRANTED.load(Relaxed) || needs_own_probe(bytes) {
            if !system_grants(bytes.saturating_add(headroom).saturating_add(SPARE)) {
                return Some(Shortage::System);
            }
            GRANTED.store(level + SPARE / 4, Relaxed);
        }
        None
    }
}

/// A separate count of memory for a task that stays on one thread. It does not depend on what other threads do.
pub struct Account(());

impl Account {
    /// Starts to count this thread's allocations against `limit`. With `has_neighbours`, other tasks run at the same
    /// time, and this task also stops when all together pass the limit of the process.
    pub fn open(limit: usize, has_neighbours: bool) -> Self {
        if !has_neighbours {
            begin_task();
        }
        THREAD.with(|thread| {
            thread.settle();
            thread.in_account.set(0);
            thread.account_limit.set(limit);
            thread.has_neighbours.set(has_neighbours);
            thread.was_crowded.set(false);
            thread.alarm.set(false);
        });
        Self(())
    }

    /// Whether the task was stopped by the limit of the process or by the system, so that other tasks may be the cause.
    pub fn was_crowded(&self) -> bool {
        THREAD.with(|thread| thread.was_crowded.get())
    }
}

impl Drop for Account {
    fn drop(&mut self) {
        THREAD.with(|thread| {
            thread.account_limit.set(usize::MAX);
            thread.has_neighbours.set(true);
            thread.alarm.set(false);
        });
    }
}
