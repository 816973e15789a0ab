//! The select tool from press to release. Each move is applied to the design as it was at the press.

use glam::{DAffine3, DVec2, DVec3};

use super::{EditError, Editor, Guide, Pointer};
use crate::document::{Object, ObjectId};
use crate::numbers::{nearest_multiple, rounded};
use crate::nurbs::Along;
use crate::scene::{DisplayList, REACH, RING_PIXELS_PER_DOUBLING, Selection, Stroke, Target};
use crate::shapes::{Handle, Shape};

/// A press that moves less than this many points is a click.
const CLICK_SLOP: f64 = 3.0;

#[derive(Debug)]
pub struct Gesture {
    pub target: Option<Target>,
    /// Where the press was in the design, so that the view can change in mid-drag.
    pressed: DVec3,
    /// The exact place of what was grabbed.
    anchor: DVec3,
    selection_before: Selection,
    pub is_boxing: bool,
    /// Set once the press has become a drag.
    latest: Option<DVec2>,
}

/// A drag on a surface selects, since its net lies over it; with Alt it moves the surface, as on a curve.
fn is_boxing(target: Option<Target>, pointer: Pointer) -> bool {
    match target {
        None | Some(Target::Joint(_) | Target::Seam(_)) => true,
        Some(Target::Body(..)) => !pointer.modifiers.alt,
        _ => false,
    }
}

impl Gesture {
    pub fn begin(editor: &mut Editor, target: Option<Target>, pointer: Pointer) -> Self {
        let selection_before = editor.selection.clone();
        let add = pointer.modifiers.shift;
        match target {
            Some(Target::Handle(object, Handle::Point(node)) | Target::Ring(object, node)) => {
                let kept = add || editor.selection.points.contains(&(object, node));
                editor.select_point(object, node, kept);
                if !pointer.modifiers.alt {
                    editor.select_twins(object, node);
                }
            }
            Some(Target::Row(object, node, along)) => editor.select_row(object, node, along, add),
            Some(target @ (Target::Curve(object, _) | Target::Side(object, _) | Target::Body(object, _)))
                if !is_boxing(Some(target), pointer) =>
            {
                editor.select_object(object, add || editor.selection.objects.contains(&object));
                editor.selection.points.clear();
            }
            _ => {}
        }
        let anchor = match target {
            Some(Target::Curve(object, u)) => editor.design().curve(object).map(|object| object.curve.nurbs().at(u)),
            Some(Target::Axis(_) | Target::Row(..)) => editor.scene().gizmo(),
            Some(Target::Body(..)) => editor.scene().place_on_body(pointer.position),
            _ => target
                .and_then(Target::handle)
                .and_then(|(object, handle)| Some(editor.design().get(object)?.shape.tip(handle))),
        };
        let pressed = editor.camera.place_at(pointer.position, anchor.or(Some(editor.camera.center())));
        editor.hover = target;
        Self {
            target,
            pressed,
            anchor: anchor.unwrap_or(pressed),
            selection_before,
            is_boxing: is_boxing(target, pointer),
            latest: None,
        }
    }

    pub fn follow(&mut self, editor: &mut Editor, pointer: Pointer) {
        editor.hover = self.target;
        let start = editor.camera.screen_from_world(self.pressed);
        if self.latest.is_none() && pointer.position.distance(start) < CLICK_SLOP {
            return;
        }
        self.latest = Some(pointer.position);
        if self.is_boxing {
            let kept = if pointer.modifiers.shift { self.selection_before.clone() } else { editor.no_selection() };
            editor.hover = None;
            return editor.select_box([start, pointer.position], kept);
        }
        let bends = |object| {
            !pointer.modifiers.alt
                && editor.selection.objects.len() == 1
                && editor.design().get(object).and_then(Object::as_spline).is_some()
        };
        // A place that makes no valid shape is passed over, and the last good one stays on show.
        let _ = match self.target {
            Some(Target::Handle(_, Handle::Point(_)) | Target::Row(..)) => self.move_points(editor, pointer),
            Some(Target::Handle(object, handle)) => self.turn_tangent(editor, pointer, object, handle),
            Some(Target::Ring(object, node)) => self.pull_ring(editor, pointer, object, node),
            Some(Target::Axis(axis)) => self.move_along(editor, pointer, axis),
            Some(Target::Curve(object, u)) if bends(object) => {
                let target = self.destination(editor, pointer, |other, _| other == object);
                editor.draft("Bend curve", |design| Ok(design.edit_spline(object, |spline| spline.bend(u, target))?))
            }
            Some(Target::Cursor) => return slide_cursor(editor, pointer),
            _ => self.move_objects(editor, pointer),
        };
    }

