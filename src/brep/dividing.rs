//! Dividing one face along curves that lie on its surface.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3};

use super::face::Face;
use super::locator::SurfaceLocator;
use super::region::{Region, enclosed_area};
use super::trim::{Trim, probes};
use crate::analysis::Groups;
use crate::analysis::{Locator, SAME_EDGE, intersections};
use crate::nurbs::{NurbsCurve, NurbsError};

/// Ends within this many gaps of each other are one node.
pub const SAME_NODE: f64 = 3.0;
/// Places further apart than this share of the domain are on the two sides of a seam.
const SAME_SIDE_OF_SEAM: f64 = 0.25;
/// The arcs at a node are ordered where they have gone this share of the shortest one's way.
const SPOKE: f64 = 0.25;
/// A path is this many times more accurate than the gap, so that it adds nothing to it.
const FINER_THAN_GAP: f64 = 8.0;

/// Whether a curve runs along the others all the way.
pub fn lies_along(curve: &NurbsCurve, others: &[Locator], gap: f64) -> bool {
    probes(curve, 5).all(|point| others.iter().any(|other| other.closest(point).distance <= gap))
}

/// The parts of a curve between the places where it meets the others. None is so short that its ends are one node.
pub(super) fn cut_by<'a>(
    curve: &NurbsCurve,
    others: impl Iterator<Item = &'a NurbsCurve>,
    poles: &[DVec3],
    gap: f64,
) -> Result<Vec<NurbsCurve>, NurbsError> {
    let mut cuts = Vec::new();
    for other in others.filter(|other| other.bounds().grown(gap).overlaps(curve.bounds())) {
        cuts.extend(intersections(curve, other, gap).iter().flat_map(|meeting| meeting.limits()).map(|[own, _]| own));
    }
    if !poles.is_empty() {
        let locator = Locator::new(curve);
        cuts.extend(
            poles.iter().map(|&pole| locator.closest(pole)).filter(|foot| foot.distance <= gap).map(|foot| foot.u),
        );
    }
    cuts.sort_by(f64::total_cmp);
    let is_long = |range: [f64; 2]| curve.trimmed(range).is_ok_and(|part| part.bounds().size() > SAME_NODE * gap);
    let [mut from, end] = curve.domain();
    let mut parts = Vec::new();
    for cut in cuts {
        if from < cut && cut < end && is_long([from, cut]) && is_long([cut, end]) {
            parts.push(curve.trimmed([from, cut])?);
            from = cut;
        }
    }
    parts.push(curve.trimmed([from, end])?);
    Ok(parts)
}

impl Face {
    fn side_curves(&self) -> impl Iterator<Item = &NurbsCurve> + Clone {
        self.trims().filter(|trim| !trim.is_pole).map(|trim| &trim.curve)
    }

    /// The parts of a curve on the surface that are within the loops or along them.
    pub(super) fn clipped(
        &self,
        locator: &SurfaceLocator,
        curve: NurbsCurve,
        gap: f64,
    ) -> Result<Vec<NurbsCurve>, NurbsError> {
        if self.is_whole() {
            return Ok(vec![curve]);
        }
        let sides: Vec<Locator> = self.side_curves().map(Locator::new).collect();
        let region = self.region();
        let mut parts = cut_by(&curve, self.side_curves(), &[], gap)?;
        parts.retain(|part| {
            let inside = probes(part, 3).filter(|&point| region.contains(locator.closest(point).uv.into()));
            inside.count() > 1 || lies_along(part, &sides, gap)
        });
        Ok(parts)
    }

    /// The faces into which clamped curves within it divide it. A curve that parts nothing is left out.
    pub(super) fn divided(&self, cuts: &[NurbsCurve], gap: f64) -> Result<Vec<Self>, NurbsError> {
        let locator = SurfaceLocator::new(&self.surface);
        let poles: Vec<DVec3> = self.trims().filter(|trim| trim.is_pole).map(|trim| trim.ends()[0]).collect();
        let mut known: Vec<Locator> = self.side_curves().map(Locator::new).collect();
        let mut graph = Graph::of(self, gap);
        for (index, cut) in cuts.iter().enumerate() {
            let others = cuts[..index].iter().chain(&cuts[index + 1..]).chain(self.side_curves());
            for part in cut_by(cut, others, &poles, gap)? {
                if part.bounds().size() > SAME_NODE * gap && !lies_along(&part, &known, gap) {
                    graph.add_cut(locator.trim_along(&part, gap / FINER_THAN_GAP)?)?;
                    known.push(Locator::new(&part));
                }
            }
        }
        graph.drop_loose_ends();
        if graph.arcs.iter().all(|arc| !arc.is_cut) {
            return Ok(vec![self.clone()]);
        }
        let face = |loops| Self { surface: self.surface.clone(), loops, is_reversed: self.is_reversed };
        Ok(graph.regions()?.into_iter().map(face).collect())
    }
}

