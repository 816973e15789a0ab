//! What a kind of primitive must say about itself and be able to do, all in its own coordinates.

use glam::{DAffine3, DMat4, DVec3};

use super::section::Cut;
use crate::mesh::{self, Fineness, Mesh, Meshed, TooFine};
use crate::nurbs::{Bounds, NurbsSurface};
use crate::shapes::{Grip, Parameter, Parametric, Rule, ShapeError};

pub trait PrimitiveKind: Parametric {
    /// What can be added to a design, about 10 units in radius. A file's missing values come from these too.
    fn samples() -> Vec<Self>
    where
        Self: Sized;

    /// The `kind` in files and reports.
    fn kind(&self) -> &'static str;

    fn name(&self) -> &'static str;

    /// What a menu calls the sample.
    fn label(&self) -> &'static str {
        self.name()
    }

    fn tooltip(&self) -> &'static str;

    /// Checks what the rules of the single parameters cannot.
    fn validate(&mut self) -> Result<(), ShapeError> {
        Ok(())
    }

    /// The exact form, which is empty if there is none.
    fn sheets(&self) -> Result<Vec<NurbsSurface>, ShapeError>;

    fn bounds(&self, sheets: &[NurbsSurface]) -> Bounds {
        bounds_of(sheets)
    }

    /// Whether there is a grip at the origin, ahead of the others, that moves the whole shape.
    fn has_centre_grip(&self) -> bool {
        true
    }

    /// The grips other than the centre and those of the cutting plane.
    fn grips(&self) -> Vec<Grip>;

    /// `grip` is an index into [`Self::grips`].
    fn move_grip(&mut self, grip: usize, to: DVec3);

    /// The mesh, placed in the design.
    fn mesh(&self, request: &MeshRequest) -> Result<Meshed, TooFine> {
        request.sewn_sheets()
    }

    /// Whether a good mesh takes too long for a drag, so that a coarse one is shown first.
    fn is_slow_to_mesh(&self) -> bool {
        false
    }

    /// The reason to give when the mesh is empty.
    fn emptiness(&self, has_sheets: bool) -> &'static str {
        if has_sheets {
            "no part of the surface is inside the box"
        } else {
            "these coefficients have no surface to draw"
        }
    }

    /// Scales the numbers that the parameters do not list as lengths or coordinates.
    fn scale_others(&mut self, _factor: f64) {}

    /// Q, where a quadric is the points p = (x, y, z, 1) with pᵀQp = 0.
    fn matrix(&self) -> Option<DMat4> {
        None
    }

    /// The box that an endless shape is cut off at.
    fn limits(&self) -> Option<Bounds> {
        None
    }

    fn cut(&self) -> Option<Cut> {
        None
    }

    /// The cutting plane of a shape that can have one.
    fn cut_mut(&mut self) -> Option<&mut Option<Cut>> {
        None
    }
}

/// How fine a mesh is wanted, and where the shape is in the design.
pub struct MeshRequest<'a> {
    pub fineness: Fineness,
    pub cell_size: CellSize,
    pub placement: DAffine3,
    /// The most that the placement stretches one of the shape's axes.
    pub magnification: f64,
    pub placed_sheets: &'a [NurbsSurface],
    pub placed_bounds: Bounds,
}

impl MeshRequest<'_> {
    pub fn sewn_sheets(&self) -> Result<Meshed, TooFine> {
        let sheets: Vec<_> = self.placed_sheets.iter().map(|sheet| (sheet, self.fineness)).collect();
        Ok(Mesh::joined(mesh::sewn(&sheets, 0.0)?).into())
    }
}

/// How to choose the lattice of a shape that is meshed from a field.
#[derive(Clone, Copy)]
pub enum CellSize {
    /// So many cells to the radius of the smallest feature, unless the surface would pass `budget` cells.
    Divided { divisions: f64, budget: f64 },
    /// A distance in the design.
    Within { tolerance: f64 },
}

pub fn bounds_of(sheets: &[NurbsSurface]) -> Bounds {
    sheets.iter().map(NurbsSurface::bounds).fold(Bounds::EMPTY, Bounds::union)
}

pub fn radii_parameter(radii: &mut DVec3) -> Parameter<'_> {
    Parameter::new("radii", "Radii", Rule::Length, radii.as_mut()).named(&["a", "b", "c"])
}

/// A grip on each axis.
pub fn radii_grips(radii: DVec3) -> Vec<Grip> {
    ["a", "b", "c"].into_iter().zip(DVec3::AXES).map(|(name, axis)| Grip::new(name, axis * radii)).collect()
}
