//! The surface on which a field is zero. An octree finds the blocks that it can pass through, and marching
//! tetrahedra, which have no ambiguous case, mesh those.

use std::collections::HashMap;

use glam::DVec3;
use rayon::prelude::*;

use super::{MAX_TRIANGLES, Mesh, TooFine, Vertex};
use crate::nurbs::Bounds;

/// The cells along a side of a block.
const BLOCK: i64 = 4;
/// A cube as six tetrahedra round its diagonal, all of one handedness. A corner's bits are its x, y and z.
const TETRAHEDRA: [[usize; 4]; 6] =
    [[0, 1, 3, 7], [0, 3, 2, 7], [0, 2, 6, 7], [0, 6, 4, 7], [0, 4, 5, 7], [0, 5, 1, 7]];
/// A vertex keeps this share of its edge away from the lattice, so that no two coincide, even in 32 bits.
const CLEARANCE: f64 = 0.01;
/// With more cells along a side, an `f64` has too few digits left for a vertex within its cell.
const MAX_CELLS_ACROSS: f64 = 1e12;

/// A function that is positive inside a shape.
pub trait Field: Sized + Send + Sync {
    /// Must give the very same number at a point whatever the field was narrowed to.
    fn value(&self, point: DVec3) -> f64;

    fn gradient(&self, point: DVec3) -> DVec3;

    /// The terms that matter inside the box, or `None` if the field cannot change sign there.
    fn narrowed(&self, bounds: Bounds) -> Option<Self>;
}

type Node = [i64; 3];

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct LatticeEdge {
    lower_end: Node,
    /// A bit for each axis along which the other end is one further.
    step: usize,
}

impl LatticeEdge {
    fn is_on_block_face(self) -> bool {
        (0..3).any(|axis| self.lower_end[axis] % BLOCK == 0 && self.step >> axis & 1 == 0)
    }
}

/// The part of the mesh in one block, with the edge that each vertex lies on.
struct BlockMesh {
    vertices: Vec<(LatticeEdge, Vertex)>,
    triangles: Vec<[usize; 3]>,
}

#[derive(Clone, Copy)]
struct Lattice {
    origin: DVec3,
    cell: f64,
}

fn stepped(node: Node, bits: usize, length: i64) -> Node {
    [0, 1, 2].map(|axis| node[axis] + length * (bits >> axis & 1) as i64)
}

/// The mesh of the surface, which must lie inside `bounds`, on a lattice with cells of this size.
pub fn contour<F: Field>(field: F, bounds: Bounds, cell: f64) -> Result<Mesh, TooFine> {
    let lattice = Lattice { origin: bounds.min - cell, cell };
    let cells = (bounds.max - bounds.min).max_element() / cell + 2.0;
    if cells > MAX_CELLS_ACROSS {
        return Err(TooFine);
    }
    let mut size = (cells.ceil() as u64).next_power_of_two().max(BLOCK as u64) as i64;
    let mut blocks = vec![([0; 3], field)];
    while size > BLOCK {
        size /= 2;
        let children = blocks.par_iter().flat_map_iter(|(corner, field)| {
            (0..8).map(|bits| stepped(*corner, bits, size)).filter_map(|corner| {
                let bounds = Bounds { min: lattice.point(corner), max: lattice.point(stepped(corner, 7, size)) };
                Some((corner, field.narrowed(bounds)?))
            })
        });
        blocks = children.collect();
        // About this many triangles come of each block that is left.
        if blocks.len() > MAX_TRIANGLES / 60 {
            return Err(TooFine);
        }
    }
    let parts: Vec<_> = blocks.par_iter().map(|(corner, field)| lattice.block(*corner, field)).collect();
    Ok(joined(parts))
}

/// One mesh, in which blocks share the vertices on their common faces.
fn joined(parts: Vec<BlockMesh>) -> Mesh {
    let mut mesh = Mesh::default();
    let mut shared = HashMap::new();
    for part in parts {
        let mut numbers = Vec::with_capacity(part.vertices.len());
        for (edge, vertex) in part.vertices {
            let fresh = mesh.vertices.len() as u32;
            let number = if edge.is_on_block_face() { *shared.entry(edge).or_insert(fresh) } else { fresh };
            if number == fresh {
                mesh.vertices.push(vertex);
            }
            numbers.push(number);
        }
        mesh.triangles.extend(part.triangles.into_iter().map(|triangle| triangle.map(|index| numbers[index])));
    }
    mesh
}

