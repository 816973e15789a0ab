//! Designs: objects with stable ids, their units, where they meet, and the history of edits.

mod backdrop;
mod change;
mod color;
mod compounds;
mod dependencies;
mod design;
mod history;
mod joints;
mod object;
mod origin;
mod paint;
mod pins;
mod seam_pins;
mod seams;
mod setting_value;
mod units;

pub use backdrop::Backdrop;
pub use color::Rgb;
pub use compounds::{Group, compounds};
pub use dependencies::Cycle;
pub use design::{Design, ObjectId};
pub use history::History;
pub use joints::{JointSite, SitedJoint};
pub use object::{CurveObject, Object};
pub use origin::{Derivation, Origin, Recipe};
pub use paint::{Fill, FillRule, LineCap, LineJoin, Paint, StrokeStyle};
pub use pins::Pin;
pub use seam_pins::SeamPin;
pub use seams::{SeamSite, SitedSeam};
pub use setting_value::SettingValue;
pub use units::Units;
