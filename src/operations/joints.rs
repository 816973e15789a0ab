//! Matching a joint, and keeping pinned joints true through an edit.

use std::collections::BTreeSet;

use super::error::{OperationError, Refusal, unfit};
use super::solver::{Demand, JointSide, Movement, Unknown, least_movement, moved};
use super::work::Inputs;
use crate::analysis::{Level, peak};
use crate::document::{Design, JointSite, Object, ObjectId, Pin};
use crate::nurbs::Side;
use crate::shapes::{End, Handle};

/// Chord spacing makes a curve nonlinear in its points, so a solution is refined up to this often.
const REFINEMENTS: usize = 24;

fn is_fixed(object: &Object) -> bool {
    object.locked || object.is_derived()
}

/// Whether a solver may move the handle. The joints of a chain stay, unless one must move to meet another curve.
fn is_loose(design: &Design, (object, handle): Unknown) -> bool {
    design.curve(object).is_some_and(|object| {
        let spline = object.curve.spline();
        let is_chain_joint = spline.family.has_fixed_joints() && spline.is_on_curve(handle.node());
        !is_fixed(&object) && (handle.partner().is_some() || !is_chain_joint)
    })
}

/// The handles of one side that can bring about `level`.
fn helpers(design: &Design, joint_side: &JointSide, level: Level, may_travel: bool) -> Vec<Unknown> {
    let is_free = design.get(joint_side.object).is_some_and(|object| !is_fixed(object));
    let carriers = joint_side.handles(0..=0).filter(|&unknown| (may_travel && is_free) || is_loose(design, unknown));
    carriers.chain(joint_side.handles(1..=level.order()).filter(|&unknown| is_loose(design, unknown))).collect()
}

/// Repeats `step` until the pins hold.
fn converge(design: &Design, pins: &[Pin], step: impl Fn(&Design) -> Option<Movement>) -> Option<Design> {
    let is_spaced =
        |id: &ObjectId| design.curve(*id).is_some_and(|object| object.curve.spline().family.tangents_follow_points());
    let rounds = if pins.iter().flat_map(|pin| pin.site.objects()).any(|id| is_spaced(&id)) { REFINEMENTS } else { 2 };
    let mut current = design.clone();
    for _ in 0..rounds {
        current = moved(&current, &step(&current)?)?;
        if pins.iter().all(|&pin| current.holds(pin)) {
            return Some(current);
        }
    }
    None
}

impl Design {
    /// Brings a joint to `level` with the least movement of the handles beside it.
    pub(crate) fn match_joint(&mut self, site: JointSite, level: Level) -> Result<(), OperationError> {
        if site.objects().iter().all(|&id| self.derivation(id).is_some()) {
            return Err(unfit("both sides follow other objects; match the joint on those, or detach a side"));
        }
        if self.is_self_following(site) {
            return Err(unfit("one side follows the other, and would move away again; detach it first"));
        }
        let pin = Pin { site, level };
        if !self.holds(pin) {
            // Two handles that point against each other would both shrink to nothing, so one side may have to yield alone.
            let attempt = |sides: &[usize]| converge(self, &[pin], |design| matching_step(design, pin, sides));
            *self = [&[0, 1][..], &[1], &[0]].into_iter().find_map(attempt).ok_or(Refusal::CannotMatch(level))?;
        }
        Ok(())
    }

    /// Matches a joint and holds it so from now on.
    pub(crate) fn pin_joint(&mut self, site: JointSite, level: Level) -> Result<(), OperationError> {
        self.match_joint(site, level)?;
        self.set_pin(site, Some(level));
        Ok(())
    }

    /// Whether one of the joint's curves follows the other, so that moving either would move both.
    fn is_self_following(&self, site: JointSite) -> bool {
        let [a, b] = site.objects();
        let follows = |one, other| {
            self.derivation(one).is_some() && self.dependants(|id| id == self.first_piece(other)).contains(&one)
        };
        follows(a, b) || follows(b, a)
    }

    /// The pins on curves that have changed since `before`, and that do not hold.
    fn broken_pins(&self, before: &Self) -> Vec<Pin> {
        let is_touched = |pin: &Pin| pin.site.objects().iter().any(|&id| self.get(id) != before.get(id));
        self.pins.iter().copied().filter(|pin| is_touched(pin) && !self.holds(*pin)).collect()
    }

