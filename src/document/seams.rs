//! Every seam of a design: the knot lines of its surfaces, and the edges that they share.

use glam::DVec3;

use super::{Design, Object, ObjectId};
use crate::analysis::{Border, BoxTree, Edge, SAME_EDGE, Seam};
use crate::brep::Brep;
use crate::numbers::{brief, steps};
use crate::shapes::Surface;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SeamSite {
    pub objects: [ObjectId; 2],
    pub edges: [Edge; 2],
}

impl SeamSite {
    pub fn swapped(self) -> Self {
        Self { objects: [self.objects[1], self.objects[0]], edges: [self.edges[1], self.edges[0]] }
    }
}

#[derive(Clone, Debug)]
pub struct SitedSeam {
    pub site: SeamSite,
    pub seam: Seam,
}

impl Design {
    /// The seams in which a chosen surface has a part.
    pub(crate) fn seams_of(&self, is_chosen: impl Fn(&Object) -> bool) -> Vec<SitedSeam> {
        let mut surfaces: Vec<_> = self.visible().filter_map(|object| Some((object, object.surface()?))).collect();
        // Of two surfaces, the one that starts further left sets how wide a gap may be.
        surfaces.sort_by(|a, b| a.1.bounds().min.x.total_cmp(&b.1.bounds().min.x));
        let tree = BoxTree::new(surfaces.iter().map(|(_, surface)| surface.bounds()));
        let mut found = Vec::new();
        let mut add = |pair: [&Object; 2], seams: &[Seam]| {
            found.extend(seams.iter().map(|seam| SitedSeam {
                site: SeamSite { objects: pair.map(|object| object.id), edges: seam.edges },
                seam: seam.within(self.tolerances),
            }));
        };
        for (index, &(object, surface)) in surfaces.iter().enumerate() {
            if is_chosen(object) {
                add([object; 2], surface.own_seams());
            }
            let around = surface.bounds().grown(SAME_EDGE * surface.bounds().size() + self.tolerances.gap);
            for other_index in tree.overlapping(around) {
                let other = surfaces[other_index];
                if other_index > index && (is_chosen(object) || is_chosen(other.0)) {
                    let [first, second] =
                        if object.id < other.0.id { [(object, surface), other] } else { [other, (object, surface)] };
                    add([first.0, second.0], &first.1.seams_with(second.1, self.tolerances.gap));
                }
            }
        }
        found.sort_by_key(|sited| sited.site.objects);
        found
    }

    /// An object's faces, sewn to those of the surfaces that hang together with it, and how many objects that makes.
    pub(crate) fn skin_of(&self, object: &Object) -> Option<(Brep, usize)> {
        let mut members = vec![object.id];
        let seams = if object.surface().is_some() { self.seams_of(|_| true) } else { Vec::new() };
        let is_outward = |members: &[ObjectId], [a, b]: [ObjectId; 2]| members.contains(&a) != members.contains(&b);
        while let Some(sited) = seams.iter().find(|sited| is_outward(&members, sited.site.objects)) {
            members.push(sited.site.objects[usize::from(members.contains(&sited.site.objects[0]))]);
        }
        if members.len() == 1 {
            return Some((Brep::clone(object.shape.brep()?), 1));
        }
        let breps = members.iter().filter_map(|&id| self.get(id)?.shape.brep());
        let faces = breps.flat_map(|brep| brep.faces()).cloned().collect();
        Some((Brep::sewn(faces, self.sewing_gap()).ok()?, members.len()))
    }

    /// The widest gap that a mesh closes. A shape that follows a curve to a tolerance is that far from its neighbours.
    pub(crate) fn sewing_gap(&self) -> f64 {
        /// Two neighbours may stray to opposite sides, and a measured deviation falls a little short.
        const BOTH_SIDES: f64 = 2.1;
        let surfaces = self.derivations().filter(|(object, _)| object.surface().is_some());
        surfaces.map(|(_, derivation)| BOTH_SIDES * derivation.deviation).fold(self.tolerances.gap, f64::max)
    }

    /// The stretches of the visible surfaces' edges that no other edge lies along, as polylines.
    pub(crate) fn open_edges(&self) -> Vec<Vec<DVec3>> {
        const STEPS: usize = 64;
        let gap = self.sewing_gap();
        let borders: Vec<&Border> = self.visible().filter_map(Object::surface).flat_map(Surface::borders).collect();
        let tree = BoxTree::new(borders.iter().map(|border| border.curve.bounds().grown(border.reach_within(gap))));
        let reaches: Vec<f64> = borders.iter().map(|border| border.reach_within(gap)).collect();
        let mut open = Vec::new();
        let breps = self.visible().filter(|object| object.surface().is_none()).filter_map(|object| object.shape.brep());
        for edge in breps.flat_map(|brep| brep.open_edges()) {
            open.push(steps(edge.domain(), STEPS.max(4 * edge.points().len())).map(|u| edge.at(u)).collect());
        }
        for (index, border) in borders.iter().enumerate() {
            let others = tree.overlapping(border.curve.bounds());
            let is_shared = |point: DVec3| {
                others
                    .iter()
                    .any(|&other| other != index && borders[other].locator.closest(point).distance <= reaches[other])
            };
            let breaks = border.curve.knots().breaks();
            for span in breaks.windows(2) {
                let parameters: Vec<f64> = steps([span[0], span[1]], STEPS.div_ceil(breaks.len() - 1)).collect();
                for step in parameters.windows(2).filter(|step| !is_shared(border.curve.at(step[0].midpoint(step[1]))))
                {
                    let [from, to] = [step[0], step[1]].map(|u| border.curve.at(u));
                    match open.last_mut() {
                        Some(line) if Vec::as_slice(line).last() == Some(&from) => line.push(to),
                        _ => open.push(vec![from, to]),
                    }
                }
            }
        }
        open
    }

    pub(crate) fn seam_at(&self, site: SeamSite) -> Option<Seam> {
        self.seams_of(|object| object.id == site.objects[0])
            .into_iter()
            .find(|sited| sited.site == site || sited.site == site.swapped())
            .map(|sited| sited.seam)
    }

    /// A seam in words, as seen from the object `from` if that is given.
    pub(crate) fn describe_seam(&self, site: SeamSite, from: Option<ObjectId>) -> String {
        let [a, b] = [0, 1].map(|side| {
            let edge = site.edges[side];
            let id = site.objects[side];
            let line = format!("{} = {}", edge.along.other().name(), brief(edge.at));
            if from == Some(id) { line } else { format!("{line} of {}", self.get(id).map_or("", Object::name)) }
        });
        if a == b && site.objects[0] == site.objects[1] { a } else { format!("{a} to {b}") }
    }
}
