//! A conic by its centre and axes: the form in which its foci and asymptotes can be read off.

use glam::{DVec2, DVec3};

use crate::numbers::turn;
use crate::nurbs::{Knots, NurbsCurve, NurbsError};
use crate::shapes::ShapeError;
use crate::shapes::parameters::{Parameter, Rule};

/// A coordinate below this share of the smaller radius is what a rotation left of zero.
const NOISE: f64 = 1e-14;

/// Radii that agree to this share differ only by rounding, and make a circle.
const ROUND: f64 = 1e-13;

/// Three points that make an angle with a smaller sine lie on one line, as far as their digits tell.
const COLLINEAR: f64 = 1e-12;

/// Axes whose dot product is below this share of their squares are square already, and are not turned.
const RIGHT_ANGLE: f64 = 1e-15;

/// In degrees. A range that was shifted may fall this far short of a whole turn by rounding.
const TURN_SLACK: f64 = 1e-9;

/// An eccentricity or a weight this close to 1 makes a parabola.
const PARABOLIC: f64 = 1e-12;
const WHOLE_TURN: [f64; 2] = [0.0, 360.0];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ConicKind {
    Circle,
    Ellipse,
    Parabola,
    Hyperbola,
}

impl ConicKind {
    pub const ALL: [Self; 4] = [Self::Circle, Self::Ellipse, Self::Parabola, Self::Hyperbola];

    pub fn name(self) -> &'static str {
        match self {
            Self::Circle => "circle",
            Self::Ellipse => "ellipse",
            Self::Parabola => "parabola",
            Self::Hyperbola => "hyperbola",
        }
    }

    pub fn is_closed(self) -> bool {
        matches!(self, Self::Circle | Self::Ellipse)
    }
}

/// Along its own axes it is x²/a² + y²/b² = 1, y² = 4ax, or the branch of x²/a² - y²/b² = 1 with x > 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Principal {
    pub kind: ConicKind,
    /// A parabola's vertex.
    pub center: DVec2,
    /// a and b. A circle and a parabola use only the first.
    pub radii: [f64; 2],
    /// Of the x axis, in degrees.
    pub angle: f64,
    /// The stretch that is drawn: degrees on a circle or an ellipse, and y on the others.
    pub range: [f64; 2],
}

impl Principal {
    /// A point with the coordinates that are only rounding set to 0.
    pub(super) fn without_noise(&self, point: DVec2) -> DVec2 {
        let noise = NOISE * self.radii[0].min(self.radii[1]);
        point.map(|value| if value.abs() < noise { 0.0 } else { value })
    }

    /// A whole circle or ellipse, or an open conic as far as `reach` to each side of its axis.
    pub fn new(kind: ConicKind, center: DVec2, direction: DVec2, radii: [f64; 2], reach: f64) -> Self {
        let is_round = kind == ConicKind::Ellipse && (radii[0] / radii[1] - 1.0).abs() < ROUND;
        let range = if kind.is_closed() { WHOLE_TURN } else { [-reach, reach] };
        Self {
            kind: if is_round { ConicKind::Circle } else { kind },
            center,
            radii,
            angle: direction.to_angle().to_degrees() + 0.0,
            range,
        }
    }

    pub(super) fn from_focus(focus: DVec2, foot: DVec2, e: f64, reach: f64) -> Result<Self, ShapeError> {
        let outward =
            (foot - focus).try_normalize().ok_or(ShapeError::Unfit("the focus must not lie on the directrix"))?;
        let distance = foot.distance(focus);
        if (e - 1.0).abs() <= PARABOLIC {
            return Ok(Self::new(ConicKind::Parabola, focus.midpoint(foot), -outward, [distance / 2.0; 2], reach));
        }
        let squeeze = (1.0 - e) * (1.0 + e);
        let a = e * distance / squeeze;
        let (kind, direction) = if e < 1.0 { (ConicKind::Ellipse, outward) } else { (ConicKind::Hyperbola, -outward) };
        Ok(Self::new(kind, focus - outward * a * e, direction, [a.abs(), a.abs() * squeeze.abs().sqrt()], reach))
    }

