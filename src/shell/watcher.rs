//! A thread that watches a computation: it enforces the memory budget and shows progress.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::memory::{Budget, Usage};
use super::terminal;
use crate::control::{Control, Progress};

pub const TICK: Duration = Duration::from_millis(10);
/// Shorter work shows no progress.
pub const PATIENCE: Duration = Duration::from_secs(1);
const TICKS_PER_FRAME: usize = 10;

/// When the work that is running began.
#[derive(Clone)]
struct Since(Arc<Mutex<Option<Instant>>>);

impl Since {
    fn lock(&self) -> MutexGuard<'_, Option<Instant>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[derive(Clone)]
pub struct Watcher {
    pub control: Control,
    since: Since,
    thread: Option<std::thread::Thread>,
}

impl Watcher {
    pub fn start(budget: Budget) -> Self {
        let watcher = Self { control: Control::new(budget.limit), since: Since(Arc::default()), thread: None };
        let twin = watcher.clone();
        // Without the thread, the checks before large allocations still hold.
        let thread = std::thread::Builder::new().spawn(move || twin.patrol(budget)).ok();
        Self { thread: thread.map(|handle| handle.thread().clone()), ..watcher }
    }

    pub fn is_busy(&self) -> bool {
        self.since.lock().is_some()
    }

    pub fn watch<T>(&self, work: impl FnOnce() -> T) -> T {
        self.control.resume();
        *self.since.lock() = Some(Instant::now());
        self.thread.iter().for_each(std::thread::Thread::unpark);
        let result = work();
        *self.since.lock() = None;
        drop(terminal::clear_progress());
        result
    }

    fn patrol(&self, budget: Budget) {
        let (mut watched, mut before) = (None, Usage::default());
        for tick in 0usize.. {
            std::thread::sleep(TICK);
            // The lock keeps the work from ending, and so a stop from hitting the next statement.
            let since = self.since.lock();
            let Some(start) = *since else {
                drop(since);
                std::thread::park();
                continue;
            };
            let usage = Usage::now();
            if watched.replace(start) != Some(start) {
                before = usage;
            } else if budget.is_exceeded(before, usage) {
                self.control.stop(self.control.memory_error());
            }
            if start.elapsed() > PATIENCE && tick.is_multiple_of(TICKS_PER_FRAME) {
                terminal::show_progress(&describe(self.control.progress(), start.elapsed()));
            }
        }
    }
}

fn describe(Progress { phase, done, total }: Progress, elapsed: Duration) -> String {
    let steps = if total > 0 { format!(", step {} of {total}", done + 1) } else { String::new() };
    format!(
        "{}{steps}: {:.1} s (Ctrl-C stops it)",
        if phase.is_empty() { "working" } else { phase },
        elapsed.as_secs_f64()
    )
}
