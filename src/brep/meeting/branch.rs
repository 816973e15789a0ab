//! From the stations of a branch to a light curve, which is exact for a line or a circle.

use std::f64::consts::TAU;

use glam::DVec3;

use crate::fitting::{FitError, cubic_following};
use crate::nurbs::{Bounds, Knots, NurbsCurve, NurbsError, distance_to_segment};

/// Stations are found to rounding, so those of a true line or circle are within this share of its size of it.
const EXACT: f64 = 1e-8;
/// Any three stations lie on a circle, so it takes this many to tell.
const LEAST_ON_CIRCLE: usize = 5;

/// A point and the unit tangent there.
type Station = (DVec3, DVec3);

pub struct Branch {
    /// A closed one ends with its first again.
    pub stations: Vec<Station>,
    pub is_closed: bool,
}

/// The control points of a cubic that is as near to an arc as it can be.
pub fn cubic_between((from, leaving): Station, (to, arriving): Station) -> [DVec3; 4] {
    let cos_of_half_turn = (leaving + arriving).length() / 2.0;
    let handle = from.distance(to) / 1.5 / (1.0 + cos_of_half_turn);
    [from, from + leaving * handle, to - arriving * handle, to]
}

impl Branch {
    pub fn length(&self) -> f64 {
        self.stations.windows(2).map(|pair| pair[0].0.distance(pair[1].0)).sum()
    }

    /// One cubic for each step, with a parameter that is close to the arc length.
    pub fn cubics(&self) -> Result<NurbsCurve, NurbsError> {
        let mut points = vec![self.stations[0].0];
        let mut breaks = vec![0.0];
        for pair in self.stations.windows(2) {
            let cubic = cubic_between(pair[0], pair[1]);
            breaks.extend([breaks[breaks.len() - 1] + 3.0 * cubic[0].distance(cubic[1]); 3]);
            points.extend(&cubic[1..]);
        }
        breaks.truncate(breaks.len() - 2);
        let weights = vec![1.0; points.len()];
        NurbsCurve::new(Knots::clamped(3, &breaks)?, points, weights)
    }

    pub fn curve(&self, tolerance: f64) -> Result<NurbsCurve, FitError> {
        let cubics = self.cubics()?;
        let [first, last] = [self.stations[0], self.stations[self.stations.len() - 1]];
        let bounds = Bounds::of(self.stations.iter().map(|station| station.0));
        let slack = (EXACT * bounds.size() + bounds.rounding()).min(tolerance);
        if cubics.points().iter().all(|&point| distance_to_segment(point, [first.0, last.0]) <= slack) {
            return Ok(NurbsCurve::bezier(&[first.0, last.0])?);
        }
        if let Some(arc) = self.arc(slack) {
            return Ok(arc);
        }
        // Enough spans at the start for the samples to meet every step.
        let steps = cubics.knots().breaks();
        let mut breaks: Vec<f64> = steps[..steps.len() - 1].chunks(8).map(|group| group[0]).collect();
        if breaks.len() > 1 {
            breaks.pop();
        }
        breaks.push(cubics.domain()[1]);
        Ok(cubic_following(|distance| cubics.at(distance), breaks, Some([first.1, last.1]), tolerance)?.0)
    }

    fn arc(&self, slack: f64) -> Option<NurbsCurve> {
        let count = self.stations.len();
        if count < LEAST_ON_CIRCLE {
            return None;
        }
        let start = self.stations[0].0;
        let [a, b] = [count / 3, 2 * count / 3].map(|index| self.stations[index].0 - start);
        let normal = a.cross(b);
        let center =
            start + (b * a.length_squared() - a * b.length_squared()).cross(normal) / (2.0 * normal.length_squared());
        let axis = normal.try_normalize()?;
        let axes = [start - center, axis.cross(start - center)];
        let is_on_circle = |&(point, _): &Station| {
            (point - center).dot(axis).abs() <= slack && (point.distance(center) - axes[0].length()).abs() <= slack
        };
        if !self.stations.iter().all(is_on_circle) {
            return None;
        }
        let turn = |pair: &[Station]| crate::numbers::angle_between(pair[0].0 - center, pair[1].0 - center);
        let angle = if self.is_closed { TAU } else { self.stations.windows(2).map(turn).sum() };
        NurbsCurve::arc(center, axes, [0.0, angle]).ok()
    }
}
