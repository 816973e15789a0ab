//! Curvature for a mesh that has exact normals but no formula for it.

use glam::DVec3;

use super::Mesh;

/// On a triangle thinner than this share of its length, the error of the sides swamps the change of the normal.
const SLIVER: f64 = 1e-3;

impl Mesh {
    /// The change of the normal along a triangle's sides gives its second fundamental form. A vertex takes the mean of its triangles, by area.
    pub fn with_estimated_curvatures(mut self) -> Self {
        let mut sums = vec![DVec3::ZERO; self.vertices.len()];
        for triangle in &self.triangles {
            let [a, b, c] = triangle.map(|index| self.vertices[index as usize]);
            let [p, q] = [b, c].map(|corner| corner.position - a.position);
            let [dp, dq] = [b, c].map(|corner| a.normal - corner.normal);
            let area = p.cross(q).length();
            let twist = f64::midpoint(p.dot(dq), q.dot(dp));
            let gaussian = p.dot(dp) * q.dot(dq) - twist * twist;
            let mean = (p.dot(dp) * q.dot(q) + q.dot(dq) * p.dot(p)) / 2.0 - twist * p.dot(q);
            if area > SLIVER * p.length_squared().max(q.length_squared()) {
                for &index in triangle {
                    sums[index as usize] += DVec3::new(gaussian / area, mean / area, area);
                }
            }
        }
        for (vertex, sum) in self.vertices.iter_mut().zip(sums).filter(|(_, sum)| sum.z > 0.0) {
            vertex.curvatures = (sum.truncate() / sum.z).as_vec2().into();
        }
        self
    }
}
