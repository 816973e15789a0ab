//! Matching a joint, and keeping pinned joints true through an edit.

use std::collections::BTreeSet;

use super::error::{OperationError, Refusal, unfit};
use super::solver::{Demand, JointSide, Movement, Unknown, least_movement, moved};
use super::work::Inputs;
use crate::analysis::{Level, peak};
use crate::document::{CurveObject, Design, JointSite, Object, ObjectId, Pin};
use crate::nurbs::Side;
use crate::shapes::{End, Handle};

/// Chord spacing makes a curve nonlinear in its points, so a solution is refined up to this often.
const REFINEMENTS: usize = 24;

/// Other curves are linear in their points, so a second round only takes up what the first left.
const LINEAR_ROUNDS: usize = 2;

/// The ratio of speeds may halve or double. Unbounded, the least movement at a sharp corner would collapse one handle.
const RATIO_DOUBLINGS: [f64; 2] = [-1.0, 1.0];
const RATIO_SEARCH_STEPS: usize = 30;

/// The sides of a joint whose handles move to match it.
#[derive(Clone, Copy, PartialEq)]
enum MovingSides {
    Both,
    Leaving,
    Arriving,
}

impl MovingSides {
    /// Into the pair from [`JointSide::both`].
    fn indices(self) -> &'static [usize] {
        match self {
            Self::Both => &[0, 1],
            Self::Leaving => &[1],
            Self::Arriving => &[0],
        }
    }
}

