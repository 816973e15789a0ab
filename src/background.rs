//! Slow work on a thread of its own. Every thread that the program starts is a [`Job`].

use std::cell::OnceCell;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::time::{Duration, Instant};

/// Work that takes no longer than this is waited for, so that no progress note flashes by.
const PATIENCE: Duration = Duration::from_millis(80);

/// The job's thread panicked.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the work stopped on an internal fault; the design is as it was")]
pub struct JobFailed;

/// Nobody waits for the work any more.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the work was cancelled")]
pub struct Cancelled;

/// How far work has come. The work counts its steps here, and learns here that it may stop.
#[derive(Debug, Default)]
pub struct Progress {
    /// What is being counted, and how many of them there are.
    stage: Mutex<Option<(&'static str, usize)>>,
    done: AtomicUsize,
    is_cancelled: AtomicBool,
}

impl Progress {
    pub fn begin(&self, things: &'static str, count: usize) {
        *self.stage.lock().unwrap_or_else(PoisonError::into_inner) = Some((things, count));
        self.done.store(0, Ordering::Relaxed);
    }

    pub fn advance(&self) -> Result<(), Cancelled> {
        self.done.fetch_add(1, Ordering::Relaxed);
        self.check()
    }

    pub fn check(&self) -> Result<(), Cancelled> {
        if self.is_cancelled.load(Ordering::Relaxed) { Err(Cancelled) } else { Ok(()) }
    }

    fn interrupt_if_cancelled(&self) {
        if let Err(cancelled) = self.check() {
            std::panic::resume_unwind(Box::new(cancelled));
        }
    }

    pub fn cancel(&self) {
        self.is_cancelled.store(true, Ordering::Relaxed);
    }

    /// In words and as a share, if the work counts its steps.
    pub fn report(&self) -> Option<(String, f32)> {
        let (things, count) = (*self.stage.lock().unwrap_or_else(PoisonError::into_inner))?;
        let done = self.done.load(Ordering::Relaxed).min(count);
        if count <= 1 {
            return None;
        }
        Some((format!("{done} of {count} {things}"), done as f32 / count as f32))
    }
}

thread_local! {
    /// Of the interruptible job that runs on this thread.
    static CURRENT: OnceCell<Arc<Progress>> = const { OnceCell::new() };
}

fn with_current(action: impl FnOnce(&Progress)) {
    CURRENT.with(|current| current.get().map(|progress| action(progress)));
}

/// Ends an interruptible job that nobody waits for any more, and otherwise does nothing. Slow loops call it.
///
/// The job's thread unwinds as from a panic, but silently. That spares every loop below a tool an error of its own.
pub fn checkpoint() {
    with_current(Progress::interrupt_if_cancelled);
}

/// A [`checkpoint`] for the other threads that share the work of this one's job.
pub fn shared_checkpoint() -> impl Fn() + Sync {
    let progress = CURRENT.with(|current| current.get().cloned());
    move || {
        if let Some(progress) = &progress {
            progress.interrupt_if_cancelled();
        }
    }
}

/// Starts a count of the interruptible job's steps.
pub fn begin(things: &'static str, count: usize) {
    with_current(|progress| progress.begin(things, count));
}

/// Counts one of those steps, and is a [`checkpoint`].
pub fn advance() {
    with_current(|progress| {
        progress.done.fetch_add(1, Ordering::Relaxed);
    });
    checkpoint();
}

/// Dropping a job cancels it. Work that meets no [`checkpoint`] runs to the end, but nothing comes of that.
#[derive(Debug)]
pub struct Job<T> {
    result: Receiver<T>,
    started: Instant,
    progress: Arc<Progress>,
}

impl<T> Drop for Job<T> {
    fn drop(&mut self) {
        self.progress.cancel();
    }
}

impl<T: Send + 'static> Job<T> {
    pub fn start(work: impl FnOnce() -> T + Send + 'static) -> Self {
        Self::spawn(|_| work())
    }

    /// The work must change nothing outside itself, since it may stop at any [`checkpoint`].
    pub fn with_progress(work: impl FnOnce(&Progress) -> T + Send + 'static) -> Self {
        Self::spawn(|progress| {
            CURRENT.with(|current| current.set(progress.clone())).ok();
            work(progress)
        })
    }

    fn spawn(work: impl FnOnce(&Arc<Progress>) -> T + Send + 'static) -> Self {
        let (sender, result) = mpsc::channel();
        let progress = Arc::new(Progress::default());
        let shared = Arc::clone(&progress);
        std::thread::spawn(move || sender.send(work(&shared)).is_ok());
        Self { result, started: Instant::now(), progress }
    }

