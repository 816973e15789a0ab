//! Slow work on a thread of its own.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use super::EditError;

/// Work that takes no longer than this is waited for, so that no progress note flashes by.
const PATIENCE: Duration = Duration::from_millis(80);

/// Dropping a job cancels it: its thread runs to the end, but nothing comes of that.
#[derive(Debug)]
pub struct Job<T> {
    result: Receiver<T>,
    started: Instant,
}

impl<T: Send + 'static> Job<T> {
    pub fn start(work: impl FnOnce() -> T + Send + 'static) -> Self {
        let (sender, result) = mpsc::channel();
        std::thread::spawn(move || sender.send(work()).is_ok());
        Self { result, started: Instant::now() }
    }

    pub fn elapsed(&self) -> Duration {
        self.started.elapsed()
    }

    /// `None` while the work goes on.
    pub fn poll(&self) -> Option<Result<T, EditError>> {
        match self.result.recv_timeout(PATIENCE.saturating_sub(self.elapsed())) {
            Ok(result) => Some(Ok(result)),
            Err(RecvTimeoutError::Timeout) => None,
            Err(RecvTimeoutError::Disconnected) => {
                Some(Err(EditError::Unavailable("the work stopped on an internal fault; the design is as it was")))
            }
        }
    }
}
