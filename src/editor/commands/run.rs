//! Whether a command applies, and carrying it out.

use crate::document::{Object, ObjectId, Pin};
use crate::editor::tools::Pen;
use crate::editor::tools::Pencil;
use crate::editor::{Activity, Command, EditError, Editor, Notice, PointerTool, SurfaceAction};
use crate::scene::{Overlay, Target, View};
use crate::shapes::{KnotPreset, ShapeError};

const ZOOM_STEP: f64 = 1.25;
/// As a drag of this many points.
const ORBIT_STEP: f64 = 25.0;

fn require(holds: bool, otherwise: &'static str) -> Result<(), EditError> {
    if holds { Ok(()) } else { Err(EditError::Unavailable(otherwise)) }
}

impl Editor {
    /// Why the command cannot run now, if it cannot.
    pub fn check(&self, command: Command) -> Result<(), EditError> {
        let (spline, on_surface) = (|| self.editable_spline(), self.active().and_then(Object::surface).is_some());
        let drawing = self.tool() == PointerTool::Pen;
        match command {
            Command::Undo => require(
                self.history.has_draft() || drawing || self.history.undo_label().is_some(),
                "there is nothing to undo",
            ),
            Command::Redo => require(self.history.redo_label().is_some(), "there is nothing to redo"),
            Command::Finish if self.pending().is_some_and(|pending| pending.elapsed().is_some()) => {
                Err(EditError::Unavailable("the result is still being worked out"))
            }
            Command::Finish if self.pending().is_some_and(|pending| pending.outcome.is_err()) => {
                Err(EditError::Unavailable("there is no result to apply; change the settings, or cancel"))
            }
            Command::Surface(action) => self.check_surface_action(action),
            Command::Match(level) if on_surface => self.check_edge_match(level),
            Command::Perspective | Command::Orbit(_) => require(!self.camera.is_plan(), "switch to the 3D view first"),
            Command::Play | Command::NextLevel | Command::PreviousLevel => require(
                self.active().is_some_and(|object| object.solid().is_none()),
                "select a curve or a surface first",
            ),
            Command::Finish => {
                require(self.tool() != PointerTool::Select || self.pending().is_some(), "there is nothing to finish")
            }
            Command::Operate(action) => action.operation(self).map(drop),
            Command::WorstJoint => require(self.design().visible_curves().next().is_some(), "there is no curve"),
            Command::Match(_) | Command::Pin => self.chosen_joint().map(drop),
            Command::Tool(PointerTool::Arrange) | Command::Mirror(_) => self.editable_active().map(drop),
            Command::Delete | Command::Nudge(_) | Command::NudgeFar(_) | Command::AddPoint if drawing => Ok(()),
            Command::Cut | Command::Delete | Command::Nudge(_) | Command::NudgeFar(_) => {
                require(!self.selection.objects.is_empty(), "select points or objects first")?;
                require(self.chosen_objects().iter().any(|object| !object.locked), "the selection is locked")
            }
            Command::Duplicate
            | Command::Copy
            | Command::CopyAs(_)
            | Command::Export(_)
            | Command::Rename
            | Command::Hide
            | Command::Lock
            | Command::SelectAll
            | Command::NextPoint
            | Command::PreviousPoint
            | Command::NextObject
            | Command::PreviousObject => require(self.active().is_some(), "the design is empty"),
            Command::Switch(_) | Command::ToggleClosed | Command::AddPoint => spline().map(drop),
            Command::ResetWeights => require(
                self.editable_active()?.shape.weight(0).is_some(),
                "only NURBS and rational Béziers have weights",
            ),
            Command::Knots(_) if !spline()?.family.is_bspline() => Err(ShapeError::FixedKnots.into()),
            Command::Knots(KnotPreset::ClampStart | KnotPreset::ClampEnd) if spline()?.closed => {
                Err(ShapeError::NoEnds.into())
            }
            _ => Ok(()),
        }
    }