    /// After an edit of `before`, moves other handles so that the pins hold. Says if any had to be dropped.
    pub(super) fn mend_pins(&mut self, before: &Self) -> Vec<String> {
        if self.pins.is_empty() {
            return Vec::new();
        }
        let warnings = self.follow_pins(before);
        let mendable = |design: &Self| -> Vec<Pin> {
            design.broken_pins(before).into_iter().filter(|pin| !design.is_self_following(pin.site)).collect()
        };
        let held = HeldHandles::between(before, self);
        let mut involved = mendable(self);
        let start = held.with_tangents_carried(self, &involved);
        // Mending one pin can break the next, which then joins in.
        while !involved.is_empty()
            && let Some(mended) = held.mend(&start, &involved)
        {
            *self = mended;
            let more = mendable(self);
            if more.is_empty() {
                break;
            }
            involved.extend(more);
        }
        warnings
    }

    pub(super) fn unmet_pins(&self, before: &Self) -> Vec<String> {
        let complaint = |pin: Pin| format!("the {} pin at {} cannot be met", pin.level, self.describe(pin.site, None));
        self.broken_pins(before).into_iter().map(complaint).collect()
    }
}

impl Inputs<'_> {
    /// The first curve's joint at `u`: an inner knot, the seam, or the contact of an open end.
    /// Where several ends meet, a second input says which is meant.
    pub fn joint_at(&self, u: f64) -> Result<JointSite, OperationError> {
        let curve = self.curve()?;
        let id = self.first().id;
        let domain = curve.nurbs().domain();
        let u = curve.nurbs().knots().snapped_parameter(u)?;
        let site = match End::BOTH.into_iter().find(|end| end.of(domain) == u) {
            Some(_) if curve.spline().closed => Some(JointSite::Inner { object: id, u: domain[1] }),
            Some(end) => self.design.contacts().iter().map(|joint| joint.site).find(|site| {
                matches!(site, JointSite::Ends(ends) if ends.contains(&(id, end)))
                    && self.objects.iter().all(|object| site.objects().contains(&object.id))
            }),
            None => Some(JointSite::Inner { object: id, u }).filter(|&site| self.design.has_site(site)),
        };
        site.ok_or_else(|| Refusal::NotThere { what: "joint", u, nearest: curve.nearest_joint(u) }.into())
    }
}

fn matching_step(design: &Design, pin: Pin, sides: &[usize]) -> Option<Movement> {
    let (joint_sides, is_apart) = (JointSide::both(design, pin.site)?, design.measure(pin.site)?.parametric < 0);
    let free: BTreeSet<Unknown> =
        sides.iter().flat_map(|&side| helpers(design, &joint_sides[side], pin.level, is_apart)).collect();
    let mut anchors = Vec::from_iter((!is_apart).then(|| joint_sides[0].clone()));
    for object in
        pin.site.objects().into_iter().filter_map(|id| design.curve(id)).filter(|object| !object.curve.spline().closed)
    {
        for (end, u) in End::BOTH.into_iter().zip(object.curve.nurbs().domain()) {
            if !matches!(pin.site, JointSite::Ends(ends) if ends.contains(&(object.id, end))) {
                anchors.push(JointSide::at(design, object.id, u, Side::After, false)?);
            }
        }
    }
    let speeds = [0, 1].map(|side| joint_sides[side].jet[1].length());
    let demand = Demand::new(joint_sides, pin.level, speeds);
    let stretched = |doublings: f64| {
        least_movement(
            &[Demand { speed_ratio: demand.speed_ratio * doublings.exp2(), ..demand.clone() }],
            &anchors,
            &free,
        )
    };
    let negated_movement = |doublings| {
        stretched(doublings)
            .map_or(f64::NEG_INFINITY, |movement| -movement.values().map(|by| by.length_squared()).sum::<f64>())
    };
    // Unbounded, the least movement at a sharp corner would collapse one handle.
    stretched(if pin.level.is_geometric() && sides.len() == 2 {
        peak([-1.0, 1.0], 30, negated_movement).0
    } else {
        0.0
    })
}

