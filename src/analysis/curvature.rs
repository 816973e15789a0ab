use glam::DVec3;

/// The curvature vector, which points to the centre of the bend. There is none where the curve stands still.
pub fn curvature_vector([_, first, second]: [DVec3; 3]) -> Option<DVec3> {
    let vector = second.reject_from_normalized(first.try_normalize()?) / first.length_squared();
    vector.length().is_finite().then_some(vector)
}

/// Curvature, positive in a left turn for a `flat` curve, and never negative for one in space.
pub fn signed_curvature(jet: [DVec3; 3], flat: bool) -> Option<f64> {
    let vector = curvature_vector(jet)?;
    Some(if flat { vector.length().copysign(jet[1].cross(vector).z) } else { vector.length() })
}
