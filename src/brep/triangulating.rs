//! Meshing trimmed faces: a constrained Delaunay triangulation, in coordinates that count the lines of each face's grid.

use std::collections::{BTreeMap, HashSet};

use glam::{DVec2, DVec3};
use rayon::prelude::*;
use spade::handles::{FixedDirectedEdgeHandle, FixedFaceHandle, FixedVertexHandle, InnerTag};
use spade::{ConstrainedDelaunayTriangulation, HasPosition, Point2, Triangulation};

use super::body::{Brep, TrimId};
use super::edge_samples::Sample;
use super::face::Face;
use super::mending::mend;
use super::region::{signed_area, winding};
use crate::mesh::{Fineness, Grid, MAX_TRIANGLES, Mesh, Refiner, Sheet, TooFine, Vertex, is_worth_thinning, place_in};
use crate::nurbs::distance_to_segment;

/// In cells. A node of the grid that is nearer than this to a side would make slivers.
const CLEARANCE: f64 = 0.4;
/// Beside a trim a triangle may span two cells, and so many halvings bring it well within one.
const MAX_REFINEMENTS: usize = 4;
/// Sides that nearly touch can cross as polygons. Their samples are made finer this often, and by this factor.
const MAX_ATTEMPTS: usize = 3;
const FINER: f64 = 8.0;

#[derive(Clone, Copy)]
struct Node {
    /// In cells of the grid.
    at: DVec2,
    /// For one on a side: which that is, and the point that it shares with the face beyond.
    rim: Option<(TrimId, DVec3)>,
}

impl HasPosition for Node {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        Point2::new(self.at.x, self.at.y)
    }
}

impl Brep {
    /// Neighbouring faces have the same points along their edge, so a closed body gives a closed mesh.
    pub fn mesh(&self, fineness: Fineness) -> Result<Mesh, TooFine> {
        let grids = self.faces.par_iter().map(|face| face.grid(fineness)).collect::<Result<Vec<_>, _>>()?;
        if grids.iter().map(|[us, vs]| 2 * us.len() * vs.len()).sum::<usize>() > MAX_TRIANGLES {
            return Err(TooFine);
        }
        let mut along_edges = vec![fineness; self.faces.len()];
        let mut meshes = vec![Mesh::default(); self.faces.len()];
        let mut stale: Vec<usize> = (0..self.faces.len()).collect();
        for _ in 0..MAX_ATTEMPTS {
            let samples = self.samples(&grids, &along_edges);
            let of_face = |&index: &usize| {
                let mesher = Mesher::refined(&self.faces[index], &grids[index], &rims(index, &samples), fineness);
                (index, mesher.has_crossings, mesher.mesh())
            };
            let mut crossed = HashSet::new();
            for (index, has_crossings, mesh) in stale.par_iter().map(of_face).collect::<Vec<_>>() {
                meshes[index] = mesh;
                if has_crossings {
                    crossed.insert(index);
                    let Fineness { tolerance, turn, .. } = along_edges[index];
                    along_edges[index] = Fineness::new(tolerance / FINER, turn / FINER.sqrt());
                }
            }
            let touched = self.edges.iter().filter(|uses| uses.iter().any(|used| crossed.contains(&used.trim.face)));
            stale = touched.flatten().map(|used| used.trim.face).collect();
            stale.sort_unstable();
            stale.dedup();
            if stale.is_empty() {
                break;
            }
        }
        Ok(Mesh::joined(meshes))
    }
}

impl Face {
    fn grid(&self, fineness: Fineness) -> Result<Grid, TooFine> {
        let mut grid = self.surface.sparse_grid(fineness)?;
        for lines in &mut grid {
            lines.dedup();
        }
        Ok(grid)
    }
}

type Rim = Vec<(TrimId, Sample)>;

/// The samples round each loop of a face.
fn rims(face: usize, samples: &BTreeMap<TrimId, Vec<Sample>>) -> Vec<Rim> {
    let mut rims: Vec<Rim> = Vec::new();
    let first_of = |face| TrimId { face, ring: 0, index: 0 };
    for (&id, samples) in samples.range(first_of(face)..first_of(face + 1)) {
        rims.resize_with(id.ring + 1, Vec::new);
        rims[id.ring].extend(samples.iter().map(|&sample| (id, sample)));
    }
    rims
}

fn in_cells(grid: &Grid, place: DVec2) -> DVec2 {
    DVec2::from([0, 1].map(|axis| {
        let lines = &grid[axis];
        let next = lines.partition_point(|&line| line <= place[axis]).clamp(1, lines.len() - 1);
        let share = ((place[axis] - lines[next - 1]) / (lines[next] - lines[next - 1])).clamp(0.0, 1.0);
        // The triangulation refuses a coordinate that is nearly, but not quite, zero.
        (next - 1) as f64 + if share < f64::EPSILON { 0.0 } else { share }
    }))
}

