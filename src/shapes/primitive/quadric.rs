//! The named quadrics: each is a unit shape stretched along its axes.

use glam::{DMat4, DVec3};

use super::contract::{PrimitiveKind, radii_grips, radii_parameter};
use super::section::Cut;
use super::unit_quadric::QuadricKind;
use crate::nurbs::NurbsSurface;
use crate::shapes::{Grip, Parameter, Parametric, Rule, ShapeError};

#[derive(Clone, Debug, PartialEq)]
pub struct Quadric {
    pub kind: QuadricKind,
    pub radii: DVec3,
    /// A hyperboloid is drawn to this many times its third radius; the others to their radii.
    pub extent: f64,
    pub cut: Option<Cut>,
}

impl Quadric {
    fn sample(kind: QuadricKind) -> Self {
        let radii = if kind.has_hyperbolic_profile() {
            DVec3::new(4.0, 3.0, 4.0)
        } else if matches!(kind, QuadricKind::Sphere | QuadricKind::Cone) {
            DVec3::splat(8.0)
        } else {
            DVec3::new(10.0, 7.0, 6.0)
        };
        Self { kind, radii, extent: 2.0, cut: None }
    }

    fn is_sphere(&self) -> bool {
        self.kind == QuadricKind::Sphere
    }

    /// The radii, with a sphere's one radius for all three.
    pub fn semi_axes(&self) -> DVec3 {
        if self.is_sphere() { DVec3::splat(self.radii.x) } else { self.radii }
    }

    /// How far the unit shape is drawn along each axis.
    fn reach(&self) -> DVec3 {
        if self.kind == QuadricKind::HyperbolicCylinder {
            DVec3::new(1.0, self.extent, 1.0)
        } else if self.kind.has_hyperbolic_profile() {
            DVec3::splat(self.extent)
        } else {
            DVec3::ONE
        }
    }
}

impl Parametric for Quadric {
    fn parameters(&mut self) -> Vec<Parameter<'_>> {
        if self.is_sphere() {
            return vec![Parameter::one("radius", "Radius", Rule::Length, &mut self.radii.x)];
        }
        let mut parameters = vec![radii_parameter(&mut self.radii)];
        if self.kind.has_hyperbolic_profile() {
            parameters.push(Parameter::one("extent", "Extent", Rule::Within(1.01, 20.0), &mut self.extent).optional());
        }
        parameters
    }
}

impl PrimitiveKind for Quadric {
    fn samples() -> Vec<Self> {
        QuadricKind::ALL.map(Self::sample).into()
    }

    fn kind(&self) -> &'static str {
        self.kind.kind()
    }

    fn name(&self) -> &'static str {
        self.kind.name()
    }

    fn tooltip(&self) -> &'static str {
        "An exact quadric"
    }

    /// Makes the radii that a sphere does not use equal, so that equal shapes compare equal.
    fn validate(&mut self) -> Result<(), ShapeError> {
        self.radii = self.semi_axes();
        Ok(())
    }

    fn sheets(&self) -> Result<Vec<NurbsSurface>, ShapeError> {
        let unit = self.kind.unit_sheets(self.reach())?;
        Ok(unit.iter().map(|sheet| sheet.mapped(|point| point * self.semi_axes())).collect::<Result<_, _>>()?)
    }

    fn grips(&self) -> Vec<Grip> {
        if self.is_sphere() { vec![Grip::new("Radius", DVec3::X * self.radii.x)] } else { radii_grips(self.radii) }
    }

    fn move_grip(&mut self, grip: usize, to: DVec3) {
        if self.is_sphere() {
            self.radii = DVec3::splat(to.length());
        } else {
            self.radii[grip] = to[grip];
        }
    }

    fn matrix(&self) -> Option<DMat4> {
        let to_unit = DMat4::from_scale(self.semi_axes().recip());
        Some(to_unit * self.kind.unit_matrix() * to_unit)
    }

    fn cut(&self) -> Option<Cut> {
        self.cut
    }

    fn cut_mut(&mut self) -> Option<&mut Option<Cut>> {
        Some(&mut self.cut)
    }
}
