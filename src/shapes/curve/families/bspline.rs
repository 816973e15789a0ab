//! B-splines and NURBS, whose points are their control points.

use crate::nurbs::{Knots, NurbsCurve, NurbsError};
use crate::shapes::{Family, ShapeError, Spline};

pub fn lower(spline: &Spline) -> Result<NurbsCurve, ShapeError> {
    let controls = spline.nodes.iter().map(|node| spline.control(node));
    Ok(NurbsCurve::from_controls(knots(spline)?, controls, spline.closed)?)
}

/// The knots in force. A family that has none answers with those it would start from as a B-spline.
pub fn knots(spline: &Spline) -> Result<Knots, NurbsError> {
    match &spline.own_knots {
        Some(own) if spline.family.has_own_knots() => Ok(own.clone()),
        _ if spline.family == Family::Uniform || (spline.closed && spline.family != Family::OpenUniform) => {
            uniform(spline.nodes.len(), spline.degree, spline.closed)
        }
        _ => open_uniform(spline.nodes.len(), spline.degree, spline.closed),
    }
}

/// How many knots `points` need. A closed curve repeats `degree` of its points.
pub fn knot_count(points: usize, degree: usize, closed: bool) -> Result<usize, NurbsError> {
    Knots::check_degree(degree, points + usize::from(closed && points == degree))?;
    Ok(points + degree + 1 + if closed { degree } else { 0 })
}

pub fn uniform(points: usize, degree: usize, closed: bool) -> Result<Knots, NurbsError> {
    Knots::new(degree, (0..knot_count(points, degree, closed)?).map(|index| index as f64).collect())
}

/// Clamped knots. Closed, the seam has `degree` knots, so the curve starts and ends on its first point.
pub fn open_uniform(points: usize, degree: usize, closed: bool) -> Result<Knots, NurbsError> {
    knot_count(points, degree, closed)?;
    if closed {
        Knots::periodic(degree, &(0..=points).map(|index| index.min(points + 1 - degree) as f64).collect::<Vec<_>>())
    } else {
        Knots::clamped(degree, &(0..=points - degree).map(|index| index as f64).collect::<Vec<_>>())
    }
}
