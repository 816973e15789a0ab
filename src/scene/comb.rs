//! The curvature comb: teeth on the outside of each bend, as long as the bend is tight.

use glam::DVec3;

use super::{Sketch, Stroke};
use crate::analysis::curvature_vector;
use crate::numbers::steps;
use crate::nurbs::{Bounds, Side};
use crate::shapes::Curve;

/// The distance between teeth along the curve, in points.
const PITCH: f64 = 7.0;

pub fn draw(sketch: &mut Sketch, curve: &Curve, gain: f64) {
    let (camera, nurbs, color) = (sketch.camera, curve.nurbs(), sketch.palette.comb);
    let radius = mean_radius(curve);
    // A tight nose or a cusp would run off the screen, so long teeth level off.
    let longest = 0.42 * radius * gain.sqrt();
    let tooth = |curvature: DVec3| {
        -curvature.normalize_or_zero() * longest * (0.2 * gain * radius * radius * curvature.length() / longest).tanh()
    };
    let view = camera.view(0.0);
    let near_view = Bounds { min: view.min - longest, max: view.max + longest };
    // Zoomed far in, teeth from off screen are not worth following.
    let wanted = if longest * camera.scale() > camera.size.max_element() { camera.view(200.0) } else { near_view };

    let mut tips = Vec::new();
    for piece in curve.pieces() {
        piece.subdivide(&mut |part, smallest| {
            let bounds = part.bounds();
            let length = bounds.size() * camera.scale();
            if !bounds.overlaps_in_plan(wanted) {
                sketch.polyline(tips.drain(..), Stroke::solid(1.2, color));
                return false;
            }
            if !smallest && (length > 12.0 * PITCH || (length > 2.0 && part.sag() > 0.02 * bounds.size())) {
                return true;
            }
            for (index, u) in steps(part.domain, (length / PITCH).round().clamp(1.0, 16.0) as usize).enumerate() {
                let jet = nurbs.jet(u, if u == piece.domain[1] { Side::Before } else { Side::After });
                let Some(tip) = curvature_vector(jet).map(|curvature| jet[0] + tooth(curvature)) else { continue };
                if index > 0 || u == piece.domain[0] {
                    tips.push(tip);
                }
                if index > 0 || u == nurbs.domain()[0] {
                    sketch.polyline([jet[0], tip], Stroke::solid(1.0, color.faded(0.4)));
                }
            }
            false
        });
    }
    sketch.polyline(tips, Stroke::solid(1.2, color));
}

/// The curve's length over its turning. It changes slowly in a drag, so the comb's scale is steady.
fn mean_radius(curve: &Curve) -> f64 {
    const CHORDS: usize = 8;
    let (mut length, mut turning) = (0.0, 0.0);
    for piece in curve.pieces() {
        let points: Vec<DVec3> = steps(piece.domain, CHORDS).map(|u| curve.nurbs().at(u)).collect();
        let chords: Vec<DVec3> = points.windows(2).map(|pair| pair[1] - pair[0]).collect();
        length += chords.iter().map(|chord| chord.length()).sum::<f64>();
        turning +=
            chords.windows(2).map(|pair| pair[0].cross(pair[1]).length().atan2(pair[0].dot(pair[1]))).sum::<f64>();
    }
    (length / turning.max(2.0)).max(f64::MIN_POSITIVE)
}
