//! The one form that every family lowers to: knots, basis functions, NURBS curves and surfaces.

mod arc;
mod basis;
mod bounds;
mod bulk;
mod construction;
mod curve;
mod error;
mod knots;
mod least_squares;
mod piece;
mod refine;
mod restructure;
mod surface;
mod surface_jet;
mod surface_rows;
#[cfg(test)]
mod surface_tests;
mod sweep;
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

pub(crate) use surface::Along;
pub use surface::NurbsSurface;
pub(crate) use surface_jet::SurfaceJet;
