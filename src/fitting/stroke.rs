//! A freehand stroke as a cubic B-spline that keeps the stroke's corners.

use glam::DVec3;

use super::{FitError, Layout, fewest_points, fit_points};
use crate::numbers::angle_between;
use crate::nurbs::NurbsCurve;

/// A turn is measured this many tolerances to each side, which rides over a shaking hand.
const TURN_REACH: usize = 5;

/// In radians.
const CORNER: f64 = 0.9;

/// The share of its turn over twice the reach that a corner makes within one. An arc makes half.
const CONCENTRATED: f64 = 0.65;

/// Bounds the points made of one jump of the pointer when the tolerance is tiny.
const MAX_STEPS: f64 = 1e4;

pub fn fit_stroke(stroke: &[DVec3], closed: bool, tolerance: f64) -> Result<NurbsCurve, FitError> {
    let points = evenly_spaced(stroke.iter().chain(stroke.first().filter(|_| closed)).copied(), tolerance);
    if points.len() < 3 {
        return Err(FitError::NoLength);
    }
    let fit = |run: &[DVec3], closed| {
        let attempt = |count| fit_points(run, Layout { count, degree: 3, closed });
        Ok(fewest_points([4, run.len()], tolerance, attempt)?.0)
    };
    let cuts: Vec<usize> = [0].into_iter().chain(corners(&points)).chain([points.len() - 1]).collect();
    if closed && cuts.len() == 2 {
        return fit(&points[1..], true);
    }
    let parts =
        cuts.windows(2).map(|pair| fit(&points[pair[0]..=pair[1]], false)).collect::<Result<Vec<_>, FitError>>()?;
    let curve = NurbsCurve::chained(&parts)?;
    Ok(if closed { curve.looped()? } else { curve })
}

/// Points about `step` apart, however fast the hand moved.
fn evenly_spaced(stroke: impl Iterator<Item = DVec3> + Clone, step: f64) -> Vec<DVec3> {
    let mut points: Vec<DVec3> = stroke.clone().take(1).collect();
    for next in stroke.clone() {
        let last = points[points.len() - 1];
        let count = (last.distance(next) / step).round().min(MAX_STEPS) as usize;
        points.extend((1..=count).map(|index| last.lerp(next, index as f64 / count as f64)));
    }
    if let Some(last) = points.last_mut()
        && let Some(end) = stroke.last()
    {
        *last = end;
    }
    points
}

/// The indices of the points that turn sharply, and more sharply than any near them. A tight arc turns
/// twice as far over twice the reach, and a corner no further.
fn corners(points: &[DVec3]) -> Vec<usize> {
    let mut found: Vec<usize> =
        (TURN_REACH..points.len().saturating_sub(TURN_REACH)).filter(|&index| is_corner(points, index)).collect();
    found.dedup_by(|next, kept| *next - *kept <= TURN_REACH);
    found
}

fn is_corner(points: &[DVec3], index: usize) -> bool {
    let sharpness = turn(points, index, TURN_REACH);
    let is_sharpest =
        (index - TURN_REACH..=index + TURN_REACH).all(|other| turn(points, other, TURN_REACH) <= sharpness);
    sharpness > CORNER && sharpness > CONCENTRATED * turn(points, index, 2 * TURN_REACH) && is_sharpest
}

/// The angle at a point between the chords to the points `reach` before and after it.
fn turn(points: &[DVec3], index: usize, reach: usize) -> f64 {
    let arriving = points[index] - points[index.saturating_sub(reach)];
    let leaving = points[(index + reach).min(points.len() - 1)] - points[index];
    angle_between(arriving, leaving)
}