    /// Says whether this was a click on a badge.
    pub fn end(&self, editor: &mut Editor, pointer: Pointer) -> bool {
        editor.snap = None;
        if self.latest.is_some() {
            editor.commit();
            return false;
        }
        let (toggle, before) = (pointer.modifiers.shift, &self.selection_before);
        match (self.target, self.target.and_then(Target::object)) {
            (Some(Target::Handle(object, Handle::Point(node))), _) if !toggle => {
                editor.select_point(object, node, false);
                if !pointer.modifiers.alt {
                    editor.select_twins(object, node);
                }
            }
            (Some(Target::Handle(object, Handle::Point(node))), _) if before.points.contains(&(object, node)) => {
                editor.selection.points.remove(&(object, node));
            }
            (_, Some(object)) if toggle && before.objects.contains(&object) => editor.deselect_object(object),
            (_, Some(object)) => editor.select_object(object, toggle),
            (Some(Target::Joint(site)), _) => editor.choose_joint(site),
            (Some(Target::Seam(site)), _) => editor.choose_seam(site),
            (None, _) if !toggle => editor.selection = editor.no_selection(),
            _ => {}
        }
        matches!(self.target, Some(Target::Joint(_) | Target::Seam(_)))
    }

    pub fn cancel(self, editor: &mut Editor) {
        editor.snap = None;
        if self.is_boxing {
            editor.selection = self.selection_before;
        }
        editor.discard_draft();
    }

    /// Where the anchor goes, after the axis lock and snapping.
    fn destination(
        &self,
        editor: &mut Editor,
        pointer: Pointer,
        moving: impl Fn(ObjectId, Option<usize>) -> bool,
    ) -> DVec3 {
        let travel = editor.camera.place_at(pointer.position, Some(self.anchor)) - self.pressed;
        if !pointer.modifiers.shift {
            return editor.land(self.anchor + travel, pointer.modifiers, moving);
        }
        let axis = travel.abs().max_position();
        let mut place = self.anchor;
        place[axis] += travel[axis];
        place[axis] = editor.land(place, pointer.modifiers, moving)[axis];
        place
    }

    fn move_points(&self, editor: &mut Editor, pointer: Pointer) -> Result<(), EditError> {
        let Selection { objects, points, .. } = editor.selection.clone();
        let moving = |object, node: Option<usize>| match node {
            Some(node) => points.contains(&(object, node)),
            None => objects.contains(&object),
        };
        let (from, to) = (self.anchor, self.destination(editor, pointer, moving));
        // The grabbed point lands exactly, which adding the difference would not promise.
        editor.draft_points("Move points", |point| if point == from { to } else { point + (to - from) })
    }

    fn move_objects(&self, editor: &mut Editor, pointer: Pointer) -> Result<(), EditError> {
        let objects = editor.selection.objects.clone();
        let travel = self.destination(editor, pointer, |object, _| objects.contains(&object)) - self.anchor;
        // What was grabbed is at no round place, so it is the distance that is rounded.
        let travel = if editor.snap.is_none() { editor.tidy(travel) } else { travel };
        editor.draft_transform("Move objects", DAffine3::from_translation(travel))
    }

