//! The one way in which a design changes: make the change, solve the pins, and let the dependants follow.

use crate::document::Design;

/// A curve that is pinned to a derived shape may have dependants of its own, and so on. Pins that still pull on
/// one another after this many rounds run in a circle, and are reported.
const MAX_ROUNDS: usize = 16;

/// A change whose dependants have yet to follow. That may be slow, so the window can leave it to a job.
///
/// Every method takes the same design `before`, which stays as it is, so a failure costs nothing.
#[derive(Clone, PartialEq)]
pub struct Transaction {
    design: Design,
    /// A result that has just been pasted has no earlier state to tell it that a pin moved its input.
    unmended: Option<Design>,
    warnings: Vec<String>,
}

/// A design after a change, with all that follows from it.
pub struct Finished {
    pub design: Design,
    pub warnings: Vec<String>,
}

impl Transaction {
    /// Also gives what the change itself returned.
    pub fn begin<T, E>(before: &Design, change: impl FnOnce(&mut Design) -> Result<T, E>) -> Result<(Self, T), E> {
        let mut design = before.clone();
        let value = change(&mut design)?;
        design.detach_edited(before);
        design.detach_followers_of_pieces(before);
        let mut warnings = design.report_detached(before);
        let has_new_results = design.derivations().any(|(object, _)| before.get(object.id).is_none());
        let unmended = has_new_results.then(|| design.clone());
        design.hold_inputs(before);
        warnings.extend(design.mend_pins(before));
        design.hold_seams(before);
        Ok((Self { design, unmended, warnings }, value))
    }

    pub(super) fn warn_first(&mut self, warnings: Vec<String>) {
        self.warnings.splice(..0, warnings);
    }

    pub fn runs_recipes(&self, before: &Design) -> bool {
        self.design.derivations().any(|(object, _)| self.design.is_stale(object.id, before))
    }

    /// `shown` is the last draft of the same gesture.
    pub fn finish(self, before: &Design, shown: &Design) -> Finished {
        let Self { mut design, unmended, mut warnings } = self;
        if let Some(unmended) = unmended {
            design.regenerate(&unmended, shown, &mut Vec::new());
        }
        design.follow(before, shown, &mut warnings);
        warnings.extend(design.unmet_pins(before));
        warnings.extend(design.settle_seam_pins(before));
        Finished { design, warnings }
    }

    /// Only to be looked at until the change is finished: its dependants are still those of `shown`.
    pub fn preview(&self, before: &Design, shown: &Design) -> Design {
        let mut design = self.design.clone();
        design.borrow_results(before, shown);
        design
    }
}

impl Design {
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
