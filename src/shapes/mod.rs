//! The curve families as people edit them, and their exact lowering to one NURBS form.

mod bend;
mod bezier;
mod bspline;
mod cardinal;
mod convert;
mod cubic;
mod curve;
mod error;
mod family;
mod handles;
mod hermite;
mod knot_edits;
mod knot_text;
mod lagrange;
mod point_edits;
mod spacing;
mod spline;
#[cfg(test)]
mod tests;

pub use cubic::Ends;
pub use curve::{Curve, End};
pub use error::ShapeError;
pub use family::Family;
pub use handles::Handle;
pub use knot_edits::KnotPreset;
pub use spacing::Spacing;
pub use spline::{Node, Spline, Tangents};
