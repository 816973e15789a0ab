//! What the tools that span several curves share.

use glam::DVec3;

use super::{OperationError, Product, unfit};
use crate::nurbs::{NurbsError, NurbsSurface};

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
