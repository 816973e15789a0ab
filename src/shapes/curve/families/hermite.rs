//! Hermite curves: cubic pieces between points with given tangents.

use glam::DVec3;

use super::bezier;
use crate::nurbs::NurbsCurve;
use crate::shapes::{ShapeError, Spline, Tangents};

pub fn lower(spline: &Spline) -> Result<NurbsCurve, ShapeError> {
    let stop = |index: usize| {
        let node = index % spline.nodes.len();
        (index as f64, spline.nodes[node].position, tangents(spline, node))
    };
    through(&(0..=spline.side_count()).map(stop).collect::<Vec<_>>())
}

/// The tangents at a node. One that has none yet takes Catmull-Rom's.
pub fn tangents(spline: &Spline, index: usize) -> Tangents {
    spline.nodes[index].tangents.unwrap_or_else(|| {
        let count = spline.nodes.len();
        let (before, after) = (spline.closed || index > 0, spline.closed || index + 1 < count);
        let previous = spline.nodes[(index + count - usize::from(before)) % count].position;
        let next = spline.nodes[(index + usize::from(after)) % count].position;
        Tangents::smooth((next - previous) / if before && after { 2.0 } else { 1.0 })
    })
}

/// The chain of cubics through stops given as parameter, point and derivatives.
pub fn through(stops: &[(f64, DVec3, Tangents)]) -> Result<NurbsCurve, ShapeError> {
    let mut points = vec![stops[0].1];
    for (&(from, start, first), &(to, end, last)) in stops.iter().zip(&stops[1..]) {
        points.extend([start + first.leaving * (to - from) / 3.0, end - last.arriving * (to - from) / 3.0, end]);
    }
    let breaks: Vec<f64> = stops.iter().map(|stop| stop.0).collect();
    bezier::chain(3, &breaks, points.into_iter().map(|point| (point, 1.0)))
}
