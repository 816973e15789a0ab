//! Meshes as files want them: one list of points, no doubled vertices along seams, closed shells facing out.

use std::collections::{HashMap, HashSet};

use glam::DVec3;

use super::{Mesh, sides};
use crate::analysis::SAME_EDGE;
use crate::nurbs::Bounds;

pub struct Welded {
    pub points: Vec<DVec3>,
    /// The triangles of each mesh.
    pub parts: Vec<Vec<[u32; 3]>>,
}

/// The sides that only one triangle has.
fn open_sides(triangles: &[[u32; 3]]) -> Vec<[u32; 2]> {
    let mut all: Vec<[u32; 2]> = triangles.iter().copied().flat_map(sides).collect();
    all.sort_unstable_by_key(|&[a, b]| (a.min(b), a.max(b)));
    all.chunk_by(|&[a, b], &next| next == [a, b] || next == [b, a])
        .filter(|run| run.len() == 1)
        .map(|run| run[0])
        .collect()
}

/// The welded points on open sides, filed by the cell of a lattice that they fall in.
struct RimPoints {
    cell_size: f64,
    cells: HashMap<[i64; 3], Vec<u32>>,
}

impl RimPoints {
    fn cell_of(&self, point: DVec3) -> [i64; 3] {
        (point / self.cell_size).floor().to_array().map(|index| index as i64)
    }

    fn insert(&mut self, point: DVec3, index: u32) {
        self.cells.entry(self.cell_of(point)).or_default().push(index);
    }

    /// One within `reach` of `target`. The reach is at most a cell, so the 27 cells around hold it.
    fn find(&self, points: &[DVec3], target: DVec3, reach: f64) -> Option<u32> {
        let cell = self.cell_of(target);
        let around =
            (0..27).map(|step| [0, 1, 2].map(|axis| cell[axis].saturating_add(step / 3_i64.pow(axis as u32) % 3 - 1)));
        let mut near = around.filter_map(|cell| self.cells.get(&cell)).flatten().copied();
        near.find(|&index| points[index as usize].distance(target) <= reach)
    }
}

impl Welded {
    pub fn new(meshes: &[Mesh]) -> Self {
        let sizes: Vec<f64> =
            meshes.iter().map(|mesh| Bounds::of(mesh.vertices.iter().map(|vertex| vertex.position)).size()).collect();
        let cell_size = (SAME_EDGE * sizes.iter().copied().fold(0.0, f64::max)).max(f64::MIN_POSITIVE);
        let mut welded = Self { points: Vec::new(), parts: Vec::new() };
        let mut rim_points = RimPoints { cell_size, cells: HashMap::new() };
        for (mesh, size) in meshes.iter().zip(sizes) {
            let rim: HashSet<u32> = open_sides(&mesh.triangles).into_iter().flatten().collect();
            let mut renumbered = vec![None; mesh.vertices.len()];
            let mut number = |index: u32| {
                *renumbered[index as usize].get_or_insert_with(|| {
                    let point = mesh.vertices[index as usize].position;
                    let fresh = welded.points.len() as u32;
                    if rim.contains(&index) {
                        if let Some(twin) = rim_points.find(&welded.points, point, SAME_EDGE * size) {
                            return twin;
                        }
                        rim_points.insert(point, fresh);
                    }
                    welded.points.push(point);
                    fresh
                })
            };
            let triangles = mesh.triangles.iter().map(|triangle| triangle.map(&mut number));
            welded.parts.push(triangles.filter(|[a, b, c]| a != b && b != c && c != a).collect());
        }
        welded.orient();
        welded
    }

    pub fn corners(&self, triangle: [u32; 3]) -> [DVec3; 3] {
        triangle.map(|index| self.points[index as usize])
    }

    /// Of a closed mesh; negative if it faces inwards.
    pub fn volume(&self, triangles: &[[u32; 3]]) -> f64 {
        let origin = triangles.first().map_or(DVec3::ZERO, |&triangle| self.corners(triangle)[0]);
        triangles
            .iter()
            .map(|&triangle| self.corners(triangle).map(|corner| corner - origin))
            .map(|[a, b, c]| a.dot(b.cross(c)) / 6.0)
            .sum()
    }

    pub fn is_closed(triangles: &[[u32; 3]]) -> bool {
        open_sides(triangles).is_empty()
    }

    fn flip(&mut self, part: usize) {
        for triangle in &mut self.parts[part] {
            triangle.swap(1, 2);
        }
    }

    /// Neighbours run through their shared sides in opposite ways, and a closed shell has a positive volume.
    fn orient(&mut self) {
        let rims: Vec<_> = self.parts.iter().map(|part| open_sides(part)).collect();
        let mut owners: HashMap<[u32; 2], Vec<usize>> = HashMap::new();
        for (part, rim) in rims.iter().enumerate() {
            for &side in rim {
                owners.entry(side).or_default().push(part);
            }
        }
        let mut flipped: Vec<Option<bool>> = vec![None; rims.len()];
        for first in 0..rims.len() {
            let mut open = vec![(first, false)];
            let mut shell = Vec::new();
            while let Some((part, flips)) = open.pop() {
                if flipped[part].is_some() {
                    continue;
                }
                flipped[part] = Some(flips);
                shell.push(part);
                if flips {
                    self.flip(part);
                }
                for (side, flips) in rims[part].iter().flat_map(|&[a, b]| [([b, a], flips), ([a, b], !flips)]) {
                    for &other in owners.get(&side).into_iter().flatten() {
                        if flipped[other].is_none() {
                            open.push((other, flips));
                        }
                    }
                }
            }
            let triangles: Vec<[u32; 3]> = shell.iter().flat_map(|&part| self.parts[part].iter().copied()).collect();
            if self.volume(&triangles) < 0.0 && Self::is_closed(&triangles) {
                for part in shell {
                    self.flip(part);
                }
            }
        }
    }
}