    /// The diameter through the apex and the one parallel to the chord are conjugate.
    pub(super) fn from_ends([start, apex, end]: [DVec2; 3], rho: f64) -> Result<Self, ShapeError> {
        let middle = start.midpoint(end);
        let half = (end - start) / 2.0;
        let weight = rho / (1.0 - rho);
        let rise = apex - middle;
        if rise.perp_dot(half).abs() <= COLLINEAR * rise.length() * half.length() {
            return Err(ShapeError::Unfit("the ends and the meeting of their tangents lie on one line"));
        }
        let shoulder = middle + rise * rho;
        if (weight - 1.0).abs() <= PARABOLIC {
            return Ok(Self::from_conjugate(ConicKind::Parabola, shoulder, [middle - shoulder, half], [-1.0, 1.0]));
        }
        let squeeze = (1.0 - weight) * (1.0 + weight);
        let radius = rise * weight / squeeze;
        let across = half / squeeze.abs().sqrt();
        let (kind, reach) =
            if weight < 1.0 { (ConicKind::Ellipse, weight.acos()) } else { (ConicKind::Hyperbola, weight.acosh()) };
        Ok(Self::from_conjugate(kind, shoulder - radius, [radius, across], [-reach, reach]))
    }

    /// From origin + A·f(t) + B·g(t), by shifting t until A and B are at right angles.
    fn from_conjugate(kind: ConicKind, origin: DVec2, [a, b]: [DVec2; 2], stretch: [f64; 2]) -> Self {
        let dot = a.dot(b);
        let squares = [a.length_squared(), b.length_squared()];
        let (shift, center, [x, y]) = match kind {
            ConicKind::Circle | ConicKind::Ellipse => {
                let is_square = dot.abs() <= RIGHT_ANGLE * (squares[0] + squares[1]);
                let t = if is_square { 0.0 } else { (2.0 * dot).atan2(squares[0] - squares[1]) / 2.0 };
                (t, origin, [a * t.cos() + b * t.sin(), b * t.cos() - a * t.sin()])
            }
            ConicKind::Parabola => {
                let t = -dot / (2.0 * squares[0]);
                (t, origin + a * t * t + b * t, [a, b + 2.0 * t * a])
            }
            ConicKind::Hyperbola => {
                let t = ((a - b).length() / (a + b).length()).ln() / 2.0;
                (t, origin, [a * t.cosh() + b * t.sinh(), a * t.sinh() + b * t.cosh()])
            }
        };
        let stretch = stretch.map(|t| (t - shift) * x.perp_dot(y).signum());
        let (kind, radii, range) = match kind {
            ConicKind::Parabola => {
                (kind, [y.length_squared() / (4.0 * x.length()); 2], stretch.map(|t| t * y.length()))
            }
            ConicKind::Hyperbola => (kind, [x.length(), y.length()], stretch.map(|t| t.sinh() * y.length())),
            _ => (ConicKind::Ellipse, [x.length(), y.length()], stretch.map(f64::to_degrees)),
        };
        Self { range, ..Self::new(kind, center, x, radii, 0.0) }
    }

    /// The image under an affine map, given for points and for vectors.
    pub(super) fn mapped(&self, map_point: impl Fn(DVec2) -> DVec2, along: impl Fn(DVec2) -> DVec2) -> Self {
        Self::from_conjugate(self.kind, map_point(self.center), self.axes().map(along), self.stretch())
    }

    pub fn direction(&self) -> DVec2 {
        turn(DVec3::Z, self.angle).x_axis.truncate()
    }

    /// a and b, with a circle's one radius for both.
    pub fn semi_axes(&self) -> [f64; 2] {
        match self.kind {
            ConicKind::Circle => [self.radii[0]; 2],
            ConicKind::Parabola => [self.radii[0], 2.0 * self.radii[0]],
            _ => self.radii,
        }
    }

