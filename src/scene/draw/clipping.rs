//! Cutting lines and polygons off at the edges of the view.

use glam::DVec2;

/// One side of the view.
#[derive(Clone, Copy)]
pub struct ViewEdge {
    axis: usize,
    limit: f64,
    /// The sign of a step along the axis into the view.
    inward: f64,
}

impl ViewEdge {
    pub fn around(size: DVec2, margin: f64) -> [Self; 4] {
        let far = size + margin;
        [
            Self { axis: 0, limit: -margin, inward: 1.0 },
            Self { axis: 1, limit: -margin, inward: 1.0 },
            Self { axis: 0, limit: far.x, inward: -1.0 },
            Self { axis: 1, limit: far.y, inward: -1.0 },
        ]
    }

    pub fn keeps(self, position: DVec2) -> bool {
        (position[self.axis] - self.limit) * self.inward >= 0.0
    }

    /// Where a segment crosses the edge, measured from the end that is `inside` to keep its digits.
    pub fn crossing(self, inside: DVec2, outside: DVec2) -> DVec2 {
        let Self { axis, limit, .. } = self;
        let mut point = inside + (outside - inside) * ((limit - inside[axis]) / (outside[axis] - inside[axis]));
        point[axis] = limit;
        point
    }

    /// What is outside is replaced by a run along the edge, which keeps the winding number of every point inside.
    pub fn clip(self, corners: &[DVec2], closed: bool) -> Vec<DVec2> {
        let mut kept = Vec::new();
        for (index, &a) in corners.iter().enumerate() {
            let b = corners.get(index + 1).copied().unwrap_or(if closed { corners[0] } else { a });
            match (self.keeps(a), self.keeps(b)) {
                (true, true) => kept.push(a),
                (true, false) => kept.extend([a, self.crossing(a, b)]),
                (false, true) => kept.push(self.crossing(b, a)),
                (false, false) => {}
            }
        }
        kept
    }
}
