use glam::DVec3;

use super::tolerance::{ROUNDING, SAME_SHAPE};

/// A box with sides along the axes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    pub min: DVec3,
    pub max: DVec3,
}

impl Bounds {
    pub const EMPTY: Self = Self { min: DVec3::INFINITY, max: DVec3::NEG_INFINITY };

    pub fn of(points: impl IntoIterator<Item = DVec3>) -> Self {
        points.into_iter().fold(Self::EMPTY, |bounds, point| bounds.union(Self { min: point, max: point }))
    }

    pub fn union(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    pub fn grown(self, margin: f64) -> Self {
        Self { min: self.min - margin, max: self.max + margin }
    }

    pub fn is_empty(self) -> bool {
        self.min.x > self.max.x
    }

    pub fn center(self) -> DVec3 {
        self.min.midpoint(self.max)
    }

    /// The length of the diagonal.
    pub fn size(self) -> f64 {
        if self.is_empty() { 0.0 } else { self.min.distance(self.max) }
    }

    /// The uncertainty of a coordinate inside the box.
    pub fn rounding(self) -> f64 {
        ROUNDING * self.min.abs().max(self.max.abs()).max_element()
    }

    /// The distance below which two points in the box are the same.
    pub fn negligible(self) -> f64 {
        SAME_SHAPE * self.size() + self.rounding()
    }

    pub fn distance_squared(self, point: DVec3) -> f64 {
        point.max(self.min).min(self.max).distance_squared(point)
    }

    pub fn corners(self) -> [DVec3; 8] {
        std::array::from_fn(|bits| {
            DVec3::from_array([0, 1, 2].map(|axis| if bits >> axis & 1 == 0 { self.min[axis] } else { self.max[axis] }))
        })
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.min.cmple(other.max).all() && other.min.cmple(self.max).all()
    }

    /// Whether the box lies in a plane of constant z.
    pub fn is_flat(self) -> bool {
        self.max.z - self.min.z <= self.negligible()
    }
}
