//! The select tool from press to release. Each move is applied to the design as it was at the press.

use glam::{DAffine3, DVec2, DVec3};

use super::{EditError, Editor, Pointer};
use crate::document::{ObjectId, Site};
use crate::numbers::rounded;
use crate::scene::{REACH, RING_PIXELS_PER_DOUBLING, Selection, Sketch, Stroke, Target};
use crate::shapes::Handle;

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
    /// Set once the press has become a drag.
    latest: Option<DVec2>,
}

impl Gesture {
    pub fn begin(editor: &mut Editor, target: Option<Target>, pointer: Pointer) -> Self {
        let selection_before = editor.selection.clone();
        let add = pointer.modifiers.shift;
        match target {
            Some(Target::Handle(object, Handle::Point(node)) | Target::Ring(object, node)) => {
                let kept = add || editor.selection.points.contains(&(object, node));
                editor.select_point(object, node, kept);
            }
            Some(Target::Curve(object, _) | Target::Side(object, _)) => {
                editor.select_object(object, add || editor.selection.objects.contains(&object));
                editor.selection.points.clear();
            }
            _ => {}
        }
        let curve = |object| editor.design().get(object).map(|object| &object.curve);
        let anchor = match target {
            Some(Target::Curve(object, u)) => curve(object).map(|curve| curve.nurbs().at(u)),
            _ => target.and_then(Target::handle).and_then(|(object, handle)| Some(curve(object)?.spline().tip(handle))),
        };
        let pressed = editor.camera.place_at(pointer.position, anchor);
        editor.hover = target;
        Self { target, pressed, anchor: anchor.unwrap_or(pressed), selection_before, latest: None }
    }

    pub fn follow(&mut self, editor: &mut Editor, pointer: Pointer) {
        editor.hover = self.target;
        let start = editor.camera.screen_from_world(self.pressed);
        if self.latest.is_none() && pointer.position.distance(start) < CLICK_SLOP {
            return;
        }
        self.latest = Some(pointer.position);
        // A place that makes no valid curve is passed over, and the last good one stays on show.
        let _ = match self.target {
            Some(Target::Handle(_, Handle::Point(_))) => self.move_points(editor, pointer),
            Some(Target::Handle(object, handle)) => self.turn_tangent(editor, pointer, object, handle),
            Some(Target::Ring(object, node)) => self.weigh(editor, pointer, object, node),
            Some(Target::Curve(object, u)) if !pointer.modifiers.alt && editor.selection.objects.len() == 1 => {
                let target = self.destination(editor, pointer, |other, _| other == object);
                editor.draft("Bend curve", |design| Ok(design.edit_spline(object, |spline| spline.bend(u, target))?))
            }
            Some(Target::Curve(..) | Target::Side(..)) => self.move_curves(editor, pointer),
            Some(Target::Cursor) => return slide_cursor(editor, pointer),
            Some(Target::Joint(_)) | None => {
                let kept = if pointer.modifiers.shift { self.selection_before.clone() } else { editor.no_selection() };
                return editor.select_box([start, pointer.position], kept);
            }
        };
    }

    /// Returns the joint whose badge was clicked, if one was.
    pub fn end(&self, editor: &mut Editor, pointer: Pointer) -> Option<Site> {
        editor.snap = None;
        if self.latest.is_some() {
            editor.commit();
            return None;
        }
        let toggle = pointer.modifiers.shift;
        match self.target {
            Some(Target::Handle(object, Handle::Point(node))) if !toggle => editor.select_point(object, node, false),
            Some(Target::Handle(object, Handle::Point(node)))
                if self.selection_before.points.contains(&(object, node)) =>
            {
                editor.selection.points.remove(&(object, node));
            }
            Some(Target::Curve(object, _) | Target::Side(object, _)) if !toggle => editor.select_object(object, false),
            Some(Target::Curve(object, _) | Target::Side(object, _))
                if self.selection_before.objects.contains(&object) =>
            {
                editor.deselect_object(object);
            }
            Some(Target::Joint(site)) => {
                editor.choose_joint(site);
                return Some(site);
            }
            None if !toggle => editor.selection = editor.no_selection(),
            _ => {}
        }
        None
    }

    pub fn cancel(self, editor: &mut Editor) {
        editor.snap = None;
        if self.target.is_none() {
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

    fn move_curves(&self, editor: &mut Editor, pointer: Pointer) -> Result<(), EditError> {
        let objects = editor.selection.objects.clone();
        let travel = self.destination(editor, pointer, |object, _| objects.contains(&object)) - self.anchor;
        editor.draft_transform("Move objects", DAffine3::from_translation(travel))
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

    fn weigh(&self, editor: &mut Editor, pointer: Pointer, id: ObjectId, node: usize) -> Result<(), EditError> {
        let [center, start] = [self.anchor, self.pressed].map(|place| editor.camera.screen_from_world(place));
        // Measured along the ring's radius at the press, so that dragging on through the centre keeps lightening.
        let outward = (pointer.position - start).dot((start - center).normalize_or_zero());
        editor.draft("Drag weight", |design| {
            Ok(design.edit_spline(id, |spline| {
                let weight = spline.nodes[node].weight * (outward / RING_PIXELS_PER_DOUBLING).exp2();
                let weight =
                    if (weight - 1.0).abs() < 0.07 { 1.0 } else { rounded(weight, 3).parse().unwrap_or(weight) };
                spline.nodes[node].weight = weight.clamp(1e-3, 1e3);
                Ok(())
            })?)
        })
    }

    pub fn draw(&self, sketch: &mut Sketch) {
        if let (Some(Target::Joint(_)) | None, Some(corner)) = (self.target, self.latest) {
            let (start, color) = (sketch.camera.screen_from_world(self.pressed), sketch.palette.accent);
            let outline = Stroke::solid(1.0, color);
            sketch.plate(start.midpoint(corner), (corner - start).abs(), 0.0, color.faded(0.08), outline);
        }
    }
}

fn slide_cursor(editor: &mut Editor, pointer: Pointer) {
    let nearest = editor.active().map(|object| editor.stage().nearest_on(object, pointer.position));
    if let Some((u, _)) = nearest {
        editor.slide_cursor(u, |editor, knot| {
            let place = editor.active().map(|object| editor.camera.screen_from_world(object.curve.nurbs().at(knot)));
            place.is_some_and(|place| place.distance(pointer.position) <= REACH)
        });
    }
}
