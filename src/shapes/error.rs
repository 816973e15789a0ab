use super::curve::families::lagrange::MAX_LAGRANGE_POINTS;
use super::curve::spline::MAX_COORDINATE;
use crate::numbers::{Exact, counted};
use crate::nurbs::NurbsError;
use crate::nurbs::tolerance::MAX_DEGREE;

/// Why a shape's data is not valid.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum ShapeError {
    #[error(transparent)]
    Nurbs(#[from] NurbsError),
    #[error(transparent)]
    Fit(#[from] crate::fitting::FitError),
    #[error("a curve needs at least 2 points, and this one has {0}")]
    TooFewPoints(usize),
    #[error("{what} {index} is not a number, or lies beyond ±{MAX_COORDINATE:e}")]
    OutOfRange { what: &'static str, index: usize },
    #[error("a Lagrange curve takes at most {MAX_LAGRANGE_POINTS} points, and this one has {0}; use a C2 cubic")]
    LagrangeTooLong(usize),
    #[error(
        "one Bézier piece of {0} points would pass the highest degree, {MAX_DEGREE}; give it a degree to make a chain"
    )]
    BezierTooLong(usize),
    #[error("found {} for {points} points; each point needs one", counted(*found, "tangent"))]
    TangentCount { found: usize, points: usize },
    #[error("knot {index} reads {text:?}, which is not a number")]
    KnotText { index: usize, text: String },
    #[error("knot {index} is {}, but a closed curve repeats its knot spacing, so it must be {}", Exact(*value), Exact(*expected))]
    KnotsDoNotRepeat { index: usize, value: f64, expected: f64 },
    #[error("a closed curve has no ends to clamp")]
    NoEnds,
    #[error("this family sets its own knots; switch to a B-spline or NURBS to edit them")]
    FixedKnots,
    #[error("this applies to curves only")]
    NotACurve,
    #[error("an implicit curve has no points; make splines of its branches first")]
    Implicit,
    #[error("this curve follows its definition; convert it to a spline to edit it freely")]
    Defined,
    #[error("a {family} patch needs {needs}, and this net has {rows} by {columns}")]
    NetSize { family: &'static str, needs: String, rows: usize, columns: usize },
    #[error("the {name} is {}; it must be {allowed}", Exact(*value))]
    Parameter { name: String, value: f64, allowed: String },
    #[error("the conic is degenerate: it is {0}")]
    Degenerate(#[from] super::curve::conic::Degenerate),
    #[error("the formula for {coordinate}: {cause}")]
    Syntax { coordinate: &'static str, cause: crate::expression::SyntaxError },
    #[error("the formula {0}")]
    Singular(String),
    #[error("{0}")]
    Unfit(&'static str),
    #[error("{location}: {cause}")]
    Within { location: String, cause: Box<Self> },
}

impl ShapeError {
    pub fn within(self, location: String) -> Self {
        Self::Within { location, cause: Box::new(self) }
    }
}
