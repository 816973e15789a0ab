//! The one polynomial through all the points.

use glam::DVec3;

use super::{Converted, CurveFamily, Facts, KnotRule, MatrixForm, PointRole, TangentRule, WeightRule, bezier};
use crate::analysis::Deviation;
use crate::numbers::steps;
use crate::nurbs::NurbsCurve;
use crate::shapes::curve::interpolation;
use crate::shapes::{Family, ShapeError, Spacing, Spline};

/// Runge's oscillation doubles with each point; with more, rounding in the points swamps the curve.
pub const MAX_LAGRANGE_POINTS: usize = 64;

/// With more points than this, Runge's oscillation has set in on anything but a polynomial.
const MAX_TRIED_POINTS: usize = 24;

pub struct Lagrange;

const FACTS: Facts = Facts {
    name: "Lagrange",
    in_sentence: "Lagrange",
    description: "The one polynomial through all the points",
    kind: "lagrange",
    points: PointRole::PassedThrough,
    knots: KnotRule::Implied,
    weights: WeightRule::Never,
    tangents: TangentRule::None,
    options: &[],
    heir: Family::Bezier,
    is_one_polynomial: true,
    local_lowering: None,
    matrix_form: MatrixForm::AllPoints,
    is_ghost: true,
};

impl CurveFamily for Lagrange {
    fn facts(&self) -> &Facts {
        &FACTS
    }

    fn lower(&self, spline: &Spline, _model: &Spline) -> Result<NurbsCurve, ShapeError> {
        lower(spline)
    }

    /// The points stay evenly spaced in parameter, so they all move along the curve.
    fn add_point(&self, spline: &mut Spline, form: &NurbsCurve, u: f64) -> Result<(), ShapeError> {
        spline.insert_point(u as usize + 1, form.at(u));
        spline.set_controls(steps(form.domain(), spline.side_count()).map(|u| (form.at(u), 1.0)));
        Ok(())
    }

    fn exactly(&self, _shape: &NurbsCurve) -> Option<Spline> {
        None
    }

    fn approximately(&self, shape: &NurbsCurve, tolerance: f64) -> Converted {
        let least = shape.degree().clamp(2 * usize::from(shape.is_periodic()), MAX_LAGRANGE_POINTS - 1);
        let mut best = through_even_steps(shape, least)?;
        for sides in least + 1..MAX_TRIED_POINTS {
            if best.1.distance > tolerance {
                best = std::cmp::min_by(best, through_even_steps(shape, sides)?, |a, b| {
                    a.1.distance.total_cmp(&b.1.distance)
                });
            }
        }
        Ok(best)
    }
}

fn through_even_steps(shape: &NurbsCurve, sides: usize) -> Converted {
    let parameters: Vec<f64> = steps(shape.domain(), sides).collect();
    let spline = interpolation::through(shape, Family::Lagrange, &parameters, Spacing::Chord);
    let deviation = Deviation::between(shape, &spline.lower()?);
    Ok((spline, deviation))
}

/// Lowers to a Bézier piece between each two points. One piece for the whole curve would lose
/// most of its digits, whereas between two points no factor of the Lagrange form changes sign.
fn lower(spline: &Spline) -> Result<NurbsCurve, ShapeError> {
    if spline.nodes.len() > MAX_LAGRANGE_POINTS {
        return Err(ShapeError::LagrangeTooLong(spline.nodes.len()));
    }
    let points: Vec<DVec3> = spline.path().map(|node| node.position).collect();
    let degree = points.len() - 1;
    let denominators: Vec<f64> =
        (0..=degree).map(|i| (0..=degree).filter(|&j| j != i).map(|j| i as f64 - j as f64).product()).collect();
    let mut controls = vec![points[0]];
    for piece in 0..degree {
        // After step i, `sum` is the Lagrange form of the first i + 1 points, and `product` is Π (u - j).
        let origin = points[piece];
        let mut sum = vec![(points[0] - origin) / denominators[0]];
        let mut product = vec![1.0];
        for i in 1..=degree {
            product = times_linear(&product, piece as f64 - (i - 1) as f64);
            sum = times_linear(&sum, piece as f64 - i as f64);
            let term = (points[i] - origin) / denominators[i];
            for (sum, &product) in sum.iter_mut().zip(&product) {
                *sum += term * product;
            }
        }
        controls.extend(sum[1..degree].iter().map(|&offset| origin + offset).chain([points[piece + 1]]));
    }
    let breaks: Vec<f64> = (0..=degree).map(|index| index as f64).collect();
    bezier::chain(degree, &breaks, controls.into_iter().map(|point| (point, 1.0)))
}

/// Multiplies a polynomial in Bernstein form by the line from `start` to `start + 1`.
fn times_linear<T>(coefficients: &[T], start: f64) -> Vec<T>
where
    T: Copy + std::ops::Mul<f64, Output = T> + std::ops::Add<Output = T>,
{
    let degree = coefficients.len();
    let coefficient = |index: usize| {
        let share = index as f64 / degree as f64;
        coefficients[index.min(degree - 1)] * (start * (1.0 - share))
            + coefficients[index.saturating_sub(1)] * ((start + 1.0) * share)
    };
    (0..=degree).map(coefficient).collect()
}
