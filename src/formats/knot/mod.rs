//! The `.knot` format: a design as JSON.

mod extras;
mod parametric;
mod patch;
mod read;
#[cfg(test)]
mod tests;
mod write;

pub use read::read;
pub use write::write;

use crate::shapes::{Ends, Family, Spacing};

/// The newest format version, which is the one that is written.
pub const VERSION: u64 = 1;

const SPACINGS: [(&str, Spacing); 3] =
    [("uniform", Spacing::Uniform), ("chord", Spacing::Chord), ("centripetal", Spacing::Centripetal)];

const ENDS: [(&str, Ends); 2] = [("natural", Ends::Natural), ("not-a-knot", Ends::NotAKnot)];

const KNOT_RULES: [(&str, Family); 2] = [("uniform", Family::Uniform), ("open-uniform", Family::OpenUniform)];
