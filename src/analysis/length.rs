//! Integrals along a curve, by adaptive Gauss-Legendre quadrature.

use crate::nurbs::{NurbsCurve, Side};

/// The five-point rule on -1..1: positions and weights.
const RULE: [(f64, f64); 5] = [
    (-0.906_179_845_938_664, 0.236_926_885_056_189_08),
    (-0.538_469_310_105_683_1, 0.478_628_670_499_366_47),
    (0.0, 0.568_888_888_888_888_9),
    (0.538_469_310_105_683_1, 0.478_628_670_499_366_47),
    (0.906_179_845_938_664, 0.236_926_885_056_189_08),
];

/// Each estimate is good to this share of the length.
const ACCURACY: f64 = 1e-11;

/// Bounds the work on one stretch when rounding keeps the estimates from agreeing.
const MAX_SPLITS: usize = 400;

/// An uneven weighting packs a span's motion into a sliver of its parameter, which the rule would step over.
const MAX_WEIGHT_RATIO: f64 = 16.0;

pub fn length(curve: &NurbsCurve) -> f64 {
    stretches(curve).into_iter().map(|stretch| length_over(curve, stretch)).sum()
}

/// The domain, cut into stretches that are fit to integrate over.
pub(super) fn stretches(curve: &NurbsCurve) -> Vec<[f64; 2]> {
    let mut stretches = Vec::new();
    for piece in curve.pieces() {
        piece.subdivide(&mut |part, smallest| {
            let even = smallest || part.weight_ratio() <= MAX_WEIGHT_RATIO;
            if even {
                stretches.push(part.domain);
            }
            !even
        });
    }
    stretches
}

/// The length of a stretch inside one span.
fn length_over(curve: &NurbsCurve, stretch: [f64; 2]) -> f64 {
    integrate(|u| curve.combine(&curve.basis(u, 1, Side::After), 1).length(), stretch)
}

/// One application of the rule.
pub(super) fn estimate(function: impl Fn(f64) -> f64, [from, to]: [f64; 2]) -> f64 {
    let middle = from.midpoint(to);
    let half = (to - from) / 2.0;
    half * RULE.iter().map(|(offset, weight)| weight * function(middle + half * offset)).sum::<f64>()
}

pub(super) fn integrate(function: impl Fn(f64) -> f64, stretch: [f64; 2]) -> f64 {
    let estimate = |stretch| estimate(&function, stretch);
    let whole = estimate(stretch);
    let mut open = std::collections::VecDeque::from([(stretch, whole)]);
    let mut total = 0.0;
    let mut splits = 0;
    while let Some(([from, to], coarse)) = open.pop_front() {
        let halves = [[from, from.midpoint(to)], [from.midpoint(to), to]].map(|half| (half, estimate(half)));
        let fine = halves[0].1 + halves[1].1;
        splits += 1;
        if splits > MAX_SPLITS || (fine - coarse).abs() <= ACCURACY * whole.abs().max(fine.abs()) {
            total += fine;
        } else {
            open.extend(halves);
        }
    }
    total
}