    /// Whether a command that is on or off is on.
    pub fn is_on(&self, command: Command) -> Option<bool> {
        let active = |holds: &dyn Fn(&Object) -> bool| self.active().is_some_and(holds);
        let (spline, surface) = (
            self.active().and_then(Object::as_spline).map(|object| object.curve.spline()),
            self.active().and_then(Object::surface),
        );
        Some(match command {
            Command::Tool(tool) => self.tool() == tool,
            Command::Switch(family) => spline.is_some_and(|spline| spline.family == family),
            Command::Surface(SurfaceAction::Switch(family)) => {
                surface.is_some_and(|surface| surface.patch().family == family)
            }
            Command::Space => !self.camera.is_plan(),
            Command::Perspective => self.camera.perspective,
            Command::View(view) => self.camera.looks_from(view),
            Command::Play => self.playing,
            Command::Match(level) if surface.is_some() => self
                .chosen_seam()
                .ok()
                .and_then(|site| self.design().seam_at(site))
                .is_some_and(|seam| seam.grade.meets(level)),
            Command::ToggleClosed => spline.is_some_and(|spline| spline.closed),
            Command::Hide => active(&|object| object.hidden),
            Command::Lock => active(&|object| object.locked),
            Command::Overlay(overlay) => self.overlays.shows(overlay),
            Command::Pin => self.chosen_joint().is_ok_and(|site| self.design().pin_at(site).is_some()),
            Command::Match(level) => self.chosen_joint().is_ok_and(|site| self.design().holds(Pin { site, level })),
            Command::SnapToCurves => self.snapping.curves,
            Command::SnapToGrid => self.snapping.grid,
            Command::SnapToPoints => self.snapping.points,
            _ => return None,
        })
    }

    /// The command's label, with what it would undo or redo.
    pub fn label(&self, command: Command) -> String {
        let step = match command {
            Command::Undo => self.history.undo_label(),
            Command::Redo => self.history.redo_label(),
            _ => None,
        };
        step.map_or(command.label().to_owned(), |step| format!("{}: {step}", command.label()))
    }

    /// Runs a command. Those that need a dialog or change the window are the window's to run.
    pub fn run(&mut self, command: Command) {
        if let Err(reason) = self.check(command) {
            self.notice = Some(Notice::info(Notice::sentence(&reason)));
            return;
        }
        let on = self.is_on(command).unwrap_or_default();
        match (command, &mut self.activity) {
            (Command::Fit, _) => self.fit(),
            (Command::ZoomIn, _) => self.workspace.zoom_at(self.workspace.camera.size / 2.0, ZOOM_STEP),
            (Command::ZoomOut, _) => self.workspace.zoom_at(self.workspace.camera.size / 2.0, ZOOM_STEP.recip()),
            (Command::Overlay(overlay), _) => self.overlays.set(overlay, !on),
            (Command::Space, _) => self.look_from((!on).then_some(View::Oblique)),
            (Command::View(view), _) => self.look_from(Some(view)),
            (Command::Perspective, _) => self.camera.perspective = !on,
            (Command::Orbit(direction), _) => self.orbit(direction.on_screen() * ORBIT_STEP),
            (Command::Play, _) => {
                self.playing = !on;
                self.overlays.set(Overlay::Construction, true);
            }
            (Command::NextLevel | Command::PreviousLevel, _) => self.step_construction(command == Command::NextLevel),
            (Command::SnapToGrid, _) => self.snapping.grid = !on,
            (Command::SnapToPoints, _) => self.snapping.points = !on,
            (Command::SnapToCurves, _) => self.snapping.curves = !on,
            (Command::Cancel, _)
            | (Command::Undo, Activity::Dragging(_) | Activity::Arranging(_) | Activity::Operating(_)) => self.cancel(),
            (Command::Finish, Activity::Operating(_)) => {
                if let Activity::Operating(pending) = std::mem::take(&mut self.activity) {
                    pending.accept(self);
                }
            }
            (
                Command::Undo | Command::Delete | Command::Nudge(_) | Command::NudgeFar(_) | Command::AddPoint,
                Activity::Drawing(_),
            ) => {
                if let Activity::Drawing(mut pen) = std::mem::take(&mut self.activity) {
                    match pen.obey(self, command) {
                        Some(closed) => pen.finish(self, closed),
                        None => self.activity = Activity::Drawing(pen),
                    }
                }
            }
            _ => {
                self.finish_activity();
                let outcome = self.edit(command, on);
                outcome.unwrap_or_else(|error| self.notice = Some(Notice::error(&error)));
            }
        }
    }

    fn cancel(&mut self) {
        match std::mem::take(&mut self.activity) {
            Activity::Dragging(gesture) => gesture.cancel(self),
            Activity::Drawing(pen) => pen.finish(self, false),
            Activity::Sketching(_) | Activity::Arranging(_) | Activity::Operating(_) => drop(self.discard_draft()),
            Activity::Idle if self.discard_draft() => {}
            Activity::Idle => (self.selection, self.notice) = (self.no_selection(), None),
        }
    }

