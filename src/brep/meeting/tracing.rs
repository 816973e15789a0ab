//! Following each branch from a seed, in steps over which a cubic stays on both surfaces.

use glam::DVec3;

use super::branch::{Branch, cubic_between};
use super::pair::{Contact, Pair, Station};
use crate::analysis::Locator;
use crate::fitting::FitError;
use crate::numbers::angle_between;
use crate::nurbs::NurbsCurve;

/// In radians, over one step. A larger turn may have jumped to another branch.
const MAX_TURN: f64 = 0.35;
/// As a share of the size.
const LONGEST_STEP: f64 = 0.06;
/// The factors are not each other's inverse, so that steps do not land on one awkward place again and again.
const GROWTH: f64 = 1.5;
const SHRINKAGE: f64 = 0.45;
/// No branch that a design within the limits can have needs more.
const MAX_STEPS: usize = 20_000;
/// The cubics of the steps may use this share of the tolerance, and the curve that is fitted to them the rest.
const STEP_SHARE: f64 = 0.25;
/// A step that fails where the surfaces meet at less than this sine may have reached a crossing.
const NEAR_CROSSING: f64 = 0.3;
/// A seed looks this many times its cell's radius for a branch.
const SEED_REACH: f64 = 3.0;
/// These are enough to find one that lies on the part of a face that is kept.
const MAX_OVERLAPS: usize = 200;

#[derive(Default)]
pub struct Found {
    pub curves: Vec<NurbsCurve>,
    pub touches: Vec<DVec3>,
    pub overlaps: Vec<DVec3>,
    pub dead_ends: Vec<DVec3>,
}

#[derive(Clone, Copy, PartialEq)]
enum Course {
    Across,
    Touching,
}

#[derive(Clone, Copy, PartialEq)]
enum Ending {
    Closed,
    Crossing,
    /// No step could be taken, as at an edge.
    Stopped,
}

