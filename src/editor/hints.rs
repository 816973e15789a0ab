//! What the mouse and the modifiers do right now.

use super::{Activity, Editor};
use crate::scene::Target;
use crate::shapes::Handle;

/// Pairs of a gesture and its effect.
pub type Hints = &'static [(&'static str, &'static str)];

impl Editor {
    pub fn hints(&self) -> Hints {
        match &self.activity {
            Activity::Drawing(pen) if pen.placed() == 0 => &[("Click", "first point"), ("Esc", "leave the pen")],
            Activity::Drawing(_) => &[
                ("Click", "next point"),
                ("Enter or double-click", "finish"),
                ("First point", "close"),
                ("Backspace", "take one back"),
            ],
            Activity::Dragging(gesture) => match gesture.target {
                Some(Target::Handle(_, Handle::Arriving(_) | Handle::Leaving(_))) => {
                    &[("Alt", "break the pair"), ("Shift", "lock an axis"), ("Esc", "cancel")]
                }
                Some(Target::Handle(..) | Target::Curve(..) | Target::Side(..)) => {
                    &[("Shift", "lock an axis"), ("Ctrl", "invert snapping"), ("Esc", "cancel")]
                }
                None => &[("Shift", "add to the selection"), ("Esc", "cancel")],
                Some(_) => &[("Esc", "cancel")],
            },
            Activity::Sketching(_) => {
                &[("Drag", "draw a stroke"), ("End on the start", "close it"), ("Esc", "leave the pencil")]
            }
            Activity::Arranging(_) => {
                &[("Drag", "move"), ("Squares", "scale"), ("Circle", "rotate"), ("Arrows", "shear"), ("Enter", "apply")]
            }
            Activity::Operating(_) => &[("Enter", "apply"), ("Esc", "cancel"), ("F6", "go to the settings")],
            Activity::Idle => idle(self.hover),
        }
    }
}

fn idle(hover: Option<Target>) -> Hints {
    match hover {
        Some(Target::Handle(_, Handle::Point(_))) => {
            &[("Drag", "move"), ("Shift+click", "add to the selection"), ("Arrows", "nudge"), ("Delete", "remove")]
        }
        Some(Target::Handle(..)) => &[("Drag", "turn the tangent"), ("Alt+drag", "break the pair")],
        Some(Target::Ring(..)) => &[("Drag outwards", "more weight"), ("Drag inwards", "less weight")],
        Some(Target::Cursor) => &[("Drag", "slide the cursor along the curve"), ("Double-click", "add a point here")],
        Some(Target::Joint(_)) => &[("Click", "match or pin the joint")],
        Some(Target::Curve(..)) => {
            &[("Drag", "bend"), ("Alt+drag", "move the curve"), ("Double-click", "add a point, keeping the shape")]
        }
        Some(Target::Side(..)) => &[("Drag", "move the curve"), ("Double-click", "add a point, keeping the others")],
        None => {
            &[("Drag", "select a box"), ("Wheel", "zoom"), ("Right-drag", "pan"), ("P", "draw"), ("Ctrl+K", "search")]
        }
    }
}
