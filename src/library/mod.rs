//! What only programs need: building shapes from named fields, and measurements as plain data.

mod blueprint;
pub mod build;
mod measure;
mod mesh;

pub use self::measure::{Joint, Seam, SurfaceCurvature, SurfaceDerivatives, SurfacePoint};
pub use self::mesh::Mesh;
