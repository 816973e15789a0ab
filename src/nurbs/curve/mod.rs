//! The NURBS curve: evaluating it, and changing its structure exactly.

mod arc;
mod construction;
mod piece;
mod refine;
mod restructure;
#[cfg(test)]
mod tests;

pub(crate) use self::piece::{Piece, distance_to_segment};

use glam::{DVec3, DVec4};

use super::basis::Basis;
use super::tolerance::{MAX_MAGNITUDE, WEIGHTS};
use super::{Bounds, Knots, NurbsError, Side};

/// A rational B-spline curve in space.
///
/// ```
/// use knotwork::{DVec3, Knots, NurbsCurve};
///
/// let knots = Knots::new(2, vec![0.0, 0.0, 0.0, 1.0, 1.0, 1.0])?;
/// let points = vec![DVec3::X, DVec3::X + DVec3::Y, DVec3::Y];
/// let arc = NurbsCurve::new(knots, points, vec![1.0, 0.5_f64.sqrt(), 1.0])?;
/// assert!((arc.point(0.3)?.length() - 1.0).abs() < 1e-15);
/// # Ok::<(), knotwork::NurbsError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct NurbsCurve {
    knots: Knots,
    points: Vec<DVec3>,
    weights: Vec<f64>,
    rational: bool,
    /// The knot spacing repeats, and the last `degree` points are the first again.
    periodic: bool,
}

impl NurbsCurve {
    /// An open curve. Points are not multiplied by their weights.
    ///
    /// # Errors
    /// If the counts do not agree, a point is not finite, or a weight is not positive.
    pub fn new(knots: Knots, points: Vec<DVec3>, weights: Vec<f64>) -> Result<Self, NurbsError> {
        if knots.point_count() != points.len() {
            let found = knots.values().len();
            let degree = knots.degree();
            return Err(NurbsError::KnotCount {
                found,
                expected: points.len() + degree + 1,
                points: points.len(),
                degree,
            });
        }
        if weights.len() != points.len() {
            return Err(NurbsError::WeightCount { found: weights.len(), points: points.len() });
        }
        if let Some(index) = points.iter().position(|point| !point.abs().cmple(DVec3::splat(MAX_MAGNITUDE)).all()) {
            return Err(NurbsError::Point { index });
        }
        Self::check_weights(weights.iter().copied())?;
        let rational = weights.iter().any(|&weight| weight != weights[0]);
        Ok(Self { knots, points, weights, rational, periodic: false })
    }

    pub(crate) fn check_weights(weights: impl Iterator<Item = f64>) -> Result<(), NurbsError> {
        for (index, value) in weights.enumerate() {
            if !WEIGHTS.contains(&value) {
                return Err(NurbsError::Weight { index, value });
            }
        }
        Ok(())
    }

    /// A curve from its points with their weights. A periodic one lists each point once.
    pub(crate) fn from_controls(
        knots: Knots,
        controls: impl IntoIterator<Item = (DVec3, f64)>,
        periodic: bool,
    ) -> Result<Self, NurbsError> {
        let (mut points, mut weights): (Vec<_>, Vec<_>) = controls.into_iter().unzip();
        if periodic && !points.is_empty() {
            for index in 0..knots.degree() {
                points.push(points[index]);
                weights.push(weights[index]);
            }
        }
        Ok(Self { periodic, ..Self::new(knots, points, weights)? })
    }

    /// The knot vector.
    pub fn knots(&self) -> &Knots {
        &self.knots
    }

    /// The control points. A closed B-spline repeats its first `degree` points at the end.
    pub fn points(&self) -> &[DVec3] {
        &self.points
    }

    /// One weight for each control point.
    pub fn weights(&self) -> &[f64] {
        &self.weights
    }

    /// The polynomial degree.
    pub fn degree(&self) -> usize {
        self.knots.degree()
    }

    /// The first and last parameter.
    pub fn domain(&self) -> [f64; 2] {
        self.knots.domain()
    }

    /// The point at `u`.
    ///
    /// # Errors
    /// If `u` is outside the domain by more than rounding.
    #[inline]
    pub fn point(&self, u: f64) -> Result<DVec3, NurbsError> {
        Ok(self.at(self.knots.checked_parameter(u)?))
    }

    /// The point at `u`, followed by its derivatives up to `order`, from one side of a knot.
    ///
    /// # Errors
    /// If `u` is outside the domain by more than rounding.
    pub fn derivatives(&self, u: f64, order: usize, side: Side) -> Result<Vec<DVec3>, NurbsError> {
        let u = self.knots.checked_parameter(u)?;
        let unrolled = match order {
            0 => self.unrolled_jet::<1>(u, side).map(Vec::from),
            1 => self.unrolled_jet::<2>(u, side).map(Vec::from),
            2 => self.unrolled_jet::<3>(u, side).map(Vec::from),
            _ => None,
        };
        Ok(unrolled.unwrap_or_else(|| {
            let basis = self.basis(u, order, side);
            (0..=order).map(|order| self.combine(&basis, order)).collect()
        }))
    }

