//! Curves, surfaces and solids as people edit them, and their exact lowering to NURBS.

mod bend;
mod bezier;
mod bspline;
mod cardinal;
mod conic;
mod convert;
mod cubic;
mod curve;
mod definition;
mod error;
mod family;
mod formula;
mod handles;
mod hermite;
mod knot_edits;
mod knot_text;
mod lagrange;
mod later;
mod memo;
mod nearby;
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
pub use error::ShapeError;
pub use family::Family;
pub use formula::{Expression, Formula, Slider, System};
pub use handles::Handle;
pub use knot_edits::KnotPreset;
pub use memo::Memo;
pub use parameters::{Grip, Parameter, Parametric, Rule};
pub use patch::{Course, Patch, PatchFamily};
pub use revision::Revision;
pub use run::Run;
pub use shape::Shape;
pub use solid::{Ball, Blob, Body, Cut, Falloff, QuadricKind, Solid};
pub use spacing::Spacing;
pub use spline::{Node, Spline, Tangents};
pub use surface::Surface;

use later::Later;
