//! Linking the pieces of a region's edge into simple loops.

use std::f64::consts::TAU;

use glam::DVec3;

use crate::analysis::{BoxTree, Deviation, Locator, Route};
use crate::nurbs::{Bounds, NurbsCurve, NurbsError, Side};
use crate::operations::{OperationError, unfit};

/// Where several edges leave one vertex, they are told apart this share of the shortest one's size away from it.
const SPOKE: f64 = 0.02;

/// A piece of one of the sources, with the region on its left.
pub struct Edge {
    pub source: usize,
    /// On the source. It may run past the seam.
    pub range: [f64; 2],
    pub is_reversed: bool,
    pub curve: NurbsCurve,
}

/// A loop of the result, which has the result on its left.
pub struct Outline {
    pub curve: NurbsCurve,
    /// Counted through the outlines of all the regions, if it is the whole of one of them, run the same way.
    pub unchanged: Option<usize>,
}

/// A range of a periodic curve, which may start on its seam or run across it.
pub fn part_of(curve: &NurbsCurve, range: [f64; 2]) -> Result<NurbsCurve, NurbsError> {
    let [from, to] = curve.domain();
    let range = if range[0] >= to { range.map(|u| u - (to - from)) } else { range };
    // Adding a period and taking it off again must not leave a sliver beside a knot.
    let snapped = |u: f64| {
        let lap = if u > to { to - from } else { 0.0 };
        curve.knots().snapped_parameter(u - lap).map_or(u, |knot| if lap == 0.0 { knot } else { to + (knot - from) })
    };
    curve.trimmed(range.map(snapped))
}

impl Edge {
    fn ends(&self) -> [DVec3; 2] {
        self.curve.domain().map(|u| self.curve.at(u))
    }

    fn lies_on(&self, other: &Self, reach: f64) -> bool {
        let locator = Locator::new(&other.curve);
        [0.3, 0.5, 0.8]
            .iter()
            .all(|&share| locator.closest(self.curve.at(self.curve.knots().at_share(share))).distance <= reach)
    }
}

/// For each edge, the numbers of the vertices at its ends. Ends within `reach` of each other are one vertex.
fn vertices(edges: &[Edge], reach: f64) -> Vec<[usize; 2]> {
    let ends: Vec<DVec3> = edges.iter().flat_map(Edge::ends).collect();
    let tree = BoxTree::new(ends.iter().map(|&end| Bounds::of([end])));
    let mut numbers = vec![None; ends.len()];
    for first in 0..ends.len() {
        let mut open = vec![first];
        while let Some(end) = open.pop() {
            if numbers[end].is_none() {
                numbers[end] = Some(first);
                open.extend(tree.overlapping(Bounds::of([ends[end]]).grown(reach)));
            }
        }
    }
    numbers.chunks(2).map(|pair| [0, 1].map(|end| pair[end].unwrap_or_default())).collect()
}

/// Also returns the widest gap that was closed.
pub fn linked(
    edges: Vec<Edge>,
    sources: &[&NurbsCurve],
    up: DVec3,
    reach: f64,
) -> Result<(Vec<Outline>, Deviation), OperationError> {
    let vertices = vertices(&edges, reach);
    // For each vertex, the edges that leave it. Where curves overlap, the first stands for them all.
    let mut leaving: Vec<Vec<usize>> = vec![Vec::new(); 2 * edges.len()];
    for (index, edge) in edges.iter().enumerate() {
        let [from, to] = vertices[index];
        let is_speck = from == to && edge.curve.bounds().size() <= 2.0 * reach;
        let is_repeat = |&other: &usize| vertices[other][1] == to && edge.lies_on(&edges[other], reach);
        if !is_speck && !leaving[from].iter().any(is_repeat) {
            leaving[from].push(index);
        }
    }

    let mut loops: Vec<Vec<&Edge>> = Vec::new();
    for start in 0..leaving.len() {
        let mut path: Vec<usize> = Vec::new();
        while !path.is_empty() || !leaving[start].is_empty() {
            let vertex = path.last().map_or(start, |&last| vertices[last][1]);
            let choice = leftmost(&edges, path.last().copied(), &leaving[vertex], up);
            let choice =
                choice.ok_or(unfit("the outlines run too close together to be told apart; widen the gap tolerance"))?;
            let next = leaving[vertex].remove(choice);
            path.push(next);
            // A loop is taken off as soon as it closes, so that none touches itself.
            if let Some(first) = path.iter().position(|&edge| vertices[edge][0] == vertices[next][1]) {
                loops.push(path.drain(first..).map(|edge| &edges[edge]).collect());
            }
        }
    }

    let mut outlines: Vec<Outline> = Vec::new();
    let mut widest = Deviation::default();
    for edges in &loops {
        for (edge, next) in edges.iter().zip(edges.iter().cycle().skip(1)) {
            let between = [edge.ends()[1], next.ends()[0]];
            widest = widest.wider(Deviation { distance: between[0].distance(between[1]), between });
        }
        outlines.push(outline(edges, sources)?);
    }
    Ok((without_repeats(outlines, reach), widest))
}