/// The nodes of the grid that are among the rims and clear of them.
fn inner_nodes(grid: &Grid, rims: &[Vec<Node>]) -> Vec<Node> {
    let mut too_near = HashSet::new();
    let mut crossings = vec![Vec::new(); grid[0].len()];
    for rim in rims {
        for (from, to) in rim.iter().zip(rim.iter().cycle().skip(1)).map(|(from, to)| (from.at, to.at)) {
            let low = (from.min(to) - CLEARANCE).to_array().map(|limit| limit.ceil() as usize);
            let high = (from.max(to) + CLEARANCE).to_array().map(|limit| limit.floor() as usize);
            for (row, crossings) in crossings.iter_mut().enumerate().take(high[0] + 1).skip(low[0]) {
                for column in low[1]..=high[1] {
                    let node = DVec3::new(row as f64, column as f64, 0.0);
                    if distance_to_segment(node, [from.extend(0.0), to.extend(0.0)]) < CLEARANCE {
                        too_near.insert([row, column]);
                    }
                }
                if (from.x > row as f64) != (to.x > row as f64) {
                    crossings.push(from.y + (to.y - from.y) * (row as f64 - from.x) / (to.x - from.x));
                }
            }
        }
    }
    let mut nodes = Vec::new();
    for (row, mut crossings) in crossings.into_iter().enumerate() {
        crossings.sort_by(f64::total_cmp);
        for inside in crossings.chunks_exact(2) {
            for column in inside[0].ceil() as usize..=inside[1].floor() as usize {
                if !too_near.contains(&[row, column]) {
                    nodes.push(Node { at: DVec2::new(row as f64, column as f64), rim: None });
                }
            }
        }
    }
    nodes
}

fn vertex(face: &Face, grid: &Grid, node: Node) -> Vertex {
    let mut vertex = face.surface.vertex_at(place_in(grid, node.at));
    if let Some((_, point)) = node.rim {
        vertex.position = point;
    }
    if face.is_reversed {
        vertex.normal = -vertex.normal;
        vertex.curvatures[1] = -vertex.curvatures[1];
    }
    vertex
}

struct Mesher<'a> {
    face: &'a Face,
    grid: &'a Grid,
    triangulation: ConstrainedDelaunayTriangulation<Node>,
    /// Each has the face on its left.
    borders: Vec<FixedDirectedEdgeHandle>,
    /// One for each node.
    vertices: Vec<Vertex>,
    /// Each node with the vertex that it became, which it may share.
    rims: Vec<Vec<(Node, FixedVertexHandle)>>,
    has_crossings: bool,
    has_touches: bool,
}

impl<'a> Mesher<'a> {
    fn refined(face: &'a Face, grid: &'a Grid, rims: &[Rim], fineness: Fineness) -> Self {
        let node =
            |&(id, sample): &(TrimId, Sample)| Node { at: in_cells(grid, sample.place), rim: Some((id, sample.point)) };
        let rims: Vec<Vec<Node>> = rims.iter().map(|rim| rim.iter().map(node).collect()).collect();
        let nodes = inner_nodes(grid, &rims);
        let thinned = is_worth_thinning(&face.surface, grid, fineness)
            .then(|| Self::thinned(face, grid, &rims, fineness, nodes.len()));
        let mut mesher = thinned.flatten().unwrap_or_else(|| Self::new(face, grid, &rims, nodes));
        mesher.refine(fineness.tolerance);
        mesher
    }

    /// With inner nodes only where they are needed, unless that takes as many as the grid has.
    fn thinned(face: &'a Face, grid: &'a Grid, rims: &[Vec<Node>], fineness: Fineness, in_grid: usize) -> Option<Self> {
        let mut mesher = Self::new(face, grid, rims, Vec::new());
        if mesher.has_crossings || mesher.has_touches {
            return None;
        }
        let inside = mesher.inside();
        let max_nodes = mesher.vertices.len() + in_grid;
        let make = |at| (Node { at, rim: None }, vertex(face, grid, Node { at, rim: None }));
        let refiner = Refiner { surface: &face.surface, grid, fineness };
        refiner.refine(&mut mesher.triangulation, &mut mesher.vertices, inside, make, max_nodes).then_some(mesher)
    }

    fn new(face: &'a Face, grid: &'a Grid, rims: &[Vec<Node>], inner: Vec<Node>) -> Self {
        let mut triangulation = ConstrainedDelaunayTriangulation::bulk_load(inner).unwrap_or_default();
        let mut inserted = |node: Node| Some((node, triangulation.insert(node).ok()?));
        let rims: Vec<Vec<_>> =
            rims.iter().map(|rim| rim.iter().copied().filter_map(&mut inserted).collect()).collect();
        let mut borders = Vec::new();
        let mut has_crossings = false;
        for rim in &rims {
            for (&(_, from), &(_, to)) in rim.iter().zip(rim.iter().cycle().skip(1)).filter(|(from, to)| from.1 != to.1)
            {
                let added = triangulation.try_add_constraint(from, to);
                has_crossings |= added.is_empty();
                borders.extend(added);
            }
        }
        // Rims that touch may have changed places there, which the flood could not tell either.
        let count = rims.iter().map(Vec::len).sum::<usize>();
        let distinct: HashSet<_> = rims.iter().flatten().map(|(_, handle)| handle).collect();
        let runs_anticlockwise =
            |rim: &Vec<(Node, _)>| signed_area(&Vec::from_iter(rim.iter().map(|(node, _)| node.at))) > 0.0;
        let is_inside_out = rims.iter().enumerate().any(|(index, rim)| runs_anticlockwise(rim) != (index == 0));
        let has_touches = is_inside_out || distinct.len() != count || borders.len() != count;
        let mut mesher =
            Self { face, grid, triangulation, borders, vertices: Vec::new(), rims, has_crossings, has_touches };
        mesher.vertices = mesher.triangulation.vertices().map(|handle| mesher.vertex(*handle.data())).collect();
        mesher
    }

