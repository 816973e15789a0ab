//! The measurements that a designer asks for: area, tight bounds, inflections and curvature extremes.

use glam::DVec3;
use rayon::prelude::*;

use super::length::{integrate, stretches};
use super::{Continuity, crossing, peak, signed_curvature};
use crate::numbers::steps;
use crate::nurbs::tolerance::DOMAIN_SLACK;
use crate::nurbs::{Bounds, NurbsCurve, Side};

/// Fewer samples than this are not worth another core.
const MIN_SAMPLES_PER_CORE: usize = 50_000;

/// A change of curvature below this share is rounding, as along a circle or a line.
const CURVATURE_NOISE: f64 = 1e-7;

/// Where the speed is below this share of what the acceleration gives over a span, as at a handle that lies on its
/// anchor, the curvature is rounding divided by almost nothing.
const STANDSTILL: f64 = 1e-4;

/// A peak is flat, so rounding hides its parameter after about this many golden sections.
const PEAK_ROUNDS: usize = 40;

/// A tight box may miss by this share of a negligible distance, so that no comparison of sizes notices.
const BOUNDS_SLACK: f64 = 1e-4;

#[derive(Clone, Debug)]
pub struct Features {
    /// For a curve whose ends meet. Parts that wind opposite ways cancel.
    pub area: Option<f64>,
    pub bounds: Bounds,
    /// Where a plane curve changes the side that it turns to.
    pub inflections: Vec<f64>,
    /// The parameter and the curvature wherever the bend is tighter or gentler than on either side.
    pub extremes: Vec<(f64, f64)>,
}

impl Features {
    pub fn of(curve: &NurbsCurve) -> Self {
        let profile = CurvatureProfile::of(curve);
        let samples = profile.samples();
        Self {
            area: area(curve),
            bounds: tight_bounds(curve),
            inflections: profile.inflections(&samples),
            extremes: profile.extremes(samples),
        }
    }
}

#[derive(Clone, Copy)]
struct CurvatureSample {
    u: f64,
    curvature: f64,
}

/// A curve's signed curvature as a function of its parameter.
struct CurvatureProfile<'a> {
    curve: &'a NurbsCurve,
    plane: Option<DVec3>,
    /// Round a smooth loop the search goes on past the seam.
    is_loop: bool,
    /// The curvature of a bend as wide as the curve.
    gentlest: f64,
}

impl<'a> CurvatureProfile<'a> {
    fn of(curve: &'a NurbsCurve) -> Self {
        Self {
            curve,
            plane: curve.plane(),
            is_loop: Continuity::at(curve, curve.domain()[1]).geometric > 0,
            gentlest: curve.bounds().size().recip(),
        }
    }

    /// Brings a parameter from past the seam back into the domain.
    fn wrapped(&self, u: f64) -> f64 {
        let [from, to] = self.curve.domain();
        if u > to { u - (to - from) } else { u }
    }

    fn at(&self, u: f64) -> Option<f64> {
        signed_curvature(self.curve.jet(self.wrapped(u), Side::After), self.plane)
    }

    fn noise(&self, curvature: f64) -> f64 {
        CURVATURE_NOISE * curvature.abs().max(self.gentlest)
    }

    fn samples(&self) -> Vec<CurvatureSample> {
        inner_samples(self.curve)
            .par_iter()
            .with_min_len(MIN_SAMPLES_PER_CORE)
            .filter_map(|&(u, width)| {
                let jet = self.curve.jet(u, Side::After);
                let is_moving = jet[1].length() > STANDSTILL * width * jet[2].length();
                Some(CurvatureSample { u, curvature: signed_curvature(jet, self.plane).filter(|_| is_moving)? })
            })
            .collect()
    }

    /// On a loop, repeats the first `count` samples one lap later.
    fn continue_past_seam(&self, samples: &mut Vec<CurvatureSample>, count: usize) {
        if self.is_loop {
            let [from, to] = self.curve.domain();
            for index in 0..count.min(samples.len()) {
                samples.push(CurvatureSample { u: samples[index].u + (to - from), ..samples[index] });
            }
        }
    }

    fn inflections(&self, samples: &[CurvatureSample]) -> Vec<f64> {
        if self.plane.is_none() {
            return Vec::new();
        }
        let mut turning: Vec<_> =
            samples.iter().copied().filter(|sample| sample.curvature.abs() > self.noise(0.0)).collect();
        self.continue_past_seam(&mut turning, 1);
        turning
            .par_windows(2)
            .with_min_len(MIN_SAMPLES_PER_CORE)
            .filter(|pair| pair[0].curvature * pair[1].curvature < 0.0)
            .map(|pair| self.inflection_between(pair[0], pair[1]))
            .collect()
    }