/// What a person changed, which the solver must leave alone.
struct HeldHandles<'a> {
    before: &'a Design,
    held: Movement,
}

impl<'a> HeldHandles<'a> {
    fn between(before: &'a Design, after: &Design) -> Self {
        let mut held = Movement::new();
        let pinned: BTreeSet<ObjectId> = after.pins.iter().flat_map(|pin| pin.site.objects()).collect();
        for (old, new) in pinned
            .into_iter()
            .filter_map(|id| before.curve(id).zip(after.curve(id)))
            .filter(|(old, new)| old.curve != new.curve)
        {
            let (was, is) = (old.curve.spline(), new.curve.spline());
            if was.family == is.family && was.nodes.len() == is.nodes.len() {
                let changes = (0..is.nodes.len())
                    .map(Handle::Point)
                    .chain(is.tangent_handles())
                    .map(|handle| ((new.id, handle), is.value(handle) - was.value(handle)));
                held.extend(changes.filter(|(_, by)| *by != glam::DVec3::ZERO));
            }
        }
        Self { before, held }
    }

    /// A joint that was dragged takes the points beside it along, and the end that it is pinned to.
    fn with_tangents_carried(&self, design: &Design, pins: &[Pin]) -> Design {
        let mut carried = Movement::new();
        for (pin, joint_sides) in pins.iter().filter_map(|pin| Some((pin, JointSide::both(design, pin.site)?))) {
            let on_joint =
                |(unknown, shares): (&Unknown, &[f64; 3])| self.held.get(unknown).filter(|_| shares[0] == 1.0).copied();
            if let Some(by) = joint_sides.iter().flat_map(|joint_side| &joint_side.shares).find_map(on_joint) {
                let near = joint_sides
                    .iter()
                    .flat_map(|joint_side| helpers(design, joint_side, pin.level.to_first_order(), true));
                let is_steering = |&(object, handle): &Unknown| {
                    handle.partner().is_none()
                        && design.curve(object).is_some_and(|object| {
                            let family = object.curve.spline().family;
                            family.has_fixed_joints() || !family.interpolates()
                        })
                };
                carried.extend(
                    near.filter(|unknown| !self.held.contains_key(unknown) && is_steering(unknown))
                        .map(|unknown| (unknown, by)),
                );
            }
        }
        moved(design, &carried).unwrap_or_else(|| design.clone())
    }

    fn drives(&self, design: &Design, joint_sides: &[JointSide; 2], side: usize) -> bool {
        let is_changed = |joint_side: &JointSide| design.get(joint_side.object) != self.before.get(joint_side.object);
        let is_held =
            |joint_side: &JointSide| joint_side.handles(1..=2).any(|unknown| self.held.contains_key(&unknown));
        is_held(&joint_sides[side]) || (is_changed(&joint_sides[side]) && !is_changed(&joint_sides[1 - side]))
    }

    /// Tries with the far sides alone, then with both sides, then lets the joints themselves give way.
    fn mend(&self, design: &Design, pins: &[Pin]) -> Option<Design> {
        [(false, false), (true, false), (true, true)].into_iter().find_map(|(both_sides, joints_give)| {
            converge(design, pins, |current| {
                let (mut demands, mut free) = (Vec::new(), BTreeSet::new());
                for pin in pins {
                    let (joint_sides, is_apart) =
                        (JointSide::both(current, pin.site)?, current.measure(pin.site)?.parametric < 0);
                    for side in (0..2).filter(|&side| both_sides || !self.drives(design, &joint_sides, side)) {
                        free.extend(helpers(current, &joint_sides[side], pin.level, is_apart || joints_give));
                    }
                    let speeds = [0, 1].map(|side| joint_sides[side].jet[1].length());
                    demands.push(Demand::new(joint_sides, pin.level, speeds));
                }
                free.retain(|unknown| !self.held.contains_key(unknown));
                // Carrying the tangents may already have been enough.
                if pins.iter().all(|&pin| current.holds(pin)) {
                    Some(Movement::new())
                } else {
                    least_movement(&demands, &[], &free)
                }
            })
        })
    }
}
