//! A ring about the z axis, with a round or elliptical section.

use std::f64::consts::TAU;

use glam::DVec3;

use super::contract::PrimitiveKind;
use crate::nurbs::{NurbsCurve, NurbsSurface};
use crate::shapes::{Grip, Parameter, Parametric, Rule, ShapeError};

/// A dragged aspect this close to 1 becomes 1, since a hand cannot land on a round tube exactly.
const ROUND_SNAP: f64 = 0.03;

#[derive(Clone, Debug, PartialEq)]
pub struct Torus {
    pub major: f64,
    pub minor: f64,
    /// The tube's radius along the axis is this many times `minor`.
    pub aspect: f64,
}

impl Parametric for Torus {
    fn parameters(&mut self) -> Vec<Parameter<'_>> {
        vec![
            Parameter::one("major_radius", "Major", Rule::Length, &mut self.major),
            Parameter::one("minor_radius", "Minor", Rule::Length, &mut self.minor),
            Parameter::one("aspect", "Aspect", Rule::Within(0.01, 100.0), &mut self.aspect).optional(),
        ]
    }
}

impl PrimitiveKind for Torus {
    fn samples() -> Vec<Self> {
        vec![Self { major: 8.0, minor: 3.0, aspect: 1.0 }]
    }

    fn kind(&self) -> &'static str {
        "torus"
    }

    fn name(&self) -> &'static str {
        "Torus"
    }

    fn tooltip(&self) -> &'static str {
        "A ring with a round or elliptical section"
    }

    fn validate(&mut self) -> Result<(), ShapeError> {
        if self.minor >= self.major {
            return Err(ShapeError::Unfit(
                "the minor radius must be below the major radius, or the tube passes through itself",
            ));
        }
        Ok(())
    }

    fn sheets(&self) -> Result<Vec<NurbsSurface>, ShapeError> {
        let axes = [DVec3::X * self.minor, DVec3::Z * (self.minor * self.aspect)];
        let tube = NurbsCurve::arc(DVec3::X * self.major, axes, [0.0, TAU])?;
        Ok(vec![NurbsSurface::revolved(&tube.looped()?, DVec3::ZERO, DVec3::Z, 360.0)?])
    }

    fn grips(&self) -> Vec<Grip> {
        vec![
            Grip::new("Major", DVec3::X * self.major),
            Grip::new("Minor", DVec3::X * (self.major + self.minor)),
            Grip::new("Height", DVec3::new(self.major, 0.0, self.minor * self.aspect)),
        ]
    }

    fn move_grip(&mut self, grip: usize, to: DVec3) {
        match grip {
            0 => self.major = to.x,
            1 => self.minor = to.x - self.major,
            _ => {
                let aspect = to.z / self.minor;
                self.aspect = if (aspect - 1.0).abs() > ROUND_SNAP { aspect } else { 1.0 };
            }
        }
    }
}
