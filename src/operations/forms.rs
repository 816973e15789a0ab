//! What several tools ask of a shape, and how they give a NURBS form back in its family.

use glam::{DAffine3, DMat3};

use super::error::{OperationError, unfit};
use super::plane_image::{PlaneImage, without_rounding};
use super::work::{Change, Product};
use crate::analysis::Deviation;
use crate::document::Object;
use crate::fitting::{Layout, MAX_FITTED_POINTS};
use crate::nurbs::tolerance::{DOMAIN_SLACK, SAME_SHAPE};
use crate::nurbs::{Along, Bounds, NurbsCurve, NurbsError};
use crate::shapes::{Curve, Family, Patch, Shape, ShapeError, Spline, Surface};

pub fn curve_or_surface(object: &Object) -> Result<(), OperationError> {
    match object.shape {
        Shape::Curve(_) | Shape::Surface(_) => Ok(()),
        Shape::Implicit(_) => Err(ShapeError::Implicit.into()),
        Shape::Solid(_) => Err(unfit("this applies to curves and surfaces only")),
        Shape::Body(_) => Err(unfit("this applies to curves and whole surfaces only; explode or untrim it first")),
    }
}

/// The data of a curve that is neither a conic nor a formula.
pub fn own_points(object: &Object) -> Result<&Spline, OperationError> {
    let curve = object.curve().ok_or(ShapeError::NotACurve)?;
    if curve.definition().is_some() { Err(ShapeError::Defined.into()) } else { Ok(curve.spline()) }
}

/// The axis along which the box is thinnest, z on a tie.
pub fn thinnest_axis(bounds: Bounds) -> usize {
    let size = bounds.max - bounds.min;
    [2, 1, 0].into_iter().min_by(|&a, &b| size[a].total_cmp(&size[b])).unwrap_or(2)
}

/// Where along an axis a shape is meant to be turned or mirrored: at 0 if it stands beside that, else at its side.
pub fn origin_or_side(bounds: Bounds, axis: usize) -> f64 {
    // A shape that was drawn by hand may overstep the axis by this share of its width, or be this many sizes away.
    const OVERSTEP: f64 = 0.05;
    const FURTHEST: f64 = 5.0;
    let low = bounds.min[axis];
    let high = bounds.max[axis];
    let is_on_one_side = low >= -OVERSTEP * high || high <= -OVERSTEP * low;
    if is_on_one_side && low.abs().min(high.abs()) <= FURTHEST * bounds.size() { 0.0 } else { low }
}

pub fn layout(curve: &Curve, count: usize, degree: usize) -> Result<Layout, OperationError> {
    if count > MAX_FITTED_POINTS {
        return Err(unfit("a fit takes at most 4096 points"));
    }
    Ok(Layout { count, degree, closed: curve.spline().closed })
}

/// The results in the family of `curve`, where that can hold them.
pub fn in_family(curve: &Curve, results: &[NurbsCurve]) -> Result<Product, OperationError> {
    Product::curves(results.iter().map(|result| Spline::like(result, curve.spline().family.heir())))
}

/// A result whose knots matter. Only B-splines show theirs.
pub fn with_knots(curve: &Curve, result: &NurbsCurve) -> Result<Product, OperationError> {
    let family = curve.spline().family;
    Product::curves([Spline::like(result, if family.is_bspline() { family } else { Family::NonUniform })])
}

/// A result of another degree. Only Béziers and B-splines have a degree to choose.
pub fn with_degree(curve: &Curve, result: NurbsCurve) -> Result<Product, OperationError> {
    if curve.spline().family.is_chain() { in_family(curve, &[result]) } else { with_knots(curve, &result) }
}

/// A fitted result, which has even knots.
pub fn evenly_knotted(curve: &Curve, (result, deviation): (NurbsCurve, Deviation)) -> Result<Product, OperationError> {
    let family = if curve.spline().closed { Family::Uniform } else { Family::OpenUniform };
    Ok(Product::curves([Spline::like(&result, family)])?.straying(deviation))
}

/// The surface with every row changed in one way, in its own family where that can hold it.
pub fn with_rows(
    surface: &Surface,
    along: Option<Along>,
    change: impl Fn(NurbsCurve) -> Result<NurbsCurve, NurbsError>,
) -> Result<Product, OperationError> {
    let form = surface.nurbs().with_rows(along.unwrap_or_default(), change)?;
    Product::patches([Patch::like(&form, surface.patch().family)])
}

/// The parts between the cuts. On a closed curve the last part runs across the seam to the first cut.
pub fn cut(form: &NurbsCurve, mut cuts: Vec<f64>) -> Result<Vec<NurbsCurve>, NurbsError> {
    let [from, to] = form.domain();
    if form.is_periodic() {
        for u in cuts.iter_mut().filter(|u| **u == to) {
            *u = from;
        }
    } else if cuts.iter().all(|u| form.domain().contains(u)) {
        return Err(NurbsError::AtEnd { u: cuts[0] });
    } else {
        cuts.extend([from, to]);
    }
    cuts.sort_by(f64::total_cmp);
    cuts.dedup_by(|next, kept| *next - *kept <= DOMAIN_SLACK * (to - from));
    if form.is_periodic() {
        cuts.push(to + (cuts[0] - from));
    }
    cuts.windows(2).map(|pair| form.trimmed([pair[0], pair[1]])).collect()
}

/// How much a map enlarges a curve, if it keeps its proportions.
pub fn even_scale(shape: &Shape, map: DAffine3) -> Option<f64> {
    let Shape::Curve(curve) = shape else { return None };
    let image = PlaneImage::of(curve.nurbs().upward(), map)?;
    let depth = map.transform_vector3(curve.nurbs().upward()).length();
    image.scale.filter(|scale| {
        curve.nurbs().plane().is_some() || (image.keeps_right_angle && without_rounding(depth / scale) == 1.0)
    })
}

/// How much a map enlarges everything, if it keeps all proportions.
pub fn similarity(map: DAffine3) -> Option<f64> {
    let scale = map.matrix3.x_axis.length();
    let squares = map.matrix3.transpose() * map.matrix3 / (scale * scale);
    squares.abs_diff_eq(DMat3::IDENTITY, SAME_SHAPE).then(|| without_rounding(scale))
}

/// What is left of a curve without a range of it, which on a closed curve may run across the seam.
pub fn without(curve: &Curve, form: &NurbsCurve, [from, to]: [f64; 2]) -> Result<Product, OperationError> {
    let [start, end] = form.domain();
    let ranges = match (form.is_periodic(), from < to) {
        (true, true) if to == end => vec![[start, from]],
        (true, true) => vec![[to, end + (from - start)]],
        (true, false) => vec![[to, from]],
        (false, _) => vec![[start, from], [to, end]],
    };
    let parts: Vec<NurbsCurve> =
        ranges.into_iter().filter(|[from, to]| from < to).map(|range| form.trimmed(range)).collect::<Result<_, _>>()?;
    if parts.is_empty() { Ok(Change::Removed.into()) } else { in_family(curve, &parts) }
}
