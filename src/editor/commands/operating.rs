//! Starting an operation, and changing its settings while it waits.

use super::action::{Action, partner};
use crate::document::ObjectId;
use crate::editor::state::Activity;
use crate::editor::tools::Pending;
use crate::editor::{EditError, Editor};
use crate::fitting::USUAL_TOLERANCE;
use crate::numbers::round_step;
use crate::operations::{Operation, Outcome};

/// Each curve takes its own pass over the design, so more than this would not stay live.
const MAX_CURVES: usize = 500;

impl Editor {
    pub fn pending(&self) -> Option<&Pending> {
        match &self.activity {
            Activity::Operating(pending) => Some(pending),
            _ => None,
        }
    }

    /// Shows the pending operation with other settings.
    pub fn revise(&mut self, operation: Operation, tolerance: f64) {
        if let Activity::Operating(mut pending) = std::mem::take(&mut self.activity) {
            (pending.operation, pending.tolerance) = (operation, tolerance);
            pending.preview(self);
            self.activity = Activity::Operating(pending);
        }
    }

    /// Carries out an exact action at once, and shows any other until it is accepted.
    pub fn start(&mut self, action: Action) -> Result<(), EditError> {
        let (operation, active) = (action.operation(self)?, self.editable_curve()?);
        let mut selected = self.editable_selection();
        selected.retain(|&id| self.design().curve(id).is_some());
        let objects = if action.suits_many() && selected.contains(&active.id) { selected } else { vec![active.id] };
        if objects.len() > MAX_CURVES {
            return Err(EditError::Unavailable("an operation takes at most 500 curves at a time"));
        }
        let coarse = matches!(action, Action::Simplify | Action::Fair | Action::Fit);
        let tolerance = round_step(active.curve.extent().max(1e-9) * USUAL_TOLERANCE * if coarse { 5.0 } else { 0.5 });
        if action == Action::Join {
            return self.join(active.id, tolerance.max(self.camera.world_length(1.0)));
        }
        let mut pending =
            Pending { action, operation, tolerance, outcome: Ok(Outcome::default()), job: None, objects, held: None };
        pending.preview(self);
        (self.activity, self.notice, self.hover) = (Activity::Operating(Box::new(pending)), None, None);
        self.poll_pending();
        if matches!(action, Action::Extrude | Action::Revolve) {
            self.look_at_depth();
        }
        Ok(())
    }

    /// Takes in a result that has become ready. One that leaves nothing to judge is accepted.
    pub fn poll_pending(&mut self) {
        let mut pending = match std::mem::take(&mut self.activity) {
            Activity::Operating(pending) => pending,
            other => return self.activity = other,
        };
        pending.poll(self);
        if pending.job.is_some()
            || pending.action.has_settings()
            || pending.outcome.as_ref().is_ok_and(|outcome| outcome.deviation() > 0.0)
        {
            self.activity = Activity::Operating(pending);
        } else {
            pending.accept(self);
        }
    }

    /// Joins on one curve after another for as long as an end touches.
    fn join(&mut self, id: ObjectId, reach: f64) -> Result<(), EditError> {
        let (mut design, mut joined) = (self.design().clone(), Outcome::default());
        let selection = self.selection.clone();
        while let Some(index) = design.curve(id).and_then(|object| partner(&design, &selection, object)) {
            let mut longer = design.clone();
            match longer.perform(id, Operation::Join(index), reach) {
                Ok(outcome) => {
                    (design, joined.deviation, joined.objects) =
                        (longer, joined.deviation.wider(outcome.deviation), outcome.objects)
                }
                Err(refusal) if joined.objects.is_empty() => return Err(refusal.into()),
                Err(_) => break,
            }
        }
        self.draft("Join", |draft| Ok(std::mem::replace(draft, design)))?;
        let pending = Pending {
            action: Action::Join,
            operation: Operation::Join(0),
            tolerance: reach,
            outcome: Ok(joined),
            job: None,
            objects: vec![id],
            held: None,
        };
        pending.accept(self);
        Ok(())
    }
}
