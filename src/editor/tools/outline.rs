//! The exact outlines that are drawn from two or three points.

use glam::{DAffine3, DVec2, DVec3};

use super::work_plane::WorkPlane;
use crate::numbers::turn;
use crate::shapes::{Conic, ConicForm, ConicKind, Curve, Definition, Family, Principal, ShapeError, Spline};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outline {
    Line,
    /// By opposite corners.
    Rectangle,
    /// By its centre and a point on it.
    Circle,
    /// By its ends and then a point between them.
    Arc,
    /// A regular one, by its centre and a corner.
    Polygon,
}

impl Outline {
    pub const ALL: [Self; 5] = [Self::Line, Self::Rectangle, Self::Circle, Self::Arc, Self::Polygon];

    pub fn name(self) -> &'static str {
        match self {
            Self::Line => "Line",
            Self::Rectangle => "Rectangle",
            Self::Circle => "Circle",
            Self::Arc => "Arc",
            Self::Polygon => "Polygon",
        }
    }

    pub fn point_count(self) -> usize {
        if self == Self::Arc { 3 } else { 2 }
    }

    /// From all of its points.
    pub fn curve(self, points: &[DVec3], plane: WorkPlane, sides: usize) -> Result<Curve, ShapeError> {
        let (first, step) = (points[0], plane.flat(points[1] - points[0]));
        if points[0] == points[1] {
            return Err(ShapeError::Unfit("its two points are the same"));
        }
        match self {
            Self::Line => polyline(points.iter().copied(), false),
            Self::Rectangle if step.x * step.y == 0.0 => {
                Err(ShapeError::Unfit("a rectangle needs a width and a height"))
            }
            Self::Rectangle => {
                let [low, high] = [first.min(points[1]), first.max(points[1])].map(|corner| plane.flat(corner));
                let corners = [low, low.with_x(high.x), high, low.with_y(high.y)];
                polyline(corners.map(|corner| plane.vector(corner) + first * plane.normal), true)
            }
            Self::Polygon => {
                let corner = |index: usize| turn(DVec3::Z, 360.0 * index as f64 / sides as f64) * step.extend(0.0);
                polyline((0..sides).map(|index| first + plane.vector(corner(index).truncate())), true)
            }
            Self::Circle => conic(circle(plane.flat(first), step.length()), plane, first),
            Self::Arc => conic(arc([0, 1, 2].map(|index| plane.flat(points[index])))?, plane, first),
        }
    }
}

fn polyline(points: impl IntoIterator<Item = DVec3>, closed: bool) -> Result<Curve, ShapeError> {
    Curve::new(Spline { closed, chain_degree: Some(1), ..Spline::new(Family::Bezier, points) })
}

fn circle(center: DVec2, radius: f64) -> Principal {
    Principal::new(ConicKind::Circle, center, DVec2::X, [radius; 2], radius)
}

fn arc([start, end, between]: [DVec2; 3]) -> Result<Principal, ShapeError> {
    /// A third point whose height over the chord is a smaller share of it makes a radius that has no digits left.
    const FLATTEST: f64 = 1e-7;
    let chord = end - start;
    let height = chord.perp_dot(between - start) / chord.length_squared();
    if height.abs() < FLATTEST || !height.is_finite() {
        return Err(ShapeError::Unfit("an arc's three points cannot lie on one line"));
    }
    // The centre is on the chord's bisector, as far from `between` as from the ends.
    let rise = (between - start).dot(between - end) / chord.length_squared() / (2.0 * height);
    let center = start.midpoint(end) + chord.perp() * rise;
    let [from, to] =
        if height < 0.0 { [start, end] } else { [end, start] }.map(|end| (end - center).to_angle().to_degrees());
    Ok(Principal { range: [from, if to > from { to } else { to + 360.0 }], ..circle(center, center.distance(start)) })
}

/// In the work plane through `level`.
fn conic(principal: Principal, plane: WorkPlane, level: DVec3) -> Result<Curve, ShapeError> {
    let flat = Curve::defined(Definition::Conic(Conic::new(ConicForm::Handles(principal))))?;
    let [across, up] = plane.axes;
    let frame = DAffine3::from_cols(across, up, across.cross(up), level * plane.normal);
    if frame == DAffine3::IDENTITY { Ok(flat) } else { flat.transformed(frame) }
}
