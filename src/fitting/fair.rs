//! Fairing: moving the control points so that the curvature changes less.

use glam::{DVec3, DVec4};

use super::{FitError, as_cubic};
use crate::analysis::{Deviation, Straightness, Stretch, bisect, joints, signed_curvature};
use crate::numbers::steps;
use crate::nurbs::{Knots, LeastSquares, NurbsCurve, Side};

const SAMPLES_PER_SPAN: usize = 4;

/// The powers of ten between which the weight of fairness against faithfulness is sought.
const PULLS: [f64; 2] = [-2.0, 7.0];

/// Each costs a fit, and this many settle the weight to about a thousandth.
const PULL_HALVINGS: usize = 14;

const NUDGES: usize = 16;

/// As a share of the size. Under a generous tolerance, nudges as long as it allows would all be too coarse.
const SHORT_NUDGE: f64 = 0.02;

/// Enough samples of a span to follow each rise and fall of its curvature.
const VARIATION_STEPS: usize = 16;

/// A curve that keeps more than this share of the variation is not worth the change.
const MUST_BEAT: f64 = 0.999;

/// A gain below this, on a curve of size 1, is rounding, as on a circle.
const VARIATION_NOISE: f64 = 1e-6;

/// Evening out a bend may tighten it by this factor, and no more.
const TIGHTENING: f64 = 1.05;

/// In radians. The turning is summed over chords, which miss about this much of it.
const TURNING_NOISE: f64 = 0.2;

/// The share of the tolerance that is used, since a measured deviation can fall a little short.
const MARGIN: f64 = 0.99;

/// The same where making the curve C2 has already used a third.
const MARGIN_AFTER_SMOOTHING: f64 = 0.6;

/// The sum of the curvature's rises and falls along the curve.
pub fn curvature_variation(curve: &NurbsCurve) -> f64 {
    variation_over(curve, curve.knots().spans(), curve.plane())
}

/// The samples crowd where the curve turns, or a kink could hide between them and pass for an improvement.
fn variation_over(curve: &NurbsCurve, spans: impl Iterator<Item = usize>, plane: Option<DVec3>) -> f64 {
    let mut bends = Vec::new();
    for span in spans {
        let mut stretches = Vec::new();
        Stretch::add_all(&curve.piece(span), Straightness::USUAL, &mut stretches);
        let count = (VARIATION_STEPS / stretches.len()).max(VARIATION_STEPS / 4);
        for stretch in stretches {
            bends
                .extend(steps([0.0, 1.0], count).filter_map(|share| signed_curvature(stretch.piece.jet(share), plane)));
        }
    }
    bends.windows(2).map(|pair| (pair[1] - pair[0]).abs()).sum()
}

/// The tightest bend and the whole turning, found by halving, so that no kink can hide between samples.
#[derive(Clone, Copy)]
struct Bending {
    tightest: f64,
    turning: f64,
}

impl Bending {
    fn of(curve: &NurbsCurve) -> Self {
        let mut bending = Self { tightest: 0.0, turning: 0.0 };
        let mut last_direction: Option<DVec3> = None;
        for stretch in Stretch::all(curve, Straightness::FINE) {
            for share in [0.0, 0.5, 1.0] {
                let curvature = signed_curvature(stretch.piece.jet(share), None).unwrap_or_default();
                bending.tightest = bending.tightest.max(curvature);
            }
            if let Some(direction) = stretch.chord().try_normalize() {
                bending.turning += last_direction.map_or(0.0, |last| last.angle_between(direction));
                last_direction = Some(direction);
            }
        }
        bending
    }

    fn is_no_worse_than(self, before: Self) -> bool {
        self.tightest <= TIGHTENING * before.tightest && self.turning <= before.turning + TURNING_NOISE
    }
}

/// Whether the curve passes through a control point: an end or a corner.
fn is_pinned(knots: &Knots, index: usize) -> bool {
    knots.label(index).iter().all(|&knot| knot == knots.label(index)[0])
}

