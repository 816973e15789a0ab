//! The things to drag: points, tangent arrows and weight rings.

use glam::DVec2;

use super::badges::Badge;
use super::{Align, Overlay, Sketch, Stage, Stroke, Target};
use crate::document::Object;
use crate::numbers::rounded;
use crate::shapes::Handle;

/// A weight's ring grows by this many points each time the weight doubles.
pub const RING_PIXELS_PER_DOUBLING: f64 = 6.0;

fn ring_radius(weight: f64) -> f64 {
    (18.0 + RING_PIXELS_PER_DOUBLING * weight.log2()).clamp(11.0, 54.0)
}

impl Stage<'_> {
    /// The handles that are on show, and where. A curve out of focus shows only points that have room.
    pub fn handles<'a>(&'a self, object: &'a Object) -> impl Iterator<Item = (Handle, DVec2)> + 'a {
        let (spline, focused) = (object.curve.spline(), self.is_focused(object));
        let roomy = object.curve.extent() * self.camera.scale() > 14.0 * spline.nodes.len() as f64;
        let shown = self.overlays.shows(Overlay::Polygon) && !object.locked && self.is_near_view(object);
        let points = if shown && (focused || roomy) { spline.nodes.len() } else { 0 };
        let tangents = if shown && focused { spline.tangent_handles() } else { Vec::new() };
        let handles = (0..points).map(Handle::Point).chain(tangents);
        handles.map(|handle| (handle, self.camera.screen_from_world(spline.tip(handle))))
    }

    /// The distance on screen from a point to its nearer neighbour.
    fn room(&self, object: &Object, node: usize) -> f64 {
        let nodes = &object.curve.spline().nodes;
        let neighbours = [node.checked_sub(1), Some(node + 1)].into_iter().filter_map(|other| nodes.get(other?));
        neighbours
            .map(|other| other.position.distance(nodes[node].position) * self.camera.scale())
            .fold(f64::INFINITY, f64::min)
    }

    /// The radius of a point's weight ring. Crowded points show theirs only when selected.
    pub fn ring(&self, object: &Object, node: usize) -> Option<f64> {
        let spline = object.curve.spline();
        let radius = ring_radius(spline.nodes[node].weight);
        let wanted = self.room(object, node) > 44.0 || self.selection.points.contains(&(object.id, node));
        (spline.uses_weights() && self.is_focused(object) && wanted).then_some(radius)
    }

    pub(super) fn draw_handles(&self, sketch: &mut Sketch, object: &Object, badges: &[Badge]) {
        let (palette, spline) = (sketch.palette, object.curve.spline());
        let mut last_drawn = DVec2::INFINITY;
        let (points, tangents): (Vec<_>, Vec<_>) =
            self.handles(object).partition(|(handle, _)| handle.partner().is_none());
        for (handle, tip) in tangents {
            let (color, hovered) =
                (palette.point(handle.node()), self.hover == Some(Target::Handle(object.id, handle)));
            let base = self.camera.screen_from_world(spline.nodes[handle.node()].position);
            sketch.screen_polyline([base, tip], Stroke::solid(if hovered { 2.0 } else { 1.3 }, color));
            if matches!(handle, Handle::Leaving(_)) {
                let length = (if hovered { 12.0_f64 } else { 9.0 }).min(base.distance(tip) / 2.0 + 3.0);
                sketch.arrowhead(tip + (tip - base).normalize_or_zero() * length / 2.0, tip - base, length, color);
            } else {
                sketch.disc(tip, if hovered { 4.5 } else { 3.0 }, palette.canvas, Stroke::solid(1.3, color));
            }
        }
        for (handle, at) in points {
            let node = handle.node();
            let hovered = self.hover.and_then(Target::point) == Some((object.id, node));
            let selected = self.selection.points.contains(&(object.id, node));
            if self.camera.shows(at, 60.0) && (hovered || selected || at.distance(last_drawn) > 2.0) {
                self.draw_point(sketch, object, node, [hovered, selected], badges);
                last_drawn = at;
            }
        }
    }

    fn draw_point(
        &self,
        sketch: &mut Sketch,
        object: &Object,
        node: usize,
        [hovered, selected]: [bool; 2],
        badges: &[Badge],
    ) {
        let at = self.camera.screen_from_world(object.point(node));
        let (palette, spline) = (sketch.palette, object.curve.spline());
        if !self.is_focused(object) {
            let outline = Stroke::solid(1.2, palette.object(object.color).faded(0.8));
            return sketch.disc(at, if hovered { 4.5 } else { 2.6 }, palette.canvas, outline);
        }
        let (color, room, ring) = (palette.point(node), self.room(object, node), self.ring(object, node));
        let radius = (room / 4.0).clamp(2.6, 4.8) + if hovered { 1.6 } else { 0.0 };
        if let Some(ring) = ring {
            let held = self.hover == Some(Target::Ring(object.id, node));
            sketch.ring(at, ring, if held { Stroke::solid(2.2, color) } else { Stroke::solid(1.2, color.faded(0.6)) });
        }
        if selected {
            sketch.disc(at, radius + 3.2, palette.accent.faded(0.25), Stroke::solid(1.4, palette.text));
        }
        // Points on the curve are round, and those that steer it from a distance are square.
        let rounding = if spline.is_on_curve(node) { radius as f32 } else { 1.5 };
        sketch.plate(at, DVec2::splat(2.0 * radius), rounding, color, Stroke::solid(1.2, palette.canvas));
        if room > 48.0 || hovered {
            let weight = spline.nodes[node].weight;
            let label = if ring.is_some() && weight != 1.0 {
                format!("P{node}  w {}", rounded(weight, 3))
            } else {
                format!("P{node}")
            };
            let away = self.outward(object, node);
            let half_size = DVec2::new(3.2 * label.len() as f64, 6.0);
            let distance = ring.unwrap_or(radius + 3.0) + 4.0 + (away.abs() * half_size).element_sum();
            let mut places = [away, -away].map(|side| at + side * distance).into_iter();
            if let Some(place) = places.find(|&place| !badges.iter().any(|badge| badge.overlaps(place, half_size))) {
                sketch.text(place, Align::Center, label, 11.0, color);
            }
        }
    }

    /// The direction on screen that leads away from both neighbouring points.
    fn outward(&self, object: &Object, node: usize) -> DVec2 {
        let spline = object.curve.spline();
        let (count, here) = (spline.nodes.len(), spline.nodes[node].position);
        let from =
            |other: usize| self.camera.screen_vector(here - spline.nodes[other % count].position).normalize_or_zero();
        let before = if spline.closed || node > 0 { from(node + count - 1) } else { DVec2::ZERO };
        let after = if spline.closed || node + 1 < count { from(node + 1) } else { DVec2::ZERO };
        if (before + after).length() > 0.2 {
            (before + after).normalize()
        } else {
            before.perp().try_normalize().unwrap_or(DVec2::NEG_Y)
        }
    }
}
