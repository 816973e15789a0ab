//! Removing a point while the handles near it make up for the loss.

use std::collections::BTreeSet;

use glam::DVec3;
use nalgebra::{DMatrix, DVector};

use crate::analysis::Locator;
use crate::numbers::steps;
use crate::nurbs::{NurbsCurve, Side};
use crate::shapes::{Handle, ShapeError, Spline};

/// Each round finds the nearest points again, so the fit settles only gradually.
const ROUNDS: usize = 24;

/// A span that follows the handles by less than this share is not worth sampling.
const NOTICEABLE: f64 = 1e-3;

/// Keeps the equations solvable when a freedom has next to no effect.
const DAMPING: f64 = 1e-3;

/// The share of a miss along the shape that is forgiven, since sliding along it changes nothing to see.
const SLIDING: f64 = 0.8;

/// A unit direction in which a handle may move.
struct Freedom {
    handle: Handle,
    direction: DVec3,
}

impl Spline {
    /// Removes a point, and moves the handles near it to keep the shape as well as they can.
    pub fn remove_and_refit(&mut self, node: usize) -> Result<(), ShapeError> {
        let before = self.lower()?;
        let count = self.nodes.len();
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
        let count = self.nodes.len();
        let gap = gone.first().copied().unwrap_or(0);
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
        for _ in 0..ROUNDS {
            self.pull_towards(&before, &freedoms)?;
        }
        Ok(())
    }

    /// The directions in which a handle may move in a refit. Ends, joints and their tangent directions stay.
    fn freedoms(&self, handle: Handle, gap: usize) -> Vec<Freedom> {
        let directions = self.family.rules().refit_directions(self, handle, gap);
        directions
            .into_iter()
            .filter_map(|direction| Some(Freedom { handle, direction: direction.try_normalize()? }))
            .collect()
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
    fn pull_towards(&mut self, shape: &NurbsCurve, freedoms: &[Freedom]) -> Result<(), ShapeError> {
        let form = self.lower()?;
        let locator = Locator::new(shape);
        let influences =
            freedoms.iter().map(|freedom| self.influence(&[freedom.handle])).collect::<Result<Vec<_>, _>>()?;
        let moves = |span: &usize| {
            influences
                .iter()
                .any(|of| of.points()[span - form.degree()..=*span].iter().any(|point| point.x.abs() > NOTICEABLE))
        };
        let mut normal = DMatrix::<f64>::identity(freedoms.len(), freedoms.len()) * DAMPING;
        let mut pull = DVector::<f64>::zeros(freedoms.len());
        for u in form.knots().spans().filter(moves).flat_map(|span| steps(form.knots().span_domain(span), 16)) {
            let point = form.at(u);
            let is_end = !self.closed && form.domain().contains(&u);
            let nearest =
                if is_end { shape.domain()[usize::from(u > form.domain()[0])] } else { locator.closest(point).u };
            let [target, along, _] = shape.jet(nearest, Side::After);
            let along = if is_end { DVec3::ZERO } else { along.normalize_or_zero() };
            let across = |vector: DVec3| vector - SLIDING * along * vector.dot(along);
            let effects: Vec<DVec3> =
                freedoms.iter().zip(&influences).map(|(freedom, of)| across(freedom.direction * of.at(u).x)).collect();
            normal += DMatrix::from_fn(effects.len(), effects.len(), |row, column| effects[row].dot(effects[column]));
            pull += DVector::from_fn(effects.len(), |row, _| effects[row].dot(across(target - point)));
        }
        if let Some(factors) = normal.cholesky() {
            for (&Freedom { handle, direction }, amount) in freedoms.iter().zip(&factors.solve(&pull)) {
                self.shift(&[handle], direction * *amount);
            }
        }
        Ok(())
    }
}
