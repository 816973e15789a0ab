//! Shapes that are too slow to follow within a frame lag behind the pointer, so that the drag itself stays smooth.

use std::time::Duration;

use super::{Lag, Workspace};
use crate::background::{self, Job, JobFailed};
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
    pub fn is_lagging(&self) -> bool {
        self.lag.as_ref().is_some_and(|lag| lag.job.is_some() && lag.revision == self.history.revision())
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
        Job::with_progress(move |progress| {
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
        let lag =
            Lag { label: label.to_owned(), latest, job: Some(job), is_outdated, revision: self.history.revision() };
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
                self.notice = Some(Notice::error(&failure));
                return;
            }
        };
        if std::mem::take(&mut lag.is_outdated) {
            self.show(&lag.label, lag.latest.preview(self.design_at_rest(), &design), warnings);
            lag.job = Some(self.start_following(&lag.latest, Detail::Coarse));
        } else {
            self.show(&lag.label, design, warnings);
            lag.job = None;
        }
        self.keep_lag(lag);
    }

    /// Shows what has been made since the last frame.
    pub fn poll_dependants(&mut self) {
        let Some(lag) = self.take_lag() else { return };
        match lag.job.as_ref().and_then(Job::poll_without_waiting) {
            Some(result) => self.take_result(lag, result),
            None => self.lag = Some(lag),
        }
    }

    /// For the end of a gesture, when only its last change still matters.
    fn skip_outdated_work(&mut self) -> Option<Lag> {
        let mut lag = self.take_lag()?;
        if std::mem::take(&mut lag.is_outdated) {
            lag.job = Some(self.start_following(&lag.latest, Detail::Fine));
        }
        Some(lag)
    }

    pub(super) fn wait_for_dependants(&mut self) {
        if let Some(mut lag) = self.skip_outdated_work()
            && let Some(job) = lag.job.take()
        {
            self.take_result(lag, job.wait());
        }
    }

    /// Commits, unless that would hold up the window. The draft then stays, and can still be cancelled.
    pub fn commit_when_followed(&mut self) {
        self.lag = self.skip_outdated_work();
        if !self.is_lagging() {
            self.commit();
        }
    }
}

#[cfg(test)]
impl Workspace {
    /// Has the draft's dependants made again as slowly as can be: when the sender is dropped.
    pub fn hold_up_dependants(&mut self) -> std::sync::mpsc::Sender<()> {
        let (gate, opened) = std::sync::mpsc::channel();
        let mut lag = self.take_lag().unwrap();
        let job = self.start_following(&lag.latest, Detail::Fine);
        lag.job = Some(Job::start(move || {
            opened.recv().ok();
            job.wait().unwrap()
        }));
        self.lag = Some(lag);
        gate
    }
}
