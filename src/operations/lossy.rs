//! The operations that may change the shape, each with how far it did.

use glam::DVec3;

use super::exact::{restructure, with_knots};
use super::{Operation, Refusal, Replacement};
use crate::analysis::Deviation;
use crate::fitting::{self, Layout, MAX_FITTED_POINTS};
use crate::numbers::rounded;
use crate::nurbs::NurbsCurve;
use crate::shapes::{Curve, Family, Spline};

/// Any operation that needs one curve alone.
pub fn reshape(curve: &Curve, operation: Operation, tolerance: f64) -> Replacement {
    let (form, spline) = (curve.periodic_form()?, curve.spline());
    let unfit = |reason| Err(Refusal::Unfit(reason).into());
    let measured = |result: NurbsCurve| Ok((vec![with_knots(curve, &result)], Deviation::between(&form, &result)));
    let even = |(result, deviation): (NurbsCurve, _)| {
        Ok((vec![Spline::like(&result, if spline.closed { Family::Uniform } else { Family::OpenUniform })], deviation))
    };
    let layout = |count, degree| Layout { count, degree, closed: spline.closed };
    match operation {
        Operation::Convert(family) if family == spline.family => Ok((vec![spline.clone()], Deviation::default())),
        Operation::Convert(family) => {
            Ok(Spline::converted(&form, family, tolerance).map(|(spline, deviation)| (vec![spline], deviation))?)
        }
        Operation::RemoveKnot(u) => match form.knots().snapped_parameter(u)? {
            u if form.knots().multiplicity(u) > 0 && (spline.closed || !form.domain().contains(&u)) => {
                measured(fitting::remove_knot(&form, u)?)
            }
            _ => Err(Refusal::NotThere { what: "inner knot", u, nearest: curve.nearest_joint(u) }.into()),
        },
        Operation::Reduce if form.degree() == 1 => unfit("degree 1 is the lowest"),
        Operation::Reduce => {
            let result = fitting::reduce_degree(&form)?;
            let reduced = if spline.family == Family::Bezier {
                Spline::like(&result, Family::Bezier)
            } else {
                with_knots(curve, &result)
            };
            Ok((vec![reduced], Deviation::between(&form, &result)))
        }
        Operation::Simplify => match fitting::simplify(&form, tolerance) {
            result if result.points().len() == form.points().len() => unfit("no knot can go within the tolerance"),
            result => measured(result),
        },
        Operation::Rebuild(count, _) | Operation::Fit(Some(count), _) if count > MAX_FITTED_POINTS => {
            unfit("a fit takes at most 4096 points")
        }
        Operation::Rebuild(count, degree) => even(fitting::rebuild(&form, layout(count, degree))?),
        Operation::Fit(count, degree) => {
            let points: Vec<DVec3> = spline.positions().collect();
            let counts = count.map_or([degree.saturating_add(1), points.len()], |count| [count; 2]);
            even(fitting::fewest_points(counts, tolerance, |count| {
                fitting::fit_points(&points, layout(count, degree))
            })?)
        }
        Operation::DeletePoint(node) if node >= spline.nodes.len() => {
            unfit("the curve has no such point; they are counted from 0")
        }
        Operation::DeletePoint(node) => {
            let (result, ()) = curve.edited(|spline| spline.remove_and_refit(node))?;
            Ok((vec![result.spline().clone()], Deviation::between(&form, result.nurbs())))
        }
        Operation::Fair => {
            Ok(fitting::fair(&form, tolerance)
                .map(|(result, deviation)| (vec![with_knots(curve, &result)], deviation))?)
        }
        Operation::Offset(distance) if distance == 0.0 || !distance.is_finite() => {
            unfit("an offset needs a distance other than 0")
        }
        Operation::Offset(distance) => {
            let (parts, error) = fitting::offset(&form, distance, tolerance)?;
            Ok((parts.iter().map(Spline::from_nurbs).collect(), Deviation { distance: error, ..Deviation::default() }))
        }
        _ => restructure(curve, operation),
    }
}

/// A fit is judged at the points alone, so where they are few it may leave the old curve far behind between them.
pub fn swing(before: &Curve, fitted: &Curve, at_points: f64) -> Option<String> {
    let is_comparable = before.spline().family.interpolates() && !before.is_long();
    let between = is_comparable.then(|| Deviation::between(before.nurbs(), fitted.nurbs()).distance)?;
    (between > (3.0 * at_points).max(0.01 * before.extent())).then(|| {
        format!(
            "between the points, the fit leaves the old curve by up to {}; Rebuild follows the curve itself",
            rounded(between, 3)
        )
    })
}
