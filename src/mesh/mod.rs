//! Triangle meshes of surfaces and of implicit shapes, for the viewport and for export.

mod clip;
mod crossing;
mod curvature;
mod greedy;
mod implicit;
mod orient;
mod sew;
mod sheet;
#[cfg(test)]
mod tests;
mod weld;

use glam::{DAffine3, DVec3};

pub use self::greedy::{Refiner, is_worth_thinning, place_in};
pub use self::implicit::{Field, contour, triangles_in_cube};
pub use self::sew::sewn;
pub use self::sheet::{Fineness, Grid, Sheet};
pub use self::weld::Welded;
use crate::numbers::{counted, rounded};

/// A mesh of more triangles takes gigabytes to build, and no slicer wants it.
pub const MAX_TRIANGLES: usize = 8_000_000;
/// Meshes aim at this share of a shape's size unless a tolerance is given.
const USUAL_TOLERANCE: f64 = 1e-3;
/// A triangle counts as larger by this share, so that rounding lets no ray slip between two.
const HIT_SLACK: f64 = 1e-9;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the mesh would have more than the limit of {MAX_TRIANGLES} triangles; allow a larger tolerance")]
pub struct TooFine;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Vertex {
    pub position: DVec3,
    pub normal: DVec3,
    /// How far through the domain it is in u and in v.
    pub shares: [f32; 2],
    /// Gaussian and mean.
    pub curvatures: [f32; 2],
}

/// Triangles run anticlockwise when seen from where the normals point.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Mesh {
    pub vertices: Vec<Vertex>,
    pub triangles: Vec<[u32; 3]>,
}

/// A mesh, with what its making found out.
#[derive(Clone, Debug, Default)]
pub struct Meshed {
    pub mesh: Mesh,
    /// From the surface, if it was measured.
    pub deviation: Option<f64>,
    /// Places where the surface has more to it than the mesh shows.
    pub doubts: Vec<DVec3>,
    /// Whether it stopped short of the fineness that keeps the area and the volume true.
    pub is_rough: bool,
}

impl Meshed {
    pub fn warning(&self) -> Option<String> {
        let Some(first) = self.doubts.first() else {
            return self
                .is_rough
                .then(|| "the mesh reached its limit, so the area and volume may be off by over 0.5%".into());
        };
        Some(format!(
            "the surface could not be resolved in {}, first near ({}); there it has no inside, or more detail than a \
             box of this size can show, and the mesh may be further off than is stated",
            counted(self.doubts.len(), "place"),
            first.to_array().map(|value| rounded(value, 3)).join(", ")
        ))
    }
}

impl From<Mesh> for Meshed {
    fn from(mesh: Mesh) -> Self {
        Self { mesh, ..Self::default() }
    }
}

/// Where a ray meets a mesh.
#[derive(Clone, Copy, Debug)]
pub struct Hit {
    pub distance: f64,
    pub shares: [f64; 2],
}

impl Mesh {
    pub fn joined(parts: impl IntoIterator<Item = Self>) -> Self {
        let mut whole = Self::default();
        for part in parts {
            let first = whole.vertices.len() as u32;
            whole.triangles.extend(part.triangles.iter().map(|triangle| triangle.map(|index| first + index)));
            whole.vertices.extend(part.vertices);
        }
        whole
    }

    pub fn without_spare_vertices(self) -> Self {
        let mut triangles = self.triangles;
        let mut renumbered = vec![None; self.vertices.len()];
        let mut vertices = Vec::new();
        for index in triangles.iter_mut().flatten() {
            *index = *renumbered[*index as usize].get_or_insert_with(|| {
                vertices.push(self.vertices[*index as usize]);
                vertices.len() as u32 - 1
            });
        }
        Self { vertices, triangles }
    }

    pub fn corners(&self, triangle: [u32; 3]) -> [DVec3; 3] {
        triangle.map(|index| self.vertices[index as usize].position)
    }

    pub fn area_of(&self, triangle: [u32; 3]) -> f64 {
        let [a, b, c] = self.corners(triangle);
        (b - a).cross(c - a).length() / 2.0
    }

    #[cfg(test)]
    pub fn area(&self) -> f64 {
        self.triangles.iter().map(|&triangle| self.area_of(triangle)).sum()
    }

    pub fn transformed(mut self, map: DAffine3) -> Self {
        let for_normals = map.matrix3.inverse().transpose();
        for vertex in &mut self.vertices {
            vertex.position = map.transform_point3(vertex.position);
            vertex.normal = (for_normals * vertex.normal).normalize_or_zero();
        }
        if map.matrix3.determinant() < 0.0 {
            for triangle in &mut self.triangles {
                triangle.swap(1, 2);
            }
        }
        self
    }

    /// The map only moves and turns.
    pub fn moved(&self, map: glam::DAffine3) -> Self {
        let mut moved = self.clone();
        for vertex in &mut moved.vertices {
            vertex.position = map.transform_point3(vertex.position);
            vertex.normal = map.transform_vector3(vertex.normal);
        }
        moved
    }

    /// The first triangle on the line, no nearer than `nearest`.
    pub fn hit(&self, origin: DVec3, direction: DVec3, nearest: f64) -> Option<Hit> {
        let hits = self.triangles.iter().filter_map(|&triangle| self.hit_triangle(triangle, origin, direction));
        hits.filter(|hit| hit.distance >= nearest).min_by(|a, b| a.distance.total_cmp(&b.distance))
    }

    /// Möller and Trumbore's test. `second` and `third` are the barycentric weights of those corners.
    fn hit_triangle(&self, triangle: [u32; 3], origin: DVec3, direction: DVec3) -> Option<Hit> {
        let [a, b, c] = self.corners(triangle);
        let across = direction.cross(c - a);
        let offset = origin - a;
        let scale = across.dot(b - a).recip();
        let second = offset.dot(across) * scale;
        if !(-HIT_SLACK..=1.0 + HIT_SLACK).contains(&second) {
            return None;
        }
        let up = offset.cross(b - a);
        let third = direction.dot(up) * scale;
        let is_inside = third >= -HIT_SLACK && second + third <= 1.0 + HIT_SLACK;
        if !is_inside {
            return None;
        }
        let shares = [0, 1].map(|axis| {
            let [a, b, c] = triangle.map(|index| f64::from(self.vertices[index as usize].shares[axis]));
            (a + (b - a) * second + (c - a) * third).clamp(0.0, 1.0)
        });
        Some(Hit { distance: (c - a).dot(up) * scale, shares })
    }
}

fn sides([a, b, c]: [u32; 3]) -> [[u32; 2]; 3] {
    [[a, b], [b, c], [c, a]]
}
