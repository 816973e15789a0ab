//! A curve and its overlays.

use std::collections::BTreeSet;

use glam::{DVec2, DVec3};

use super::{comb, compare, guides, measures};
use crate::analysis::{convex_hull, hull_edges};
use crate::document::CurveObject;
use crate::nurbs::Side;
use crate::scene::{Color, DisplayList, Overlay, Scene, Stroke, Target};
use crate::shapes::{Curve, Definition, Run, Spline};

/// Spans that are shorter than this many points get no marks of their own.
const ROOMY_SPAN: f64 = 5.0;

impl Scene<'_> {
    pub(super) fn runs_in_view<'a>(&self, curve: &'a Curve) -> impl Iterator<Item = &'a Run> + use<'a> {
        let camera = self.camera;
        curve.runs().filter(move |run| camera.sees(run.bounds, 8.0))
    }

    pub(super) fn is_roomy(&self, run: &Run) -> bool {
        run.pitch() * self.camera.scale_within(run.bounds) > ROOMY_SPAN
    }

    pub(super) fn draw_curve_underlays(&self, list: &mut DisplayList, object: CurveObject) {
        let palette = list.palette;
        let curve = object.curve;
        // A formula's control points are only those of its fit.
        let is_fit = matches!(curve.definition(), Some(Definition::Formula(_)));
        let has_own_points = !is_fit && self.selection.offers_points_of(&object);
        let looks_flat = curve.is_flat() || self.camera.is_plan();
        if self.overlays.shows(Overlay::Hull) && has_own_points {
            let color = palette.object(object.color);
            if looks_flat {
                draw_flat_hull(list, curve.hull(), curve.bounds().min.z, color, 0.06);
            } else if self.can_measure(&object) {
                draw_hull_edges(list, curve.hull_in_space(), color);
            }
        }
        if self.overlays.shows(Overlay::SpanHulls) {
            let form = curve.nurbs();
            let spans = self.runs_in_view(curve).filter(|run| self.is_roomy(run)).flat_map(Run::spans);
            for span in spans.filter(|&span| form.knots().values()[span] < form.knots().values()[span + 1]) {
                let points = &form.points()[span - form.degree()..=span];
                let color = palette.point(span - form.degree());
                if looks_flat {
                    draw_flat_hull(list, &convex_hull(points), points[0].z, color, 0.08);
                } else {
                    draw_hull_edges(list, &hull_edges(points), color);
                }
            }
        }
        if self.overlays.shows(Overlay::Comb) {
            // A pinned neighbour is combed too, since the joint is judged from both sides.
            let pairs = self.design.pins.iter().map(|pin| pin.site.objects()).filter(|pair| pair.contains(&object.id));
            let pinned: BTreeSet<_> = pairs.flatten().collect();
            let neighbours = pinned
                .into_iter()
                .filter_map(|id| self.design.curve(id))
                .filter(|other| !other.hidden && !self.is_focused(other));
            for combed in neighbours.chain([object]) {
                comb::draw(list, combed.curve, curve, self.overlays.comb_gain);
            }
        }
        if self.selection.active.is_none_or(|active| active == object.id) && curve.definition().is_none() {
            compare::draw(list, curve.spline(), self.overlays);
        }
        self.draw_skeleton(list, object);
    }

    /// What the curve's handles hang on: its polygon, or a conic's axes.
    pub(super) fn draw_skeleton(&self, list: &mut DisplayList, object: CurveObject) {
        if !self.shows_points(&object) {
            return;
        }
        let curve = object.curve;
        match curve.definition() {
            Some(Definition::Conic(conic)) => guides::draw_conic(list, conic, list.palette.object(object.color)),
            Some(Definition::Formula(_)) => {}
            None if list.crowding(curve) > 1 => {}
            None => self.draw_polygon(list, curve),
        }
    }

    fn draw_polygon(&self, list: &mut DisplayList, curve: &Curve) {
        let spline = curve.spline();
        let color = list.palette.polygon;
        if spline.anchor_stride() == Some(3) && !curve.is_long() {
            return self.draw_handle_stems(list, spline);
        }
        // Between points that the curve passes through, the polygon only shows their order.
        let stroke = match spline.family {
            family if family.has_tangent_at_every_point() => Stroke::dashed(1.0, color.faded(0.35)),
            family if family.interpolates() => Stroke::dashed(1.0, color.faded(0.7)),
            _ => Stroke::solid(1.0, color),
        };
        for (nodes, bounds) in curve.stretches().filter(|(_, bounds)| self.camera.sees(*bounds, 0.0)) {
            // Sides shorter than a point are hidden under the curve.
            if !curve.is_long() || bounds.size() * self.camera.scale_within(bounds) > nodes.len() as f64 {
                let corners = nodes.start..=nodes.end.min(spline.side_count());
                list.polyline(corners.map(|node| spline.nodes[node % spline.nodes.len()].position), stroke);
            }
        }
    }

    /// In a cubic chain the sides from anchors to their handles stand out, and those between handles step back.
    fn draw_handle_stems(&self, list: &mut DisplayList, spline: &Spline) {
        let color = list.palette.polygon;
        for side in 0..spline.side_count() {
            let nodes = [side, (side + 1) % spline.nodes.len()];
            let is_stem = nodes.iter().any(|&node| spline.is_on_curve(node));
            let stroke = if is_stem { Stroke::solid(1.2, color) } else { Stroke::dashed(1.0, color.faded(0.5)) };
            list.polyline(nodes.map(|node| spline.nodes[node].position), stroke);
        }
    }

    pub(super) fn draw_curve(&self, list: &mut DisplayList, object: CurveObject) {
        let palette = list.palette;
        let curve = object.curve;
        let color = palette.object(self.color_of(&object, palette));
        let hovered = matches!(self.hover, Some(Target::Curve(id, _)) if id == object.id);
        if !object.paint.is_hairline() {
            // The paint is the curve. A line over it only shows what is in hand.
            let is_pointed_at = hovered || self.hover == Some(Target::Fill(object.id));
            if self.selection.objects.contains(&object.id) || is_pointed_at {
                list.curve(curve, Stroke::solid(1.6, palette.accent));
            } else if self.design.page.is_none() && color != Color::from(object.color) {
                list.curve(curve, Stroke::solid(1.0, color.faded(0.6)));
            }
            return self.draw_governed(list, object);
        }
        if self.selection.objects.contains(&object.id) || hovered {
            let halo = palette.canvas.mixed(color, if hovered { 0.3 } else { 0.2 });
            list.curve(curve, Stroke::solid(7.0, halo).behind_surfaces(0.0));
        }
        self.draw_governed(list, object);
        let (width, hidden) = if self.is_at_hand(&object) { (2.4, 0.45) } else { (1.8, 0.12) };
        list.curve(curve, Stroke::solid(width, color).behind_surfaces(hidden));
    }

    /// The stretch that the handle under the pointer shapes.
    fn draw_governed(&self, list: &mut DisplayList, object: CurveObject) {
        let palette = list.palette;
        let curve = object.curve;
        if let Some((_, handle)) = self.hover.and_then(Target::handle).filter(|(id, _)| *id == object.id) {
            let glow = Stroke::solid(9.0, palette.canvas.mixed(palette.point(handle.node()), 0.5)).behind_surfaces(0.0);
            for stretch in curve.governed(handle) {
                list.stretch(curve, stretch, glow);
            }
        }
    }

    pub(super) fn draw_curve_marks(&self, list: &mut DisplayList, object: CurveObject) {
        if self.overlays.shows(Overlay::Knots)
            && object.curve.definition().is_none()
            && self.selection.offers_points_of(&object)
        {
            self.draw_knots(list, object.curve);
        }
        if self.overlays.shows(Overlay::Extremes) && (object.curve.is_measured() || self.selection.active.is_none()) {
            measures::draw_features(list, object.curve);
        }
    }

    /// A tick across the curve at each knot, as many as it repeats.
    fn draw_knots(&self, list: &mut DisplayList, curve: &Curve) {
        let stroke = Stroke::solid(1.4, list.palette.text);
        let mut last_drawn = DVec2::INFINITY;
        for joint in self.runs_in_view(curve).filter(|run| self.is_roomy(run)).flat_map(|run| curve.joints_of(run)) {
            let point = joint.continuity.before.jet[0];
            let tangent = joint.continuity.before.tangent;
            let at = self.camera.screen_from_world(point);
            if !self.camera.shows(at, 8.0) || at.distance(last_drawn) < 6.0 {
                continue;
            }
            last_drawn = at;
            let along = self.camera.screen_vector_at(point, tangent.unwrap_or(DVec3::X)).normalize_or(DVec2::X);
            let ticks =
                if curve.spline().family.is_bspline() { curve.nurbs().knots().multiplicity(joint.u).min(6) } else { 1 };
            for tick in 0..ticks {
                let middle = at + along * 3.2 * (tick as f64 - (ticks - 1) as f64 / 2.0);
                list.screen_polyline([middle - along.perp() * 5.5, middle + along.perp() * 5.5], stroke);
            }
        }
    }

    pub(super) fn draw_curve_cursor(&self, list: &mut DisplayList, curve: &Curve, u: f64, level: usize) {
        if self.overlays.shows(Overlay::Circle) {
            measures::draw_osculating_circle(list, curve, u);
        }
        if self.overlays.shows(Overlay::Construction) {
            draw_construction(list, &curve.nurbs().construction(u), level);
        }
    }

    /// At the scale of the tangent arrows.
    pub(super) fn draw_derivative(&self, list: &mut DisplayList, curve: &Curve, u: f64) {
        let palette = list.palette;
        let form = curve.nurbs();
        let [point, first, _] = form.jet(u, Side::After);
        let [from, to] = form.knots().span_domain(form.knots().span(u, Side::After));
        let at = self.camera.screen_from_world(point);
        let arrow = self.camera.screen_vector_at(point, first * (to - from) / 3.0);
        let tip = at + arrow.normalize_or_zero() * arrow.length().clamp(30.0, 120.0);
        list.screen_polyline([at, tip], Stroke::solid(1.3, palette.text));
        list.arrowhead(tip, arrow, 7.0, palette.text);
    }
}

