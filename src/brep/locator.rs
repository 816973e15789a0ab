//! The closest point on a surface: a tree of boxes over nearly flat cells, then Newton's method.

use glam::{DVec2, DVec3};

use crate::analysis::BoxTree;
use crate::mesh::{Fineness, Sheet};
use crate::nurbs::tolerance::ROUNDING;
use crate::nurbs::{Bounds, NurbsSurface, Side, SurfaceJet};

/// In radians. A cell that turns no more than this has one closest point for any target near it.
const CELL_TURN: f64 = 0.5;
/// How far a cell may stand off its corners, as a share of the surface's size.
const CELL_SAG: f64 = 5e-3;
/// Newton's method needs about five, and beside a pole several times that.
const MAX_STEPS: usize = 30;
/// Where the distance has no bowl to aim at, a step goes this many times as far as the tangent plane says.
const STRIDE: f64 = 9.0;
const MAX_BACKTRACKS: usize = 10;
/// Tangents that span less than this share of the product of their lengths are parallel.
const PARALLEL: f64 = 1e-12;
/// A parameter that moves the point by less than this share of what the other does has collapsed.
const COLLAPSED: f64 = 1e-11;

/// A range of u and a range of v.
pub type Window = [[f64; 2]; 2];

/// The place on a surface that is nearest to a target.
#[derive(Clone, Copy, Debug)]
pub struct Foot {
    pub uv: [f64; 2],
    pub point: DVec3,
    /// Zero where the surface has no area.
    pub normal: DVec3,
    pub distance: f64,
}

impl Foot {
    /// How far a point is above the tangent plane.
    pub fn height(&self, point: DVec3) -> f64 {
        (point - self.point).dot(self.normal)
    }

    /// How far the target is to the side, which is more than rounding only beyond an edge.
    pub fn overhang(&self, target: DVec3) -> f64 {
        (target - self.point - self.normal * self.height(target)).length()
    }
}

impl NurbsSurface {
    /// The foot that is reached from `start` without leaving the window.
    pub(crate) fn foot_within(&self, target: DVec3, start: [f64; 2], window: Window) -> Foot {
        let [low, high] = [0, 1].map(|end| DVec2::new(window[0][end], window[1][end]));
        let sides = |uv: DVec2| [0, 1].map(|axis| if uv[axis] == high[axis] { Side::Before } else { Side::After });
        let mut uv = DVec2::from(start).max(low).min(high);
        let mut jet = self.jet(uv.into(), sides(uv));
        'descent: for _ in 0..MAX_STEPS {
            let extent = (jet.first[0] * (high.x - low.x)).length() + (jet.first[1] * (high.y - low.y)).length();
            let rounding = ROUNDING * (target.abs().max_element() + extent);
            let mut step = newton_step(&jet, target, uv, [low, high]);
            if (jet.first[0] * step.x + jet.first[1] * step.y).length() <= rounding {
                break;
            }
            for _ in 0..MAX_BACKTRACKS {
                let next = (uv + step).max(low).min(high);
                let there = self.jet(next.into(), sides(next));
                if there.point.distance(target) <= jet.point.distance(target) + rounding {
                    uv = next;
                    jet = there;
                    continue 'descent;
                }
                step /= 3.0;
            }
            break;
        }
        let normal = self.regular_normal(&jet).or_else(|| self.normal_from(uv.into(), sides(uv)));
        Foot {
            uv: uv.into(),
            point: jet.point,
            normal: normal.unwrap_or_default(),
            distance: jet.point.distance(target),
        }
    }
}

