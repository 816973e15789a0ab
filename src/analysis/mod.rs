//! Measurements of NURBS curves.

mod approach;
mod closest;
mod continuity;
mod curvature;
mod deviation;
mod features;
mod hull;
mod intersection;
mod length;
mod odometer;
mod search;
#[cfg(test)]
mod tests;

pub use approach::Approach;
pub use closest::Locator;
pub use continuity::{Continuity, Joint, Level, joints};
pub use curvature::{curvature_vector, signed_curvature};
pub use deviation::Deviation;
pub use features::{Features, tight_bounds};
pub use hull::convex_hull;
pub use intersection::{crossings, self_crossings};
pub use length::length;
pub use odometer::Odometer;
pub use search::{crossing, peak};
