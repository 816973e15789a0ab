//! What a family of surfaces must say about itself and be able to do.

use glam::DVec3;

use crate::nurbs::{Along, NurbsSurface};
use crate::shapes::curve::families::WeightRule;
use crate::shapes::{Patch, ShapeError, Spline};

pub(crate) trait SurfaceFamily {
    fn facts(&self) -> &Facts;

    /// A row of the net as a curve with this family's basis. `row` has its values and weights, and no more.
    fn guide(&self, patch: &Patch, along: Along, row: Spline) -> Spline;

    /// `form` exactly, given that its weights and degrees suit the family.
    fn converted(&self, form: &NurbsSurface) -> Result<Vec<Patch>, ShapeError>;

    /// A curve with the basis functions of one direction, over the surface's own domain.
    fn basis_curve(&self, patch: &Patch, along: Along) -> Spline {
        patch.guide(along, 0)
    }

    /// A control point of the NURBS form.
    fn control_point(&self, patch: &Patch, cell: [usize; 2]) -> DVec3 {
        self.tip(patch, patch.node(cell))
    }

    fn node_name(&self, [row, column]: [usize; 2]) -> String {
        format!("P{row},{column}")
    }

    /// Where the handle of a node is drawn.
    fn tip(&self, patch: &Patch, node: usize) -> DVec3 {
        patch.values[node]
    }

    fn set_tips(&self, patch: &mut Patch, tips: &[(usize, DVec3)]) {
        for &(node, tip) in tips {
            patch.values[node] = tip;
        }
    }
}

/// No field has a default, so that a new family answers every question.
pub struct Facts {
    pub name: &'static str,
    /// What one surface of the family is called.
    pub noun: &'static str,
    pub description: &'static str,
    pub conversion_label: &'static str,
    /// The `kind` in files and reports.
    pub kind: &'static str,
    pub net: NetRole,
    pub weights: WeightRule,
    /// For a family that is always one bicubic on 4 by 4 values.
    pub bicubic: Option<BicubicBasis>,
    /// The fields of a file that hold the net, if it is not written as rows of points.
    pub net_fields: Option<&'static [NetField]>,
}

/// What the values of the net are to the surface.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NetRole {
    /// The control points of one piece.
    Bezier,
    /// Control points, with knots in each direction.
    BSpline,
    /// Four corners, and vectors that belong to them.
    CornersAndTangents,
    PassedThrough,
}

/// The M of U·M·G·Mᵀ·Vᵀ.
pub struct BicubicBasis {
    pub matrix: [[f64; 4]; 4],
    /// The rows or columns of the net, in the order in which G has them.
    pub order: [usize; 4],
}

/// A field of a file, with the rows and the columns of the net that it fills.
pub struct NetField {
    pub key: &'static str,
    pub rows: [usize; 2],
    pub columns: [usize; 2],
}
