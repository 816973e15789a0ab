use super::tolerance::{MAX_DEGREE, MAX_MAGNITUDE, WEIGHTS};
use crate::numbers::{Exact, counted};

/// Why some numbers do not make a NURBS curve, or why an operation does not apply to one.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message describes its variant and names its fields")]
pub enum NurbsError {
    #[error("the degree is {degree}; it must be from 1 to {MAX_DEGREE}")]
    Degree { degree: usize },
    #[error("degree {degree} needs at least {} points, and there are {points}; lower the degree or add points", degree + 1)]
    TooFewPoints { points: usize, degree: usize },
    #[error("found {}, but {points} points of degree {degree} need {expected}", counted(*found, "knot"))]
    KnotCount { found: usize, expected: usize, points: usize, degree: usize },
    #[error("knot {index} is {}; knots must be numbers within ±{MAX_MAGNITUDE:e}", Exact(*value))]
    KnotOutOfRange { index: usize, value: f64 },
    #[error("knot {index} is {}, below knot {} ({}); knots must not decrease", Exact(*value), index - 1, Exact(*previous))]
    KnotsDecrease { index: usize, value: f64, previous: f64 },
    #[error("knots {} and {index} are too close to tell apart; make them equal or move them apart", index - 1)]
    KnotsTooClose { index: usize },
    #[error("the curve runs from knot {first} to knot {last}, and both are {}; they must differ", Exact(*value))]
    EmptyDomain { first: usize, last: usize, value: f64 },
    #[error("the knot {} appears {count} times; degree {degree} allows at most {}", Exact(*value), degree + 1)]
    Multiplicity { value: f64, count: usize, degree: usize },
    #[error("found {} for {points} points; each point needs one", counted(*found, "weight"))]
    WeightCount { found: usize, points: usize },
    #[error("weight {index} is {}; weights must be positive, from {:e} to {:e}", Exact(*value), WEIGHTS.start(), WEIGHTS.end())]
    Weight { index: usize, value: f64 },
    #[error("point {index} is not a number, or lies beyond ±{MAX_MAGNITUDE:e}")]
    Point { index: usize },
    #[error("u = {} is outside the curve, which runs from {} to {}", Exact(*u), Exact(*from), Exact(*to))]
    OutsideDomain { u: f64, from: f64, to: f64 },
    #[error("{name} = {} is outside the surface, which runs from {} to {}", Exact(*value), Exact(*from), Exact(*to))]
    OutsideSurface { name: &'static str, value: f64, from: f64, to: f64 },
    #[error("found {}, but the knots are for a net of {rows} by {columns}", counted(*found, "point"))]
    NetSize { found: usize, rows: usize, columns: usize },
    #[error("u = {} is an end of the curve; choose a place inside it", Exact(*u))]
    AtEnd { u: f64 },
    #[error("the knot {} already appears {count} times, which is all that degree {degree} can use", Exact(*value))]
    KnotFull { value: f64, count: usize, degree: usize },
}
