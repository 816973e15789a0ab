//! What the canvas and exported pictures show, as a list of marks in screen space, and what is under the pointer.

mod badges;
mod camera;
mod comb;
mod compare;
mod cursor;
mod curves;
mod display_list;
mod gizmo;
pub mod graphs;
mod grid;
mod guides;
mod handles;
mod measures;
mod models;
mod overlays;
mod palette;
mod picking;
pub mod picture;
mod raster;
mod scene;
mod snap;
mod surfaces;

pub use camera::{Camera, View};
pub use cursor::cursor_point;
pub use display_list::{Align, DisplayList, Mark, Stroke};
pub use handles::RING_PIXELS_PER_DOUBLING;
pub use models::{DepthScale, Finish, Model, Wire};
pub use overlays::{Overlay, Overlays};
pub use palette::{Color, Palette};
pub use picking::{REACH, Target};
pub use raster::Raster;
pub use scene::{Scene, Selection};
pub use snap::{Snap, Snapping};
