//! The pointer on the canvas, handed to whichever tool is at work.

use glam::DVec2;

use super::tools::Gesture;
use super::{Activity, Editor, Pointer};
use crate::scene::{Target, cursor_point};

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
        let mut activity = std::mem::take(&mut self.activity);
        match &mut activity {
            Activity::Drawing(pen) => {
                if let Some(closed) = pen.press(self, pointer, double) {
                    return pen.finish(self, closed);
                }
            }
            Activity::Sketching(pencil) => pencil.press(self, pointer),
            Activity::Arranging(arrange) => arrange.press(self, pointer),
            Activity::Operating(pending) => pending.press(self, pointer),
            Activity::Idle | Activity::Dragging(_) => {
                self.commit();
                let target = self.pick(pointer.position);
                let added = double && self.double_click(target, pointer);
                activity =
                    if added { Activity::Idle } else { Activity::Dragging(Gesture::begin(self, target, pointer)) };
            }
        }
        self.activity = activity;
    }

    /// The pointer moved, or the modifiers or the view changed under it. `None` is off the canvas.
    pub fn point_at(&mut self, pointer: Option<Pointer>) {
        let mut activity = std::mem::take(&mut self.activity);
        match (&mut activity, pointer) {
            (Activity::Drawing(pen), _) => pen.point_at(self, pointer),
            (Activity::Idle, Some(pointer)) => self.hover = self.pick(pointer.position),
            (Activity::Dragging(gesture), Some(pointer)) => gesture.follow(self, pointer),
            (Activity::Sketching(pencil), Some(pointer)) => pencil.follow(self, pointer),
            (Activity::Arranging(arrange), Some(pointer)) => arrange.follow(self, pointer),
            (Activity::Operating(pending), Some(pointer)) => pending.follow(self, pointer),
            (_, None) => {}
        }
        self.activity = activity;
    }

    /// The primary button went up. Says whether that was a click on a badge.
    pub fn release(&mut self, pointer: Pointer) -> bool {
        if self.is_dragging() {
            self.point_at(Some(pointer));
        }
        let mut activity = std::mem::take(&mut self.activity);
        match &mut activity {
            Activity::Dragging(gesture) => return gesture.end(self, pointer),
            Activity::Sketching(pencil) => pencil.release(self),
            Activity::Arranging(arrange) => arrange.release(),
            Activity::Operating(pending) => pending.release(),
            Activity::Idle | Activity::Drawing(_) => {}
        }
        self.activity = activity;
        false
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
                if self.active_blob().is_some() {
                    self.scene()
                        .place_on_body(pointer.position)
                        .into_iter()
                        .for_each(|place| self.add_ball(Some(self.tidy(place))));
                } else {
                    self.cursor = shares;
                }
            }
            Some(Target::Cursor) => self.cursor().into_iter().for_each(|u| self.add_point_at(u)),
            Some(Target::Side(object, side)) => {
                self.select_object(object, false);
                let camera = self.camera;
                let added = self.apply_spline("Add point", |spline| {
                    let ends = [side, side + 1].map(|node| spline.nodes[node % spline.nodes.len()].position);
                    let [from, to] = ends.map(|end| camera.screen_from_world(end));
                    let share = (pointer.position - from).dot(to - from) / from.distance_squared(to).max(1.0);
                    spline.insert_point(side + 1, ends[0].lerp(ends[1], share.clamp(0.0, 1.0)));
                    Ok(())
                });
                if added.is_some() {
                    self.select_point(object, side + 1, false);
                }
            }
            _ => return false,
        }
        true
    }
}
