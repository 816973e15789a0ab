//! Lowering only the part of a long curve through points that a move changes.

use glam::DVec3;

use super::spacing::Station;
use crate::nurbs::{Knots, NurbsCurve};
use crate::shapes::{Handle, Spline};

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

/// The stations of a long curve round some of its nodes.
struct Excerpt {
    spline: Spline,
    stations: Vec<Station>,
    /// The first and the last of the whole curve's stations that it has.
    range: [usize; 2],
}

impl Spline {
    /// `None` if the seam is within reach of the nodes from `low` to `high`.
    fn excerpt(&self, stations: &[Station], [low, high]: [usize; 2]) -> Option<Excerpt> {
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
        Some(Excerpt {
            spline: Self { nodes, closed: false, own_knots: None, ..*self },
            stations: own,
            range: [from, to],
        })
    }

    /// As [`Self::influence`] for each group, but true only near them. They are all beside one span.
    pub(super) fn influences_near(&self, groups: &[Vec<Handle>]) -> Option<Vec<NurbsCurve>> {
        let lowering = self.family.facts().local_lowering.as_ref()?;
        let stations = self.stations();
        let nodes = groups.iter().flatten().map(|handle| handle.node());
        let Excerpt { spline, stations: own, range: [from, to] } =
            self.excerpt(&stations, [nodes.clone().min()?, nodes.max()?])?;
        // Where a point lies on its neighbour, the nodes are not counted as the stations are.
        let first = Some(stations[from].node).filter(|first| stations[to].node == first + to - from)?;
        let influence = |group: &Vec<Handle>| {
            let renumbered = Vec::from_iter(group.iter().map(|handle| handle.on_node(handle.node() - first)));
            (lowering.lower)(&spline.with_only(&renumbered), &own).ok()
        };
        groups.iter().map(influence).collect()
    }

    /// The control points that depend on the nodes from `low` to `high`, unless the seam is among them.
    pub(super) fn lower_near(&self, nodes: [usize; 2]) -> Option<Part> {
        let lowering = self.family.facts().local_lowering.as_ref()?;
        let stations = self.stations();
        let last = stations.len() - 1;
        let Excerpt { spline, stations: own, range: [from, to] } = self.excerpt(&stations, nodes)?;
        let form = (lowering.lower)(&spline, &own).ok()?;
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
