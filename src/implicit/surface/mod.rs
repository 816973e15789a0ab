//! The mesh of f(x, y, z) = 0. Each part that stands alone is refined by itself, so a tiny one is as round as any.

mod tetrahedra;

use std::collections::VecDeque;

use fnv::FnvHashSet;
use glam::{DAffine3, DVec3};
use rayon::prelude::*;

use self::tetrahedra::Piece;
use super::cell::{Cell, clusters};
use super::function::{BoxFunction, box_from_unit};
use crate::expression::{Expression, Regularity};
use crate::mesh::{Fineness, Mesh, Meshed};
use crate::numbers::angle_between;
use crate::nurbs::Bounds;

const FIRST_LEVEL: u32 = 4;
/// A part within a finer cell than this is a point to any use of a mesh.
const LAST_LEVEL: u32 = 22;
/// A cell away from the mesh holds nothing if its bounds say so within this many halvings.
const PROBED_LEVELS: u32 = 4;
/// A part of no more than this share of the limit on cells is refined even somewhat past that limit.
const SMALL_PART: usize = 16;
/// In radians. Triangles that turn more on average do not show the shape at all.
const TOO_COARSE: f64 = 0.5;
/// The gap is sampled at two points of a triangle, and may be this much wider elsewhere.
const SAMPLING_MARGIN: f64 = 1.1;

pub struct ImplicitMesher {
    function: BoxFunction,
    /// It has the same zeros, and bounds that a pole does not spoil.
    numerator: BoxFunction,
    has_lids: bool,
    design_from_unit: DAffine3,
}

/// How near a piece of mesh is to the surface.
struct Quality {
    deviation: f64,
    /// The angle between the normals of a triangle, averaged by area.
    turn: f64,
}

impl ImplicitMesher {
    /// The formula is negative inside. With lids, the inside is closed where the box cuts it.
    pub fn new(formula: Expression, bounds: Bounds, has_lids: bool, placement: DAffine3) -> Self {
        Self {
            numerator: BoxFunction::new(formula.as_ratio().numerator, bounds),
            function: BoxFunction::new(formula, bounds),
            has_lids,
            design_from_unit: placement * box_from_unit(bounds),
        }
    }

    /// Placed in the design. Up to the first number of cells it goes after every detail, such as a sharp edge, and up to
    /// the second only after roundness on the whole.
    pub fn mesh(&self, fineness: Fineness, [for_detail, for_roundness]: [usize; 2]) -> Meshed {
        let mut cells = vec![Cell::whole(false)];
        for _ in 0..FIRST_LEVEL {
            cells = self.halved(&cells);
        }
        let mut held = cells.len();
        let mut parts = VecDeque::from(clusters(&cells));
        let mut meshes = Vec::new();
        let mut result = Meshed::default();
        while let Some(cells) = parts.pop_front() {
            let piece = tetrahedra::piece(&self.function, &cells, self.has_lids);
            let quality = self.quality(&piece, cells[0].width());
            let stray = self.stray(&cells, &piece);
            let is_fine = quality.deviation <= fineness.tolerance && quality.turn <= fineness.turn;
            // Halving the cells of a surface makes about four of each.
            let growth = 3 * cells.len();
            let max_cells = if quality.turn > fineness.turn { for_roundness } else { for_detail };
            let limit = if growth < max_cells / SMALL_PART { 2 * max_cells } else { max_cells };
            if (!is_fine || stray.is_some()) && cells[0].level < LAST_LEVEL && held + growth <= limit {
                let children = self.halved(&cells);
                held = held + children.len() - cells.len();
                parts.extend(clusters(&children));
                continue;
            }
            let doubt = stray.or((quality.turn > TOO_COARSE).then(|| cells[cells.len() / 2]));
            result.doubts.extend(doubt.map(|cell| self.design_from_unit.transform_point3(cell.bounds().center())));
            result.deviation = Some(quality.deviation.max(result.deviation.unwrap_or(0.0)));
            result.is_rough |= quality.turn > fineness.turn;
            meshes.push(piece.mesh);
        }
        Meshed { mesh: Mesh::joined(meshes).transformed(self.design_from_unit), ..result }
    }

    /// The children that may hold some of the surface or of a lid.
    fn halved(&self, cells: &[Cell]) -> Vec<Cell> {
        let may_hold_lid = |cell: &Cell| {
            let range = || self.function.range(cell.bounds());
            self.has_lids && cell.is_on_border() && range().low < 0.0 && range().regularity != Regularity::Undefined
        };
        let children = cells.par_iter().flat_map_iter(|cell| cell.children());
        children.filter(|cell| may_hold_lid(cell) || self.numerator.enclosure(cell.bounds()).is_some()).collect()
    }

    /// A cell away from the mesh in which the formula may still vanish.
    fn stray(&self, cells: &[Cell], piece: &Piece) -> Option<Cell> {
        let crossed: FnvHashSet<_> = piece.crossed.iter().collect();
        let is_away =
            |cell: Cell| !crossed.contains(&cell.index) && cell.neighbourhood().all(|index| !crossed.contains(&index));
        cells.par_iter().copied().find_first(|&cell| is_away(cell) && self.may_vanish(cell, PROBED_LEVELS))
    }

    fn may_vanish(&self, cell: Cell, halvings: u32) -> bool {
        if self.numerator.enclosure(cell.bounds()).is_none() {
            false
        } else if halvings == 0 {
            self.function.range(cell.bounds()).regularity != Regularity::Jumps
        } else {
            cell.children().any(|child| self.may_vanish(child, halvings - 1))
        }
    }

    fn quality(&self, piece: &Piece, width: f64) -> Quality {
        let map = self.design_from_unit.matrix3;
        let for_gradients = map.inverse().transpose();
        let widest = (map * DVec3::splat(width)).length();
        let gap = |point: DVec3| {
            let (value, gradient) = self.function.value_and_gradient(point);
            if value == 0.0 { 0.0 } else { (value.abs() / (for_gradients * gradient).length()).min(widest) }
        };
        let measure = |(&triangle, _): (&[u32; 3], &bool)| {
            let [a, b, c] = piece.mesh.corners(triangle);
            let sides = [[a, b], [b, c], [c, a]].map(|[from, to]| ((map * (to - from)).length(), from.midpoint(to)));
            let longest =
                sides.into_iter().fold(sides[0], |longest, side| if side.0 > longest.0 { side } else { longest });
            let [p, q, r] = triangle.map(|index| for_gradients * piece.mesh.vertices[index as usize].normal);
            let turn = angle_between(p, q).max(angle_between(q, r)).max(angle_between(r, p));
            (gap((a + b + c) / 3.0).max(gap(longest.1)), (map * (b - a)).cross(map * (c - a)).length(), turn)
        };
        let triangles = piece.mesh.triangles.par_iter().zip(&piece.is_lid).filter(|(_, is_lid)| !**is_lid);
        let mut deviation: f64 = 0.0;
        let mut whole_area = f64::MIN_POSITIVE;
        let mut turns = 0.0;
        for (gap, area, turn) in triangles.map(measure).collect::<Vec<_>>() {
            deviation = deviation.max(SAMPLING_MARGIN * gap);
            whole_area += area;
            turns += area * turn;
        }
        Quality { deviation, turn: turns / whole_area }
    }
}
