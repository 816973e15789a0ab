//! Curves, surfaces and solids as people edit them, and their exact lowering to NURBS.

mod bend;
mod bezier;
mod bspline;
mod cardinal;
mod conic;
mod convert;
mod cubic;
mod curve;
mod deferred;
mod definition;
mod delta;
mod error;
mod family;
mod formula;
mod handles;
mod hermite;
mod knot_edits;
mod knot_text;
mod lagrange;
mod local_lowering;
mod parameters;
mod patch;
mod point_edits;
mod revision;
mod run;
mod shape;
mod solid;
mod spacing;
mod spline;
mod surface;
#[cfg(test)]
mod tests;

pub use conic::{Conic, ConicForm, ConicKind, ConicMethod, Principal};
pub use cubic::{Ends, tangent_system};
pub use curve::{Curve, End};
pub use definition::Definition;
pub use delta::ShapeDelta;
pub use error::ShapeError;
pub use family::Family;
pub use formula::{Expression, Formula, Slider, System};
pub use handles::Handle;
pub use knot_edits::KnotPreset;
pub use parameters::{Grip, Parameter, Parametric, Rule};
pub use patch::{KnotLayout, Patch, PatchFamily};
pub use revision::Revision;
pub use run::Run;
pub use shape::Shape;
pub use solid::{Ball, Blob, Cut, Falloff, Primitive, QuadricKind, Solid};
pub use spacing::Spacing;
pub use spline::{Node, Spline, Tangents};
pub use surface::Surface;

use deferred::Deferred;
