//! Finding which sides of loose faces are one edge.

use glam::DVec3;

use super::body::{Brep, EdgeUse, trim_ids};
use super::face::Face;
use super::trim::{Trim, probes};
use crate::analysis::{BoxTree, Deviation, Locator, SAME_EDGE};
use crate::nurbs::{Bounds, NurbsError, NurbsSurface, Side};

/// A corner within this many gaps of a side's end is that end.
const SAME_CORNER: f64 = 2.0;
/// Two sides are compared at this many places, and at one more for each control point.
const LEAST_PROBES: usize = 7;

impl Brep {
    /// Sides that stay within `gap` of each other, or are parted only by rounding, become one edge.
    pub fn sewn(mut faces: Vec<Face>, gap: f64) -> Result<Self, NurbsError> {
        let bounds = faces.iter().map(|face| face.surface.bounds()).fold(Bounds::EMPTY, Bounds::union);
        let gap = gap.max(SAME_EDGE * bounds.size() + bounds.rounding());
        split_at_corners(&mut faces, gap)?;
        let mut brep = Self { edges: paired(&faces, gap), faces };
        brep.orient();
        Ok(brep)
    }

    pub fn of_surfaces(surfaces: &[NurbsSurface]) -> Result<Self, NurbsError> {
        let mut faces = Vec::new();
        for surface in surfaces {
            faces.extend(Face::all_of(surface)?);
        }
        Self::sewn(faces, 0.0)
    }

    /// The furthest that the two sides of an edge are apart.
    pub fn widest_gap(&self) -> Deviation {
        let mut widest = Deviation::default();
        for uses in &self.edges {
            if let [a, b] = uses[..] {
                let other = self.trim(b.trim);
                widest = widest.wider(apart(self.trim(a.trim), other, &Locator::new(&other.curve)).0);
            }
        }
        widest
    }

    /// A gap with which its faces would be sewn again.
    pub fn own_gap(&self) -> f64 {
        SAME_CORNER * self.widest_gap().distance
    }
}

/// Where one side ends part of the way along another, that other becomes two.
fn split_at_corners(faces: &mut [Face], gap: f64) -> Result<(), NurbsError> {
    let corners: Vec<DVec3> = faces.iter().flat_map(Face::trims).map(|trim| trim.ends()[0]).collect();
    let tree = BoxTree::new(corners.iter().map(|&corner| Bounds::of([corner])));
    for ring in faces.iter_mut().flat_map(|face| &mut face.loops) {
        for trim in std::mem::take(ring) {
            let mut near: Vec<DVec3> =
                tree.overlapping(trim.curve.bounds().grown(gap)).into_iter().map(|index| corners[index]).collect();
            near.retain(|corner| trim.ends().iter().all(|end| end.distance(*corner) > SAME_CORNER * gap));
            if near.is_empty() || trim.is_pole {
                ring.push(trim);
                continue;
            }
            let locator = Locator::new(&trim.curve);
            let mut feet: Vec<_> = near.into_iter().map(|corner| locator.closest(corner)).collect();
            feet.retain(|foot| foot.distance <= gap);
            feet.sort_by(|a, b| a.u.total_cmp(&b.u));
            feet.dedup_by(|next, kept| next.point.distance(kept.point) <= SAME_CORNER * gap);
            let [mut from, end] = trim.domain();
            for to in feet.iter().map(|foot| foot.u).chain([end]) {
                ring.push(trim.part([from, to])?);
                from = to;
            }
        }
    }
    Ok(())
}

/// How far two sides are from being one, and whether they run against each other.
fn apart(a: &Trim, b: &Trim, on_b: &Locator) -> (Deviation, bool) {
    let mut widest = Deviation::default();
    let mut agreement = 0.0;
    let count = LEAST_PROBES + a.curve.points().len().max(b.curve.points().len());
    let mut previous = a.ends()[0];
    for point in probes(&a.curve, count) {
        let foot = on_b.closest(point);
        widest = widest.wider(Deviation { distance: foot.distance, between: [point, foot.point] });
        agreement += (point - previous).dot(b.curve.jet(foot.u, Side::After)[1].normalize_or_zero());
        previous = point;
    }
    let is_reversed = agreement < 0.0;
    for end in 0..2 {
        let between = [a.ends()[end], b.ends()[end ^ usize::from(is_reversed)]];
        widest = widest.wider(Deviation { distance: between[0].distance(between[1]), between });
    }
    (widest, is_reversed)
}

/// Where more than two sides meet, the closest pair is taken first.
fn paired(faces: &[Face], gap: f64) -> Vec<Vec<EdgeUse>> {
    let mut ids = trim_ids(faces);
    ids.retain(|id| !id.of(faces).is_pole);
    let tree = BoxTree::new(ids.iter().map(|id| id.of(faces).curve.bounds().grown(gap)));
    let mut candidates = Vec::new();
    for [first, second] in tree.overlapping_pairs() {
        let [a, b] = [first, second].map(|index| ids[index].of(faces));
        let [[a_from, a_to], [b_from, b_to]] = [a.ends(), b.ends()];
        let ends_apart = f64::min(
            a_from.distance(b_from).max(a_to.distance(b_to)),
            a_from.distance(b_to).max(a_to.distance(b_from)),
        );
        if ends_apart > SAME_CORNER * gap {
            continue;
        }
        let (widest, is_reversed) = apart(a, b, &Locator::new(&b.curve));
        if widest.distance <= gap.max(ends_apart) {
            candidates.push((widest.distance, first, second, is_reversed));
        }
    }
    candidates.sort_by(|a, b| a.0.total_cmp(&b.0));

    let mut edges: Vec<Vec<EdgeUse>> = ids.iter().map(|&trim| vec![EdgeUse { trim, is_reversed: false }]).collect();
    for (_, first, second, is_reversed) in candidates {
        if edges[first].len() == 1 && edges[second].len() == 1 {
            edges[second].clear();
            edges[first].push(EdgeUse { trim: ids[second], is_reversed });
        }
    }
    edges.retain(|uses| !uses.is_empty());
    edges
}
