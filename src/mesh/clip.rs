//! Cutting a mesh with a plane.

use glam::DVec3;

use super::{Mesh, Vertex};

impl Mesh {
    /// The part where `height` is not above zero. The height must be linear in the position.
    pub fn clipped(mut self, height: impl Fn(DVec3) -> f64) -> Self {
        let mut triangles = Vec::new();
        for triangle in std::mem::take(&mut self.triangles) {
            let mut kept = smallvec::SmallVec::<[u32; 4]>::new();
            for side in super::sides(triangle) {
                let [a, b] = side.map(|index| self.vertices[index as usize]);
                let [above_a, above_b] = [a, b].map(|vertex| height(vertex.position));
                if above_a <= 0.0 {
                    kept.push(side[0]);
                }
                if above_a * above_b < 0.0 {
                    kept.push(self.vertices.len() as u32);
                    self.vertices.push(between(a, b, above_a / (above_a - above_b)));
                }
            }
            triangles.extend((2..kept.len()).map(|index| [kept[0], kept[index - 1], kept[index]]));
        }
        Self { triangles, ..self }.without_spare_vertices()
    }
}

fn between(a: Vertex, b: Vertex, share: f64) -> Vertex {
    let mixed = |a: [f32; 2], b: [f32; 2]| [0, 1].map(|index| a[index] + (b[index] - a[index]) * share as f32);
    Vertex {
        position: a.position.lerp(b.position, share),
        normal: a.normal.lerp(b.normal, share).normalize_or_zero(),
        shares: mixed(a.shares, b.shares),
        curvatures: mixed(a.curvatures, b.curvatures),
    }
}