    fn move_along(&self, editor: &mut Editor, pointer: Pointer, axis: usize) -> Result<(), EditError> {
        let (camera, direction) = (editor.camera, DVec3::AXES[axis]);
        let [from, to] = [camera.screen_from_world(self.pressed), pointer.position]
            .map(|at| camera.along_line(at, self.anchor, direction));
        let Some(distance) = to.zip(from).map(|(to, from)| to - from) else { return Ok(()) };
        let step = if editor.snapping.grid != pointer.modifiers.command {
            editor.scene().grid_step()
        } else {
            editor.finest_step()
        };
        let travel = direction * nearest_multiple(distance, step);
        if editor.selection.points.is_empty() {
            editor.draft_transform("Move objects", DAffine3::from_translation(travel))
        } else {
            editor.draft_points("Move points", |point| point + travel)
        }
    }

    fn turn_tangent(
        &self,
        editor: &mut Editor,
        pointer: Pointer,
        id: ObjectId,
        handle: Handle,
    ) -> Result<(), EditError> {
        let tip = self.destination(editor, pointer, |_, node| node.is_none());
        editor.draft("Drag tangent", |design| {
            Ok(design.edit_spline(id, |spline| {
                let value = (tip - spline.nodes[handle.node()].position) / spline.arrow_scale(handle);
                if pointer.modifiers.alt {
                    spline.set_value(handle, value)
                } else {
                    spline.set_paired(handle, value)
                }
                Ok(())
            })?)
        })
    }

    /// Changes a point's weight, or a ball's size.
    fn pull_ring(&self, editor: &mut Editor, pointer: Pointer, id: ObjectId, node: usize) -> Result<(), EditError> {
        let [center, start] = [self.anchor, self.pressed].map(|place| editor.camera.screen_from_world(place));
        // Measured along the ring's radius at the press, so that dragging on through the centre keeps shrinking.
        let outward = (pointer.position - start).dot((start - center).normalize_or_zero());
        let tidy = |value: f64| rounded(value, 3).parse().unwrap_or(value);
        let shape = &editor.history.committed().get(id).ok_or(EditError::NoObject)?.shape;
        let (label, changed) = match (shape, shape.weight(node)) {
            (Shape::Solid(solid), _) => {
                let growth = (1.0 + outward / start.distance(center)).max(0.02);
                (
                    "Resize ball",
                    solid.with_blob(|blob| blob.balls[node].radius = tidy(blob.balls[node].radius * growth))?.into(),
                )
            }
            (_, weight) => {
                let weight = weight.unwrap_or(1.0) * (outward / RING_PIXELS_PER_DOUBLING).exp2();
                let weight = if (weight - 1.0).abs() < 0.07 { 1.0 } else { tidy(weight).clamp(1e-3, 1e3) };
                ("Drag weight", shape.with_weights(|other, old| if other == node { weight } else { old })?)
            }
        };
        editor.draft(label, |design| {
            design.set_shape(id, changed);
            Ok(())
        })
    }

    pub fn draw(&self, list: &mut DisplayList) {
        if let Some(corner) = self.latest.filter(|_| self.is_boxing) {
            let (start, color) = (list.camera.screen_from_world(self.pressed), list.palette.accent);
            let outline = Stroke::solid(1.0, color);
            list.plate(start.midpoint(corner), (corner - start).abs(), 0.0, color.faded(0.08), outline);
        }
    }
}

fn slide_cursor(editor: &mut Editor, pointer: Pointer) {
    let (camera, Some(object)) = (editor.camera, editor.active()) else { return };
    if let Some((_, hit)) = editor.scene().first_hit([object].into_iter(), pointer.position) {
        Along::BOTH.into_iter().for_each(|along| editor.set_cursor_share(along, along.of(hit.shares)));
    } else if let Some(guide) = Guide::of(object, Along::U).filter(|guide| guide.along.is_none())
        && let Some(u) = editor.scene().nearest_on(&guide.curve, pointer.position)
    {
        editor.slide_cursor(&guide, u, |knot| {
            camera.screen_from_world(guide.curve.nurbs().at(knot)).distance(pointer.position) <= REACH
        });
    }
}
