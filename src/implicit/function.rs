//! A formula as a function on the unit box.

use glam::{DAffine3, DVec3};

use crate::expression::{Dual, Expression, Interval, Regularity, Scalar};
use crate::nurbs::Bounds;

/// A bound is trusted only beyond this factor, which covers the rounding of the few sums that give it.
pub const SAFETY: f64 = 1.0 + 1e-9;

pub fn box_from_unit(bounds: Bounds) -> DAffine3 {
    DAffine3::from_translation(bounds.min) * DAffine3::from_scale(bounds.max - bounds.min)
}

#[derive(Clone, Debug)]
pub struct BoxFunction {
    expression: Expression,
    origin: DVec3,
    sides: DVec3,
}

/// What is known of a function over a cell in which it may vanish.
pub struct Enclosure {
    pub regularity: Regularity,
    pub at_center: Interval,
    pub gradient: [Interval; 3],
}

impl Enclosure {
    /// The furthest that the gradient can be from this one, along each axis.
    pub fn gradient_reach(&self, from: DVec3) -> DVec3 {
        DVec3::from_array([0, 1, 2].map(|axis| self.gradient[axis].reach_from(from[axis])))
    }
}

impl BoxFunction {
    pub fn new(expression: Expression, bounds: Bounds) -> Self {
        Self { expression, origin: bounds.min, sides: bounds.max - bounds.min }
    }

    fn coordinates(&self, point: DVec3) -> [f64; 3] {
        (self.origin + self.sides * point).to_array()
    }

    fn intervals(&self, cell: Bounds) -> [Interval; 3] {
        let [low, high] = [self.coordinates(cell.min), self.coordinates(cell.max)];
        [0, 1, 2].map(|axis| Interval::new(low[axis], high[axis]))
    }

    pub fn value(&self, point: DVec3) -> f64 {
        self.expression.evaluate(self.coordinates(point))
    }

    pub fn value_and_gradient(&self, point: DVec3) -> (f64, DVec3) {
        let dual = self.expression.evaluate(Dual::variables(self.coordinates(point), self.sides.to_array()));
        (dual.value, DVec3::from_array(dual.gradient))
    }

    pub fn range(&self, cell: Bounds) -> Interval {
        self.expression.evaluate(self.intervals(cell))
    }

    /// `None` if the function cannot vanish in the cell, by its range or by the mean value theorem.
    pub fn enclosure(&self, cell: Bounds) -> Option<Enclosure> {
        let range = self.range(cell);
        if !range.may_vanish() {
            return None;
        }
        if range.regularity != Regularity::Continuous {
            return Some(Enclosure {
                regularity: range.regularity,
                at_center: range,
                gradient: [Interval::constant(0.0); 3],
            });
        }
        let enclosure = Enclosure {
            regularity: Regularity::Continuous,
            at_center: self.range(Bounds::of([cell.center()])),
            gradient: self.expression.evaluate(Dual::variables(self.intervals(cell), self.sides.to_array())).gradient,
        };
        let reach = SAFETY * enclosure.gradient_reach(DVec3::ZERO).dot(cell.max - cell.center());
        let is_clear = enclosure.at_center.low > reach || enclosure.at_center.high < -reach;
        (!is_clear).then_some(enclosure)
    }
}
