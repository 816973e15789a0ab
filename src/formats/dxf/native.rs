//! Which of DXF's own entities a plane curve is.

use std::f64::consts::TAU;

use glam::{DAffine3, DVec2, DVec3};

use super::entities::arbitrary_axes;
use crate::fitting::{Arc, exact_arcs};
use crate::numbers::steps;
use crate::nurbs::{NurbsCurve, NurbsError};

/// A plane curve in the coordinates that DXF gives to its plane.
pub struct PlaneCurve {
    pub normal: DVec3,
    pub elevation: f64,
    /// With z = 0.
    pub flat: NurbsCurve,
}

pub enum Native {
    /// Anticlockwise from one angle to another, in radians; `None` goes all the way round.
    Round {
        center: DVec2,
        radius: f64,
        angles: Option<[f64; 2]>,
    },
    /// `center + axes[0]·cos θ + axes[1]·sin θ`, with the longer axis first and the other on its left.
    Ellipse {
        center: DVec2,
        axes: [DVec2; 2],
        angles: Option<[f64; 2]>,
    },
    Polyline(Vec<Arc>),
}

impl PlaneCurve {
    pub fn of(curve: &NurbsCurve) -> Result<Option<Self>, NurbsError> {
        let Some(normal) = curve.plane() else { return Ok(None) };
        let own_from_world = arbitrary_axes(normal).inverse();
        let local = curve.mapped(|point| own_from_world.transform_point3(point))?;
        Ok(Some(Self { normal, elevation: local.points()[0].z, flat: local.plan() }))
    }

    pub fn world_from_own(&self) -> DAffine3 {
        arbitrary_axes(self.normal) * DAffine3::from_translation(DVec3::Z * self.elevation)
    }

    pub fn native(&self) -> Option<Native> {
        self.conic().or_else(|| exact_arcs(&self.flat).map(Native::Polyline))
    }

    /// The circle or the ellipse that the first span lies on, if the whole curve goes one way along it.
    fn conic(&self) -> Option<Native> {
        let (center, axes) = self.first_ellipse()?;
        let slack = self.flat.bounds().negligible();
        let own =
            |point: DVec3| DVec2::from(axes.map(|axis| (point.truncate() - center).dot(axis) / axis.length_squared()));
        let points: Vec<DVec2> =
            self.flat.pieces().flat_map(|piece| steps([0.0, 1.0], 6).map(move |t| piece.jet(t)[0])).map(own).collect();
        let turns: Vec<f64> =
            points.windows(2).map(|pair| pair[0].perp_dot(pair[1]).atan2(pair[0].dot(pair[1]))).collect();
        let turn: f64 = turns.iter().sum();
        let angle_slack = slack / axes[1].length();
        let is_on_it = points.iter().all(|point| (point.length() - 1.0).abs() <= angle_slack);
        if !is_on_it || turns.iter().any(|step| step * turn.signum() < -angle_slack) || turn.abs() > TAU + angle_slack {
            return None;
        }
        let start = points[if turn > 0.0 { 0 } else { points.len() - 1 }].to_angle();
        let angles = (!self.flat.ends_meet()).then_some([start, start + turn.abs()]);
        if axes[0].length() - axes[1].length() > slack {
            return Some(Native::Ellipse { center, axes, angles });
        }
        let angles = angles.map(|angles| angles.map(|angle| angle + axes[0].to_angle()));
        Some(Native::Round { center, radius: axes[0].length(), angles })
    }

    /// The centre and the semi-axes, from the two conjugate diameters that a rational quadratic shows.
    fn first_ellipse(&self) -> Option<(DVec2, [DVec2; 2])> {
        if self.flat.degree() != 2 || !self.flat.is_rational() {
            return None;
        }
        let first = self.flat.trimmed(self.flat.pieces().next()?.domain).ok()?;
        let (&[start, apex, end], &[before, middle, after]) = (first.points(), first.weights()) else { return None };
        let weight = middle / (before * after).sqrt();
        let squeeze = 1.0 - weight * weight;
        let a = (apex - start.midpoint(end)).truncate() * weight / squeeze;
        let b = (end - start).truncate() / (2.0 * squeeze.sqrt());
        let center = start.midpoint(end).truncate() - a * weight;
        let shift = DVec2::from_angle((2.0 * a.dot(b)).atan2(a.length_squared() - b.length_squared()) / 2.0);
        let major = a * shift.x + b * shift.y;
        let minor = major.perp() * a.perp_dot(b).abs() / major.length_squared();
        minor.length().is_normal().then_some((center, [major, minor]))
    }
}
