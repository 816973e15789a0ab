//! A Bézier chain or a Hermite curve as drawing programs see it: anchors on the curve, each with two handles.

use std::collections::BTreeSet;

use glam::DVec3;

use super::families::bezier::as_chain;
use crate::fitting::FitError;
use crate::nurbs::{Bounds, distance_to_segment};
use crate::shapes::{Family, ShapeError, Spline};

/// A handle that lies on its anchor is drawn out by this share of the chord, so that a refit knows its direction.
const SEED_HANDLE: f64 = 1e-3;

impl Spline {
    /// How many points on from one anchor the next is, if the curve has anchors.
    pub fn anchor_stride(&self) -> Option<usize> {
        if self.family.is_chain() { self.chain_degree } else { self.family.has_tangent_at_every_point().then_some(1) }
    }

    pub fn anchor_count(&self) -> usize {
        self.anchor_stride().map_or(0, |stride| self.side_count().div_ceil(stride) + usize::from(!self.closed))
    }

    /// Which anchor a point is, if it is one. That is also its parameter.
    pub fn anchor_number(&self, node: usize) -> Option<usize> {
        self.anchor_stride().filter(|_| self.is_on_curve(node)).map(|stride| node.div_ceil(stride))
    }

    pub fn anchor_node(&self, number: usize) -> usize {
        (number * self.anchor_stride().unwrap_or(1)).min(self.nodes.len() - 1)
    }

    /// The points before and after one.
    fn beside(&self, node: usize) -> [Option<usize>; 2] {
        let count = self.nodes.len();
        [
            (self.closed || node > 0).then(|| (node + count - 1) % count),
            (self.closed || node + 1 < count).then(|| (node + 1) % count),
        ]
    }

    /// The points that are an anchor's own, before and after it. In a quadratic chain two anchors share each.
    pub fn handles_of(&self, anchor: usize) -> [Option<usize>; 2] {
        if self.anchor_stride().is_none_or(|stride| stride < 3) || !self.is_on_curve(anchor) {
            return [None; 2];
        }
        let is_own = |&handle: &usize| {
            !self.is_on_curve(handle) && !self.beside(handle).into_iter().flatten().all(|other| self.is_on_curve(other))
        };
        self.beside(anchor).map(|handle| handle.filter(is_own))
    }

    /// The anchor whose handle a point is.
    pub fn anchor_of(&self, handle: usize) -> Option<usize> {
        self.beside(handle).into_iter().flatten().find(|&anchor| self.handles_of(anchor).contains(&Some(handle)))
    }

    /// The same curve as a chain of whole pieces of at least this degree, with the same anchors.
    pub fn as_chain_of(&self, degree: usize) -> Result<Self, ShapeError> {
        let is_whole = |own: usize| own >= degree && self.side_count().is_multiple_of(own);
        if self.family.is_chain() && self.chain_degree.is_some_and(is_whole) {
            return Ok(self.clone());
        }
        let form = self.lower()?.elevated_to(degree)?;
        Ok(as_chain(&if self.closed { form.looped()? } else { form }).ok_or(FitError::Gap)?)
    }

    /// A chain in the family of `model`, which has anchors.
    pub fn in_family_of(self, model: &Self) -> Result<Self, ShapeError> {
        if model.family.is_chain() {
            return Ok(self);
        }
        let form = self.lower()?;
        Ok(Self::like(&if self.closed { form.looped()? } else { form }, Family::Hermite))
    }

    /// Whether the piece of a whole chain that starts at this anchor is straight.
    pub fn is_straight_after(&self, number: usize) -> bool {
        let stride = self.anchor_stride().unwrap_or(1);
        let points = (0..=stride).map(|step| self.nodes[(number * stride + step) % self.nodes.len()].position);
        let points: Vec<DVec3> = points.collect();
        let slack = Bounds::of(points.iter().copied()).negligible();
        points.iter().all(|&point| distance_to_segment(point, [points[0], points[stride]]) <= slack)
    }

    /// Deletes points. An anchor takes its handles with it while its neighbours' keep the shape as well as they can,
    /// and a handle only draws back into its anchor.
    pub fn delete_points(&mut self, nodes: &BTreeSet<usize>) -> Result<(), ShapeError> {
        let has_handles = self.anchor_stride().is_some_and(|stride| stride > 1 || !self.family.is_chain());
        if !has_handles {
            return self.remove_points(nodes);
        }
        let anchors: BTreeSet<usize> = nodes.iter().filter_map(|&node| self.anchor_number(node)).collect();
        if self.anchor_count() < anchors.len() + 2 && !anchors.is_empty() {
            return Err(ShapeError::TooFewPoints(self.anchor_count() - anchors.len()));
        }
        for &handle in nodes.iter().filter(|&&node| !self.is_on_curve(node)).collect::<Vec<_>>() {
            let owners = self.anchor_of(handle).map_or(self.beside(handle), |anchor| [Some(anchor); 2]);
            let [before, after] = owners.map(|owner| self.nodes[owner.unwrap_or(handle)].position);
            let owner = self.anchor_of(handle).and_then(|anchor| self.anchor_number(anchor));
            if owner.is_none_or(|number| !anchors.contains(&number)) {
                self.nodes[handle].position = before.midpoint(after);
            }
        }
        if !anchors.is_empty() {
            let mut chain = self.as_chain_of(3)?;
            for &number in anchors.iter().rev() {
                chain.delete_anchor(number)?;
            }
            *self = chain.in_family_of(self)?;
        }
        Ok(())
    }

    /// Of a chain of whole pieces.
    fn delete_anchor(&mut self, mut number: usize) -> Result<(), ShapeError> {
        let stride = self.anchor_stride().unwrap_or(1);
        let last = self.anchor_count() - 1;
        if !self.closed && (number == 0 || number == last) {
            let first = if number == 0 { 0 } else { self.nodes.len() - stride };
            return self.remove_points(&(first..first + stride).collect());
        }
        if number == 0 {
            self.nodes.rotate_left(stride);
            number = last;
        }
        let node = number * stride;
        let count = self.nodes.len();
        if self.is_straight_after(number - 1) && self.is_straight_after(number) {
            let ends = [node - stride, (node + stride) % count].map(|anchor| self.nodes[anchor].position);
            self.remove_points(&(node..node + stride).collect())?;
            for step in 1..stride {
                self.nodes[node - stride + step].position = ends[usize::from(2 * step > stride)];
            }
            return Ok(());
        }
        for [anchor, handle, next] in [[0, 1, 2], [2 * stride, 2 * stride - 1, 2 * stride - 2]] {
            let [anchor, handle, next] = [anchor, handle, next].map(|step| (node - stride + step) % count);
            let origin = self.nodes[anchor].position;
            if self.nodes[handle].position == origin {
                self.nodes[handle].position = origin.lerp(self.nodes[next].position, SEED_HANDLE);
            }
        }
        self.remove_and_refit(node)
    }
}
