//! The `.knot` format: a design as JSON.

mod extras;
mod parametric;
mod patch;
mod read;
mod spline;
#[cfg(test)]
mod tests;
mod version;
mod write;

pub use self::read::read;
pub use self::version::VERSION;
pub use self::write::write;
