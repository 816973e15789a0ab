//! The data that a person edits. It holds every family's settings at once, so switching loses none.

use glam::DVec3;

use super::families::{PointRole, SplineOption, WeightRule, bspline, cardinal, cubic, hermite};
use crate::nurbs::tolerance::MAX_DEGREE;
use crate::nurbs::tolerance::WEIGHTS;
use crate::nurbs::{Knots, NurbsCurve, NurbsError};
use crate::shapes::{Ends, Family, ShapeError, Spacing};

/// Beyond this an `f64` cannot hold a fraction of a unit.
pub const MAX_COORDINATE: f64 = 1e15;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tangents {
    pub arriving: DVec3,
    pub leaving: DVec3,
}

impl Tangents {
    pub fn smooth(tangent: DVec3) -> Self {
        Self { arriving: tangent, leaving: tangent }
    }

    pub fn map(self, change: impl Fn(DVec3) -> DVec3) -> Self {
        Self { arriving: change(self.arriving), leaving: change(self.leaving) }
    }
}

/// A point, with what the families that need more keep beside it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Node {
    pub position: DVec3,
    pub weight: f64,
    /// Set from the first time that the curve is a Hermite curve.
    pub tangents: Option<Tangents>,
}

impl Node {
    pub fn at(position: DVec3) -> Self {
        Self { position, weight: 1.0, tangents: None }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Spline {
    pub family: Family,
    pub closed: bool,
    pub nodes: Vec<Node>,
    /// The degree as a B-spline.
    pub degree: usize,
    /// Set from the first time that the curve is non-uniform or a NURBS.
    pub own_knots: Option<Knots>,
    /// The degree of a Bézier chain's pieces; `None` is one piece.
    pub chain_degree: Option<usize>,
    /// Whether a Bézier curve uses the weights.
    pub rational: bool,
    pub spacing: Spacing,
    pub ends: Ends,
    /// The derivatives at a C2 cubic's ends, for [`Ends::Tangents`].
    pub end_tangents: Option<[DVec3; 2]>,
    pub tension: f64,
}

impl Spline {
    /// An open curve on `points`, with the family's usual settings.
    pub fn new(family: Family, points: impl IntoIterator<Item = DVec3>) -> Self {
        let nodes: Vec<Node> = points.into_iter().map(Node::at).collect();
        let mut spline = Self {
            family: Family::OpenUniform,
            closed: false,
            degree: nodes.len().saturating_sub(1).clamp(1, 3),
            nodes,
            own_knots: None,
            chain_degree: Some(3),
            rational: false,
            spacing: Spacing::Chord,
            ends: Ends::Natural,
            end_tangents: None,
            tension: cardinal::TENSION.default,
        };
        spline.switch_to(family);
        spline
    }

    /// The non-uniform B-spline, or the NURBS if weights differ, that has exactly this form.
    pub fn from_nurbs(curve: &NurbsCurve) -> Self {
        let family = if curve.is_rational() { Family::Nurbs } else { Family::NonUniform };
        let node =
            |(position, weight)| Node { weight: if curve.is_rational() { weight } else { 1.0 }, ..Node::at(position) };
        Self {
            family,
            closed: curve.is_periodic(),
            nodes: curve.controls().map(node).collect(),
            degree: curve.degree(),
            own_knots: Some(curve.knots().clone()),
            ..Self::new(Family::OpenUniform, [])
        }
    }

    pub fn positions(&self) -> impl DoubleEndedIterator<Item = DVec3> + ExactSizeIterator + Clone + '_ {
        self.nodes.iter().map(|node| node.position)
    }

    /// The nodes in order, with the first again at the end of a closed curve.
    pub fn path(&self) -> impl Iterator<Item = &Node> + Clone {
        self.nodes.iter().chain(self.nodes.first().filter(|_| self.closed))
    }

    /// The number of sides of the control polygon.
    pub fn side_count(&self) -> usize {
        self.nodes.len().saturating_sub(usize::from(!self.closed))
    }

    pub fn max_degree(&self) -> usize {
        self.side_count().clamp(1, MAX_DEGREE)
    }

    pub fn uses_weights(&self) -> bool {
        match self.family.facts().weights {
            WeightRule::Never => false,
            WeightRule::Optional => self.rational,
            WeightRule::Always => true,
        }
    }

    /// Whether the degree can be set, and does not follow from the family or the number of points.
    pub fn has_free_degree(&self) -> bool {
        match self.family.facts().points {
            PointRole::Control => true,
            PointRole::Chain => self.chain_degree.is_some(),
            PointRole::PassedThrough => false,
        }
    }

    /// Whether the family passes through this point by construction.
    pub fn is_on_curve(&self, node: usize) -> bool {
        match self.family.facts().points {
            PointRole::Control => false,
            PointRole::Chain => {
                node.is_multiple_of(self.chain_degree.unwrap_or(usize::MAX)) || node == self.side_count()
            }
            PointRole::PassedThrough => true,
        }
    }

    /// A node's position with the weight that is in force.
    pub(super) fn control(&self, node: &Node) -> (DVec3, f64) {
        (node.position, if self.uses_weights() { node.weight } else { 1.0 })
    }

    /// Changes the family and keeps the points. What the new family has never had, it is given.
    pub fn switch_to(&mut self, family: Family) {
        if family.has_own_knots() && self.own_knots.is_none() {
            self.own_knots = bspline::knots(self).ok();
        }
        self.family = family;
        self.fill_tangents();
    }

    pub(super) fn fill_tangents(&mut self) {
        if self.family.has_tangent_at_every_point() {
            for index in 0..self.nodes.len() {
                self.nodes[index].tangents = Some(hermite::tangents(self, index));
            }
        }
    }

    /// Sets the degree of a B-spline, or of the pieces of a Bézier chain.
    pub fn set_degree(&mut self, degree: usize) {
        if self.family.is_chain() {
            self.chain_degree = Some(degree);
        } else {
            self.degree = degree;
            self.refit_knots(self.closed);
        }
    }

    pub fn set_closed(&mut self, closed: bool) {
        let was_closed = std::mem::replace(&mut self.closed, closed);
        self.refit_knots(was_closed);
    }

    /// Sets the spacing, and keeps the end tangents' arrows where they are.
    pub fn set_spacing(&mut self, spacing: Spacing) {
        let before = cubic::end_intervals(self);
        self.spacing = spacing;
        let after = cubic::end_intervals(self);
        self.end_tangents =
            self.end_tangents.map(|tangents| [0, 1].map(|end| tangents[end] * (before[end] / after[end])));
    }

    /// Sets the end condition. The first end tangents are the ones that the curve already has.
    pub fn set_ends(&mut self, ends: Ends) {
        if ends == Ends::Tangents && self.end_tangents.is_none() {
            self.end_tangents = Some(cubic::present_end_tangents(self));
        }
        self.ends = ends;
    }

    pub fn lower(&self) -> Result<NurbsCurve, ShapeError> {
        self.check()?;
        self.lower_spaced_like(self)
    }

    /// Lowers with the parameter spacing of `model`, which makes the result linear in the handles.
    pub(super) fn lower_spaced_like(&self, model: &Self) -> Result<NurbsCurve, ShapeError> {
        self.family.rules().lower(self, model)
    }

    /// Checks what other families keep too, so that a switch cannot uncover a bad value.
    fn check(&self) -> Result<(), ShapeError> {
        if self.nodes.len() < 2 {
            return Err(ShapeError::TooFewPoints(self.nodes.len()));
        }
        for index in 0..self.nodes.len() {
            self.check_node(index)?;
        }
        for (index, &tangent) in self.end_tangents.iter().flatten().enumerate() {
            check_range("end tangent", index, tangent)?;
        }
        for option in Family::ALL.into_iter().flat_map(Family::options) {
            if let SplineOption::Number(number) = option {
                number.check(self)?;
            }
        }
        Ok(())
    }

    #[inline]
    pub(super) fn check_node(&self, index: usize) -> Result<(), ShapeError> {
        let node = &self.nodes[index];
        check_range("point", index, node.position)?;
        if let Some(tangents) = node.tangents {
            check_range("tangent", index, tangents.arriving)?;
            check_range("tangent", index, tangents.leaving)?;
        }
        if WEIGHTS.contains(&node.weight) {
            Ok(())
        } else {
            Err(NurbsError::Weight { index, value: node.weight }.into())
        }
    }
}

fn check_range(what: &'static str, index: usize, vector: DVec3) -> Result<(), ShapeError> {
    let fits = vector.abs().cmple(DVec3::splat(MAX_COORDINATE)).all();
    if fits { Ok(()) } else { Err(ShapeError::OutOfRange { what, index }) }
}
