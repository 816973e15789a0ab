//! The places where the cells stayed undecided. A small one holds a singular point.

use glam::DVec3;
use nalgebra::{SMatrix, SVector};

use super::marching::Sample;
use super::system::System;
use crate::analysis::{BoxTree, Groups};
use crate::implicit::cell::{Cell, bounds_of};
use crate::nurbs::Bounds;

/// As shares of the box. A site below the first is a point: no screen shows more in it. Up to the second, branches
/// still run on to a singular point that is found in it. Below the third, its middle is as good as any point.
const RESOLVED: f64 = 5e-3;
const LINKED: f64 = 0.1;
const EXACT: f64 = 1e-7;

pub struct Site {
    pub cells: Vec<Cell>,
    pub bounds: Bounds,
    /// Where the gradient vanishes, or the surfaces touch.
    singular_point: Option<DVec3>,
}

/// Clusters that lie within their own size of each other are the fringes of one site.
pub fn sites(system: &System, clusters: Vec<Vec<Cell>>) -> Vec<Site> {
    let reaches = clusters.iter().map(|cluster| {
        let bounds = bounds_of(cluster);
        if bounds.size() < RESOLVED { bounds.grown(bounds.size()) } else { Bounds::of([bounds.center()]) }
    });
    let mut groups = Groups::new(clusters.len());
    for [a, b] in BoxTree::new(reaches).overlapping_pairs() {
        groups.unite(a, b);
    }
    let site = |members: Vec<usize>| {
        let cells: Vec<Cell> = members.iter().flat_map(|&member| &clusters[member]).copied().collect();
        let bounds = bounds_of(&cells);
        let is_worth_a_search = (EXACT..LINKED).contains(&bounds.size());
        Site { cells, bounds, singular_point: is_worth_a_search.then(|| singular_point(system, bounds)).flatten() }
    };
    groups.into_lists().into_iter().map(site).collect()
}

impl Site {
    pub fn is_resolved(&self) -> bool {
        self.bounds.size() < RESOLVED
    }

    pub fn takes_branches(&self) -> bool {
        self.is_resolved() || self.singular_point.is_some()
    }

    /// Where the branches that stop at `ends` meet. If all come from one side, they run on to the far one.
    pub fn point(&self, ends: &[Sample]) -> DVec3 {
        /// The length of the mean of their tangents.
        const ONE_SIDED: f64 = 0.9;
        let heading = ends.iter().map(|end| end.tangent).sum::<DVec3>() / ends.len() as f64;
        let centers = self.cells.iter().map(|cell| cell.bounds().center());
        let far_side = centers.max_by(|a, b| a.dot(heading).total_cmp(&b.dot(heading)));
        self.singular_point.or(far_side.filter(|_| heading.length() > ONE_SIDED)).unwrap_or(self.bounds.center())
    }

    /// Whether it is only a pole that the numerator shares, and so no part of the curve.
    pub fn is_pole(&self, system: &System) -> bool {
        /// The undecided cells reach this many of their widths from it.
        const FRINGE: f64 = 16.0;
        self.cells.iter().all(|cell| system.may_have_pole(cell.bounds().grown(FRINGE * cell.width())))
    }
}

/// Gauss-Newton on f = g = 0 and ∇f × ∇g = 0, each scaled by its size at the site's corners.
fn singular_point(system: &System, site: Bounds) -> Option<DVec3> {
    /// At a multiple root each step gains only a bit or less.
    const STEPS: usize = 60;
    /// Shares of the site's size: the step of the differences, and how far outside the point may be.
    const DIFFERENCE: f64 = 1e-5;
    const OUTSIDE: f64 = 0.25;
    /// Of the scaled equations.
    const SOLVED: f64 = 1e-4;
    const RANKLESS: f64 = 1e-12;
    const SVD_ITERATIONS: usize = 100;

    let equations = |point: DVec3| {
        let [(f, gradient_f), (g, gradient_g)] = system.values_and_gradients(point);
        (f, g, gradient_f.cross(gradient_g))
    };
    let size = site.size();
    let mut scales = DVec3::splat(f64::MIN_POSITIVE);
    for (f, g, tangent) in Bounds::of([site.center()]).grown(size).corners().map(equations) {
        scales = scales.max(DVec3::new(f.abs(), g.abs(), tangent.length()));
    }
    let residual = |point: DVec3| {
        let (f, g, tangent) = equations(point);
        let [x, y, z] = (tangent / scales.z).to_array();
        SVector::from([f / scales.x, g / scales.y, x, y, z])
    };

    let mut point = site.center();
    let mut best = (residual(point).norm(), point);
    for _ in 0..STEPS {
        let columns = DVec3::AXES
            .map(|axis| axis * DIFFERENCE * size)
            .map(|step| (residual(point + step) - residual(point - step)) / (2.0 * DIFFERENCE));
        let jacobian = SMatrix::<f64, 5, 3>::from_columns(&columns);
        if !jacobian.norm().is_finite() {
            break;
        }
        let step =
            jacobian.try_svd(true, true, f64::EPSILON, SVD_ITERATIONS)?.solve(&residual(point), RANKLESS).ok()?;
        point -= DVec3::new(step.x, step.y, if system.is_flat() { 0.0 } else { step.z }).clamp_length_max(0.5) * size;
        let left = residual(point).norm();
        if left < best.0 {
            best = (left, point);
        }
    }
    let (left, point) = best;
    (left < SOLVED && site.distance_squared(point).sqrt() <= OUTSIDE * size).then_some(point)
}
