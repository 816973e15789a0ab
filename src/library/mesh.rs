use glam::DVec3;

use crate::document::{Design, ObjectId};
use crate::formats;
use crate::mesh::Welded;
use crate::operations::{OperationError, Refusal, unfit};

/// Triangles that share their points along every seam.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Mesh {
    /// Each once.
    pub points: Vec<DVec3>,
    /// Indices of points. On a closed mesh they run anticlockwise when seen from outside.
    pub triangles: Vec<[u32; 3]>,
    /// Of all the triangles.
    pub area: f64,
    /// `None` if the mesh has open edges.
    pub volume: Option<f64>,
}

impl Design {
    /// One mesh for these surfaces and solids, within `tolerance` of them, or else within 1e-3 of their size.
    ///
    /// # Errors
    /// If an object is a curve or is not in this design, or the mesh would be too large.
    pub fn mesh(&self, objects: &[ObjectId], tolerance: Option<f64>) -> Result<Mesh, OperationError> {
        let mut chosen = Vec::new();
        for &id in objects {
            let object = self.get(id).ok_or(Refusal::NotInDesign)?;
            if !object.shape.has_area() {
                return Err(unfit("a curve has no mesh").on(id));
            }
            chosen.push(object);
        }
        let welded =
            formats::welded_mesh(self, &chosen, tolerance).map_err(|error| Refusal::Invalid(error.to_string()))?;
        let triangles = welded.parts.concat();
        let corners = triangles.iter().map(|&triangle| welded.corners(triangle));
        let area = corners.map(|[a, b, c]| (b - a).cross(c - a).length() / 2.0).sum();
        let volume = Welded::is_closed(&triangles).then(|| welded.volume(&triangles));
        Ok(Mesh { points: welded.points, triangles, area, volume })
    }
}
