//! The surface f(x, y, z) = 0, with f negative inside.

use glam::DVec3;

use super::contract::{CellSize, MeshRequest, PrimitiveKind};
use crate::implicit::ImplicitMesher;
use crate::mesh::{MAX_TRIANGLES, Meshed, TooFine};
use crate::nurbs::{Bounds, NurbsSurface};
use crate::shapes::{Equations, Grip, Parameter, Parametric, ShapeError};

/// About this many triangles come of a cell.
const TRIANGLES_PER_CELL: usize = 8;
/// Without a tolerance: the most cells for detail, and for a true volume.
const USUAL_CELLS: [usize; 2] = [30_000, 200_000];

#[derive(Clone, Debug, PartialEq)]
pub struct ImplicitSurface {
    pub equations: Equations,
    /// Whether the inside is closed where the box cuts it.
    pub has_lids: bool,
}

impl Parametric for ImplicitSurface {
    fn parameters(&mut self) -> Vec<Parameter<'_>> {
        self.equations.parameters()
    }
}

impl PrimitiveKind for ImplicitSurface {
    fn samples() -> Vec<Self> {
        let equations = Equations::new(&["x⁴ + y⁴ + z⁴ + b = a (x² + y² + z²)"], true, 3.0, &[("a", 5.0), ("b", 11.0)]);
        vec![Self { equations, has_lids: false }]
    }

    fn kind(&self) -> &'static str {
        "implicit-surface"
    }

    fn name(&self) -> &'static str {
        "Implicit surface"
    }

    fn tooltip(&self) -> &'static str {
        "The surface f(x, y, z) = 0, with sliders"
    }

    fn validate(&mut self) -> Result<(), ShapeError> {
        self.equations.expressions().map(drop)
    }

    fn sheets(&self) -> Result<Vec<NurbsSurface>, ShapeError> {
        Ok(Vec::new())
    }

    fn bounds(&self, _sheets: &[NurbsSurface]) -> Bounds {
        self.equations.bounds()
    }

    fn has_centre_grip(&self) -> bool {
        false
    }

    fn grips(&self) -> Vec<Grip> {
        self.equations.grips()
    }

    fn move_grip(&mut self, grip: usize, to: DVec3) {
        self.equations.move_grip(grip, to);
    }

    fn mesh(&self, request: &MeshRequest) -> Result<Meshed, TooFine> {
        let Ok(formula) = self.equations.expression(0) else { return Ok(Meshed::default()) };
        let mesher = ImplicitMesher::new(formula, self.equations.bounds(), self.has_lids, request.placement);
        match request.cell_size {
            CellSize::Divided { budget, .. } => {
                Ok(mesher.mesh(request.fineness, USUAL_CELLS.map(|most| most.min(budget as usize))))
            }
            CellSize::Within { tolerance } => {
                let meshed = mesher.mesh(request.fineness, [MAX_TRIANGLES / TRIANGLES_PER_CELL; 2]);
                if meshed.deviation.is_some_and(|deviation| deviation > tolerance) { Err(TooFine) } else { Ok(meshed) }
            }
        }
    }

    fn is_slow_to_mesh(&self) -> bool {
        true
    }

    fn emptiness(&self, _has_sheets: bool) -> &'static str {
        "no place was found in the box where the formula changes sign, so there is no surface"
    }

    fn limits(&self) -> Option<Bounds> {
        Some(self.equations.bounds())
    }
}
