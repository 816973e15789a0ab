//! Finding where a formula is undefined, has a pole or jumps, before any curve is fitted to it.

use glam::DVec3;

use crate::analysis::{crossing, peak};
use crate::numbers::{brief, steps};
use crate::shapes::ShapeError;

/// A search ends within this share of the range from 0 when it means 0.
const NEAR_ZERO: f64 = 1e-9;

/// A smooth curve does not stray this many steps away between two samples.
const POLE_HEIGHT: f64 = 1e4;

/// A prime, so that the samples do not keep step with a periodic formula.
const SAMPLES: usize = 1021;
/// Only this many of the longest steps are searched for a pole or a jump.
const SUSPECTS: usize = 6;

pub fn scan(range: [f64; 2]) -> impl Iterator<Item = f64> {
    steps(range, SAMPLES)
}

pub fn check(
    function: impl Fn(f64) -> DVec3 + Copy,
    range: [f64; 2],
    tolerance: f64,
    variable: &str,
) -> Result<(), ShapeError> {
    let samples = scan(range).map(|t| Sample { t, point: function(t) }).collect();
    let search = Search { function, range, tolerance, variable, samples };
    search.check_defined()?;
    let mut suspects: Vec<usize> = (0..SAMPLES).collect();
    suspects.sort_by(|&a, &b| search.step(b).total_cmp(&search.step(a)));
    for &suspect in &suspects[..SUSPECTS] {
        if let Err(found) = search.check_step(suspect) {
            // Once there is trouble, it is worth a search from the start for the first of it.
            for index in 0..SAMPLES {
                search.check_step(index)?;
            }
            return Err(found);
        }
    }
    Ok(())
}

struct Sample {
    t: f64,
    point: DVec3,
}

struct Search<'a, F> {
    function: F,
    range: [f64; 2],
    tolerance: f64,
    variable: &'a str,
    samples: Vec<Sample>,
}

impl<F: Fn(f64) -> DVec3 + Copy> Search<'_, F> {
    /// A parameter as a message gives it.
    fn named(&self, t: f64) -> String {
        brief(if t.abs() < NEAR_ZERO * (self.range[1] - self.range[0]) { 0.0 } else { t })
    }

    fn step(&self, index: usize) -> f64 {
        self.samples[index].point.distance(self.samples[index + 1].point)
    }

    fn check_defined(&self) -> Result<(), ShapeError> {
        let Self { function, variable, samples, .. } = self;
        let Some(first) = samples.iter().position(|sample| !sample.point.is_finite()) else { return Ok(()) };
        let from = crossing([samples[first.saturating_sub(1)].t, samples[first].t], |t| !function(t).is_finite());
        let to = match (first..=SAMPLES).find(|&index| samples[index].point.is_finite()) {
            Some(next) => crossing([samples[next - 1].t, samples[next].t], |t| function(t).is_finite()),
            None => self.range[1],
        };
        let [from, to] = [from, to].map(|t| self.named(t));
        let stretch =
            if from == to { format!("at {variable} = {from}") } else { format!("from {variable} = {from} to {to}") };
        Err(ShapeError::Singular(format!("is undefined {stretch}")))
    }

    /// Looks for a pole or a jump between a sample and the next.
    fn check_step(&self, index: usize) -> Result<(), ShapeError> {
        let Self { function, variable, samples, .. } = self;
        let before = &samples[index.saturating_sub(1)];
        let after = &samples[(index + 2).min(SAMPLES)];
        let (peak_t, height) = peak([before.t, after.t], 70, |t| {
            let distance = function(t).distance(before.point);
            if distance.is_finite() { distance } else { f64::INFINITY }
        });
        let (jump_t, jump) = widest_gap(function, [samples[index].t, samples[index + 1].t]);
        for (t, size) in [(peak_t, height), (jump_t, jump)] {
            if size > POLE_HEIGHT * self.step(index).max(self.tolerance) {
                return Err(ShapeError::Singular(format!("has a pole at {variable} = {}", self.named(t))));
            }
        }
        if jump > self.tolerance {
            return Err(ShapeError::Singular(format!("jumps at {variable} = {}", self.named(jump_t))));
        }
        Ok(())
    }
}

/// Keeps halving towards the longer step. On a continuous curve the step shrinks to nothing.
fn widest_gap(function: impl Fn(f64) -> DVec3, [mut low, mut high]: [f64; 2]) -> (f64, f64) {
    for _ in 0..200 {
        let middle = low.midpoint(high);
        if middle == low || middle == high || !function(middle).is_finite() {
            break;
        }
        let lower_is_longer = function(low).distance(function(middle)) > function(middle).distance(function(high));
        *(if lower_is_longer { &mut high } else { &mut low }) = middle;
    }
    (low, function(low).distance(function(high)))
}
