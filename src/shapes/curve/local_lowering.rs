//! Lowering only the part of a long curve through points that a move changes.

use glam::DVec3;

use super::spacing::Station;
use crate::nurbs::Knots;
use crate::shapes::Spline;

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
        let lowering = self.family.facts().local_lowering.as_ref()?;
        let stations = self.stations();
        let last = stations.len() - 1;
        let [low, high] = [low, high].map(|node| stations[..last].partition_point(|station| station.node < node));
        // The false ends of the part disturb it as far inwards as the move does outwards.
        let from = low.saturating_sub(2 * REACH);
        let to = last.min(high + 2 * REACH);
        if self.closed && (from == 0 || to == last) {
            return None;
        }
        let (nodes, own): (Vec<_>, Vec<_>) = stations[from..=to]
            .iter()
            .enumerate()
            .map(|(node, station)| (self.nodes[station.node], Station { node, u: station.u }))
            .unzip();
        let part = Self { nodes, closed: false, own_knots: None, ..*self };
        let form = (lowering.lower)(&part, &own).ok()?;
        let knots = if self.is_spaced() {
            let breaks: Vec<f64> = stations.iter().map(|station| station.u).collect();
            Some((lowering.knots)(&breaks, self.closed).ok()?)
        } else {
            None
        };
        let per_station = lowering.controls_per_station;
        let [head, tail] = [from > 0, to < last].map(|is_false| usize::from(is_false) * REACH * per_station);
        let points = form.points()[head..form.points().len() - tail].to_vec();
        Some(Part { first: from * per_station + head, points, knots })
    }
}