impl Lattice {
    fn point(&self, node: Node) -> DVec3 {
        self.origin + DVec3::from_array(node.map(|index| index as f64)) * self.cell
    }

    fn block(&self, corner: Node, field: &impl Field) -> BlockMesh {
        const SIDE: usize = BLOCK as usize + 1;
        let node = |index: usize| [0, 1, 2].map(|axis| corner[axis] + (index / SIDE.pow(axis as u32) % SIDE) as i64);
        let values: [f64; SIDE.pow(3)] = std::array::from_fn(|index| field.value(self.point(node(index))));
        let mut vertices = Vec::new();
        let mut triangles = Vec::new();
        let mut numbers = [[u16::MAX; 8]; SIDE.pow(3)];
        for cell in (0..SIDE.pow(3)).filter(|&index| (0..3).all(|axis| index / SIDE.pow(axis) % SIDE < SIDE - 1)) {
            let index = |bits: usize| cell + (bits & 1) + (bits >> 1 & 1) * SIDE + (bits >> 2) * SIDE * SIDE;
            // A sample that is exactly zero is outside, like any other that is not positive.
            let inside: [bool; 8] = std::array::from_fn(|bits| values[index(bits)] > 0.0);
            if inside == [inside[0]; 8] {
                continue;
            }
            let mut vertex = |[a, b]: [usize; 2]| {
                let low = index(a.min(b));
                let high = index(a.max(b));
                let number = &mut numbers[low][a ^ b];
                if *number == u16::MAX {
                    *number = vertices.len() as u16;
                    vertices.push((
                        LatticeEdge { lower_end: node(low), step: a ^ b },
                        root(field, [low, high].map(|end| (self.point(node(end)), values[end]))),
                    ));
                }
                usize::from(*number)
            };
            triangles.extend(triangles_in_cube(inside).map(|triangle| triangle.map(&mut vertex)));
        }
        BlockMesh { vertices, triangles }
    }
}

/// Each as the edges that its corners lie on, facing away from the inside.
pub fn triangles_in_cube(inside: [bool; 8]) -> impl Iterator<Item = [[usize; 2]; 3]> {
    TETRAHEDRA.into_iter().flat_map(move |corners| cut(corners, inside)).flatten()
}

fn cut(mut corners: [usize; 4], inside: [bool; 8]) -> [Option<[[usize; 2]; 3]>; 2] {
    // The inside corners are brought to the front, and each swap turns the handedness.
    let mut count = 0;
    let mut mirrored = false;
    for index in 0..4 {
        if inside[corners[index]] {
            corners.swap(count, index);
            mirrored ^= count != index;
            count += 1;
        }
    }
    let [a, b, c, d] = corners;
    let triangles = match count {
        1 => [Some([[a, b], [a, c], [a, d]]), None],
        2 => [Some([[a, c], [a, d], [b, d]]), Some([[a, c], [b, d], [b, c]])],
        3 => [Some([[a, d], [b, d], [c, d]]), None],
        _ => [None; 2],
    };
    triangles.map(|triangle| {
        triangle.map(|[first, second, third]| if mirrored { [first, third, second] } else { [first, second, third] })
    })
}

/// Where the field is zero between two points, by a few steps of false position.
fn root(field: &impl Field, [(from, start), (to, end)]: [(DVec3, f64); 2]) -> Vertex {
    let secant = |[(low, below), (high, above)]: [(f64, f64); 2]| low + (high - low) * below / (below - above);
    let mut bracket = [(0.0, start), (1.0, end)];
    for _ in 0..2 {
        let share = secant(bracket);
        let value = field.value(from.lerp(to, share));
        bracket[usize::from((value > 0.0) != (start > 0.0))] = (share, value);
    }
    let position = from.lerp(to, secant(bracket).clamp(CLEARANCE, 1.0 - CLEARANCE));
    Vertex { position, normal: -field.gradient(position).normalize_or_zero(), ..Vertex::default() }
}
