//! The nested polygons of de Boor's algorithm, which on Bézier knots is de Casteljau's.

use glam::DVec3;

use super::piece::blend;
use crate::nurbs::{NurbsCurve, Side};

impl NurbsCurve {
    /// The span's control points, then one point fewer at each level, down to the point at `u`.
    pub(crate) fn construction(&self, u: f64) -> Vec<Vec<DVec3>> {
        let degree = self.degree();
        let knots = self.knots().values();
        let span = self.knots().span(u, Side::After);
        let origin = self.points()[span - degree];
        let mut controls: Vec<_> = (span - degree..=span).map(|index| self.homogeneous(index, origin)).collect();
        let mut levels = Vec::new();
        while !controls.is_empty() {
            levels.push(controls.iter().map(|control| origin + control.truncate() / control.w).collect());
            for j in 0..controls.len() - 1 {
                let low = knots[span + j + 2 - controls.len()];
                let high = knots[span + j + 1];
                controls[j] = blend(controls[j], controls[j + 1], (u - low) / (high - low));
            }
            controls.pop();
        }
        levels
    }
}
