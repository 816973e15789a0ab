//! The least movement of some handles that gives joints their continuity.
//!
//! A joint's derivatives a (arriving) and b (leaving) are linear in the handles. With the ratio of
//! speeds β and the direction T fixed, so are its conditions: b′ = βa′, and b″ = β²a″ across T.

use std::collections::{BTreeMap, BTreeSet};

use glam::{DMat3, DVec3};
use nalgebra::{DMatrix, DVector};

use crate::analysis::Level;
use crate::document::{Design, JointSite, ObjectId};
use crate::nurbs::Side;
use crate::shapes::{End, Handle};

pub type Unknown = (ObjectId, Handle);

/// How far each handle's tip moves.
pub type Movement = BTreeMap<Unknown, DVec3>;

/// T is found again from the last solution this often, and then held.
const ROUNDS: usize = 6;

/// A unit tangent that moves less than this in a round has settled.
const SETTLED_TANGENT: f64 = 1e-12;

/// A handle's share of a derivative, scaled to the span, is only rounding up to this.
const NEGLIGIBLE_SHARE: f64 = 1e-12;

/// Singular values below this share of the largest come from conditions that repeat one another.
const RANK_CUTOFF: f64 = 1e-10;

/// A movement up to this share of the largest is rounding, and would spoil a round coordinate.
const NEGLIGIBLE_MOVEMENT: f64 = 1e-11;

/// Ends a decomposition that does not converge.
const MAX_SVD_ITERATIONS: usize = 10_000;

/// A curve's point and derivatives at one parameter, and how much each handle's tip adds to them.
#[derive(Clone)]
pub struct JointSide {
    pub object: ObjectId,
    pub jet: [DVec3; 3],
    pub shares: BTreeMap<Unknown, [f64; 3]>,
    /// The length of the span's parameter, which makes the derivatives comparable with distances.
    interval: f64,
}

impl JointSide {
    pub fn at(design: &Design, object: ObjectId, u: f64, side: Side, backwards: bool) -> Option<Self> {
        let curve = design.curve(object)?.curve;
        let spline = curve.spline();
        let form = curve.nurbs();
        let signs = [1.0, if backwards { -1.0 } else { 1.0 }, 1.0];
        let [from, to] = form.knots().span_domain(form.knots().span(u, side));
        let mut shares = BTreeMap::new();
        // A conic or a formula has no handle that a solver may move.
        if curve.definition().is_none() {
            let handles = spline.handles_near(form, u, side);
            let groups = Vec::from_iter(handles.iter().map(|&handle| vec![handle]));
            for (handle, influence) in handles.into_iter().zip(curve.shares(&groups, u, side).ok()?) {
                let handle_shares = [0, 1, 2].map(|order: usize| {
                    let share = influence[order];
                    let matters = share.abs() * (to - from).powi(order as i32) > NEGLIGIBLE_SHARE;
                    let share = if matters { share } else { 0.0 };
                    share * signs[order] / spline.arrow_scale(handle)
                });
                shares.insert((object, handle), handle_shares);
            }
        }
        let jet = form.jet(u, side);
        Some(Self { object, jet: [0, 1, 2].map(|order| jet[order] * signs[order]), shares, interval: to - from })
    }

    /// The arriving and the leaving side of a joint.
    pub fn both(design: &Design, site: JointSite) -> Option<[Self; 2]> {
        let domain = |object| design.curve(object).map(|object| object.curve.nurbs().domain());
        let at_end = |(object, end): (ObjectId, End), forward: End| {
            Self::at(design, object, end.of(domain(object)?), end.of([Side::After, Side::Before]), end != forward)
        };
        Some(match site {
            JointSite::Inner { object, u } if u == domain(object)?[1] => {
                [at_end((object, End::End), End::End)?, at_end((object, End::Start), End::Start)?]
            }
            JointSite::Inner { object, u } => {
                [Self::at(design, object, u, Side::Before, false)?, Self::at(design, object, u, Side::After, false)?]
            }
            JointSite::Ends([a, b]) => [at_end(a, End::End)?, at_end(b, End::Start)?],
        })
    }

    /// The handles whose first effect is on a derivative in `orders`.
    pub fn handles(&self, orders: std::ops::RangeInclusive<usize>) -> impl Iterator<Item = Unknown> + '_ {
        let first_effect = |shares: &[f64; 3]| shares.iter().position(|&share| share != 0.0);
        self.shares
            .iter()
            .filter(move |(_, shares)| first_effect(shares).is_some_and(|order| orders.contains(&order)))
            .map(|(unknown, _)| *unknown)
    }

    fn after(&self, movement: &Movement, order: usize) -> DVec3 {
        self.jet[order]
            + self
                .shares
                .iter()
                .filter_map(|(unknown, shares)| Some(movement.get(unknown)? * shares[order]))
                .sum::<DVec3>()
    }
}

#[derive(Clone)]
pub struct Demand {
    pub sides: [JointSide; 2],
    pub level: Level,
    /// β, for a geometric level.
    pub speed_ratio: f64,
}

impl Demand {
    /// With the ratio of the sides' present speeds, or 1 if either stands still.
    pub fn new(sides: [JointSide; 2], level: Level) -> Self {
        let ratio = sides[1].jet[1].length() / sides[0].jet[1].length();
        let speed_ratio = if level.is_geometric() && ratio.is_normal() { ratio } else { 1.0 };
        Self { sides, level, speed_ratio }
    }

    pub fn with_ratio_doubled(&self, doublings: f64) -> Self {
        Self { speed_ratio: self.speed_ratio * doublings.exp2(), ..self.clone() }
    }
}

