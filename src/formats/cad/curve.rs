//! Curves with the parameters that CAD files give them, and their exact NURBS forms.

use std::f64::consts::TAU;

use glam::{DAffine3, DVec3};

use crate::analysis::{Locator, SAME_EDGE};
use crate::fitting::cubic_following;
use crate::formats::FormatError;
use crate::nurbs::{Knots, NurbsCurve, Side};
use crate::shapes::ShapeError;

/// What NURBS cannot hold, such as an offset, is followed to this share of its size.
pub const OFFSET_TOLERANCE: f64 = 1e-6;

/// In radians. Two angles this close are the same place on an ellipse, so an arc between them goes right round.
const SAME_ANGLE: f64 = 1e-9;

#[derive(Clone, Debug)]
pub enum CadCurve {
    /// origin + t·direction
    Line {
        origin: DVec3,
        direction: DVec3,
    },
    /// center + axes[0]·cos t + axes[1]·sin t
    Ellipse {
        center: DVec3,
        axes: [DVec3; 2],
    },
    /// center + axes[0]·cosh t + axes[1]·sinh t
    Hyperbola {
        center: DVec3,
        axes: [DVec3; 2],
    },
    /// vertex + axes[0]·t² + axes[1]·t
    Parabola {
        vertex: DVec3,
        axes: [DVec3; 2],
    },
    Spline(NurbsCurve),
}

impl CadCurve {
    pub fn at(&self, t: f64) -> DVec3 {
        match self {
            Self::Line { origin, direction } => origin + direction * t,
            Self::Ellipse { center, axes } => center + axes[0] * t.cos() + axes[1] * t.sin(),
            Self::Hyperbola { center, axes } => center + axes[0] * t.cosh() + axes[1] * t.sinh(),
            Self::Parabola { vertex, axes } => vertex + axes[0] * t * t + axes[1] * t,
            Self::Spline(curve) => curve.at(t),
        }
    }

    /// Of a point on it.
    pub fn parameter_of(&self, point: DVec3) -> f64 {
        let share = |origin: &DVec3, axis: DVec3| (point - origin).dot(axis) / axis.length_squared();
        match self {
            Self::Line { origin, direction } => share(origin, *direction),
            Self::Ellipse { center, axes } => share(center, axes[1]).atan2(share(center, axes[0])),
            Self::Hyperbola { center, axes } => share(center, axes[1]).asinh(),
            Self::Parabola { vertex, axes } => share(vertex, axes[1]),
            Self::Spline(curve) => Locator::new(curve).closest(point).u,
        }
    }

    /// The map keeps right angles.
    pub fn mapped(&self, map: DAffine3) -> Result<Self, FormatError> {
        let point = |point: &DVec3| map.transform_point3(*point);
        let both = |axes: &[DVec3; 2]| axes.map(|axis| map.transform_vector3(axis));
        Ok(match self {
            Self::Line { origin, direction } => {
                Self::Line { origin: point(origin), direction: map.transform_vector3(*direction) }
            }
            Self::Ellipse { center, axes } => Self::Ellipse { center: point(center), axes: both(axes) },
            Self::Hyperbola { center, axes } => Self::Hyperbola { center: point(center), axes: both(axes) },
            Self::Parabola { vertex, axes } => Self::Parabola { vertex: point(vertex), axes: both(axes) },
            Self::Spline(curve) => Self::Spline(curve.mapped(|place| point(&place))?),
        })
    }

    /// To the left, as seen from `upward`. A spline's offset is followed within [`OFFSET_TOLERANCE`].
    pub fn offset(&self, upward: DVec3, distance: f64) -> Result<Self, FormatError> {
        let aside = |tangent: DVec3| upward.cross(tangent).normalize_or_zero() * distance;
        match self {
            Self::Line { origin, direction } => {
                Ok(Self::Line { origin: origin + aside(*direction), direction: *direction })
            }
            Self::Ellipse { center, axes: [x, y] }
                if x.cross(*y).cross(upward).length().max((x.dot(*x) - y.dot(*y)).abs()) <= SAME_ANGLE * x.dot(*x) =>
            {
                Ok(Self::Ellipse { center: *center, axes: [x + aside(*y), y + aside(-x)] })
            }
            Self::Ellipse { .. } | Self::Hyperbola { .. } | Self::Parabola { .. } | Self::Spline(_) => {
                let basis = self.whole()?;
                let point = |t: f64| basis.at(t) + aside(basis.jet(t, Side::After)[1]);
                let tolerance = OFFSET_TOLERANCE * basis.bounds().size();
                let (curve, _) =
                    cubic_following(point, basis.knots().breaks(), None, tolerance).map_err(ShapeError::from)?;
                Ok(Self::Spline(curve))
            }
        }
    }