/// Towards the least distance. A parameter that is held at a limit, or that has collapsed, stays.
fn newton_step(jet: &SurfaceJet, target: DVec3, uv: DVec2, [low, high]: [DVec2; 2]) -> DVec2 {
    let offset = target - jet.point;
    let pull = DVec2::from(jet.first.map(|tangent| tangent.dot(offset)));
    let metric = DVec2::from(jet.first.map(DVec3::length_squared));
    let stiffness = metric - DVec2::from(jet.second.map(|bend| bend.dot(offset)));
    let reach = metric * (high - low) * (high - low);
    let is_free = |axis: usize, way: f64| {
        let is_held = (uv[axis] <= low[axis] && way < 0.0) || (uv[axis] >= high[axis] && way > 0.0);
        !is_held && reach[axis] > COLLAPSED * COLLAPSED * reach.max_element()
    };

    let shear = jet.first[0].dot(jet.first[1]);
    for (diagonal, coupling) in [(stiffness, shear - jet.twist.dot(offset)), (metric / STRIDE, shear / STRIDE)] {
        let determinant = diagonal.x * diagonal.y - coupling * coupling;
        if diagonal.x > 0.0 && determinant > PARALLEL * metric.x * metric.y {
            let step = DVec2::new(diagonal.y * pull.x - coupling * pull.y, diagonal.x * pull.y - coupling * pull.x);
            if is_free(0, step.x) && is_free(1, step.y) {
                return (step / determinant).clamp(low - high, high - low);
            }
            break;
        }
    }
    let gain = |axis: usize| if is_free(axis, pull[axis]) { pull[axis].powi(2) / metric[axis] } else { 0.0 };
    let axis = usize::from(gain(1) > gain(0));
    let mut step = DVec2::ZERO;
    if gain(axis) > 0.0 {
        step[axis] = pull[axis] / if stiffness[axis] > 0.0 { stiffness[axis] } else { metric[axis] / STRIDE };
    }
    step.clamp(low - high, high - low)
}

/// Finds the closest point of a whole surface, and is worth keeping for many queries.
pub struct SurfaceLocator<'a> {
    pub surface: &'a NurbsSurface,
    pub bounds: Bounds,
    cells: Vec<Window>,
    /// Of each cell, with v running fastest.
    corners: Vec<[DVec3; 4]>,
    tree: BoxTree,
}

impl<'a> SurfaceLocator<'a> {
    pub fn new(surface: &'a NurbsSurface) -> Self {
        let size = surface.bounds().size();
        let grid = surface.grid(Fineness::new(CELL_SAG * size, CELL_TURN)).unwrap_or_else(|_| surface.first_grid());
        let points = surface.positions(&grid);
        let width = grid[1].len();
        let mut cells = Vec::new();
        let mut boxes = Vec::new();
        let mut all_corners = Vec::new();
        for (row, us) in grid[0].windows(2).enumerate() {
            for (column, vs) in grid[1].windows(2).enumerate() {
                let own = [0, 1, width, width + 1].map(|step| points[row * width + column + step]);
                all_corners.push(own);
                let corners = Bounds::of(own);
                cells.push([[us[0], us[1]], [vs[0], vs[1]]]);
                boxes.push(corners.grown((CELL_SAG * size).min(CELL_TURN / 4.0 * corners.size())));
            }
        }
        let bounds = boxes.iter().copied().fold(Bounds::EMPTY, Bounds::union);
        Self { surface, bounds, cells, corners: all_corners, tree: BoxTree::new(boxes) }
    }

    pub fn closest(&self, target: DVec3) -> Foot {
        self.search(target, f64::INFINITY)
    }

    /// Quicker, where most targets are further away.
    pub fn closest_within(&self, target: DVec3, reach: f64) -> Option<Foot> {
        Some(self.search(target, reach)).filter(|foot| foot.distance < reach)
    }

    fn search(&self, target: DVec3, reach: f64) -> Foot {
        let uv = self.surface.domain().map(|[from, _]| from);
        let mut best = Foot { uv, point: self.surface.points()[0], normal: DVec3::ZERO, distance: reach };
        self.tree.search_nearest(target, |index| {
            let cell = self.cells[index];
            let foot = self.surface.foot_within(target, cell.map(|[from, to]| from.midpoint(to)), cell);
            if foot.distance < best.distance {
                best = foot;
            }
            // Seen from beyond its centre of curvature, a cell has a least distance at each rim.
            for (corner, point) in self.corners[index].iter().enumerate() {
                if point.distance(target) < best.distance - self.bounds.rounding() {
                    best = self.surface.foot_within(target, [cell[0][corner / 2], cell[1][corner % 2]], cell);
                }
            }
            best.distance
        });
        best
    }

    /// The foot near `start`, unless the target hangs over an edge there: it may have crossed a seam or a pole.
    pub fn following(&self, target: DVec3, start: [f64; 2], slack: f64) -> Foot {
        let near = self.surface.foot_within(target, start, self.surface.domain());
        if near.overhang(target) <= slack {
            return near;
        }
        let anywhere = self.closest(target);
        if anywhere.distance < near.distance { anywhere } else { near }
    }

    pub fn cells_within(&self, bounds: Bounds) -> Vec<Window> {
        self.tree.overlapping(bounds).into_iter().map(|index| self.cells[index]).collect()
    }
}
