//! Designs: objects with stable ids, their units, where they meet, and the history of edits.

mod backdrop;
mod color;
mod design;
mod history;
mod joints;
mod pins;
mod units;

pub use backdrop::Backdrop;
pub use color::Rgb;
pub use design::{Design, Object, ObjectId};
pub use history::History;
pub use joints::{Site, SitedJoint};
pub use pins::Pin;
pub use units::Units;
