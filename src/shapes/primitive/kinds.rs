//! The kinds of primitive, each with a file for all that is particular to it.

use glam::{DMat4, DVec3};

use super::blob::Blob;
use super::contract::{MeshRequest, PrimitiveKind};
use super::general::GeneralQuadric;
use super::quadric::Quadric;
use super::section::Cut;
use super::superellipsoid::Superellipsoid;
use super::torus::{self, Torus};
use crate::mesh::{Mesh, TooFine};
use crate::nurbs::{Bounds, NurbsSurface};
use crate::shapes::{Grip, Parameter, Parametric, Rule, ShapeError};

/// In the shape's own coordinates.
#[derive(Clone, Debug, PartialEq)]
pub enum Primitive {
    Quadric(Quadric),
    General(GeneralQuadric),
    /// The fields of a [`Torus`].
    Torus {
        major: f64,
        minor: f64,
        aspect: f64,
    },
    Superellipsoid(Superellipsoid),
    Blob(Blob),
}

impl Primitive {
    /// One of each kind, about 10 units in radius.
    pub fn samples() -> Vec<Self> {
        let mut samples = Vec::new();
        samples.extend(Quadric::samples().into_iter().map(Self::Quadric));
        samples.extend(GeneralQuadric::samples().into_iter().map(Self::General));
        samples.extend(Torus::samples().into_iter().map(Self::from));
        samples.extend(Superellipsoid::samples().into_iter().map(Self::Superellipsoid));
        samples.extend(Blob::samples().into_iter().map(Self::Blob));
        samples
    }

    fn ask<T>(&self, question: impl FnOnce(&dyn PrimitiveKind) -> T) -> T {
        match self {
            Self::Quadric(quadric) => question(quadric),
            Self::General(quadric) => question(quadric),
            &Self::Torus { major, minor, aspect } => question(&Torus { major, minor, aspect }),
            Self::Superellipsoid(superellipsoid) => question(superellipsoid),
            Self::Blob(blob) => question(blob),
        }
    }

    fn change<T>(&mut self, edit: impl FnOnce(&mut dyn PrimitiveKind) -> T) -> T {
        match self {
            Self::Quadric(quadric) => edit(quadric),
            Self::General(quadric) => edit(quadric),
            &mut Self::Torus { major, minor, aspect } => {
                let mut torus = Torus { major, minor, aspect };
                let outcome = edit(&mut torus);
                *self = torus.into();
                outcome
            }
            Self::Superellipsoid(superellipsoid) => edit(superellipsoid),
            Self::Blob(blob) => edit(blob),
        }
    }

    /// The `kind` in files and reports.
    pub fn kind(&self) -> &'static str {
        self.ask(|inner| inner.kind())
    }

    /// What the shape is; a general quadric answers with its class.
    pub fn name(&self) -> &'static str {
        self.ask(|inner| inner.name())
    }

    /// What a menu calls a sample.
    pub fn label(&self) -> &'static str {
        self.ask(|inner| inner.label())
    }

    pub fn tooltip(&self) -> &'static str {
        self.ask(|inner| inner.tooltip())
    }

    pub fn cut(&self) -> Option<Cut> {
        self.ask(|inner| inner.cut())
    }

    /// The cutting plane of a shape that can have one.
    pub fn cut_mut(&mut self) -> Option<&mut Option<Cut>> {
        match self {
            Self::Quadric(quadric) => Some(&mut quadric.cut),
            Self::General(quadric) => Some(&mut quadric.cut),
            Self::Torus { .. } | Self::Superellipsoid(_) | Self::Blob(_) => None,
        }
    }

    /// The same shape, `factor` times as large.
    pub fn scaled(mut self, factor: f64) -> Self {
        self.change(|inner| inner.scale_others(factor));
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
        self.ask(|inner| inner.matrix())
    }

    /// The box that an endless shape is cut off at.
    pub fn limits(&self) -> Option<Bounds> {
        self.ask(|inner| inner.limits())
    }

    pub(super) fn sheets(&self) -> Result<Vec<NurbsSurface>, ShapeError> {
        self.ask(|inner| inner.sheets())
    }

    pub(super) fn bounds(&self, sheets: &[NurbsSurface]) -> Bounds {
        self.ask(|inner| inner.bounds(sheets))
    }

    pub(super) fn mesh(&self, request: &MeshRequest) -> Result<Mesh, TooFine> {
        self.ask(|inner| inner.mesh(request))
    }

    pub(super) fn is_slow_to_mesh(&self) -> bool {
        self.ask(|inner| inner.is_slow_to_mesh())
    }

    pub(super) fn emptiness(&self, has_sheets: bool) -> &'static str {
        self.ask(|inner| inner.emptiness(has_sheets))
    }

    pub(super) fn validate(&mut self) -> Result<(), ShapeError> {
        self.check()?;
        if let Some(mut cut) = self.cut() {
            cut.check()?;
        }
        self.change(|inner| inner.validate())
    }

    pub(super) fn has_centre_grip(&self) -> bool {
        self.ask(|inner| inner.has_centre_grip())
    }

    /// The handles other than those of the cutting plane.
    pub(super) fn own_grips(&self) -> Vec<Grip> {
        let mut grips = self.ask(|inner| inner.grips());
        if self.has_centre_grip() {
            grips.insert(0, Grip::new("Centre", DVec3::ZERO));
        }
        grips
    }

    /// Moves one of [`Self::own_grips`] other than the centre, which belongs to the placement.
    pub(super) fn move_own_grip(&mut self, grip: usize, to: DVec3) {
        let grip = grip - usize::from(self.has_centre_grip());
        self.change(|inner| inner.move_grip(grip, to));
    }
}

impl From<Torus> for Primitive {
    fn from(Torus { major, minor, aspect }: Torus) -> Self {
        Self::Torus { major, minor, aspect }
    }
}

impl Parametric for Primitive {
    fn parameters(&mut self) -> Vec<Parameter<'_>> {
        match self {
            Self::Quadric(quadric) => quadric.parameters(),
            Self::General(quadric) => quadric.parameters(),
            Self::Torus { major, minor, aspect } => torus::parameters(major, minor, aspect),
            Self::Superellipsoid(superellipsoid) => superellipsoid.parameters(),
            Self::Blob(blob) => blob.parameters(),
        }
    }
}
