//! `bl` inside another program. The Python module is built on this, and it is no part of the stable API.
//!
//! Work runs on threads of its own, while the caller's thread asks it now and then whether to go on. Answers are JSON.

mod questions;
mod session;

use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, Mutex, Once, PoisonError};
use std::time::Duration;

use rayon::{ThreadPool, ThreadPoolBuilder};

pub use self::questions::{Input, Question, Subject, Whole};
pub use self::session::{Event, Session};
use super::{info, resources};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::lang::LEAST_STACK;
use crate::memory;

/// The caller is asked this often.
const TICK: Duration = Duration::from_millis(20);

/// Called while work runs. It gives a reason to stop, if there is one.
pub type Poll<'a> = &'a mut dyn FnMut() -> Option<Error>;

/// The message that the command gives for an error.
pub fn message(error: &Error) -> String {
    info::advised(error)
}

/// Sets the most bytes that all work together may hold. Without a number, it is half of the machine's memory.
pub fn set_memory_limit(bytes: Option<usize>) {
    prepare();
    memory::set_limit(bytes.unwrap_or_else(resources::default_memory));
}

fn prepare() {
    static PREPARED: Once = Once::new();
    PREPARED.call_once(|| {
        colored::control::set_override(false);
        memory::set_limit(resources::default_memory());
    });
}

fn new_pool(stack: usize) -> Result<ThreadPool> {
    prepare();
    ThreadPoolBuilder::new()
        .stack_size(stack)
        .build()
        .map_err(|error| Error::limit(format!("cannot start a thread: {error}")))
}

/// A process that was forked has lost the threads of its parent, and gets new ones.
fn shared_pool() -> Result<Arc<ThreadPool>> {
    static POOL: Mutex<Option<(u32, Arc<ThreadPool>)>> = Mutex::new(None);
    let mut known = POOL.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some((_, pool)) = known.as_ref().filter(|(process, _)| *process == std::process::id()) {
        return Ok(pool.clone());
    }
    let pool = Arc::new(new_pool(LEAST_STACK)?);
    std::mem::forget(known.replace((std::process::id(), pool.clone())));
    Ok(pool)
}

/// Waits for the next message, and passes a wish to stop on to the work.
fn receive<T>(messages: &Receiver<T>, control: &Control, poll: Poll<'_>) -> Result<T> {
    loop {
        match messages.recv_timeout(TICK) {
            Ok(message) => return Ok(message),
            Err(RecvTimeoutError::Timeout) => poll().into_iter().for_each(|reason| control.stop(reason)),
            Err(RecvTimeoutError::Disconnected) => return Err(Error::inconsistent("the worker has ended")),
        }
    }
}

fn run<T: Send + 'static>(
    control: &Control,
    poll: Poll<'_>,
    work: impl FnOnce() -> Result<T> + Send + 'static,
) -> Result<T> {
    let (sender, outcome) = mpsc::channel();
    control.resume();
    shared_pool()?.spawn(move || {
        memory::begin_task();
        drop(sender.send(Control::guard(work)));
    });
    receive(&outcome, control, poll)?
}
