//! Putting the clear portions end to end.

use glam::DVec3;

use super::clearance::Portion;
use super::track::Track;
use crate::analysis::BoxTree;
use crate::fitting::FitError;
use crate::nurbs::{Bounds, NurbsCurve, distance_to_segment};

/// A corner is left out if its arc is shorter than this share of the tolerance, as where a file was rounded.
const SHORTEST_CORNER: f64 = 0.25;

/// Two portions with the same ends are one if the cosine between the normals at their middles is above this.
const SAME_NORMAL: f64 = 0.99;

#[derive(Clone, Debug)]
pub struct Chain {
    pub portions: Vec<Portion>,
    pub is_closed: bool,
}

/// Links each end to the nearest start within `reach`, the closest pairs first.
pub fn linked(portions: &[Portion], reach: f64) -> Vec<Chain> {
    let tree =
        |end: usize, margin| BoxTree::new(portions.iter().map(|portion| Bounds::of([portion.ends[end]]).grown(margin)));
    let gap = |[from, to]: [usize; 2]| portions[from].ends[1].distance(portions[to].ends[0]);
    let mut pairs = tree(1, reach).overlapping_pairs_with(&tree(0, 0.0));
    pairs.sort_by(|&a, &b| gap(a).total_cmp(&gap(b)));
    let mut next = vec![None; portions.len()];
    let mut is_led_to = vec![false; portions.len()];
    for [from, to] in pairs {
        if next[from].is_none() && !is_led_to[to] {
            next[from] = Some(to);
            is_led_to[to] = true;
        }
    }

    let mut is_taken = vec![false; portions.len()];
    let mut chains = Vec::new();
    for first in (0..portions.len()).filter(|&index| !is_led_to[index]).chain(0..portions.len()) {
        let mut chain = Chain { portions: Vec::new(), is_closed: is_led_to[first] };
        let mut current = Some(first);
        while let Some(index) = current.filter(|&index| !is_taken[index]) {
            is_taken[index] = true;
            chain.portions.push(portions[index]);
            current = next[index];
        }
        if !chain.portions.is_empty() {
            chains.push(chain);
        }
    }
    chains
}

/// Where a curve goes back along itself, both of its sides give the same portions.
pub fn without_repeats(portions: &[Portion], tracks: &[Track], reach: f64) -> Vec<Portion> {
    let tree = BoxTree::new(portions.iter().map(|portion| Bounds::of([portion.ends[0]]).grown(reach)));
    let middle = |portion: &Portion| tracks[portion.track].spoke(portion.range[0].midpoint(portion.range[1])).normal;
    let mut is_repeat = vec![false; portions.len()];
    for [first, second] in tree.overlapping_pairs() {
        let [a, b] = [&portions[first], &portions[second]];
        let is_long = a.ends[0].distance(a.ends[1]) > 2.0 * reach;
        is_repeat[second] |=
            is_long && a.ends[1].distance(b.ends[1]) <= 2.0 * reach && middle(a).dot(middle(b)) > SAME_NORMAL;
    }
    portions.iter().zip(is_repeat).filter(|(_, is_repeat)| !is_repeat).map(|(portion, _)| *portion).collect()
}

/// A repeat that is divided into other portions is left over as an open chain with both ends on a closed one.
pub fn without_doubles(mut chains: Vec<Chain>, tracks: &[Track], reach: f64) -> Vec<Chain> {
    /// A track stays within this share of a step's length from that step.
    const SAG: f64 = 0.01;
    if chains.iter().all(|chain| chain.is_closed) {
        return chains;
    }
    let loops: Vec<Vec<DVec3>> =
        chains.iter().filter(|chain| chain.is_closed).map(|chain| chain.points(tracks, 4).collect()).collect();
    let is_on_a_loop = |point: DVec3| {
        let is_on =
            |step: &[DVec3]| distance_to_segment(point, [step[0], step[1]]) <= reach + SAG * step[0].distance(step[1]);
        loops.iter().any(|points| points.windows(2).any(is_on))
    };
    chains.retain(|chain| chain.is_closed || !chain.ends().into_iter().all(is_on_a_loop));
    chains
}

impl Portion {
    /// Slides one end along its track, if that brings it nearer to `target`.
    fn slide(&mut self, end: usize, target: DVec3, track: &Track) {
        let velocity = track.velocity(self.range[end]);
        let [from, to] = track.domain();
        let mut range = self.range;
        range[end] = (range[end] + (target - self.ends[end]).dot(velocity) / velocity.length_squared()).clamp(from, to);
        if range[0] < range[1] && track.at(range[end]).distance(target) < self.ends[end].distance(target) {
            self.range = range;
            self.ends[end] = track.at(range[end]);
        }
    }
}

impl Chain {
    pub fn ends(&self) -> [DVec3; 2] {
        [self.portions[0].ends[0], self.portions[self.portions.len() - 1].ends[1]]
    }

    /// Without any portions at its ends that are not of the first `own` tracks.
    pub fn between_own_tracks(mut self, own: usize) -> Option<Self> {
        let first = self.portions.iter().position(|portion| portion.track < own)?;
        let last = self.portions.iter().rposition(|portion| portion.track < own)?;
        if self.is_closed {
            self.portions.rotate_left(first);
        } else {
            self.portions = self.portions[first..=last].to_vec();
        }
        Some(self)
    }

    /// Points of the true offset, `count` steps from each mark to the next.
    pub fn points<'a>(&'a self, tracks: &'a [Track], count: usize) -> impl Iterator<Item = DVec3> + 'a {
        self.portions.iter().flat_map(move |portion| {
            let track = &tracks[portion.track];
            let marks = track.marks_within(portion.range);
            let parameters: Vec<f64> =
                marks.windows(2).flat_map(|pair| crate::numbers::steps([pair[0], pair[1]], count)).collect();
            parameters.into_iter().map(|t| track.at(t))
        })
    }

    pub fn curve(&self, tracks: &[Track], tolerance: f64) -> Result<NurbsCurve, FitError> {
        let mut portions = self.portions.clone();
        let count = portions.len();
        // Where portions meet at a shallow angle, each runs on a little before it is clearly too near.
        for index in 0..if self.is_closed { count } else { count - 1 } {
            for (own, end, other) in [(index, 1, (index + 1) % count), ((index + 1) % count, 0, index)] {
                let target = portions[other].ends[1 - end];
                let track = &tracks[portions[own].track];
                portions[own].slide(end, target, track);
            }
        }
        if portions.iter().any(|portion| !tracks[portion.track].is_exact()) {
            portions.retain(|portion| {
                !tracks[portion.track].is_at_corner()
                    || portion.ends[0].distance(portion.ends[1]) > SHORTEST_CORNER * tolerance
            });
        }
        let parts: Vec<NurbsCurve> = portions
            .iter()
            .map(|portion| tracks[portion.track].curve(portion.range, tolerance))
            .collect::<Result<_, _>>()?;
        let curve = NurbsCurve::chained(&parts)?;
        Ok(if self.is_closed { curve.looped()? } else { curve })
    }
}
