//! Measurements drawn on the curve: inflections, curvature extremes and the osculating circle.

use glam::{DVec2, DVec3};

use crate::analysis::curvature_vector;
use crate::numbers::{rounded, steps};
use crate::nurbs::Side;
use crate::nurbs::tolerance::SAME_SHAPE;
use crate::scene::{Align, DisplayList, Stroke};
use crate::shapes::Curve;

/// A cross at each inflection, and a triangle at each extreme, with the radius where there is room.
pub fn draw_features(list: &mut DisplayList, curve: &Curve) {
    let camera = list.camera;
    let palette = list.palette;
    let features = curve.features();
    for &u in &features.inflections {
        let at = camera.screen_from_world(curve.nurbs().at(u));
        for arm in [DVec2::new(5.0, 5.0), DVec2::new(5.0, -5.0)] {
            list.screen_polyline([at - arm, at + arm], Stroke::solid(2.0, palette.warning));
        }
    }
    let mut last_labelled = DVec2::INFINITY;
    for &(u, curvature) in &features.extremes {
        let jet = curve.nurbs().jet(u, Side::After);
        let at = camera.screen_from_world(jet[0]);
        let inwards = camera.screen_vector(curvature_vector(jet).unwrap_or_default()).normalize_or(DVec2::Y);
        list.arrowhead(at - inwards * 2.0, inwards, 9.0, palette.comb);
        if at.distance(last_labelled) > 60.0 && curvature != 0.0 {
            last_labelled = at;
            let label = format!("R {}", rounded(curvature.abs().recip(), 3));
            list.text(at - inwards * DVec2::new(34.0, 20.0), Align::Center, label, 11.0, palette.comb);
        }
    }
}

/// The circle that shares the curve's direction and curvature at `u`.
pub fn draw_osculating_circle(list: &mut DisplayList, curve: &Curve, u: f64) {
    let jet = curve.nurbs().jet(u, Side::After);
    let stroke = Stroke::dashed(1.2, list.palette.comb);
    let Some(bend) = curvature_vector(jet).filter(|bend| bend.length() * curve.extent() > SAME_SHAPE) else { return };
    let radius = bend.length().recip();
    let inwards = bend.normalize();
    let along = jet[1].normalize();
    // Only the arc that can be in view, so that a huge circle is as smooth as a small one.
    let reach = (list.camera.world_length(2.0 * list.camera.size.length()) / radius).min(std::f64::consts::PI);
    let point_at = |angle: f64| -> DVec3 {
        jet[0] + along * radius * angle.sin() + inwards * 2.0 * radius * (angle / 2.0).sin().powi(2)
    };
    list.polyline(steps([-reach, reach], 160).map(point_at), stroke);
    list.polyline([jet[0], jet[0] + inwards * radius], Stroke::solid(1.0, stroke.color.faded(0.6)));
    list.disc(list.camera.screen_from_world(jet[0] + inwards * radius), 2.5, stroke.color, stroke);
}
