//! Adding, removing and moving points.

use std::collections::BTreeSet;

use glam::{DAffine3, DVec3};

use super::families::cubic;
use crate::nurbs::NurbsError;
use crate::shapes::{Node, ShapeError, Spline};

impl Spline {
    /// Maps the `chosen` points with their tangents.
    pub fn transform(&mut self, map: DAffine3, chosen: impl Fn(usize) -> bool) {
        let before = self.end_tangents.map(|_| cubic::end_intervals(self));
        let last = self.nodes.len() - 1;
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

    /// Replaces the points, and spreads the knots over their new number.
    pub fn set_nodes(&mut self, nodes: Vec<Node>) {
        let old_count = std::mem::replace(&mut self.nodes, nodes).len();
        if self.nodes.len() != old_count && self.nodes.len() > 1 {
            self.refit_knots(self.closed);
        }
        self.fill_tangents();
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

    /// Adds a point for the parameter `u` and returns its index. The shape is kept exactly, except
    /// by the families whose tangents follow from their points.
    pub fn add_point_at(&mut self, u: f64) -> Result<usize, ShapeError> {
        let form = self.lower()?;
        let u = form.knots().snapped_parameter(u)?;
        // Only a B-spline can repeat a knot.
        if !self.family.is_bspline() && form.knots().multiplicity(u) > 0 {
            return Err(NurbsError::AtEnd { u }.into());
        }
        self.family.rules().add_point(self, &form, u)?;
        Ok(self.nearest_node(form.at(u)))
    }

    /// Adds a point between the two that the curve passes through before and after `u`.
    pub(super) fn insert_between_stations(&mut self, u: f64, position: DVec3) {
        let next = self.stations().into_iter().find(|station| station.u > u).map_or(0, |station| station.node);
        self.insert_point(if next == 0 { self.nodes.len() } else { next }, position);
    }

    pub(super) fn set_controls(&mut self, controls: impl Iterator<Item = (DVec3, f64)>) {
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
