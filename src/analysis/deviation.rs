//! How far apart two shapes are, whatever their parameters.

use glam::DVec3;

use super::length::stretches;
use super::{Locator, peak};
use crate::numbers::steps;
use crate::nurbs::NurbsCurve;

/// The samples are dense enough that one below this share of the widest gap is not beside the highest peak.
const CONTENDER: f64 = 0.6;

/// Only the height of a peak matters, and this many golden sections give it to about six digits.
const PEAK_ROUNDS: usize = 14;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Deviation {
    pub distance: f64,
    /// The two ends of the widest gap.
    pub between: [DVec3; 2],
}

impl Deviation {
    pub fn wider(self, other: Self) -> Self {
        if other.distance > self.distance { other } else { self }
    }

    /// The furthest of some points from a curve.
    pub fn of_points(points: &[DVec3], curve: &NurbsCurve) -> Self {
        let locator = Locator::new(curve);
        points.iter().map(|&point| Self::to(&locator, point)).fold(Self::default(), Self::wider)
    }

    pub fn to(locator: &Locator, point: DVec3) -> Self {
        let closest = locator.closest(point);
        Self { distance: closest.distance, between: [point, closest.point] }
    }

    /// The furthest that either curve strays from the other: the Hausdorff distance.
    pub fn between(a: &NurbsCurve, b: &NurbsCurve) -> Self {
        Self::one_way(a, b).wider(Self::one_way(b, a))
    }

    fn one_way(from: &NurbsCurve, to: &NurbsCurve) -> Self {
        let locator = Locator::new(to);
        // The gap rises and falls with the spans of both curves.
        Self::along(from, to.points().len(), |point| Self::to(&locator, point))
    }

    /// The widest `gap` of any point of `from`, measured against something with about `detail` points.
    /// It samples every span, then climbs each peak that could be the highest.
    pub fn along(from: &NurbsCurve, detail: usize, gap: impl Fn(DVec3) -> Self) -> Self {
        let stretches = stretches(from);
        let count = (8 + 2 * from.degree()) * (1 + detail / from.points().len()).min(64);
        let gap = |u| gap(from.at(u));
        let mut parameters: Vec<f64> = stretches.into_iter().flat_map(|stretch| steps(stretch, count)).collect();
        parameters.dedup();
        let gaps: Vec<Self> = parameters.iter().map(|&u| gap(u)).collect();
        let mut widest = gaps.iter().copied().fold(Self::default(), Self::wider);
        let floor = (CONTENDER * widest.distance).max(from.bounds().negligible());
        for (index, here) in gaps.iter().enumerate().filter(|(_, here)| here.distance > floor) {
            let around = [index.saturating_sub(1), (index + 1).min(gaps.len() - 1)];
            if around.iter().all(|&other| gaps[other].distance <= here.distance) {
                widest =
                    widest.wider(gap(peak(around.map(|other| parameters[other]), PEAK_ROUNDS, |u| gap(u).distance).0));
            }
        }
        widest
    }
}
