//! Fitting a shape with a curve that passes through points of it.

use super::families::Converted;
use crate::analysis::{ArcLengthTable, Deviation, Locator};
use crate::fitting::MAX_FITTED_POINTS;
use crate::numbers::steps;
use crate::nurbs::NurbsCurve;
use crate::shapes::{Family, Spacing, Spline};

/// Pieces that stray by this share of the worst are all halved in one round, which saves rounds.
const STRAYING_SHARE: f64 = 0.4;

/// The curve through the points of `shape` at `parameters`.
pub fn through(shape: &NurbsCurve, family: Family, parameters: &[f64], spacing: Spacing) -> Spline {
    let closed = shape.is_periodic();
    let distinct = &parameters[..parameters.len() - usize::from(closed)];
    Spline { closed, spacing, ..Spline::new(family, distinct.iter().map(|&u| shape.at(u))) }
}

/// Has `interpolate` pass through the shape's joints at first, and through more points wherever it strays.
pub fn refined(shape: &NurbsCurve, tolerance: f64, interpolate: impl Fn(&[f64], Spacing) -> Spline) -> Converted {
    let mut parameters = shape.knots().breaks();
    if parameters.len() < 4 && shape.is_periodic() {
        parameters = steps(shape.domain(), 4).collect();
    }
    for spacing in [Spacing::Uniform, Spacing::Centripetal] {
        let spline = interpolate(&parameters, spacing);
        let deviation = Deviation::between(shape, &spline.lower()?);
        if deviation.distance <= shape.bounds().negligible() {
            return Ok((spline, deviation));
        }
    }
    let arc_lengths = ArcLengthTable::new(shape);
    loop {
        let spline = interpolate(&parameters, Spacing::Chord);
        let curve = spline.lower()?;
        let deviation = Deviation::between(shape, &curve);
        let added = middles_of_straying_pieces(shape, &arc_lengths, &curve, &parameters);
        if deviation.distance <= tolerance || added.is_empty() || parameters.len() + added.len() > MAX_FITTED_POINTS / 4
        {
            return Ok((spline, deviation));
        }
        parameters.extend(added);
        parameters.sort_by(f64::total_cmp);
    }
}

fn middles_of_straying_pieces(
    shape: &NurbsCurve,
    arc_lengths: &ArcLengthTable,
    curve: &NurbsCurve,
    parameters: &[f64],
) -> Vec<f64> {
    let locator = Locator::new(curve);
    let gap =
        |pair: &[f64]| steps([pair[0], pair[1]], 6).map(|u| locator.closest(shape.at(u)).distance).fold(0.0, f64::max);
    let gaps: Vec<f64> = parameters.windows(2).map(gap).collect();
    let limit = STRAYING_SHARE * gaps.iter().copied().fold(0.0, f64::max);
    let mut middles = Vec::new();
    for (pair, gap) in parameters.windows(2).zip(gaps) {
        if gap >= limit {
            let halfway = arc_lengths.distance_at(pair[0]).midpoint(arc_lengths.distance_at(pair[1]));
            let middle = arc_lengths.parameter_at(halfway);
            if !parameters.contains(&middle) {
                middles.push(middle);
            }
        }
    }
    middles
}
