use std::ops::Deref;

use super::{Derivation, Group, ObjectId, Origin, Paint, Rgb};
use crate::nurbs::{NurbsCurve, NurbsSurface};
use crate::shapes::{Body, Curve, ImplicitCurve, Shape, Solid, Surface};

/// One named shape in a [`Design`](super::Design).
#[derive(Clone, Debug, PartialEq)]
pub struct Object {
    pub(crate) id: ObjectId,
    pub(crate) name: String,
    /// Empty if it is on none.
    pub(crate) layer: String,
    pub(crate) color: Rgb,
    /// Whether a drawing gave it its layer's colour, and not one of its own.
    pub(crate) color_by_layer: bool,
    pub(crate) paint: Paint,
    pub(crate) group: Option<Group>,
    pub(crate) hidden: bool,
    pub(crate) locked: bool,
    pub(crate) shape: Shape,
    pub(crate) origin: Origin,
}

/// An object that is known to be a curve.
#[derive(Clone, Copy, Debug)]
pub struct CurveObject<'a> {
    pub object: &'a Object,
    pub curve: &'a Curve,
}

impl Deref for CurveObject<'_> {
    type Target = Object;

    fn deref(&self) -> &Object {
        self.object
    }
}

impl Object {
    /// What an [`Edit`](crate::Edit) knows the object by.
    pub fn id(&self) -> ObjectId {
        self.id
    }

    /// The name in the object list. Names need not be unique.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The `kind` in the file format, such as `"bezier"`.
    pub fn kind(&self) -> &'static str {
        self.shape.kind()
    }

    /// The object's NURBS form, if it is a curve. An implicit curve has none; [`Branches`](crate::tools::Branches)
    /// makes splines of it.
    pub fn nurbs(&self) -> Option<&NurbsCurve> {
        self.curve().map(Curve::nurbs)
    }

    /// The object's exact NURBS surfaces: one for a patch, one or two for a quadric, and none for a curve,
    /// a superellipsoid, a blob, an implicit shape, a trimmed surface or a body.
    pub fn surfaces(&self) -> &[NurbsSurface] {
        self.shape.sheets()
    }

    /// Whether the shape follows other objects.
    pub fn is_derived(&self) -> bool {
        self.origin != Origin::Authored
    }

    /// `None` for a further piece too, whose recipe is with the first.
    pub(crate) fn derivation(&self) -> Option<&Derivation> {
        match &self.origin {
            Origin::Derived(derivation) => Some(derivation),
            Origin::Authored | Origin::Piece(_) => None,
        }
    }

    pub(crate) fn curve(&self) -> Option<&Curve> {
        if let Shape::Curve(curve) = &self.shape { Some(curve) } else { None }
    }

    pub(crate) fn as_curve(&self) -> Option<CurveObject<'_>> {
        Some(CurveObject { object: self, curve: self.curve()? })
    }

    /// A curve whose own points can be edited, unlike those of a conic or a formula.
    pub(crate) fn as_spline(&self) -> Option<CurveObject<'_>> {
        self.as_curve().filter(|object| object.curve.definition().is_none())
    }

    pub(crate) fn surface(&self) -> Option<&Surface> {
        if let Shape::Surface(surface) = &self.shape { Some(surface) } else { None }
    }

    pub(crate) fn solid(&self) -> Option<&Solid> {
        if let Shape::Solid(solid) = &self.shape { Some(solid) } else { None }
    }

    pub(crate) fn implicit(&self) -> Option<&ImplicitCurve> {
        if let Shape::Implicit(curve) = &self.shape { Some(curve) } else { None }
    }

    pub(crate) fn body(&self) -> Option<&Body> {
        if let Shape::Body(body) = &self.shape { Some(body) } else { None }
    }

    /// The object in a message.
    pub(crate) fn quoted_name(&self) -> String {
        format!("{:?}", self.name.chars().take(40).collect::<String>())
    }

    pub(crate) fn is_editable(&self) -> bool {
        !self.hidden && !self.locked
    }
}
