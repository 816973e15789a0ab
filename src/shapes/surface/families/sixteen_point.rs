//! The bicubic that passes through sixteen points, at 0, 1/3, 2/3 and 1 each way.

use glam::DVec3;

use super::{BicubicBasis, Facts, NetRole, PatchFamily, SurfaceFamily, WeightRule};
use crate::numbers::steps;
use crate::nurbs::{Along, NurbsSurface};
use crate::shapes::surface::convert::bicubic_pieces;
use crate::shapes::{Ends, Family, Patch, ShapeError, Spline};

/// The power coefficients of the cubic through four values.
const THIRDS: [[f64; 4]; 4] =
    [[-4.5, 13.5, -13.5, 4.5], [9.0, -22.5, 18.0, -4.5], [-5.5, 9.0, -4.5, 1.0], [1.0, 0.0, 0.0, 0.0]];

/// The Bézier points of that cubic, times six.
const SIXTHS: [[f64; 4]; 4] =
    [[6.0, 0.0, 0.0, 0.0], [-5.0, 18.0, -9.0, 2.0], [2.0, -9.0, 18.0, -5.0], [0.0, 0.0, 0.0, 6.0]];

pub struct SixteenPoint;

const FACTS: Facts = Facts {
    name: "Sixteen-point",
    noun: "Sixteen-point patch",
    description: "The bicubic through sixteen points",
    conversion_label: "To sixteen-point patches",
    kind: "sixteen-point-patch",
    net: NetRole::PassedThrough,
    weights: WeightRule::Never,
    bicubic: Some(BicubicBasis { matrix: THIRDS, order: [0, 1, 2, 3] }),
    net_fields: None,
};

impl SurfaceFamily for SixteenPoint {
    fn facts(&self) -> &Facts {
        &FACTS
    }

    fn guide(&self, _patch: &Patch, _along: Along, row: Spline) -> Spline {
        Spline { family: Family::Lagrange, ..row }
    }

    fn converted(&self, form: &NurbsSurface) -> Result<Vec<Patch>, ShapeError> {
        Ok(bicubic_pieces(form)?.iter().map(from_piece).collect())
    }

    /// The one cubic through four points again, but from 0 to 1 as on the patch.
    fn basis_curve(&self, _patch: &Patch, _along: Along) -> Spline {
        let thirds = Spline::new(Family::Cubic, steps([0.0, 1.0], 3).map(|u| DVec3::X * u));
        Spline { ends: Ends::NotAKnot, ..thirds }
    }

    fn control_point(&self, patch: &Patch, [row, column]: [usize; 2]) -> DVec3 {
        let origin = patch.values[patch.node([row, column])];
        let term = |node: usize| (patch.values[node] - origin) * SIXTHS[row][node / 4] * SIXTHS[column][node % 4];
        origin + (0..16).map(term).sum::<DVec3>() / 36.0
    }
}

fn from_piece(piece: &NurbsSurface) -> Patch {
    Patch::new(PatchFamily::SixteenPoint, [4, 4], |cell| piece.at(piece.place_at(cell.map(|index| index as f64 / 3.0))))
}