    /// Clamped.
    pub fn whole(&self) -> Result<NurbsCurve, FormatError> {
        match self {
            Self::Ellipse { .. } => self.part([0.0, TAU]),
            Self::Spline(curve) => Ok(curve.clamped()?),
            Self::Line { .. } | Self::Hyperbola { .. } | Self::Parabola { .. } => {
                Err(FormatError::invalid("the curve has no ends"))
            }
        }
    }

    /// From one parameter to another. On a closed curve it runs forwards, across the seam if it must.
    pub fn part(&self, [from, to]: [f64; 2]) -> Result<NurbsCurve, FormatError> {
        let half = (to - from) / 2.0;
        let quadratic = |middle: DVec3, weight: f64| {
            let points = vec![self.at(from), middle, self.at(to)];
            NurbsCurve::new(Knots::clamped(2, &[0.0, 1.0])?, points, vec![1.0, weight, 1.0])
        };
        Ok(match self {
            Self::Line { .. } => NurbsCurve::bezier(&[self.at(from), self.at(to)])?,
            Self::Ellipse { center, axes } => {
                let turn = (to - from).rem_euclid(TAU);
                let is_whole = turn.min(TAU - turn) <= SAME_ANGLE;
                NurbsCurve::arc(*center, *axes, [from, from + if is_whole { TAU } else { turn }])?
            }
            Self::Hyperbola { center, .. } => {
                quadratic(center + (self.at(from + half) - center) / half.cosh(), half.cosh())?
            }
            Self::Parabola { axes, .. } => quadratic(self.at(from + half) - axes[0] * half * half, 1.0)?,
            Self::Spline(curve) => spline_part(curve, [from, to])?,
        })
    }

    /// The part that runs forwards from one vertex to another, and right round if they are the same.
    pub fn between(&self, ends: [DVec3; 2]) -> Result<NurbsCurve, FormatError> {
        match self {
            // A line ends on its vertices, even where the file has them a little to its side.
            Self::Line { .. } => Ok(NurbsCurve::bezier(&ends)?),
            Self::Spline(curve) => {
                let locator = Locator::new(curve);
                let parameter = |end: usize| {
                    let foot = locator.closest(ends[end]);
                    let limit = curve.domain()[end];
                    let reach = 2.0 * foot.distance + SAME_EDGE * curve.bounds().size();
                    if curve.at(limit).distance(ends[end]) <= reach { limit } else { foot.u }
                };
                spline_part(curve, [parameter(0), parameter(1)])
            }
            Self::Ellipse { .. } | Self::Hyperbola { .. } | Self::Parabola { .. } => {
                self.part(ends.map(|end| self.parameter_of(end)))
            }
        }
    }

    /// As [`Self::between`], for an edge that may run against its curve.
    pub fn edge(&self, [start, end]: [DVec3; 2], runs_forwards: bool) -> Result<NurbsCurve, FormatError> {
        if runs_forwards { self.between([start, end]) } else { Ok(self.between([end, start])?.reversed()?) }
    }
}

fn spline_part(curve: &NurbsCurve, range: [f64; 2]) -> Result<NurbsCurve, FormatError> {
    /// Files close a curve to their own tolerance, which is below this share of its size.
    const CLOSED: f64 = 1e-3;
    let [start, end] = curve.domain();
    let [from, to] = range.map(|t| curve.knots().nearest_meant(t));
    if from < to {
        return Ok(curve.trimmed([from, to])?);
    }
    if curve.at(start).distance(curve.at(end)) > CLOSED * curve.bounds().size() {
        if from == to {
            return Ok(NurbsCurve::bezier(&[curve.at(from); 2])?);
        }
        return Ok(curve.trimmed([to, from])?.reversed()?);
    }
    let ranges = [[from, end], [start, to]].into_iter().filter(|range| range[0] < range[1]);
    let parts = ranges.map(|range| curve.trimmed(range)).collect::<Result<Vec<_>, _>>()?;
    Ok(if parts.is_empty() { curve.clamped()? } else { NurbsCurve::chained(&parts)? })
}
