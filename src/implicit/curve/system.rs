//! The two equations of a curve. In the plane the second is z = 0.

use glam::DVec3;

use crate::expression::{Expression, Regularity};
use crate::implicit::cell::Cell;
use crate::implicit::function::{BoxFunction, Enclosure, SAFETY};
use crate::nurbs::Bounds;

/// Newton's method must at least halve the error all over the doubled cell, which then holds one smooth arc at most.
const CONTRACTION: f64 = 0.5;
/// Rounding may move the curve by this share of a cell in which it is followed.
const MAX_NOISE: f64 = 1e-3;
const NEWTON_STEPS: usize = 30;
/// A step this short is the last digit of a coordinate in the unit box.
const CONVERGED: f64 = 4.0 * f64::EPSILON;

#[derive(Clone, Debug)]
pub struct System {
    /// Numerators, one for a plane curve and two for a space curve.
    functions: Vec<BoxFunction>,
    denominators: Vec<BoxFunction>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Empty,
    /// The cell and half its width around it hold one smooth arc at most.
    Regular,
    Undecided,
    /// A formula has a step in it, so no bound will ever decide.
    Jumps,
}

/// The equations to first order at a point.
struct Linearisation {
    gradients: [DVec3; 2],
    /// The move across the curve that raises one function by 1 and leaves the other.
    inverse: [DVec3; 2],
    tangent: DVec3,
    /// From the curve to the point.
    offset: DVec3,
}

impl Linearisation {
    /// A bound on the factor by which a Newton step with this inverse shrinks the error.
    fn contraction(&self, enclosures: &[Enclosure]) -> f64 {
        let term = |(index, enclosure): (usize, &Enclosure)| match enclosure.regularity {
            Regularity::Continuous => {
                self.inverse[index].length() * enclosure.gradient_reach(self.gradients[index]).length()
            }
            _ => f64::INFINITY,
        };
        enclosures.iter().enumerate().map(term).sum()
    }
}

impl System {
    pub fn new(equations: &[Expression], bounds: Bounds) -> Self {
        let mut system = Self { functions: Vec::new(), denominators: Vec::new() };
        for equation in equations {
            let ratio = equation.as_ratio();
            system.functions.push(BoxFunction::new(ratio.numerator.with_simple_zeros(), bounds));
            system.denominators.extend(ratio.denominator.map(|denominator| BoxFunction::new(denominator, bounds)));
        }
        system
    }

    pub fn is_flat(&self) -> bool {
        self.functions.len() == 1
    }

    pub fn may_have_pole(&self, cell: Bounds) -> bool {
        self.denominators.iter().any(|denominator| denominator.range(cell).may_vanish())
    }

    pub fn values_and_gradients(&self, point: DVec3) -> [(f64, DVec3); 2] {
        [0, 1].map(|index| self.functions.get(index).map_or((point.z, DVec3::Z), |own| own.value_and_gradient(point)))
    }

    /// `None` where the surfaces touch, or one has no normal.
    fn linearised(&self, point: DVec3) -> Option<Linearisation> {
        let [(f, gradient_f), (g, gradient_g)] = self.values_and_gradients(point);
        let [normal_f, normal_g] = [gradient_f.try_normalize()?, gradient_g.try_normalize()?];
        let along = normal_f.cross(normal_g);
        let inverse = [
            normal_g.cross(along) / (along.length_squared() * gradient_f.length()),
            along.cross(normal_f) / (along.length_squared() * gradient_g.length()),
        ];
        let offset = inverse[0] * f + inverse[1] * g;
        let tangent = along.try_normalize().filter(|_| offset.is_finite())?;
        Some(Linearisation { gradients: [gradient_f, gradient_g], inverse, tangent, offset })
    }

    /// The point of the curve across from `start` and its unit tangent, if Newton's method finds one within `reach`.
    pub fn projected(&self, start: DVec3, reach: f64) -> Option<(DVec3, DVec3)> {
        let mut point = start;
        let mut last_step = f64::INFINITY;
        for _ in 0..NEWTON_STEPS {
            let Linearisation { offset, tangent, .. } = self.linearised(point)?;
            let step = offset.length();
            let is_noise = step > last_step / 2.0 && step < MAX_NOISE * reach;
            if step <= CONVERGED || is_noise {
                return Some((point, tangent));
            }
            point -= offset;
            last_step = step;
            if point.distance(start) > reach {
                break;
            }
        }
        None
    }

    fn enclosures(&self, cell: Bounds) -> Option<smallvec::SmallVec<[Enclosure; 2]>> {
        self.functions.iter().map(|function| function.enclosure(cell)).collect()
    }

    pub fn judge(&self, cell: Cell) -> Verdict {
        let bounds = cell.bounds();
        let Some(enclosures) = self.enclosures(bounds) else { return Verdict::Empty };
        if enclosures.iter().any(|enclosure| enclosure.regularity == Regularity::Jumps) {
            return Verdict::Jumps;
        }
        let Some(linear) = self.linearised(bounds.center()) else { return Verdict::Undecided };
        let contraction = linear.contraction(&enclosures);
        let noises = enclosures.iter().zip(linear.inverse);
        let noise: f64 = noises.map(|(own, inverse)| (own.at_center.high - own.at_center.low) * inverse.length()).sum();

        // Where two surfaces run close together, each passes through cells that their curve does not.
        let half = bounds.max - bounds.center();
        let reach = linear.offset.normalize_or_zero().abs().dot(half) + contraction * half.length() + noise;
        if linear.offset.length() > SAFETY * reach {
            return Verdict::Empty;
        }
        let is_regular = contraction < CONTRACTION / 2.0
            && noise < MAX_NOISE * cell.width()
            && self.enclosures(cell.doubled()).is_some_and(|wider| linear.contraction(&wider) < CONTRACTION);
        if is_regular { Verdict::Regular } else { Verdict::Undecided }
    }
}
