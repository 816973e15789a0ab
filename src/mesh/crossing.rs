//! Where a mesh passes through itself.

use glam::DVec3;

use super::{Mesh, sides};
use crate::analysis::BoxTree;
use crate::nurbs::Bounds;

/// A side that pierces a triangle within this share of either's border only touches it, as neighbours do.
const TOUCHING: f64 = 1e-3;
/// Triangles with a smaller sine between them cross only because they are flat, as at a thin trailing edge.
const GRAZING: f64 = 0.3;

impl Mesh {
    /// Places no nearer to each other than `spacing`.
    pub fn self_crossings(&self, spacing: f64) -> Vec<DVec3> {
        let tree = BoxTree::new(self.triangles.iter().map(|&triangle| Bounds::of(self.corners(triangle))));
        let mut places: Vec<DVec3> = Vec::new();
        for pair in tree.overlapping_pairs() {
            let [first, second] = pair.map(|index| self.triangles[index]);
            if let Some(place) = self.piercing(first, second).or_else(|| self.piercing(second, first))
                && places.iter().all(|known| known.distance(place) > spacing)
            {
                places.push(place);
            }
        }
        places
    }

    /// Where a side of one triangle goes through the inside of another.
    fn piercing(&self, own: [u32; 3], other: [u32; 3]) -> Option<DVec3> {
        let normal_of = |[a, b, c]: [DVec3; 3]| (b - a).cross(c - a);
        let [a, b, c] = self.corners(other);
        let normal = normal_of([a, b, c]);
        if normal.try_normalize()?.cross(normal_of(self.corners(own)).try_normalize()?).length() < GRAZING {
            return None;
        }
        for side in sides(own) {
            let [from, to] = side.map(|index| self.vertices[index as usize].position);
            let share = (a - from).dot(normal) / (to - from).dot(normal);
            let place = from.lerp(to, share);
            let is_within = |[start, end]: [DVec3; 2]| {
                normal_of([start, end, place]).dot(normal) > TOUCHING * normal.length_squared()
            };
            if (TOUCHING..1.0 - TOUCHING).contains(&share) && [[a, b], [b, c], [c, a]].into_iter().all(is_within) {
                return Some(place);
            }
        }
        None
    }
}
