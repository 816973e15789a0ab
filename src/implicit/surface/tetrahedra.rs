//! Marching tetrahedra over cells of one level, with lids where the inside meets the box.

use fnv::FnvHashMap;
use glam::{DVec3, IVec3};
use rayon::prelude::*;
use smallvec::SmallVec;

use crate::implicit::cell::{Cell, corner};
use crate::implicit::function::BoxFunction;
use crate::mesh::{Mesh, Vertex, triangles_in_cube};

/// A vertex keeps this share of its edge away from the lattice, so that no two coincide.
const CLEARANCE: f64 = 1e-3;

/// Where a vertex is.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Edge {
    lower_end: IVec3,
    /// A bit for each axis along which the other end is one further. With none, the vertex is the node itself.
    step: u8,
    /// The outward normal of a lid, which has vertices of its own so as to be shaded flat.
    lid: Option<[i8; 3]>,
}

pub struct Piece {
    pub mesh: Mesh,
    /// For each triangle.
    pub is_lid: Vec<bool>,
    /// The indices of the cells that have triangles of the surface itself.
    pub crossed: Vec<IVec3>,
}

pub fn piece(function: &BoxFunction, cells: &[Cell], has_lids: bool) -> Piece {
    let found: Vec<Vec<[Edge; 3]>> = cells.par_iter().map(|&cell| triangles(function, cell, has_lids)).collect();
    let mut numbers = FnvHashMap::default();
    let mut edges = Vec::new();
    let mut numbered = Vec::new();
    let mut crossed = Vec::new();
    for (cell, triangles) in cells.iter().zip(found) {
        if triangles.iter().any(|triangle| triangle[0].lid.is_none()) {
            crossed.push(cell.index);
        }
        for triangle in triangles {
            numbered.push(triangle.map(|edge| {
                *numbers.entry(edge).or_insert_with(|| {
                    edges.push(edge);
                    edges.len() as u32 - 1
                })
            }));
        }
    }
    let (vertices, is_true): (Vec<Vertex>, Vec<bool>) =
        edges.par_iter().map(|&edge| vertex(function, edge, cells[0].width())).unzip();
    numbered.retain(|triangle| triangle.iter().all(|&index| is_true[index as usize]));
    let is_lid = numbered.iter().map(|triangle| edges[triangle[0] as usize].lid.is_some()).collect();
    Piece { mesh: Mesh { vertices, triangles: numbered }.without_spare_vertices(), is_lid, crossed }
}

/// Right on a pole, a value is still inside or outside.
fn sample(function: &BoxFunction, point: DVec3) -> f64 {
    const HUGE: f64 = 1e300;
    function.value(point).clamp(-HUGE, HUGE)
}

fn triangles(function: &BoxFunction, cell: Cell, has_lids: bool) -> Vec<[Edge; 3]> {
    let values: [f64; 8] =
        std::array::from_fn(|bits| sample(function, (cell.index + corner(bits)).as_dvec3() * cell.width()));
    if !values.iter().all(|value| value.is_finite()) {
        return Vec::new();
    }
    let inside = values.map(|value| value < 0.0);
    let edge = |[a, b]: [usize; 2], lid| Edge { lower_end: cell.index + corner(a.min(b)), step: (a ^ b) as u8, lid };
    let mut triangles: Vec<[Edge; 3]> =
        triangles_in_cube(inside).map(|triangle| triangle.map(|ends| edge(ends, None))).collect();
    for (axis, is_high) in (0..3).flat_map(|axis| [(axis, false), (axis, true)]) {
        if has_lids && cell.is_against(axis, is_high) {
            let mut normal = [0; 3];
            normal[axis] = if is_high { 1 } else { -1 };
            triangles
                .extend(lid(inside, axis, is_high).into_iter().map(|lid| lid.map(|ends| edge(ends, Some(normal)))));
        }
    }
    triangles
}

/// The inside of one face of a cube, which is halved by the same diagonal as its tetrahedra.
fn lid(inside: [bool; 8], axis: usize, is_high: bool) -> Vec<[[usize; 2]; 3]> {
    let base = usize::from(is_high) << axis;
    let [across, up] = if is_high { [1, 2] } else { [2, 1] }.map(|turn| 1 << ((axis + turn) % 3));
    let mut triangles = Vec::new();
    for half in [[base, base | across, base | across | up], [base, base | across | up, base | up]] {
        let mut polygon = SmallVec::<[[usize; 2]; 4]>::new();
        for side in 0..3 {
            let [from, to] = [half[side], half[(side + 1) % 3]];
            if inside[from] {
                polygon.push([from, from]);
            }
            if inside[from] != inside[to] {
                polygon.push([from, to]);
            }
        }
        triangles.extend((2..polygon.len()).map(|index| [polygon[0], polygon[index - 1], polygon[index]]));
    }
    triangles
}

/// With whether it is on the surface, and not on a pole or a step.
fn vertex(function: &BoxFunction, edge: Edge, width: f64) -> (Vertex, bool) {
    let [from, to] = [edge.lower_end, edge.lower_end + corner(edge.step.into())].map(|node| node.as_dvec3() * width);
    let share = if edge.step == 0 { Some(0.0) } else { root(|share| sample(function, from.lerp(to, share))) };
    let position = from + (to - from) * share.unwrap_or(0.5).clamp(CLEARANCE, 1.0 - CLEARANCE);
    let normal = match edge.lid {
        Some(normal) => DVec3::from_array(normal.map(f64::from)),
        None => function.value_and_gradient(position).1.normalize_or_zero(),
    };
    (Vertex { position, normal, ..Vertex::default() }, share.is_some())
}

/// The zero of a function whose sign changes between 0 and 1, by false position and bisection in turn.
fn root(function: impl Fn(f64) -> f64) -> Option<f64> {
    const STEPS: usize = 36;
    /// A value this small, as a share of the smaller end, is a zero.
    const SMALL: f64 = 1e-3;
    /// Across a true zero, even as steep as a cube root, the leap shrinks below this share.
    const LEAP: f64 = 0.25;
    let [start, end] = [function(0.0), function(1.0)];
    let mut bracket = [(0.0, start), (1.0, end)];
    for step in 0..STEPS {
        let [(low, below), (high, above)] = bracket;
        let secant = low + (high - low) * below / (below - above);
        let share = if step > 2 && step % 2 == 1 { f64::midpoint(low, high) } else { secant };
        let value = function(share);
        if value.abs() <= SMALL * start.abs().min(end.abs()) {
            return Some(share);
        }
        bracket[usize::from((value < 0.0) != (start < 0.0))] = (share, value);
    }
    ((bracket[1].1 - bracket[0].1).abs() < LEAP * (end - start).abs()).then_some(bracket[0].0)
}
