//! Triangles only where a surface needs them: its worst point is inserted again and again (Garland and Heckbert).
//!
//! The triangulation is Delaunay in coordinates that count the lines of a grid which is fine enough everywhere. So it
//! stretches as the surface does, and a sample in each cell of the grid misses no feature.

use std::collections::BinaryHeap;

use glam::DVec2;
use spade::handles::{FixedFaceHandle, FixedVertexHandle, InnerTag};
use spade::{ConstrainedDelaunayTriangulation, HasPosition, Point2, Triangulation};

use super::sheet::{Fineness, Grid, MAX_REFINEMENT};
use super::{Mesh, Vertex};
use crate::background;
use crate::numbers::angle_between;
use crate::nurbs::{Along, NurbsSurface, Side, distance_to_segment};

/// The share of the tolerance that is aimed at, since samples can miss the very top of an error.
const SAMPLING_MARGIN: f64 = 0.85;
/// The fewest steps across a triangle.
const LEAST_STEPS: usize = 4;
/// In cells. A triangle that is smaller and still strays is at a cusp or a fold, which a grid copes with better.
const SMALLEST: f64 = 0.05;
/// The corners of a triangle are further apart than the ends of a cell's side, so their normals may differ more.
const DIAGONAL_TURN: f64 = 1.3;
/// In radians. A triangle that leans more from the surface may lie over its neighbours.
const MAX_TILT: f64 = 0.7;
/// A coarser grid has too few triangles to be worth thinning.
const LEAST_CELLS: usize = 200;

/// The parameters at a place that is given in cells.
pub fn place_in(grid: &Grid, at: DVec2) -> [f64; 2] {
    [0, 1].map(|axis| {
        let lines = &grid[axis];
        let cell = (at[axis] as usize).min(lines.len() - 2);
        lines[cell] + (lines[cell + 1] - lines[cell]) * (at[axis] - cell as f64)
    })
}

/// Whether a grid may be far finer than needed. Creases and poles need its lines.
pub fn is_worth_thinning(surface: &NurbsSurface, grid: &Grid, fineness: Fineness) -> bool {
    let is_free_form = |along: Along| {
        let knots = surface.knots_along(along);
        let breaks = knots.breaks();
        let is_smooth = breaks[1..breaks.len() - 1].iter().all(|&knot| knots.multiplicity(knot) < knots.degree());
        let has_no_pole = along.other().of(surface.domain()).into_iter().all(|across| {
            surface.regular_normal(&surface.jet(along.pair(knots.at_share(0.5), across), [Side::After; 2])).is_some()
        });
        is_smooth && has_no_pole
    };
    fineness.saves_triangles
        && grid[0].len() * grid[1].len() >= LEAST_CELLS
        && Along::BOTH.into_iter().all(is_free_form)
}

/// The vertices along a border, each with its parameter, in order.
pub type Rim = Vec<(f64, u32)>;

/// A triangle that strays, and its worst place.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Stray {
    /// The bits of a positive number, which sort as the number does.
    excess: u64,
    place: [u64; 2],
    face: FixedFaceHandle<InnerTag>,
    corners: [FixedVertexHandle; 3],
}

pub struct Refiner<'a> {
    pub surface: &'a NurbsSurface,
    pub grid: &'a Grid,
    pub fineness: Fineness,
}

