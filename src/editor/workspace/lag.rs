//! Shapes that are too slow to follow within a frame lag behind the edit, so that the window never waits for them.

use std::time::Duration;

use super::{Lag, Step, Workspace};
use crate::background::{self, Job, JobFailed, Progress};
use crate::document::Object;
use crate::editor::Notice;
use crate::operations::{Finished, Transaction};

/// Shapes that are made again within about a frame are waited for, and never seen to lag.
const PATIENCE: Duration = Duration::from_millis(16);

/// Of the meshes only. Looser tolerances would make the shapes themselves hardly quicker, and no longer true.
#[derive(Clone, Copy, PartialEq)]
enum Detail {
    Coarse,
    Fine,
}

impl Workspace {
    fn running_lag(&self) -> Option<&Lag> {
        self.lag.as_ref().filter(|lag| lag.job.is_some() && lag.revision == self.history.revision())
    }

    pub fn is_lagging(&self) -> bool {
        self.running_lag().is_some()
    }

    /// Whether an edit is over, and only its dependants keep it from being an undo step. It can still be cancelled.
    pub fn is_catching_up(&self) -> bool {
        self.running_lag().is_some_and(|lag| lag.step.is_some())
    }

    /// For how long it has been catching up, and how far it has come.
    pub fn progress_of_dependants(&self) -> Option<(Duration, &Progress)> {
        let job = self.running_lag().filter(|_| self.is_catching_up())?.job.as_ref()?;
        Some((job.elapsed(), job.progress()))
    }

    fn take_lag(&mut self) -> Option<Lag> {
        self.lag.take().filter(|lag| lag.revision == self.history.revision())
    }

    fn keep_lag(&mut self, lag: Lag) {
        self.lag = Some(Lag { revision: self.history.revision(), ..lag });
    }

    fn start_following(&self, transaction: &Transaction, detail: Detail) -> Job<Finished> {
        let transaction = transaction.clone();
        let before = self.design_at_rest().clone();
        let shown = self.design().clone();
        #[cfg(test)]
        let gate = self.gate.clone();
        Job::with_progress(move |progress| {
            #[cfg(test)]
            if let Some(gate) = gate {
                gate.lock().unwrap().recv().ok();
            }
            let finished = transaction.finish(&before, &shown);
            if detail == Detail::Coarse {
                for body in finished.design.visible().filter_map(Object::body) {
                    background::checkpoint();
                    body.mesh_coarsely();
                }
            }
            finished.design.mesh_ahead(progress);
            finished
        })
    }

    /// Makes the change the draft, with its dependants if they are quick.
    pub(super) fn draft_with_dependants(&mut self, label: &str, latest: Transaction) {
        let earlier = self.take_lag();
        if earlier.as_ref().is_some_and(|lag| lag.label == label && lag.latest == latest) {
            self.lag = earlier;
            return;
        }
        // A second change shows that this is a drag. A single one would flicker if it were coarse first.
        let detail = if earlier.is_some() { Detail::Coarse } else { Detail::Fine };
        let running = earlier.and_then(|lag| lag.job);
        let is_outdated = running.is_some();
        let job = running.unwrap_or_else(|| self.start_following(&latest, detail));
        let result = job.result_within(if is_outdated { Duration::ZERO } else { PATIENCE });
        let revision = self.history.revision();
        let lag = Lag { label: label.to_owned(), latest, job: Some(job), is_outdated, step: None, revision };
        match result {
            Some(result) => self.take_result(lag, result),
            None => {
                self.history.draft(label, lag.latest.preview(self.design_at_rest(), self.design()));
                self.prune_selection();
                self.keep_lag(lag);
            }
        }
    }

    fn take_result(&mut self, mut lag: Lag, result: Result<Finished, JobFailed>) {
        let Finished { design, warnings } = match result {
            Ok(finished) => finished,
            Err(failure) => {
                self.discard_draft();
                self.forget_step();
                self.notice = Some(Notice::error(&failure));
                return;
            }
        };
        if let Some(step) = lag.step {
            self.history.draft(&lag.label, design);
            self.prune_selection();
            self.record(step, &warnings);
        } else if std::mem::take(&mut lag.is_outdated) {
            self.show(&lag.label, lag.latest.preview(self.design_at_rest(), &design), warnings);
            lag.job = Some(self.start_following(&lag.latest, Detail::Coarse));
            self.keep_lag(lag);
        } else {
            self.show(&lag.label, design, warnings);
            lag.job = None;
            self.keep_lag(lag);
        }
    }

    /// Shows what has been made since the last frame.
    pub fn poll_dependants(&mut self) {
        let Some(lag) = self.take_lag() else { return };
        match lag.job.as_ref().and_then(Job::poll_without_waiting) {
            Some(result) => self.take_result(lag, result),
            None => self.lag = Some(lag),
        }
    }

    /// Has the draft recorded once its dependants have followed. Says whether they still have to.
    pub(super) fn record_when_followed(&mut self, step: Step) -> bool {
        let Some(mut lag) = self.take_lag().filter(|lag| lag.job.is_some()) else { return false };
        // Only the last change of a gesture still matters.
        if std::mem::take(&mut lag.is_outdated) {
            lag.job = Some(self.start_following(&lag.latest, Detail::Fine));
        }
        lag.step = Some(step);
        self.lag = Some(lag);
        true
    }

    /// Waits for the last edit to become an undo step, since the next one starts from it.
    ///
    /// The window holds its input back instead, so this only waits when one frame makes two edits.
    pub fn catch_up(&mut self) {
        if self.is_catching_up()
            && let Some(mut lag) = self.take_lag()
            && let Some(job) = lag.job.take()
        {
            self.take_result(lag, job.wait());
        }
    }
}

/// Makes dependants as slow as a test likes.
#[cfg(test)]
pub(super) type Gate = std::sync::Arc<std::sync::Mutex<std::sync::mpsc::Receiver<()>>>;

#[cfg(test)]
impl Workspace {
    /// No dependants are made from now on, until the sender is dropped.
    pub fn hold_up_dependants(&mut self) -> std::sync::mpsc::Sender<()> {
        let (sender, receiver) = std::sync::mpsc::channel();
        self.gate = Some(Gate::new(receiver.into()));
        sender
    }
}
