//! What the mouse and the modifiers do right now.

use super::{Activity, Editor, Outline};
use crate::document::Object;
use crate::scene::Target;
use crate::shapes::Handle;

/// Pairs of a gesture and its effect.
pub type Hints = &'static [(&'static str, &'static str)];

const BOX_HINTS: Hints = &[("Shift", "add to the selection"), ("Esc", "cancel")];

impl Editor {
    pub fn hints(&self) -> Hints {
        match &self.activity {
            Activity::Drawing(pen) if pen.placed() == 0 => &[
                ("Click", "first point"),
                ("Drag", "pull out handles"),
                ("Open end", "continue its curve; Alt starts a new one"),
                ("Arrows and Period", "by keys"),
            ],
            Activity::Drawing(pen) if pen.is_down() && pen.has_handles() => {
                &[("Shift", "steps of 15°"), ("Alt", "one handle alone")]
            }
            Activity::Drawing(pen) if pen.has_handles() => &[
                ("Click", "corner"),
                ("Drag", "smooth node"),
                ("Shift", "steps of 15°"),
                ("Enter", "finish"),
                ("Backspace", "take one back"),
            ],
            Activity::Drawing(_) => &[
                ("Click", "next point"),
                ("Shift", "steps of 15°"),
                ("Enter or double-click", "finish"),
                ("First point", "close"),
                ("Backspace", "take one back"),
            ],
            Activity::Shaping(shaper) if shaper.outline == Outline::Rectangle => {
                &[("Drag or click", "corners"), ("Shift", "square"), ("Type", "exact numbers"), ("Esc", "leave")]
            }
            Activity::Shaping(_) => {
                &[("Drag or click", "points"), ("Shift", "steps of 15°"), ("Type", "exact numbers"), ("Esc", "leave")]
            }
            Activity::Trimming(trimmer) if trimmer.extends => {
                &[("Click near an end", "extend it"), ("Shift", "trim"), ("Esc", "leave")]
            }
            Activity::Trimming(_) => &[("Click", "remove the red part"), ("Shift", "extend"), ("Esc", "leave")],
            Activity::Measuring(_) => {
                &[("Drag or click twice", "measure"), ("Shift", "steps of 15°"), ("Esc", "leave")]
            }
            Activity::Dragging(gesture) if gesture.is_boxing => BOX_HINTS,
            Activity::Dragging(gesture) => match gesture.target {
                Some(Target::Axis(_)) => &[("Ctrl", "invert snapping"), ("Esc", "cancel")],
                Some(Target::Handle(_, Handle::Arriving(_) | Handle::Leaving(_))) => {
                    &[("Alt", "break the pair"), ("Shift", "lock an axis"), ("Esc", "cancel")]
                }
                Some(
                    Target::Handle(..)
                    | Target::Curve(..)
                    | Target::Side(..)
                    | Target::Row(..)
                    | Target::Body(..)
                    | Target::Fill(_),
                ) => &[("Shift", "lock an axis"), ("Ctrl", "invert snapping"), ("Esc", "cancel")],
                None => BOX_HINTS,
                Some(Target::Ring(..) | Target::Cursor | Target::Joint(_) | Target::Seam(_) | Target::Edge(..)) => {
                    &[("Esc", "cancel")]
                }
            },
            Activity::Sketching(_) => {
                &[("Drag", "draw a stroke"), ("End on the start", "close it"), ("Esc", "leave the pencil")]
            }
            Activity::Arranging(_) => &[
                ("Drag", "move"),
                ("Squares", "scale"),
                ("Circle", "rotate"),
                ("Cross", "pivot"),
                ("Arrows", "shear"),
                ("Enter", "apply"),
            ],
            Activity::Operating(pending) if pending.has_mirror_line(self) => {
                &[("Click", "put the mirror there"), ("Drag", "draw its line"), ("Enter", "apply"), ("Esc", "cancel")]
            }
            Activity::Operating(pending) if pending.has_spot(self) => {
                &[("Click", "the part to keep"), ("Enter", "apply"), ("Esc", "cancel")]
            }
            Activity::Operating(pending) if pending.takes_a_number() => {
                &[("Type", "its size"), ("Enter", "apply"), ("Esc", "cancel"), ("F6", "go to the settings")]
            }
            Activity::Operating(_) => &[("Enter", "apply"), ("Esc", "cancel"), ("F6", "go to the settings")],
            Activity::Idle => self.idle_hints(),
        }
    }