    fn axes(&self) -> [DVec2; 2] {
        let [a, b] = self.semi_axes();
        [self.direction() * a, self.direction().perp() * b]
    }

    /// The range in the parameter of [`Self::at`].
    fn stretch(&self) -> [f64; 2] {
        self.range.map(|end| match self.kind {
            ConicKind::Parabola => end / self.semi_axes()[1],
            ConicKind::Hyperbola => (end / self.radii[1]).asinh(),
            ConicKind::Circle | ConicKind::Ellipse => end.to_radians(),
        })
    }

    fn at(&self, t: f64) -> DVec2 {
        let [x, y] = self.axes();
        self.center
            + match self.kind {
                ConicKind::Parabola => x * t * t + y * t,
                ConicKind::Hyperbola => x * t.cosh() + y * t.sinh(),
                ConicKind::Circle | ConicKind::Ellipse => x * t.cos() + y * t.sin(),
            }
    }

    /// The point at a value such as the range is given in.
    pub fn point_at(&self, place: f64) -> DVec2 {
        self.at(Self { range: [place; 2], ..*self }.stretch()[0])
    }

    pub fn is_whole(&self) -> bool {
        self.kind.is_closed() && (self.range[1] - self.range[0]).abs() >= 360.0 - TURN_SLACK
    }

    /// The stretch as one rational quadratic: its points and its middle weight.
    pub(super) fn single_piece(&self) -> ([DVec2; 3], f64) {
        let [from, to] = self.stretch();
        let middle = self.at(from.midpoint(to));
        let half = (to - from) / 2.0;
        let (apex, weight) = if self.kind == ConicKind::Parabola {
            (middle - self.axes()[0] * half * half, 1.0)
        } else {
            let weight = if self.kind.is_closed() { half.cos() } else { half.cosh() };
            (self.center + (middle - self.center) / weight, weight)
        };
        ([self.at(from), apex, self.at(to)], weight)
    }

    pub fn lower(&self) -> Result<NurbsCurve, ShapeError> {
        if self.range[0] == self.range[1] {
            return Err(ShapeError::Unfit("the stretch starts where it ends"));
        }
        let lowered: Result<_, NurbsError> = if self.kind.is_closed() {
            let [from, to] = self.stretch();
            let to = if self.is_whole() { from + std::f64::consts::TAU.copysign(to - from) } else { to };
            let arc = NurbsCurve::arc(self.center.extend(0.0), self.axes().map(|axis| axis.extend(0.0)), [from, to])?;
            if self.is_whole() { arc.looped() } else { Ok(arc) }
        } else {
            let (points, weight) = self.single_piece();
            NurbsCurve::new(
                Knots::clamped(2, &[0.0, 1.0])?,
                points.map(|point| point.extend(0.0)).into(),
                vec![1.0, weight, 1.0],
            )
        };
        Ok(lowered?)
    }

    pub fn other_branch(&self) -> Option<Self> {
        (self.kind == ConicKind::Hyperbola)
            .then_some(Self { angle: self.angle - 180_f64.copysign(self.angle), ..*self })
    }

    /// The longer semi-axis of an ellipse, or the transverse one of a hyperbola.
    fn focal_axis(&self) -> DVec2 {
        self.axes()[usize::from(self.kind == ConicKind::Ellipse && self.radii[1] > self.radii[0])]
    }

    pub fn eccentricity(&self) -> f64 {
        let [a, b] = self.semi_axes();
        match self.kind {
            ConicKind::Parabola => 1.0,
            ConicKind::Hyperbola => a.hypot(b) / a,
            ConicKind::Circle | ConicKind::Ellipse => ((a - b) * (a + b)).abs().sqrt() / a.max(b),
        }
    }

    /// Places on the focal axis at `share` of its length: one, or one on each side of the centre.
    fn on_focal_axis(&self, share: f64) -> Vec<DVec2> {
        let count = if self.kind == ConicKind::Parabola || share == 0.0 { 1 } else { 2 };
        [share, -share][..count].iter().map(|share| self.center + self.focal_axis() * *share).collect()
    }

