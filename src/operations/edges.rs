//! Which edges of two surfaces belong together.

use crate::document::{Design, Object, ObjectId, SeamSite};
use crate::numbers::steps;
use crate::nurbs::NurbsCurve;
use crate::shapes::Surface;

impl Design {
    /// The pair of edges, one of each surface, that come closest to one another.
    pub(crate) fn nearest_edges(&self, objects: [ObjectId; 2]) -> Option<SeamSite> {
        let [a, b] = objects.map(|id| self.get(id).and_then(Object::surface).map_or(&[][..], Surface::borders));
        let pairs = a.iter().flat_map(|a| {
            b.iter()
                .map(move |b| (apart(&a.curve, &b.curve).into_iter().fold(f64::INFINITY, f64::min), [a.edge, b.edge]))
        });
        pairs.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, edges)| SeamSite { objects, edges })
    }
}

/// How far apart two curves are when they run the same way, and when they run against each other.
pub fn apart(a: &NurbsCurve, b: &NurbsCurve) -> [f64; 2] {
    let point = |curve: &NurbsCurve, share| curve.at(curve.knots().at_share(share));
    [[0.0, 1.0], [1.0, 0.0]]
        .map(|shares| steps([0.0, 1.0], 4).zip(steps(shares, 4)).map(|(s, t)| point(a, s).distance(point(b, t))).sum())
}
