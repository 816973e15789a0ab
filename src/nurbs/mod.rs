//! The one form that every family lowers to: knots, basis functions and NURBS curves.

mod arc;
mod basis;
mod bounds;
mod curve;
mod error;
mod knots;
mod least_squares;
mod piece;
mod refine;
mod restructure;
#[cfg(test)]
mod tests;
pub(crate) mod tolerance;

pub(crate) use bounds::Bounds;
pub use curve::NurbsCurve;
pub use error::NurbsError;
pub(crate) use knots::repeat_spacing;
pub use knots::{Knots, Side};
pub(crate) use least_squares::LeastSquares;
pub(crate) use piece::{Piece, distance_to_segment};