    fn edit(&mut self, command: Command, on: bool) -> Result<(), EditError> {
        let chosen: Vec<ObjectId> = self.chosen_objects().iter().map(|object| object.id).collect();
        match command {
            Command::Undo | Command::Redo => {
                if command == Command::Undo {
                    self.history.undo()
                } else {
                    self.history.redo()
                }
                (self.nudged, self.notice) = (None, None);
                self.prune_selection();
            }
            Command::Delete => self.delete(),
            Command::Duplicate => self.duplicate(),
            Command::Hide => self.restyle(if on { "Show" } else { "Hide" }, &chosen, |object| object.hidden = !on),
            Command::Lock => self.restyle(if on { "Unlock" } else { "Lock" }, &chosen, |object| object.locked = !on),
            Command::SelectAll => self.select_all(),
            Command::NextPoint | Command::PreviousPoint => self.step_point(command == Command::NextPoint),
            Command::NextObject | Command::PreviousObject => self.step_object(command == Command::NextObject),
            Command::Nudge(direction) => self.nudge(direction, 1.0),
            Command::NudgeFar(direction) => self.nudge(direction, 10.0),
            Command::Tool(PointerTool::Pen) => (self.activity, self.notice) = (Activity::Drawing(Pen::new(self)), None),
            Command::Switch(family) => {
                self.apply_spline("Switch family", |spline| {
                    spline.switch_to(family);
                    Ok(())
                });
            }
            Command::ToggleClosed => {
                self.apply_spline(if on { "Open curve" } else { "Close curve" }, |spline| {
                    spline.set_closed(!on);
                    Ok(())
                });
            }
            Command::AddPoint => self.cursor().into_iter().for_each(|u| self.add_point_at(u)),
            Command::ResetWeights => self.reset_weights(),
            Command::Knots(preset) => drop(self.apply_spline(command.label(), |spline| spline.apply_preset(preset))),
            Command::Tool(PointerTool::Pencil) => {
                (self.activity, self.hover) = (Activity::Sketching(Pencil::default()), None)
            }
            Command::Tool(PointerTool::Arrange) => self.start_arranging()?,
            Command::Mirror(axis) => self.mirror(axis)?,
            Command::Operate(action) => self.start(action)?,
            Command::Surface(action) => self.run_surface_action(action)?,
            Command::Add(preset) => self.add_preset(preset)?,
            Command::Match(level) if self.active().and_then(Object::surface).is_some() => self.match_edge(level)?,
            Command::Match(level) => self.match_joint(level)?,
            Command::Pin => self.toggle_pin()?,
            Command::WorstJoint => self.visit_worst_joint(),
            Command::Cut => {
                self.selection.points.clear();
                self.delete();
            }
            _ => {}
        }
        Ok(())
    }

    fn reset_weights(&mut self) {
        let chosen = self.selection.active.map(|id| self.selected_nodes(id)).unwrap_or_default();
        let outcome = self.draft_shape("Reset weights", |shape| {
            let is_reset = |node: usize| chosen.is_empty() || chosen.contains(&node);
            Ok((shape.with_weights(|node, weight| if is_reset(node) { 1.0 } else { weight })?, ()))
        });
        self.conclude(outcome);
    }

    /// Selects what a right-click at `position` is about, so that the menu's commands apply to it.
    pub fn aim_at(&mut self, position: glam::DVec2) -> Option<Target> {
        self.finish_activity();
        let target = self.pick(position)?;
        match (target, target.point()) {
            (_, Some((object, node))) => {
                self.workspace.select_point(object, node, self.workspace.selection.points.contains(&(object, node)))
            }
            (Target::Curve(object, _) | Target::Side(object, _), _) => {
                self.workspace.select_object(object, self.workspace.selection.objects.contains(&object));
                self.selection.points.clear();
                let nearest = self.active().and_then(|object| self.scene().nearest_on(object.curve()?, position));
                nearest.into_iter().for_each(|u| self.set_cursor(u));
            }
            (Target::Body(object, shares), _) => {
                self.workspace.select_object(object, self.workspace.selection.objects.contains(&object));
                self.selection.points.clear();
                self.cursor = shares;
            }
            (Target::Row(object, node, along), _) => self.select_row(object, node, along, false),
            (Target::Seam(site), _) => self.choose_seam(site),
            (Target::Axis(_), _) => {}
            (Target::Joint(site), _) => self.choose_joint(site),
            _ => self.selection.active.into_iter().for_each(|object| self.select_object(object, false)),
        }
        Some(target)
    }
}
