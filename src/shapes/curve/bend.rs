//! Moving the curve itself, with its handles following by the least movement.

use std::collections::BTreeSet;

use glam::DVec3;
use nalgebra::{DMatrix, DVector};

use crate::analysis::Locator;
use crate::numbers::steps;
use crate::nurbs::{NurbsCurve, Side};
use crate::shapes::{Handle, ShapeError, Spline};

impl Spline {
    /// The handles that shape the span on one side of `u`; for a curve through points, the nearest of them.
    pub fn handles_near(&self, form: &NurbsCurve, u: f64, side: Side) -> Vec<Handle> {
        let (count, degree, span) = (self.nodes.len(), form.degree(), form.knots().span(u, side));
        let nodes = if self.family.interpolates() {
            let start = form.knots().span_domain(span)[0];
            let first =
                self.stations().into_iter().rfind(|station| station.u <= start).map_or(0, |station| station.node);
            let reach = usize::from(!self.family.has_tangent_at_every_point());
            first + count - reach..=first + count + 1 + reach
        } else {
            span - degree + count..=span + count
        };
        let nodes: BTreeSet<usize> =
            nodes.filter(|node| self.closed || (count..2 * count).contains(node)).map(|node| node % count).collect();
        let tangents = self.tangent_handles().into_iter().filter(|handle| nodes.contains(&handle.node()));
        nodes.iter().copied().map(Handle::Point).chain(tangents).collect()
    }

    /// The handle with the other half of a smooth Hermite pair, which moves as one with it.
    fn group(&self, handle: Handle) -> Vec<Handle> {
        let twin = handle
            .partner()
            .filter(|&other| self.family.has_tangent_at_every_point() && self.value(other) == self.value(handle));
        let mut group: Vec<Handle> = twin.into_iter().chain([handle]).collect();
        group.sort();
        group
    }

    fn shift(&mut self, group: &[Handle], by: DVec3) {
        group.iter().for_each(|&handle| self.set_value(handle, self.value(handle) + by));
    }

    /// Brings the place at `u` to `target`.
    pub fn bend(&mut self, u: f64, target: DVec3) -> Result<(), ShapeError> {
        let form = self.lower()?;
        let groups: BTreeSet<_> =
            self.handles_near(&form, u, Side::After).into_iter().map(|handle| self.group(handle)).collect();
        let mut shares = Vec::new();
        for group in groups {
            let share = self.influence(&group)?.at(u).x;
            // A tangent's movement counts as that of its arrow's tip.
            shares.push((share, share / self.arrow_scale(group[0]).powi(2), group));
        }
        let total: f64 = shares.iter().map(|(share, effort, _)| share * effort).sum();
        let span = form.knots().span(u, Side::After);
        let [from, to] = form.knots().span_domain(span);
        // Chord spacing stretches the parameter as the points move, so the place is followed within its span.
        let is_linear = !self.family.tangents_follow_points();
        for _ in 0..if is_linear { 1 } else { 8 } {
            let now = self.lower()?;
            let [start, end] = now.knots().span_domain(span.min(now.points().len() - 1));
            let miss = target - now.at(start + (end - start) * (u - from) / (to - from));
            shares.iter().for_each(|(_, effort, group)| self.shift(group, miss * (effort / total)));
        }
        Ok(())
    }

