//! The kinds of primitive, each with a file for all that is particular to it.

use glam::{DMat4, DVec3};

use super::blob::Blob;
use super::contract::{MeshRequest, PrimitiveKind};
use super::general::GeneralQuadric;
use super::implicit::ImplicitSurface;
use super::quadric::Quadric;
use super::section::Cut;
use super::superellipsoid::Superellipsoid;
use super::torus::Torus;
use crate::mesh::{Meshed, TooFine};
use crate::nurbs::{Bounds, NurbsSurface};
use crate::shapes::{Grip, Parameter, Parametric, Rule, ShapeError};

/// In the shape's own coordinates.
#[derive(Clone, Debug, PartialEq)]
pub enum Primitive {
    Quadric(Quadric),
    General(GeneralQuadric),
    Torus(Torus),
    Superellipsoid(Superellipsoid),
    Blob(Blob),
    Implicit(ImplicitSurface),
}

impl Primitive {
    /// One of each kind, about 10 units in radius.
    pub fn samples() -> Vec<Self> {
        let mut samples = Vec::new();
        samples.extend(Quadric::samples().into_iter().map(Self::Quadric));
        samples.extend(GeneralQuadric::samples().into_iter().map(Self::General));
        samples.extend(Torus::samples().into_iter().map(Self::Torus));
        samples.extend(Superellipsoid::samples().into_iter().map(Self::Superellipsoid));
        samples.extend(Blob::samples().into_iter().map(Self::Blob));
        samples.extend(ImplicitSurface::samples().into_iter().map(Self::Implicit));
        samples
    }

    fn inner(&self) -> &dyn PrimitiveKind {
        match self {
            Self::Quadric(quadric) => quadric,
            Self::General(quadric) => quadric,
            Self::Torus(torus) => torus,
            Self::Superellipsoid(superellipsoid) => superellipsoid,
            Self::Blob(blob) => blob,
            Self::Implicit(surface) => surface,
        }
    }

    fn inner_mut(&mut self) -> &mut dyn PrimitiveKind {
        match self {
            Self::Quadric(quadric) => quadric,
            Self::General(quadric) => quadric,
            Self::Torus(torus) => torus,
            Self::Superellipsoid(superellipsoid) => superellipsoid,
            Self::Blob(blob) => blob,
            Self::Implicit(surface) => surface,
        }
    }

    /// The `kind` in files and reports.
    pub fn kind(&self) -> &'static str {
        self.inner().kind()
    }

    /// What the shape is; a general quadric answers with its class.
    pub fn name(&self) -> &'static str {
        self.inner().name()
    }

    /// What a menu calls a sample.
    pub fn label(&self) -> &'static str {
        self.inner().label()
    }

    pub fn tooltip(&self) -> &'static str {
        self.inner().tooltip()
    }

    pub fn implicit(&self) -> Option<&ImplicitSurface> {
        if let Self::Implicit(surface) = self { Some(surface) } else { None }
    }

    pub fn cut(&self) -> Option<Cut> {
        self.inner().cut()
    }

    /// The cutting plane of a shape that can have one.
    pub fn cut_mut(&mut self) -> Option<&mut Option<Cut>> {
        self.inner_mut().cut_mut()
    }

    /// The same shape, `factor` times as large. An implicit surface has its size from its formula, and keeps it.
    pub fn scaled(mut self, factor: f64) -> Self {
        if self.implicit().is_some() {
            return self;
        }
        self.inner_mut().scale_others(factor);
        for parameter in self.parameters() {
            if matches!(parameter.rule, Rule::Length | Rule::Place) {
                for value in parameter.values {
                    *value *= factor;
                }
            }
        }
        self
    }

    /// Q, where a quadric is the points p = (x, y, z, 1) with pᵀQp = 0.
    pub fn matrix(&self) -> Option<DMat4> {
        self.inner().matrix()
    }

    /// The box that an endless shape is cut off at.
    pub fn limits(&self) -> Option<Bounds> {
        self.inner().limits()
    }

    pub(super) fn sheets(&self) -> Result<Vec<NurbsSurface>, ShapeError> {
        self.inner().sheets()
    }

    pub(super) fn bounds(&self, sheets: &[NurbsSurface]) -> Bounds {
        self.inner().bounds(sheets)
    }

    pub(super) fn mesh(&self, request: &MeshRequest) -> Result<Meshed, TooFine> {
        self.inner().mesh(request)
    }

    pub(super) fn is_slow_to_mesh(&self) -> bool {
        self.inner().is_slow_to_mesh()
    }

    pub(super) fn emptiness(&self, has_sheets: bool) -> &'static str {
        self.inner().emptiness(has_sheets)
    }

    pub(super) fn validate(&mut self) -> Result<(), ShapeError> {
        self.check()?;
        if let Some(mut cut) = self.cut() {
            cut.check()?;
        }
        self.inner_mut().validate()
    }

    pub(super) fn has_centre_grip(&self) -> bool {
        self.inner().has_centre_grip()
    }

    /// The handles other than those of the cutting plane.
    pub(super) fn own_grips(&self) -> Vec<Grip> {
        let mut grips = self.inner().grips();
        if self.has_centre_grip() {
            grips.insert(0, Grip::new("Centre", DVec3::ZERO));
        }
        grips
    }

    /// Moves one of [`Self::own_grips`] other than the centre, which belongs to the placement.
    pub(super) fn move_own_grip(&mut self, grip: usize, to: DVec3) {
        let grip = grip - usize::from(self.has_centre_grip());
        self.inner_mut().move_grip(grip, to);
    }
}

impl Parametric for Primitive {
    fn parameters(&mut self) -> Vec<Parameter<'_>> {
        self.inner_mut().parameters()
    }
}