    fn vertex(&self, node: Node) -> Vertex {
        vertex(self.face, self.grid, node)
    }

    fn inside(&self) -> Vec<FixedFaceHandle<InnerTag>> {
        if self.has_crossings || self.has_touches {
            // A missing border would let the flood out, so each triangle is asked.
            let polygons: Vec<Vec<DVec2>> =
                self.rims.iter().map(|rim| rim.iter().map(|(node, _)| node.at).collect()).collect();
            let turns = |centre: Point2<f64>| {
                polygons.iter().map(|rim| winding(rim, DVec2::new(centre.x, centre.y))).sum::<i32>()
            };
            return self
                .triangulation
                .inner_faces()
                .filter(|face| turns(face.center()) > 0)
                .map(|face| face.fix())
                .collect();
        }
        let mut is_reached = vec![false; self.triangulation.num_all_faces()];
        let mut open: Vec<_> = self.borders.iter().map(|&border| self.triangulation.directed_edge(border)).collect();
        let mut inside = Vec::new();
        while let Some(side) = open.pop() {
            if let Some(triangle) = side.face().as_inner()
                && !std::mem::replace(&mut is_reached[triangle.index()], true)
            {
                inside.push(triangle.fix());
                open.extend(
                    triangle.adjacent_edges().iter().filter(|side| !side.is_constraint_edge()).map(|side| side.rev()),
                );
            }
        }
        inside
    }

    /// Halves the sides that stray, and those that cut a corner off an edge, since the face beyond might do the same.
    fn refine(&mut self, tolerance: f64) {
        let is_bilinear = self.face.surface.size() == [2, 2];
        for _ in 0..MAX_REFINEMENTS {
            let mut middles = Vec::new();
            for side in
                self.inside().into_iter().flat_map(|triangle| self.triangulation.face(triangle).adjacent_edges())
            {
                let [from, to] = side.vertices().map(|end| (*end.data(), self.vertices[end.index()].position));
                let is_of_one_cell =
                    from.0.rim.or(to.0.rim).is_none() && (from.0.at - to.0.at).abs().max_element() <= 1.0;
                if side.is_constraint_edge() || side.from().index() > side.to().index() || is_of_one_cell {
                    continue;
                }
                let node = Node { at: from.0.at.midpoint(to.0.at), rim: None };
                let middle = self.vertex(node);
                let cuts_corner = from.0.rim.zip(to.0.rim).is_some_and(|(a, b)| a.0 == b.0) && !is_bilinear;
                if cuts_corner || (middle.position - from.1.midpoint(to.1)).dot(middle.normal).abs() > tolerance {
                    middles.push((node, middle));
                }
            }
            if middles.is_empty() {
                return;
            }
            for (node, vertex) in middles {
                let is_on_a_face = match self.triangulation.locate(node.position()) {
                    spade::PositionInTriangulation::OnFace(_) => true,
                    spade::PositionInTriangulation::OnEdge(side) => {
                        !self.triangulation.is_constraint_edge(side.as_undirected())
                    }
                    _ => false,
                };
                if is_on_a_face && self.triangulation.insert(node).is_ok() {
                    self.vertices.push(vertex);
                }
            }
        }
    }

    fn mesh(&self) -> Mesh {
        let corners = |triangle| self.triangulation.face(triangle).vertices().map(|corner| corner.index() as u32);
        let mut mesh =
            Mesh { vertices: self.vertices.clone(), triangles: self.inside().into_iter().map(corners).collect() };
        let mut index_of = |&(node, handle): &(Node, FixedVertexHandle)| {
            if node.rim.is_none_or(|(_, point)| point == self.vertices[handle.index()].position) {
                return handle.index() as u32;
            }
            mesh.vertices.push(self.vertex(node));
            mesh.vertices.len() as u32 - 1
        };
        let rims: Vec<Vec<u32>> = self.rims.iter().map(|rim| rim.iter().map(&mut index_of).collect()).collect();
        if self.has_crossings || self.has_touches {
            mend(&mut mesh, &rims);
        }
        if self.face.is_reversed {
            for triangle in &mut mesh.triangles {
                triangle.swap(1, 2);
            }
        }
        mesh
    }
}
