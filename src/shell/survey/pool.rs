//! Working through a stream on several threads, with the results in order and the memory bounded.

use std::collections::BTreeMap;
use std::io;
use std::sync::mpsc::{self, RecvTimeoutError, Sender, SyncSender};
use std::sync::{Arc, Mutex, PoisonError, RwLock};
use std::time::{Duration, Instant};

use algebra::control::Control;
use algebra::error::Error;
use algebra::memory::Account;

/// The threads run at most this many items each ahead of the oldest unfinished one.
const LEAD_PER_THREAD: usize = 128;
/// How often deadlines are looked at.
const TICK: Duration = Duration::from_millis(10);

#[derive(Clone, Copy)]
pub struct Settings {
    pub threads: usize,
    pub timeout: Option<Duration>,
    /// The limit for each item, and for all that run together.
    pub memory: usize,
}

struct Attempt {
    control: Control,
    started: Instant,
}

enum Event<R> {
    Started { index: usize, attempt: Attempt },
    Finished { index: usize, result: io::Result<R> },
}

/// What the workers share.
struct Crew<I, W, R> {
    items: Mutex<I>,
    work: W,
    settings: Settings,
    /// Held for reading by the items that run side by side, and for writing by one that needs all the memory.
    room: RwLock<()>,
    tickets: SyncSender<()>,
    events: Sender<Event<R>>,
}

impl<T, R, I, W> Crew<I, W, R>
where
    I: Iterator<Item = (usize, io::Result<T>)>,
    W: Fn(&T, &Control) -> R,
{
    /// Works until the items end, or nobody waits for results.
    fn serve(&self) -> Option<()> {
        loop {
            self.tickets.send(()).ok()?;
            let (index, item) = self.items.lock().unwrap_or_else(PoisonError::into_inner).next()?;
            let result = item.map(|item| self.finish(index, &item));
            self.events.send(Event::Finished { index, result }).ok()?;
        }
    }

    /// An item that its neighbours crowd out is run again alone, so its result does not depend on them.
    fn finish(&self, index: usize, item: &T) -> R {
        if self.settings.threads > 1 {
            let _shared = self.room.read();
            let account = Account::open(self.settings.memory, true);
            let result = self.attempt(index, item);
            if !account.was_crowded() {
                return result;
            }
        }
        let _alone = self.room.write();
        let _account = Account::open(self.settings.memory, false);
        self.attempt(index, item)
    }

    fn attempt(&self, index: usize, item: &T) -> R {
        let control = Control::default();
        let attempt = Attempt { control: control.clone(), started: Instant::now() };
        if self.events.send(Event::Started { index, attempt }).is_err() {
            control.stop(Error::Interrupted);
        }
        (self.work)(item, &control)
    }
}

/// Hands `receive` each result in order, and `None` now and then in between. It returns whether to go on.
pub fn run<T, R: Send + 'static>(
    items: impl Iterator<Item = io::Result<T>> + Send + 'static,
    settings: Settings,
    work: impl Fn(&T, &Control) -> R + Send + Sync + 'static,
    mut receive: impl FnMut(Option<io::Result<R>>) -> Result<bool, String>,
) -> Result<(), String> {
    let (tickets, used_tickets) = mpsc::sync_channel(LEAD_PER_THREAD * settings.threads);
    let (sender, events) = mpsc::channel();
    let items = Mutex::new(items.fuse().enumerate());
    let crew = Arc::new(Crew { items, work, settings, room: RwLock::new(()), tickets, events: sender });
    // Each worker is a pool of one thread, so an item's own parallel loops stay on the thread that counts its memory.
    let start_worker = |crew: Arc<Crew<_, _, R>>| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build();
        let pool = pool.map_err(|error| format!("cannot start a thread: {error}"))?;
        pool.spawn(move || crew.serve().unwrap_or_default());
        Ok(pool)
    };
    let _workers = std::iter::repeat_n(crew, settings.threads).map(start_worker).collect::<Result<Vec<_>, String>>()?;
    let mut running: BTreeMap<usize, Attempt> = BTreeMap::new();
    let mut finished = BTreeMap::new();
    let mut next = 0;
    loop {
        match events.recv_timeout(TICK) {
            Ok(Event::Started { index, attempt }) => drop(running.insert(index, attempt)),
            Ok(Event::Finished { index, result }) => {
                running.remove(&index);
                finished.insert(index, result);
            }
            Err(RecvTimeoutError::Timeout) if receive(None)? => {}
            Err(_) => return Ok(()),
        }
        while let Some(result) = finished.remove(&next) {
            if !receive(Some(result))? || used_tickets.recv().is_err() {
                return Ok(());
            }
            next += 1;
        }
        if let Some(timeout) = settings.timeout {
            let overdue = running.values().filter(|attempt| attempt.started.elapsed() > timeout);
            overdue.for_each(|attempt| attempt.control.stop(Error::TimedOut));
        }
    }
}
