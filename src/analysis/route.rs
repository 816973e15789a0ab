//! Walking along a curve, and on across its seam if its ends meet.

use glam::DVec3;

use super::crossing;
use crate::numbers::steps;
use crate::nurbs::{NurbsCurve, Side};

/// The first step of a walk, as a share of the domain. It doubles from there.
const FIRST_STEP: f64 = 1e-13;

#[derive(Clone, Copy)]
pub struct Route<'a> {
    pub curve: &'a NurbsCurve,
    pub is_loop: bool,
}

impl<'a> Route<'a> {
    /// Ends within `reach` of each other make a loop.
    pub fn new(curve: &'a NurbsCurve, reach: f64) -> Self {
        let [start, end] = curve.domain().map(|u| curve.at(u));
        Self { curve, is_loop: start.distance(end) <= reach }
    }

    pub fn period(self) -> f64 {
        let [from, to] = self.curve.domain();
        to - from
    }

    /// On a loop, brings a parameter from another lap into the domain. The seam is at the start.
    pub fn wrapped(self, u: f64) -> f64 {
        let [from, to] = self.curve.domain();
        if self.is_loop && !(from..to).contains(&u) { from + (u - to).rem_euclid(self.period()) } else { u }
    }

    pub fn at(self, u: f64) -> DVec3 {
        self.curve.at(self.wrapped(u))
    }

    /// Whether the curve stays within `reach` of where it was on its way from one parameter to a later one.
    fn rests(self, [from, to]: [f64; 2], reach: f64) -> bool {
        let start = self.at(from);
        let knots = self.curve.knots().between([from, to]).iter().copied();
        [to].into_iter().chain(steps([from, to], 3)).chain(knots).all(|u| self.at(u).distance(start) <= reach)
    }

    /// Whether two ranges of the parameter overlap, or have no more than `reach` of curve between them.
    pub fn adjoin(self, a: [f64; 2], b: [f64; 2], reach: f64) -> bool {
        let [earlier, later] = if a[0] <= b[0] { [a, b] } else { [b, a] };
        let [from, to] = self.curve.domain();
        let meet_on_seam = || self.rests([later[1], to], reach) && self.rests([from, earlier[0]], reach);
        later[0] <= earlier[1] || self.rests([earlier[1], later[0]], reach) || (self.is_loop && meet_on_seam())
    }

    /// The way from the point at `u` to where the curve is first `radius` from it, unless it ends sooner.
    pub fn spoke(self, u: f64, side: Side, radius: f64) -> Option<DVec3> {
        let center = self.at(u);
        let sign = if side == Side::After { 1.0 } else { -1.0 };
        let is_past = |step: f64| self.at(u + sign * step).distance(center) >= radius;
        let mut step = FIRST_STEP * self.period();
        while !is_past(step) {
            if step > self.period() {
                return None;
            }
            step *= 2.0;
        }
        Some(self.at(u + sign * crossing([step / 2.0, step], is_past)) - center)
    }
}

/// How often a closed plane curve goes anticlockwise about `up` round a point that is not on it.
pub fn winding_number(curve: &NurbsCurve, point: DVec3, up: DVec3) -> i32 {
    let mut angle = 0.0;
    for piece in curve.pieces() {
        piece.subdivide(&mut |part, smallest| {
            // From outside its box, a part is seen under the same angle as its chord.
            let bounds = part.bounds();
            let is_clear = smallest || bounds.distance_squared(point) > bounds.negligible().powi(2);
            if is_clear || bounds.size() <= bounds.rounding() {
                let [from, to] = part.ends().map(|end| end - point);
                angle += from.cross(to).dot(up).atan2(from.dot(to));
                return false;
            }
            true
        });
    }
    (angle / std::f64::consts::TAU).round() as i32
}
