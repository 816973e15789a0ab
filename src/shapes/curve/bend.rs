//! Moving the curve itself, with its handles following by the least movement.

use std::collections::BTreeSet;

use glam::DVec3;

use crate::nurbs::{NurbsCurve, Side};
use crate::shapes::{Curve, Handle, ShapeError, Spline};

/// Handles that move as one.
struct Lever {
    group: Vec<Handle>,
    /// How far the curve's point moves for each unit that they do.
    share: f64,
    /// How far they move, relative to the other levers.
    effort: f64,
}

impl Spline {
    /// The handles that shape the span on one side of `u`; for a curve through points, the nearest of them.
    pub fn handles_near(&self, form: &NurbsCurve, u: f64, side: Side) -> Vec<Handle> {
        let count = self.nodes.len();
        let degree = form.degree();
        let span = form.knots().span(u, side);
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
        let tangents = nodes.iter().flat_map(|&node| self.tangents_at(node));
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

    pub(super) fn shift(&mut self, group: &[Handle], by: DVec3) {
        for &handle in group {
            self.set_value(handle, self.value(handle) + by);
        }
    }
}

impl Curve {
    /// For each group of handles beside `u`, how the point there and its two derivatives answer when the group moves.
    pub fn shares(&self, groups: &[Vec<Handle>], u: f64, side: Side) -> Result<Vec<[f64; 3]>, ShapeError> {
        let spline = self.spline();
        if self.is_local() {
            let basis = self.nurbs().basis(u, 2, side);
            let share = |group: &[Handle], order: usize| {
                let is_moved = |(index, _): &(usize, f64)| group.contains(&Handle::Point(index % spline.nodes.len()));
                basis.terms(order).filter(is_moved).map(|(_, share)| share).sum()
            };
            return Ok(groups.iter().map(|group| [0, 1, 2].map(|order| share(group, order))).collect());
        }
        let influences = match self.is_long().then(|| spline.influences_near(groups)).flatten() {
            Some(influences) => influences,
            None => groups.iter().map(|group| spline.influence(group)).collect::<Result<_, _>>()?,
        };
        Ok(influences.iter().map(|influence| influence.jet(u, side).map(|vector| vector.x)).collect())
    }

    /// With the point at `u` brought to `target`.
    pub fn bent(&self, u: f64, target: DVec3) -> Result<Self, ShapeError> {
        /// Chord spacing stretches the parameter as the points move, so the point is followed within its span.
        const ROUNDS: usize = 8;
        if self.definition().is_some() {
            return Err(ShapeError::Defined);
        }
        let spline = self.spline();
        let form = self.nurbs();
        let groups = spline.handles_near(form, u, Side::After).into_iter().map(|handle| spline.group(handle));
        let groups = Vec::from_iter(BTreeSet::from_iter(groups));
        let mut levers = Vec::new();
        for ([share, ..], group) in self.shares(&groups, u, Side::After)?.into_iter().zip(groups) {
            // A tangent's movement counts as that of its arrow's tip.
            let effort = share / spline.arrow_scale(group[0]).powi(2);
            levers.push(Lever { group, share, effort });
        }
        let total: f64 = levers.iter().map(|lever| lever.share * lever.effort).sum();
        let span = form.knots().span(u, Side::After);
        let [from, to] = form.knots().span_domain(span);
        let mut bent = self.clone();
        for _ in 0..if spline.family.tangents_follow_points() && spline.is_spaced() { ROUNDS } else { 1 } {
            let now = bent.nurbs();
            let [start, end] = now.knots().span_domain(span.min(now.points().len() - 1));
            let miss = target - now.at(start + (end - start) * (u - from) / (to - from));
            (bent, ()) = bent.edited(|spline| {
                for lever in &levers {
                    spline.shift(&lever.group, miss * (lever.effort / total));
                }
                Ok(())
            })?;
        }
        Ok(bent)
    }
}
