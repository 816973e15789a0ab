//! Adding, removing and moving points.

use std::collections::BTreeSet;

use glam::{DAffine3, DVec3};

use super::families::{bezier, cubic};
use crate::numbers::steps;
use crate::nurbs::{NurbsError, Side};
use crate::shapes::{Family, Handle, Node, ShapeError, Spline, Tangents};

impl Spline {
    /// Maps the `chosen` points with their tangents.
    pub fn transform(&mut self, map: DAffine3, chosen: impl Fn(usize) -> bool) {
        let (before, last) = (self.end_tangents.map(|_| cubic::end_intervals(self)), self.nodes.len() - 1);
        for (_, node) in self.nodes.iter_mut().enumerate().filter(|(index, _)| chosen(*index)) {
            node.position = map.transform_point3(node.position);
            node.tangents = node.tangents.map(|tangents| tangents.map(|tangent| map.transform_vector3(tangent)));
        }
        // The parameter of a C2 cubic stretches with its chords, and its end tangents are measured against that.
        if let Some((tangents, before)) = self.end_tangents.zip(before).filter(|_| map.matrix3 != glam::DMat3::IDENTITY)
        {
            let after = cubic::end_intervals(self);
            let mapped = |end: usize| map.transform_vector3(tangents[end]) * (before[end] / after[end]);
            self.end_tangents = Some([0, 1].map(|end| if chosen(end * last) { mapped(end) } else { tangents[end] }));
        }
    }

    /// Adds a point before node `index`, and keeps the other points.
    pub fn insert_point(&mut self, index: usize, position: DVec3) {
        let neighbours = [index.saturating_sub(1), index.min(self.nodes.len() - 1)];
        let weight = self.nodes[neighbours[0]].weight.midpoint(self.nodes[neighbours[1]].weight);
        self.nodes.insert(index, Node { weight, ..Node::at(position) });
        self.follow_point_count(index);
        self.fill_tangents();
    }

    /// Removes points, and lowers the degree if too few are left for it.
    pub fn remove_points(&mut self, indices: &BTreeSet<usize>) -> Result<(), ShapeError> {
        let left = self.nodes.len() - indices.len();
        if left < 2 {
            return Err(ShapeError::TooFewPoints(left));
        }
        for &index in indices.iter().rev() {
            self.nodes.remove(index);
            self.follow_point_count(index);
        }
        Ok(())
    }

    /// Adds a point for the place `u` and returns its index. The shape is kept exactly, except
    /// by the C2 cubic and the cardinal spline, whose tangents follow from their points.
    pub fn add_point_at(&mut self, u: f64) -> Result<usize, ShapeError> {
        let nurbs = self.lower()?;
        let u = nurbs.knots().snapped_parameter(u)?;
        let position = nurbs.at(u);
        if self.family.is_bspline() {
            let refined = nurbs.insert_knot(u)?;
            let index = (refined.knots().span(u, Side::After) - self.degree.div_ceil(2)).min(self.nodes.len());
            self.insert_point(index, position);
            self.set_controls(refined.controls());
            self.own_knots = Some(refined.knots().clone());
            if !self.family.has_own_knots() {
                self.family = Family::NonUniform;
            }
            return Ok(self.nearest_node(position));
        }
        if nurbs.knots().multiplicity(u) > 0 {
            return Err(NurbsError::AtEnd { u }.into());
        }
        match self.family {
            Family::Hermite => self.split_hermite_piece(u, nurbs.jet(u, Side::After)),
            Family::Bezier if self.chain_degree.is_none() => {
                let raised = bezier::raise(&nurbs.controls().collect::<Vec<_>>());
                self.insert_point(1, position);
                self.set_controls(raised.into_iter());
            }
            Family::Bezier => {
                let split = nurbs.with_knots_added(&vec![u; nurbs.degree()])?;
                let index = u as usize * nurbs.degree() + 1;
                for _ in self.side_count() + 1..split.points().len() {
                    self.insert_point(index, position);
                }
                self.chain_degree = Some(nurbs.degree());
                self.set_controls(split.controls());
            }
            Family::Lagrange => {
                self.insert_point(u as usize + 1, position);
                self.set_controls(steps(nurbs.domain(), self.side_count()).map(|u| (nurbs.at(u), 1.0)));
            }
            _ => {
                let next = self.stations().into_iter().find(|station| station.u > u).map_or(0, |station| station.node);
                self.insert_point(if next == 0 { self.nodes.len() } else { next }, position);
            }
        }
        Ok(self.nearest_node(position))
    }

    /// Each piece spans one unit of parameter, so the tangents of a shorter piece shrink with it.
    fn split_hermite_piece(&mut self, u: f64, [position, tangent, _]: [DVec3; 3]) {
        let (piece, share) = (u as usize, u.fract());
        let (start, end) = (Handle::Leaving(piece), Handle::Arriving((piece + 1) % self.nodes.len()));
        self.set_value(start, self.value(start) * share);
        self.set_value(end, self.value(end) * (1.0 - share));
        self.insert_point(piece + 1, position);
        self.nodes[piece + 1].tangents = Some(Tangents { arriving: tangent * share, leaving: tangent * (1.0 - share) });
    }

    fn set_controls(&mut self, controls: impl Iterator<Item = (DVec3, f64)>) {
        let weighted = self.uses_weights();
        for (node, (position, weight)) in self.nodes.iter_mut().zip(controls) {
            node.position = position;
            if weighted {
                node.weight = weight;
            }
        }
    }

    fn nearest_node(&self, target: DVec3) -> usize {
        let distances = self.positions().map(|position| position.distance_squared(target)).enumerate();
        distances.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(index, _)| index)
    }
}
