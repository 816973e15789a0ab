//! What the tools for faces and bodies share.

mod caps;
mod cutters;
mod wall;

use std::sync::Arc;

pub use self::caps::capped;
pub use self::cutters::{curves_met, cutter, partners, parts_of, report, sheet_through};
pub use self::wall::thickened;

use super::{Change, Inputs, OperationError, Product, unfit};
use crate::analysis::SAME_EDGE;
use crate::brep::{Brep, Face};
use crate::document::Object;
use crate::numbers::counted;
use crate::shapes::{Body, Shape};

/// No more than this many places are marked for one warning.
const MAX_MARKS: usize = 12;

/// Whether the object has exact faces, without making them.
pub fn has_faces(object: &Object) -> Result<(), OperationError> {
    match &object.shape {
        Shape::Curve(_) | Shape::Implicit(_) => Err(unfit("this applies to surfaces and bodies only")),
        Shape::Solid(solid) if !solid.has_faces() => {
            Err(unfit("a blob, a superellipsoid, an implicit surface or an endless quadric has no exact faces"))
        }
        Shape::Solid(_) | Shape::Surface(_) | Shape::Body(_) => Ok(()),
    }
}

pub fn brep_of(object: &Object) -> Result<Arc<Brep>, OperationError> {
    has_faces(object)?;
    object.shape.brep().cloned().ok_or(unfit("the surface has no area"))
}

/// The widest gap that is closed between the inputs.
pub fn sewing_gap(inputs: &Inputs) -> f64 {
    let of_design = inputs.design.sewing_gap().max(2.0 * SAME_EDGE * inputs.all_bounds().size());
    inputs.given_tolerance.unwrap_or_default().max(of_design)
}

/// The faces of all the inputs, sewn together.
pub fn sewn(inputs: &Inputs) -> Result<Brep, OperationError> {
    let mut faces: Vec<Face> = Vec::new();
    let mut gap = sewing_gap(inputs);
    for object in inputs.objects {
        let brep = brep_of(object)?;
        faces.extend_from_slice(brep.faces());
        gap = gap.max(brep.own_gap());
    }
    Ok(Brep::sewn(faces, gap)?)
}

/// A body for each shell, in place of all the inputs. A hollow stays with the shells round it.
pub fn in_place_of(inputs: &Inputs, brep: Brep) -> Product {
    let mut groups: Vec<_> = inputs.objects.iter().map(|object| (object.id, Vec::new())).collect();
    groups[0].1 = brep.pieces().iter().map(|faces| Body::new(brep.part(faces), None).into()).collect();
    let mut product = Product::from(Change::Regrouped(groups)).straying(brep.widest_gap());
    check_closed(&brep, &mut product);
    product
}

fn check_closed(brep: &Brep, product: &mut Product) {
    let open: Vec<_> = brep.open_edges().map(|edge| edge.at(edge.knots().at_share(0.5))).collect();
    if !open.is_empty() {
        product.warn(
            format!("it is not closed: it has {}", counted(open.len(), "open edge")),
            open.into_iter().take(MAX_MARKS),
        );
    }
    let folds = brep.folds();
    if !folds.is_empty() {
        product.warn("faces lie on one another, as where a surface is there twice", folds.into_iter().take(MAX_MARKS));
    }
    if !brep.has_two_sides() {
        product.warn("it has only one side, like a Möbius band", []);
    }
}
