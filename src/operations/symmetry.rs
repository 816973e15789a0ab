//! Holding the ends of a curve on a mirror, so that it meets its image there.

use glam::DVec3;

use crate::shapes::{Curve, End, Ends, Handle, Spline};

/// When a hold begins, an end within this share of the curve's size of the mirror was meant to be on it.
const NEAR: f64 = 0.03;

/// What is kept true where a curve ends on its mirror.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum MirrorJoint {
    /// Nothing.
    #[default]
    Free,
    /// The end stays on the mirror.
    Touching,
    /// The end stays on the mirror, and leaves it at a right angle.
    Smooth,
}

#[derive(Clone, Copy)]
pub struct Plane {
    pub through: DVec3,
    /// Of length 1.
    pub normal: DVec3,
}

impl Plane {
    fn height(self, point: DVec3) -> f64 {
        (point - self.through).dot(self.normal)
    }

    pub fn is_near(self, curve: &Curve, end: End) -> bool {
        !curve.spline().closed && self.height(curve.end_point(end)).abs() <= NEAR * curve.extent()
    }

    pub fn holds(self, curve: &Curve, end: End, joint: MirrorJoint) -> bool {
        /// The sine of an angle that the measurement of joints takes for none.
        const SQUARE: f64 = 1e-7;
        let is_square =
            curve.running_out(end).tangent.is_some_and(|tangent| tangent.cross(self.normal).length() <= SQUARE);
        let is_on_it = self.height(curve.end_point(end)).abs() <= curve.bounds().negligible();
        !curve.spline().closed && is_on_it && (is_square || joint != MirrorJoint::Smooth)
    }

    /// The curve with its ends on the mirror put right, as far as its family allows. `before` is what it was, if it
    /// was held already; an end that has been drawn on or deleted since is let go.
    pub fn held(self, curve: &Curve, before: Option<&Curve>, joint: MirrorJoint) -> Option<Curve> {
        let before = before.filter(|before| before.spline().nodes.len() == curve.spline().nodes.len());
        let is_held = |end: &End| match before {
            Some(before) if self.holds(before, *end, MirrorJoint::Touching) => !curve.spline().closed,
            Some(_) => self.holds(curve, *end, MirrorJoint::Touching),
            None => self.is_near(curve, *end),
        };
        let mut held = curve.clone();
        for end in End::BOTH.into_iter().filter(|_| joint != MirrorJoint::Free).filter(is_held) {
            if !self.holds(&held, end, joint) {
                held = held
                    .edited(|spline| {
                        self.hold(spline, end, joint);
                        Ok(())
                    })
                    .ok()?
                    .0;
            }
        }
        Some(held)
    }

    fn hold(self, spline: &mut Spline, end: End, joint: MirrorJoint) {
        let last = spline.nodes.len() - 1;
        let [node, next] = end.of([[0, 1], [last, last - 1]]);
        let drop = self.normal * self.height(spline.nodes[node].position);
        for carried in [node].into_iter().chain(spline.handles_of(node).into_iter().flatten()) {
            spline.nodes[carried].position -= drop;
        }
        if joint != MirrorJoint::Smooth {
            return;
        }
        if spline.family.solves_for_tangents() {
            spline.set_ends(Ends::Tangents);
        }
        let anchor = spline.nodes[node].position;
        let further = spline.positions().map(|point| self.height(point)).sum::<f64>();
        let outward = self.normal * further.signum();
        let handle = spline.tangents_at(node).next().unwrap_or(Handle::Point(next));
        let mut length = spline.tip(handle).distance(anchor);
        if length == 0.0 {
            let beyond = spline.positions().map(|point| point.distance(anchor)).filter(|&distance| distance > 0.0);
            length = beyond.min_by(f64::total_cmp).unwrap_or_default() / 3.0;
        }
        match handle {
            Handle::Point(_) if spline.is_on_curve(next) => {}
            Handle::Point(_) => spline.set_value(handle, anchor + outward * length),
            Handle::Arriving(_) | Handle::Leaving(_) => {
                spline.set_value(handle, outward * length / spline.arrow_scale(handle))
            }
        }
    }
}
