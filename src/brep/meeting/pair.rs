//! Two surfaces, and the points that lie on both.

use glam::{DVec2, DVec3};

use crate::brep::locator::{Foot, SurfaceLocator};
use crate::nurbs::{NurbsSurface, Side};

/// A point is on a surface when it is within this share of the size.
const ACCURACY: f64 = 1e-12;
/// A point may hang over an edge by this share of the tolerance, so that a branch can run along the edge.
const OVERHANG: f64 = 0.02;
/// Surfaces that meet at a smaller sine touch, and their normals give no direction.
const LEAST_SINE: f64 = 1e-4;
/// Towards a touch each step gains only one bit.
const MAX_STEPS: usize = 40;
/// A difference in curvature that is below this share of the other, or of one over the size, is none.
const NO_BEND: f64 = 1e-4;

/// A point of a branch.
#[derive(Clone, Copy, Debug)]
pub struct Station {
    pub point: DVec3,
    /// Of unit length, or zero where the surfaces touch and no direction is known.
    pub tangent: DVec3,
    pub feet: [Foot; 2],
}

/// What surfaces do round a point where they have one tangent plane.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Contact {
    /// They part on every side.
    Point,
    /// They touch along a curve.
    Curve,
    /// Two branches cross.
    Crossing,
    /// They have the same curvatures too.
    Overlap,
}

pub struct Pair<'a> {
    pub locators: [&'a SurfaceLocator<'a>; 2],
    pub tolerance: f64,
    /// Of the smaller surface.
    pub size: f64,
    accuracy: f64,
    negligible: f64,
    pub slack: f64,
}

impl Station {
    pub fn sine(&self) -> f64 {
        self.feet[0].normal.cross(self.feet[1].normal).length()
    }
}

impl<'a> Pair<'a> {
    pub fn new(locators: [&'a SurfaceLocator<'a>; 2], tolerance: f64) -> Self {
        let both = locators[0].bounds.union(locators[1].bounds);
        let size = locators[0].bounds.size().min(locators[1].bounds.size());
        let accuracy = ACCURACY * size + both.rounding();
        let negligible = locators[0].bounds.negligible().min(locators[1].bounds.negligible()) + accuracy;
        let slack = (OVERHANG * tolerance).min(negligible / 2.0).max(4.0 * accuracy);
        Self { locators, tolerance, size, accuracy, negligible, slack }
    }

    pub fn feet(&self, point: DVec3, near: [Foot; 2]) -> [Foot; 2] {
        [0, 1].map(|side| self.locators[side].following(point, near[side].uv, self.slack))
    }

    fn station(&self, point: DVec3, tangent: DVec3, feet: [Foot; 2]) -> Option<Station> {
        let is_on = |foot: &Foot| foot.normal != DVec3::ZERO && foot.overhang(point) <= self.slack;
        feet.iter().all(is_on).then_some(Station { point, tangent, feet })
    }

    /// The point of both surfaces that Newton's method finds within `reach` of a guess.
    pub fn meeting(&self, guess: DVec3, mut feet: [Foot; 2], reach: f64) -> Option<Station> {
        let mut point = guess;
        for _ in 0..MAX_STEPS {
            feet = self.feet(point, feet);
            let [own, other] = feet;
            let across = own.normal.cross(other.normal);
            if own.height(point).abs().max(other.height(point).abs()) <= self.accuracy {
                return self.station(
                    point,
                    if across.length() < LEAST_SINE { DVec3::ZERO } else { across.normalize() },
                    feet,
                );
            }
            point -= own.normal * own.height(point);
            if other.height(point).abs() > self.accuracy {
                point -= across.cross(own.normal) * other.height(point) / across.length_squared();
            }
            if !point.is_finite() || point.distance(guess) > reach {
                return None;
            }
        }
        None
    }

    /// The point within `reach` of a guess where the surfaces touch, if there is one.
    pub fn contact(&self, guess: DVec3, mut feet: [Foot; 2], reach: f64) -> Option<(Station, Contact)> {
        let mut point = guess;
        for _ in 0..MAX_STEPS {
            feet = self.feet(point, feet);
            let normal = feet[0].normal.try_normalize()?;
            let tilt = normal - feet[1].normal * normal.dot(feet[1].normal).signum();
            let [(strong, first), (weak, second)] = self.relative_bends(feet)?;
            let contact = if strong.abs() * self.size < NO_BEND {
                Contact::Overlap
            } else if weak.abs() < NO_BEND * strong.abs() {
                Contact::Curve
            } else if strong * weak > 0.0 {
                Contact::Point
            } else {
                Contact::Crossing
            };
            let step = match contact {
                Contact::Overlap => DVec3::ZERO,
                Contact::Curve => first * tilt.dot(first) / strong,
                Contact::Point | Contact::Crossing => {
                    first * tilt.dot(first) / strong + second * tilt.dot(second) / weak
                }
            };
            if step.length() <= self.slack && feet[0].height(point).abs() <= self.slack {
                let touches = feet[1].height(point).abs() <= self.negligible && tilt.length() < LEAST_SINE;
                return self.station(point, second, feet).filter(|_| touches).map(|station| (station, contact));
            }
            point += step - normal * feet[0].height(point);
            if !point.is_finite() || point.distance(guess) > reach {
                return None;
            }
        }
        None
    }

    /// How much more the first surface bends than the second, and in which direction: the strongest, then the weakest.
    fn relative_bends(&self, feet: [Foot; 2]) -> Option<[(f64, DVec3); 2]> {
        let normal = feet[0].normal;
        let (x, y) = normal.any_orthonormal_pair();
        let directions = [x, y, (x + y).normalize()];
        let [own, other] = [0, 1].map(|side| bends(self.locators[side].surface, feet[side], normal, directions));
        let [along_x, along_y, diagonal] = (own? - other?).to_array();
        let mean = along_x.midpoint(along_y);
        let swing = DVec2::new(along_x - mean, diagonal - mean);
        let turn = DVec2::from_angle(swing.to_angle() / 2.0);
        let mut principal =
            [(mean + swing.length(), x * turn.x + y * turn.y), (mean - swing.length(), y * turn.x - x * turn.y)];
        if mean < 0.0 {
            principal.reverse();
        }
        Some(principal)
    }
}

/// The curvatures towards `normal` in three directions.
fn bends(surface: &NurbsSurface, foot: Foot, normal: DVec3, directions: [DVec3; 3]) -> Option<DVec3> {
    let sides = [Side::After; 2];
    let mut jet = surface.jet(foot.uv, sides);
    // Beside a pole the curvatures have lost their digits.
    let spans = [0, 1].map(|axis| jet.first[axis].length() * (surface.domain()[axis][1] - surface.domain()[axis][0]));
    if spans[0].min(spans[1]) < LEAST_SINE * spans[0].max(spans[1]) {
        jet = surface.regular_near(foot.uv, sides)?.1;
    }
    let own_normal = jet.first[0].cross(jet.first[1]).try_normalize()?;
    let towards = own_normal * own_normal.dot(normal).signum();
    Some(directions.map(|direction| jet.normal_curvature(towards, direction)).into())
        .filter(|bends: &DVec3| bends.is_finite())
}
