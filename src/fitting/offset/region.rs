//! The region that closed curves in one plane bound.

use glam::DVec3;

use crate::analysis::{BoxTree, Straightness, Stretch, winding_number};
use crate::numbers::steps;
use crate::nurbs::{Bounds, NurbsCurve};

/// A curve lies inside another if this many points of it do. They are placed to miss its knots, where it may touch.
const PROBES: usize = 16;
const PROBED_SHARES: [f64; 2] = [0.013, 0.971];

pub struct Region<'a> {
    curves: &'a [NurbsCurve],
    up: DVec3,
    tree: BoxTree,
    is_hole: Vec<bool>,
}

impl<'a> Region<'a> {
    /// A curve that lies inside an odd number of others is a hole.
    pub fn new(curves: &'a [NurbsCurve], up: DVec3) -> Self {
        let tree = BoxTree::new(curves.iter().map(|curve| curve.bounds().grown(curve.bounds().negligible())));
        let areas: Vec<f64> = curves.iter().map(|curve| signed_area(curve, up).abs()).collect();
        let mut is_hole = Vec::new();
        for (curve, area) in curves.iter().zip(&areas) {
            let probes: Vec<DVec3> =
                steps(PROBED_SHARES, PROBES).map(|share| curve.at(curve.knots().at_share(share))).collect();
            let surrounds = |&other: &usize| {
                areas[other] > *area && probes.iter().all(|&point| winding_number(&curves[other], point, up) != 0)
            };
            is_hole.push(tree.overlapping(Bounds::of([probes[0]])).into_iter().filter(surrounds).count() % 2 == 1);
        }
        Self { curves, up, tree, is_hole }
    }

    pub fn is_hole(&self, curve: usize) -> bool {
        self.is_hole[curve]
    }

    pub fn contains(&self, point: DVec3) -> bool {
        let mut depth = 0;
        for index in self.tree.overlapping(Bounds::of([point])) {
            if winding_number(&self.curves[index], point, self.up) != 0 {
                depth += if self.is_hole[index] { -1 } else { 1 };
            }
        }
        depth > 0
    }
}

/// Roughly, and positive if the curve runs anticlockwise about `up`.
pub fn signed_area(curve: &NurbsCurve, up: DVec3) -> f64 {
    let origin = curve.points()[0];
    let swept = |stretch: &Stretch| (stretch.ends[0] - origin).cross(stretch.ends[1] - origin).dot(up) / 2.0;
    Stretch::all(curve, Straightness::FINE).iter().map(swept).sum()
}
