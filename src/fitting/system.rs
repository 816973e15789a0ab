//! Least squares for the control points over given knots.

use glam::{DVec3, DVec4};

use crate::nurbs::{Knots, LeastSquares, NurbsCurve, NurbsError, Side};

/// A faint pull towards a straight polygon settles the points that no sample reaches.
const STIFFNESS: f64 = 1e-7;

/// Controls are homogeneous, and measured from `origin`.
pub struct ControlFit {
    knots: Knots,
    periodic: bool,
    origin: DVec3,
    /// The points that are already decided, with their weights.
    fixed: Vec<Option<(DVec3, f64)>>,
    system: LeastSquares,
}

impl ControlFit {
    pub fn new(
        knots: Knots,
        periodic: bool,
        origin: DVec3,
        fixed: impl Fn(&Knots, usize) -> Option<(DVec3, f64)>,
    ) -> Self {
        let count = knots.point_count() - if periodic { knots.degree() } else { 0 };
        let fixed = (0..count).map(|index| fixed(&knots, index)).collect();
        let system = LeastSquares::new(count, (knots.degree() + 1).max(3), periodic);
        Self { knots, periodic, origin, fixed, system }
    }

    /// The spans that a free point shapes.
    pub fn open_spans(&self) -> Vec<[f64; 2]> {
        let is_open = |span: &usize| {
            (span - self.knots.degree()..=*span).any(|index| self.fixed[index % self.fixed.len()].is_none())
        };
        self.knots.spans().filter(is_open).map(|span| self.knots.span_domain(span)).collect()
    }

    /// Asks that the curve be at `point` at `u`, where its weight function is `weight`.
    pub fn pass_through(&mut self, u: f64, side: Side, point: DVec3, weight: f64) {
        let basis = self.knots.basis(self.knots.span(u, side), u, 0);
        self.add(basis.terms(0).collect(), (point - self.origin).extend(1.0) * weight);
    }

    /// Asks the same of a polynomial curve, with some `strength` beside the other demands.
    pub fn pull(&mut self, u: f64, point: DVec3, strength: f64) {
        let basis = self.knots.basis(self.knots.span(u, Side::After), u, 0);
        let terms = basis.terms(0).map(|(index, share)| (index, share * strength)).collect();
        self.add(terms, (point - self.origin).extend(1.0) * strength);
    }

    pub fn stiffen(&mut self) {
        for index in 0..self.fixed.len().saturating_sub(if self.periodic { 0 } else { 2 }) {
            self.add(vec![(index, STIFFNESS), (index + 1, -2.0 * STIFFNESS), (index + 2, STIFFNESS)], DVec4::ZERO);
        }
    }

    fn add(&mut self, mut terms: Vec<(usize, f64)>, mut target: DVec4) {
        terms.retain(|&(index, factor)| match self.fixed[index % self.fixed.len()] {
            Some((point, weight)) => {
                target -= (point - self.origin).extend(1.0) * weight * factor;
                false
            }
            None => true,
        });
        self.system.add(terms, target);
    }

    /// With `weight`, every free point has it; without, the weights are fitted too.
    pub fn solve(self, weight: Option<f64>) -> Result<NurbsCurve, NurbsError> {
        let control = |(fixed, solved): (Option<_>, DVec4)| {
            let weight = weight.unwrap_or(solved.w);
            fixed.unwrap_or((self.origin + solved.truncate() / weight, weight))
        };
        NurbsCurve::from_controls(
            self.knots,
            self.fixed.into_iter().zip(self.system.solve()).map(control),
            self.periodic,
        )
    }
}
