//! Bézier curves: one piece, or a chain whose pieces share their end points.

use glam::DVec3;

use crate::nurbs::tolerance::MAX_DEGREE;
use crate::nurbs::{Knots, NurbsCurve, NurbsError};
use crate::shapes::{ShapeError, Spline};

pub fn lower(spline: &Spline) -> Result<NurbsCurve, ShapeError> {
    let sides = spline.side_count();
    let degree = match spline.chain_degree {
        Some(degree) if !(1..=MAX_DEGREE).contains(&degree) => return Err(NurbsError::Degree { degree }.into()),
        Some(degree) => degree.min(sides),
        None if sides > MAX_DEGREE => return Err(ShapeError::BezierTooLong(sides + 1)),
        None => sides,
    };
    let mut controls: Vec<_> = spline.path().map(|node| spline.control(node)).collect();
    // Left-over points make a last piece of lower degree, which is raised to match the others.
    let last_start = (sides - 1) / degree * degree;
    while controls.len() - 1 - last_start < degree {
        let raised = raise(&controls[last_start..]);
        controls.splice(last_start.., raised);
    }
    let breaks: Vec<f64> = (0..=sides.div_ceil(degree)).map(|piece| piece as f64).collect();
    chain(degree, &breaks, controls)
}

/// The control points of the same piece, one degree higher.
pub fn raise(controls: &[(DVec3, f64)]) -> Vec<(DVec3, f64)> {
    let inner = controls.windows(2).zip(1..).map(|(pair, index)| {
        let share = f64::from(index) / controls.len() as f64;
        let weight = pair[1].1 + share * (pair[0].1 - pair[1].1);
        (pair[1].0 + (pair[0].0 - pair[1].0) * (share * pair[0].1 / weight), weight)
    });
    [controls[0]].into_iter().chain(inner).chain(controls.last().copied()).collect()
}

/// Pieces of one degree that meet at `breaks`.
pub fn chain(
    degree: usize,
    breaks: &[f64],
    controls: impl IntoIterator<Item = (DVec3, f64)>,
) -> Result<NurbsCurve, ShapeError> {
    Ok(NurbsCurve::from_controls(chain_knots(degree, breaks)?, controls, false)?)
}

pub fn chain_knots(degree: usize, breaks: &[f64]) -> Result<Knots, NurbsError> {
    let repeated: Vec<f64> = breaks.iter().flat_map(|&u| std::iter::repeat_n(u, degree)).collect();
    Knots::clamped(degree, &repeated[degree - 1..=repeated.len() - degree])
}
