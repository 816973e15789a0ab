//! A Bézier curve that bridges two ends.

use glam::DVec3;

use super::error::{OperationError, unfit};
use crate::analysis::{Approach, Level};
use crate::shapes::{Family, Spline};

/// `ends` run out of their curves into the gap. A bulge of 1 leaves each at the speed of the chord.
pub fn bridge(ends: [Approach; 2], levels: [Level; 2], bulges: [f64; 2]) -> Result<Spline, OperationError> {
    let chord = ends[0].jet[0].distance(ends[1].jet[0]);
    if chord == 0.0 {
        return Err(unfit("the two ends are in one place; match the joint instead"));
    }
    let is_geometric = |level: &Level| level.is_geometric() || *level == Level::C0;
    if !bulges.iter().all(|bulge| *bulge > 0.0) || !levels.iter().all(is_geometric) {
        return Err(unfit("a blend takes the levels G0, G1 and G2, and bulges above 0"));
    }
    let degree = (levels[0].order() + levels[1].order() + 1) as f64;
    let sides = [0, 1].map(|side| leaving(ends[side], levels[side], bulges[side] * chord / degree, degree));
    let [Some(first), Some(second)] = sides else {
        return Err(unfit("an end has no tangent or no finite curvature to follow; choose a lower level"));
    };
    Ok(Spline { chain_degree: None, ..Spline::new(Family::Bezier, first.into_iter().chain(second.into_iter().rev())) })
}

/// The control points that `level` fixes at one end, `step` apart along its tangent.
fn leaving(end: Approach, level: Level, step: f64, degree: f64) -> Option<Vec<DVec3>> {
    let mut points = vec![end.jet[0]];
    if level.order() >= 1 {
        points.push(end.jet[0] + end.tangent? * step);
    }
    if level.order() >= 2 {
        // With P′ = n·step·T, the curvature is (n - 1)/n of the third point's height over step².
        let rise = end.curvature? * step * step * degree / (degree - 1.0);
        points.push(end.jet[0] + end.tangent? * 2.0 * step + rise);
    }
    Some(points)
}
