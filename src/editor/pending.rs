//! An operation that is shown with its deviation, and waits to be accepted.

use std::time::Duration;

use glam::DVec2;

use super::action::{Action, partner};
use super::{Activity, EditError, Editor, Notice, Pointer};
use crate::background::Job;
use crate::document::{Design, Object, ObjectId};
use crate::fitting::USUAL_TOLERANCE;
use crate::numbers::{counted, round_step, rounded};
use crate::operations::{Operation, Outcome};
use crate::scene::{DisplayList, REACH, Stroke};

/// Each curve takes its own pass over the design, so more than this would not stay live.
const MAX_CURVES: usize = 500;

type Performed = Result<(Design, Outcome), EditError>;

#[derive(Debug)]
pub struct Pending {
    pub action: Action,
    pub operation: Operation,
    pub tolerance: f64,
    pub outcome: Result<Outcome, EditError>,
    /// The work on the result, and the settings that it was started with.
    job: Option<(Job<Performed>, (Operation, f64))>,
    objects: Vec<ObjectId>,
    /// The end of a blend whose bulge is being dragged.
    held: Option<usize>,
}

impl Pending {
    /// Whether the result depends on the tolerance.
    pub fn has_tolerance(&self) -> bool {
        matches!(
            self.operation,
            Operation::Simplify
                | Operation::Fair
                | Operation::Offset(_)
                | Operation::Convert(_)
                | Operation::Fit(None, _)
        )
    }

    /// For how long the result has been in the making, if it is not ready.
    pub fn elapsed(&self) -> Option<Duration> {
        self.job.as_ref().map(|(job, _)| job.elapsed())
    }

