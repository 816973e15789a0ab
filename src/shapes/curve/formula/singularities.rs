//! Finding where a formula is undefined, has a pole or jumps, before any curve is fitted to it.

use glam::DVec3;

use crate::analysis::{crossing, peak};
use crate::numbers::{brief, steps};
use crate::shapes::ShapeError;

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
    let named = |t: f64| brief(if t.abs() < 1e-9 * (range[1] - range[0]) { 0.0 } else { t });
    let samples: Vec<(f64, DVec3)> = scan(range).map(|t| (t, function(t))).collect();
    let is_undefined = |t| !function(t).is_finite();
    if let Some(first) = samples.iter().position(|(_, point)| !point.is_finite()) {
        let next = (first..=SAMPLES).find(|&index| samples[index].1.is_finite());
        let from = named(crossing([samples[first.saturating_sub(1)].0, samples[first].0], is_undefined));
        let to =
            named(next.map_or(range[1], |next| crossing([samples[next - 1].0, samples[next].0], |t| !is_undefined(t))));
        let place =
            if from == to { format!("at {variable} = {from}") } else { format!("from {variable} = {from} to {to}") };
        return Err(ShapeError::Singular(format!("is undefined {place}")));
    }
    let step = |index: usize| samples[index].1.distance(samples[index + 1].1);
    let mut suspects: Vec<usize> = (0..SAMPLES).collect();
    suspects.sort_by(|&a, &b| step(b).total_cmp(&step(a)));
    let examine = |index: usize| {
        let around = [samples[index.saturating_sub(1)], samples[(index + 2).min(SAMPLES)]];
        let distance = |t| {
            Some(function(t).distance(around[0].1)).filter(|distance| distance.is_finite()).unwrap_or(f64::INFINITY)
        };
        let (place, height) = peak(around.map(|(t, _)| t), 70, distance);
        let (jump_place, jump) = widest_gap(function, [samples[index].0, samples[index + 1].0]);
        let pole = [(place, height), (jump_place, jump)]
            .into_iter()
            .find(|(_, height)| *height > 1e4 * step(index).max(tolerance));
        if let Some((place, _)) = pole {
            return Err(ShapeError::Singular(format!("has a pole at {variable} = {}", named(place))));
        }
        if jump > tolerance {
            return Err(ShapeError::Singular(format!("jumps at {variable} = {}", named(jump_place))));
        }
        Ok(())
    };
    // Once there is trouble, it is worth a search from the start for the first of it.
    suspects[..SUSPECTS]
        .iter()
        .try_for_each(|&index| examine(index))
        .or_else(|found| (0..SAMPLES).try_for_each(examine).and(Err(found)))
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
