//! What a family of curves must say about itself and be able to do.

use glam::DVec3;

use super::{Family, SplineOption};
use crate::analysis::Deviation;
use crate::nurbs::{Knots, NurbsCurve, NurbsError};
use crate::shapes::curve::spacing::Station;
use crate::shapes::{Handle, ShapeError, Spline};

/// A spline that stands for a shape, and how far it is from that shape.
pub type Converted = Result<(Spline, Deviation), ShapeError>;

pub(crate) trait CurveFamily {
    fn facts(&self) -> &Facts;

    /// The NURBS form, with the parameter spacing of `model`.
    fn lower(&self, spline: &Spline, model: &Spline) -> Result<NurbsCurve, ShapeError>;

    /// Adds a point for the parameter `u` of `form`, which is the spline lowered.
    fn add_point(&self, spline: &mut Spline, form: &NurbsCurve, u: f64) -> Result<(), ShapeError>;

    /// `shape` in this family, if it can be written down without fitting.
    fn exactly(&self, shape: &NurbsCurve) -> Option<Spline>;

    /// `shape` fitted in this family, when [`Self::exactly`] has no answer.
    fn approximately(&self, shape: &NurbsCurve, tolerance: f64) -> Converted;

    fn tangent_handles(&self, _spline: &Spline) -> TangentHandles {
        TangentHandles::None
    }

    /// The derivative that a tangent handle stands for.
    fn tangent(&self, spline: &Spline, handle: Handle) -> DVec3 {
        spline.node_tangent(handle)
    }

    fn set_tangent(&self, spline: &mut Spline, handle: Handle, value: DVec3) {
        spline.set_node_tangent(handle, value);
    }

    /// The lengths in parameter of the pieces that a leaving and an arriving tangent shape.
    fn tangent_intervals(&self, _spline: &Spline) -> [f64; 2] {
        [1.0; 2]
    }

    /// The directions in which a handle may move to make up for the points removed before node `gap`.
    fn refit_directions(&self, spline: &Spline, handle: Handle, _gap: usize) -> Vec<DVec3> {
        spline.usual_refit_directions(handle)
    }
}

/// No field has a default, so that a new family answers every question.
pub struct Facts {
    pub name: &'static str,
    /// The name as it is written inside a sentence.
    pub in_sentence: &'static str,
    pub description: &'static str,
    /// The `kind` in files and reports.
    pub kind: &'static str,
    pub points: PointRole,
    pub knots: KnotRule,
    pub weights: WeightRule,
    pub tangents: TangentRule,
    pub options: &'static [SplineOption],
    /// The family that takes an exact piece of this one.
    pub heir: Family,
    /// Whether the whole curve is one polynomial, so that no point's effect dies away with distance.
    pub is_one_polynomial: bool,
    pub local_lowering: Option<LocalLowering>,
    pub matrix_form: MatrixForm,
    /// Whether it is drawn when families are compared. One that needs more than points would add nothing.
    pub is_ghost: bool,
}

/// What the points are to the curve.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PointRole {
    /// The control points of a B-spline.
    Control,
    /// The control points of pieces that share their end points.
    Chain,
    PassedThrough,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum KnotRule {
    /// The knots come with the lowering, and cannot be edited.
    Implied,
    Uniform,
    OpenUniform,
    Own,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WeightRule {
    Never,
    /// As [`SplineOption::Rational`] is set.
    Optional,
    Always,
}

/// Where the tangents at the points come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TangentRule {
    /// The family is not defined by tangents.
    None,
    /// Each point keeps its own.
    Given,
    FromNeighbours,
    /// From one system of equations for the whole curve.
    Solved,
}

/// Which points have tangents to drag.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TangentHandles {
    None,
    AtEnds,
    AtEveryPoint,
}

/// What the rows of G are when a span is set out as T·M·G.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MatrixForm {
    ControlPoints,
    EndsAndTangents,
    FourNeighbours,
    AllPoints,
}

/// How to lower a stretch of a long curve through points by itself.
pub struct LocalLowering {
    pub controls_per_station: usize,
    pub lower: fn(&Spline, &[Station]) -> Result<NurbsCurve, ShapeError>,
    /// The knots of the whole curve, from the parameters of its stations and whether it is closed.
    pub knots: fn(&[f64], bool) -> Result<Knots, NurbsError>,
}