/// The nested polygons, as far as `level`.
pub fn draw_construction(list: &mut DisplayList, levels: &[Vec<DVec3>], level: usize) {
    let palette = list.palette;
    let cycle = [palette.good, palette.fair, palette.comb, palette.warning];
    for (index, points) in levels.iter().enumerate().take(level.saturating_add(1)) {
        let color = if index == 0 { palette.text_weak } else { cycle[(index - 1) % cycle.len()] };
        list.polyline(points.iter().copied(), Stroke::solid(1.5, color));
        // The first level is the control points, which have marks of their own.
        if index > 0 {
            for &point in points {
                list.disc(list.camera.screen_from_world(point), 3.6, color, Stroke::solid(1.0, palette.canvas));
            }
        }
    }
}

fn draw_flat_hull(list: &mut DisplayList, corners: &[DVec2], z: f64, color: Color, opacity: f32) {
    let corners = corners.iter().map(|corner| corner.extend(z));
    list.fill(corners.clone(), color.faded(opacity));
    list.polyline(corners.clone().chain(corners.take(1)), Stroke::solid(1.0, color.faded(0.28)));
}

pub fn draw_hull_edges(list: &mut DisplayList, edges: &[[DVec3; 2]], color: Color) {
    for &edge in edges {
        list.polyline(edge, Stroke::solid(1.0, color.faded(0.3)).behind_surfaces(0.2));
    }
}
