//! Closing a curve whose ends meet, and opening it again, without changing its shape.

use crate::shapes::{ShapeError, Spline};

impl Spline {
    /// Keeps the shape if the ends meet, or would on opening, and else keeps the points.
    pub fn close_or_open(&mut self, closed: bool) -> Result<(), ShapeError> {
        let form = self.lower()?;
        if closed && form.ends_meet() && self.nodes.len() > 3 {
            let looped = form.wrapped().map_or_else(|| form.looped(), Ok)?;
            *self = Self::like(&looped, self.family);
        } else if !closed && self.has_point_on_seam() {
            *self = Self::like(&form.clamped()?, self.family);
        } else {
            self.set_closed(closed);
        }
        Ok(())
    }

    /// Whether the closed curve is an open one whose last point was merged with its first.
    fn has_point_on_seam(&self) -> bool {
        if self.family.is_chain() {
            return self.chain_degree.is_some_and(|degree| degree > 1 && self.side_count().is_multiple_of(degree));
        }
        let knots = self.own_knots.as_ref().filter(|_| self.family.has_own_knots() && self.degree > 1);
        knots.is_some_and(|knots| knots.multiplicity(knots.domain()[0]) >= self.degree)
    }
}
