//! A section measured by its length, with the corners and noses that should meet those of its neighbours.

use glam::DVec3;

use crate::analysis::{ArcLengthTable, joints, peak};
use crate::numbers::{angle_between, steps};
use crate::nurbs::{NurbsCurve, NurbsError, Side};

/// Sections are compared at this many places.
pub const SAMPLES: usize = 128;

/// In degrees. A joint that turns by more is a corner.
const CORNER: f64 = 10.0;

/// A nose turns by more radians than this between the chords to `NOSE_REACH` samples on either side.
const NOSE: f64 = 0.8;
const NOSE_REACH: usize = 4;

/// Golden sections that place a nose or a seam to about a millionth of the length.
pub const PEAK_ROUNDS: usize = 20;

/// A place this share of the length from a knot moves onto it, so that no sliver of a span is left.
const KNOT_REACH: f64 = 1e-3;

#[derive(Clone, Copy, Debug)]
pub struct Feature {
    /// Of the length.
    pub share: f64,
    pub is_corner: bool,
}

pub struct Section<'a> {
    pub curve: &'a NurbsCurve,
    table: ArcLengthTable<'a>,
}

impl<'a> Section<'a> {
    /// A closed one is periodic.
    pub fn new(curve: &'a NurbsCurve) -> Self {
        Self { curve, table: ArcLengthTable::new(curve) }
    }

    pub fn length(&self) -> f64 {
        self.table.length()
    }

    /// On a closed section the share may be of any lap.
    pub fn parameter(&self, share: f64) -> f64 {
        let share = if self.curve.is_periodic() && share != 1.0 { share.rem_euclid(1.0) } else { share };
        self.table.parameter_at(share * self.length())
    }

    pub fn share_of(&self, u: f64) -> f64 {
        if self.length() > 0.0 { self.table.distance_at(u) / self.length() } else { 0.0 }
    }

    pub fn at(&self, share: f64) -> DVec3 {
        self.curve.at(self.parameter(share))
    }

    /// Of a closed section, without its end.
    pub fn samples(&self) -> Vec<DVec3> {
        steps([0.0, 1.0], SAMPLES)
            .take(SAMPLES + usize::from(!self.curve.is_periodic()))
            .map(|share| self.at(share))
            .collect()
    }

    /// The knots before and after a place.
    pub fn knots_around(&self, share: f64) -> [f64; 2] {
        self.curve.knots().span_domain(self.curve.knots().span(self.parameter(share), Side::After))
    }

    pub fn parameter_or_knot(&self, share: f64) -> f64 {
        let is_near = |knot: &f64| (self.share_of(*knot) - share.rem_euclid(1.0)).abs() <= KNOT_REACH;
        self.knots_around(share).into_iter().find(is_near).unwrap_or_else(|| self.parameter(share))
    }

    /// The same closed curve, starting at a parameter.
    pub fn starting_at(&self, u: f64) -> Result<NurbsCurve, NurbsError> {
        if self.curve.domain().contains(&u) { Ok(self.curve.clone()) } else { self.curve.starting_at(u) }
    }

    /// In order. One on the seam has the share 0.
    pub fn features(&self) -> Vec<Feature> {
        let closed = self.curve.is_periodic();
        let mut features = Vec::new();
        for joint in joints(self.curve, closed) {
            if joint.continuity.angle().is_some_and(|degrees| degrees > CORNER) {
                let share = if joint.u == self.curve.domain()[1] { 0.0 } else { self.share_of(joint.u) };
                features.push(Feature { share, is_corner: true });
            }
        }

        let step = 1.0 / SAMPLES as f64;
        let reach = NOSE_REACH as f64 * step;
        let turn = |[before, at, after]: [DVec3; 3]| angle_between(at - before, after - at);
        let samples = self.samples();
        let turn_at = |index: usize| {
            turn([index + SAMPLES - NOSE_REACH, index, index + NOSE_REACH].map(|index| samples[index % SAMPLES]))
        };
        let inner = if closed { 0..SAMPLES } else { 2 * NOSE_REACH..SAMPLES - 2 * NOSE_REACH };
        let mut turning: Vec<usize> = inner.filter(|&index| turn_at(index) > NOSE).collect();
        turning.sort_by(|&a, &b| turn_at(b).total_cmp(&turn_at(a)));
        for index in turning {
            let rough = index as f64 * step;
            if features.iter().all(|other| apart(other.share, rough) > 2.0 * reach) {
                let sharpness = |share: f64| turn([share - reach, share, share + reach].map(|share| self.at(share)));
                let (share, _) = peak([rough - step, rough + step], PEAK_ROUNDS, sharpness);
                let share = if apart(share, 0.0) <= KNOT_REACH { 0.0 } else { share.rem_euclid(1.0) };
                features.push(Feature { share, is_corner: false });
            }
        }
        features.sort_by(|a, b| a.share.total_cmp(&b.share));
        features.dedup_by(|next, kept| next.share - kept.share <= KNOT_REACH);
        features
    }
}

/// The shorter way round between two shares of a loop.
pub fn apart(a: f64, b: f64) -> f64 {
    let ahead = (a - b).rem_euclid(1.0);
    ahead.min(1.0 - ahead)
}