    /// The point at `u`, or the nearer end if `u` is outside the domain.
    pub(crate) fn at(&self, u: f64) -> DVec3 {
        match self.unrolled_jet(u, Side::After) {
            Some([point]) => point,
            None => self.combine(&self.basis(u, 0, Side::After), 0),
        }
    }

    /// The point with its first and second derivative.
    pub(crate) fn jet(&self, u: f64, side: Side) -> [DVec3; 3] {
        self.unrolled_jet(u, side).unwrap_or_else(|| {
            let basis = self.basis(u, 2, side);
            [0, 1, 2].map(|order| self.combine(&basis, order))
        })
    }

    /// The rational basis functions at `u` and their derivatives up to `order`.
    pub(crate) fn basis(&self, u: f64, order: usize, side: Side) -> Basis {
        let [from, to] = self.domain();
        let basis = self.knots.basis(self.knots.span(u, side), u.max(from).min(to), order);
        if self.rational { basis.weighted(&self.weights) } else { basis }
    }

    /// Derivative `order` of the curve where `basis` was taken.
    pub(crate) fn combine(&self, basis: &Basis, order: usize) -> DVec3 {
        // Summing offsets from the strongest point keeps the digits of a small curve far from the origin.
        let strongest = basis.terms(0).max_by(|a, b| a.1.total_cmp(&b.1)).map_or(basis.first, |(index, _)| index);
        let origin = self.points[strongest];
        let offset: DVec3 = basis.terms(order).map(|(index, share)| (self.points[index] - origin) * share).sum();
        if order == 0 { origin + offset } else { offset }
    }

    /// The denominator Σ wN at `u`.
    pub(crate) fn weight_at(&self, u: f64, side: Side) -> f64 {
        self.knots
            .basis(self.knots.span(u, side), u, 0)
            .terms(0)
            .map(|(index, share)| self.weights[index] * share)
            .sum()
    }

    pub(crate) fn is_rational(&self) -> bool {
        self.rational
    }

    pub(crate) fn is_periodic(&self) -> bool {
        self.periodic
    }

    /// Whether the curve lies in a plane of constant z.
    pub(crate) fn is_flat(&self) -> bool {
        self.bounds().is_flat()
    }

    pub(crate) fn ends_meet(&self) -> bool {
        let [start, end] = self.domain().map(|u| self.at(u));
        start.distance(end) <= self.bounds().negligible()
    }

    /// The z axis for a flat curve, and the normal of the area that it sweeps for one in space.
    pub(crate) fn upward(&self) -> DVec3 {
        if self.is_flat() {
            return DVec3::Z;
        }
        let points = self.points();
        let fan = points.windows(2).map(|pair| (pair[0] - points[0]).cross(pair[1] - points[0]));
        // The triangles of an S-bend would cancel, so each is turned to face the same way.
        let normal =
            fan.fold(DVec3::ZERO, |sum: DVec3, area| sum + area * sum.dot(area).signum()).normalize_or(DVec3::Z);
        normal * normal.z.signum()
    }

    /// The normal of the curve's plane, if it lies in one.
    pub(crate) fn plane(&self) -> Option<DVec3> {
        let normal = self.upward();
        let slack = self.bounds().negligible();
        self.points.iter().all(|point| (point - self.points[0]).dot(normal).abs() <= slack).then_some(normal)
    }

    /// The box around the control points, which holds the curve.
    pub(crate) fn bounds(&self) -> Bounds {
        Bounds::of(self.points.iter().copied())
    }

    /// Each point with its weight, without the repeats of a periodic curve.
    pub(crate) fn controls(&self) -> impl DoubleEndedIterator<Item = (DVec3, f64)> + ExactSizeIterator + Clone + '_ {
        let count = self.points.len() - if self.periodic { self.degree() } else { 0 };
        self.points[..count].iter().copied().zip(self.weights[..count].iter().copied())
    }

    /// Control point `index` in homogeneous coordinates, measured from `origin`.
    pub(crate) fn homogeneous(&self, index: usize, origin: DVec3) -> DVec4 {
        (self.points[index] - origin).extend(1.0) * self.weights[index]
    }

    /// Moves one control point, and its repeats on a periodic curve. The point must be in range.
    pub(crate) fn set_point(&mut self, index: usize, point: DVec3) {
        let period = self.controls().len();
        for repeat in self.points[index..].iter_mut().step_by(period) {
            *repeat = point;
        }
    }

    /// The weight must be in range.
    pub(crate) fn set_weight(&mut self, index: usize, weight: f64) {
        if std::mem::replace(&mut self.weights[index], weight) != weight {
            self.rational = self.weights.iter().any(|&weight| weight != self.weights[0]);
        }
    }

    /// The new knots must be as many as the old.
    pub(crate) fn set_knots(&mut self, knots: Knots) {
        self.knots = knots;
    }

    /// The curve's shadow on the xy plane.
    pub(crate) fn plan(&self) -> Self {
        Self { points: self.points.iter().map(|point| point.with_z(0.0)).collect(), ..self.clone() }
    }
}
