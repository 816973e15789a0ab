//! An edit that is shown with its deviation, and waits to be accepted.

use std::time::Duration;

use glam::{DVec2, DVec3};

use super::work_plane::WorkPlane;
use crate::background::{Job, Progress};
use crate::document::{Design, Object};
use crate::editor::{EditError, Notice, Pointer, Quantity, Workspace};
use crate::numbers::rounded;
use crate::operations::{Adjustment, Aid, Edit, Field, Inputs, OperationError, Outcome, Pace, Setting, Takes};
use crate::scene::{DisplayList, REACH, Stroke};

#[derive(Debug)]
pub struct Pending {
    pub edit: Edit,
    pub outcome: Result<Outcome, EditError>,
    /// The edit as the tool first proposed it.
    proposed: Edit,
    pace: Pace,
    work: Option<Work>,
    held: Option<Held>,
    has_shown_a_result: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Held {
    /// By the key of its setting.
    Lever(&'static str),
    /// By its input.
    Seam(usize),
    /// The line of a mirror, by the point that it is being drawn from.
    MirrorLine(DVec3),
}

#[derive(Debug)]
struct Work {
    job: Job<Result<(Design, Outcome), OperationError>>,
    /// The edit as it was when the job began.
    edit: Edit,
}

impl Pending {
    pub fn start(workspace: &mut Workspace, edit: Edit, pace: Pace) -> Self {
        let mut pending = Self {
            proposed: edit.clone(),
            edit,
            outcome: Ok(Outcome::default()),
            pace,
            work: None,
            held: None,
            has_shown_a_result: false,
        };
        pending.preview(workspace);
        pending
    }

    pub fn title(&self) -> &'static str {
        self.edit.tool.about().title
    }

    /// Whether the canvas shows the result of the present settings.
    pub fn is_ready(&self) -> bool {
        self.work.is_none() && self.outcome.is_ok()
    }

    /// Whether a person has put work into its settings.
    pub fn is_adjusted(&self) -> bool {
        self.edit != self.proposed
    }

    /// Whether [`Self::take_typed`] has anywhere to put a number.
    pub fn takes_a_number(&self) -> bool {
        let is_size = |setting: &Setting| {
            matches!(setting.field, Field::Distance(_) | Field::Coordinate(_) | Field::Length(_) | Field::Degrees(_))
        };
        self.edit.tool.first_tolerance().is_some()
            || self.edit.tool.clone().settings().iter().filter(|setting| !setting.is_idle).any(is_size)
    }

    /// For how long the result has been in the making, if it is not ready.
    pub fn elapsed(&self) -> Option<Duration> {
        self.work.as_ref().map(|work| work.job.elapsed())
    }

    pub fn progress(&self) -> Option<&Progress> {
        self.work.as_ref().map(|work| work.job.progress())
    }

    /// Whether there is work under way, something to choose or a deviation to judge.
    pub fn has_something_to_show(&self) -> bool {
        self.work.is_some()
            || self.pace == Pace::Waits
            || self.outcome.as_ref().is_ok_and(|outcome| outcome.deviation() > 0.0 || !outcome.marks.is_empty())
    }

    pub fn revise(&mut self, workspace: &mut Workspace, edit: Edit) {
        self.edit = edit;
        self.preview(workspace);
    }

    /// Sets the tool's first number, or its tolerance if it has none.
    pub fn take_typed(&mut self, workspace: &mut Workspace, text: &str) -> Result<(), String> {
        let length = workspace.length();
        let mut edit = self.edit.clone();
        let first =
            edit.tool.settings().into_iter().filter(|setting| !setting.is_idle).find_map(|setting| {
                match setting.field {
                    Field::Distance(value) | Field::Coordinate(value) | Field::Length(value) => Some((value, length)),
                    Field::Degrees(value) => Some((value, Quantity::Degrees)),
                    _ => None,
                }
            });
        if let Some((value, quantity)) = first {
            *value = quantity.read(text)?;
        } else if edit.tool.first_tolerance().is_some() {
            edit.tolerance = Some(length.read(text)?).filter(|&tolerance| tolerance > 0.0);
            edit.tolerance.ok_or("a tolerance must be above 0")?;
        } else {
            return Err("this tool has no one number to type; F6 goes to its settings".into());
        }
        self.revise(workspace, edit);
        Ok(())
    }

    /// Starts on the present settings. Work on earlier ones is left to finish if it is young, so that a drag shows results.
    fn preview(&mut self, workspace: &mut Workspace) {
        const OVERDUE: Duration = Duration::from_millis(500);
        if self.work.as_ref().is_none_or(|work| work.edit != self.edit && work.job.elapsed() > OVERDUE) {
            let design = workspace.history.committed().clone();
            let edit = self.edit.clone();
            let job = Job::with_progress(move |progress| {
                design.edited(&edit).inspect(|(edited, _)| edited.mesh_ahead(progress))
            });
            self.work = Some(Work { job, edit: self.edit.clone() });
        }
        self.poll(workspace);
    }

    pub fn poll(&mut self, workspace: &mut Workspace) {
        let Some(result) = self.work.as_ref().and_then(|work| work.job.poll()) else { return };
        let is_outdated = self.work.take().is_some_and(|work| work.edit != self.edit);
        match result.map_err(EditError::from).and_then(|result| Ok(result?)) {
            Ok((design, outcome)) => {
                let has_new_depth =
                    outcome.made.iter().filter_map(|&id| design.get(id)).any(|object| object.shape.has_area());
                workspace.show(self.title(), design, Vec::new());
                if has_new_depth && self.edit.adds() && !self.has_shown_a_result {
                    workspace.look_at_depth();
                }
                self.has_shown_a_result = true;
                self.outcome = Ok(outcome);
            }
            Err(refusal) => {
                workspace.discard_draft();
                self.outcome = Err(refusal);
            }
        }
        if is_outdated {
            self.preview(workspace);
        }
    }

    /// The shapes that the tool made or changed.
    pub fn results<'a>(&'a self, design: &'a Design) -> impl Iterator<Item = &'a Object> {
        let made = self.outcome.iter().flat_map(|outcome| &outcome.made);
        let changed =
            self.edit.objects.iter().filter(|id| self.outcome.iter().any(|outcome| outcome.changed.contains(id)));
        made.chain(changed).filter_map(|&id| design.get(id))
    }

    pub fn accept(self, workspace: &mut Workspace) {
        let title = self.title();
        let Some(outcome) = workspace.reported(self.outcome) else { return };
        let offer = workspace.undo_if_detached();
        workspace.commit();
        let mut result = outcome.accuracy(workspace.design().units());
        if let [finding] = &outcome.findings[..] {
            result = format!("{finding}; {result}");
        }
        workspace.notice = Some(Notice { offer, ..Notice::done(format!("{title}: {result}"), &outcome.warnings) });
        if self.edit.adds() {
            workspace.select_objects(outcome.made);
            workspace.show_what_is_out_of_sight();
        } else {
            // Of a curve in several parts the first alone, so that the next drag or Delete takes one of them.
            let has_partners = matches!(self.edit.tool.about().takes, Takes::Partners { .. });
            let mut kept = self.edit.objects;
            kept.retain(|&id| workspace.design().get(id).is_some() && (!has_partners || outcome.changed.contains(&id)));
            if !outcome.changed.is_empty() {
                workspace.select_objects(kept);
            }
        }
    }

    fn aids(&self, design: &Design) -> Vec<Aid> {
        let made = self.results(design).next();
        let shown = made.or_else(|| design.get(*self.edit.objects.first()?));
        let mut aids = shown.map_or(Vec::new(), |object| self.edit.tool.aids(&object.shape));
        // A lever stands on the result.
        aids.retain(|aid| made.is_some() || !matches!(aid, Aid::Lever { .. }));
        aids.extend(self.outcome.iter().flat_map(|outcome| &outcome.aids));
        // One list of corners cannot stand for those of several curves.
        aids.retain(|aid| self.edit.objects.len() == 1 || !matches!(aid, Aid::Corner { .. }));
        aids
    }

    /// Each lever's key, with its base and its tip on screen.
    fn levers(&self, workspace: &Workspace) -> Vec<(&'static str, [DVec2; 2])> {
        let on_screen = |point: DVec3| workspace.camera.screen_from_world(point);
        let mut levers = Vec::new();
        for aid in self.aids(workspace.design()) {
            if let Aid::Lever { key, base, tip } = aid {
                levers.push((key, [base, tip].map(on_screen)));
            }
        }
        levers
    }

    pub fn press(&mut self, workspace: &mut Workspace, pointer: Pointer) {
        let under =
            self.levers(workspace).into_iter().find(|(_, [_, tip])| tip.distance(pointer.position) <= 1.5 * REACH);
        self.held = under.map(|(key, _)| Held::Lever(key));
        self.press_seam(workspace, pointer);
        self.press_spot(workspace, pointer);
        if self.has_mirror_line(workspace) {
            let through = workspace.next_point(pointer, None);
            self.held = Some(Held::MirrorLine(through));
            self.set_mirror(workspace, through, None);
        }
        for aid in self.aids(workspace.design()) {
            if let Aid::Corner { index, point, .. } = aid
                && workspace.camera.screen_from_world(point).distance(pointer.position) <= 1.5 * REACH
            {
                return self.adjust(workspace, index, Adjustment::Toggle);
            }
        }
        if self.edit.tool.settings().iter().any(|setting| matches!(setting.field, Field::Parameter(_))) {
            self.move_parameter(workspace, pointer);
        }
    }

    /// Whether the tool has a plane that can be drawn as a line, since the view is along an axis.
    pub fn has_mirror_line(&self, workspace: &Workspace) -> bool {
        workspace.camera.square_axes().is_some()
            && self.aids(workspace.design()).iter().any(|aid| matches!(aid, Aid::Plane { .. }))
    }

    fn set_mirror(&mut self, workspace: &mut Workspace, through: DVec3, normal: Option<DVec3>) {
        for setting in self.edit.tool.settings() {
            match setting.field {
                Field::Vector(value) if setting.key == "through" => *value = through,
                Field::Direction(value) if setting.key == "normal" => *value = normal.unwrap_or(*value),
                _ => {}
            }
        }
        self.preview(workspace);
    }

    /// A click on an input, as it was before the edit, puts the spot there and makes that input the first.
    fn press_spot(&mut self, workspace: &mut Workspace, pointer: Pointer) {
        let aids = self.aids(workspace.design());
        let Some(&Aid::Spot { key, .. }) = aids.iter().find(|aid| matches!(aid, Aid::Spot { .. })) else { return };
        let inputs = self.edit.objects.iter().filter_map(|&id| workspace.history.committed().get(id));
        let Some((object, hit)) = workspace.scene().first_hit(inputs, pointer.position) else { return };
        let ray = workspace.camera.ray(pointer.position);
        self.edit.objects.sort_by_key(|&id| id != object.id);
        for setting in self.edit.tool.settings().into_iter().filter(|setting| setting.key == key) {
            if let Field::Vector(point) = setting.field {
                *point = workspace.tidy(ray.origin + ray.direction * hit.distance);
            }
        }
        self.preview(workspace);
    }

    pub fn has_spot(&self, workspace: &Workspace) -> bool {
        self.aids(workspace.design()).iter().any(|aid| matches!(aid, Aid::Spot { .. }))
    }

    /// Takes hold of the nearest seam's dot, or turns its arrow round.
    fn press_seam(&mut self, workspace: &mut Workspace, pointer: Pointer) {
        let mut handles = Vec::new();
        for aid in self.aids(workspace.design()) {
            if let Aid::Seam { input, point, direction, slides } = aid {
                let [dot, tip] =
                    workspace.camera.seam_handles(point, direction).map(|at| at.distance(pointer.position));
                handles.push((tip, input, false));
                handles.extend(slides.then_some((dot, input, true)));
            }
        }
        match handles.into_iter().filter(|handle| handle.0 <= 1.5 * REACH).min_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((_, input, true)) => self.held = Some(Held::Seam(input)),
            Some((_, input, false)) => self.adjust(workspace, input, Adjustment::Reverse),
            None => {}
        }
    }

