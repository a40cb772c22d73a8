//! Codes a stream in batches on several threads, and keeps their order.
//!
//! Coding is about as fast as copying, so no thread is set aside to read or write. Each worker
//! reads a batch into its own buffers, codes it, and writes it when its turn comes. The bytes stay
//! in one core's cache, and memory is one batch per thread.

use crate::Error;
use crate::headroom::has_a_little_room;
use std::io;
use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError, TryLockError};
use std::thread::{self, Scope};

/// The content in a batch: enough to hide a hand-off, and little enough to stay in cache.
pub(super) const BATCH_LEN: usize = 256 << 10;
/// Reading and writing are serial, so more threads than this would only wait.
const MAX_THREADS: usize = 64;
/// A thread is added each time this much content has been read.
const CONTENT_PER_THREAD: usize = 2 * BATCH_LEN;
/// How often to yield before sleeping. Most waits are shorter than a wake-up takes.
const PATIENCE: usize = 200;

/// One worker's buffers, and the three steps that it takes for each batch.
///
/// A step that fails keeps what it had finished, and the later steps still run on that.
pub(super) trait Batch<I, O> {
    /// Replaces the batch with the next one, and returns whether another may follow.
    fn read(&mut self, input: &mut I) -> io::Result<bool>;
    /// How much content the batch that was read stands for.
    fn content_len(&self) -> usize;
    fn code(&mut self) -> Result<(), Error>;
    fn write(&mut self, output: &mut O) -> io::Result<()>;
}

/// Codes all of `input` into `output`, or stops at the failure that is earliest in the stream.
pub(super) fn run<I: Send, O: Send, B: Batch<I, O>>(
    input: &mut I,
    output: &mut O,
    threads: NonZeroUsize,
    new_batch: impl Fn() -> B + Sync,
) -> io::Result<()> {
    let vacancies = threads.get().min(MAX_THREADS) - 1;
    let pipeline = Pipeline {
        intake: Mutex::new(Intake { input, tickets: 0, vacancies, backlog: 0, more: true }),
        outlet: Mutex::new(Outlet { output, outcome: Ok(()) }),
        turns: Turns::new(),
        new_batch,
    };
    if vacancies > 0 && has_a_little_room() {
        thread::scope(|scope| pipeline.work(Some(scope)));
    } else {
        pipeline.work(None);
    }
    pipeline.outlet.into_inner().unwrap_or_else(PoisonError::into_inner).outcome
}

struct Pipeline<'a, I, O, F> {
    intake: Mutex<Intake<'a, I>>,
    outlet: Mutex<Outlet<'a, O>>,
    turns: Turns,
    new_batch: F,
}

struct Intake<'a, I> {
    input: &'a mut I,
    /// How many batches have been read. A batch's ticket is its index, which may wrap.
    tickets: usize,
    /// How many more threads may be started.
    vacancies: usize,
    /// How much content has been read since one was last due.
    backlog: usize,
    more: bool,
}

struct Outlet<'a, O> {
    output: &'a mut O,
    outcome: io::Result<()>,
}

impl<I: Send, O: Send, B: Batch<I, O>, F: Fn() -> B + Sync> Pipeline<'_, I, O, F> {
    /// Takes batches until none is left. With a `scope`, it starts more threads as they fall due.
    fn work<'scope>(&'scope self, scope: Option<&'scope Scope<'scope, '_>>) {
        let _guard = StopOnPanic(&self.turns);
        let mut batch = (self.new_batch)();
        while let Some(mut intake) = lock_patiently(&self.intake) {
            if !intake.more || self.turns.stopped() {
                return;
            }
            let read = batch.read(intake.input);
            intake.more = matches!(read, Ok(true));
            let (ticket, hire) = (intake.take_ticket(), intake.take_vacancy(batch.content_len()));
            drop(intake);
            if hire
                && let Some(scope) = scope
                && has_a_little_room()
            {
                // If the system refuses a thread, those already running do its share.
                let _ = thread::Builder::new().spawn_scoped(scope, || self.work(Some(scope)));
            }

            let coded = batch.code().map_err(io::Error::from);

            if !self.turns.wait_for(ticket) {
                return;
            }
            let Ok(mut outlet) = self.outlet.lock() else { return };
            outlet.outcome = batch.write(outlet.output).and(coded).and(read.map(drop));
            if outlet.outcome.is_err() {
                return self.turns.stop();
            }
            drop(outlet);
            self.turns.pass(ticket);
        }
    }
}

impl<I> Intake<'_, I> {
    fn take_ticket(&mut self) -> usize {
        let ticket = self.tickets;
        self.tickets = ticket.wrapping_add(1);
        ticket
    }

    /// Whether the input has proved long enough for one more thread, with `content_len` more bytes.
    fn take_vacancy(&mut self, content_len: usize) -> bool {
        self.backlog += content_len;
        let due = self.backlog >= CONTENT_PER_THREAD;
        self.backlog %= CONTENT_PER_THREAD;
        let hire = due && self.more && self.vacancies > 0;
        self.vacancies -= usize::from(hire);
        hire
    }
}

/// `None` if a worker panicked while it held the lock.
fn lock_patiently<T>(mutex: &Mutex<T>) -> Option<MutexGuard<'_, T>> {
    for _ in 0..PATIENCE {
        match mutex.try_lock() {
            Err(TryLockError::WouldBlock) => thread::yield_now(),
            result => return result.ok(),
        }
    }
    mutex.lock().ok()
}

/// Whose turn it is to write. The atomics only signal: locks guard all data.
struct Turns {
    current: AtomicUsize,
    stopped: AtomicBool,
    /// How many workers sleep. It is locked between a change and its bell, so that none is missed.
    sleepers: Mutex<usize>,
    /// A worker holds one ticket at most, so each sleeper has a bell to itself.
    bells: [Condvar; MAX_THREADS],
}

impl Turns {
    fn new() -> Self {
        Self {
            current: AtomicUsize::new(0),
            stopped: AtomicBool::new(false),
            sleepers: Mutex::new(0),
            bells: [const { Condvar::new() }; MAX_THREADS],
        }
    }

    /// Returns `false` if the work stopped before the turn came.
    fn wait_for(&self, ticket: usize) -> bool {
        let waiting = || self.current.load(Relaxed) != ticket && !self.stopped();
        (0..PATIENCE).take_while(|_| waiting()).for_each(|_| thread::yield_now());
        if waiting() {
            let mut sleepers = self.sleepers();
            *sleepers += 1;
            let woken = self.bells[ticket % MAX_THREADS].wait_while(sleepers, |_| waiting());
            *woken.unwrap_or_else(PoisonError::into_inner) -= 1;
        }
        !self.stopped()
    }

    /// Ends the turn of `ticket`.
    fn pass(&self, ticket: usize) {
        let next = ticket.wrapping_add(1);
        self.current.store(next, Relaxed);
        if *self.sleepers() > 0 {
            self.bells[next % MAX_THREADS].notify_all();
        }
    }

    fn stop(&self) {
        self.stopped.store(true, Relaxed);
        if *self.sleepers() > 0 {
            self.bells.iter().for_each(Condvar::notify_all);
        }
    }

    fn stopped(&self) -> bool {
        self.stopped.load(Relaxed)
    }

    fn sleepers(&self) -> MutexGuard<'_, usize> {
        self.sleepers.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Releases the workers that would wait for a turn that a panicking one will never pass on.
struct StopOnPanic<'a>(&'a Turns);

impl Drop for StopOnPanic<'_> {
    fn drop(&mut self) {
        if thread::panicking() {
            self.0.stop();
        }
    }
}
