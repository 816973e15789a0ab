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
use crate::mesh::{Fineness, Sheet};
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
    let crossings = self_crossings(&form);
    let mut product = super::skinning::skin(Ok(form))?.straying(deviation);
    if !crossings.is_empty() {
        product.warn("the surface passes through itself, so its area and volume count the overlap twice", crossings);
    }
    Ok(product)
}

fn self_crossings(form: &NurbsSurface) -> Vec<DVec3> {
    /// Coarse enough for a drag. In radians, and as a share of the size.
    const TURN: f64 = 0.6;
    const TOLERANCE: f64 = 5e-3;
    /// One mark stands for the crossings within this share of the size.
    const MARK_SPACING: f64 = 0.15;
    let size = form.bounds().size();
    form.mesh(Fineness::new(TOLERANCE * size, TURN)).unwrap_or_default().self_crossings(MARK_SPACING * size)
}
