//! One offset of sources that share a plane: its tracks are trimmed, linked, fitted and checked.

use glam::DVec3;

use super::chains::{Chain, linked, without_doubles, without_repeats};
use super::clearance::{Obstacles, Portion};
use super::region::Region;
use super::track::{Corner, Track, tracks};
use super::{Corners, FLATTENING_SHARE, Offsets, Setup, thickness};
use crate::analysis::Deviation;
use crate::fitting::FitError;
use crate::nurbs::tolerance::SAME_SHAPE;
use crate::nurbs::{Bounds, NurbsCurve};

/// Each search beside the loose ends can only uncover a few more.
const MAX_SEARCHES: usize = 4;

/// The share of the tolerance that goes to fitting. The rest is for flattening the source and for tiny corners.
const FITTING_SHARE: f64 = 0.7;

/// For a second try, if the fit missed a narrow peak between its samples.
const SECOND_FITTING_SHARE: f64 = 0.1;

/// A loop of an open source below this share of the size is not meant, and has no sides of its own.
const SPECK: f64 = 1e-4;

/// A source, turned so that the offset is on its left.
pub struct Guide {
    source: usize,
    curve: NurbsCurve,
    is_reversed: bool,
}

impl Guide {
    pub fn along(source: usize, curve: &NurbsCurve) -> Self {
        Self { source, curve: curve.clone(), is_reversed: false }
    }

    pub fn against(source: usize, curve: &NurbsCurve) -> Result<Self, FitError> {
        Ok(Self { source, curve: curve.reversed()?, is_reversed: true })
    }
}

pub struct Offsetting {
    /// Measured from `origin`, and flattened if they nearly lie in a plane.
    pub sources: Vec<NurbsCurve>,
    origin: DVec3,
    flattening: f64,
    pub setup: Setup,
    tolerance: f64,
}

impl Offsetting {
    pub fn new(
        curves: &[NurbsCurve],
        up: DVec3,
        distance: f64,
        corners: Corners,
        tolerance: f64,
    ) -> Result<Self, FitError> {
        let bounds = curves.iter().map(NurbsCurve::bounds).fold(Bounds::EMPTY, Bounds::union);
        let on_plane = curves[0].points()[0];
        // A flat design keeps its round numbers if it is moved by a round one.
        let step = bounds.size().max(distance).log2().ceil().exp2();
        let middle = (bounds.center() / step).round() * step;
        let origin = middle - up * (middle - on_plane).dot(up);
        let thickest = curves.iter().map(|curve| thickness(curve, origin, up)).fold(0.0, f64::max);
        let is_plane = thickest <= FLATTENING_SHARE * tolerance + bounds.negligible();
        let local = |point: DVec3| if is_plane { (point - origin).reject_from_normalized(up) } else { point - origin };
        let sources = curves.iter().map(|curve| curve.mapped(local)).collect::<Result<_, _>>()?;

        let size = bounds.size() + distance;
        // Well below what a caller takes for rounding, so that lines and arcs come out exact.
        let negligible = 0.1 * SAME_SHAPE * bounds.size() + bounds.rounding();
        let setup = Setup { distance, up, corners, is_plane, size, rounding: bounds.rounding(), negligible };
        Ok(Self { sources, origin, flattening: if is_plane { thickest } else { 0.0 }, setup, tolerance })
    }

    /// Of closed sources, only the offsets that are or are not `inside` them are wanted.
    ///
    /// The guides beyond the first `needed` are the other sides. They are used only if an end is left loose, as where
    /// a rounded handle makes a loop too small to see, whose outside is on the other side.
    pub fn run(&self, guides: &[Guide], needed: usize, inside: Option<bool>) -> Result<Offsets, FitError> {
        let mut all_tracks = Vec::new();
        let mut track_guides = Vec::new();
        let mut corners = Vec::new();
        for guide in &guides[..needed] {
            let (tracks, own_corners) = tracks(&guide.curve, self.setup)?;
            track_guides.extend(std::iter::repeat_n(guide, tracks.len()));
            all_tracks.extend(tracks);
            corners.extend(own_corners);
        }
        let obstacles = Obstacles::new(&self.sources, &corners, self.setup);
        let chains = if self.setup.is_plane {
            let own_tracks = track_guides.iter().take_while(|guide| inside.is_some() || !guide.is_reversed).count();
            let (chains, has_loose_ends) = self.trimmed(&all_tracks, own_tracks, &obstacles, inside, needed == 1);
            if has_loose_ends && needed < guides.len() {
                return self.run(guides, guides.len(), inside);
            }
            chains
        } else {
            vec![untrimmed(&all_tracks, inside.is_some())]
        };

        let mut offsets = Offsets::default();
        for chain in &chains {
            let mut curve = chain.curve(&all_tracks, FITTING_SHARE * self.tolerance)?;
            let mut deviation = self.deviation(&curve, chain, &all_tracks, &obstacles);
            if deviation.distance + self.flattening > self.tolerance {
                curve = chain.curve(&all_tracks, SECOND_FITTING_SHARE * self.tolerance)?;
                deviation = self.deviation(&curve, chain, &all_tracks, &obstacles);
            }
            offsets.deviation = offsets.deviation.wider(deviation);
            if !self.setup.is_plane {
                let is_too_near =
                    |&point: &DVec3| obstacles.distance_to_sources(point) < self.setup.distance - self.tolerance;
                offsets.too_near = chain.points(&all_tracks, 1).find(is_too_near).map(|point| point + self.origin);
            }
            let guide = track_guides[chain.portions[0].track];
            let curve = if guide.is_reversed { curve.reversed()? } else { curve };
            offsets.curves.push((guide.source, curve.mapped(|point| point + self.origin)?));
        }
        offsets.deviation.distance += self.flattening;
        offsets.deviation.between = offsets.deviation.between.map(|point| point + self.origin);
        if self.setup.corners == Corners::Sharp {
            offsets.still_round = self.still_round(&corners, &chains, &all_tracks);
        }
        Ok(offsets)
    }

