//! Each call has threads to itself while it runs, so that it never waits behind another.

use std::sync::{Mutex, MutexGuard, PoisonError};

use algebra::error::{Error, Result};
use rayon::{ThreadPool, ThreadPoolBuilder};

use super::prepare;
use crate::lang::LEAST_STACK;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Cores {
    All,
    /// For one of many calls side by side.
    One,
}

pub fn new_pool(cores: Cores, stack: usize) -> Result<ThreadPool> {
    prepare();
    let builder = ThreadPoolBuilder::new().num_threads(usize::from(cores == Cores::One)).stack_size(stack);
    builder.build().map_err(|error| Error::limit(format!("cannot start a thread: {error}")))
}

/// A pool that is lent. It becomes idle again when this is dropped.
pub struct Threads(Option<Pool>);

struct Pool {
    threads: ThreadPool,
    cores: Cores,
    /// A process that was forked has lost the threads of its parent.
    process: u32,
}

impl Pool {
    fn is_for(&self, cores: Cores) -> bool {
        self.cores == cores && self.process == std::process::id()
    }
}

fn idle() -> MutexGuard<'static, Vec<Pool>> {
    static IDLE: Mutex<Vec<Pool>> = Mutex::new(Vec::new());
    IDLE.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Threads {
    pub fn borrow(cores: Cores) -> Result<Self> {
        let mut idle = idle();
        if let Some(place) = idle.iter().rposition(|pool| pool.is_for(cores)) {
            return Ok(Self(Some(idle.swap_remove(place))));
        }
        drop(idle);
        Ok(Self(Some(Pool { threads: new_pool(cores, LEAST_STACK)?, cores, process: std::process::id() })))
    }

    pub fn spawn(&self, work: impl FnOnce() + Send + 'static) {
        self.0.as_ref().expect("it is lent until it is dropped").threads.spawn(work);
    }
}

impl Drop for Threads {
    fn drop(&mut self) {
        let mut idle = idle();
        let is_spare = |pool: &Pool| pool.cores == Cores::All && idle.iter().any(|other| other.is_for(Cores::All));
        let kept = self.0.take().filter(|pool| !is_spare(pool));
        idle.extend(kept);
    }
}