/// The fairest curve found within `tolerance`. Ends and corners stay where they are.
pub fn fair(curve: &NurbsCurve, tolerance: f64) -> Result<(NurbsCurve, Deviation), FitError> {
    // On a full knot nothing would keep a smooth joint smooth, so such a curve is first made C2.
    let is_loose = |u| curve.knots().multiplicity(u) >= curve.degree();
    let has_loose_joint = joints(curve, false).iter().any(|joint| joint.continuity.geometric > 0 && is_loose(joint.u));
    let start = if has_loose_joint {
        as_cubic(curve, 1, tolerance / 3.0)?
    } else if curve.is_periodic() {
        curve.clone()
    } else {
        curve.clamped()?
    };
    let mut least = MUST_BEAT * curvature_variation(curve);
    let bending = Bending::of(curve);
    let mut best = None;
    let mut failure = None;
    // The strongest pull that is allowed is not always the fairest, so every trial is a candidate.
    let mut try_pull = |measure, pull| {
        let candidate = match relaxed(&start, 10_f64.powf(pull), measure) {
            Ok(candidate) => candidate,
            Err(error) => {
                failure.get_or_insert(error);
                return true;
            }
        };
        let deviation = Deviation::between(curve, &candidate);
        let variation = curvature_variation(&candidate);
        let keeps_tolerance = deviation.distance <= MARGIN * tolerance;
        let is_fairer = variation < least - VARIATION_NOISE / curve.bounds().size();
        let is_allowed = keeps_tolerance && Bending::of(&candidate).is_no_worse_than(bending);
        if is_allowed && is_fairer {
            least = variation;
            best = Some((candidate, deviation));
        }
        !is_allowed
    };
    for measure in [Measure::ByLength, Measure::ByParameter] {
        bisect(PULLS, PULL_HALVINGS, |pull| try_pull(measure, pull));
    }
    if let Some(error) = failure {
        return Err(error);
    }
    if let Some(best) = best {
        return Ok(best);
    }
    let furthest = if has_loose_joint { MARGIN_AFTER_SMOOTHING } else { MARGIN } * tolerance;
    for reach in [furthest, furthest.min(SHORT_NUDGE * curve.bounds().size())] {
        let candidate = nudged(&start, reach);
        let is_fairer = curvature_variation(&candidate) < least - VARIATION_NOISE / curve.bounds().size()
            && Bending::of(&candidate).is_no_worse_than(bending);
        let deviation = Deviation::between(curve, &candidate);
        if is_fairer && deviation.distance <= tolerance {
            return Ok((candidate, deviation));
        }
    }
    Err(FitError::AlreadyFair)
}

/// Moves one point at a time across the curve, by at most `reach`, for as long as that helps. It finds what least
/// squares cannot where one tight bend, such as an airfoil's nose, outweighs the rest.
fn nudged(start: &NurbsCurve, reach: f64) -> NurbsCurve {
    let knots = start.knots();
    let points = start.points();
    let plane = start.plane();
    let mut curve = start.clone();
    let free = (1..start.controls().len() - 1)
        .filter(|&index| !is_pinned(knots, index) && (!start.is_periodic() || index >= start.degree()));
    for (round, index) in (0..NUDGES).flat_map(|round| free.clone().map(move |index| (round, index))) {
        let spans = (index.saturating_sub(1).max(start.degree())..points.len().min(index + start.degree() + 2))
            .filter(|&span| knots.values()[span] < knots.values()[span + 1]);
        let here = curve.points()[index];
        let chord = points[index + 1] - points[index - 1];
        let across =
            (points[index] - points[index - 1]).reject_from(chord).normalize_or_zero() * reach / (2 + round) as f64;
        let trials = [here, here + across, here - across]
            .into_iter()
            .filter(|to| to.distance(points[index]) <= reach)
            .map(|to| {
                curve.set_point(index, to);
                (variation_over(&curve, spans.clone(), plane), to)
            });
        let best = trials.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(here, |(_, to)| to);
        curve.set_point(index, best);
    }
    curve
}

/// The share at `u` of each control point that may move, times `factor`.
fn free_terms(curve: &NurbsCurve, u: f64, factor: f64) -> Vec<(usize, f64)> {
    let basis = curve.basis(u, 0, Side::After);
    basis
        .terms(0)
        .filter(|&(index, _)| !is_pinned(curve.knots(), index))
        .map(|(index, share)| (index, share * factor))
        .collect()
}