    fn idle_hints(&self) -> Hints {
        let id = self.hover.and_then(|target| target.object().or(target.point().map(|(object, _)| object)));
        let object = id.and_then(|id| self.design().get(id));
        let is_blob = object.and_then(Object::solid).is_some_and(|solid| solid.blob().is_some());
        let spline = object.and_then(Object::as_spline).map(|object| object.curve.spline());
        match self.hover {
            Some(Target::Curve(..) | Target::Body(..)) if object.is_some_and(Object::is_derived) => {
                &[("Click", "show its inputs and settings"), ("Drag an input", "reshape it")]
            }
            Some(Target::Handle(..)) if object.and_then(Object::surface).is_some() => &[
                ("Drag", "move"),
                ("Click", "show the axis arrows"),
                ("Alt+drag", "part it from points on the same spot"),
            ],
            Some(Target::Ring(..)) if is_blob => &[("Drag", "resize the ball")],
            Some(Target::Body(..)) if is_blob => {
                &[("Click", "select"), ("Alt+drag", "move"), ("Double-click", "add a ball")]
            }
            Some(Target::Body(..)) if object.and_then(Object::body).is_some_and(|body| body.net().is_none()) => {
                &[("Click", "inspect a face or an edge"), ("Alt+drag", "move it"), ("Right-drag", "orbit")]
            }
            Some(Target::Body(id, _)) if self.is_pliable(id) => &[
                ("Drag", "bend it here"),
                ("Shift+drag", "select a box"),
                ("Alt+drag", "move"),
                ("Double-click", "put the cursor here"),
            ],
            Some(Target::Body(..)) => &[
                ("Click", "select"),
                ("Drag", "select a box"),
                ("Alt+drag", "move"),
                ("Double-click", "put the cursor here"),
            ],
            Some(Target::Fill(_)) => {
                &[("Click", "select the shape"), ("Drag", "move it"), ("Shift+drag", "select a box")]
            }
            Some(Target::Row(..)) => &[("Click", "select the row"), ("Drag", "move the row")],
            Some(Target::Axis(_)) => &[("Drag", "move along this axis")],
            Some(Target::Seam(_)) => &[("Click", "match the edge")],
            Some(Target::Edge(..)) => &[("Click", "show it in the inspector"), ("W", "the next worst")],
            Some(Target::Curve(..)) if object.and_then(Object::as_spline).is_none() => &[("Drag", "move the curve")],
            Some(Target::Cursor) if self.cursor().is_none() => &[("Drag", "slide the cursor over the surface")],
            None if !self.camera.is_plan() => {
                &[("Right-drag", "orbit"), ("Shift+right-drag", "pan"), ("Wheel", "zoom"), ("Drag", "select a box")]
            }
            Some(Target::Handle(_, Handle::Point(node)))
                if spline.is_some_and(|spline| spline.anchor_number(node).is_some()) =>
            {
                &[
                    ("Drag", "move"),
                    ("Alt+drag", "leave the handles"),
                    ("Right-click", "corner or smooth"),
                    ("Delete", "remove"),
                ]
            }
            Some(Target::Handle(_, Handle::Point(node)))
                if spline.is_some_and(|spline| spline.anchor_of(node).is_some()) =>
            {
                &[("Drag", "move the handle"), ("Alt+drag", "break a smooth node"), ("Delete", "draw it in")]
            }
            Some(Target::Handle(_, Handle::Point(_))) => {
                &[("Drag", "move"), ("Shift+click", "add to the selection"), ("Arrows", "nudge"), ("Delete", "remove")]
            }
            Some(Target::Handle(..)) => &[("Drag", "turn the tangent"), ("Alt+drag", "break the pair")],
            Some(Target::Ring(..)) => &[("Drag outwards", "more weight"), ("Drag inwards", "less weight")],
            Some(Target::Cursor) => {
                &[("Drag", "slide the cursor along the curve"), ("Double-click", "add a point here")]
            }
            Some(Target::Joint(_)) => &[("Click", "match or pin the joint")],
            Some(Target::Curve(..)) => {
                &[("Drag", "bend"), ("Alt+drag", "move the curve"), ("Double-click", "add a point, keeping the shape")]
            }
            Some(Target::Side(..)) => {
                &[("Drag", "move the curve"), ("Double-click", "add a point, keeping the others")]
            }
            None => &[
                ("Drag", "select a box"),
                ("Wheel", "zoom"),
                ("Right-drag", "pan"),
                ("P", "draw"),
                ("Ctrl+K", "search"),
            ],
        }
    }
}
