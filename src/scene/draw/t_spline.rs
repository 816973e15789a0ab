//! A T-spline's net, and its T-mesh as lines on the surface.

use super::curves::draw_hull_edges;
use crate::document::Object;
use crate::nurbs::{Along, Side};
use crate::scene::{DisplayList, Overlay, Scene, Stroke, Target};
use crate::shapes::{Surface, TSpline};

/// The longest runs of edges `along`, each as its points.
fn rows(surface: &Surface, along: Along) -> impl Iterator<Item = Vec<usize>> {
    let neighbours = surface.t_neighbours();
    let [back, forward] = along.of([[0, 1], [2, 3]]);
    let starts = (0..neighbours.len())
        .filter(move |&node| neighbours[node][back].is_none() && neighbours[node][forward].is_some());
    starts.map(move |start| std::iter::successors(Some(start), |&node| neighbours[node][forward]).collect())
}

impl Scene<'_> {
    pub(super) fn draw_t_net(&self, list: &mut DisplayList, object: &Object, surface: &Surface) {
        if self.overlays.shows(Overlay::Hull) && self.can_measure(object) && self.selection.offers_points_of(object) {
            draw_hull_edges(list, surface.hull(), list.palette.object(object.color));
        }
        // The place that is pointed at shows here and in the T-mesh panel.
        if let Some(Target::Body(id, shares)) = self.hover
            && id == object.id
        {
            let point = surface.nurbs().at(surface.nurbs().place_at(shares));
            list.ring(self.camera.screen_from_world(point), 7.0, Stroke::solid(2.2, list.palette.accent));
        }
        if self.shows_points(object) {
            let stroke = Stroke::solid(1.3, list.palette.text).behind_surfaces(0.25);
            for row in Along::BOTH.into_iter().flat_map(|along| rows(surface, along)) {
                list.polyline(row.into_iter().map(|node| surface.point(node)), stroke);
            }
        }
    }
}

pub fn draw_t_mesh(list: &mut DisplayList, surface: &Surface, t_spline: &TSpline) {
    let stroke = Stroke::solid(1.0, list.palette.ink.faded(0.4)).behind_surfaces(0.0);
    let parameter = |node: usize, along: Along| {
        let [from, to] = t_spline.knots(along).domain();
        t_spline.knots(along).values()[along.of(t_spline.points()[node].anchor)].clamp(from, to)
    };
    for along in Along::BOTH {
        for row in rows(surface, along) {
            let range = [row[0], row[row.len() - 1]].map(|node| parameter(node, along));
            let isocurve = surface.nurbs().isocurve(along, parameter(row[0], along.other()), Side::After);
            if range[0] < range[1]
                && let Ok(edge) = isocurve.and_then(|curve| curve.trimmed(range))
            {
                list.form(&edge, stroke);
            }
        }
    }
}
