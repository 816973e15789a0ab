//! Curves that follow from a definition, and not from points that a person placed.

use glam::{DAffine3, DVec3};

use crate::shapes::{Conic, ConicForm, ConicKind, Family, Formula, Grip, ShapeError, Spline};

/// A rotation keeps lengths to within this, and must not make a tolerance creep.
const RIGID: f64 = 1e-9;

#[derive(Clone, Debug, PartialEq)]
pub enum Definition {
    Conic(Conic),
    Formula(Formula),
}

impl Definition {
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Conic(_) => "conic",
            Self::Formula(_) => "formula",
        }
    }

    /// Also makes the numbers that the form does not use equal, so that equal shapes compare equal.
    pub(super) fn spline(&mut self) -> Result<Spline, ShapeError> {
        if let Self::Conic(Conic { form: ConicForm::Handles(principal), .. }) = self
            && matches!(principal.kind, ConicKind::Circle | ConicKind::Parabola)
        {
            principal.radii[1] = principal.radii[0];
        }
        crate::shapes::primitive::check_placement(self.placement())?;
        Ok(match self {
            Self::Conic(conic) => Spline::like(&conic.lower()?, Family::Nurbs),
            Self::Formula(formula) => Spline::from_nurbs(&formula.lower()?),
        })
    }

    pub fn placement(&self) -> DAffine3 {
        match self {
            Self::Conic(conic) => conic.plane,
            Self::Formula(formula) => formula.placement,
        }
    }

    pub fn grips(&self) -> Vec<Grip> {
        match self {
            Self::Conic(conic) => conic.grips(),
            Self::Formula(formula) => vec![Grip::new("Origin", formula.placement.translation)],
        }
    }

    pub(super) fn move_grip(&mut self, grip: usize, to: DVec3) -> Result<(), ShapeError> {
        match self {
            Self::Conic(conic) => conic.move_grip(grip, to)?,
            Self::Formula(formula) => formula.placement.translation = to,
        }
        Ok(())
    }

    pub(super) fn transformed(&self, map: DAffine3) -> Result<Self, ShapeError> {
        Ok(match self {
            Self::Conic(conic) => Self::Conic(conic.transformed(map)?),
            Self::Formula(formula) => {
                // The tolerance is a length, and grows with the curve.
                let growth =
                    DVec3::AXES.map(|axis| map.transform_vector3(axis).length()).into_iter().fold(0.0, f64::max);
                let tolerance =
                    if (growth - 1.0).abs() < RIGID { formula.tolerance } else { formula.tolerance * growth };
                Self::Formula(Formula { placement: map * formula.placement, tolerance, ..formula.clone() })
            }
        })
    }
}
