//! Surfaces that a profile leaves as it travels, and those through a network of curves.

mod frames;
mod network;
mod one_rail;
mod two_rails;

pub use self::network::through_network;
pub use self::one_rail::{Sweeping, circle_across, is_in_place};
pub use self::two_rails::between_rails;

use glam::DVec3;

use super::{OperationError, Product};
use crate::analysis::Deviation;
use crate::fitting::FitError;
use crate::nurbs::{Along, Knots, NurbsCurve, NurbsError, NurbsSurface};

/// The curve, clamped, and with no knot that could hide a gap.
fn in_one_piece(curve: &NurbsCurve) -> Result<NurbsCurve, FitError> {
    if curve.bounds().size() == 0.0 {
        return Err(FitError::NoLength);
    }
    <[NurbsCurve; 1]>::try_from(curve.unbroken_parts()?).map(|[whole]| whole).map_err(|_| FitError::Gap)
}

/// The knots and weights of a surface whose rows are like the profile, along u, and like the path, along v.
fn template(profile: &NurbsCurve, along: &Knots, weights: &[f64]) -> Result<NurbsSurface, NurbsError> {
    let control = |[row, column]: [usize; 2]| (DVec3::ZERO, profile.weights()[row] * weights[column]);
    NurbsSurface::from_controls([profile.knots().clone(), along.clone()], [false; 2], control)
}

/// The surface, closed in each direction that is meant to be and in which its edges meet.
fn product(mut form: NurbsSurface, closes: [bool; 2], deviation: Deviation) -> Result<Product, OperationError> {
    for along in Along::BOTH.into_iter().filter(|along| along.of(closes)) {
        let last = along.of(form.size()) - 1;
        let meets = |row: usize| {
            let [start, end] = [0, last].map(|index| form.control(along.pair(index, row)).0);
            start.distance(end) <= form.bounds().negligible() + deviation.distance
        };
        if (0..along.other().of(form.distinct_size())).all(meets) {
            form = form.with_rows(along, |row| row.looped())?;
        }
    }
    Ok(super::skinning::skin(Ok(form))?.straying(deviation))
}
