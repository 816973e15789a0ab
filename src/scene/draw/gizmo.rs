//! Three arrows that move the selection along an axis.

use glam::{DVec2, DVec3};

use crate::nurbs::{Bounds, distance_to_segment};
use crate::scene::{Align, DisplayList, Scene, Stroke, Target};

/// An arrow across the screen runs between these distances from its origin, in points.
const ARM: [f64; 2] = [16.0, 68.0];

impl Scene<'_> {
    /// The middle of what is selected and can be moved. The flat view has no gizmo.
    pub fn gizmo(&self) -> Option<DVec3> {
        let movable = |id| {
            self.design
                .get(id)
                .filter(|object| object.is_editable() && !self.camera.is_plan())
                .map(|object| &object.shape)
        };
        let bounds = if self.selection.points.is_empty() {
            self.selection
                .objects
                .iter()
                .filter_map(|&id| movable(id))
                .fold(Bounds::EMPTY, |bounds, shape| bounds.union(shape.bounds()))
        } else {
            Bounds::of(self.selection.points.iter().filter_map(|&(id, node)| Some(movable(id)?.point(node))))
        };
        (!bounds.is_empty()).then(|| bounds.center())
    }

    /// The arrows that do not point at the eye.
    pub fn arrows(&self) -> Vec<(usize, [DVec2; 2])> {
        let Some(origin) = self.gizmo() else { return Vec::new() };
        let arrow = |axis: usize| {
            let along = self.camera.screen_vector_at(origin, DVec3::AXES[axis]) / self.camera.scale_at(origin);
            let ends = [along.normalize_or_zero() * ARM[0], along.clamp_length_min(0.6) * ARM[1]];
            (along.length() > 0.2).then(|| (axis, ends.map(|offset| self.camera.screen_from_world(origin) + offset)))
        };
        (0..3).filter_map(arrow).collect()
    }

    /// The distance to each arrow, of which only this share counts, from its tip.
    pub fn arrows_near(&self, position: DVec2, share: f64) -> impl Iterator<Item = (f64, Target)> {
        self.arrows().into_iter().map(move |(axis, [from, tip])| {
            let part = [tip.lerp(from, share), tip];
            (distance_to_segment(position.extend(0.0), part.map(|end| end.extend(0.0))), Target::Axis(axis))
        })
    }

    pub fn draw_gizmo(&self, list: &mut DisplayList) {
        for (axis, [from, tip]) in self.arrows() {
            let color = list.palette.axes[axis];
            let hovered = self.hover == Some(Target::Axis(axis));
            let along = (tip - from).normalize_or_zero();
            list.screen_polyline(
                [from, tip - along * 6.0],
                Stroke::solid(if hovered { 5.4 } else { 4.0 }, list.palette.canvas.faded(0.6)),
            );
            list.screen_polyline([from, tip - along * 6.0], Stroke::solid(if hovered { 3.4 } else { 2.0 }, color));
            list.arrowhead(tip, along, if hovered { 15.0 } else { 12.0 }, color);
            list.text(tip + along * 8.0, Align::Center, ["x", "y", "z"][axis].into(), 11.0, color);
        }
    }
}
