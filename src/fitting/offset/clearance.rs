//! Which parts of the tracks keep their distance from every source.
//!
//! This is decided on the true offset, before anything is fitted, so no approximation can blur it.

use glam::DVec3;

use super::Setup;
use super::track::{Corner, Spoke, Track};
use crate::analysis::{BoxTree, Deviation, Locator, Straightness, Stretch};
use crate::nurbs::{Bounds, NurbsCurve, distance_to_segment};

/// All of these are shares of the size. A distance is known this well.
const NOISE: f64 = 2e-12;

/// Points are tried this much further out, so that a slot exactly two distances wide has no room in it.
const NUDGE: f64 = 1e-11;

/// Between two clear samples, nothing that intrudes by more than this goes unseen.
const UNSEEN_DEPTH: f64 = 1e-6;

/// Between two blocked samples, no clear stretch longer than this goes unseen.
const UNSEEN_LENGTH: f64 = 2e-4;

/// Beside a loose end, the tracks are searched down to this.
const SEARCHED_LENGTH: f64 = 1e-8;

/// What the offset must keep clear of: the sources, and the points of its own sharp corners.
pub struct Obstacles {
    setup: Setup,
    locator: Locator,
    sharp_corners: Vec<Corner>,
    /// A box for each of those.
    tree: BoxTree,
}

/// A range of one track that belongs to the offset.
#[derive(Clone, Copy, Debug)]
pub struct Portion {
    pub track: usize,
    pub range: [f64; 2],
    pub ends: [DVec3; 2],
}

#[derive(Clone, Copy)]
struct Sample {
    t: f64,
    spoke: Spoke,
    point: DVec3,
    /// How much too near it is, if it is.
    depth: Option<f64>,
}

impl Obstacles {
    pub fn new(sources: &[NurbsCurve], corners: &[Corner], setup: Setup) -> Self {
        let stretches = sources.iter().flat_map(|source| Stretch::all(source, Straightness::FINE)).collect();
        let sharp_corners: Vec<Corner> = corners.iter().copied().filter(|corner| corner.tip.is_some()).collect();
        let around =
            |corner: &Corner| Bounds::of(corner.tip.into_iter().chain([corner.point])).grown(1.01 * setup.distance);
        Self {
            setup,
            locator: Locator::over(stretches),
            tree: BoxTree::new(sharp_corners.iter().map(around)),
            sharp_corners,
        }
    }

    /// How far the point `margin` beyond the track lies inside what is that much nearer to the sources.
    fn depth(&self, track: &Track, spoke: Spoke, margin: f64) -> Option<f64> {
        let Setup { distance, size, rounding, .. } = self.setup;
        let radius = distance + margin + NUDGE * size + rounding;
        let point = spoke.foot + spoke.normal * radius;
        let closest = self.locator.closest(point);
        let depth = radius - closest.distance;
        // Where the side of a sharp corner runs along another part of the offset, only one of them may stay.
        let own_corner = track.sharp_corner();
        let yields = own_corner.is_some_and(|corner| closest.point.distance(corner) > self.setup.link_reach());
        if depth > if yields { -NOISE * size } else { NOISE * size } {
            return Some(depth.max(0.0));
        }
        let own_index = self.sharp_corners.iter().position(|corner| Some(corner.point) == own_corner);
        for index in self.tree.overlapping(Bounds::of([point])) {
            let slack = if Some(index) < own_index { 2.0 * (NUDGE * size + rounding) } else { 0.0 };
            let depth = self.depth_in(self.sharp_corners[index], point) + slack;
            if depth > 0.0 && Some(index) != own_index {
                return Some(depth);
            }
        }
        None
    }

    /// How far inside the two sides of a sharp corner a point is. Beside the corner it is far outside.
    fn depth_in(&self, Corner { point: corner, normals, .. }: Corner, point: DVec3) -> f64 {
        let spoke = point - corner;
        let is_between =
            spoke.cross(normals[0]).dot(self.setup.up) >= 0.0 && normals[1].cross(spoke).dot(self.setup.up) >= 0.0;
        if is_between {
            self.setup.distance - spoke.dot(normals[0]).max(spoke.dot(normals[1]))
        } else {
            f64::NEG_INFINITY
        }
    }

    /// How far a point of the result is from where it should be.
    pub fn miss(&self, point: DVec3) -> Deviation {
        let closest = self.locator.closest(point);
        let meant = closest.point + (point - closest.point).normalize_or_zero() * self.setup.distance;
        let mut distance = (closest.distance - self.setup.distance).abs();
        if closest.distance > self.setup.distance {
            for index in self.tree.overlapping(Bounds::of([point])) {
                distance = distance.min(self.depth_in(self.sharp_corners[index], point).abs());
            }
        }
        Deviation { distance, between: [point, meant] }
    }

    pub fn distance_to_sources(&self, point: DVec3) -> f64 {
        self.locator.closest(point).distance
    }

    fn sample(&self, track: &Track, t: f64) -> Sample {
        let spoke = track.spoke(t);
        Sample {
            t,
            spoke,
            point: spoke.foot + spoke.normal * self.setup.distance,
            depth: self.depth(track, spoke, 0.0),
        }
    }

    /// The track is no longer than this between two samples.
    fn length(&self, a: &Sample, b: &Sample) -> f64 {
        a.spoke.foot.distance(b.spoke.foot) + self.setup.distance * a.spoke.normal.distance(b.spoke.normal)
    }

    fn may_hide_a_change(&self, track: &Track, [a, b]: [&Sample; 2], loose_ends: &[DVec3]) -> bool {
        let Setup { distance, size, .. } = self.setup;
        let length = self.length(a, b);
        if length > SEARCHED_LENGTH * size
            && loose_ends.iter().any(|&end| distance_to_segment(end, [a.point, b.point]) <= length / 2.0)
        {
            return true;
        }
        match (a.depth, b.depth) {
            (Some(first), Some(second)) => length > (first + second).max(UNSEEN_LENGTH * size),
            (None, None) => {
                // Whatever intrudes between the samples would also intrude on a wider circle at one of them.
                let margin = (length * length / (2.0 * distance)).min(length);
                margin > UNSEEN_DEPTH * size && [a, b].iter().any(|end| self.depth(track, end.spoke, margin).is_some())
            }
            (Some(_), None) | (None, Some(_)) => length > NOISE * size,
        }
    }

    /// The clear portions of a track. Near `loose_ends` it looks much harder.
    pub fn portions(&self, index: usize, track: &Track, loose_ends: &[DVec3]) -> Vec<Portion> {
        if track.has_no_room() {
            return Vec::new();
        }
        let mut ahead: Vec<Sample> = track.marks.iter().rev().map(|&t| self.sample(track, t)).collect();
        let mut samples: Vec<Sample> = ahead.pop().into_iter().collect();
        while let (Some(last), Some(next)) = (samples.last(), ahead.last()) {
            let middle = last.t.midpoint(next.t);
            if last.t < middle && middle < next.t && self.may_hide_a_change(track, [last, next], loose_ends) {
                ahead.push(self.sample(track, middle));
            } else {
                samples.extend(ahead.pop());
            }
        }

        let mut portions = Vec::new();
        for clear in samples.split(|sample| sample.depth.is_some()) {
            let length: f64 = clear.windows(2).map(|pair| pair[0].point.distance(pair[1].point)).sum();
            if let [first, .., last] = clear
                && length > self.setup.negligible
            {
                portions.push(Portion { track: index, range: [first.t, last.t], ends: [first.point, last.point] });
            }
        }
        portions
    }
}
