//! A Bézier curve that bridges two ends.

use glam::DVec3;

use super::{OperationError, Refusal};
use crate::analysis::{Approach, Level};
use crate::shapes::{Family, Spline};

/// `ends` run out of their curves into the gap. A bulge of 1 leaves each at the speed of the chord.
pub fn blend(ends: [Approach; 2], levels: [Level; 2], bulges: [f64; 2]) -> Result<Spline, OperationError> {
    let (chord, degree) = (ends[0].jet[0].distance(ends[1].jet[0]), (levels[0].order() + levels[1].order() + 1) as f64);
    if chord == 0.0 {
        return Err(Refusal::Unfit("the two ends are in one place; match the joint instead").into());
    }
    if !bulges.iter().all(|bulge| *bulge > 0.0)
        || !levels.iter().all(|level| level.is_geometric() || *level == Level::C0)
    {
        return Err(Refusal::Unfit("a blend takes the levels G0, G1 and G2, and bulges above 0").into());
    }
    let side = |index: usize| -> Option<Vec<DVec3>> {
        let (end, order, step) = (ends[index], levels[index].order(), bulges[index] * chord / degree);
        // With P′ = n·step·T, the curvature is (n - 1)/n of the third point's height over step².
        let rise = || Some(end.curvature? * step * step * degree / (degree - 1.0));
        let point = |count: usize| match count {
            0 => Some(end.jet[0]),
            1 => Some(end.jet[0] + end.tangent? * step),
            _ => Some(end.jet[0] + end.tangent? * 2.0 * step + rise()?),
        };
        (0..=order).map(point).collect()
    };
    let (first, second) = side(0)
        .zip(side(1))
        .ok_or(Refusal::Unfit("an end has no tangent or no finite curvature to follow; choose a lower level"))?;
    Ok(Spline { chain_degree: None, ..Spline::new(Family::Bezier, first.into_iter().chain(second.into_iter().rev())) })
}
