//! Distance along a curve, and the parameter at a distance.

use super::length::{estimate, length_over, stretches};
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
    curve: &'a NurbsCurve,
    /// Parameters with the distance at each.
    marks: Vec<(f64, f64)>,
}

impl<'a> ArcLengthTable<'a> {
    pub fn new(curve: &'a NurbsCurve) -> Self {
        let mut marks = vec![(curve.domain()[0], 0.0)];
        for u in stretches(curve).into_iter().flat_map(|stretch| steps(stretch, MARKS_PER_STRETCH).skip(1)) {
            let (last, distance) = marks[marks.len() - 1];
            marks.push((u, distance + length_over(curve, [last, u])));
        }
        Self { curve, marks }
    }

    pub fn length(&self) -> f64 {
        self.marks[self.marks.len() - 1].1
    }

    fn speed(&self, u: f64) -> f64 {
        self.curve.combine(&self.curve.basis(u, 1, Side::After), 1).length()
    }

    pub fn distance_at(&self, u: f64) -> f64 {
        let (from, distance) = self.marks[self.marks.partition_point(|mark| mark.0 <= u).max(1) - 1];
        distance + estimate(|u| self.speed(u), [from, u])
    }

    /// Newton's method, kept inside its bracket.
    pub fn parameter_at(&self, distance: f64) -> f64 {
        let next = self.marks.partition_point(|mark| mark.1 < distance).min(self.marks.len() - 1);
        let (start, walked) = self.marks[next.max(1) - 1];
        let (end, reached) = self.marks[next];
        if distance >= reached || next == 0 {
            return end;
        }
        let guess = start + (end - start) * (distance - walked) / (reached - walked);
        let tolerance = ACCURACY * (reached - walked) + 4.0 * f64::EPSILON * distance;
        let root = find_root([start, end], guess, Limits::samples(MAX_SAMPLES), |u| {
            let excess = walked + estimate(|u| self.speed(u), [start, u]) - distance;
            if excess.abs() <= tolerance {
                Sample::CloseEnough
            } else {
                Sample::Value { value: excess, slope: Some(self.speed(u)) }
            }
        });
        root.parameter
    }
}
