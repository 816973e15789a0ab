//! Finding which sides of loose faces are one edge.

use std::collections::BTreeSet;

use glam::DVec3;
use rayon::prelude::*;

use super::body::{Brep, TrimId, trim_ids};
use super::face::Face;
use super::pairing::{Match, Pairing, paired};
use super::trim::{Trim, probes};
use crate::analysis::{BoxTree, Deviation, Locator, SAME_EDGE};
use crate::numbers::steps;
use crate::nurbs::{Bounds, NurbsError, NurbsSurface, Side};

/// A corner within this many gaps of a side's end is that end.
const SAME_CORNER: f64 = 2.0;
/// Two sides are compared at this many places, and at one more for each control point.
const LEAST_PROBES: usize = 7;

impl Brep {
    /// Sides that stay within `gap` of each other, or are parted only by rounding, become one edge.
    pub fn sewn(faces: Vec<Face>, gap: f64) -> Result<Self, NurbsError> {
        Ok(Self::sewn_with_doubts(faces, gap)?.0)
    }

    /// Also gives the sides at which solids that touch may have been sewn to each other.
    pub fn sewn_with_doubts(mut faces: Vec<Face>, gap: f64) -> Result<(Self, Vec<TrimId>), NurbsError> {
        let bounds = faces.iter().map(|face| face.surface.bounds()).fold(Bounds::EMPTY, Bounds::union);
        let gap = gap.max(SAME_EDGE * bounds.size() + bounds.rounding());
        split_at_corners(&mut faces, gap)?;
        let mut sides = trim_ids(&faces);
        sides.retain(|id| !id.of(&faces).is_pole);
        let Pairing { edges, doubtful } = paired(&sides, faces.len(), matches(&faces, &sides, gap));
        let mut brep = Self { faces, edges };
        brep.collapse_stubs(gap);
        brep.orient();
        Ok((brep, doubtful))
    }

    /// An open side that is no longer than a corner is wide, between two that are sewn, is part of that corner.
    fn collapse_stubs(&mut self, gap: f64) {
        let open: BTreeSet<TrimId> = self.open_sides().collect();
        let mut stubs = BTreeSet::new();
        for &id in &open {
            let count = self.faces[id.face].loops[id.ring].len();
            let is_sewn = |step: usize| !open.contains(&TrimId { index: (id.index + step) % count, ..id });
            if self.trim(id).curve.bounds().size() <= SAME_CORNER * gap && is_sewn(1) && is_sewn(count - 1) {
                self.faces[id.face].loops[id.ring][id.index].is_pole = true;
                stubs.insert(id);
            }
        }
        self.edges.retain(|uses| !stubs.contains(&uses[0].trim));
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
                widest = widest.wider(apart(self.trim(a.trim), self.trim(b.trim)).0);
            }
        }
        widest
    }

    /// A gap with which its faces would be sewn again.
    pub fn own_gap(&self) -> f64 {
        SAME_CORNER * self.widest_gap().distance
    }

    /// What a file must state, for a program that takes the edges from the surfaces and not from their own curves.
    pub fn accuracy(&self) -> f64 {
        self.own_gap() + 2.0 * self.furthest_off()
    }

    /// The furthest that a side's curve is from its face.
    pub(super) fn furthest_off(&self) -> f64 {
        let mut furthest_off: f64 = 0.0;
        for face in &self.faces {
            for trim in face.trims() {
                for t in steps(trim.domain(), LEAST_PROBES + trim.path.points().len()) {
                    furthest_off = furthest_off.max(face.surface.at(trim.place(t).into()).distance(trim.curve.at(t)));
                }
            }
        }
        furthest_off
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
fn apart(a: &Trim, b: &Trim) -> (Deviation, bool) {
    let on_b = Locator::new(&b.curve);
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

fn matches(faces: &[Face], sides: &[TrimId], gap: f64) -> Vec<Match> {
    let tree = BoxTree::new(sides.iter().map(|id| id.of(faces).curve.bounds().grown(gap)));
    let compared = |[first, second]: [usize; 2]| {
        let [a, b] = [first, second].map(|index| sides[index].of(faces));
        let [[a_from, a_to], [b_from, b_to]] = [a.ends(), b.ends()];
        let ends_apart = f64::min(
            a_from.distance(b_from).max(a_to.distance(b_to)),
            a_from.distance(b_to).max(a_to.distance(b_from)),
        );
        if ends_apart > SAME_CORNER * gap {
            return None;
        }
        let (Deviation { distance, .. }, is_reversed) = apart(a, b);
        (distance <= gap.max(ends_apart)).then_some(Match { first, second, distance, is_reversed })
    };
    tree.overlapping_pairs().into_par_iter().filter_map(compared).collect()
}
