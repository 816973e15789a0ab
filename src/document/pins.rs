//! Joints that are held at a level of continuity.

use super::{Design, JointSite};
use crate::analysis::Level;

/// A joint that an edit moved by less than this share of its curve's extent is the same joint.
const SAME_JOINT: f64 = 1e-6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pin {
    pub site: JointSite,
    pub level: Level,
}

impl JointSite {
    /// Whether both name one joint, in whichever order its ends are listed.
    pub fn is(self, other: Self) -> bool {
        self == other || matches!((self, other), (Self::Ends([a, b]), Self::Ends([c, d])) if (a, b) == (d, c))
    }
}

impl Design {
    pub(crate) fn pin_at(&self, site: JointSite) -> Option<Pin> {
        self.pins.iter().copied().find(|pin| pin.site.is(site))
    }

    pub(crate) fn set_pin(&mut self, site: JointSite, level: Option<Level>) {
        self.pins.retain(|pin| !pin.site.is(site));
        if let Some(level) = level {
            self.pins.push(Pin { site, level });
        }
    }

    pub(crate) fn holds(&self, pin: Pin) -> bool {
        self.measure_strictly(pin.site).is_some_and(|continuity| continuity.meets(pin.level))
    }

    /// Whether the site is a joint or two curve ends of this design.
    pub(crate) fn has_site(&self, site: JointSite) -> bool {
        match site {
            JointSite::Inner { object, u } => {
                self.curve(object).is_some_and(|object| object.curve.nearest_joint(u) == Some(u))
            }
            JointSite::Ends([a, b]) => {
                a != b
                    && [a, b].iter().all(|(id, _)| self.curve(*id).is_some_and(|object| !object.curve.spline().closed))
            }
        }
    }

    /// Moves each pin to the joint that is now where the pin was in `before`, and drops it with a warning if there is none.
    pub(crate) fn find_pins_again(&mut self, before: &Self, reach: f64) -> Vec<String> {
        let heirs = self.pins.iter().map(|&pin| self.found_again(pin, before, reach)).collect();
        self.replace_pins(heirs)
    }

    /// Takes what has become of each pin, and says what was lost.
    fn replace_pins(&mut self, heirs: Vec<Option<Pin>>) -> Vec<String> {
        let mut warnings = Vec::new();
        for (old, heir) in std::mem::take(&mut self.pins).into_iter().zip(heirs) {
            let heir = heir.filter(|heir| self.pin_at(heir.site).is_none());
            self.pins.extend(heir);
            let warning = match heir {
                None => "a pin was dropped, because its joint is gone".into(),
                Some(Pin { level, .. }) if level != old.level => {
                    format!("a {} pin is {level} now, so that the curve keeps its shape", old.level)
                }
                Some(_) => continue,
            };
            if !warnings.contains(&warning) {
                warnings.push(warning);
            }
        }
        warnings
    }

    /// Each piece of a chain counts one, so parting a piece changes the speed beside it. Mending that would bend the curve.
    fn eased(&self, pin: Pin) -> Pin {
        let level = match pin.level {
            Level::C1 => Level::G1,
            Level::C2 => Level::G2,
            Level::C0 | Level::G1 | Level::G2 => return pin,
        };
        let eased = Pin { level, ..pin };
        if !self.holds(pin) && self.holds(eased) { eased } else { pin }
    }

    fn found_again(&self, pin: Pin, before: &Self, reach: f64) -> Option<Pin> {
        let curves = |design: &Self| pin.site.objects().map(|id| design.get(id).map(|object| object.shape.clone()));
        if curves(self) == curves(before) || !before.pins.contains(&pin) {
            return Some(pin);
        }
        let was = before.measure(pin.site)?.position();
        let reach = reach + SAME_JOINT * before.curve(pin.site.objects()[0])?.curve.extent();

        // A curve that the edit left alone cannot inherit the pin, even if it has a joint in the same place.
        let is_heir =
            |id| pin.site.objects().contains(&id) || before.get(id).is_none_or(|was| Some(was) != self.get(id));
        let inner =
            self.objects().iter().filter(|object| is_heir(object.id)).flat_map(|object| object.joints(self.tolerances));
        let mut nearest: Option<(f64, JointSite)> = None;
        for joint in inner.chain(self.contacts()) {
            let distance = joint.continuity.position().distance(was);
            let is_nearer = distance <= reach && nearest.is_none_or(|(best, _)| distance < best);
            if is_nearer && joint.site.objects().into_iter().all(is_heir) {
                nearest = Some((distance, joint.site));
            }
        }
        nearest.map(|(_, site)| self.eased(Pin { site, ..pin }))
    }

    /// Keeps each pin on its joint after an edit that may have changed the joint's parameter.
    pub(crate) fn follow_pins(&mut self, before: &Self) -> Vec<String> {
        let heir = |&pin: &Pin| self.followed(pin, before).filter(|heir| self.has_site(heir.site));
        let heirs = self.pins.iter().map(heir).collect();
        self.replace_pins(heirs)
    }

    fn followed(&self, pin: Pin, before: &Self) -> Option<Pin> {
        let JointSite::Inner { object, .. } = pin.site else { return Some(pin) };
        let now = self.curve(object)?.curve;
        let Some(was) = before.curve(object) else { return Some(pin) };
        if !before.pins.contains(&pin) {
            return Some(pin);
        }
        if now.joint_count() != was.curve.joint_count() {
            return self.found_again(pin, before, 0.0);
        }
        self.on_same_joint(pin, before)
    }

    /// Moving the points of a curve that is spaced by its chords changes the parameters of its joints.
    pub(crate) fn on_same_joint(&self, pin: Pin, before: &Self) -> Option<Pin> {
        let JointSite::Inner { object, u } = pin.site else { return Some(pin) };
        let [was, now] = [before.curve(object)?, self.curve(object)?].map(|object| object.curve.nurbs().knots());
        if was == now {
            return Some(pin);
        }
        let index = was.breaks().iter().position(|&knot| knot == u)?;
        Some(Pin { site: JointSite::Inner { object, u: *now.breaks().get(index)? }, ..pin })
    }
}