    fn inflection_between(&self, before: CurvatureSample, after: CurvatureSample) -> f64 {
        let is_past = |u| self.at(u).is_some_and(|curvature| curvature * after.curvature > 0.0);
        self.wrapped(crossing([before.u, after.u], is_past))
    }

    fn extremes(&self, mut samples: Vec<CurvatureSample>) -> Vec<(f64, f64)> {
        samples.dedup_by(|next, kept| (next.curvature - kept.curvature).abs() <= self.noise(kept.curvature));
        if let [first, .., last] = samples[..]
            && self.is_loop
            && (first.curvature - last.curvature).abs() <= self.noise(first.curvature)
        {
            samples.pop();
        }
        self.continue_past_seam(&mut samples, 2);
        samples
            .par_windows(3)
            .with_min_len(MIN_SAMPLES_PER_CORE)
            .filter_map(|three| self.extreme_around(three[0], three[1], three[2]))
            .collect()
    }

    /// The parameter and the curvature of the extreme, if the curvature turns back at `middle`.
    fn extreme_around(
        &self,
        before: CurvatureSample,
        middle: CurvatureSample,
        after: CurvatureSample,
    ) -> Option<(f64, f64)> {
        let rise = middle.curvature - before.curvature;
        if rise * (after.curvature - middle.curvature) >= 0.0 {
            return None;
        }
        let sign = rise.signum();
        let (u, height) = peak([before.u, after.u], PEAK_ROUNDS, |u| sign * self.at(u).unwrap_or(middle.curvature));
        Some((self.wrapped(u), sign * height))
    }
}

/// Parameters through every stretch, from its start to just short of its end, each with the stretch's width.
fn inner_samples(curve: &NurbsCurve) -> Vec<(f64, f64)> {
    let mut samples = Vec::new();
    for [from, to] in stretches(curve) {
        let width = to - from;
        samples.extend(steps([from, to - DOMAIN_SLACK * width], 12 + 4 * curve.degree()).map(|u| (u, width)));
    }
    samples
}

/// Half the length of ∮ (C - C₀) × C′.
fn area(curve: &NurbsCurve) -> Option<f64> {
    if !curve.ends_meet() {
        return None;
    }
    let vector = if curve.is_flat() {
        DVec3::Z * swept_about(curve, 2)
    } else {
        DVec3::from_array([0, 1, 2].map(|axis| swept_about(curve, axis)))
    };
    Some(vector.length() / 2.0)
}

/// One component of that integral.
fn swept_about(curve: &NurbsCurve, axis: usize) -> f64 {
    let start = curve.at(curve.domain()[0]);
    let integrand = |u| {
        let [point, first, _] = curve.jet(u, Side::After);
        (point - start).cross(first)[axis]
    };
    stretches(curve).into_iter().map(|stretch| integrate(integrand, stretch)).sum()
}

/// The box that touches the curve. Parts are halved while their control points stick out of it.
pub fn tight_bounds(curve: &NurbsCurve) -> Bounds {
    let slack = BOUNDS_SLACK * curve.bounds().negligible() + curve.bounds().rounding();
    let mut bounds = Bounds::of(curve.pieces().flat_map(|piece| piece.ends()));
    for piece in curve.pieces() {
        piece.subdivide(&mut |part, _| {
            bounds = bounds.union(Bounds::of(part.ends()));
            let room = bounds.grown(slack);
            room.union(part.bounds()) != room
        });
    }
    bounds
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::*;

    #[test]
    fn a_straight_side_with_its_handles_drawn_in_has_no_inflection_however_it_is_slanted() {
        let points = [[-20, 30], [-20, 30], [-20, -30], [-20, -30], [40, -30], [40, 30], [-20, 30]];
        let letter = bspline(3, &[0, 0, 0, 0, 1, 1, 1, 2, 2, 2, 2], &points);
        for degrees in 0..40 {
            let slope = f64::from(degrees).to_radians().tan();
            let slanted = letter.mapped(|point| point + xy(slope * point.y + 0.1, 0.3)).unwrap();
            let features = Features::of(&slanted);
            assert_eq!(features.inflections, [0.0; 0], "{degrees}°");
            assert!(
                features.extremes.iter().all(|&(u, curvature)| u > 0.9 || curvature.abs() < 1e-9),
                "{degrees}°: {:?}",
                features.extremes
            );
        }
    }
}
