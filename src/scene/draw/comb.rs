//! The curvature comb: teeth on the outside of each bend, as long as the bend is tight.

use glam::DVec3;

use crate::analysis::curvature_vector;
use crate::numbers::{angle_between, steps};
use crate::nurbs::{NurbsCurve, Side};
use crate::scene::{DisplayList, Stroke};
use crate::shapes::{Curve, Run};

/// The distance between teeth along the curve, in points.
const PITCH: f64 = 7.0;
/// Where spans are shorter than that, the teeth are spread out until there are only this many.
const MAX_TEETH: f64 = 1500.0;

struct Teeth<'a> {
    nurbs: &'a NurbsCurve,
    /// Of a typical bend.
    radius: f64,
    gain: f64,
    longest: f64,
}

impl Teeth<'_> {
    /// The root and the tip of a tooth, unless the curve stands still at `u`.
    fn at(&self, u: f64, side: Side) -> Option<[DVec3; 2]> {
        let jet = self.nurbs.jet(u, side);
        let curvature = curvature_vector(jet)?;
        let share = (0.2 * self.gain * self.radius * self.radius * curvature.length() / self.longest).tanh();
        Some([jet[0], jet[0] - curvature.normalize_or_zero() * self.longest * share])
    }
}

/// The teeth are at the scale that suits `model`.
pub fn draw(list: &mut DisplayList, curve: &Curve, model: &Curve, gain: f64) {
    let camera = list.camera;
    let nurbs = curve.nurbs();
    let color = list.palette.comb;
    let radius = mean_radius(model);
    // A tight nose or a cusp would run off the screen, so long teeth level off.
    let longest = 0.42 * radius * gain.sqrt();
    let teeth = Teeth { nurbs, radius, gain, longest };
    // Zoomed far in, teeth from off screen are not worth following.
    let margin = if longest * camera.scale() > camera.size.max_element() { 200.0 } else { longest * camera.scale() };
    let runs = curve.runs().filter(|run| camera.sees(run.bounds, margin));
    let is_dense = |run: &Run| curve.is_long() && run.pitch() * camera.scale_within(run.bounds) < PITCH;
    let length = |run: &Run| run.polygon_length * camera.scale_within(run.bounds);
    let dense_pitch = PITCH.max(runs.clone().filter(|run| is_dense(run)).map(length).sum::<f64>() / MAX_TEETH);
    let rim = Stroke::solid(1.2, color);
    let mut tips = Vec::new();
    let mut owed = 0.0;
    let thin = Stroke::solid(1.0, color.faded(0.4));
    let mut reached = None;
    for run in runs {
        let [start, end] = run.domain(nurbs);
        if reached.replace(end) != Some(start) {
            list.polyline(tips.drain(..), rim);
        }
        if is_dense(run) {
            owed += length(run) / dense_pitch;
            let count = owed as usize;
            owed -= count as f64;
            for ends in steps([start, end], count.max(1)).take(count).filter_map(|u| teeth.at(u, Side::After)) {
                tips.push(ends[1]);
                list.polyline(ends, thin);
            }
            continue;
        }
        for piece in run.pieces(nurbs) {
            piece.subdivide(&mut |part, smallest| {
                let bounds = part.bounds();
                if !camera.sees(bounds, margin) {
                    list.polyline(tips.drain(..), rim);
                    return false;
                }
                let length = camera.size_on_screen(part);
                if !smallest && (length > 12.0 * PITCH || (length > 2.0 && part.sag() > 0.02 * bounds.size())) {
                    return true;
                }
                for (index, u) in steps(part.domain, (length / PITCH).round().clamp(1.0, 16.0) as usize).enumerate() {
                    let Some(ends) = teeth.at(u, if u == piece.domain[1] { Side::Before } else { Side::After }) else {
                        continue;
                    };
                    if index > 0 || u == piece.domain[0] {
                        tips.push(ends[1]);
                    }
                    if index > 0 || u == nurbs.domain()[0] {
                        list.polyline(ends, thin);
                    }
                }
                false
            });
        }
    }
    list.polyline(tips, rim);
}

/// The curve's length over its turning. It changes slowly in a drag, so the comb's scale is steady.
fn mean_radius(curve: &Curve) -> f64 {
    const CHORDS: usize = 8;
    let mut length = 0.0;
    let mut turning = 0.0;
    // A few runs stand for a long curve.
    let form = curve.nurbs();
    let runs = curve.runs().step_by(curve.runs().count().div_ceil(4));
    for span in runs.flat_map(Run::spans).step_by(if curve.is_long() { 4 } else { 1 }) {
        let points: Vec<DVec3> = steps(form.knots().span_domain(span), CHORDS).map(|u| form.at(u)).collect();
        let chords: Vec<DVec3> = points.windows(2).map(|pair| pair[1] - pair[0]).collect();
        length += chords.iter().map(|chord| chord.length()).sum::<f64>();
        turning += chords.windows(2).map(|pair| angle_between(pair[0], pair[1])).sum::<f64>();
    }
    let least_turning = if curve.is_long() { 2.0 * length / curve.extent().max(f64::MIN_POSITIVE) } else { 2.0 };
    (length / turning.max(least_turning)).max(f64::MIN_POSITIVE)
}
