//! Measurements of NURBS curves.

mod approach;
mod closest;
mod continuity;
mod curvature;
mod hull;
mod length;
#[cfg(test)]
mod tests;

pub use approach::Approach;
pub use closest::Locator;
pub use continuity::{Continuity, Joint, Level, joints};
pub use curvature::{curvature_vector, signed_curvature};
pub use hull::convex_hull;
pub use length::length;