/// The factors of the third divided difference by distance, times `pull`. It is scaled to the points' own
/// spacing, so that fine and coarse parts count alike.
fn third_difference(points: [DVec3; 4], pull: f64) -> [f64; 4] {
    let distances =
        [0, 1, 2, 3].map(|index| (0..index).map(|side| points[side].distance(points[side + 1])).sum::<f64>());
    [0, 1, 2, 3].map(|index| {
        let others = (0..4).filter(|&other| other != index);
        pull / others.map(|other| 3.0 * (distances[index] - distances[other]) / distances[3]).product::<f64>()
    })
}

/// What the third derivative is taken by.
#[derive(Clone, Copy)]
enum Measure {
    ByLength,
    /// For points that are noisier than their spacing, whose lengths and directions mean nothing.
    ByParameter,
}

/// Least squares between staying put and losing the sideways part of the third derivative by arc length,
/// which is the rate at which the curvature changes. A circle has none, so it stays a circle.
fn relaxed(curve: &NurbsCurve, pull: f64, measure: Measure) -> Result<NurbsCurve, FitError> {
    let knots = curve.knots();
    let count = curve.controls().len();
    let is_corner = |u| knots.multiplicity(u) >= curve.degree();
    let mut parameters: Vec<f64> = knots
        .spans()
        .flat_map(|span| steps(knots.span_domain(span), SAMPLES_PER_SPAN).take(SAMPLES_PER_SPAN))
        .collect();
    let closing = if curve.is_periodic() { parameters[..3].to_vec() } else { vec![curve.domain()[1]] };
    parameters.extend(closing);

    let mut system = LeastSquares::new(count, 2 * curve.degree() + 2, curve.is_periodic());
    for &u in &parameters {
        system.add(free_terms(curve, u, 1.0), DVec4::ZERO);
    }
    for four in parameters.windows(4).filter(|four| !is_corner(four[1]) && !is_corner(four[2])) {
        let points = [0, 1, 2, 3].map(|index| curve.at(four[index]));
        let factors = match measure {
            Measure::ByLength => third_difference(points, pull),
            Measure::ByParameter => [-1.0, 3.0, -3.0, 1.0].map(|factor| factor * pull / 6.0),
        };
        let third: DVec3 = (0..4).map(|index| (points[index] - points[0]) * factors[index]).sum();
        let unwanted = match measure {
            Measure::ByLength => third.reject_from(points[3] - points[0]),
            Measure::ByParameter => third,
        };
        if unwanted.is_finite() {
            system.add(
                (0..4).flat_map(|index| free_terms(curve, four[index], factors[index])).collect::<Vec<_>>(),
                -unwanted.extend(0.0),
            );
        }
    }
    let moved = curve.controls().zip(system.solve()).map(|((point, weight), shift)| (point + shift.truncate(), weight));
    Ok(NurbsCurve::from_controls(knots.clone(), moved, curve.is_periodic())?)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shapes::{Family, Spline};
    use crate::testing::*;

    #[test]
    fn a_larger_tolerance_never_turns_a_result_into_a_refusal() {
        let corner = bspline(
            3,
            &[0, 0, 0, 0, 1, 1, 1, 2, 2, 2, 2],
            &[[0, 0], [5, 12], [15, 15], [25, 5], [35, 15], [45, 14], [50, 0]],
        );
        for tolerance in [0.1, 1.0, 50.0, 1e4] {
            assert!(fair(&corner, tolerance).is_ok(), "{tolerance}");
        }
    }

    #[test]
    fn points_noisier_than_their_spacing_never_come_out_with_a_sharper_kink() {
        let tightest = |curve: &NurbsCurve| {
            let curvature = |u| signed_curvature(curve.jet(u, Side::After), None).unwrap_or_default();
            steps(curve.domain(), 20_000).map(curvature).fold(0.0, f64::max)
        };
        let mut faired = 0;
        for seed in cases(6) {
            let mut dice = Dice::new(seed);
            let noisy = (0..20).map(|index| xy(0.3 * f64::from(index) + dice.share(), dice.share()));
            let before = Spline::new(Family::Cubic, noisy).lower().unwrap();
            if let Ok((after, _)) = fair(&before, *dice.pick(&[0.05, 0.3, 1.0])) {
                assert!(tightest(&after) <= 1.1 * Bending::of(&before).tightest, "seed {seed}");
                faired += 1;
            }
        }
        assert!(faired >= 3);
    }
}