#[derive(Clone)]
struct Arc {
    trim: Trim,
    nodes: [usize; 2],
    /// A cut has the face on both sides, and a part of a loop has it on the left.
    is_cut: bool,
}

#[derive(Clone, Copy)]
struct Node {
    place: DVec2,
    point: DVec3,
}

/// A face's sides and the cuts through it, in its domain.
struct Graph {
    nodes: Vec<Node>,
    arcs: Vec<Arc>,
    /// Of the domain.
    size: DVec2,
    reach: f64,
}

impl Graph {
    fn of(face: &Face, gap: f64) -> Self {
        let size = face.surface.domain().map(|[from, to]| to - from).into();
        let mut graph = Self { nodes: Vec::new(), arcs: Vec::new(), size, reach: SAME_NODE * gap };
        for ring in &face.loops {
            let first = graph.nodes.len();
            for (index, trim) in ring.iter().enumerate() {
                graph.nodes.push(Node { place: trim.places()[0], point: trim.ends()[0] });
                let nodes = [first + index, first + (index + 1) % ring.len()];
                graph.arcs.push(Arc { trim: trim.clone(), nodes, is_cut: false });
            }
        }
        graph
    }

    fn apart(&self, a: DVec2, b: DVec2) -> f64 {
        ((a - b) / self.size).length()
    }

    fn add_cut(&mut self, mut trim: Trim) -> Result<(), NurbsError> {
        let mut nodes = [0; 2];
        for (end, node) in nodes.iter_mut().enumerate() {
            *node = self.node_for(Node { place: trim.places()[end], point: trim.ends()[end] })?;
            trim.path.set_point(end * (trim.path.points().len() - 1), self.nodes[*node].place.extend(0.0));
        }
        self.arcs.push(Arc { trim, nodes, is_cut: true });
        Ok(())
    }

    /// The node that an end belongs to, which may be new and may split a side.
    fn node_for(&mut self, end: Node) -> Result<usize, NurbsError> {
        let is_near = |other: Node| {
            other.point.distance(end.point) <= self.reach && self.apart(other.place, end.place) <= SAME_SIDE_OF_SEAM
        };
        let distance = |node: &usize| self.apart(self.nodes[*node].place, end.place);
        let known = (0..self.nodes.len()).filter(|&node| is_near(self.nodes[node]));
        let known = known.min_by(|a, b| distance(a).total_cmp(&distance(b)));

        // A pole is one point in space, so only the domain tells its nodes apart.
        let mut on_side: Option<(f64, usize, f64)> = None;
        for (index, Arc { trim, .. }) in self.arcs.iter().enumerate().filter(|(_, arc)| !arc.is_cut) {
            if trim.curve.bounds().distance_squared(end.point).sqrt() > self.reach || (known.is_some() && !trim.is_pole)
            {
                continue;
            }
            let t = if trim.is_pole {
                Locator::new(&trim.path).closest(end.place.extend(0.0)).u
            } else {
                Locator::new(&trim.curve).closest(end.point).u
            };
            let there = Node { place: trim.place(t), point: trim.curve.at(t) };
            let is_inner = trim.places().iter().all(|&place| self.apart(place, there.place) > SAME_EDGE);
            let apart = self.apart(there.place, end.place);
            if is_inner && is_near(there) && on_side.is_none_or(|(best, ..)| apart < best) {
                on_side = Some((apart, index, t));
            }
        }

        let fresh = self.nodes.len();
        if let Some((_, index, t)) = on_side {
            let Arc { trim, nodes, .. } = self.arcs[index].clone();
            let [from, to] = trim.domain();
            self.nodes.push(Node { place: trim.place(t), point: trim.curve.at(t) });
            self.arcs[index] = Arc { trim: trim.part([from, t])?, nodes: [nodes[0], fresh], is_cut: false };
            self.arcs.push(Arc { trim: trim.part([t, to])?, nodes: [fresh, nodes[1]], is_cut: false });
        } else if let Some(node) = known {
            return Ok(node);
        } else {
            self.nodes.push(end);
        }
        Ok(fresh)
    }

