//! A cubic B-spline that follows a function, with knots added where it strays.

use glam::DVec3;

use super::system::ControlFit;
use super::{FitError, MAX_FITTED_POINTS, SAMPLING_MARGIN};
use crate::analysis::{Approach, ArcLengthTable, joints};
use crate::numbers::steps;
use crate::nurbs::{Knots, NurbsCurve, Side};

/// Each round halves the spans that stray, so this many reach the last digits of the parameter.
const MAX_ROUNDS: usize = 40;

/// A round halves only spans within this factor of the worst, since mending them often mends their neighbours.
const WORST_FIRST: f64 = 30.0;

/// A break beyond this share of a run would leave a sliver of a span at its end.
const LAST_BREAK: f64 = 0.999;

/// A C2 cubic with the parameter of `function` and its largest sampled error, starting from the spans
/// between `breaks`. It takes the function's ends, with the derivatives `end_slopes` if they are given.
pub fn cubic_following(
    function: impl Fn(f64) -> DVec3,
    mut breaks: Vec<f64>,
    end_slopes: Option<[DVec3; 2]>,
    tolerance: f64,
) -> Result<(NurbsCurve, f64), FitError> {
    let sample = |u: f64| Some(function(u)).filter(|point| point.is_finite()).ok_or(FitError::Undefined(u));
    let ends = [sample(breaks[0])?, sample(breaks[breaks.len() - 1])?];
    let mut round = 0;
    loop {
        let mut fit = ControlFit::new(Knots::clamped(3, &breaks)?, false, ends[0], |_, index| {
            Some((end_control(index, &breaks, ends, end_slopes)?, 1.0))
        });
        let span_samples = |pair: &[f64]| steps([pair[0], pair[1]], 16).map(|u| Ok((u, sample(u)?))).collect();
        let samples: Vec<Vec<(f64, DVec3)>> = breaks.windows(2).map(span_samples).collect::<Result<_, FitError>>()?;
        for &(u, point) in samples.iter().flat_map(|span| span.iter().skip(1).step_by(2)) {
            fit.pass_through(u, Side::After, point, 1.0);
        }
        let curve = fit.solve(Some(1.0))?;
        let error =
            |span: &Vec<(f64, DVec3)>| span.iter().map(|&(u, point)| curve.at(u).distance(point)).fold(0.0, f64::max);
        let errors: Vec<f64> = samples.iter().map(error).collect();
        let worst = errors.iter().copied().fold(0.0, f64::max);
        let limit = (SAMPLING_MARGIN * tolerance).max(curve.bounds().rounding()).max(worst / WORST_FIRST);
        let straying = breaks.windows(2).zip(&errors).filter(|(_, error)| **error > limit);
        let middles: Vec<f64> =
            straying.map(|(pair, _)| pair[0].midpoint(pair[1])).filter(|u| !breaks.contains(u)).collect();
        round += 1;
        if middles.is_empty() || round > MAX_ROUNDS || breaks.len() + middles.len() > MAX_FITTED_POINTS {
            return Ok((curve, worst / SAMPLING_MARGIN));
        }
        breaks.extend(middles);
        breaks.sort_by(f64::total_cmp);
    }
}

/// Control point `index` of a clamped cubic over `breaks`, if an end or the slope there decides it.
fn end_control(index: usize, breaks: &[f64], ends: [DVec3; 2], slopes: Option<[DVec3; 2]>) -> Option<DVec3> {
    let last = breaks.len() - 1;
    let from_end = last + 2 - index;
    match (index, from_end) {
        (0, _) => Some(ends[0]),
        (_, 0) => Some(ends[1]),
        (1, _) => Some(ends[0] + slopes?[0] * (breaks[1] - breaks[0]) / 3.0),
        (_, 1) => Some(ends[1] - slopes?[1] * (breaks[last] - breaks[last - 1]) / 3.0),
        _ => None,
    }
}

/// The image of a curve under a smooth map, with the curve's parameter.
pub fn image_of(curve: &NurbsCurve, map: impl Fn(DVec3) -> DVec3, tolerance: f64) -> Result<NurbsCurve, FitError> {
    // One cubic across a leap in the curve's speed would need ever more knots there.
    let knots = curve.knots();
    let mut cuts = knots.breaks();
    cuts.retain(|&u| knots.domain().contains(&u) || knots.multiplicity(u) >= knots.degree());
    let mut parts = Vec::new();
    for range in cuts.windows(2) {
        let mut breaks = [&range[..1], knots.between([range[0], range[1]]), &range[1..]].concat();
        breaks.dedup();
        parts.push(cubic_following(|u| map(curve.at(u)), breaks, None, tolerance)?.0);
    }
    Ok(NurbsCurve::chained(&parts)?)
}

/// The stretches between the joints that are below `level` of geometric continuity.
pub fn smooth_runs(curve: &NurbsCurve, level: i8) -> Result<Vec<NurbsCurve>, FitError> {
    let [from, to] = curve.domain();
    let joints = joints(curve, false);
    if joints.iter().any(|joint| joint.continuity.geometric < 0) {
        return Err(FitError::Gap);
    }
    let rough = joints.iter().filter(|joint| joint.continuity.geometric < level).map(|joint| joint.u);
    let cuts: Vec<f64> = [from].into_iter().chain(rough).chain([to]).collect();
    let mut runs = cuts.windows(2).map(|pair| curve.trimmed([pair[0], pair[1]])).collect::<Result<Vec<_>, _>>()?;
    runs.retain(|run| run.bounds().size() > curve.bounds().negligible());
    if runs.is_empty() { Err(FitError::NoLength) } else { Ok(runs) }
}

/// A cubic that follows `point_at` along a smooth run by arc length, leaving each end at `slope`.
pub fn along_run(
    run: &NurbsCurve,
    point_at: impl Fn(f64) -> DVec3,
    slope: impl Fn(Approach) -> DVec3,
    tolerance: f64,
) -> Result<(NurbsCurve, f64), FitError> {
    let arc_lengths = ArcLengthTable::new(run);
    let [from, to] = run.domain();
    let slopes = [(from, Side::After), (to, Side::Before)].map(|(u, side)| slope(Approach::new(run, u, side)));
    // Enough spans at the start for the samples to meet every span of the run.
    let mut breaks: Vec<f64> = run.knots().breaks().iter().step_by(6).map(|&u| arc_lengths.distance_at(u)).collect();
    breaks.retain(|&distance| distance < LAST_BREAK * arc_lengths.length());
    breaks.push(arc_lengths.length());
    breaks.dedup();
    cubic_following(|distance| point_at(arc_lengths.parameter_at(distance)), breaks, Some(slopes), tolerance)
}

/// A polynomial cubic of the same shape, with a full knot at each joint that is below G`level`.
pub fn as_cubic(curve: &NurbsCurve, level: i8, tolerance: f64) -> Result<NurbsCurve, FitError> {
    let follow =
        |run: &NurbsCurve| Ok(along_run(run, |u| run.at(u), |end| end.tangent.unwrap_or_default(), tolerance)?.0);
    let parts = smooth_runs(curve, level)?.iter().map(follow).collect::<Result<Vec<_>, FitError>>()?;
    let cubic = NurbsCurve::chained(&parts)?;
    Ok(if curve.is_periodic() { cubic.looped()? } else { cubic })
}
