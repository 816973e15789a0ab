//! Every seam of a design: the knot lines of its surfaces, and the edges that they share.

use super::{Design, Object, ObjectId};
use crate::analysis::{BoxTree, Edge, SAME_EDGE, Seam};
use crate::numbers::brief;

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
