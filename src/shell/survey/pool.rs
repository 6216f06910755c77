//! Working through a stream on several threads, with the results in order and the memory bounded.

use std::collections::BTreeMap;
use std::io;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use crate::control::Control;
use crate::error::Error;
use crate::shell::memory::{Budget, Usage};
use crate::shell::watcher::TICK;

/// The threads run at most this many items each ahead of the oldest unfinished one.
const LEAD_PER_THREAD: usize = 128;

pub struct Settings {
    pub threads: usize,
    pub timeout: Option<Duration>,
    pub budget: Budget,
}

enum Event<R> {
    Started(usize, Control, Instant),
    Finished(usize, io::Result<R>),
}

/// Hands `receive` each result in order, and `None` now and then in between. It returns whether to go on.
pub fn run<T, R: Send + 'static>(
    items: impl Iterator<Item = io::Result<T>> + Send + 'static,
    settings: &Settings,
    work: impl Fn(T, &Control) -> R + Send + Sync + 'static,
    mut receive: impl FnMut(Option<io::Result<R>>) -> Result<bool, String>,
) -> Result<(), String> {
    let (tickets, used_tickets) = mpsc::sync_channel(LEAD_PER_THREAD * settings.threads);
    let (sender, events) = mpsc::channel();
    let (items, work, limit) = (Arc::new(Mutex::new(items.fuse().enumerate())), Arc::new(work), settings.budget.limit);
    // Each worker is a pool of one thread, so an item's own parallel loops never wait behind another item.
    let start_worker = |_| {
        let (items, work, tickets, sender) = (items.clone(), work.clone(), tickets.clone(), sender.clone());
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(1)
            .build()
            .map_err(|error| format!("cannot start a thread: {error}"))?;
        pool.spawn(move || {
            while let Some((index, item)) =
                tickets.send(()).ok().and_then(|()| items.lock().unwrap_or_else(PoisonError::into_inner).next())
            {
                let control = Control::new(limit);
                let started = sender.send(Event::Started(index, control.clone(), Instant::now()));
                if started
                    .and_then(|()| sender.send(Event::Finished(index, item.map(|item| work(item, &control)))))
                    .is_err()
                {
                    return;
                }
            }
        });
        Ok(pool)
    };
    let _workers = (0..settings.threads).map(start_worker).collect::<Result<Vec<_>, String>>()?;
    drop(sender);
    let (mut running, mut finished, mut next) = (BTreeMap::new(), BTreeMap::new(), 0);
    let mut supervisor = Supervisor { settings, last_round: Instant::now(), baseline: Usage::now() };
    loop {
        match events.recv_timeout(TICK) {
            Ok(Event::Started(index, control, start)) => drop(running.insert(index, (control, start))),
            Ok(Event::Finished(index, result)) => drop((running.remove(&index), finished.insert(index, result))),
            Err(RecvTimeoutError::Timeout) if receive(None)? => {}
            Err(_) => return Ok(()),
        }
        while let Some(result) = finished.remove(&next) {
            if !receive(Some(result))? || used_tickets.recv().is_err() {
                return Ok(());
            }
            next += 1;
        }
        supervisor.enforce_limits(&running);
    }
}

struct Supervisor<'a> {
    settings: &'a Settings,
    last_round: Instant,
    baseline: Usage,
}

impl Supervisor<'_> {
    fn enforce_limits(&mut self, running: &BTreeMap<usize, (Control, Instant)>) {
        if self.last_round.elapsed() < TICK {
            return;
        }
        self.last_round = Instant::now();
        let overdue =
            |(_, start): &&(Control, Instant)| self.settings.timeout.is_some_and(|timeout| start.elapsed() > timeout);
        running.values().filter(overdue).for_each(|(control, _)| control.stop(Error::TimedOut));
        // The threads share the memory. The item that has run longest is taken to hold most of it.
        let usage = Usage::now();
        if self.settings.budget.is_exceeded(self.baseline, usage) {
            running.values().take(1).for_each(|(control, _)| control.stop(control.memory_error()));
            self.baseline = usage;
        }
        self.baseline = self.baseline.min(usage);
    }
}