impl Refiner<'_> {
    /// Refines the triangles `inside` the constraints, and keeps a vertex for each node. Gives up, and says so, if
    /// that takes more than `max_nodes`.
    pub fn refine<Node: HasPosition<Scalar = f64>>(
        &self,
        triangulation: &mut ConstrainedDelaunayTriangulation<Node>,
        vertices: &mut Vec<Vertex>,
        inside: Vec<FixedFaceHandle<InnerTag>>,
        make: impl Fn(DVec2) -> (Node, Vertex),
        max_nodes: usize,
    ) -> bool {
        let mut strays =
            BinaryHeap::from_iter(inside.into_iter().filter_map(|face| self.judge(triangulation, vertices, face)));
        while let Some(Stray { place, face, corners, .. }) = strays.pop() {
            if triangulation.face(face).vertices().map(|corner| corner.fix()) != corners {
                continue;
            }
            background::checkpoint();
            let at = DVec2::from(place.map(f64::from_bits));
            let is_near = |corner: Point2<f64>| at.distance(DVec2::new(corner.x, corner.y)) < SMALLEST;
            if vertices.len() >= max_nodes || triangulation.face(face).positions().into_iter().all(is_near) {
                return false;
            }
            let (node, vertex) = make(at);
            let Ok(added) = triangulation.insert_with_hint(node, corners[0]) else { return false };
            if added.index() != vertices.len() {
                return false;
            }
            vertices.push(vertex);
            for side in triangulation.vertex(added).out_edges() {
                strays.extend(side.face().as_inner().and_then(|face| self.judge(triangulation, vertices, face.fix())));
            }
        }
        true
    }

    fn judge<Node: HasPosition<Scalar = f64>>(
        &self,
        triangulation: &ConstrainedDelaunayTriangulation<Node>,
        vertices: &[Vertex],
        face: FixedFaceHandle<InnerTag>,
    ) -> Option<Stray> {
        // The longest side comes first.
        let mut sides = triangulation.face(face).adjacent_edges();
        let longest = (0..3).max_by(|&a, &b| sides[a].length_2().total_cmp(&sides[b].length_2()))?;
        sides.rotate_left(longest);
        let [a, b, c] = sides.map(|side| DVec2::new(side.from().position().x, side.from().position().y));
        let corners = sides.map(|side| &vertices[side.from().index()]);
        let [p, q, r] = corners.map(|corner| corner.position);
        let normals = corners.map(|corner| corner.normal);
        let normal = (q - p).cross(r - p).normalize_or_zero();

        let own =
            self.surface.regular_normal(&self.surface.jet(place_in(self.grid, (a + b + c) / 3.0), [Side::After; 2]));
        let is_tilted = own.is_none_or(|own| own.dot(normal) < MAX_TILT.cos());
        let least_cosine = (0..3).map(|side| normals[side].dot(normals[(side + 1) % 3])).fold(1.0, f64::min);
        let turns = is_tilted || least_cosine < (DIAGONAL_TURN * self.fineness.turn).cos();
        let allowed = self.fineness.tolerance * if turns { MAX_REFINEMENT.recip() } else { SAMPLING_MARGIN };

        let is_fixed = sides.map(|side| side.is_constraint_edge());
        let steps_for = |cells: f64| (cells.ceil() as usize).max(LEAST_STEPS);
        let rows = steps_for((b - a).perp_dot(c - a).abs() / a.distance(b));
        let base = steps_for(a.distance(b));
        let mut worst = (0.0, a);
        for row in usize::from(is_fixed[0])..rows {
            let height = row as f64 / rows as f64;
            let count = (base * (rows - row)).div_ceil(rows);
            let ends = [is_fixed[2], is_fixed[1]].map(|is_fixed| usize::from(is_fixed || row == 0));
            for step in ends[0]..=count - ends[1] {
                let share = step as f64 / count as f64;
                let at = a.lerp(b, share).lerp(c, height);
                let miss = self.surface.at(place_in(self.grid, at)) - p.lerp(q, share).lerp(r, height);
                let gap = if is_tilted { miss.length() } else { miss.dot(normal).abs() };
                if gap > worst.0 {
                    worst = (gap, at);
                }
            }
        }
        let (gap, at) = worst;
        let corners = triangulation.face(face).vertices().map(|corner| corner.fix());
        (gap > allowed).then(|| Stray { excess: gap.to_bits(), place: at.to_array().map(f64::to_bits), face, corners })
    }

    /// The mesh of the whole surface, if it comes out lighter than the grid's. Its rims are those along u,
    /// at the first v and at the last, and then those along v.
    pub fn whole_sheet(&self) -> Option<(Mesh, [Rim; 4])> {
        let mut triangulation = ConstrainedDelaunayTriangulation::<Point2<f64>>::new();
        let mut vertices = Vec::new();
        let make = |at: DVec2| (Point2::new(at.x, at.y), self.surface.vertex_at(place_in(self.grid, at)));
        let mut rims: [Rim; 4] = Default::default();
        for (index, rim) in rims.iter_mut().enumerate() {
            let along = Along::BOTH[index / 2];
            let across = (index % 2 * (self.grid[along.other() as usize].len() - 1)) as f64;
            let mut previous = None;
            for at in self.border_nodes(along, across) {
                let (node, vertex) = make(at);
                let handle = triangulation.insert(node).ok()?;
                if handle.index() == vertices.len() {
                    vertices.push(vertex);
                }
                if let Some(previous) = previous.replace(handle) {
                    triangulation.add_constraint(previous, handle);
                }
                rim.push((along.of(place_in(self.grid, at)), handle.index() as u32));
            }
        }
        let inside = triangulation.fixed_inner_faces().collect();
        let is_lighter =
            self.refine(&mut triangulation, &mut vertices, inside, make, self.grid[0].len() * self.grid[1].len());
        let triangles = triangulation.inner_faces().map(|face| face.vertices().map(|corner| corner.index() as u32));
        is_lighter.then(|| (Mesh { vertices, triangles: triangles.collect() }, rims))
    }

    /// The nodes of the grid along a border that it cannot do without.
    fn border_nodes(&self, along: Along, across: f64) -> Vec<DVec2> {
        let node = |half: usize| DVec2::from(along.pair(half as f64 / 2.0, across));
        let last = 2 * (self.grid[along as usize].len() - 1);
        let samples = Vec::from_iter((0..=last).map(|half| self.surface.vertex_at(place_in(self.grid, node(half)))));
        let is_straight = |from: usize, to: usize| {
            let chord = [samples[from].position, samples[to].position];
            let length = chord[0].distance(chord[1]);
            samples[from..=to].iter().all(|sample| {
                // A straight border along which the surface twists needs its nodes too.
                let twist = length * angle_between(sample.normal, samples[from].normal) / 8.0;
                self.fineness.allows(2.0 * distance_to_segment(sample.position, chord).max(twist), 2.0 * length)
            })
        };
        let mut nodes = vec![node(0)];
        let mut from = 0;
        while from < last {
            from = (from + 4..=last).step_by(2).take_while(|&to| is_straight(from, to)).last().unwrap_or(from + 2);
            nodes.push(node(from));
        }
        nodes
    }
}