    pub fn label(&self) -> &'static str {
        self.action.wording().label.trim_end_matches('…')
    }

    /// Starts on the present settings, unless earlier ones are still being worked on.
    fn preview(&mut self, editor: &mut Editor) {
        if self.job.is_none() {
            let (design, objects, action, settings) = (
                editor.history.committed().clone(),
                self.objects.clone(),
                self.action,
                (self.operation, self.tolerance),
            );
            self.job = Some((Job::start(move || perform(design, &objects, action, settings)), settings));
        }
        self.poll(editor);
    }

    fn poll(&mut self, editor: &mut Editor) {
        let Some((result, settings)) = self.job.as_ref().and_then(|(job, settings)| Some((job.poll()?, *settings)))
        else {
            return;
        };
        self.job = None;
        self.outcome = result.unwrap_or_else(|failed| Err(failed.into())).and_then(|(changed, outcome)| {
            editor.draft(self.label(), |design| {
                *design = changed;
                Ok(outcome)
            })
        });
        if self.outcome.is_err() {
            editor.discard_draft();
        }
        if settings != (self.operation, self.tolerance) {
            self.preview(editor);
        }
    }

    pub fn accept(self, editor: &mut Editor) {
        let label = self.label();
        let outcome = match self.outcome {
            Ok(outcome) => outcome,
            Err(refusal) => return editor.notice = Some(Notice::error(&refusal)),
        };
        let warnings = [outcome.warnings.clone(), editor.troubles.clone()].concat();
        editor.commit();
        let units = editor.design().units().symbol();
        let accuracy = match (self.action, outcome.deviation()) {
            (Action::Blend, _) => "pinned to both curves".to_owned(),
            (_, 0.0) => "exact".to_owned(),
            (_, deviation) => format!("largest deviation {} {units}", rounded(deviation, 3)),
        };
        editor.notice = Some(Notice::done(format!("{label}: {accuracy}"), &warnings));
        // The first of several parts alone, so that the next drag or Delete takes one of them.
        editor.select_objects(outcome.objects.into_iter().take(self.objects.len()).collect());
    }

    /// Where each bulge of a blend is dragged: the control point next to that end.
    fn grips(&self, design: &Design) -> Vec<(usize, [glam::DVec3; 2])> {
        let (Operation::Blend(_, _, levels, _), Ok(outcome)) = (self.operation, &self.outcome) else {
            return Vec::new();
        };
        let points = outcome
            .objects
            .first()
            .and_then(|&id| design.curve(id))
            .map_or(&[][..], |blend| blend.curve.nurbs().points());
        let pairs =
            points.first_chunk().copied().into_iter().chain(points.last_chunk().map(|&[inner, end]| [end, inner]));
        pairs.enumerate().filter(|(side, _)| levels[*side].order() > 0).collect()
    }

    pub fn press(&mut self, editor: &mut Editor, pointer: Pointer) {
        let is_under = |(_, [_, grip]): &(usize, [glam::DVec3; 2])| {
            editor.camera.screen_from_world(*grip).distance(pointer.position) <= 1.5 * REACH
        };
        self.held = self.grips(editor.design()).into_iter().find(is_under).map(|(side, _)| side);
        if let (Operation::RemoveKnot(_), Some(curve)) =
            (self.operation, editor.active_at_rest().and_then(Object::curve))
        {
            let knot = editor.scene().nearest_on(curve, pointer.position).and_then(|u| curve.nearest_joint(u));
            self.operation = knot.map_or(self.operation, Operation::RemoveKnot);
            self.preview(editor);
        }
    }

    pub fn follow(&mut self, editor: &mut Editor, pointer: Pointer) {
        let grip = self.grips(editor.design()).into_iter().find(|(side, _)| Some(*side) == self.held);
        if let (Some((side, ends)), Operation::Blend(.., bulges)) = (grip, &mut self.operation) {
            let [end, grip] = ends.map(|point| editor.camera.screen_from_world(point));
            let stretch = (pointer.position - end).dot(grip - end) / grip.distance_squared(end);
            if stretch.is_finite() {
                bulges[side] = (bulges[side] * stretch).clamp(0.05, 10.0);
                self.preview(editor);
            }
        }
    }

    pub fn release(&mut self) {
        self.held = None;
    }

    pub fn is_holding(&self) -> bool {
        self.held.is_some()
    }

    /// The curves as they were, the widest gap, and the grips.
    pub fn draw(&self, editor: &Editor, list: &mut DisplayList) {
        let (camera, palette) = (list.camera, list.palette);
        let replaced = self.objects.iter().filter(|_| !self.action.adds());
        for object in replaced.filter_map(|&id| editor.history.committed().curve(id)) {
            list.curve(object.curve, Stroke::dashed(1.2, palette.text.faded(0.75)));
        }
        if let Some(deviation) =
            self.outcome.as_ref().ok().map(|outcome| outcome.deviation).filter(|gap| gap.between[0] != gap.between[1])
        {
            let at = camera.screen_from_world(deviation.between[0].midpoint(deviation.between[1]));
            list.polyline(deviation.between, Stroke::solid(2.0, palette.error));
            list.ring(at, 10.0, Stroke::solid(1.5, palette.error));
            list.tag(at + DVec2::new(0.0, -24.0), rounded(deviation.distance, 3), palette.error);
        }
        if let Operation::Revolve(origin, axis, _) = self.operation {
            list.endless_line(origin, axis, Stroke::dashed(1.4, palette.accent));
        }
        for (_, [end, grip]) in self.grips(editor.design()) {
            list.polyline([end, grip], Stroke::solid(1.4, palette.accent));
            list.disc(camera.screen_from_world(grip), 6.5, palette.accent, Stroke::solid(1.5, palette.canvas));
        }
    }
}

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
    pub(super) fn start(&mut self, action: Action) -> Result<(), EditError> {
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
    pub(super) fn poll_pending(&mut self) {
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

/// Of several curves, those that refuse are left as they are and counted.
fn perform(
    mut design: Design,
    objects: &[ObjectId],
    action: Action,
    (operation, tolerance): (Operation, f64),
) -> Performed {
    let (mut total, mut refusals) = (Outcome::default(), Vec::new());
    for &id in objects {
        let mut changed = design.clone();
        let copied = design.get(id).filter(|_| action == Action::Offset).map(|original| {
            let copy = changed.add_like(original, original.shape.clone());
            copy.name = format!("{} offset", original.name);
            copy.id
        });
        match changed.perform(copied.unwrap_or(id), operation, tolerance) {
            Ok(outcome) => {
                (design, total.deviation) = (changed, total.deviation.wider(outcome.deviation));
                total.objects.extend(outcome.objects);
                total.warnings.extend(outcome.warnings);
            }
            Err(refusal) => refusals.push(refusal),
        }
    }
    match refusals.first() {
        Some(refusal) if total.objects.is_empty() => return Err(refusal.clone().into()),
        Some(refusal) => {
            total.warnings.push(format!("{} stayed as they were: {refusal}", counted(refusals.len(), "curve")))
        }
        None => {}
    }
    Ok((design, total))
}
