//! The `.knot` format: a design as JSON.

mod body;
mod extras;
mod fingerprint;
mod paint;
mod parametric;
mod patch;
mod read;
#[cfg(test)]
mod recipe_tests;
mod recipes;
mod spline;
mod t_spline;
#[cfg(test)]
mod tests;
mod version;
mod write;

pub use self::extras::tolerances_as_json;
pub use self::read::{read, shape};
pub use self::recipes::setting_as_json;
pub use self::spline::SPACINGS;
pub use self::version::VERSION;
pub use self::write::write;
