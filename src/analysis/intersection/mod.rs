//! Where curves cross, touch and overlap.
//!
//! Pairs of nearly straight stretches give contacts. Contacts that adjoin on both curves are one meeting, so a
//! seam, a knot or a tangency never counts twice.

mod contact;
#[cfg(test)]
mod tests;

use glam::DVec3;

use self::contact::{Contact, Pairing, Search};
use super::{BoxTree, Locator, Route, Straightness, Stretch, peak};
use crate::nurbs::{Bounds, NurbsCurve, Side};

/// Places this many reaches apart along a curve are one place.
const SAME_PLACE: f64 = 4.0;

/// Curves that stay together over this share of their size overlap, even where neither has a knot to end it.
const LONG_OVERLAP: f64 = 0.03;

/// The sides of a meeting are told this many reaches beyond it, where the curves are clearly apart.
const CLEAR: f64 = 16.0;

/// Golden sections that place a touch as well as rounding allows.
const TOUCH_ROUNDS: usize = 30;

/// How two curves meet.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Meeting {
    /// One passes from one side of the other to its other side.
    Crossing,
    /// They meet in a point and stay on their sides, or one of them ends there.
    Touch,
    /// They run together.
    Overlap {
        /// The parameters where they part again. On a closed curve that may be past the seam, and so lower.
        until: [f64; 2],
    },
}

/// A place where two curves meet.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Intersection {
    /// On the first curve and on the second.
    pub parameters: [f64; 2],
    /// The place itself, or the start of an overlap.
    pub point: DVec3,
    /// What they do there.
    pub meeting: Meeting,
}

impl Intersection {
    /// The parameters of the place, or of both ends of an overlap.
    pub(crate) fn limits(&self) -> Vec<[f64; 2]> {
        match self.meeting {
            Meeting::Crossing | Meeting::Touch => vec![self.parameters],
            Meeting::Overlap { until } => vec![self.parameters, until],
        }
    }
}

/// In the order of the first curve. Curves no more than `gap` apart meet, as do those parted by rounding.
pub fn intersections(a: &NurbsCurve, b: &NurbsCurve, gap: f64) -> Vec<Intersection> {
    let pair = Pair::new([a, b], gap);
    let stretches = [a, b].map(|curve| Stretch::all(curve, Straightness::USUAL));
    let mut search = Search { reach: pair.reach, contacts: Vec::new() };
    for [i, j] in pair.tree(&stretches[0]).overlapping_pairs_with(&pair.tree(&stretches[1])) {
        search.compare(&stretches[0][i], &stretches[1][j]);
    }
    in_order(pair.clusters(search.contacts).iter().map(|cluster| pair.intersection(cluster)).collect())
}

/// Where the curve meets itself, with the earlier parameter first. Its seam, joints and cusps are no such places.
pub fn self_intersections(curve: &NurbsCurve, gap: f64) -> Vec<Intersection> {
    let pair = Pair::new([curve; 2], gap);
    let stretches = Stretch::all(curve, Straightness::USUAL);
    let mut search = Search { reach: pair.reach, contacts: Vec::new() };
    for [i, j] in pair.tree(&stretches).overlapping_pairs() {
        search.compare(&stretches[i], &stretches[j]);
    }
    // On the seam the earlier parameter becomes the later, so each contact is listed both ways round.
    let mut contacts = search.contacts.clone();
    for contact in search.contacts {
        contacts.push(Contact(contact.0.into_iter().map(Pairing::swapped).collect()));
    }

    let is_one_place = |contact: &Contact| pair.adjoin(0, contact.range(0), contact.range(1));
    let is_two_places = |Pairing { parameters: [u, v], .. }: &Pairing| !pair.adjoin(0, [*u; 2], [*v; 2]);
    let mut found = Vec::new();
    for cluster in pair.clusters(contacts) {
        if !cluster.iter().any(is_one_place) {
            found.extend(Some(pair.intersection(&cluster)).filter(|found| found.parameters[0] < found.parameters[1]));
        } else if cluster.iter().flat_map(|contact| &contact.0).any(is_two_places) {
            // From a joint or a cusp, the curve may go back the way that it came.
            found.extend(pair.overlap(&pair.in_order(&cluster)));
        }
    }
    in_order(found)
}

