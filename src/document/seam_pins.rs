//! Shared edges that are held at a level of continuity.

use super::{Design, Object, ObjectId, SeamSite};
use crate::analysis::{Edge, Grade, Level};
use crate::nurbs::{Along, Side};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SeamPin {
    pub objects: [ObjectId; 2],
    /// Which edge of each surface. Matching changes the parameters, so they are not kept.
    pub edges: [(Along, Side); 2],
    pub level: Level,
}

impl SeamPin {
    /// At the geometric level that the seam has.
    pub fn new(site: SeamSite, grade: Grade) -> Self {
        let level = [Level::G2, Level::G1].into_iter().find(|&level| grade.meets(level)).unwrap_or(Level::C0);
        Self { objects: site.objects, edges: site.edges.map(|edge| (edge.along, edge.side)), level }
    }

    pub fn is_at(self, site: SeamSite) -> bool {
        let is_same = |site: SeamSite| {
            self.objects == site.objects && self.edges == site.edges.map(|edge| (edge.along, edge.side))
        };
        is_same(site) || is_same(site.swapped())
    }
}

impl Design {
    pub(crate) fn seam_pin_at(&self, site: SeamSite) -> Option<SeamPin> {
        self.seam_pins.iter().copied().find(|pin| pin.is_at(site))
    }

    /// `None` unless both objects are whole surfaces.
    pub(crate) fn site_of(&self, pin: SeamPin) -> Option<SeamSite> {
        let [first, second] = [0, 1].map(|side| {
            let form = self.get(pin.objects[side]).and_then(Object::surface)?.nurbs();
            Edge::all(form).into_iter().find(|edge| (edge.along, edge.side) == pin.edges[side])
        });
        Some(SeamSite { objects: pin.objects, edges: [first?, second?] })
    }
}
