//! Each call has threads to itself while it runs, so that it never waits behind another.

use std::sync::{Arc, Mutex};

use algebra::error::{Error, Result};
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::lang::LEAST_STACK;

/// The pools that wait for the next call. A fork may leave this lock held for ever, so nobody waits for it.
static IDLE: Mutex<Vec<Pool>> = Mutex::new(Vec::new());

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Cores {
    All,
    /// For one of many calls side by side.
    One,
}

/// A pool that is lent to one call. It becomes idle again when this is dropped.
pub struct Threads(Pool);

#[derive(Clone)]
struct Pool {
    threads: Arc<ThreadPool>,
    cores: Cores,
    /// A process that was forked has lost the threads of its parent.
    process: u32,
}

impl Pool {
    fn is_for(&self, cores: Cores) -> bool {
        self.cores == cores && self.process == std::process::id()
    }
}

pub fn cannot_start(error: impl std::fmt::Display) -> Error {
    Error::limit(format!("cannot start a thread: {error}"))
}

impl Threads {
    pub fn borrow(cores: Cores) -> Result<Self> {
        if let Ok(mut idle) = IDLE.try_lock()
            && let Some(place) = idle.iter().rposition(|pool| pool.is_for(cores))
        {
            return Ok(Self(idle.swap_remove(place)));
        }
        let builder = ThreadPoolBuilder::new().num_threads(usize::from(cores == Cores::One)).stack_size(LEAST_STACK);
        Ok(Self(Pool { threads: Arc::new(builder.build().map_err(cannot_start)?), cores, process: std::process::id() }))
    }

    pub fn pool(&self) -> &Arc<ThreadPool> {
        &self.0.threads
    }
}

impl Drop for Threads {
    fn drop(&mut self) {
        let Ok(mut idle) = IDLE.try_lock() else { return };
        let is_spare = self.0.cores == Cores::All && idle.iter().any(|other| other.is_for(Cores::All));
        idle.extend((!is_spare).then(|| self.0.clone()));
    }
}
