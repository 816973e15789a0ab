//! Distance along a curve, and the parameter at a distance.

use super::length::{estimate, integrate, stretches};
use super::roots::{Limits, Sample, find_root};
use crate::numbers::steps;
use crate::nurbs::{NurbsCurve, Side};

/// Within this share of a stretch, one quadrature rule is as good as the adaptive one.
const MARKS_PER_STRETCH: usize = 8;

/// A distance is met to this share of the gap between two marks, which is finer than the marks are known.
const ACCURACY: f64 = 1e-12;

/// Enough for bisection alone to reach that accuracy.
const MAX_SAMPLES: usize = 40;

pub struct ArcLengthTable<'a> {
    speed: Box<dyn Fn(f64) -> f64 + 'a>,
    marks: Vec<Mark>,
}

#[derive(Clone, Copy)]
struct Mark {
    u: f64,
    /// Along the curve from its start.
    distance: f64,
}

impl<'a> ArcLengthTable<'a> {
    pub fn new(curve: &'a NurbsCurve) -> Self {
        let inner = stretches(curve).into_iter().flat_map(|stretch| steps(stretch, MARKS_PER_STRETCH).skip(1));
        let parameters: Vec<f64> = [curve.domain()[0]].into_iter().chain(inner).collect();
        Self::of_speed(&parameters, |u| curve.combine(&curve.basis(u, 1, Side::After), 1).length())
    }

    /// For any path. Its speed must be smooth and nearly even between the `parameters`.
    pub fn of_speed(parameters: &[f64], speed: impl Fn(f64) -> f64 + 'a) -> Self {
        let mut marks = vec![Mark { u: parameters[0], distance: 0.0 }];
        for &u in &parameters[1..] {
            let last = marks[marks.len() - 1];
            marks.push(Mark { u, distance: last.distance + integrate(&speed, [last.u, u]) });
        }
        Self { speed: Box::new(speed), marks }
    }

    pub fn length(&self) -> f64 {
        self.marks[self.marks.len() - 1].distance
    }

    pub fn distance_at(&self, u: f64) -> f64 {
        self.distance_from(self.marks[self.marks.partition_point(|mark| mark.u <= u).max(1) - 1], u)
    }

    /// The distance at `u`, measured on from the mark before it.
    fn distance_from(&self, mark: Mark, u: f64) -> f64 {
        mark.distance + estimate(&self.speed, [mark.u, u])
    }

    /// Newton's method, kept inside its bracket.
    pub fn parameter_at(&self, distance: f64) -> f64 {
        let next = self.marks.partition_point(|mark| mark.distance < distance).min(self.marks.len() - 1);
        let start = self.marks[next.max(1) - 1];
        let end = self.marks[next];
        if distance >= end.distance || next == 0 {
            return end.u;
        }
        let gap = end.distance - start.distance;
        let guess = start.u + (end.u - start.u) * (distance - start.distance) / gap;
        let tolerance = ACCURACY * gap + 4.0 * f64::EPSILON * distance;
        let root = find_root([start.u, end.u], guess, Limits::samples(MAX_SAMPLES), |u| {
            let excess = self.distance_from(start, u) - distance;
            if excess.abs() <= tolerance {
                Sample::CloseEnough
            } else {
                Sample::Value { value: excess, slope: Some((self.speed)(u)) }
            }
        });
        root.parameter
    }
}
