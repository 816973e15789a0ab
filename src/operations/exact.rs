//! The operations that keep the shape exactly.

use super::blend::blend;
use super::{Operation, OperationError, Refusal, Replacement};
use crate::analysis::{Deviation, Level, crossings, self_crossings};
use crate::document::CurveObject;
use crate::fitting::MAX_FITTED_POINTS;
use crate::nurbs::{NurbsCurve, NurbsError};
use crate::shapes::{Curve, End, Family, ShapeError, Spline, Tangents};

/// The results in the family of `curve`, where that can hold them.
fn in_family(curve: &Curve, results: &[NurbsCurve]) -> Replacement {
    let family = match curve.spline().family {
        Family::Cardinal => Family::Hermite,
        Family::Lagrange => Family::Bezier,
        family => family,
    };
    Ok((results.iter().map(|result| Spline::like(result, family)).collect(), Deviation::default()))
}

/// A result whose knots matter. Only B-splines show theirs.
pub fn with_knots(curve: &Curve, result: &NurbsCurve) -> Spline {
    let family = curve.spline().family;
    Spline::like(result, if family.is_bspline() { family } else { Family::NonUniform })
}

pub fn restructure(curve: &Curve, operation: Operation) -> Replacement {
    let (form, spline) = (curve.periodic_form()?, curve.spline());
    let unfit = |reason| Err(Refusal::Unfit(reason).into());
    let knotted = |result: NurbsCurve| Ok((vec![with_knots(curve, &result)], Deviation::default()));
    match operation {
        Operation::InsertKnot(u) => knotted(form.insert_knot(u)?),
        Operation::Refine if form.points().len() > 64 * MAX_FITTED_POINTS => {
            unfit("the curve has too many points to double them")
        }
        Operation::Refine => {
            let middles: Vec<f64> = form.knots().breaks().windows(2).map(|pair| pair[0].midpoint(pair[1])).collect();
            knotted(form.with_knots_added(&middles)?)
        }
        Operation::Elevate if spline.family == Family::Bezier => in_family(curve, &[form.elevated()?]),
        Operation::Elevate => knotted(form.elevated()?),
        Operation::Split(u) => in_family(curve, &cut(&form, vec![form.knots().snapped_parameter(u)?])?),
        Operation::Reverse => reverse(curve, &form),
        Operation::Close if spline.closed => unfit("the curve is already closed"),
        Operation::Close => in_family(curve, &[close(curve)?]),
        Operation::Open | Operation::MoveSeam(_) if !spline.closed => unfit("the curve is open, so it has no seam"),
        Operation::Open => in_family(curve, &[form.clamped()?]),
        Operation::MoveSeam(u) => match form.knots().snapped_parameter(u)? {
            u if form.domain().contains(&u) => unfit("the seam is already there"),
            u => in_family(curve, &[form.starting_at(u)?]),
        },
        Operation::Clamp if spline.closed => Err(ShapeError::NoEnds.into()),
        Operation::Clamp if form.knots().clamped_ends() == [true; 2] => {
            unfit("the curve already starts and ends on its end points")
        }
        Operation::Clamp => knotted(form.clamped()?),
        _ => {
            let piece = |pair: &[f64]| Ok(Spline::like(&form.trimmed([pair[0], pair[1]])?, Family::Bezier));
            Ok((form.knots().breaks().windows(2).map(piece).collect::<Result<_, NurbsError>>()?, Deviation::default()))
        }
    }
}

/// The parts between the cuts. On a closed curve the last part runs across the seam to the first cut.
pub(super) fn cut(form: &NurbsCurve, mut cuts: Vec<f64>) -> Result<Vec<NurbsCurve>, NurbsError> {
    let [from, to] = form.domain();
    if form.is_periodic() {
        cuts.iter_mut().filter(|u| **u == to).for_each(|u| *u = from);
    } else if cuts.iter().all(|u| form.domain().contains(u)) {
        return Err(NurbsError::AtEnd { u: cuts[0] });
    } else {
        cuts.extend([from, to]);
    }
    cuts.sort_by(f64::total_cmp);
    cuts.dedup_by(|next, kept| *next - *kept <= 1e-9 * (to - from));
    cuts.extend(form.is_periodic().then(|| to + (cuts[0] - from)));
    cuts.windows(2).map(|pair| form.trimmed([pair[0], pair[1]])).collect()
}

