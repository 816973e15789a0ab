//! The curve at a constant distance to one side, round at the corners and without the loops of tight bends.

use glam::{DQuat, DVec3};

use super::approximate::{along_run, smooth_runs};
use super::{FitError, cubic_following};
use crate::analysis::{Approach, Locator, self_intersections};
use crate::nurbs::{NurbsCurve, Side};

/// The parts of the offset, and its largest error. A positive distance is to the left, seen from above.
pub fn offset(curve: &NurbsCurve, distance: f64, tolerance: f64) -> Result<(Vec<NurbsCurve>, f64), FitError> {
    let looped = curve.ends_meet().then(|| curve.looped().ok()).flatten();
    let curve = looped.as_ref().unwrap_or(curve);
    let (up, runs) = (curve.upward(), smooth_runs(curve, 2)?);
    let sideways = |tangent: Option<DVec3>| up.cross(tangent.unwrap_or_default()).normalize_or_zero() * distance;
    let end_of = |run: &NurbsCurve, side| Approach::new(run, run.domain()[usize::from(side == Side::Before)], side);
    let slope = |end: Approach| {
        let (tangent, bend) = (end.tangent.unwrap_or_default(), end.curvature.unwrap_or_default());
        let across = up.cross(tangent);
        tangent + up.cross(bend).reject_from(across) * (distance / across.length().max(1e-9))
    };
    let mut parts = Vec::new();
    for (index, run) in runs.iter().enumerate() {
        // From inside the run, since past an end at which the curve stands still the tangent turns back.
        let inward = |u| if run.knots().share_of(u) > 0.5 { Side::Before } else { Side::After };
        let place = |u| run.at(u) + sideways(Approach::new(run, u, inward(u)).tangent);
        parts.push(along_run(run, place, slope, tolerance)?);
        if let Some(next) = runs.get(index + 1).or(runs.first().filter(|_| curve.is_periodic())) {
            let (arriving, leaving) = (end_of(run, Side::Before), end_of(next, Side::After));
            let spokes = [arriving, leaving].map(|end| sideways(end.tangent));
            if spokes[0].distance(spokes[1]) > 1e-5 * distance.abs() {
                parts.push(round_corner(arriving.jet[0], spokes, up, tolerance)?);
            }
        }
    }
    let error = parts.iter().map(|(_, error)| *error).fold(0.0, f64::max);
    let whole = NurbsCurve::chained(&parts.into_iter().map(|(part, _)| part).collect::<Vec<_>>())?;
    Ok((without_loops(&whole, curve, distance.abs() - 2.0 * error.max(curve.bounds().negligible()))?, error))
}

fn round_corner(
    corner: DVec3,
    [from, to]: [DVec3; 2],
    up: DVec3,
    tolerance: f64,
) -> Result<(NurbsCurve, f64), FitError> {
    let (angle, radius) = (from.cross(to).dot(up).atan2(from.dot(to)), from.length().max(to.length()));
    let spoke = |along: f64| DQuat::from_axis_angle(up, angle.signum() * along / radius) * from;
    let slopes = [from, to].map(|spoke| up.cross(spoke) * angle.signum() / radius);
    cubic_following(
        |along| corner + spoke(along),
        vec![0.0, (angle * radius).abs().max(1e-9 * radius)],
        Some(slopes),
        tolerance,
    )
}

/// Cuts the offset where it crosses itself, and joins up the stretches that keep their distance.
fn without_loops(whole: &NurbsCurve, source: &NurbsCurve, clearance: f64) -> Result<Vec<NurbsCurve>, FitError> {
    let (locator, bounds) = (Locator::new(source), whole.bounds());
    // Beside a curve that crosses itself or leaves its plane, distance does not tell a loop from the rest.
    let can_trim = source.plane().is_some() && self_intersections(source, 0.0).is_empty();
    let crossings = if can_trim { self_intersections(whole, 0.0) } else { Vec::new() };
    let mut cuts: Vec<f64> = crossings.iter().flat_map(|crossing| crossing.parameters).chain(whole.domain()).collect();
    cuts.sort_by(f64::total_cmp);
    cuts.dedup_by(|next, kept| *next - *kept < 1e-9 * whole.domain()[1]);
    let is_clear = |pair: &&[f64]| {
        let clear_at =
            |share: &&f64| locator.closest(whole.at(pair[0] + (pair[1] - pair[0]) * **share)).distance >= clearance;
        !can_trim || [0.1, 0.3, 0.5, 0.7, 0.9].iter().filter(clear_at).count() >= 4
    };
    let meet = |a: &NurbsCurve, b: &NurbsCurve| a.at(a.domain()[1]).distance(b.points()[0]) <= 1e-6 * bounds.size();
    let mut chains: Vec<Vec<NurbsCurve>> = Vec::new();
    for pair in cuts.windows(2).filter(is_clear) {
        let part = whole.trimmed([pair[0], pair[1]])?;
        match chains.iter_mut().rfind(|chain| meet(&chain[chain.len() - 1], &part)) {
            Some(chain) => chain.push(part),
            None => chains.push(vec![part]),
        }
    }
    let joined = |chain: &Vec<NurbsCurve>| {
        let curve = NurbsCurve::chained(chain)?;
        Ok(if source.is_periodic() && meet(&curve, &curve) { curve.looped()? } else { curve })
    };
    if chains.is_empty() { Err(FitError::NothingLeft) } else { chains.iter().map(joined).collect() }
}
