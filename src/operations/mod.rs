//! The tools, and the one path by which the window, the command line and the library change a design.

mod aid;
mod any_family;
mod application;
mod apply;
#[cfg(test)]
mod awkward_tests;
mod bodies;
mod bridge;
#[cfg(test)]
mod checked_tests;
mod corners;
mod cuts;
#[cfg(test)]
mod drafting_tests;
mod edge_matching;
mod edge_rows;
mod edges;
mod edit;
mod error;
mod following;
#[cfg(test)]
mod following_tests;
mod forms;
mod joints;
mod lining_up;
mod lofting;
mod mapping;
mod nodes;
mod operation;
mod outcome;
#[cfg(test)]
mod part_tests;
mod placement;
mod plane_image;
mod recipes;
mod regions;
mod seam_holding;
mod section;
mod settings;
mod situation;
mod skinning;
mod solver;
#[cfg(test)]
mod surface_tests;
mod sweeping;
mod symmetry;
#[cfg(test)]
mod tests;
mod tool;
pub mod tools;
mod transaction;
mod work;

pub use self::aid::{Adjustment, Aid};
pub use self::any_family::AnyFamily;
pub use self::edit::Edit;
pub use self::error::{NOT_A_SURFACE, OperationError, Refusal, unfit};
pub use self::nodes::NodeKind;
pub use self::operation::Operation;
pub use self::outcome::Outcome;
pub use self::placement::Placement;
pub use self::plane_image::PlaneImage;
pub(crate) use self::recipes::followable_tools;
pub use self::section::Section;
pub use self::settings::{AXIS_NAMES, Argument, Choice, Field, Setting, Word};
pub use self::situation::Situation;
pub(crate) use self::tool::Tool;
pub use self::tool::{About, COARSE_TOLERANCE, FINE_TOLERANCE, MenuItem, Pace, Painting, Takes, Yields};
pub use self::transaction::{Finished, Transaction};
pub use self::work::{Change, Inputs, Product};