pub fn cut_at_crossings<'a>(curve: &Curve, others: impl Iterator<Item = CurveObject<'a>>) -> Replacement {
    let form = curve.periodic_form()?;
    let near = others.filter(|other| other.curve.bounds().overlaps_in_plan(curve.bounds()));
    let with_others =
        near.flat_map(|other| crossings(&form, other.curve.nurbs())).map(|crossing| crossing.parameters[0]);
    let places = with_others.chain(self_crossings(&form).into_iter().flat_map(|crossing| crossing.parameters));
    let mut cuts = places.map(|u| form.knots().snapped_parameter(u)).collect::<Result<Vec<_>, _>>()?;
    cuts.retain(|u| form.is_periodic() || !form.domain().contains(u));
    if cuts.is_empty() {
        return Err(Refusal::Unfit("the curve crosses neither itself nor another visible curve").into());
    }
    in_family(curve, &cut(&form, cuts)?)
}

/// A curve through points keeps its family by taking them in the other order.
fn reverse(curve: &Curve, form: &NurbsCurve) -> Replacement {
    let mut spline = curve.spline().clone();
    if !spline.family.interpolates() {
        return in_family(curve, &[form.reversed()?]);
    }
    spline.nodes[usize::from(spline.closed)..].reverse();
    for node in &mut spline.nodes {
        node.tangents = node.tangents.map(|pair| Tangents { arriving: -pair.leaving, leaving: -pair.arriving });
    }
    (spline.end_tangents, spline.own_knots) = (spline.end_tangents.map(|[start, end]| [-end, -start]), None);
    Ok((vec![spline], Deviation::default()))
}

/// The closing piece is as smooth as the curve's degree allows.
fn close(curve: &Curve) -> Result<NurbsCurve, OperationError> {
    let (form, ends) = (curve.nurbs(), [End::End, End::Start].map(|end| curve.running_out(end)));
    if ends[0].jet[0].distance(ends[1].jet[0]) <= curve.bounds().negligible() {
        return Ok(form.looped()?);
    }
    let levels = [Level::G2, Level::G1, Level::C0].into_iter().filter(|level| 2 * level.order() < form.degree());
    let piece = levels
        .map(|level| blend(ends, [level; 2], [1.0; 2]))
        .find_map(Result::ok)
        .ok_or(Refusal::Unfit("the ends cannot be bridged"))?;
    Ok(NurbsCurve::chained(&[form.clone(), piece.lower()?])?.looped()?)
}

/// `object` keeps its direction, and the other curve is turned to follow or to lead it.
pub fn join(object: CurveObject, other: CurveObject, tolerance: f64) -> Replacement {
    let (a, b) = (&object.curve, &other.curve);
    if object.id == other.id || a.spline().closed || b.spline().closed {
        return Err(Refusal::Unfit("joining takes two open curves").into());
    }
    let [own, theirs] = a.nearest_ends(b);
    let between = [a.end_point(own), b.end_point(theirs)];
    let gap = between[0].distance(between[1]);
    if gap > tolerance {
        return Err(Refusal::EndsApart(gap).into());
    }
    let turned = if own == theirs { b.nurbs().reversed()? } else { b.nurbs().clone() };
    let parts = if own == End::End { [a.nurbs().clone(), turned] } else { [turned, a.nurbs().clone()] };
    let whole = NurbsCurve::chained(&parts)?;
    let [start, end] = whole.domain().map(|u| whole.at(u));
    let whole = if start.distance(end) <= whole.bounds().negligible() { whole.looped()? } else { whole };
    Ok((in_family(a, &[whole])?.0, Deviation { distance: gap, between }))
}
