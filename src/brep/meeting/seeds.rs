//! Places from which to look for the branches.

use std::collections::VecDeque;

use glam::DVec3;

use super::pair::Pair;
use crate::brep::locator::{Foot, Window};
use crate::nurbs::Side;

/// A cell is halved until its radius is within this share of the smaller surface,
const COARSEST: f64 = 0.04;
/// and within this share of the other surface's radius of curvature,
const SHARE_OF_BEND: f64 = 0.3;
/// but not below this share of the size.
const FINEST: f64 = 5e-4;
/// Where the surfaces coincide every cell is near, so halving stops after this many.
const MAX_CELLS: usize = 6000;
/// A cell lies within this many times the distance from its middle to its corners.
const BULGE: f64 = 1.25;

pub struct Seed {
    pub point: DVec3,
    pub feet: [Foot; 2],
    /// Of its cell.
    pub radius: f64,
}

impl Pair<'_> {
    /// A point in each small cell of one surface that may reach the other.
    pub fn seeds(&self, own: usize) -> Vec<Seed> {
        let surface = self.locators[own].surface;
        let other = self.locators[1 - own];
        let mut open = VecDeque::from(self.locators[own].cells_within(other.bounds.grown(self.tolerance)));
        let mut seeds = Vec::new();
        let mut halvings = 0;
        while let Some(cell) = open.pop_front() {
            let middle = cell.map(|[from, to]| from.midpoint(to));
            let centre = surface.at(middle);
            let corners = [[0, 0], [1, 0], [1, 1], [0, 1]].map(|[i, j]| surface.at([cell[0][i], cell[1][j]]));
            let radius = BULGE * corners.iter().map(|corner| corner.distance(centre)).fold(0.0, f64::max);
            if other.bounds.distance_squared(centre) > radius * radius {
                continue;
            }
            let foot = other.closest(centre);
            let heights = corners.map(|corner| foot.height(corner));
            let limit = self.largest_radius(1 - own, foot);
            if foot.distance > radius + self.tolerance {
                continue;
            }
            if radius > limit && halvings < MAX_CELLS {
                halvings += 1;
                let along_u = corners[0].distance(corners[1]) + corners[3].distance(corners[2]);
                let along_v = corners[0].distance(corners[3]) + corners[1].distance(corners[2]);
                open.extend(halves(cell, usize::from(along_v > along_u)));
                continue;
            }
            let point = crossing_of(corners, heights).unwrap_or(centre);
            let mut feet = [surface.foot_within(point, middle, cell), foot];
            feet.rotate_left(own);
            seeds.push(Seed { point, feet, radius });
        }
        seeds
    }

    fn largest_radius(&self, side: usize, foot: Foot) -> f64 {
        let [gaussian, mean] = self.locators[side].surface.jet(foot.uv, [Side::After; 2]).curvatures(foot.normal);
        let sharpest = mean.abs() + (mean * mean - gaussian).max(0.0).sqrt();
        (COARSEST * self.size).min(SHARE_OF_BEND / sharpest).max(FINEST * self.size)
    }
}

fn halves(cell: Window, axis: usize) -> [Window; 2] {
    let middle = cell[axis][0].midpoint(cell[axis][1]);
    let mut halves = [cell; 2];
    halves[0][axis][1] = middle;
    halves[1][axis][0] = middle;
    halves
}

/// The middle of the line of height 0 through a cell. Starting there finds a branch that only clips a corner.
fn crossing_of(corners: [DVec3; 4], heights: [f64; 4]) -> Option<DVec3> {
    let mut crossings = Vec::new();
    for (from, to) in [(0, 1), (1, 2), (2, 3), (3, 0)] {
        if (heights[from] < 0.0) != (heights[to] < 0.0) {
            crossings.push(corners[from].lerp(corners[to], heights[from] / (heights[from] - heights[to])));
        }
    }
    (!crossings.is_empty()).then(|| crossings.iter().sum::<DVec3>() / crossings.len() as f64)
}