    pub fn progress(&self) -> &Progress {
        &self.progress
    }

    pub fn elapsed(&self) -> Duration {
        self.started.elapsed()
    }

    /// The result, or `None` while the work goes on. A job that has only just begun is given a moment.
    pub fn poll(&self) -> Option<Result<T, JobFailed>> {
        self.result_within(PATIENCE.saturating_sub(self.elapsed()))
    }

    /// As [`Self::poll`], without ever holding up a frame.
    pub fn poll_without_waiting(&self) -> Option<Result<T, JobFailed>> {
        self.result_within(Duration::ZERO)
    }

    pub fn wait(self) -> Result<T, JobFailed> {
        self.result.recv().map_err(|_| JobFailed)
    }

    pub fn result_within(&self, patience: Duration) -> Option<Result<T, JobFailed>> {
        match self.result.recv_timeout(patience) {
            Ok(result) => Some(Ok(result)),
            Err(RecvTimeoutError::Timeout) => None,
            Err(RecvTimeoutError::Disconnected) => Some(Err(JobFailed)),
        }
    }
}

/// The right to work out a deferred value. There is one, since a queue would keep every shape that an edit has
/// since replaced.
struct Turn;

static IS_TURN_TAKEN: AtomicBool = AtomicBool::new(false);

impl Turn {
    fn take() -> Option<Self> {
        if IS_TURN_TAKEN.swap(true, Ordering::Acquire) { None } else { Some(Self) }
    }
}

impl Drop for Turn {
    fn drop(&mut self) {
        IS_TURN_TAKEN.store(false, Ordering::Release);
    }
}

/// A value that is slow to work out, so that the window may leave it to a job. Clones share it.
#[derive(Debug)]
pub struct Deferred<T>(Arc<Slot<T>>);

#[derive(Debug)]
struct Slot<T> {
    value: OnceLock<T>,
    /// Work that panicked once would do so again.
    was_started: AtomicBool,
}

impl<T> Default for Deferred<T> {
    fn default() -> Self {
        Self(Arc::new(Slot { value: OnceLock::new(), was_started: AtomicBool::new(false) }))
    }
}

impl<T> Clone for Deferred<T> {
    fn clone(&self) -> Self {
        Self(Arc::clone(&self.0))
    }
}

impl<T: Send + Sync + 'static> Deferred<T> {
    pub fn get(&self) -> Option<&T> {
        self.0.value.get()
    }

    pub fn now(&self, work: impl FnOnce() -> T) -> &T {
        self.get().unwrap_or_else(|| {
            // Outside the lock, so that the window never waits for a job that has only just begun the same work.
            let value = work();
            self.0.value.get_or_init(|| value)
        })
    }

    /// Starts the work if no other deferred value is being worked out. Ask again until the value is there.
    pub fn start(&self, work: impl FnOnce() -> T + Send + 'static) {
        if self.get().is_some() || self.0.was_started.load(Ordering::Relaxed) {
            return;
        }
        if let Some(turn) = Turn::take() {
            self.0.was_started.store(true, Ordering::Relaxed);
            let shared = self.clone();
            Job::start(move || {
                shared.now(work);
                drop(turn);
            });
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn start_when_it_is_its_turn(value: &Deferred<()>, work: impl FnOnce() + Clone + Send + 'static) {
        while !value.0.was_started.load(Ordering::Relaxed) {
            value.start(work.clone());
            std::thread::yield_now();
        }
    }

    #[test]
    fn work_that_has_to_wait_is_not_kept() {
        let gate = Arc::new(std::sync::Barrier::new(2));
        let other_side = gate.clone();
        start_when_it_is_its_turn(&Deferred::default(), move || {
            other_side.wait();
        });
        let shape = Arc::new(7);
        let held = shape.clone();
        Deferred::default().start(move || held);
        assert_eq!(Arc::strong_count(&shape), 1);
        gate.wait();
    }

    #[test]
    fn a_dropped_job_stops_at_its_next_checkpoint() {
        let (alive, ended) = mpsc::channel::<()>();
        drop(Job::<()>::with_progress(move |_| {
            let _held = alive;
            loop {
                checkpoint();
            }
        }));
        assert!(ended.recv().is_err());
    }

    #[test]
    fn a_panic_costs_only_its_own_work() {
        assert_eq!(Job::<()>::start(|| panic!("on purpose")).wait(), Err(JobFailed));
        start_when_it_is_its_turn(&Deferred::default(), || panic!("on purpose"));
        let next = Deferred::default();
        start_when_it_is_its_turn(&next, || ());
        while next.get().is_none() {
            std::thread::yield_now();
        }
    }
}
