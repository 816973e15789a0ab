//! What the canvas and exported pictures show, as a list of marks in screen space, and what is under the pointer.

mod draw;
mod pick;
mod render;
mod view;

pub use self::draw::cursor::{USUAL_CURSOR, cursor_point};
pub use self::draw::display_list::{Align, DisplayList, Mark, PaintedPath, Stroke};
pub use self::draw::graphs;
pub use self::draw::models::{DepthScale, Finish, Model, Wire};
pub use self::draw::plots::{Plot, Quantity};
pub use self::pick::picking::{REACH, Target};
pub use self::pick::snap::{Snap, Snapping};
pub use self::render::figure::{Figure, FigureOptions};
pub use self::render::picture;
pub use self::render::raster::Raster;
pub use self::view::camera::{Camera, View};
pub use self::view::overlays::{Overlay, Overlays};
pub use self::view::palette::{Color, Palette};
pub use self::view::scene::{BodyPart, Scene, Selection};
