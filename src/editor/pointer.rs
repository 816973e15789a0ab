//! The pointer on the canvas, handed to whichever tool is at work.

use glam::DVec2;

use super::tools::Gesture;
use super::{Activity, Editor, Pointer};
use crate::scene::{BodyPart, Target, cursor_point};

impl Editor {
    pub fn pick(&self, position: DVec2) -> Option<Target> {
        let cursor = self
            .shape_with_cursor()
            .and_then(|shape| cursor_point(shape, self.cursor))
            .map(|point| self.camera.screen_from_world(point));
        self.scene().pick(position, cursor)
    }

    /// The primary button went down; `double` if for the second time in quick succession.
    pub fn press(&mut self, pointer: Pointer, double: bool) {
        self.fitted = false;
        self.catch_up();
        let workspace = &mut self.workspace;
        match &mut self.activity {
            Activity::Drawing(pen) => pen.press(workspace, pointer, double),
            Activity::Shaping(shaper) => shaper.press(workspace, pointer),
            Activity::Measuring(tape) => tape.press(workspace, pointer),
            Activity::Trimming(trimmer) => {
                let outcome = trimmer.press(workspace, pointer);
                workspace.reported(outcome);
            }
            Activity::Sketching(pencil) => pencil.press(workspace, pointer),
            Activity::Arranging(arrange) => arrange.press(workspace, pointer),
            Activity::Operating(pending) => pending.press(workspace, pointer),
            Activity::Idle | Activity::Dragging(_) => {
                self.activity = Activity::Idle;
                self.commit();
                self.catch_up();
                let target = self.pick(pointer.position);
                if !(double && self.double_click(target, pointer)) {
                    self.activity = Activity::Dragging(Gesture::begin(self, target, pointer));
                }
            }
        }
    }

    /// The pointer moved, or the modifiers or the view changed under it. `None` is off the canvas.
    pub fn point_at(&mut self, pointer: Option<Pointer>) {
        let workspace = &mut self.workspace;
        match (&mut self.activity, pointer) {
            (Activity::Drawing(pen), _) => pen.point_at(workspace, pointer),
            (Activity::Shaping(shaper), _) => shaper.point_at(workspace, pointer),
            (Activity::Trimming(trimmer), _) => trimmer.point_at(workspace, pointer),
            (Activity::Measuring(tape), _) => tape.point_at(workspace, pointer),
            (Activity::Idle, Some(pointer)) => self.hover = self.pick(pointer.position),
            (Activity::Dragging(gesture), Some(pointer)) => gesture.follow(workspace, pointer),
            (Activity::Sketching(pencil), Some(pointer)) => pencil.follow(workspace, pointer),
            (Activity::Arranging(arrange), Some(pointer)) => arrange.follow(workspace, pointer),
            (Activity::Operating(pending), Some(pointer)) => pending.follow(workspace, pointer),
            (_, None) => {}
        }
    }

    /// The primary button went up. Says whether that was a click on a badge.
    pub fn release(&mut self, pointer: Pointer) -> bool {
        if self.is_dragging() {
            self.point_at(Some(pointer));
        }
        match &mut self.activity {
            Activity::Dragging(gesture) => {
                let was_on_badge = gesture.end(&mut self.workspace, pointer);
                self.activity = Activity::Idle;
                return was_on_badge;
            }
            Activity::Sketching(pencil) => pencil.release(&mut self.workspace),
            Activity::Arranging(arrange) => arrange.release(&mut self.workspace),
            Activity::Operating(pending) => pending.release(&mut self.workspace),
            Activity::Drawing(pen) => pen.release(),
            Activity::Shaping(shaper) => shaper.release(&mut self.workspace, pointer),
            Activity::Measuring(tape) => {
                tape.stops.release(pointer);
            }
            Activity::Idle | Activity::Trimming(_) => {}
        }
        self.finish_if_drawn();
        false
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
                self.workspace.select_shape(object, self.workspace.selection.objects.contains(&object));
                self.selection.points.clear();
                let nearest = self.active().and_then(|object| self.scene().nearest_on(object.curve()?, position));
                if let Some(u) = nearest {
                    self.set_cursor(u);
                }
            }
            (Target::Fill(object), _) => {
                self.workspace.select_shape(object, self.workspace.selection.objects.contains(&object));
                self.selection.points.clear();
            }
            (Target::Body(object, shares), _) => {
                self.workspace.select_object(object, self.workspace.selection.objects.contains(&object));
                self.selection.points.clear();
                self.cursor = shares;
                self.choose_part_at(object, position);
            }
            (Target::Edge(object, edge), _) => self.choose_part(object, BodyPart::Edge(edge)),
            (Target::Row(object, node, along), _) => self.select_row(object, node, along, false),
            (Target::Seam(site), _) => self.choose_seam(site),
            (Target::Axis(_), _) => {}
            (Target::Joint(site), _) => self.choose_joint(site),
            (Target::Cursor | Target::Handle(..) | Target::Ring(..), None) => {
                if let Some(active) = self.selection.active {
                    self.select_object(active, false);
                }
            }
        }
        Some(target)
    }

    /// Adds a point or a ball, or places the cursor on a surface. Says whether the target took the double-click.
    fn double_click(&mut self, target: Option<Target>, pointer: Pointer) -> bool {
        match target {
            Some(Target::Curve(object, u)) => {
                self.select_object(object, false);
                self.add_point_at(u);
            }
            Some(Target::Body(object, shares)) => {
                self.select_object(object, false);
                if self.active_blob().is_none() {
                    self.cursor = shares;
                } else if let Some(point) = self.scene().place_on_body(pointer.position) {
                    self.add_ball(Some(self.tidy(point)));
                }
            }
            Some(Target::Cursor) => self.add_point_at_cursor(),
            Some(Target::Side(object, side)) => {
                self.select_object(object, false);
                self.add_point_on_side(side, pointer.position);
            }
            Some(
                Target::Handle(..)
                | Target::Ring(..)
                | Target::Joint(_)
                | Target::Row(..)
                | Target::Fill(_)
                | Target::Seam(_)
                | Target::Edge(..)
                | Target::Axis(_),
            )
            | None => return false,
        }
        true
    }
}
