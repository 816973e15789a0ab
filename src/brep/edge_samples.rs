//! The points along each edge that the meshes of both its faces share.

use std::collections::BTreeMap;

use glam::{DVec2, DVec3};
use rayon::prelude::*;

use super::body::{Brep, EdgeUse, TrimId};
use super::trim::ends_of;
use crate::analysis::Locator;
use crate::mesh::{Fineness, Grid};
use crate::nurbs::{NurbsCurve, distance_to_segment};

/// A station is left out if a kept one is within this share of the way to its own nearest neighbour.
const NEAR_STATION: f64 = 0.3;
/// A cusp never straightens.
const MAX_HALVINGS: usize = 16;

#[derive(Clone, Copy, Debug)]
pub struct Sample {
    pub place: DVec2,
    pub point: DVec3,
}

impl Brep {
    /// For each side, its samples from its start up to its end, which belongs to the next side.
    /// An edge is as fine as the finer of its faces asks.
    pub(super) fn samples(&self, grids: &[Grid], finenesses: &[Fineness]) -> BTreeMap<TrimId, Vec<Sample>> {
        let corners = self.corners();
        let mut samples = BTreeMap::new();
        for (&id, &[start, _]) in &corners.of_trim {
            let trim = self.trim(id);
            let mut stations = if trim.is_pole { trim.stations(&grids[id.face]) } else { trim.domain().to_vec() };
            stations.pop();
            let at_corner = |t: f64| Sample { place: trim.place(t), point: corners.points[start] };
            samples.insert(id, stations.into_iter().map(at_corner).collect::<Vec<_>>());
        }
        let of_edges: Vec<_> = self.edges.par_iter().map(|uses| self.inner_samples(uses, grids, finenesses)).collect();
        for (uses, of_sides) in self.edges.iter().zip(of_edges) {
            for (used, inner) in uses.iter().zip(of_sides) {
                samples.entry(used.trim).or_default().extend(inner);
            }
        }
        samples
    }

    /// Those between the ends of an edge, for each of its two sides.
    fn inner_samples(&self, uses: &[EdgeUse], grids: &[Grid], finenesses: &[Fineness]) -> [Vec<Sample>; 2] {
        let curve = self.edge_curve(uses);
        let [own, other] = [uses[0], uses[uses.len() - 1]].map(|used| finenesses[used.trim.face]);
        let stations = self.edge_stations(uses, grids, if own.tolerance < other.tolerance { own } else { other });
        let inner = &stations[1..stations.len() - 1];
        let first = self.trim(uses[0].trim);
        let own = Vec::from_iter(inner.iter().map(|&t| Sample { place: first.place(t), point: curve.at(t) }));
        let Some(second) = uses.get(1).filter(|_| !inner.is_empty()) else { return [own, Vec::new()] };
        let trim = self.trim(second.trim);
        let locator = Locator::new(&trim.curve);
        let shared = |&Sample { point, .. }: &Sample| Sample { place: trim.place(locator.closest(point).u), point };
        let mut other: Vec<Sample> = own.iter().map(shared).collect();
        if second.is_reversed {
            other.reverse();
        }
        [own, other]
    }

    /// Parameters of the edge's own curve, fine enough for it and for the grids of both its faces.
    fn edge_stations(&self, uses: &[EdgeUse], grids: &[Grid], fineness: Fineness) -> Vec<f64> {
        let curve = self.edge_curve(uses);
        let mut stations = self.trim(uses[0].trim).stations(&grids[uses[0].trim.face]);
        if let Some(second) = uses.get(1) {
            let trim = self.trim(second.trim);
            let locator = Locator::new(curve);
            let theirs = trim.stations(&grids[second.trim.face]);
            let mut others: Vec<f64> =
                theirs[1..theirs.len() - 1].iter().map(|&t| locator.closest(trim.curve.at(t)).u).collect();
            others.extend(curve.domain());
            others.sort_by(f64::total_cmp);
            stations = merged(stations, &others);
        }
        let chord = ends_of(curve);
        if curve.points().iter().all(|&point| distance_to_segment(point, chord) <= curve.bounds().negligible()) {
            return stations;
        }
        let mut refined = vec![stations[0]];
        for pair in merged(stations, &curve.knots().breaks()).windows(2) {
            refine(curve, [pair[0], pair[1]], fineness, MAX_HALVINGS, &mut refined);
        }
        refined
    }
}

/// Both lists have the same ends.
fn merged(mut kept: Vec<f64>, others: &[f64]) -> Vec<f64> {
    let mut added = Vec::new();
    for three in others.windows(3) {
        let next = kept.partition_point(|&station| station < three[1]).clamp(1, kept.len() - 1);
        let nearest = (kept[next] - three[1]).min(three[1] - kept[next - 1]);
        let spacing = (three[1] - three[0]).min(three[2] - three[1]);
        if spacing > 0.0 && nearest > NEAR_STATION * spacing {
            added.push(three[1]);
        }
    }
    kept.extend(added);
    kept.sort_by(f64::total_cmp);
    kept
}

/// Adds the stations after `from`, up to and with `to`.
fn refine(curve: &NurbsCurve, [from, to]: [f64; 2], fineness: Fineness, halvings: usize, stations: &mut Vec<f64>) {
    let chord = [curve.at(from), curve.at(to)];
    let sag = |share: f64| distance_to_segment(curve.at(from + (to - from) * share), chord);
    let widest = sag(0.25).max(sag(0.5)).max(sag(0.75));
    if halvings == 0 || fineness.allows(widest, 2.0 * chord[0].distance(chord[1])) {
        return stations.push(to);
    }
    refine(curve, [from, from.midpoint(to)], fineness, halvings - 1, stations);
    refine(curve, [from.midpoint(to), to], fineness, halvings - 1, stations);
}
