//! Descriptions of every kind of shape, for [`Design::add`](crate::Design::add).
//!
//! The fields are those of the `.knot` format. A [`NurbsCurve`](crate::NurbsCurve) or a
//! [`NurbsSurface`](crate::NurbsSurface) can be added as it is. Conics, formulas and solids start out in the
//! design's own axes, and [`tools::Transform`](crate::tools::Transform) puts them anywhere.

use glam::{DVec2, DVec3};

pub use crate::shapes::{Ball, Falloff, QuadricKind, Spacing};
use crate::shapes::{Family, PatchFamily};

/// A curve of any family. A field that is `None` has the family's usual value, and one that the family does not
/// use must be `None`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Curve {
    /// What the points mean.
    pub family: Family,
    /// A closed curve lists each once.
    pub points: Vec<DVec3>,
    /// Whether the last point leads back to the first.
    pub closed: bool,
    /// Of a B-spline, or of the pieces of a Bézier chain. Without it a Bézier curve is one piece.
    pub degree: Option<usize>,
    /// Of a B-spline or NURBS.
    pub knots: Option<Vec<f64>>,
    /// Of a NURBS or a Bézier curve, one for each point.
    pub weights: Option<Vec<f64>>,
    /// A Hermite curve needs one for each point.
    pub tangents: Option<Vec<DVec3>>,
    /// Of a C2 cubic or a cardinal spline.
    pub spacing: Option<Spacing>,
    /// The derivatives at the start and the end of a C2 cubic.
    pub end_tangents: Option<[DVec3; 2]>,
    /// Of a cardinal spline; 0 is Catmull-Rom.
    pub tension: Option<f64>,
}

impl Curve {
    /// An open curve with the family's usual settings.
    pub fn new(family: Family, points: impl IntoIterator<Item = impl Into<DVec3>>) -> Self {
        Self {
            family,
            points: points.into_iter().map(Into::into).collect(),
            closed: false,
            degree: None,
            knots: None,
            weights: None,
            tangents: None,
            spacing: None,
            end_tangents: None,
            tension: None,
        }
    }
}

/// An exact conic in the xy plane.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's line names its fields")]
pub enum Conic {
    /// A whole circle.
    Circle { center: DVec2, radius: f64 },
    /// A whole ellipse, whose first radius is turned from the x axis by `degrees`.
    Ellipse { center: DVec2, radii: [f64; 2], degrees: f64 },
    /// The arc whose tangents meet at the `apex`. It is a parabola if `rho` is ½, and a hyperbola above that.
    Arc { start: DVec2, apex: DVec2, end: DVec2, rho: f64 },
    /// ax² + 2bxy + cy² + 2dx + 2ey + f = 0. An open one is drawn as far as `reach` from its axis.
    Equation { coefficients: [f64; 6], reach: f64 },
}

/// A curve whose coordinates are formulas in `t`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Formula {
    /// For x, y and z, such as `"r cos(t)"`.
    pub coordinates: [String; 3],
    /// The first and last `t`.
    pub range: [f64; 2],
    /// The value of each other name in the formulas.
    pub sliders: Vec<(String, f64)>,
}

impl Formula {
    /// A curve without sliders.
    pub fn new(coordinates: [&str; 3], range: [f64; 2]) -> Self {
        Self { coordinates: coordinates.map(String::from), range, sliders: Vec::new() }
    }
}

/// The zeros of formulas within a box. A formula may also be an equation with `=`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Implicit {
    pub(super) formulas: Vec<String>,
    pub(super) is_surface: bool,
    pub(super) corners: [DVec3; 2],
    /// The value of each other name in the formulas.
    pub sliders: Vec<(String, f64)>,
}

impl Implicit {
    /// f(x, y) = 0, between two corners.
    pub fn plane_curve(f: &str, corners: [DVec2; 2]) -> Self {
        Self { is_surface: false, ..Self::surface(f, corners.map(|corner| corner.extend(0.0))) }
    }

    /// Where f(x, y, z) = 0 meets g(x, y, z) = 0.
    pub fn space_curve(f: &str, g: &str, corners: [DVec3; 2]) -> Self {
        Self { formulas: vec![f.into(), g.into()], is_surface: false, corners, sliders: Vec::new() }
    }

    /// f(x, y, z) = 0, with f negative inside.
    pub fn surface(f: &str, corners: [DVec3; 2]) -> Self {
        Self { formulas: vec![f.into()], is_surface: true, corners, sliders: Vec::new() }
    }
}

/// A surface given by a net of points. Each pair is for u, then v.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Patch {
    /// What the points mean. A Ferguson patch has no net, and is a [`FergusonPatch`].
    pub family: PatchFamily,
    /// `points[i][j]`, with i along u.
    pub points: Vec<Vec<DVec3>>,
    /// Of a NURBS or a Bézier patch, laid out as the points.
    pub weights: Option<Vec<Vec<f64>>>,
    /// Of a B-spline or NURBS.
    pub degree: Option<[usize; 2]>,
    /// Of a B-spline or NURBS.
    pub knots: Option<[Vec<f64>; 2]>,
    /// Of a B-spline or NURBS.
    pub closed: [bool; 2],
}

impl Patch {
    /// An open surface with the family's usual settings.
    pub fn new(family: PatchFamily, points: Vec<Vec<DVec3>>) -> Self {
        Self { family, points, weights: None, degree: None, knots: None, closed: [false; 2] }
    }
}

/// A bicubic given at its corners. Each field is indexed `[u][v]`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FergusonPatch {
    /// The points.
    pub corners: [[DVec3; 2]; 2],
    /// The derivatives by u.
    pub tangents_u: [[DVec3; 2]; 2],
    /// The derivatives by v.
    pub tangents_v: [[DVec3; 2]; 2],
    /// The derivatives by both.
    pub twists: [[DVec3; 2]; 2],
}

/// A shape that is given by an equation, about the origin.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's line names its fields")]
pub enum Solid {
    /// A named quadric, stretched to its `radii` along x, y and z. Those of a sphere are equal.
    Quadric { kind: QuadricKind, radii: DVec3 },
    /// Ax² + By² + Cz² + Dxy + Eyz + Fxz + Gx + Hy + Jz + K = 0. An endless one is cut off at the box.
    GeneralQuadric { coefficients: [f64; 10], box_from: DVec3, box_to: DVec3 },
    /// A ring about the z axis.
    Torus { major_radius: f64, minor_radius: f64 },
    /// From a box, at `exponents` near 0, through an ellipsoid to a star.
    Superellipsoid { radii: DVec3, exponents: [f64; 2] },
    /// Where the sum of the balls' fields equals the `threshold`.
    Blob { field: Falloff, threshold: f64, balls: Vec<Ball> },
}
