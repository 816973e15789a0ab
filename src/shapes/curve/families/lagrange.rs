//! The one polynomial through all the points.

use glam::DVec3;

use super::bezier;
use crate::nurbs::NurbsCurve;
use crate::shapes::{ShapeError, Spline};

/// Runge's oscillation doubles with each point; with more, rounding in the points swamps the curve.
pub const MAX_LAGRANGE_POINTS: usize = 64;

/// Lowers to a Bézier piece between each two points. One piece for the whole curve would lose
/// most of its digits, whereas between two points no factor of the Lagrange form changes sign.
pub fn lower(spline: &Spline) -> Result<NurbsCurve, ShapeError> {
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
            sum.iter_mut().zip(&product).for_each(|(sum, &product)| *sum += term * product);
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
