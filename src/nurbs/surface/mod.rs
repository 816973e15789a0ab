//! The NURBS surface: evaluating it, and making it from curves.

mod from_curves;
mod jet;
mod rows;
#[cfg(test)]
mod tests;

pub(crate) use self::from_curves::Skin;

pub(crate) use self::jet::{JetRows, SurfaceJet};

use glam::{DVec3, DVec4};

use super::tolerance::MAX_MAGNITUDE;
use super::{Bounds, Knots, NurbsCurve, NurbsError};

/// One of a surface's two parameters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[allow(missing_docs, reason = "the names are the parameters")]
pub enum Along {
    #[default]
    U,
    V,
}

impl Along {
    pub(crate) const BOTH: [Self; 2] = [Self::U, Self::V];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::U => "u",
            Self::V => "v",
        }
    }

    pub(crate) fn other(self) -> Self {
        match self {
            Self::U => Self::V,
            Self::V => Self::U,
        }
    }

    pub(crate) fn of<T: Copy>(self, pair: [T; 2]) -> T {
        pair[self as usize]
    }

    /// The pair that has `own` for this direction.
    pub(crate) fn pair<T>(self, own: T, other: T) -> [T; 2] {
        match self {
            Self::U => [own, other],
            Self::V => [other, own],
        }
    }
}

/// A rational B-spline surface.
///
/// ```
/// use knotwork::{DVec3, Knots, NurbsSurface};
///
/// let knots = Knots::new(1, vec![0.0, 0.0, 1.0, 1.0])?;
/// let corners = vec![DVec3::ZERO, DVec3::Y, DVec3::X, DVec3::ONE];
/// let saddle = NurbsSurface::new([knots.clone(), knots], corners, vec![1.0; 4])?;
/// assert_eq!(saddle.point(0.5, 0.5)?, DVec3::new(0.5, 0.5, 0.25));
/// # Ok::<(), knotwork::NurbsError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct NurbsSurface {
    knots: [Knots; 2],
    points: Vec<DVec3>,
    weights: Vec<f64>,
    periodic: [bool; 2],
}

impl NurbsSurface {
    /// A surface from its knots in u and in v. Points and weights are listed with v running fastest.
    ///
    /// # Errors
    /// If the counts do not agree, a point is not finite, or a weight is not positive.
    pub fn new(knots: [Knots; 2], points: Vec<DVec3>, weights: Vec<f64>) -> Result<Self, NurbsError> {
        let [rows, columns] = knots.each_ref().map(Knots::point_count);
        if points.len() != rows * columns {
            return Err(NurbsError::NetSize { found: points.len(), rows, columns });
        }
        if weights.len() != points.len() {
            return Err(NurbsError::WeightCount { found: weights.len(), points: points.len() });
        }
        if let Some(index) = points.iter().position(|point| !point.abs().cmple(DVec3::splat(MAX_MAGNITUDE)).all()) {
            return Err(NurbsError::Point { index });
        }
        NurbsCurve::check_weights(weights.iter().copied())?;
        Ok(Self { knots, points, weights, periodic: [false; 2] })
    }

    /// A surface from the point and weight at each row and column. A periodic direction is asked for each once.
    pub(crate) fn from_controls(
        knots: [Knots; 2],
        periodic: [bool; 2],
        control: impl Fn([usize; 2]) -> (DVec3, f64),
    ) -> Result<Self, NurbsError> {
        let [rows, columns] = knots.each_ref().map(Knots::point_count);
        let distinct =
            [0, 1].map(|index| knots[index].point_count() - if periodic[index] { knots[index].degree() } else { 0 });
        let cells = (0..rows).flat_map(|row| (0..columns).map(move |column| [row % distinct[0], column % distinct[1]]));
        let (points, weights) = cells.map(control).unzip();
        Ok(Self { periodic, ..Self::new(knots, points, weights)? })
    }

    /// The knot vectors in u and in v.
    pub fn knots(&self) -> &[Knots; 2] {
        &self.knots
    }

    /// The control points, with v running fastest.
    pub fn points(&self) -> &[DVec3] {
        &self.points
    }

    /// One weight for each control point.
    pub fn weights(&self) -> &[f64] {
        &self.weights
    }

    /// The number of control points along u and along v.
    pub fn size(&self) -> [usize; 2] {
        self.knots.each_ref().map(Knots::point_count)
    }

    /// The first and last parameter in u, and in v.
    pub fn domain(&self) -> [[f64; 2]; 2] {
        self.knots.each_ref().map(Knots::domain)
    }

    /// The point at `u`, `v`.
    ///
    /// # Errors
    /// If a parameter is outside the domain by more than rounding.
    #[inline]
    pub fn point(&self, u: f64, v: f64) -> Result<DVec3, NurbsError> {
        let is_inside = |knots: &Knots, value: f64| knots.domain()[0] <= value && value <= knots.domain()[1];
        if !(is_inside(&self.knots[0], u) && is_inside(&self.knots[1], v)) {
            self.checked_parameter([u, v])?;
        }
        Ok(self.at([u, v]))
    }

    pub(crate) fn checked_parameter(&self, uv: [f64; 2]) -> Result<[f64; 2], NurbsError> {
        let [u, v] = Along::BOTH.map(|along| {
            let value = along.of(uv);
            let [from, to] = along.of(self.domain());
            self.knots_along(along).checked_parameter(value).map_err(|_| NurbsError::OutsideSurface {
                name: along.name(),
                value,
                from,
                to,
            })
        });
        Ok([u?, v?])
    }

    pub(crate) fn at(&self, uv: [f64; 2]) -> DVec3 {
        self.unrolled_point(uv).unwrap_or_else(|| self.general_point(uv))
    }

    /// The parameters at these shares of the domain.
    pub(crate) fn place_at(&self, shares: [f64; 2]) -> [f64; 2] {
        [0, 1].map(|index| self.knots[index].at_share(shares[index]))
    }

    pub(crate) fn knots_along(&self, along: Along) -> &Knots {
        &self.knots[along as usize]
    }

    pub(crate) fn degrees(&self) -> [usize; 2] {
        self.knots.each_ref().map(Knots::degree)
    }

    pub(crate) fn periodic(&self) -> [bool; 2] {
        self.periodic
    }

    /// The size without the repeats of a periodic direction.
    pub(crate) fn distinct_size(&self) -> [usize; 2] {
        [0, 1].map(|index| self.size()[index] - if self.periodic[index] { self.degrees()[index] } else { 0 })
    }

    pub(crate) fn is_rational(&self) -> bool {
        self.weights.iter().any(|&weight| weight != self.weights[0])
    }

    pub(crate) fn bounds(&self) -> Bounds {
        Bounds::of(self.points.iter().copied())
    }

    pub(crate) fn control(&self, [row, column]: [usize; 2]) -> (DVec3, f64) {
        let index = row * self.knots[1].point_count() + column;
        (self.points[index], self.weights[index])
    }

    /// A control point in homogeneous coordinates, measured from `origin`.
    pub(crate) fn homogeneous(&self, cell: [usize; 2], origin: DVec3) -> DVec4 {
        let (point, weight) = self.control(cell);
        (point - origin).extend(1.0) * weight
    }
}
