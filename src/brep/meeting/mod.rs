//! Where surfaces meet.
//!
//! A branch is traced in space, and each surface is asked only for its closest point. So a seam or a pole is no
//! obstacle, and a branch ends only at a true edge or where it crosses another.

mod branch;
mod pair;
mod seeds;
mod tracing;

use glam::DVec3;
use rayon::prelude::*;

use self::pair::Pair;
use super::body::Brep;
use super::chains::joined_curves;
use super::dividing::{SAME_NODE, lies_along};
use super::locator::SurfaceLocator;
use super::trim::probes;
use crate::analysis::{BoxTree, Deviation, Locator};
use crate::fitting::FitError;
use crate::nurbs::{NurbsCurve, NurbsError};

/// No curve is traced more closely than this share of the size, since rounding would then part its ends.
const FINEST: f64 = 1e-7;

/// Where two bodies meet.
#[derive(Default)]
pub struct Meetings {
    /// Clamped curves, each with the face of the first body that it lies on.
    pieces: Vec<(usize, NurbsCurve)>,
    /// Within this, the pieces meet one another and the edges.
    pub(super) gap: f64,
    /// Points where the surfaces touch and part again.
    pub touches: Vec<DVec3>,
    /// A point of each place where the surfaces coincide.
    pub overlaps: Vec<DVec3>,
    /// Where a branch could not be followed to an edge or a crossing.
    pub dead_ends: Vec<DVec3>,
    /// The furthest that a curve is from either surface.
    pub deviation: Deviation,
}

impl Meetings {
    pub fn pieces(&self) -> impl Iterator<Item = &NurbsCurve> {
        self.pieces.iter().map(|(_, piece)| piece)
    }

    pub(super) fn on_face(&self, face: usize) -> impl Iterator<Item = &NurbsCurve> {
        self.pieces.iter().filter(move |(own, _)| *own == face).map(|(_, piece)| piece)
    }

    /// The pieces joined end to end. One along an edge belongs to both its faces, and counts once.
    pub fn curves(&self) -> Result<Vec<NurbsCurve>, NurbsError> {
        let mut pieces: Vec<&NurbsCurve> = self.pieces().collect();
        pieces.sort_by(|a, b| b.bounds().size().total_cmp(&a.bounds().size()));
        let mut kept = Vec::new();
        let mut locators = Vec::new();
        for piece in pieces {
            if piece.bounds().size() > SAME_NODE * self.gap && !lies_along(piece, &locators, self.gap) {
                locators.push(Locator::new(piece));
                kept.push(piece.clone());
            }
        }
        joined_curves(&kept, SAME_NODE * self.gap)
    }
}

impl Brep {
    /// The curves are within `tolerance` of both bodies.
    pub fn meetings(&self, other: &Self, tolerance: f64) -> Result<Meetings, FitError> {
        let bounds = [self.bounds(), other.bounds()];
        let least = FINEST * bounds[0].size().min(bounds[1].size()) + bounds[0].union(bounds[1]).negligible();
        let allowed = tolerance.max(least) / 2.0;
        // A curve on a face has to meet that face's edges, which a file may have a little off it.
        let gap = allowed.max(2.0 * self.furthest_off().max(other.furthest_off()));
        let [own_tree, other_tree] =
            [self, other].map(|brep| BoxTree::new(brep.faces.iter().map(|face| face.surface.bounds().grown(gap))));
        let checkpoint = crate::background::shared_checkpoint();
        let of_pair = |[own, theirs]: [usize; 2]| {
            checkpoint();
            let faces = [&self.faces[own], &other.faces[theirs]];
            let locators = faces.map(|face| SurfaceLocator::new(&face.surface));
            let found = Pair::new(locators.each_ref(), allowed / 2.0).search()?;
            let mut meetings = Meetings::default();
            for curve in found.curves {
                for part in faces[0].clipped(&locators[0], curve, gap)? {
                    for piece in faces[1].clipped(&locators[1], part, gap)? {
                        meetings.deviation = meetings.deviation.wider(off_surfaces(&piece, &locators));
                        meetings.pieces.push((own, piece));
                    }
                }
            }
            let is_on_both = |point: &DVec3| {
                (0..2).all(|side| {
                    faces[side].is_whole() || faces[side].region().contains(locators[side].closest(*point).uv.into())
                })
            };
            meetings.touches = found.touches.into_iter().filter(is_on_both).collect();
            meetings.overlaps = found.overlaps.into_iter().find(is_on_both).into_iter().collect();
            meetings.dead_ends = found.dead_ends.into_iter().filter(is_on_both).collect();
            Ok(meetings)
        };
        let each: Result<Vec<Meetings>, FitError> =
            own_tree.overlapping_pairs_with(&other_tree).into_par_iter().map(of_pair).collect();

        let mut all = Meetings { gap, ..Meetings::default() };
        for meetings in each? {
            all.pieces.extend(meetings.pieces);
            all.touches.extend(meetings.touches);
            all.overlaps.extend(meetings.overlaps);
            all.dead_ends.extend(meetings.dead_ends);
            all.deviation = all.deviation.wider(meetings.deviation);
        }
        // At a crease on a seam, or at the tip of a cone, one branch ends where the next begins.
        let ends: Vec<DVec3> = all.pieces().flat_map(super::trim::ends_of).collect();
        all.dead_ends.retain(|point| ends.iter().filter(|end| end.distance(*point) <= SAME_NODE * gap).count() == 1);
        Ok(all)
    }
}

fn off_surfaces(curve: &NurbsCurve, locators: &[SurfaceLocator; 2]) -> Deviation {
    let mut widest = Deviation::default();
    for locator in locators {
        let mut uv = locator.closest(curve.points()[0]).uv;
        for point in probes(curve, 6 * curve.points().len()) {
            let foot = locator.following(point, uv, locator.bounds.negligible());
            uv = foot.uv;
            widest = widest.wider(Deviation { distance: foot.distance, between: [point, foot.point] });
        }
    }
    widest
}
