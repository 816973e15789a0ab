//! Straight lines, single Bézier pieces and elliptical arcs as exact NURBS.

use std::f64::consts::FRAC_PI_2;

use glam::DVec3;

use crate::numbers::steps;
use crate::nurbs::tolerance::{SAME_KNOT, SAME_WEIGHT};
use crate::nurbs::{Knots, NurbsCurve, NurbsError};

/// An arc that passes a whole number of quarter turns by this much does so by rounding, and needs no further piece.
const QUARTER_TURN_SLACK: f64 = 1e-9;

/// The error of a sine or cosine that should be a whole number.
const TRIGONOMETRIC_ROUNDING: f64 = 1e-15;

impl NurbsCurve {
    /// One polynomial piece from 0 to 1.
    pub(crate) fn bezier(points: &[DVec3]) -> Result<Self, NurbsError> {
        Self::new(
            Knots::clamped(points.len().saturating_sub(1), &[0.0, 1.0])?,
            points.to_vec(),
            vec![1.0; points.len()],
        )
    }

    /// `center + axes[0]·cos θ + axes[1]·sin θ` from one angle to another, in quadratics of at most a quarter turn.
    pub(crate) fn arc(center: DVec3, axes: [DVec3; 2], angles: [f64; 2]) -> Result<Self, NurbsError> {
        let count = ((angles[1] - angles[0]).abs() / FRAC_PI_2 - QUARTER_TURN_SLACK).ceil().clamp(1.0, 8.0) as usize;
        let weight = ((angles[1] - angles[0]) / count as f64 / 2.0).cos();
        // Keeps the quarter points of a circle, and the corners between them, exactly on their round numbers.
        let tidy =
            |value: f64| if (value - value.round()).abs() < TRIGONOMETRIC_ROUNDING { value.round() } else { value };
        let control = |(index, angle): (usize, f64)| {
            let weight = if index % 2 == 1 { weight } else { 1.0 };
            (center + axes[0] * tidy(angle.cos() / weight) + axes[1] * tidy(angle.sin() / weight), weight)
        };
        let breaks: Vec<f64> = (1..=2 * count).map(|index| (index / 2) as f64).collect();
        Self::from_controls(Knots::clamped(2, &breaks)?, steps(angles, 2 * count).enumerate().map(control), false)
    }

    /// The image under an affine map.
    pub(crate) fn mapped(&self, map: impl Fn(DVec3) -> DVec3) -> Result<Self, NurbsError> {
        Self::from_controls(
            self.knots().clone(),
            self.controls().map(|(point, weight)| (map(point), weight)),
            self.is_periodic(),
        )
    }

    /// The same curve marked periodic, if its last points and knots repeat its first.
    pub(crate) fn wrapped(&self) -> Option<Self> {
        let degree = self.degree();
        let values = self.knots().values();
        let [from, to] = self.domain();
        let count = self.points().len() - degree;
        let knots = Knots::periodic(degree, self.knots().in_domain()).ok()?;
        // The outermost knots shape nothing, and other programs write what they like there.
        let repeats = (1..values.len() - 1)
            .all(|index| (values[index] - knots.values()[index]).abs() <= SAME_KNOT * (to - from) / count as f64);
        let same = |index: usize| {
            let apart = self.points()[index].distance(self.points()[index + count]);
            apart <= self.bounds().negligible()
                && (self.weights()[index] / self.weights()[index + count] - 1.0).abs() <= SAME_WEIGHT
        };
        if !(repeats && count > 1 && (0..degree).all(same)) {
            return None;
        }
        Self::from_controls(knots, self.controls().take(count), true).ok()
    }
}
