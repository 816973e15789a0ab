use glam::{DAffine3, DVec3};

use crate::nurbs::tolerance::SAME_SHAPE;

/// What a map does to a plane, which decides whether an axis, a mirror or a distance can go along with it.
pub struct PlaneImage {
    /// The unit image of the plane's normal.
    pub normal: DVec3,
    /// Whether that is still at right angles to the plane.
    pub keeps_right_angle: bool,
    /// How much the plane grows, if it grows alike in every direction.
    pub scale: Option<f64>,
    /// -1 if the map is a mirroring one, else 1.
    pub handedness: f64,
}

impl PlaneImage {
    pub fn of(normal: DVec3, map: DAffine3) -> Option<Self> {
        let (first, second) = normal.try_normalize()?.any_orthonormal_pair();
        let [first, second] = [first, second].map(|direction| map.transform_vector3(direction));
        let normal = map.transform_vector3(normal).try_normalize()?;
        let are_perpendicular = |a: DVec3, b: DVec3| a.dot(b).abs() <= SAME_SHAPE * a.length() * b.length();
        let length = first.length();
        let is_even = are_perpendicular(first, second) && (second.length() - length).abs() <= SAME_SHAPE * length;
        Some(Self {
            normal,
            keeps_right_angle: are_perpendicular(normal, first) && are_perpendicular(normal, second),
            scale: is_even.then(|| without_rounding(length)),
            handedness: map.matrix3.determinant().signum(),
        })
    }
}

/// A turn must leave a distance of 2 as 2, and not as 1.9999999999999998.
pub fn without_rounding(scale: f64) -> f64 {
    if (scale - 1.0).abs() <= SAME_SHAPE { 1.0 } else { scale }
}
