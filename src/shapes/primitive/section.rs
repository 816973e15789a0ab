//! The plane that cuts a quadric, and the conic in which it does.

use glam::{DAffine3, DMat3, DMat4, DVec3};

use crate::numbers::turn;
use crate::shapes::parameters::{Parameter, Parametric, Rule};
use crate::shapes::{Conic, ConicForm, ShapeError};

/// A factor below this share of the quadric's largest is what turning into the plane left of zero.
const NOISE: f64 = 1e-13;

/// In the shape's own coordinates.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cut {
    pub point: DVec3,
    /// In degrees: how far the plane is tipped from level, and towards where.
    pub angles: [f64; 2],
}

impl Cut {
    pub fn frame(&self) -> DAffine3 {
        DAffine3::from_mat3_translation(turn(DVec3::Z, self.angles[1]) * turn(DVec3::Y, self.angles[0]), self.point)
    }

    /// To the nearest degree, so that a drag can land on a parabola.
    pub(super) fn face(&mut self, normal: DVec3) {
        self.angles = [normal.truncate().length().atan2(normal.z), normal.y.atan2(normal.x)]
            .map(|angle| angle.to_degrees().round() + 0.0);
    }

    /// The conic on the quadric with this matrix; a hyperbola comes as its two branches.
    pub(super) fn section(&self, quadric: DMat4, placement: DAffine3, reach: f64) -> Result<Vec<Conic>, ShapeError> {
        let frame = DMat4::from(self.frame());
        let [x, y, _, w] = (frame.transpose() * quadric * frame).to_cols_array_2d();
        let noise = NOISE * DMat3::from_mat4(quadric).abs().to_cols_array().into_iter().fold(0.0, f64::max);
        let [a, b, c] = [x[0], x[1], y[1]].map(|factor| if factor.abs() <= noise { 0.0 } else { factor });
        let branch = |other_branch| Conic {
            form: ConicForm::Equation { coefficients: [a, b, c, w[0], w[1], w[3]], reach, other_branch },
            plane: self.frame(),
        };
        let count = 1 + usize::from(branch(false).principal()?.other_branch().is_some());
        let placed = |other| branch(other).restated(crate::shapes::ConicMethod::Handles)?.transformed(placement);
        [false, true].into_iter().take(count).map(placed).collect()
    }
}

impl Parametric for Cut {
    fn parameters(&mut self) -> Vec<Parameter<'_>> {
        vec![
            Parameter::new("point", "Through", Rule::Place, self.point.as_mut()),
            Parameter::new("angles", "Angles °", Rule::Degrees, &mut self.angles).named(&["tilt", "turn"]),
        ]
    }
}
