//! Measurements of NURBS curves and surfaces.

mod approach;
mod arc_length;
mod area;
mod box_tree;
mod chains;
mod closest;
mod continuity;
mod curvature;
mod deviation;
mod features;
mod form;
mod groups;
mod hull;
mod hull_in_space;
mod intersection;
mod length;
mod roots;
mod route;
mod seams;
mod stretch;
#[cfg(test)]
mod tests;
mod tolerances;

pub use approach::Approach;
pub use arc_length::ArcLengthTable;
pub use area::surface_area;
pub use box_tree::BoxTree;
pub use chains::{Chain, CurveEnd, chains};
pub use closest::{Closest, Locator};
pub use continuity::{Continuity, Grade, Joint, Level, joints};
pub use curvature::{curvature_vector, signed_curvature};
pub use deviation::Deviation;
pub use features::{Features, tight_bounds};
pub use form::Form;
pub use groups::Groups;
pub use hull::convex_hull;
pub use hull_in_space::hull_edges;
pub use intersection::{Intersection, Meeting, intersections, self_intersections};
pub use length::length;
pub use roots::{bisect, crossing, peak};
pub use route::{Route, winding_number};
pub use seams::samples_between;
pub use seams::{Border, Edge, SAME_EDGE, Seam, knot_lines, shared_edges};
pub use stretch::{Straightness, Stretch};
pub use tolerances::{Agreement, Jumps};
pub use tolerances::{Forgiven, Tolerances};
