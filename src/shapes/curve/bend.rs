//! Moving the curve itself, with its handles following by the least movement.

use std::collections::BTreeSet;

use glam::DVec3;

use crate::nurbs::{NurbsCurve, Side};
use crate::shapes::{Handle, ShapeError, Spline};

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

    pub(super) fn shift(&mut self, group: &[Handle], by: DVec3) {
        for &handle in group {
            self.set_value(handle, self.value(handle) + by);
        }
    }

    /// Brings the point at `u` to `target`.
    pub fn bend(&mut self, u: f64, target: DVec3) -> Result<(), ShapeError> {
        let form = self.lower()?;
        let groups: BTreeSet<_> =
            self.handles_near(&form, u, Side::After).into_iter().map(|handle| self.group(handle)).collect();
        let mut levers = Vec::new();
        for group in groups {
            let share = self.influence(&group)?.at(u).x;
            // A tangent's movement counts as that of its arrow's tip.
            let effort = share / self.arrow_scale(group[0]).powi(2);
            levers.push(Lever { group, share, effort });
        }
        let total: f64 = levers.iter().map(|lever| lever.share * lever.effort).sum();
        let span = form.knots().span(u, Side::After);
        let [from, to] = form.knots().span_domain(span);
        // Chord spacing stretches the parameter as the points move, so the point is followed within its span.
        let is_linear = !self.family.tangents_follow_points();
        for _ in 0..if is_linear { 1 } else { 8 } {
            let now = self.lower()?;
            let [start, end] = now.knots().span_domain(span.min(now.points().len() - 1));
            let miss = target - now.at(start + (end - start) * (u - from) / (to - from));
            for lever in &levers {
                self.shift(&lever.group, miss * (lever.effort / total));
            }
        }
        Ok(())
    }
}