/// What one solution knows of T, which has an entry for each demand.
#[derive(Clone, Copy)]
enum Tangents<'a> {
    /// The curvature conditions are left out.
    Unknown,
    /// Taken from the last solution, and free to turn.
    Estimated(&'a [DVec3]),
    Held(&'a [DVec3]),
}

impl Tangents<'_> {
    /// The projection that removes the part along a demand's T.
    fn across(self, index: usize) -> Option<DMat3> {
        let t = match self {
            Self::Unknown => return None,
            Self::Estimated(tangents) | Self::Held(tangents) => tangents[index],
        };
        Some(DMat3::IDENTITY - DMat3::from_cols(t * t.x, t * t.y, t * t.z))
    }
}

struct Equations<'a> {
    unknowns: &'a [Unknown],
    factors: Vec<f64>,
    targets: Vec<f64>,
}

impl Equations<'_> {
    /// Asks that `filter` · (Σ factor · derivative `order` of each side - `target`) be zero.
    fn add(&mut self, terms: &[(&JointSide, f64)], order: usize, filter: DMat3, target: DVec3) {
        let scale = terms[0].0.interval.powi(order as i32);
        let miss = target - terms.iter().map(|(side, factor)| side.jet[order] * *factor).sum::<DVec3>();
        for row in [0, 1, 2].map(|axis| filter.row(axis) * scale) {
            for unknown in self.unknowns {
                let share: f64 =
                    terms.iter().filter_map(|(side, factor)| Some(side.shares.get(unknown)?[order] * factor)).sum();
                self.factors.extend((row * share).to_array());
            }
            self.targets.push(row.dot(miss));
        }
    }

    /// The shortest solution, or the nearest to one. Movements that are only rounding become none.
    fn solve(self) -> Option<Movement> {
        let matrix = DMatrix::from_row_slice(self.targets.len(), 3 * self.unknowns.len(), &self.factors);
        let is_finite = self.factors.iter().chain(&self.targets).all(|value| value.is_finite());
        if !is_finite || matrix.is_empty() {
            return None;
        }
        let parts = matrix.try_svd(true, true, f64::EPSILON, MAX_SVD_ITERATIONS)?;
        let solution = parts.solve(&DVector::from_vec(self.targets), RANK_CUTOFF * parts.singular_values.max()).ok()?;
        let negligible = NEGLIGIBLE_MOVEMENT * solution.amax();
        let solution = solution.map(|value| if value.abs() > negligible { value } else { 0.0 });
        Some(self.unknowns.iter().copied().zip(solution.as_slice().chunks(3).map(DVec3::from_slice)).collect())
    }
}

/// Moves only `free` handles, and keeps the points of `anchors` where they are.
pub fn least_movement(demands: &[Demand], anchors: &[JointSide], free: &BTreeSet<Unknown>) -> Option<Movement> {
    let unknowns: Vec<Unknown> = free.iter().copied().collect();
    let mut movement = solve_once(demands, anchors, &unknowns, Tangents::Unknown)?;
    if demands.iter().all(|demand| demand.level != Level::G2) {
        return Some(movement);
    }
    for round in 0..=ROUNDS {
        let previous = directions_after(demands, &movement);
        let tangents = if round == ROUNDS { Tangents::Held(&previous) } else { Tangents::Estimated(&previous) };
        movement = solve_once(demands, anchors, &unknowns, tangents)?;
        let directions = directions_after(demands, &movement);
        if directions.iter().zip(&previous).all(|(new, old)| new.distance(*old) < SETTLED_TANGENT) {
            break;
        }
    }
    Some(movement)
}

/// T at each joint, once the movement is made.
fn directions_after(demands: &[Demand], movement: &Movement) -> Vec<DVec3> {
    demands.iter().map(|demand| demand.sides[0].after(movement, 1).normalize_or_zero()).collect()
}

fn solve_once(demands: &[Demand], anchors: &[JointSide], unknowns: &[Unknown], tangents: Tangents) -> Option<Movement> {
    let mut equations = Equations { unknowns, factors: Vec::new(), targets: Vec::new() };
    for anchor in anchors {
        equations.add(&[(anchor, 1.0)], 0, DMat3::IDENTITY, anchor.jet[0]);
    }
    for (index, Demand { sides: [a, b], level, speed_ratio }) in demands.iter().enumerate() {
        let across = if *level == Level::G2 { tangents.across(index) } else { None };
        for order in 0..=level.order() {
            let filter = if order == 2 && *level == Level::G2 { across } else { Some(DMat3::IDENTITY) };
            if let Some(filter) = filter {
                let terms = [(b, 1.0), (a, -speed_ratio.powi(order as i32))];
                equations.add(&terms, order, filter, DVec3::ZERO);
            }
        }
        if let Some(across) = across
            && matches!(tangents, Tangents::Held(_))
        {
            equations.add(&[(a, 1.0)], 1, across, DVec3::ZERO);
        }
    }
    equations.solve()
}

/// The design with the movement made, if its curves stay valid.
pub fn moved(original: &Design, movement: &Movement) -> Option<Design> {
    let mut design = original.clone();
    let objects: BTreeSet<ObjectId> =
        movement.iter().filter(|(_, by)| **by != DVec3::ZERO).map(|((object, _), _)| *object).collect();
    for object in objects {
        let before = original.curve(object)?.curve.spline();
        let edit = design.edit_spline(object, |spline| {
            for (&(_, handle), by) in movement.iter().filter(|((owner, _), _)| *owner == object) {
                spline.set_value(handle, before.value(handle) + by / before.arrow_scale(handle));
            }
            Ok(())
        });
        edit.ok()?;
    }
    design.pins = original.pins.iter().map(|&pin| design.on_same_joint(pin, original)).collect::<Option<_>>()?;
    Some(design)
}
