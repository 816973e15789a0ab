//! Lowering only the part of a long curve through points that a move changes.

use glam::DVec3;

use super::families::{bezier, cardinal, cubic, hermite};
use super::spacing::Station;
use crate::nurbs::Knots;
use crate::shapes::{Family, Spline};

/// A C2 cubic's answer to a move at least halves with each point, so this many points away it is below rounding.
const REACH: usize = 64;

/// What differs in the NURBS form.
pub struct Part {
    /// The index of the first of the `points`.
    pub first: usize,
    pub points: Vec<DVec3>,
    /// If they follow the distances between the points.
    pub knots: Option<Knots>,
}

impl Spline {
    /// The control points that depend on the nodes from `low` to `high`, unless the seam is among them.
    pub(super) fn lower_near(&self, [low, high]: [usize; 2]) -> Option<Part> {
        let stations = self.stations();
        let last = stations.len() - 1;
        let [low, high] = [low, high].map(|node| stations[..last].partition_point(|station| station.node < node));
        // The false ends of the part disturb it as far inwards as the move does outwards.
        let (from, to) = (low.saturating_sub(2 * REACH), last.min(high + 2 * REACH));
        if self.closed && (from == 0 || to == last) {
            return None;
        }
        let (nodes, own): (Vec<_>, Vec<_>) = stations[from..=to]
            .iter()
            .enumerate()
            .map(|(node, station)| (self.nodes[station.node], Station { node, u: station.u }))
            .unzip();
        let part = Self { nodes, closed: false, own_knots: None, ..*self };
        let (form, per_station) = match self.family {
            Family::Hermite => (hermite::lower(&part).ok()?, 3),
            Family::Cardinal => (cardinal::lower(&part, &own).ok()?, 3),
            Family::Cubic => (cubic::lower(&part, &own).ok()?, 1),
            _ => return None,
        };
        let breaks = || Vec::from_iter(stations.iter().map(|station| station.u));
        let knots = match self.family {
            _ if !self.is_spaced() => None,
            Family::Cubic => Some(cubic::knots(&breaks(), self.closed).ok()?),
            _ => Some(bezier::chain_knots(3, &breaks()).ok()?),
        };
        let [head, tail] = [from > 0, to < last].map(|is_false| usize::from(is_false) * REACH * per_station);
        let points = form.points()[head..form.points().len() - tail].to_vec();
        Some(Part { first: from * per_station + head, points, knots })
    }
}