fn in_order(mut found: Vec<Intersection>) -> Vec<Intersection> {
    found.sort_by(|a, b| a.parameters[0].total_cmp(&b.parameters[0]));
    found
}

/// Two curves, which may be the same.
struct Pair<'a> {
    routes: [Route<'a>; 2],
    reach: f64,
    negligible: f64,
    /// Of the smaller curve.
    size: f64,
    /// The normal of the plane that both lie in, if there is one.
    plane: Option<DVec3>,
}

impl<'a> Pair<'a> {
    fn new(curves: [&'a NurbsCurve; 2], gap: f64) -> Self {
        let [a, b] = curves.map(NurbsCurve::bounds);
        let negligible = a.negligible().min(b.negligible()) + a.union(b).rounding();
        let reach = gap.max(negligible).max(f64::MIN_POSITIVE);
        let plane = a.union(b).is_flat().then_some(DVec3::Z);
        Self {
            routes: curves.map(|curve| Route::new(curve, reach)),
            reach,
            negligible,
            size: a.size().min(b.size()),
            plane,
        }
    }

    fn tree(&self, stretches: &[Stretch]) -> BoxTree {
        BoxTree::new(stretches.iter().map(|stretch| stretch.bounds().grown(self.reach)))
    }

    fn adjoin(&self, curve: usize, a: [f64; 2], b: [f64; 2]) -> bool {
        self.routes[curve].adjoin(a, b, SAME_PLACE * self.reach)
    }

    /// The contacts in groups that hang together on both curves.
    fn clusters(&self, contacts: Vec<Contact>) -> Vec<Vec<Contact>> {
        let boxes: Vec<Bounds> =
            contacts.iter().map(|contact| contact.bounds().grown(SAME_PLACE * self.reach)).collect();
        let tree = BoxTree::new(boxes.iter().copied());
        let mut waiting: Vec<Option<Contact>> = contacts.into_iter().map(Some).collect();
        let mut clusters = Vec::new();
        for first in 0..waiting.len() {
            let Some(contact) = waiting[first].take() else { continue };
            let mut open = vec![(first, contact)];
            let mut cluster = Vec::new();
            while let Some((index, contact)) = open.pop() {
                let adjoins = |other: &mut Contact| {
                    (0..2).all(|curve| self.adjoin(curve, contact.range(curve), other.range(curve)))
                };
                for other in tree.overlapping(boxes[index]) {
                    open.extend(waiting[other].take_if(adjoins).map(|contact| (other, contact)));
                }
                cluster.push(contact);
            }
            clusters.push(cluster);
        }
        clusters
    }

    /// A cluster's pairings along the first curve. Those past its seam come last.
    fn in_order(&self, cluster: &[Contact]) -> Vec<Pairing> {
        let mut ranges: Vec<[f64; 2]> = cluster.iter().map(|contact| contact.range(0)).collect();
        ranges.sort_by(|a, b| a[0].total_cmp(&b[0]));
        let mut start = ranges[0][0];
        let mut reached = ranges[0][1];
        let without_seam = Route { is_loop: false, ..self.routes[0] };
        for range in &ranges[1..] {
            if !without_seam.adjoin([reached.min(range[0]), reached], *range, SAME_PLACE * self.reach) {
                start = range[0];
            }
            reached = reached.max(range[1]);
        }
        let mut pairings: Vec<Pairing> = cluster.iter().flat_map(|contact| contact.0.iter().copied()).collect();
        pairings.sort_by(|a, b| a.parameters[0].total_cmp(&b.parameters[0]));
        let past_seam = pairings.partition_point(|pairing| pairing.parameters[0] < start);
        pairings.rotate_left(past_seam);
        pairings
    }

    /// On how many of the curves the pairing is at a knot or an end.
    fn knots_at(&self, pairing: &Pairing) -> usize {
        (0..2).filter(|&curve| self.routes[curve].curve.knots().multiplicity(pairing.parameters[curve]) > 0).count()
    }

    fn intersection(&self, cluster: &[Contact]) -> Intersection {
        let pairings = self.in_order(cluster);
        self.overlap(&pairings).unwrap_or_else(|| self.single_point(&pairings))
    }

    /// Polynomial pieces that coincide anywhere do so throughout, so an overlap runs from knot to knot.
    fn overlap(&self, pairings: &[Pairing]) -> Option<Intersection> {
        let extent = |pairings: &[Pairing]| Bounds::of(pairings.iter().map(|pairing| pairing.point)).size();
        let on_knots = |pairing: &Pairing| self.knots_at(pairing) > 0;
        let between_knots = match (pairings.iter().position(on_knots), pairings.iter().rposition(on_knots)) {
            (Some(first), Some(last)) => &pairings[first..=last],
            _ => &[],
        };
        // Curves that merely touch are within reach for about this far.
        let touch_length = (self.reach * self.size).sqrt().max(SAME_PLACE * self.reach);
        let shared = if extent(between_knots) > touch_length {
            between_knots
        } else if extent(pairings) > (LONG_OVERLAP * self.size).max(CLEAR * touch_length) {
            pairings
        } else {
            return None;
        };
        let [first, last] = [shared[0], shared[shared.len() - 1]];
        let meeting = Meeting::Overlap { until: self.snapped(last.parameters) };
        Some(Intersection { parameters: self.snapped(first.parameters), point: first.point, meeting })
    }

    /// Each parameter on the nearest knot, if that is the same place.
    fn snapped(&self, parameters: [f64; 2]) -> [f64; 2] {
        [0, 1].map(|curve| {
            let u = parameters[curve];
            let route = Route { is_loop: false, ..self.routes[curve] };
            let knots = route.curve.knots();
            let mut around = knots.span_domain(knots.span(u, Side::After));
            around.sort_by(|a, b| (a - u).abs().total_cmp(&(b - u).abs()));
            around.into_iter().find(|&knot| route.adjoin([u; 2], [knot; 2], SAME_PLACE * self.reach)).unwrap_or(u)
        })
    }

    fn single_point(&self, pairings: &[Pairing]) -> Intersection {
        let extent = Bounds::of(pairings.iter().map(|pairing| pairing.point)).size();
        let mut best = pairings[0];
        for pairing in pairings {
            if pairing.gap < best.gap {
                best = *pairing;
            }
        }
        if extent > SAME_PLACE * self.reach {
            let on_knot =
                pairings.iter().find(|other| self.knots_at(other) > 0 && other.gap <= best.gap + self.negligible);
            best = on_knot
                .copied()
                .or_else(|| self.closest_approach(pairings).filter(|found| found.gap <= best.gap))
                .unwrap_or(best);
        }
        let snapped = self.snapped(best.parameters);
        let parameters = [0, 1].map(|curve| self.routes[curve].wrapped(snapped[curve]));
        let crosses = self.changes_sides(parameters, 2.0 * extent + CLEAR * self.reach).unwrap_or(false);
        let meeting = if crosses { Meeting::Crossing } else { Meeting::Touch };
        Intersection { parameters, point: self.routes[0].at(parameters[0]), meeting }
    }

    /// The place itself, in a cluster that a tangency or a shallow angle has drawn out.
    fn closest_approach(&self, pairings: &[Pairing]) -> Option<Pairing> {
        let all = Contact(pairings.to_vec());
        let locator = Locator::new(&self.routes[1].curve.trimmed(all.range(1)).ok()?);
        let (u, _) = peak(all.range(0), TOUCH_ROUNDS, |u| -locator.closest(self.routes[0].at(u)).distance);
        let point = self.routes[0].at(u);
        let foot = locator.closest(point);
        Some(Pairing { parameters: [u, foot.u], point, gap: foot.distance })
    }

    /// Whether the curves take turns on a circle round the place. There is no answer if one ends inside it.
    fn changes_sides(&self, parameters: [f64; 2], radius: f64) -> Option<bool> {
        let spoke = |curve: usize, side| self.routes[curve].spoke(parameters[curve], side, radius);
        let [first, second] = [spoke(0, Side::Before)?, spoke(0, Side::After)?];
        let others = [spoke(1, Side::Before)?, spoke(1, Side::After)?];
        // In space, the plane that the spokes come nearest to spanning stands in.
        let normals = [first.cross(second), first.cross(others[0]), first.cross(others[1])];
        let widest = normals.into_iter().max_by(|a, b| a.length_squared().total_cmp(&b.length_squared()))?;
        let up = self.plane.or(widest.try_normalize())?;
        let angle = |spoke: DVec3| first.cross(spoke).dot(up).atan2(first.dot(spoke)).rem_euclid(std::f64::consts::TAU);
        Some((angle(others[0]) < angle(second)) != (angle(others[1]) < angle(second)))
    }
}
