//! Which edges of two surfaces belong together.

use crate::document::{Design, Object, ObjectId, SeamSite};
use crate::numbers::steps;
use crate::nurbs::NurbsCurve;
use crate::shapes::Surface;

impl Design {
    /// The pair of edges, one of each surface, that come closest to one another.
    pub(crate) fn nearest_edges(&self, objects: [ObjectId; 2]) -> Option<SeamSite> {
        let [a, b] = objects.map(|id| self.get(id).and_then(Object::surface).map_or(&[][..], Surface::borders));
        let mut pairs = Vec::new();
        for first in a {
            for second in b {
                let distance = apart(&first.curve, &second.curve).into_iter().fold(f64::INFINITY, f64::min);
                pairs.push((distance, [first.edge, second.edge]));
            }
        }
        let (_, edges) = pairs.into_iter().min_by(|a, b| a.0.total_cmp(&b.0))?;
        Some(SeamSite { objects, edges })
    }
}

/// How far apart two curves are when they run the same way, and when they run against each other.
pub fn apart(a: &NurbsCurve, b: &NurbsCurve) -> [f64; 2] {
    let point = |curve: &NurbsCurve, share| curve.at(curve.knots().at_share(share));
    [[0.0, 1.0], [1.0, 0.0]]
        .map(|shares| steps([0.0, 1.0], 8).zip(steps(shares, 8)).map(|(s, t)| point(a, s).distance(point(b, t))).sum())
}
