use glam::DVec3;

/// The curvature vector, which points to the centre of the bend. There is none where the curve stands still.
pub fn curvature_vector([_, first, second]: [DVec3; 3]) -> Option<DVec3> {
    let vector = second.reject_from_normalized(first.try_normalize()?) / first.length_squared();
    vector.length().is_finite().then_some(vector)
}

/// Curvature, positive in a left turn about the normal of the curve's `plane`, and never negative without one.
pub fn signed_curvature(jet: [DVec3; 3], plane: Option<DVec3>) -> Option<f64> {
    let vector = curvature_vector(jet)?;
    Some(vector.length().copysign(plane.map_or(1.0, |normal| jet[1].cross(vector).dot(normal))))
}