    pub fn foci(&self) -> Vec<DVec2> {
        self.on_focal_axis(self.eccentricity())
    }

    /// Where each directrix crosses the axis, in the order of the foci.
    pub fn directrix_feet(&self) -> Vec<DVec2> {
        match self.eccentricity() {
            0.0 => Vec::new(),
            _ if self.kind == ConicKind::Parabola => self.on_focal_axis(-1.0),
            eccentricity => self.on_focal_axis(eccentricity.recip()),
        }
    }

    /// Each as a point and a unit direction.
    pub fn directrices(&self) -> Vec<[DVec2; 2]> {
        self.directrix_feet().into_iter().map(|foot| [foot, self.focal_axis().perp().normalize()]).collect()
    }

    /// Each as a point and a unit direction.
    pub fn asymptotes(&self) -> Vec<[DVec2; 2]> {
        let [x, y] = self.axes();
        [x + y, x - y]
            .into_iter()
            .filter(|_| self.kind == ConicKind::Hyperbola)
            .map(|along| [self.center, along.normalize()])
            .collect()
    }

    pub(super) fn grips(&self) -> Vec<(&'static str, DVec2)> {
        let [x, y] = self.axes();
        let center = self.center;
        let mut grips = match self.kind {
            ConicKind::Circle => vec![("Centre", center), ("Radius", center + x)],
            ConicKind::Ellipse => vec![("Centre", center), ("a", center + x), ("b", center + y)],
            ConicKind::Parabola => vec![("Vertex", center), ("Focus", center + x)],
            ConicKind::Hyperbola => vec![("Centre", center), ("a", center + x), ("b", center + y)],
        };
        if !self.is_whole() {
            grips.extend(["From", "To"].into_iter().zip(self.stretch().map(|t| self.at(t))));
        }
        grips
    }

    pub(super) fn move_grip(&mut self, grip: usize, to: DVec2) {
        let offset = to - self.center;
        let direction = self.direction();
        let own = DVec2::new(offset.dot(direction), offset.dot(direction.perp()));
        let first_end = if matches!(self.kind, ConicKind::Circle | ConicKind::Parabola) { 2 } else { 3 };
        match grip.checked_sub(first_end) {
            Some(end) if self.kind.is_closed() => {
                let angle = (own / DVec2::from(self.semi_axes())).to_angle().to_degrees();
                let fixed = self.range[1 - end];
                let way = (self.range[end] - self.range[1 - end]).signum();
                self.range[end] = fixed + way * (way * (angle - fixed)).rem_euclid(360.0);
            }
            Some(end) => self.range[end] = own.y,
            None if grip == 2 => self.radii[1] = own.y.abs(),
            None if self.kind == ConicKind::Circle => self.radii[0] = offset.length(),
            None => (self.radii[0], self.angle) = (offset.length(), offset.to_angle().to_degrees()),
        }
    }

    pub(super) fn parameters(&mut self) -> Vec<Parameter<'_>> {
        let Self { kind, center, radii, angle, range } = self;
        let size = match kind {
            ConicKind::Circle => Parameter::new("radius", "Radius", Rule::Length, &mut radii[..1]),
            ConicKind::Parabola => Parameter::new("focal_length", "Focal length", Rule::Length, &mut radii[..1]),
            ConicKind::Ellipse | ConicKind::Hyperbola => {
                Parameter::new("radii", "Semi-axes", Rule::Length, radii).named(&["a", "b"])
            }
        };
        let (label, rule) = if kind.is_closed() { ("Sweep °", Rule::Degrees) } else { ("Stretch", Rule::Place) };
        vec![
            Parameter::new(
                "center",
                if *kind == ConicKind::Parabola { "Vertex" } else { "Centre" },
                Rule::Place,
                center.as_mut(),
            ),
            size,
            Parameter::one("angle", "Angle °", Rule::Degrees, angle).optional(),
            Parameter::new("range", label, rule, range).named(&["from", "to"]).optional(),
        ]
    }
}
