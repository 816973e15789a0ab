//! The parameters at which a curve passes through its points.

use crate::nurbs::Bounds;
use crate::nurbs::tolerance::MIN_KNOT_GAP;
use crate::shapes::{Spline, SplineOption};

/// A chord below this share of the curve's size is rounding, and its two points are one.
const SAME_POINT: f64 = 1e-12;

/// How a curve's parameter grows from point to point: by 1, by the distance, or by its square root.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the line above says it")]
pub enum Spacing {
    Uniform,
    Chord,
    Centripetal,
}

/// A node that the curve passes through, and when.
#[derive(Clone, Copy, Debug)]
pub struct Station {
    pub node: usize,
    pub u: f64,
}

impl Spline {
    /// Whether the parameter follows the distances between the points.
    pub fn is_spaced(&self) -> bool {
        self.spacing != Spacing::Uniform && self.family.options().contains(&SplineOption::Spacing)
    }

    /// A station for each node, and for the first again on a closed curve.
    /// A repeated point has no chord to take a step from, so it is left out.
    pub fn stations(&self) -> Vec<Station> {
        let count = self.nodes.len();
        let uniform =
            || (0..=self.side_count()).map(|index| Station { node: index % count, u: index as f64 }).collect();
        if !self.is_spaced() {
            return uniform();
        }
        let bounds = Bounds::of(self.positions());
        let shortest = (SAME_POINT * bounds.size()).max(2.0 * MIN_KNOT_GAP);
        let mut stations = Vec::with_capacity(count + 1);
        stations.push(Station { node: 0, u: 0.0 });
        for node in (1..count).chain(self.closed.then_some(0)) {
            let last = stations[stations.len() - 1];
            let chord = self.nodes[node].position.distance(self.nodes[last.node].position);
            let u = last.u + if self.spacing == Spacing::Chord { chord } else { chord.sqrt() };
            if chord > shortest && u > last.u {
                stations.push(Station { node, u });
            }
        }
        if stations.len() < 2 + usize::from(self.closed) { uniform() } else { stations }
    }
}
