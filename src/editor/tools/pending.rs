//! An operation that is shown with its deviation, and waits to be accepted.

use std::time::Duration;

use glam::DVec2;

use crate::background::Job;
use crate::document::{Design, Object, ObjectId};
use crate::editor::commands::Action;
use crate::editor::{EditError, Notice, Pointer, Workspace};
use crate::numbers::{counted, rounded};
use crate::operations::{Operation, Outcome};
use crate::scene::{DisplayList, REACH, Stroke};

type Performed = Result<(Design, Outcome), EditError>;

#[derive(Debug)]
pub struct Pending {
    pub action: Action,
    pub operation: Operation,
    pub tolerance: f64,
    pub outcome: Result<Outcome, EditError>,
    /// The work on the result, and the settings that it was started with.
    pub job: Option<(Job<Performed>, (Operation, f64))>,
    pub objects: Vec<ObjectId>,
    /// The end of a blend whose bulge is being dragged.
    pub held: Option<usize>,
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
    pub fn preview(&mut self, workspace: &mut Workspace) {
        if self.job.is_none() {
            let (design, objects, action, settings) = (
                workspace.history.committed().clone(),
                self.objects.clone(),
                self.action,
                (self.operation, self.tolerance),
            );
            self.job = Some((Job::start(move || perform(design, &objects, action, settings)), settings));
        }
        self.poll(workspace);
    }

    pub fn poll(&mut self, workspace: &mut Workspace) {
        let Some((result, settings)) = self.job.as_ref().and_then(|(job, settings)| Some((job.poll()?, *settings)))
        else {
            return;
        };
        self.job = None;
        self.outcome = result.unwrap_or_else(|failed| Err(failed.into())).and_then(|(changed, outcome)| {
            workspace.draft(self.label(), |design| {
                *design = changed;
                Ok(outcome)
            })
        });
        if self.outcome.is_err() {
            workspace.discard_draft();
        }
        if settings != (self.operation, self.tolerance) {
            self.preview(workspace);
        }
    }

    pub fn accept(self, workspace: &mut Workspace) {
        let label = self.label();
        let outcome = match self.outcome {
            Ok(outcome) => outcome,
            Err(refusal) => return workspace.notice = Some(Notice::error(&refusal)),
        };
        let warnings = [outcome.warnings.clone(), workspace.troubles.clone()].concat();
        workspace.commit();
        let units = workspace.design().units().symbol();
        let accuracy = match (self.action, outcome.deviation()) {
            (Action::Blend, _) => "pinned to both curves".to_owned(),
            (_, 0.0) => "exact".to_owned(),
            (_, deviation) => format!("largest deviation {} {units}", rounded(deviation, 3)),
        };
        workspace.notice = Some(Notice::done(format!("{label}: {accuracy}"), &warnings));
        // The first of several parts alone, so that the next drag or Delete takes one of them.
        workspace.select_objects(outcome.objects.into_iter().take(self.objects.len()).collect());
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

    pub fn press(&mut self, workspace: &mut Workspace, pointer: Pointer) {
        let is_under = |(_, [_, grip]): &(usize, [glam::DVec3; 2])| {
            workspace.camera.screen_from_world(*grip).distance(pointer.position) <= 1.5 * REACH
        };
        self.held = self.grips(workspace.design()).into_iter().find(is_under).map(|(side, _)| side);
        if let (Operation::RemoveKnot(_), Some(curve)) =
            (self.operation, workspace.active_at_rest().and_then(Object::curve))
        {
            let knot = workspace.scene().nearest_on(curve, pointer.position).and_then(|u| curve.nearest_joint(u));
            self.operation = knot.map_or(self.operation, Operation::RemoveKnot);
            self.preview(workspace);
        }
    }

    pub fn follow(&mut self, workspace: &mut Workspace, pointer: Pointer) {
        let grip = self.grips(workspace.design()).into_iter().find(|(side, _)| Some(*side) == self.held);
        if let (Some((side, ends)), Operation::Blend(.., bulges)) = (grip, &mut self.operation) {
            let [end, grip] = ends.map(|point| workspace.camera.screen_from_world(point));
            let stretch = (pointer.position - end).dot(grip - end) / grip.distance_squared(end);
            if stretch.is_finite() {
                bulges[side] = (bulges[side] * stretch).clamp(0.05, 10.0);
                self.preview(workspace);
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
    pub fn draw(&self, workspace: &Workspace, list: &mut DisplayList) {
        let (camera, palette) = (list.camera, list.palette);
        let replaced = self.objects.iter().filter(|_| !self.action.adds());
        for object in replaced.filter_map(|&id| workspace.history.committed().curve(id)) {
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
        for (_, [end, grip]) in self.grips(workspace.design()) {
            list.polyline([end, grip], Stroke::solid(1.4, palette.accent));
            list.disc(camera.screen_from_world(grip), 6.5, palette.accent, Stroke::solid(1.5, palette.canvas));
        }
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
