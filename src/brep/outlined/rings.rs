//! A face's edges as closed rings, without those that it has twice.

use std::collections::VecDeque;

use glam::DVec3;

use crate::analysis::{BoxTree, Locator};
use crate::brep::dividing::lies_along;
use crate::brep::trim::{ends_of, probes};
use crate::nurbs::{Bounds, NurbsCurve, NurbsError};

/// A curve is turned round only if its end is this many times nearer than any start.
const CLEARLY_NEARER: f64 = 10.0;
/// Edges that miss each other by less than this share of their loop's size stay in the file's order. A corner may be
/// looser than its shortest edge is long, and going on with the nearest would then leave that edge out.
const LOOSE_CORNER: f64 = 1e-3;

struct Listed {
    own_loop: usize,
    position: usize,
    /// Whether the edge before it was one of those that are left out.
    follows_seam: bool,
    curve: NurbsCurve,
}

pub struct Rings {
    pub curves: Vec<Vec<NurbsCurve>>,
    /// A point of each edge that was left out. The face is on both sides of it.
    pub on_seams: Vec<DVec3>,
}

impl Rings {
    /// An edge that a face has twice is a seam of the file's surface, and ours may have its seam elsewhere.
    /// Edges that are out of order, or the wrong way round, are put right.
    pub fn of(loops: Vec<Vec<NurbsCurve>>, gap: f64) -> Result<Self, NurbsError> {
        let mut curves: Vec<(usize, NurbsCurve)> = Vec::new();
        let mut sizes = Vec::new();
        for (index, ring) in loops.into_iter().enumerate() {
            sizes.push(ring.iter().map(NurbsCurve::bounds).fold(Bounds::EMPTY, Bounds::union).size());
            curves.extend(ring.into_iter().filter(|curve| curve.bounds().size() > gap).map(|curve| (index, curve)));
        }
        let mut is_doubled = vec![false; curves.len()];
        let mut on_seams = Vec::new();
        let tree = BoxTree::new(curves.iter().map(|(_, curve)| Bounds::of(ends_of(curve)).grown(gap)));
        for [first, second] in tree.overlapping_pairs() {
            let [a, b] = [&curves[first].1, &curves[second].1];
            let has_swapped_ends = (0..2).all(|end| ends_of(a)[end].distance(ends_of(b)[1 - end]) <= gap);
            if has_swapped_ends && lies_along(a, &[Locator::new(b)], gap) {
                is_doubled[first] = true;
                is_doubled[second] = true;
                on_seams.extend(probes(a, 1));
            }
        }
        let mut rest = VecDeque::new();
        let mut follows_seam = false;
        for ((own_loop, curve), is_doubled) in curves.into_iter().zip(is_doubled) {
            if !is_doubled {
                rest.push_back(Listed { own_loop, position: rest.len(), follows_seam, curve });
            }
            follows_seam = is_doubled;
        }
        Ok(Self { curves: chained(rest, &sizes, gap)?, on_seams })
    }
}

/// `sizes` has that of each loop.
fn chained(mut rest: VecDeque<Listed>, sizes: &[f64], gap: f64) -> Result<Vec<Vec<NurbsCurve>>, NurbsError> {
    let mut rings = Vec::new();
    while let Some(Listed { own_loop, mut position, curve: first, .. }) = rest.pop_front() {
        let [start, mut end] = ends_of(&first);
        let mut ring = vec![first];
        while let Some(listed) = rest.front().filter(|listed| listed.own_loop == own_loop) {
            let miss = |index: usize, which: usize| ends_of(&rest[index].curve)[which].distance(end);
            let is_listed_next = listed.position == position + 1 && !listed.follows_seam;
            let slack = if is_listed_next { gap.max(LOOSE_CORNER * sizes[own_loop]) } else { gap };
            let mut next = (0, 0);
            if miss(0, 0) > slack {
                let of_loop = (0..rest.len()).take_while(|&index| rest[index].own_loop == own_loop);
                let nearest = |which| of_loop.clone().min_by(|&a, &b| miss(a, which).total_cmp(&miss(b, which)));
                let [forwards, backwards] = [0, 1].map(|which| (nearest(which).unwrap_or(0), which));
                let is_turned = CLEARLY_NEARER * miss(backwards.0, 1) < miss(forwards.0, 0);
                next = if is_turned { backwards } else { forwards };
                if start.distance(end) <= miss(next.0, next.1) {
                    break;
                }
            }
            let Some(taken) = rest.remove(next.0) else { break };
            let curve = if next.1 == 0 { taken.curve } else { taken.curve.reversed()? };
            position = taken.position;
            end = ends_of(&curve)[1];
            ring.push(curve);
        }
        rings.push(ring);
    }
    Ok(rings)
}
