//! Undo and redo.

use std::collections::VecDeque;

use super::Design;
use super::change::Change;
use crate::shapes::{Revision, ShapeError};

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

    /// Whether there is a draft, and it differs from the committed design.
    pub fn has_change(&self) -> bool {
        self.draft.as_ref().is_some_and(|draft| draft.design != self.committed)
    }

    /// Makes the draft one undo step, if it changes anything.
    pub fn commit(&mut self) {
        let Some(draft) = self.draft.take().filter(|draft| draft.design != self.committed) else { return };
        let step = self.go_to(draft);
        self.undo.push_back(step);
        self.redo.clear();
        self.forget_beyond(MAX_STEPS, MAX_BYTES);
    }

    /// The last step stays, however large it is.
    fn forget_beyond(&mut self, steps: usize, bytes: usize) {
        while self.undo.len() > steps || (self.undo.len() > 1 && self.bytes() > bytes) {
            self.undo.pop_front();
        }
    }

    /// About how much memory the undo steps take.
    pub fn bytes(&self) -> usize {
        self.undo.iter().map(|step| step.bytes).sum()
    }

    /// Makes the draft part of the last step.
    pub fn amend(&mut self) -> Result<(), ShapeError> {
        let draft = self.draft.take();
        self.undo()?;
        self.draft = draft;
        self.commit();
        Ok(())
    }

    pub fn undo_label(&self) -> Option<&str> {
        self.undo.back().map(|step| step.label.as_str())
    }

    pub fn redo_label(&self) -> Option<&str> {
        self.redo.last().map(|step| step.label.as_str())
    }

    /// If a shape cannot be made again, the design stays as it is, and the steps that lay beyond it are forgotten.
    pub fn undo(&mut self) -> Result<(), ShapeError> {
        self.cancel();
        if let Some(step) = self.undo.pop_back() {
            let step = self.take(step).inspect_err(|_| self.undo.clear())?;
            self.redo.push(step);
        }
        Ok(())
    }

    pub fn redo(&mut self) -> Result<(), ShapeError> {
        self.cancel();
        if let Some(step) = self.redo.pop() {
            let step = self.take(step).inspect_err(|_| self.redo.clear())?;
            self.undo.push_back(step);
        }
        Ok(())
    }

    fn take(&mut self, Step { label, change, revision, .. }: Step) -> Result<Step, ShapeError> {
        Ok(self.go_to(Draft { label, design: change.undone(&self.committed)?, revision }))
    }

    /// Returns the step that leads back.
    fn go_to(&mut self, Draft { label, design, revision }: Draft) -> Step {
        let change = Change::new(&self.committed, &design);
        self.committed = design;
        let previous = std::mem::replace(&mut self.revision, revision);
        Step { label, bytes: change.bytes(), change, revision: previous }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shapes::{Curve, Family};
    use crate::testing::spline;

    /// After each step the line ends at x = 1, 2, 3 and so on.
    fn history(steps: i32) -> History {
        let line = |end| Curve::new(spline(Family::Bezier, &[[0, 1], [end, 0]])).unwrap();
        let mut design = Design::default();
        let id = design.push(line(0)).id;
        let mut history = History::new(design.clone());
        for step in 1..=steps {
            design.set_shape(id, line(step));
            history.draft("Move", design.clone());
            history.commit();
        }
        history
    }

    fn end(history: &History) -> f64 {
        history.current().objects()[0].shape.point(1).x
    }

    fn end_after_undoing_all(history: &mut History) -> f64 {
        while history.undo_label().is_some() {
            history.undo().unwrap();
        }
        end(history)
    }

    #[test]
    fn the_oldest_steps_are_forgotten_and_the_rest_still_undo_and_redo() {
        let mut history = history(MAX_STEPS as i32 + 7);
        assert_eq!(end_after_undoing_all(&mut history), 7.0);
        while history.redo_label().is_some() {
            history.redo().unwrap();
        }
        assert_eq!(end(&history), MAX_STEPS as f64 + 7.0);
    }

    #[test]
    fn the_limit_on_memory_forgets_steps_but_never_the_last() {
        for (share, earliest) in [(0.35, 7.0), (0.0, 9.0)] {
            let mut history = history(10);
            history.forget_beyond(MAX_STEPS, (share * history.bytes() as f64) as usize);
            assert_eq!(end_after_undoing_all(&mut history), earliest);
        }
    }

    #[test]
    fn a_step_that_cannot_be_undone_is_an_error_and_changes_nothing() {
        let mut history = history(0);
        let mut renamed = history.current().clone();
        renamed.get_mut(renamed.objects()[0].id).unwrap().name = "Other".into();
        history.draft("Rename", renamed);
        history.commit();
        history.committed = Design::default();
        assert!(history.undo().is_err() && history.current() == &Design::default());
    }
}
