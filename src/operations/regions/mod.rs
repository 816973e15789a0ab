//! Union, difference and intersection of the regions that closed plane curves bound.
//!
//! Every curve is cut where it meets another. A piece is kept if the result lies on just one side of it, and the
//! pieces are linked into loops. Nothing is approximated.

mod loops;
#[cfg(test)]
mod tests;

use glam::DVec3;

pub use self::loops::Outline;

use self::loops::Edge;
use super::cuts::{Cuts, SHORTEST_PIECE};
use super::{OperationError, unfit};
use crate::analysis::{Approach, ArcLengthTable, BoxTree, Deviation, winding_number};
use crate::document::FillRule;
use crate::fitting::signed_area;
use crate::nurbs::{Bounds, NurbsCurve, Side};

/// The sides of a piece are probed this many gaps from it, which is beyond any curve that counts as lying on it.
const PROBE: f64 = 3.0;

/// Where along a piece. The majority decides, since one probe may fall beside a cusp or another curve's corner.
const PROBED_SHARES: [f64; 3] = [0.503, 0.307, 0.719];

/// How shapes are combined.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Combination {
    /// What lies in any of them.
    #[default]
    Union,
    /// What lies in the first and in no other.
    Difference,
    /// What lies in all of them.
    Intersection,
}

pub struct Region {
    /// Periodic.
    pub outlines: Vec<NurbsCurve>,
    pub rule: FillRule,
}

struct Arrangement<'a> {
    regions: &'a [Region],
    /// Each with the index of its region.
    curves: Vec<(usize, &'a NurbsCurve)>,
    tree: BoxTree,
    combination: Combination,
    up: DVec3,
    gap: f64,
}

/// The loops, and the widest gap that was closed between their pieces. Curves within `gap` of each other meet.
pub fn combined(
    regions: &[Region],
    combination: Combination,
    gap: f64,
) -> Result<(Vec<Outline>, Deviation), OperationError> {
    let mut curves = Vec::new();
    for (index, region) in regions.iter().enumerate() {
        curves.extend(region.outlines.iter().map(|outline| (index, outline)));
    }
    // The result runs the way that the first region does, which decides what is a hole in it under the non-zero rule.
    let upward = curves[0].1.upward();
    let area: f64 = regions[0].outlines.iter().map(|outline| signed_area(outline, upward)).sum();
    let up = if area < 0.0 { -upward } else { upward };
    let origin = curves[0].1.points()[0];
    if curves.iter().flat_map(|(_, curve)| curve.points()).any(|point| (point - origin).dot(up).abs() > gap) {
        return Err(unfit("the curves do not lie in one plane"));
    }
    let tree = BoxTree::new(curves.iter().map(|(_, curve)| curve.bounds().grown(gap)));
    let arrangement = Arrangement { regions, curves, tree, combination, up, gap };
    let mut edges = Vec::new();
    for index in 0..arrangement.curves.len() {
        edges.extend(arrangement.edges_of(index)?);
    }
    let sources: Vec<&NurbsCurve> = arrangement.curves.iter().map(|(_, curve)| *curve).collect();
    loops::linked(edges, &sources, up, SHORTEST_PIECE * gap)
}

impl Arrangement<'_> {
    fn is_in_result(&self, point: DVec3) -> bool {
        let mut windings = vec![0; self.regions.len()];
        for index in self.tree.overlapping(Bounds::of([point])) {
            let (region, curve) = self.curves[index];
            windings[region] += winding_number(curve, point, self.up);
        }
        let mut insides = self.regions.iter().zip(windings).map(|(region, winding)| region.rule.fills(winding));
        match self.combination {
            Combination::Union => insides.any(|inside| inside),
            Combination::Intersection => insides.all(|inside| inside),
            Combination::Difference => insides.next() == Some(true) && !insides.any(|inside| inside),
        }
    }

    /// Above 0 if the result is only on the left of the piece, and below if it is only on the right.
    fn side_of_result(&self, piece: &NurbsCurve) -> i32 {
        let table = ArcLengthTable::new(piece);
        let mut votes = 0;
        for share in PROBED_SHARES {
            let here = Approach::new(piece, table.parameter_at(share * table.length()), Side::After);
            let left = self.up.cross(here.tangent.unwrap_or_default()) * PROBE * self.gap;
            votes +=
                i32::from(self.is_in_result(here.jet[0] + left)) - i32::from(self.is_in_result(here.jet[0] - left));
        }
        votes / 2
    }

    /// The pieces of one curve that bound the result.
    fn edges_of(&self, source: usize) -> Result<Vec<Edge>, OperationError> {
        let curve = self.curves[source].1;
        let near = self.tree.overlapping(curve.bounds());
        let others = near.iter().filter(|&&other| other != source).map(|&other| self.curves[other].1);
        let [from, to] = curve.domain();
        let mut cuts = Cuts::of(curve, others, self.gap).parameters;
        cuts.push(cuts.first().map_or(from, |first| first + (to - from)));
        if cuts.len() == 1 {
            cuts.push(to);
        }
        let mut edges = Vec::new();
        for range in cuts.windows(2).map(|pair| [pair[0], pair[1]]) {
            let piece = loops::part_of(curve, range)?;
            match self.side_of_result(&piece) {
                0 => {}
                1.. => edges.push(Edge { source, range, is_reversed: false, curve: piece }),
                ..0 => edges.push(Edge { source, range, is_reversed: true, curve: piece.reversed()? }),
            }
        }
        Ok(edges)
    }
}
