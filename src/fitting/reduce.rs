//! The same curve on fewer knots or at a lower degree: exact where that can be, else the nearest by least squares.

use super::SAMPLING_MARGIN;
use super::system::ControlFit;
use crate::numbers::steps;
use crate::nurbs::{Knots, NurbsCurve, NurbsError, Side};

/// Fits `target` over `knots`, keeping the points of `current` that the change does not touch.
/// Returns the fit, and the stretches in which it can differ from `current`.
fn refit(target: &NurbsCurve, current: &NurbsCurve, knots: Knots) -> Result<(NurbsCurve, Vec<[f64; 2]>), NurbsError> {
    let unrolled = current.is_periodic().then(|| current.unrolled()).transpose()?;
    let attempt = |rational: bool| {
        let weight_at = |u, side| if rational { target.weight_at(u, side) } else { 1.0 };
        let kept = |knots: &Knots, index: usize| {
            let label = knots.label(index);
            let on_curve = (label[0] == label[label.len() - 1]).then(|| {
                let side = if knots.values()[index] == label[0] { Side::After } else { Side::Before };
                (target.jet(label[0], side)[0], weight_at(label[0], side))
            });
            let unchanged = unrolled.as_ref().unwrap_or(current).matching_control(knots, index);
            unchanged
                .filter(|_| rational || !current.is_rational())
                .map(|(point, weight)| (point, if rational { weight } else { 1.0 }))
                .or(on_curve)
        };
        let mut fit = ControlFit::new(knots.clone(), current.is_periodic(), target.points()[0], kept);
        let open = fit.open_spans();
        for (u, side) in open.iter().flat_map(|&span| samples(target, span)) {
            fit.pass_through(u, side, target.jet(u, side)[0], weight_at(u, side));
        }
        Ok((fit.solve((!rational).then_some(1.0))?, open))
    };
    // A fitted weight can come out negative; then the nearest polynomial curve stands in.
    if target.is_rational() { attempt(true).or_else(|_: NurbsError| attempt(false)) } else { attempt(false) }
}

/// Parameters through every span of `curve` within `stretch`.
fn samples(curve: &NurbsCurve, [from, to]: [f64; 2]) -> Vec<(f64, Side)> {
    let mut breaks = [&[from], curve.knots().between([from, to]), &[to]].concat();
    breaks.dedup();
    let count = (4 * curve.degree() + 8).div_ceil(breaks.len() - 1).max(curve.degree() + 2);
    let across = |pair: &[f64]| {
        let end = pair[1];
        steps([pair[0], end], count).map(move |u| (u, if u == end { Side::Before } else { Side::After }))
    };
    breaks.windows(2).flat_map(across).collect()
}

/// The knots without one copy of the inner knot `u`.
fn without(curve: &NurbsCurve, u: f64) -> Result<Knots, NurbsError> {
    let mut values = if curve.is_periodic() { curve.knots().in_domain() } else { curve.knots().values() }.to_vec();
    values.remove(values.partition_point(|&knot| knot <= u) - 1);
    if curve.is_periodic() { Knots::periodic(curve.degree(), &values) } else { Knots::new(curve.degree(), values) }
}

/// `u` is an inner knot, or the seam of a periodic curve.
pub fn remove_knot(curve: &NurbsCurve, u: f64) -> Result<NurbsCurve, NurbsError> {
    let [from, to] = curve.domain();
    if u == from || u == to {
        let next = curve.knots().breaks()[1];
        if next == to {
            return Err(NurbsError::TooFewPoints { points: curve.controls().len() - 1, degree: curve.degree() });
        }
        return remove_knot(&curve.starting_at(next)?, to);
    }
    Ok(refit(curve, curve, without(curve, u)?)?.0)
}

/// Each knot loses one copy but keeps its last, which undoes an elevation.
pub fn reduce_degree(curve: &NurbsCurve) -> Result<NurbsCurve, NurbsError> {
    let degree = curve.degree() - 1;
    let [from, to] = curve.domain();
    let thinned = |count: usize| (count - 1).max(1);
    let inner = curve.knots().between([from, to]).chunk_by(|a, b| a == b).flat_map(|run| &run[..thinned(run.len())]);
    let seam = if curve.is_periodic() { thinned(curve.knots().multiplicity(from)) } else { 1 };
    let domain: Vec<f64> = [from].iter().chain(inner).copied().chain(std::iter::repeat_n(to, seam)).collect();
    let knots = if curve.is_periodic() { Knots::periodic(degree, &domain) } else { Knots::clamped(degree, &domain) };
    Ok(refit(curve, curve, knots?)?.0)
}

/// Removes every knot that can go while the curve stays within `tolerance` of where it was at each parameter.
pub fn simplify(curve: &NurbsCurve, tolerance: f64) -> NurbsCurve {
    let fits = |(candidate, open): &(NurbsCurve, Vec<[f64; 2]>), u: f64| {
        // If no point was free, the change is still felt on the span that now covers the knot.
        let beside =
            [Side::Before, Side::After].map(|side| candidate.knots().span_domain(candidate.knots().span(u, side)));
        let mut checked = open.iter().chain(&beside).flat_map(|&span| samples(curve, span));
        checked
            .all(|(u, side)| candidate.jet(u, side)[0].distance(curve.jet(u, side)[0]) <= SAMPLING_MARGIN * tolerance)
    };
    let mut current = curve.clone();
    // Sparing the neighbours of a knot that went keeps the survivors evenly spread.
    loop {
        let before = current.points().len();
        let mut spared = false;
        for u in current.knots().between(current.domain()).to_vec() {
            if !std::mem::take(&mut spared)
                && let Ok(candidate) = without(&current, u).and_then(|knots| refit(curve, &current, knots))
                && fits(&candidate, u)
            {
                current = candidate.0;
                spared = true;
            }
        }
        if current.points().len() == before {
            return current;
        }
    }
}
