//! SVG: painted outlines at their physical size, with y up.
//!
//! The tree is walked here and not by usvg, which rounds to `f32` and turns arcs into cubics.

mod outline;
mod paints;
mod read;
mod style;
#[cfg(test)]
mod tests;
mod viewport;
mod write;

pub use read::read;
pub use write::write;

const INKSCAPE: &str = "http://www.inkscape.org/namespaces/inkscape";
