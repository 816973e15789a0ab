//! Undo and redo, as snapshots that share the curves which did not change.

use std::collections::VecDeque;

use super::Design;

const MAX_STEPS: usize = 1000;

#[derive(Debug)]
struct Step {
    label: String,
    design: Design,
}

/// A design with its past. A gesture shows drafts, then commits the last as one step or cancels.
#[derive(Debug)]
pub struct History {
    committed: Design,
    draft: Option<Step>,
    undo: VecDeque<Step>,
    redo: Vec<Step>,
}

impl History {
    pub fn new(design: Design) -> Self {
        Self { committed: design, draft: None, undo: VecDeque::new(), redo: Vec::new() }
    }

    /// The design to show: the draft, if there is one.
    pub fn current(&self) -> &Design {
        self.draft.as_ref().map_or(&self.committed, |draft| &draft.design)
    }

    /// The design as it was when the gesture began.
    pub fn committed(&self) -> &Design {
        &self.committed
    }

    pub fn has_draft(&self) -> bool {
        self.draft.is_some()
    }

    pub fn draft(&mut self, label: &str, design: Design) {
        self.draft = Some(Step { label: label.to_owned(), design });
    }

    pub fn cancel(&mut self) {
        self.draft = None;
    }

    /// Makes the draft one undo step, and says whether it changed anything.
    pub fn commit(&mut self) -> bool {
        let Some(draft) = self.draft.take().filter(|draft| draft.design != self.committed) else { return false };
        let step = self.swap(draft);
        self.undo.push_back(step);
        if self.undo.len() > MAX_STEPS {
            self.undo.pop_front();
        }
        self.redo.clear();
        true
    }

    /// Makes the draft part of the last step.
    pub fn amend(&mut self) {
        if let Some(draft) = self.draft.take() {
            self.committed = draft.design;
        }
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
            let step = self.swap(step);
            self.redo.push(step);
        }
    }

    pub fn redo(&mut self) {
        self.cancel();
        if let Some(step) = self.redo.pop() {
            let step = self.swap(step);
            self.undo.push_back(step);
        }
    }

    /// Moves to the step's design, and returns the step that leads back.
    fn swap(&mut self, step: Step) -> Step {
        Step { label: step.label, design: std::mem::replace(&mut self.committed, step.design) }
    }
}