impl Pair<'_> {
    pub fn search(&self) -> Result<Found, FitError> {
        let mut found = Found::default();
        let mut traced: Vec<Locator> = Vec::new();
        for seed in self.seeds(0).into_iter().chain(self.seeds(1)) {
            let reach = SEED_REACH * seed.radius;
            let Some(mut start) = self.meeting(seed.point, seed.feet, reach) else { continue };
            let mut course = Course::Across;
            if start.tangent == DVec3::ZERO {
                match self.contact(start.point, start.feet, reach) {
                    Some((station, Contact::Curve)) => (start, course) = (station, Course::Touching),
                    Some((Station { point, .. }, Contact::Point)) => {
                        if found.touches.iter().all(|other| other.distance(point) > seed.radius) {
                            found.touches.push(point);
                        }
                        continue;
                    }
                    Some((Station { point, .. }, Contact::Overlap)) if found.overlaps.len() < MAX_OVERLAPS => {
                        found.overlaps.push(point);
                        continue;
                    }
                    Some((_, Contact::Crossing | Contact::Overlap)) | None => continue,
                }
            }
            if traced.iter().any(|branch| branch.closest(start.point).distance <= 2.0 * self.tolerance) {
                continue;
            }
            let branch = self.branch(start, course, &mut found.dead_ends);
            if branch.length() > self.tolerance {
                traced.push(Locator::new(&branch.cubics()?));
                found.curves.push(branch.curve((1.0 - STEP_SHARE) * self.tolerance)?);
            }
        }
        Ok(found)
    }

    fn branch(&self, start: Station, course: Course, dead_ends: &mut Vec<DVec3>) -> Branch {
        let (ahead, ending) = self.trace(start, 1.0, course);
        let mut stations = Vec::new();
        if ending != Ending::Closed {
            let (behind, other_ending) = self.trace(start, -1.0, course);
            for (end, ending) in [(ahead[ahead.len() - 1], ending), (behind[behind.len() - 1], other_ending)] {
                if ending == Ending::Stopped && !self.is_at_an_edge(end) {
                    dead_ends.push(end.point);
                }
            }
            stations.extend(behind[1..].iter().rev().map(|station| (station.point, -station.tangent)));
        }
        stations.extend(ahead.iter().map(|station| (station.point, station.tangent)));
        Branch { stations, is_closed: ending == Ending::Closed }
    }

    fn is_at_an_edge(&self, station: Station) -> bool {
        (0..2).any(|side| {
            let surface = self.locators[side].surface;
            let is_near = |axis: usize, limit: f64| {
                let mut uv = station.feet[side].uv;
                uv[axis] = limit;
                surface.at(uv).distance(station.point) <= self.tolerance
            };
            (0..2).any(|axis| surface.domain()[axis].iter().any(|&limit| is_near(axis, limit)))
        })
    }

    /// The stations from `start` on, with tangents that point the way of travel. `sense` is that way's sign.
    fn trace(&self, start: Station, sense: f64, course: Course) -> (Vec<Station>, Ending) {
        let start = Station { tangent: start.tangent * sense, ..start };
        let mut stations = vec![start];
        let mut step = LONGEST_STEP * self.size * SHRINKAGE;
        let mut has_failed = false;
        for _ in 0..MAX_STEPS {
            let here = stations[stations.len() - 1];
            if step <= self.slack {
                break;
            }
            let is_in_reach = |other: &Station| other.point.distance(here.point) <= GROWTH * step;
            if stations.len() > 2 && is_in_reach(&start) && self.is_a_step(here, start, course) {
                stations.push(start);
                return (stations, Ending::Closed);
            }
            let ahead = self.on_course(here.point + here.tangent * step, here, step, course).map(|next| {
                let sign = if course == Course::Across { sense } else { next.tangent.dot(here.tangent).signum() };
                Station { tangent: next.tangent * sign, ..next }
            });
            if let Some(next) = ahead.filter(|&next| self.is_a_step(here, next, course)) {
                // Closing in on an edge takes ever shorter steps, of which the last is enough.
                if let [.., before, _] = stations[..]
                    && has_failed
                    && step < SHRINKAGE * before.point.distance(here.point)
                    && self.is_a_step(before, next, course)
                {
                    stations.pop();
                }
                stations.push(next);
                if !std::mem::take(&mut has_failed) {
                    step = (step * GROWTH).min(LONGEST_STEP * self.size);
                }
            } else if let Some(crossing) = self.crossing_ahead(here, step).filter(|_| course == Course::Across) {
                stations.push(crossing);
                return (stations, Ending::Crossing);
            } else {
                step *= SHRINKAGE;
                has_failed = true;
            }
        }
        (stations, Ending::Stopped)
    }

    fn on_course(&self, guess: DVec3, near: Station, reach: f64, course: Course) -> Option<Station> {
        match course {
            Course::Across => self.meeting(guess, near.feet, reach).filter(|station| station.tangent != DVec3::ZERO),
            Course::Touching => match self.contact(guess, near.feet, reach)? {
                (station, Contact::Curve) => Some(station),
                (_, Contact::Point | Contact::Crossing | Contact::Overlap) => None,
            },
        }
    }

    /// Whether the cubic from one station to the other is the branch.
    fn is_a_step(&self, from: Station, to: Station, course: Course) -> bool {
        let chord = to.point - from.point;
        let turn = angle_between(from.tangent, chord) + angle_between(chord, to.tangent);
        if turn > MAX_TURN || chord == DVec3::ZERO {
            return false;
        }
        let [a, b, c, d] = cubic_between((from.point, from.tangent), (to.point, to.tangent));
        let allowed = STEP_SHARE * self.tolerance;
        // The middle alone would miss an error that changes its sign there.
        [0.3, 0.5].into_iter().all(|share: f64| {
            let rest = 1.0 - share;
            let point = a
                + (b - a) * 3.0 * rest * rest * share
                + (c - a) * 3.0 * rest * share * share
                + (d - a) * share.powi(3);
            self.on_course(point, from, allowed, course).is_some()
        })
    }

    fn crossing_ahead(&self, here: Station, step: f64) -> Option<Station> {
        if here.sine() > NEAR_CROSSING {
            return None;
        }
        let (station, contact) = self.contact(here.point + here.tangent * step / 2.0, here.feet, step)?;
        let chord = (station.point - here.point).try_normalize()?;
        // The branch arrives as an arc would.
        let crossing = Station { tangent: 2.0 * chord * chord.dot(here.tangent) - here.tangent, ..station };
        (contact != Contact::Overlap && self.is_a_step(here, crossing, Course::Across)).then_some(crossing)
    }
}
