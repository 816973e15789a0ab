//! The one way in which a design changes: make the change, solve the pins, and let the dependants follow.

use crate::document::Design;

/// A curve that is pinned to a derived shape may have dependants of its own, and so on. Pins that still pull on
/// one another after this many rounds run in a circle, and are reported.
const MAX_ROUNDS: usize = 16;

/// A design after a change, with all that follows from it.
pub struct Transaction<T> {
    pub design: Design,
    /// What the change itself returned.
    pub value: T,
    pub warnings: Vec<String>,
}

impl Design {
    /// This design stays as it is, so a failure costs nothing. `shown` is the last draft of the same gesture.
    pub(crate) fn transact<T, E>(
        &self,
        shown: &Self,
        change: impl FnOnce(&mut Self) -> Result<T, E>,
    ) -> Result<Transaction<T>, E> {
        let mut design = self.clone();
        let value = change(&mut design)?;
        design.detach_edited(self);
        design.detach_followers_of_pieces(self);
        let mut warnings = design.report_detached(self);
        // A result that has just been pasted has no earlier state to tell it that a pin moved its input.
        let has_new_results = design.derivations().any(|(object, _)| self.get(object.id).is_none());
        let unmended = has_new_results.then(|| design.clone());
        design.hold_inputs(self);
        warnings.extend(design.mend_pins(self));
        design.hold_seams(self);
        if let Some(unmended) = unmended {
            design.regenerate(&unmended, shown, &mut Vec::new());
        }
        design.follow(self, shown, &mut warnings);
        warnings.extend(design.unmet_pins(self));
        warnings.extend(design.settle_seam_pins(self));
        Ok(Transaction { design, value, warnings })
    }

    fn follow(&mut self, before: &Self, shown: &Self, warnings: &mut Vec<String>) {
        let pins_a_derived_shape = |design: &Self| {
            design.pins.iter().flat_map(|pin| pin.site.objects()).any(|id| design.derivation(id).is_some())
        };
        if !pins_a_derived_shape(self) {
            self.regenerate(before, shown, warnings);
            return;
        }
        let mut unfollowed = self.clone();
        let mut has_run = self.regenerate(before, shown, warnings);
        for _ in 0..MAX_ROUNDS {
            if !has_run {
                break;
            }
            let followed = self.clone();
            warnings.extend(self.mend_pins(&unfollowed));
            unfollowed = self.clone();
            has_run = self.regenerate(&followed, shown, warnings);
        }
    }
}
