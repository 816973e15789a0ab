//! Undo and redo.

use std::collections::VecDeque;

use super::Design;
use super::change::Change;
use crate::shapes::Revision;

/// Past either limit the oldest steps are forgotten.
const MAX_STEPS: usize = 1000;
const MAX_BYTES: usize = 256 << 20;

#[derive(Debug)]
struct Step {
    label: String,
    change: Change,
    bytes: usize,
    /// Of the design that the change leads to.
    revision: Revision,
}

#[derive(Debug)]
struct Draft {
    label: String,
    design: Design,
    revision: Revision,
}

/// A design with its past. A gesture shows drafts, then commits the last as one step or cancels.
#[derive(Debug)]
pub struct History {
    committed: Design,
    revision: Revision,
    draft: Option<Draft>,
    undo: VecDeque<Step>,
    redo: Vec<Step>,
}

impl History {
    pub fn new(design: Design) -> Self {
        Self { committed: design, revision: Revision::next(), draft: None, undo: VecDeque::new(), redo: Vec::new() }
    }

    /// The design to show: the draft, if there is one.
    pub fn current(&self) -> &Design {
        self.draft.as_ref().map_or(&self.committed, |draft| &draft.design)
    }

    /// The design as it was when the gesture began.
    pub fn committed(&self) -> &Design {
        &self.committed
    }

    /// Names the current design; undo brings an earlier name back.
    pub fn revision(&self) -> Revision {
        self.draft.as_ref().map_or(self.revision, |draft| draft.revision)
    }

    pub fn committed_revision(&self) -> Revision {
        self.revision
    }

    pub fn has_draft(&self) -> bool {
        self.draft.is_some()
    }

    /// The committed design, and the draft with this label to be changed in place.
    pub fn redraft(&mut self, label: &str) -> Option<(&Design, &mut Design)> {
        let draft = self.draft.as_mut().filter(|draft| draft.label == label)?;
        draft.revision = Revision::next();
        Some((&self.committed, &mut draft.design))
    }

    pub fn draft(&mut self, label: &str, design: Design) {
        self.draft = Some(Draft { label: label.to_owned(), design, revision: Revision::next() });
    }

    pub fn cancel(&mut self) {
        self.draft = None;
    }

    /// Makes the draft one undo step, and says whether it changed anything.
    pub fn commit(&mut self) -> bool {
        let Some(draft) = self.draft.take().filter(|draft| draft.design != self.committed) else { return false };
        let step = self.go_to(draft);
        self.undo.push_back(step);
        self.redo.clear();
        while self.undo.len() > MAX_STEPS || (self.undo.len() > 1 && self.bytes() > MAX_BYTES) {
            self.undo.pop_front();
        }
        true
    }

    /// About how much memory the undo steps take.
    pub fn bytes(&self) -> usize {
        self.undo.iter().map(|step| step.bytes).sum()
    }

    /// Makes the draft part of the last step.
    pub fn amend(&mut self) {
        let draft = self.draft.take();
        self.undo();
        self.draft = draft;
        self.commit();
    }

    pub fn undo_label(&self) -> Option<&str> {
        self.undo.back().map(|step| step.label.as_str())
    }

    pub fn redo_label(&self) -> Option<&str> {
        self.redo.last().map(|step| step.label.as_str())
    }

    pub fn undo(&mut self) {
        self.cancel();
        if let Some(step) = self.undo.pop_back() {
            let step = self.take(step);
            self.redo.push(step);
        }
    }

    pub fn redo(&mut self) {
        self.cancel();
        if let Some(step) = self.redo.pop() {
            let step = self.take(step);
            self.undo.push_back(step);
        }
    }

    fn take(&mut self, Step { label, change, revision, .. }: Step) -> Step {
        self.go_to(Draft { label, design: change.undone(&self.committed), revision })
    }

    /// Returns the step that leads back.
    fn go_to(&mut self, Draft { label, design, revision }: Draft) -> Step {
        let change = Change::new(&self.committed, &design);
        self.committed = design;
        let previous = std::mem::replace(&mut self.revision, revision);
        Step { label, bytes: change.bytes(), change, revision: previous }
    }
}
