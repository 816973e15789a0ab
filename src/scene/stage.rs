//! A design with everything that decides how it looks, and the order in which it is drawn.

use std::collections::BTreeSet;

use glam::{DVec2, DVec3};

use super::{Camera, Color, Overlay, Overlays, Sketch, Stroke, Target, comb, grid, measures};
use crate::analysis::convex_hull;
use crate::document::{Design, Object, ObjectId};
use crate::nurbs::Side;
use crate::shapes::{Family, Handle};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Selection {
    /// The curve in the inspector. It stays there when the selection is cleared.
    pub active: Option<ObjectId>,
    pub objects: BTreeSet<ObjectId>,
    /// Points by curve and index; their curves are among `objects`.
    pub points: BTreeSet<(ObjectId, usize)>,
}

#[derive(Clone, Copy)]
pub struct Stage<'a> {
    pub design: &'a Design,
    pub camera: Camera,
    pub overlays: &'a Overlays,
    pub selection: &'a Selection,
    pub hover: Option<Target>,
}

impl Stage<'_> {
    /// Whether the object gets the overlays. With no active curve, as in a picture, all do.
    pub fn is_focused(&self, object: &Object) -> bool {
        self.selection.active.is_none_or(|active| active == object.id) || self.selection.objects.contains(&object.id)
    }

    pub(super) fn is_in_view(&self, object: &Object) -> bool {
        object.curve.bounds().overlaps_in_plan(self.camera.view(0.0))
    }

    /// Whether a handle or an overlay of the object might be in view.
    pub(super) fn is_near_view(&self, object: &Object) -> bool {
        object.curve.bounds().overlaps_in_plan(self.camera.view(60.0 + object.curve.extent() * self.camera.scale()))
    }

    pub fn draw(&self, sketch: &mut Sketch) {
        if self.overlays.shows(Overlay::Grid) {
            grid::draw(sketch);
        }
        let objects = self.design.visible().filter(|object| self.is_near_view(object));
        let focused = objects.clone().filter(|object| self.is_focused(object));
        focused.clone().for_each(|object| self.draw_underlays(sketch, object));
        objects.clone().for_each(|object| self.draw_curve(sketch, object));
        if self.overlays.shows(Overlay::Knots) {
            focused.clone().for_each(|object| self.draw_knot_points(sketch, object));
        }
        if self.overlays.shows(Overlay::Extremes) {
            focused.clone().for_each(|object| measures::draw_features(sketch, &object.curve));
        }
        let badges = self.badges();
        for badge in &badges {
            badge.draw(sketch, self.hover == Some(Target::Joint(badge.joint.site)));
        }
        if let Some(Target::Joint(site)) = self.hover
            && let Some(continuity) = self.design.measure(site)
        {
            sketch.ring(
                self.camera.screen_from_world(continuity.position()),
                8.0,
                Stroke::solid(1.6, sketch.palette.continuity(&continuity)),
            );
        }
        objects
            .filter(|object| !self.is_focused(object))
            .chain(focused)
            .for_each(|object| self.draw_handles(sketch, object, &badges));
    }

    fn draw_underlays(&self, sketch: &mut Sketch, object: &Object) {
        let (palette, curve) = (sketch.palette, &object.curve);
        let hull = |sketch: &mut Sketch, corners: &[DVec2], color: Color, opacity| {
            let corners = corners.iter().map(|corner| corner.extend(0.0));
            sketch.fill(corners.clone(), color.faded(opacity));
            sketch.polyline(corners.clone().chain(corners.take(1)), Stroke::solid(1.0, color.faded(0.28)));
        };
        if self.overlays.shows(Overlay::Hull) {
            hull(sketch, curve.hull(), palette.object(object.color), 0.06);
        }
        if self.overlays.shows(Overlay::SpanHulls) {
            let nurbs = curve.nurbs();
            for (index, span) in nurbs.knots().spans().enumerate() {
                hull(sketch, &convex_hull(&nurbs.points()[span - nurbs.degree()..=span]), palette.point(index), 0.08);
            }
        }
        if self.overlays.shows(Overlay::Comb) {
            comb::draw(sketch, curve, self.overlays.comb_gain);
        }
        let spline = curve.spline();
        if self.overlays.shows(Overlay::Polygon) {
            // Between points that the curve passes through, the polygon only shows their order.
            let stroke = match spline.family {
                Family::Hermite => Stroke::dashed(1.0, palette.polygon.faded(0.35)),
                family if family.interpolates() => Stroke::dashed(1.0, palette.polygon.faded(0.7)),
                _ => Stroke::solid(1.0, palette.polygon),
            };
            sketch.polyline(spline.path().map(|node| node.position), stroke);
        }
    }

    fn draw_curve(&self, sketch: &mut Sketch, object: &Object) {
        let (palette, pieces) = (sketch.palette, object.curve.pieces());
        let color = palette.object(object.color);
        let hovered = matches!(self.hover, Some(Target::Curve(id, _)) if id == object.id);
        if self.selection.objects.contains(&object.id) || hovered {
            sketch.curve(pieces, Stroke::solid(7.0, palette.canvas.mixed(color, if hovered { 0.3 } else { 0.2 })));
        }
        if let Some((id, handle)) = self.hover.and_then(Target::handle)
            && id == object.id
        {
            self.draw_governed(sketch, object, handle);
        }
        sketch.curve(pieces, Stroke::solid(if self.is_focused(object) { 2.4 } else { 1.8 }, color));
    }

    /// Lights the stretch of curve that moves with a handle.
    fn draw_governed(&self, sketch: &mut Sketch, object: &Object, handle: Handle) {
        let stretches = object.curve.spline().governed(handle);
        let inside = |u: f64| stretches.iter().any(|&[from, to]| (from..to).contains(&u));
        let color = sketch.palette.canvas.mixed(sketch.palette.point(handle.node()), 0.5);
        sketch.curve(object.curve.pieces().iter().filter(|piece| inside(piece.domain[0])), Stroke::solid(9.0, color));
    }

    /// A tick across the curve at each knot, as many as it repeats.
    fn draw_knot_points(&self, sketch: &mut Sketch, object: &Object) {
        let (nurbs, stroke) = (object.curve.nurbs(), Stroke::solid(1.4, sketch.palette.text));
        let mut last_drawn = DVec2::INFINITY;
        for joint in object.curve.joints() {
            let approach = joint.continuity.before;
            let at = self.camera.screen_from_world(approach.jet[0]);
            if !self.camera.shows(at, 8.0) || at.distance(last_drawn) < 6.0 {
                continue;
            }
            last_drawn = at;
            let along = self.camera.screen_vector(approach.tangent.unwrap_or(DVec3::X)).normalize_or(DVec2::X);
            let ticks =
                if object.curve.spline().family.is_bspline() { nurbs.knots().multiplicity(joint.u).min(6) } else { 1 };
            for tick in 0..ticks {
                let middle = at + along * 3.2 * (tick as f64 - (ticks - 1) as f64 / 2.0);
                sketch.screen_polyline([middle - along.perp() * 5.5, middle + along.perp() * 5.5], stroke);
            }
        }
    }

    /// The parameter cursor: a point on the curve with its derivative, at the scale of the tangent arrows.
    pub fn draw_cursor(&self, sketch: &mut Sketch, object: &Object, u: f64) {
        let (palette, nurbs) = (sketch.palette, object.curve.nurbs());
        if self.overlays.shows(Overlay::Circle) {
            measures::draw_osculating_circle(sketch, &object.curve, u);
        }
        let [point, first, _] = nurbs.jet(u, Side::After);
        let [from, to] = nurbs.knots().span_domain(nurbs.knots().span(u, Side::After));
        let at = self.camera.screen_from_world(point);
        let arrow = self.camera.screen_vector(first * (to - from) / 3.0);
        let tip = at + arrow.normalize_or_zero() * arrow.length().clamp(30.0, 120.0);
        sketch.screen_polyline([at, tip], Stroke::solid(1.3, palette.text));
        sketch.arrowhead(tip, arrow, 7.0, palette.text);
        let radius = if self.hover == Some(Target::Cursor) { 6.0 } else { 4.5 };
        sketch.disc(at, radius, palette.canvas, Stroke::solid(2.0, palette.text));
    }
}
