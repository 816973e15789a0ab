//! The zeros of formulas within a box. Intervals bound a formula over ever smaller cells, so no part is overlooked.
//!
//! Everything here is in the unit box, where each coordinate runs from 0 to 1.

mod cell;
mod curve;
mod function;
mod slices;
mod surface;
#[cfg(test)]
mod tests;

pub use self::curve::{Singularity, SingularityKind, Trace};
pub use self::function::{BoxFunction, box_from_unit};
pub use self::slices::slices;
pub use self::surface::ImplicitMesher;