    fn drop_loose_ends(&mut self) {
        loop {
            let mut degrees = vec![0; self.nodes.len()];
            for node in self.arcs.iter().flat_map(|arc| arc.nodes) {
                degrees[node] += 1;
            }
            let count = self.arcs.len();
            self.arcs.retain(|arc| arc.nodes.iter().all(|&node| degrees[node] > 1));
            if self.arcs.len() == count {
                return;
            }
        }
    }

    /// For each arc, the angle at which it leaves the node at its start, and at its end.
    fn angles(&self) -> Vec<[f64; 2]> {
        let offsets = |arc: &Arc, end: usize| {
            let mut places = arc.trim.polyline();
            if end == 1 {
                places.reverse();
            }
            Vec::from_iter(places.iter().map(|&place| (place - places[0]) / self.size))
        };
        let mut radii = vec![f64::INFINITY; self.nodes.len()];
        for arc in &self.arcs {
            for (end, &node) in arc.nodes.iter().enumerate() {
                let furthest = offsets(arc, end).iter().map(|offset| offset.length()).fold(0.0, f64::max);
                radii[node] = radii[node].min(SPOKE * furthest);
            }
        }
        let angle = |arc: &Arc, end: usize| {
            let radius = radii[arc.nodes[end]];
            let offsets = offsets(arc, end);
            let Some(step) = offsets.windows(2).find(|step| step[1].length() > radius) else { return 0.0 };
            step[0].lerp(step[1], (radius - step[0].length()) / (step[1].length() - step[0].length())).to_angle()
        };
        self.arcs.iter().map(|arc| [angle(arc, 0), angle(arc, 1)]).collect()
    }

    /// Each loop that has a part of the face on its left, with one of its nodes.
    fn cycles(&self) -> Result<Vec<(Vec<Trim>, usize)>, NurbsError> {
        let angles = self.angles();
        // A way is an arc and the end that it is entered by.
        let mut ways: Vec<(usize, usize)> = (0..self.arcs.len()).map(|arc| (arc, 0)).collect();
        ways.extend((0..self.arcs.len()).filter(|&arc| self.arcs[arc].is_cut).map(|arc| (arc, 1)));
        let mut leaving = vec![Vec::new(); self.nodes.len()];
        for (way, &(arc, end)) in ways.iter().enumerate() {
            leaving[self.arcs[arc].nodes[end]].push(way);
        }
        let sharpest_left = |(arc, end): (usize, usize)| {
            let clockwise = |way: &usize| {
                let (other, start) = ways[*way];
                if (other, start) == (arc, 1 - end) {
                    TAU
                } else {
                    (angles[arc][1 - end] - angles[other][start]).rem_euclid(TAU)
                }
            };
            leaving[self.arcs[arc].nodes[1 - end]].iter().copied().min_by(|a, b| clockwise(a).total_cmp(&clockwise(b)))
        };

        let mut is_taken = vec![false; ways.len()];
        let mut cycles = Vec::new();
        for first in 0..ways.len() {
            let mut trims = Vec::new();
            let mut next = Some(first);
            while let Some(way) = next.filter(|&way| !is_taken[way]) {
                is_taken[way] = true;
                let (arc, end) = ways[way];
                trims.push(if end == 0 { self.arcs[arc].trim.clone() } else { self.arcs[arc].trim.reversed()? });
                next = sharpest_left(ways[way]);
            }
            if !trims.is_empty() && next == Some(first) {
                cycles.push((trims, self.arcs[ways[first].0].nodes[0]));
            }
        }
        Ok(cycles)
    }

    /// The loops of each part, the outer one first.
    fn regions(&self) -> Result<Vec<Vec<Vec<Trim>>>, NurbsError> {
        let mut islands = Groups::new(self.nodes.len());
        for arc in &self.arcs {
            islands.unite(arc.nodes[0], arc.nodes[1]);
        }
        let (mut outer, holes): (Vec<_>, Vec<_>) =
            self.cycles()?.into_iter().partition(|(ring, _)| enclosed_area(ring) > 0.0);
        outer.sort_by(|a, b| enclosed_area(&a.0).total_cmp(&enclosed_area(&b.0)));
        let outlines: Vec<_> =
            outer.iter().map(|(ring, node)| (Region::of_ring(ring), islands.leader(*node))).collect();
        let mut regions: Vec<Vec<Vec<Trim>>> = outer.into_iter().map(|(ring, _)| vec![ring]).collect();
        for (hole, node) in holes {
            let island = islands.leader(node);
            let smallest =
                outlines.iter().position(|(outline, own)| *own != island && outline.contains(self.nodes[node].place));
            if let Some(region) = smallest {
                regions[region].push(hole);
            }
        }
        regions.reverse();
        Ok(regions)
    }
}
