//! A shape in another family: exactly where the mathematics allows, else to a tolerance.

use super::families::{Converted, KnotRule, bspline};
use crate::analysis::Deviation;
use crate::fitting::{self, FitError};
use crate::nurbs::NurbsCurve;
use crate::shapes::{Family, Spline};

impl Spline {
    /// `shape` in `family`, and how far that is from it. A closed shape is periodic.
    pub fn converted(shape: &NurbsCurve, family: Family, tolerance: f64) -> Converted {
        match family.rules().exactly(shape) {
            Some(exact) => Ok((exact, Deviation::default())),
            None => family.rules().approximately(shape, tolerance),
        }
    }

    /// `shape` in `family` if that can hold it exactly, and otherwise as a B-spline or NURBS.
    pub fn like(shape: &NurbsCurve, family: Family) -> Self {
        let exact = family.rules().exactly(shape);
        exact.filter(|spline| spline.keeps_parameter_of(shape)).unwrap_or_else(|| Self::from_nurbs(shape))
    }

    /// Preset knots may be those of the shape only after scaling and shifting, which changes the parameter.
    fn keeps_parameter_of(&self, shape: &NurbsCurve) -> bool {
        match self.family.knot_rule() {
            KnotRule::Uniform | KnotRule::OpenUniform => {
                bspline::knots(self).is_ok_and(|knots| knots == *shape.knots())
            }
            KnotRule::Implied | KnotRule::Own => true,
        }
    }
}

/// The fit for a family that can hold any polynomial cubic exactly.
pub(super) fn by_way_of_cubic(shape: &NurbsCurve, family: Family, tolerance: f64) -> Converted {
    let cubic = if family.has_fixed_joints() {
        fitting::fewest_cubics(shape, tolerance)?
    } else {
        fitting::as_cubic(shape, 2, tolerance)?
    };
    let spline = family.rules().exactly(&cubic).ok_or(FitError::Gap)?;
    Ok((spline, Deviation::between(shape, &cubic)))
}