    /// The chains, and whether any ends where it should not. Of an open source, the tracks after the first `own`
    /// are of its other side.
    fn trimmed(
        &self,
        tracks: &[Track],
        own: usize,
        obstacles: &Obstacles,
        inside: Option<bool>,
        has_one_side: bool,
    ) -> (Vec<Chain>, bool) {
        let reach = self.setup.link_reach();
        let region = Region::new(&self.sources, self.setup.up);
        let is_wanted = |chain: &Chain| {
            let is_on_its_side =
                |inside| (has_one_side && chain.is_closed) || region.contains(chain.ends()[0]) == inside;
            Bounds::of(chain.points(tracks, 2)).size() > 2.0 * reach && inside.is_none_or(is_on_its_side)
        };
        let is_round_a_speck = |portion: &Portion| {
            let [from, to] = portion.range.map(|t| tracks[portion.track].spoke(t).foot);
            from.distance(to) <= SPECK * self.setup.size
        };
        let last = &tracks[own - 1];
        let own_ends = if inside.is_some() {
            vec![]
        } else {
            vec![tracks[0].at(tracks[0].domain()[0]), last.at(last.domain()[1])]
        };

        let unmeant_ends = |chains: &[Chain]| {
            let ends = chains.iter().filter(|chain| !chain.is_closed).flat_map(Chain::ends);
            Vec::from_iter(ends.filter(|&end| own_ends.iter().all(|own| own.distance(end) > reach)))
        };
        // An end that leads nowhere shows that a short portion, or a short break in one, was missed there.
        let mut loose_ends: Vec<DVec3> = Vec::new();
        let mut chains = Vec::new();
        for _ in 0..MAX_SEARCHES {
            let mut portions: Vec<Portion> = tracks
                .iter()
                .enumerate()
                .flat_map(|(index, track)| obstacles.portions(index, track, &loose_ends))
                .collect();
            portions.retain(|portion| portion.track < own || is_round_a_speck(portion));
            chains = linked(&without_repeats(&portions, tracks, reach), reach)
                .into_iter()
                .filter_map(|chain| chain.between_own_tracks(own))
                .collect();
            chains.retain(is_wanted);
            let known = loose_ends.len();
            for end in unmeant_ends(&chains) {
                if loose_ends.iter().all(|other| other.distance(end) > reach) {
                    loose_ends.push(end);
                }
            }
            if loose_ends.len() == known {
                break;
            }
        }
        if inside.is_some() {
            chains = without_doubles(chains, tracks, reach);
        }
        let ends = unmeant_ends(&chains);
        if inside.is_some() && !ends.is_empty() {
            // The result must be closed, and the check then measures whatever this bridges.
            let portions: Vec<Portion> = chains.into_iter().flat_map(|chain| chain.portions).collect();
            let widest = ends.iter().map(|&end| nearest_other(end, &ends)).fold(reach, f64::max);
            chains = linked(&portions, 2.0 * widest);
        }
        chains.sort_by_key(|chain| chain.portions[0].track);
        (chains, !ends.is_empty())
    }

    /// Measures the true offset against the final curve, and the final curve against the sources.
    fn deviation(&self, curve: &NurbsCurve, chain: &Chain, tracks: &[Track], obstacles: &Obstacles) -> Deviation {
        const STEPS_BETWEEN_MARKS: usize = 3;
        let missing = Deviation::of_points(&Vec::from_iter(chain.points(tracks, STEPS_BETWEEN_MARKS)), curve);
        if !self.setup.is_plane {
            return missing;
        }
        let marks: usize = chain.portions.iter().map(|portion| tracks[portion.track].marks.len()).sum();
        missing.wider(Deviation::along(curve, marks / STEPS_BETWEEN_MARKS, |point| obstacles.miss(point)))
    }

    fn still_round(&self, corners: &[Corner], chains: &[Chain], tracks: &[Track]) -> Vec<DVec3> {
        let mut points = Vec::new();
        for portion in chains.iter().flat_map(|chain| &chain.portions) {
            let track = &tracks[portion.track];
            let foot = track.spoke(portion.range[0]).foot;
            if track.is_at_corner() && corners.iter().any(|corner| corner.tip.is_none() && corner.point == foot) {
                points.push(foot + self.origin);
            }
        }
        points
    }
}

fn nearest_other(point: DVec3, points: &[DVec3]) -> f64 {
    let distances = points.iter().map(|other| other.distance(point)).filter(|&distance| distance > 0.0);
    distances.min_by(f64::total_cmp).unwrap_or_default()
}

/// Beside a curve that leaves its plane, distance does not tell a loop from the rest.
fn untrimmed(tracks: &[Track], is_closed: bool) -> Chain {
    let whole = |(index, track): (usize, &Track)| Portion {
        track: index,
        range: track.domain(),
        ends: track.domain().map(|t| track.at(t)),
    };
    Chain { portions: tracks.iter().enumerate().map(whole).collect(), is_closed }
}
