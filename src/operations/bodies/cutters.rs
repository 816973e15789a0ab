//! Cutting a surface or a body by other shapes.

use std::sync::Arc;

use glam::DVec3;

use super::{MAX_MARKS, brep_of, has_faces};
use crate::brep::{Brep, Face, Meetings};
use crate::document::{Object, ObjectId};
use crate::nurbs::{Bounds, NurbsCurve, NurbsSurface};
use crate::operations::{Inputs, OperationError, Product, Situation, unfit};
use crate::shapes::{Body, Spline, Surface};

/// A curve's sheet passes what it cuts by this share of its size.
const OVERRUN: f64 = 0.05;

/// The sheet that a curve sweeps in both ways, right through a box. With no direction, that is its plane's normal.
pub fn sheet_through(curve: &NurbsCurve, direction: DVec3, through: Bounds) -> Result<Arc<Brep>, OperationError> {
    let direction = direction.try_normalize().or_else(|| curve.plane());
    let direction = direction.ok_or(unfit("the curve does not lie in a plane, so it needs a direction"))?;
    let depths =
        |points: &[DVec3]| Bounds::of(points.iter().map(|point| DVec3::X * (point - through.center()).dot(direction)));
    let [own, wanted] = [depths(curve.points()), depths(&through.corners()).grown(OVERRUN * through.size())];
    let [from, to] = [wanted.min.x - own.max.x, wanted.max.x - own.min.x];
    let sheet = NurbsSurface::extruded(&curve.mapped(|point| point + direction * from)?, direction * (to - from))?;
    Ok(Brep::of_surfaces(&[sheet])?.into())
}

/// Every input but the first, as one set of faces.
pub fn cutter(inputs: &Inputs, direction: DVec3) -> Result<Brep, OperationError> {
    let mut faces: Vec<Face> = Vec::new();
    for object in &inputs.objects[1..] {
        if object.id == inputs.first().id {
            return Err(unfit("a shape cannot be cut by itself"));
        }
        let brep = match object.nurbs() {
            Some(curve) => sheet_through(curve, direction, inputs.first().shape.bounds())?,
            None => brep_of(object)?,
        };
        faces.extend_from_slice(brep.faces());
    }
    Ok(Brep::sewn(faces, 0.0)?)
}

/// The selected shape to cut, which is the active one if that has faces, and then the others.
pub fn partners(situation: &Situation) -> Result<Vec<ObjectId>, OperationError> {
    let mut selected: Vec<&Object> = situation.selected.iter().filter_map(|&id| situation.design.get(id)).collect();
    selected.sort_by_key(|object| (has_faces(object).is_err(), object.id != situation.active.id));
    if selected.len() < 2 || has_faces(selected[0]).is_err() {
        return Err(unfit("select a surface, and another shape that meets it"));
    }
    Ok(selected.iter().map(|object| object.id).collect())
}

/// Says where the meeting is not a plain curve.
pub fn report(meetings: &Meetings, product: &mut Product) {
    product.deviation = product.deviation.wider(meetings.deviation);
    let findings = [
        ("the surfaces also touch at a point, which is no curve", &meetings.touches),
        ("the surfaces coincide over an area, which is no curve", &meetings.overlaps),
        ("a curve stops short where the surfaces graze each other", &meetings.dead_ends),
    ];
    for (warning, places) in findings {
        if !places.is_empty() && !product.warnings.iter().any(|said| said == warning) {
            product.warn(warning, places.iter().copied().take(MAX_MARKS));
        }
    }
}

fn why_none(all: &[Meetings]) -> OperationError {
    if all.iter().any(|meetings| !meetings.overlaps.is_empty()) {
        unfit("the surfaces coincide, and meet in no curve")
    } else if all.iter().any(|meetings| !meetings.touches.is_empty()) {
        unfit("the surfaces only touch, at a point")
    } else {
        unfit("the shapes do not meet")
    }
}

/// `place` moves each curve to where it is wanted.
pub fn curves_met(all: &[Meetings], place: impl Fn(DVec3) -> DVec3) -> Result<Product, OperationError> {
    let mut splines = Vec::new();
    for meetings in all {
        for curve in meetings.curves()? {
            splines.push(Spline::from_nurbs(&curve.mapped(&place)?));
        }
    }
    if splines.is_empty() {
        return Err(why_none(all));
    }
    let mut product = Product::curves(splines)?;
    for meetings in all {
        report(meetings, &mut product);
    }
    Ok(product)
}

/// The two or more parts of the first input. Those of a surface keep its net.
pub fn parts_of(inputs: &Inputs, direction: DVec3) -> Result<(Vec<Body>, Meetings), OperationError> {
    let whole = brep_of(inputs.first())?;
    let meetings = whole.meetings(&cutter(inputs, direction)?, inputs.tolerance())?;
    if meetings.pieces().next().is_none() {
        return Err(why_none(&[meetings]));
    }
    let parts = whole.parts(&meetings)?;
    if parts.len() <= whole.shells().len() {
        return Err(unfit("the cut does not part the surface; it must close on itself or run from edge to edge"));
    }
    let net = match inputs.first().surfaces() {
        [only] if inputs.first().shape.net().is_none() => Some(Surface::from_nurbs(only)?),
        _ => inputs.first().shape.net().cloned(),
    };
    Ok((parts.into_iter().map(|part| Body::new(part, net.clone())).collect(), meetings))
}
