//! What the canvas and exported pictures show, as a list of marks in screen space, and what is under the pointer.

mod badges;
mod camera;
mod comb;
pub mod graphs;
mod grid;
mod handles;
mod measures;
mod overlays;
mod palette;
mod picking;
pub mod picture;
mod sketch;
mod snap;
mod stage;

pub use camera::Camera;
pub use handles::RING_PIXELS_PER_DOUBLING;
pub use overlays::{Overlay, Overlays};
pub use palette::{Color, Palette};
pub use picking::{REACH, Target};
pub use sketch::{Align, Mark, Sketch, Stroke};
pub use snap::{Snap, Snapping};
pub use stage::{Selection, Stage};
