//! What the tools that span several curves share.

use glam::DVec3;

use super::{OperationError, Product, unfit};
use crate::numbers::steps;
use crate::nurbs::{NurbsCurve, NurbsError, NurbsSurface};
use crate::shapes::Curve;

/// Each section turned to run the way of the one before, so that the surface does not twist.
pub fn aligned(curves: &[&Curve]) -> Result<Vec<NurbsCurve>, NurbsError> {
    let mut sections: Vec<NurbsCurve> = Vec::new();
    for form in curves.iter().map(|curve| curve.nurbs()) {
        let apart = |last: &NurbsCurve, shares: [f64; 2]| -> f64 {
            steps([0.0, 1.0], 8)
                .zip(steps(shares, 8))
                .map(|(a, b)| last.at(last.knots().at_share(a)).distance(form.at(form.knots().at_share(b))))
                .sum()
        };
        let is_backwards = sections.last().is_some_and(|last| apart(last, [1.0, 0.0]) < apart(last, [0.0, 1.0]));
        sections.push(if is_backwards { form.reversed()? } else { form.clone() });
    }
    Ok(sections)
}

/// The surface that was solved for, or in plain words why there is none.
pub fn skin(solved: Result<NurbsSurface, NurbsError>) -> Result<Product, OperationError> {
    if matches!(solved, Err(NurbsError::Weight { .. })) {
        return Err(unfit("the weights of the curves differ too much to blend; convert them to B-splines first"));
    }
    let form = solved?;
    // Solving leaves dust such as 1e-16 where the curves had 0, which the table would show.
    let dust = DVec3::splat(form.bounds().rounding());
    Product::surface(&form.mapped(|point| DVec3::select(point.abs().cmplt(dust), DVec3::ZERO, point))?)
}
