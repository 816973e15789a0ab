//! Meshes as files want them: one list of points, no doubled vertices along seams.

use std::collections::{HashMap, HashSet};

use fnv::FnvHashMap;
use glam::DVec3;

use super::{Mesh, sides};
use crate::analysis::SAME_EDGE;
use crate::nurbs::Bounds;

/// A side shorter than this share of the welding reach has no length.
const COLLAPSED: f64 = 1e-3;

/// However wide the gap, a small part is not welded by more than this share of its size.
const WIDEST_SHARE: f64 = 1e-3;

pub(super) fn welding_reach(bounds: Bounds, gap: f64) -> f64 {
    (SAME_EDGE * bounds.size()).max(gap.min(WIDEST_SHARE * bounds.size()))
}

pub struct Welded {
    pub points: Vec<DVec3>,
    /// The triangles of each mesh.
    pub parts: Vec<Vec<[u32; 3]>>,
    /// A part of each closed shell that is the wall of a void inside another.
    pub hollows: Vec<usize>,
}

/// The sides that only one triangle has.
pub(super) fn open_sides(triangles: &[[u32; 3]]) -> Vec<[u32; 2]> {
    sides_shared_as(triangles, |uses| uses.len() == 1)
}

fn sides_shared_as(triangles: &[[u32; 3]], is_wanted: impl Fn(&[[u32; 2]]) -> bool) -> Vec<[u32; 2]> {
    // A counting sort by the lower end leaves only a handful of sides to compare with each other.
    let all = || triangles.iter().copied().flat_map(sides);
    let lowest = all().map(|[from, _]| from).min().unwrap_or(0);
    let highest = all().map(|[from, _]| from).max().unwrap_or(0);
    // A few triangles of a large mesh may have numbers that are far apart.
    let shift = ((highest - lowest) as usize / (triangles.len() + 1) + 1).ilog2();
    let bucket = |[a, b]: [u32; 2]| ((a.min(b) - lowest) >> shift) as usize;
    let mut starts = vec![0_u32; bucket([highest; 2]) + 2];
    for side in all() {
        starts[bucket(side)] += 1;
    }
    for index in 1..starts.len() {
        starts[index] += starts[index - 1];
    }
    let mut sorted = vec![[0; 2]; 3 * triangles.len()];
    for side in all() {
        starts[bucket(side)] -= 1;
        sorted[starts[bucket(side)] as usize] = side;
    }
    let mut wanted = Vec::new();
    for range in starts.windows(2) {
        let own = &mut sorted[range[0] as usize..range[1] as usize];
        own.sort_unstable_by_key(|&[a, b]| (a.min(b), a.max(b)));
        wanted.extend(
            own.chunk_by(|&[a, b], &next| next == [a, b] || next == [b, a])
                .filter(|run| is_wanted(run))
                .map(|run| run[0]),
        );
    }
    wanted
}

/// The triangles, with one vertex for those that have the very same position. The faces of a body meet
/// so, and a gap must not then merge their points with others that are merely close.
fn joined_exactly(mesh: &Mesh) -> Vec<[u32; 3]> {
    let mut first_at = FnvHashMap::with_capacity_and_hasher(mesh.vertices.len(), Default::default());
    let twin = |(vertex, index): (&super::Vertex, u32)| {
        *first_at.entry(vertex.position.to_array().map(f64::to_bits)).or_insert(index)
    };
    let twins: Vec<u32> = mesh.vertices.iter().zip(0..).map(twin).collect();
    let triangles = mesh.triangles.iter().map(|triangle| triangle.map(|index| twins[index as usize]));
    triangles.filter(|[a, b, c]| a != b && b != c && c != a).collect()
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
    /// Points on open sides become one if they are within `gap`, or are parted only by rounding.
    pub fn new(meshes: &[Mesh], gap: f64) -> Self {
        let reach = |mesh: &Mesh| welding_reach(Bounds::of(mesh.vertices.iter().map(|vertex| vertex.position)), gap);
        let reaches: Vec<f64> = meshes.iter().map(reach).collect();
        let cell_size = reaches.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
        let mut welded = Self { points: Vec::new(), parts: Vec::new(), hollows: Vec::new() };
        let mut rim_points = RimPoints { cell_size, cells: HashMap::new() };
        for (mesh, reach) in meshes.iter().zip(reaches) {
            let own = joined_exactly(mesh);
            let mut rim: HashSet<u32> = open_sides(&own).into_iter().flatten().collect();
            // A net can also collapse inside, as where a profile touches its axis.
            let is_collapsed = |&[a, b]: &[u32; 2]| {
                let ends = [a, b].map(|index| mesh.vertices[index as usize].position);
                ends[0].distance(ends[1]) <= COLLAPSED * reach
            };
            rim.extend(own.iter().copied().flat_map(sides).filter(is_collapsed).flatten());
            let mut renumbered = vec![None; mesh.vertices.len()];
            let mut number = |index: u32| {
                *renumbered[index as usize].get_or_insert_with(|| {
                    let point = mesh.vertices[index as usize].position;
                    let fresh = welded.points.len() as u32;
                    if rim.contains(&index) {
                        if let Some(twin) = rim_points.find(&welded.points, point, reach) {
                            return twin;
                        }
                        rim_points.insert(point, fresh);
                    }
                    welded.points.push(point);
                    fresh
                })
            };
            let triangles = own.iter().map(|triangle| triangle.map(&mut number));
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
        self.volume_about(origin, triangles)
    }

    pub(super) fn volume_about(&self, origin: DVec3, triangles: &[[u32; 3]]) -> f64 {
        triangles
            .iter()
            .map(|&triangle| self.corners(triangle).map(|corner| corner - origin))
            .map(|[a, b, c]| a.dot(b.cross(c)) / 6.0)
            .sum()
    }

    /// The ends of the sides that only one triangle has.
    pub fn open_edges(&self) -> Vec<[DVec3; 2]> {
        open_sides(&self.parts.concat()).into_iter().map(|side| side.map(|index| self.points[index as usize])).collect()
    }

    /// A point of each side that triangles run along twice in one way, as where shapes touch or a skin is double.
    pub fn crowded_edges(&self) -> Vec<DVec3> {
        sides_shared_as(&self.parts.concat(), |uses| uses.len() > 2 || matches!(uses, [a, b] if a == b))
            .into_iter()
            .map(|[from, _]| self.points[from as usize])
            .collect()
    }

    pub fn is_closed(triangles: &[[u32; 3]]) -> bool {
        open_sides(triangles).is_empty()
    }
}