/// What may move to mend a pin.
#[derive(Clone, Copy, PartialEq)]
enum Freedom {
    /// Only the sides that the edit did not drive.
    FarSides,
    BothSides,
    BothSidesAndJoint,
}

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
fn converge(design: &Design, pins: &[Pin], step: impl Fn(&Design, &[Pin]) -> Option<Movement>) -> Option<Design> {
    let is_spaced =
        |id: &ObjectId| design.curve(*id).is_some_and(|object| object.curve.spline().family.tangents_follow_points());
    let has_spaced_curve = pins.iter().flat_map(|pin| pin.site.objects()).any(|id| is_spaced(&id));
    let rounds = if has_spaced_curve { REFINEMENTS } else { LINEAR_ROUNDS };
    let mut current = design.clone();
    for _ in 0..rounds {
        current = moved(&current, &step(&current, &current.on_same_joints(pins, design)?)?)?;
        if current.on_same_joints(pins, design)?.into_iter().all(|pin| current.holds(pin)) {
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
            let attempts = [MovingSides::Both, MovingSides::Leaving, MovingSides::Arriving];
            let attempt = |sides| converge(self, &[pin], |design, pins| matching_step(design, pins[0], sides));
            *self = attempts.into_iter().find_map(attempt).ok_or(Refusal::CannotMatch(level))?;
        }
        Ok(())
    }

    /// Matches a joint and holds it so from now on.
    pub(crate) fn pin_joint(&mut self, site: JointSite, level: Level) -> Result<(), OperationError> {
        let before = self.clone();
        self.match_joint(site, level)?;
        let pin = self.on_same_joint(Pin { site, level }, &before).ok_or(Refusal::CannotMatch(level))?;
        self.set_pin(pin.site, Some(level));
        Ok(())
    }

    fn on_same_joints(&self, pins: &[Pin], before: &Self) -> Option<Vec<Pin>> {
        pins.iter().map(|&pin| self.on_same_joint(pin, before)).collect()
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

    fn mendable_pins(&self, before: &Self) -> Vec<Pin> {
        self.broken_pins(before).into_iter().filter(|pin| !self.is_self_following(pin.site)).collect()
    }

    /// After an edit of `before`, moves other handles so that the pins hold. Says if any had to be dropped.
    pub(super) fn mend_pins(&mut self, before: &Self) -> Vec<String> {
        if self.pins.is_empty() {
            return Vec::new();
        }
        let warnings = self.follow_pins(before);
        let held = HeldHandles::between(before, self);
        let mut involved = self.mendable_pins(before);
        let start = held.with_tangents_carried(self, &involved);
        involved = start.on_same_joints(&involved, self).unwrap_or_default();
        // Mending one pin can break the next, which then joins in.
        while !involved.is_empty()
            && let Some(mended) = held.mend(&start, &involved)
        {
            *self = mended;
            let mut more = start.on_same_joints(&self.mendable_pins(before), self).unwrap_or_default();
            more.retain(|pin| !involved.contains(pin));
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

fn matching_step(design: &Design, pin: Pin, moving: MovingSides) -> Option<Movement> {
    let joint_sides = JointSide::both(design, pin.site)?;
    let is_apart = design.measure_strictly(pin.site)?.parametric < 0;
    let mut free = BTreeSet::new();
    for &side in moving.indices() {
        free.extend(helpers(design, &joint_sides[side], pin.level, is_apart));
    }
    let mut anchors = Vec::new();
    if !is_apart {
        anchors.push(joint_sides[0].clone());
    }
    anchors.extend(other_ends(design, pin.site)?);

    let demand = Demand::new(joint_sides, pin.level);
    let movement_at = |doublings| least_movement(&[demand.with_ratio_doubled(doublings)], &anchors, &free);
    if pin.level.is_geometric() && moving == MovingSides::Both {
        let (best, _) = peak(RATIO_DOUBLINGS, RATIO_SEARCH_STEPS, |doublings| -cost(movement_at(doublings)));
        movement_at(best)
    } else {
        movement_at(0.0)
    }
}

/// The sum of the squared distances, or infinity if there is no solution.
fn cost(movement: Option<Movement>) -> f64 {
    match movement {
        Some(movement) => movement.values().map(|by| by.length_squared()).sum(),
        None => f64::INFINITY,
    }
}

/// The open ends of the joint's curves that are not part of the joint.
fn other_ends(design: &Design, site: JointSite) -> Option<Vec<JointSide>> {
    let mut others = Vec::new();
    for object in site.objects().into_iter().filter_map(|id| design.curve(id)) {
        if object.curve.spline().closed {
            continue;
        }
        for (end, u) in End::BOTH.into_iter().zip(object.curve.nurbs().domain()) {
            if !matches!(site, JointSite::Ends(ends) if ends.contains(&(object.id, end))) {
                others.push(JointSide::at(design, object.id, u, Side::After, false)?);
            }
        }
    }
    Some(others)
}

/// Whether the handle is a point that sets the direction at a joint beside it.
fn is_steering(design: &Design, (object, handle): Unknown) -> bool {
    let has_steering_points = |object: CurveObject| {
        let family = object.curve.spline().family;
        family.has_fixed_joints() || !family.interpolates()
    };
    handle.partner().is_none() && design.curve(object).is_some_and(has_steering_points)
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
        for id in pinned {
            let Some(old) = before.curve(id) else { continue };
            let Some(new) = after.curve(id) else { continue };
            let was = old.curve.spline();
            let is = new.curve.spline();
            if old.curve == new.curve || was.family != is.family || was.nodes.len() != is.nodes.len() {
                continue;
            }
            // An end's tangent may be kept beside the nodes, and one that a node lacks comes from its neighbours.
            let last = is.nodes.len() - 1;
            let differs = |node: &usize| is.nodes[*node] != was.nodes[*node] || [0, last].contains(node);
            let near = (0..=last).filter(differs).flat_map(|node| [node.saturating_sub(1), node, last.min(node + 1)]);
            for handle in near.flat_map(|node| is.tangents_at(node).chain([Handle::Point(node)])) {
                let by = is.value(handle) - was.value(handle);
                if by != glam::DVec3::ZERO {
                    held.insert((new.id, handle), by);
                }
            }
        }
        Self { before, held }
    }

    /// A joint that was dragged takes the points beside it along, and the end that it is pinned to.
    fn with_tangents_carried(&self, design: &Design, pins: &[Pin]) -> Design {
        let mut carried = Movement::new();
        for pin in pins {
            let Some(joint_sides) = JointSide::both(design, pin.site) else { continue };
            let Some(by) = self.joint_travel(&joint_sides) else { continue };
            for joint_side in &joint_sides {
                for unknown in helpers(design, joint_side, pin.level.to_first_order(), true) {
                    if !self.held.contains_key(&unknown) && is_steering(design, unknown) {
                        carried.insert(unknown, by);
                    }
                }
            }
        }
        moved(design, &carried).unwrap_or_else(|| design.clone())
    }

    /// How far a handle that lies on the joint itself was moved, if one was.
    fn joint_travel(&self, joint_sides: &[JointSide; 2]) -> Option<glam::DVec3> {
        let shares = joint_sides.iter().flat_map(|joint_side| &joint_side.shares);
        shares.filter(|(_, shares)| shares[0] == 1.0).find_map(|(unknown, _)| self.held.get(unknown).copied())
    }

    fn drives(&self, design: &Design, joint_sides: &[JointSide; 2], side: usize) -> bool {
        let is_changed = |joint_side: &JointSide| design.get(joint_side.object) != self.before.get(joint_side.object);
        let is_held =
            |joint_side: &JointSide| joint_side.handles(1..=2).any(|unknown| self.held.contains_key(&unknown));
        is_held(&joint_sides[side]) || (is_changed(&joint_sides[side]) && !is_changed(&joint_sides[1 - side]))
    }

    /// Tries with the far sides alone, then with both sides, then lets the joints themselves give way.
    fn mend(&self, design: &Design, pins: &[Pin]) -> Option<Design> {
        [Freedom::FarSides, Freedom::BothSides, Freedom::BothSidesAndJoint].into_iter().find_map(|freedom| {
            converge(design, pins, |current, pins| self.mending_step(design, current, pins, freedom))
        })
    }

    /// `start` is the design before the first step, which decides the side that drives.
    fn mending_step(&self, start: &Design, current: &Design, pins: &[Pin], freedom: Freedom) -> Option<Movement> {
        let mut demands = Vec::new();
        let mut free = BTreeSet::new();
        for pin in pins {
            let joint_sides = JointSide::both(current, pin.site)?;
            let is_apart = current.measure_strictly(pin.site)?.parametric < 0;
            let may_travel = is_apart || freedom == Freedom::BothSidesAndJoint;
            for (side, joint_side) in joint_sides.iter().enumerate() {
                if freedom != Freedom::FarSides || !self.drives(start, &joint_sides, side) {
                    free.extend(helpers(current, joint_side, pin.level, may_travel));
                }
            }
            demands.push(Demand::new(joint_sides, pin.level));
        }
        free.retain(|unknown| !self.held.contains_key(unknown));
        // Carrying the tangents may already have been enough.
        if pins.iter().all(|&pin| current.holds(pin)) {
            Some(Movement::new())
        } else {
            least_movement(&demands, &[], &free)
        }
    }
}
