//! SVG: painted outlines at their physical size, with y up.
//!
//! The tree is walked here and not by usvg, which rounds to `f32` and turns arcs into cubics.

mod css;
mod nesting;
mod outline;
mod paints;
mod read;
mod style;
#[cfg(test)]
mod tests;
mod viewport;
mod write;

pub use read::{NO_SIZE, Scale, read};
pub use write::write;

const INKSCAPE: &str = "http://www.inkscape.org/namespaces/inkscape";

/// An attribute that is SVG's own. Editors add their own under the same names, such as `sodipodi:cx`.
fn attribute<'a>(node: roxmltree::Node<'a, '_>, name: &str) -> Option<&'a str> {
    node.attributes()
        .find(|attribute| attribute.namespace().is_none() && attribute.name() == name)
        .map(|found| found.value())
}
