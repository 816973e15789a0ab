//! A face's edges as closed rings, without those that it has twice.

use std::collections::VecDeque;

use crate::analysis::{BoxTree, Locator};
use crate::brep::dividing::lies_along;
use crate::brep::trim::ends_of;
use crate::nurbs::{Bounds, NurbsCurve, NurbsError};

/// A curve is turned round only if its end is this many times nearer than any start.
const CLEARLY_NEARER: f64 = 10.0;

/// An edge that a face has twice is a seam of the file's surface, and ours may have its seam elsewhere.
/// Edges that are out of order, or the wrong way round, are put right.
pub fn rings(loops: Vec<Vec<NurbsCurve>>, gap: f64) -> Result<Vec<Vec<NurbsCurve>>, NurbsError> {
    let mut curves: Vec<(usize, NurbsCurve)> = Vec::new();
    for (index, ring) in loops.into_iter().enumerate() {
        curves.extend(ring.into_iter().filter(|curve| curve.bounds().size() > gap).map(|curve| (index, curve)));
    }
    let mut is_doubled = vec![false; curves.len()];
    let tree = BoxTree::new(curves.iter().map(|(_, curve)| Bounds::of(ends_of(curve)).grown(gap)));
    for [first, second] in tree.overlapping_pairs() {
        let [a, b] = [&curves[first].1, &curves[second].1];
        let has_swapped_ends = (0..2).all(|end| ends_of(a)[end].distance(ends_of(b)[1 - end]) <= gap);
        if has_swapped_ends && lies_along(a, &[Locator::new(b)], gap) {
            is_doubled[first] = true;
            is_doubled[second] = true;
        }
    }
    let mut rest: VecDeque<_> =
        curves.into_iter().zip(is_doubled).filter_map(|(curve, is_doubled)| (!is_doubled).then_some(curve)).collect();

    let mut rings = Vec::new();
    while let Some((own_loop, first)) = rest.pop_front() {
        let [start, mut end] = ends_of(&first);
        let mut ring = vec![first];
        loop {
            let miss = |index: usize, which: usize| ends_of(&rest[index].1)[which].distance(end);
            let of_loop = (0..rest.len()).take_while(|&index| rest[index].0 == own_loop);
            let nearest = |which: usize| of_loop.clone().min_by(|&a, &b| miss(a, which).total_cmp(&miss(b, which)));
            let Some(in_order) = of_loop.clone().next() else { break };
            let mut next = (in_order, 0);
            if miss(in_order, 0) > gap {
                let [forwards, backwards] = [0, 1].map(|which| (nearest(which).unwrap_or(in_order), which));
                let is_turned = CLEARLY_NEARER * miss(backwards.0, 1) < miss(forwards.0, 0);
                next = if is_turned { backwards } else { forwards };
                if start.distance(end) <= miss(next.0, next.1) {
                    break;
                }
            }
            let Some((_, curve)) = rest.remove(next.0) else { break };
            let curve = if next.1 == 0 { curve } else { curve.reversed()? };
            end = ends_of(&curve)[1];
            ring.push(curve);
        }
        rings.push(ring);
    }
    Ok(rings)
}
