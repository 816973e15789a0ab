//! Keeping pinned edges at their levels: the surface that was not changed follows the one that was.

use super::edge_matching::{Continuation, matched};
use crate::document::{Design, Object, ObjectId, SeamPin};
use crate::shapes::{Patch, Surface};

impl Design {
    fn holds_seam(&self, pin: SeamPin) -> bool {
        self.site_of(pin).and_then(|site| self.seam_at(site)).is_some_and(|seam| seam.grade.meets(pin.level))
    }

    fn has_changed(&self, id: ObjectId, before: &Self) -> bool {
        before.get(id).map(|object| &object.shape) != self.get(id).map(|object| &object.shape)
    }

    /// Each pin is mended once, outwards from the change.
    pub(super) fn hold_seams(&mut self, before: &Self) {
        let mut waiting = self.seam_pins.clone();
        while let Some(next) = waiting.iter().position(|pin| pin.objects.iter().any(|&id| self.has_changed(id, before)))
        {
            let pin = waiting.remove(next);
            let Some(mut site) = self.site_of(pin).filter(|_| !self.holds_seam(pin)) else { continue };
            // A T-spline would lose its T-mesh by following.
            let is_free = |id: ObjectId| {
                self.get(id)
                    .is_some_and(|object| !object.locked && !object.is_derived() && object.shape.net().is_some())
            };
            if !is_free(site.objects[1]) || (is_free(site.objects[0]) && !self.has_changed(site.objects[0], before)) {
                site = site.swapped();
            }
            let [Some(leader), Some(follower)] = site.objects.map(|id| self.get(id).and_then(Object::surface)) else {
                continue;
            };
            let continuation = Continuation { level: pin.level, rates: None, spares_far_edge: false };
            if is_free(site.objects[1])
                && let Ok((form, _)) = matched([leader.nurbs(), follower.nurbs()], site.edges, continuation)
                && let Ok(surface) = Surface::new(Patch::like(&form, follower.patch().family))
            {
                self.set_shape(site.objects[1], surface);
            }
        }
    }

    /// Mends what the shapes that follow have undone, drops the pins whose surfaces are gone, and says which fail.
    pub(super) fn settle_seam_pins(&mut self, before: &Self) -> Vec<String> {
        self.hold_seams(before);
        let mut warnings = Vec::new();
        for pin in std::mem::take(&mut self.seam_pins) {
            if self.site_of(pin).is_none() {
                warnings.push("a pin was dropped, because its edge is gone".to_owned());
                continue;
            }
            self.seam_pins.push(pin);
            if pin.objects.iter().any(|&id| self.has_changed(id, before)) && !self.holds_seam(pin) {
                let [first, second] = pin.objects.map(|id| self.get(id).map(Object::quoted_name).unwrap_or_default());
                warnings
                    .push(format!("the pinned edge between {first} and {second} could not be held at {}", pin.level));
            }
        }
        warnings
    }
}
