//! Where measured points turn a corner.

use glam::DVec3;

use crate::numbers::angle_between;
use crate::nurbs::distance_to_segment;

/// A turn is measured over at least this many tolerances to each side, which rides over noise.
const ARM: f64 = 8.0;

/// In radians. A point that turns by the first is a corner if the path beside it is much straighter on both sides,
/// by the second if it is straight on one, and by the third in any case.
const LEAST_TURNS: [f64; 3] = [0.25, 0.55, 1.55];

/// How many times more than its neighbours it must turn, in the first two cases.
const CONTRASTS: [f64; 2] = [3.0, 10.0];

/// Bounds the search for an arm's end where the points crowd.
const MAX_ARM_POINTS: usize = 256;

pub fn turn(before: DVec3, at: DVec3, after: DVec3) -> f64 {
    angle_between(at - before, after - at)
}

/// The indices of the corners, in rising order. A closed path lists each point once.
pub fn corners(points: &[DVec3], closed: bool, tolerance: f64) -> Vec<usize> {
    let count = points.len();
    let step = |index: usize, by: isize| {
        let other = index as isize + by;
        if closed {
            Some(other.rem_euclid(count as isize) as usize)
        } else {
            usize::try_from(other).ok().filter(|&other| other < count)
        }
    };
    let arm_end = |index: usize, way: isize| {
        let ahead = (1..count.min(MAX_ARM_POINTS) as isize).map_while(|by| step(index, way * by));
        ahead.into_iter().find(|&other| points[other].distance(points[index]) >= ARM * tolerance)
    };
    let arms: Vec<Option<[usize; 2]>> =
        (0..count).map(|index| Some([arm_end(index, -1)?, arm_end(index, 1)?])).collect();
    let turn_at =
        |index: usize| arms[index].map_or(0.0, |[before, after]| turn(points[before], points[index], points[after]));

    let mut found = Vec::new();
    for (index, ends) in arms.iter().enumerate() {
        let Some(ends) = ends else { continue };
        let own = turn_at(index);
        let beside = ends.map(turn_at);
        // So much of the turn may be noise.
        let sure = own - ends.iter().map(|&end| tolerance / points[end].distance(points[index])).sum::<f64>();
        let stands_out = (sure > LEAST_TURNS[0] && own > CONTRASTS[0] * beside[0].max(beside[1]))
            || (sure > LEAST_TURNS[1] && own > CONTRASTS[1] * beside[0].min(beside[1]))
            || own > LEAST_TURNS[2];
        // The points on its arms see the same corner, less sharply.
        let on_arm = |way: isize, end: usize| {
            (1..).map_while(move |by| step(index, way * by)).take_while(move |&other| other != end)
        };
        if stands_out
            && on_arm(-1, ends[0]).all(|other| turn_at(other) < own)
            && on_arm(1, ends[1]).all(|other| turn_at(other) <= own)
        {
            found.push(index);
        }
    }
    found
}

/// Of the points around the chord that is nearest to `target`, the one that turns most and is not `known` yet.
pub fn sharpest_near(points: &[DVec3], closed: bool, target: DVec3, known: &[usize]) -> Option<usize> {
    let count = points.len();
    let gap = |chord: &usize| distance_to_segment(target, [points[*chord], points[(chord + 1) % count]]);
    let chord = (0..count - usize::from(!closed)).min_by(|a, b| gap(a).total_cmp(&gap(b)))?;
    let turn_at =
        |&index: &usize| turn(points[(index + count - 1) % count], points[index], points[(index + 1) % count]);
    (chord + count - 1..=chord + count + 2)
        .map(|index| index % count)
        .filter(|index| (closed || (1..count - 1).contains(index)) && !known.contains(index))
        .filter(|index| turn_at(index) > LEAST_TURNS[0])
        .max_by(|a, b| turn_at(a).total_cmp(&turn_at(b)))
}