    fn adjust(&mut self, workspace: &mut Workspace, input: usize, adjustment: Adjustment) {
        let design = workspace.history.committed();
        let objects: Vec<&Object> = self.edit.objects.iter().filter_map(|&id| design.get(id)).collect();
        self.edit.tool.adjust(
            &Inputs { design, objects: &objects, given_tolerance: self.edit.tolerance },
            input,
            adjustment,
        );
        self.preview(workspace);
    }

    /// Has the tool start again from the point on its curve that was clicked.
    fn move_parameter(&mut self, workspace: &mut Workspace, pointer: Pointer) {
        let Some(mut situation) = workspace.situation(workspace.history.committed()) else { return };
        let Some(curve) = situation.active.curve() else { return };
        let Some(u) = workspace.scene().nearest_on(curve, pointer.position) else { return };
        situation.cursor[0] = curve.nurbs().knots().share_of(u);
        if self.edit.tool.suggest(&mut situation).is_ok() {
            self.preview(workspace);
        }
    }

    pub fn follow(&mut self, workspace: &mut Workspace, pointer: Pointer) {
        if let Some(Held::MirrorLine(through)) = self.held
            && workspace.camera.screen_from_world(through).distance(pointer.position) > 2.0 * REACH
        {
            let along = workspace.next_point(pointer, Some(through)) - through;
            let normal = along.cross(WorkPlane::of(&workspace.camera).normal).try_normalize();
            // Either sign gives the same mirror, and the positive one shows as an axis on the card.
            let positive = normal.map(|normal| normal * normal[normal.abs().max_position()].signum() + 0.0);
            return self.set_mirror(workspace, through, positive);
        }
        if let Some(Held::Seam(input)) = self.held
            && let Some(section) = workspace.history.committed().curve(self.edit.objects[input])
            && let Some(u) = workspace.scene().nearest_on(section.curve, pointer.position)
        {
            let point = section.curve.nurbs().at(u);
            return self.adjust(workspace, input, Adjustment::SeamTo(point));
        }
        // A lever is measured on the result, so it waits until that has caught up with the setting.
        let held = self
            .levers(workspace)
            .into_iter()
            .find(|(key, _)| Some(Held::Lever(key)) == self.held && self.work.is_none());
        let Some((key, [base, tip])) = held else { return };
        let stretch = (pointer.position - base).dot(tip - base) / tip.distance_squared(base);
        for setting in self.edit.tool.settings() {
            if let Field::Number(value, range) = setting.field
                && setting.key == key
                && stretch.is_finite()
            {
                *value = (*value * stretch).clamp(*range.start(), *range.end());
            }
        }
        self.preview(workspace);
    }

