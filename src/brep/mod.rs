//! Trimmed faces, and bodies of faces that share their edges: a boundary representation.

mod body;
mod chains;
mod continuity;
mod dividing;
mod edge_samples;
mod face;
mod locator;
mod measures;
mod meeting;
mod mending;
mod orienting;
mod outlined;
mod pairing;
mod parts;
mod plane_faces;
mod projecting;
mod region;
mod sewing;
#[cfg(test)]
mod tests;
mod triangulating;
mod trim;
mod waterline;

pub use self::body::{Brep, EdgeUse, TrimId};
pub use self::chains::chains;
pub use self::continuity::{EdgeKind, EdgeMeasure, JudgedEdge};
pub use self::face::{Face, creases};
pub use self::locator::{Foot, SurfaceLocator};
pub use self::measures::{Displacement, Measures, Volume};
pub use self::meeting::Meetings;
pub use self::outlined::{OutlineError, Rings};
pub use self::plane_faces::{Plane, plane_faces};
pub use self::trim::Trim;
pub use self::waterline::WaterlineError;
