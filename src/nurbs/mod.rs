//! The one form that every family lowers to: knots, basis functions, NURBS curves and surfaces.

mod basis;
mod bounds;
mod bulk;
mod curve;
mod end;
mod error;
mod knots;
mod least_squares;
mod single;
mod surface;
pub(crate) mod tolerance;

pub(crate) use bounds::Bounds;
pub use curve::NurbsCurve;
pub(crate) use curve::{Piece, distance_to_segment};
pub use error::NurbsError;
pub(crate) use knots::repeat_spacing;
pub use knots::{Knots, Side};
pub(crate) use least_squares::LeastSquares;

pub use end::End;
pub use surface::Along;
pub use surface::NurbsSurface;
pub(crate) use surface::Skin;
pub(crate) use surface::{JetRows, SurfaceJet};
