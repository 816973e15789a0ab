//! Bézier patches: one polynomial or rational piece on the whole net.

use super::{Facts, NetRole, PatchFamily, SurfaceFamily, WeightRule};
use crate::nurbs::{Along, NurbsSurface};
use crate::shapes::surface::convert::pieces;
use crate::shapes::{Family, Patch, ShapeError, Spline};

pub struct Bezier;

const FACTS: Facts = Facts {
    name: "Bézier",
    noun: "Bézier patch",
    description: "One polynomial or rational patch on the whole net",
    conversion_label: "To Bézier patches",
    kind: "bezier-surface",
    net: NetRole::Bezier,
    weights: WeightRule::Optional,
    bicubic: None,
    net_fields: None,
};

impl SurfaceFamily for Bezier {
    fn facts(&self) -> &Facts {
        &FACTS
    }

    fn guide(&self, _patch: &Patch, _along: Along, row: Spline) -> Spline {
        Spline { family: Family::Bezier, chain_degree: None, ..row }
    }

    fn converted(&self, form: &NurbsSurface) -> Result<Vec<Patch>, ShapeError> {
        Ok(pieces(form)?.iter().map(from_piece).collect())
    }
}

/// The patch of a surface that has one span each way.
pub fn from_piece(piece: &NurbsSurface) -> Patch {
    let mut patch = Patch::new(PatchFamily::Bezier, piece.size(), |cell| piece.control(cell).0);
    if piece.is_rational() {
        patch.weights = piece.weights().to_vec();
        patch.rational = true;
    }
    patch
}