/// A curve and its duplicate have no vertex in common, unless their seams agree.
fn without_repeats(outlines: Vec<Outline>, reach: f64) -> Vec<Outline> {
    let tree = BoxTree::new(outlines.iter().map(|outline| outline.curve.bounds().grown(reach)));
    let mut is_repeat = vec![false; outlines.len()];
    for [first, second] in tree.overlapping_pairs() {
        let [a, b] = [&outlines[first].curve, &outlines[second].curve];
        is_repeat[second] |= Deviation::of_points(&[b.at(b.knots().at_share(0.37))], a).distance <= reach
            && Deviation::between(a, b).distance <= reach;
    }
    outlines.into_iter().zip(is_repeat).filter(|(_, is_repeat)| !is_repeat).map(|(outline, _)| outline).collect()
}

/// The place among `choices` of the edge that turns furthest left, and so keeps to the same part of the region.
fn leftmost(edges: &[Edge], arriving: Option<usize>, choices: &[usize], up: DVec3) -> Option<usize> {
    let Some(arriving) = arriving.filter(|_| choices.len() > 1) else { return choices.first().map(|_| 0) };
    let sizes = choices.iter().chain([&arriving]).map(|&edge| edges[edge].curve.bounds().size());
    let radius = SPOKE * sizes.fold(f64::INFINITY, f64::min);
    let spoke = |edge: usize, end: usize, side| {
        let curve = &edges[edge].curve;
        Route { curve, is_loop: false }.spoke(curve.domain()[end], side, radius).unwrap_or_default()
    };
    let back = spoke(arriving, 1, Side::Before);
    let clockwise_from_back = |place: &usize| {
        let on = spoke(choices[*place], 0, Side::After);
        on.cross(back).dot(up).atan2(on.dot(back)).rem_euclid(TAU)
    };
    (0..choices.len()).min_by(|a, b| clockwise_from_back(a).total_cmp(&clockwise_from_back(b)))
}

/// Edges that follow one another on one source become one part again, so that a mere touch leaves no knot.
fn outline(edges: &[&Edge], sources: &[&NurbsCurve]) -> Result<Outline, NurbsError> {
    let continues = |edge: &Edge, next: &Edge| {
        let [earlier, later] = if edge.is_reversed { [next, edge] } else { [edge, next] };
        let [from, to] = sources[edge.source].domain();
        edge.source == next.source
            && edge.is_reversed == next.is_reversed
            && [later.range[0], later.range[0] + (to - from)].contains(&earlier.range[1])
    };
    let count = edges.len();
    let Some(first) = (0..count).find(|&index| !continues(edges[(index + count - 1) % count], edges[index])) else {
        let Edge { source, is_reversed, .. } = *edges[0];
        let curve = if is_reversed { sources[source].reversed()? } else { sources[source].clone() };
        return Ok(Outline { curve, unchanged: (!is_reversed).then_some(source) });
    };
    let mut parts = Vec::new();
    for run in [&edges[first..], &edges[..first]].concat().chunk_by(|edge, next| continues(edge, next)) {
        let Edge { source, is_reversed, .. } = *run[0];
        let start = if is_reversed { run[run.len() - 1] } else { run[0] }.range[0];
        let length: f64 = run.iter().map(|edge| edge.range[1] - edge.range[0]).sum();
        let part = part_of(sources[source], [start, start + length])?;
        parts.push(if is_reversed { part.reversed()? } else { part });
    }
    Ok(Outline { curve: NurbsCurve::chained(&parts)?.looped()?, unchanged: None })
}
