//! B-spline and NURBS surfaces, which have a degree and knots in each direction.

use super::{Facts, NetRole, PatchFamily, SurfaceFamily, WeightRule};
use crate::nurbs::{Along, NurbsSurface};
use crate::shapes::{KnotLayout, Patch, ShapeError, Spline};

/// The two families differ only in their weights.
pub struct BSpline {
    family: PatchFamily,
    facts: Facts,
}

pub const POLYNOMIAL: BSpline = BSpline {
    family: PatchFamily::BSpline,
    facts: Facts {
        name: "B-spline",
        noun: "B-spline surface",
        description: "Pieces with a degree and knots in u and in v",
        conversion_label: "To B-spline surface",
        kind: "bspline-surface",
        net: NetRole::BSpline,
        weights: WeightRule::Never,
        bicubic: None,
        net_fields: None,
    },
};

pub const RATIONAL: BSpline = BSpline {
    family: PatchFamily::Nurbs,
    facts: Facts {
        name: "NURBS",
        noun: "NURBS surface",
        description: "A B-spline surface with a weight on each point",
        conversion_label: "To NURBS surface",
        kind: "nurbs-surface",
        net: NetRole::BSpline,
        weights: WeightRule::Always,
        bicubic: None,
        net_fields: None,
    },
};

impl SurfaceFamily for BSpline {
    fn facts(&self) -> &Facts {
        &self.facts
    }

    fn guide(&self, patch: &Patch, along: Along, row: Spline) -> Spline {
        let KnotLayout { family, degree, closed, own_knots } = patch.knot_layouts[along as usize].clone();
        Spline { family, degree, closed, own_knots, ..row }
    }

    fn converted(&self, form: &NurbsSurface) -> Result<Vec<Patch>, ShapeError> {
        Ok(vec![Patch { family: self.family, ..Patch::from_nurbs(form) }])
    }
}