    pub fn release(&mut self, workspace: &mut Workspace) {
        workspace.snap = None;
        self.held = None;
    }

    pub fn is_holding(&self) -> bool {
        self.held.is_some()
    }

    /// The curves as they were, the widest gap, and the tool's aids.
    pub fn draw(&self, workspace: &Workspace, list: &mut DisplayList) {
        let palette = list.palette;
        for object in
            self.results(workspace.design()).filter_map(|object| workspace.history.committed().curve(object.id))
        {
            list.curve(object.curve, Stroke::dashed(1.2, palette.text.faded(0.75)));
        }
        if self.has_spot(workspace)
            && let Some(whole) = workspace.history.committed().get(self.edit.objects[0])
        {
            list.ghost(&whole.shape);
        }
        let gap = self.outcome.as_ref().map(Outcome::widest_gap).unwrap_or_default();
        if gap.between[0] != gap.between[1] {
            let at = list.camera.screen_from_world(gap.between[0].midpoint(gap.between[1]));
            list.polyline(gap.between, Stroke::solid(2.0, palette.error));
            list.ring(at, 10.0, Stroke::solid(1.5, palette.error));
            list.tag(at + DVec2::new(0.0, -24.0), rounded(gap.distance, 3), palette.error);
        }
        for &mark in self.outcome.iter().flat_map(|outcome| &outcome.marks) {
            list.warning_mark(mark);
        }
        for aid in self.aids(workspace.design()) {
            list.aid(aid);
        }
    }
}
