//! The same curve on fewer knots or at a lower degree: exact where that can be, else the nearest by least squares.

use glam::DVec3;

use super::SAMPLING_MARGIN;
use super::system::ControlFit;
use crate::numbers::steps;
use crate::nurbs::{Knots, NurbsCurve, NurbsError, Side};

struct Refit {
    curve: NurbsCurve,
    /// The spans in which it can differ from the curve that it replaces.
    open_spans: Vec<[f64; 2]>,
}

/// Fits `target` over `knots`, keeping the points of `current` that the change does not touch.
fn refit(target: &NurbsCurve, current: &NurbsCurve, knots: Knots) -> Result<Refit, NurbsError> {
    // A fitted weight can come out negative; then the nearest polynomial curve stands in.
    if target.is_rational()
        && let Ok(fit) = refit_as(target, current, knots.clone(), true)
    {
        return Ok(fit);
    }
    refit_as(target, current, knots, false)
}

/// Unless the fit is `rational`, every weight is 1.
fn refit_as(target: &NurbsCurve, current: &NurbsCurve, knots: Knots, rational: bool) -> Result<Refit, NurbsError> {
    let unrolled = current.is_periodic().then(|| current.unrolled()).transpose()?;
    let source = unrolled.as_ref().unwrap_or(current);
    let mut fit = ControlFit::new(knots, current.is_periodic(), target.points()[0], |knots, index| {
        let (point, weight) = match source.matching_control(knots, index) {
            Some(unchanged) if rational || !current.is_rational() => unchanged,
            _ => control_on_curve(target, knots, index)?,
        };
        Some((point, if rational { weight } else { 1.0 }))
    });
    let open_spans = fit.open_spans();
    for (u, side) in open_spans.iter().flat_map(|&span| samples(target, span)) {
        let weight = if rational { target.weight_at(u, side) } else { 1.0 };
        fit.pass_through(u, side, target.jet(u, side)[0], weight);
    }
    Ok(Refit { curve: fit.solve(if rational { None } else { Some(1.0) })?, open_spans })
}

/// At a full knot the curve passes through its control point, so `target` gives that point and its weight.
fn control_on_curve(target: &NurbsCurve, knots: &Knots, index: usize) -> Option<(DVec3, f64)> {
    let label = knots.label(index);
    let u = label[0];
    if u != label[label.len() - 1] {
        return None;
    }
    let side = if knots.values()[index] == u { Side::After } else { Side::Before };
    Some((target.jet(u, side)[0], target.weight_at(u, side)))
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
    Ok(refit(curve, curve, without(curve, u)?)?.curve)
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
    Ok(refit(curve, curve, knots?)?.curve)
}

/// Whether a fit without the knot `removed` stays within `tolerance` of `original`.
fn keeps_tolerance(fit: &Refit, original: &NurbsCurve, removed: f64, tolerance: f64) -> bool {
    // If no point was free, the change is still felt on the span that now covers the knot.
    let knots = fit.curve.knots();
    let beside = [Side::Before, Side::After].map(|side| knots.span_domain(knots.span(removed, side)));
    let mut parameters = fit.open_spans.iter().chain(&beside).flat_map(|&span| samples(original, span));
    parameters
        .all(|(u, side)| fit.curve.jet(u, side)[0].distance(original.jet(u, side)[0]) <= SAMPLING_MARGIN * tolerance)
}

/// Removes every knot that can go while the curve stays within `tolerance` of where it was at each parameter.
pub fn simplify(curve: &NurbsCurve, tolerance: f64) -> NurbsCurve {
    let mut current = curve.clone();
    // Sparing the neighbours of a knot that went keeps the survivors evenly spread.
    loop {
        let before = current.points().len();
        let mut spared = false;
        for u in current.knots().between(current.domain()).to_vec() {
            if !std::mem::take(&mut spared)
                && let Ok(candidate) = without(&current, u).and_then(|knots| refit(curve, &current, knots))
                && keeps_tolerance(&candidate, curve, u, tolerance)
            {
                current = candidate.curve;
                spared = true;
            }
        }
        if current.points().len() == before {
            return current;
        }
    }
}