    /// Removes a point, and moves the handles near it to keep the shape as well as they can.
    pub fn remove_and_refit(&mut self, node: usize) -> Result<(), ShapeError> {
        let (before, count) = (self.lower()?, self.nodes.len());
        let degree = self.chain_degree.filter(|&degree| self.family.is_chain() && self.side_count() >= 2 * degree);
        // In a chain, a whole joint goes, so that the pieces after it stay as they are.
        let gone: BTreeSet<usize> = match degree {
            Some(degree) => {
                let joint = ((node + degree / 2) / degree).clamp(1, (self.side_count() - 1) / degree) * degree;
                (joint - (degree - 1) / 2..=joint + degree / 2).filter(|&node| node < count).collect()
            }
            None if self.closed || count < 3 => [node].into(),
            None => [node.clamp(1, count - 2)].into(),
        };
        self.remove_points(&gone)?;
        let (count, gap) = (self.nodes.len(), gone.first().copied().unwrap_or(0));
        let reach = degree.map_or(before.degree().min(4), |degree| degree / 2);
        let is_near = |handle: &Handle| {
            let laps = if self.closed { vec![0, count, 2 * count] } else { vec![count] };
            let reach = if self.family.has_tangent_at_every_point() { 1 } else { reach };
            laps.iter()
                .any(|lap| (gap + count - reach.min(count)..gap + count + reach).contains(&(handle.node() + lap)))
        };
        let freedoms: Vec<_> = (0..count)
            .map(Handle::Point)
            .chain(self.tangent_handles())
            .filter(is_near)
            .flat_map(|handle| self.freedoms(handle, gap))
            .collect();
        (0..24).try_for_each(|_| self.pull_towards(&before, &freedoms))
    }

    /// The directions in which a handle may move in a refit. Ends, joints and their tangent directions stay.
    fn freedoms(&self, handle: Handle, gap: usize) -> Vec<(Handle, DVec3)> {
        let directions = self.family.rules().refit_directions(self, handle, gap);
        directions.into_iter().filter_map(|direction| Some((handle, direction.try_normalize()?))).collect()
    }

    /// Tangents stay, and so does a point that the curve ends on. Other points are free.
    pub(super) fn usual_refit_directions(&self, handle: Handle) -> Vec<DVec3> {
        let Handle::Point(node) = handle else { return Vec::new() };
        let is_end = !self.closed && (node == 0 || node + 1 == self.nodes.len());
        let stays = is_end
            && (self.family.interpolates() || self.lower().is_ok_and(|form| form.knots().clamped_ends()[node.min(1)]));
        if stays { Vec::new() } else { DVec3::AXES.to_vec() }
    }

    /// One step of damped least squares on the distances to `shape`, mostly measured across it.
    fn pull_towards(&mut self, shape: &NurbsCurve, freedoms: &[(Handle, DVec3)]) -> Result<(), ShapeError> {
        let (form, locator) = (self.lower()?, Locator::new(shape));
        let influences =
            freedoms.iter().map(|(handle, _)| self.influence(&[*handle])).collect::<Result<Vec<_>, _>>()?;
        let moves = |span: &usize| {
            influences
                .iter()
                .any(|of| of.points()[span - form.degree()..=*span].iter().any(|point| point.x.abs() > 1e-3))
        };
        let (mut normal, mut pull) =
            (DMatrix::<f64>::identity(freedoms.len(), freedoms.len()) * 1e-3, DVector::<f64>::zeros(freedoms.len()));
        for u in form.knots().spans().filter(moves).flat_map(|span| steps(form.knots().span_domain(span), 16)) {
            let (point, is_end) = (form.at(u), !self.closed && form.domain().contains(&u));
            let nearest =
                if is_end { shape.domain()[usize::from(u > form.domain()[0])] } else { locator.closest(point).u };
            let [target, along, _] = shape.jet(nearest, Side::After);
            let along = if is_end { DVec3::ZERO } else { along.normalize_or_zero() };
            let across = |vector: DVec3| vector - 0.8 * along * vector.dot(along);
            let effects: Vec<DVec3> =
                freedoms.iter().zip(&influences).map(|((_, direction), of)| across(direction * of.at(u).x)).collect();
            normal += DMatrix::from_fn(effects.len(), effects.len(), |row, column| effects[row].dot(effects[column]));
            pull += DVector::from_fn(effects.len(), |row, _| effects[row].dot(across(target - point)));
        }
        if let Some(factors) = normal.cholesky() {
            freedoms
                .iter()
                .zip(&factors.solve(&pull))
                .for_each(|(&(handle, direction), amount)| self.shift(&[handle], direction * *amount));
        }
        Ok(())
    }
}
