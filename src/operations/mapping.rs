//! Moving, turning, scaling and shearing whole objects.

use glam::{DAffine3, DMat3};

use crate::shapes::{Curve, Shape, ShapeError, Spline};

/// An uneven map changes the spacing of a curve through points, and with it the shape, which a B-spline then keeps.
pub fn mapped_exactly(shape: &Shape, map: DAffine3) -> Result<Shape, ShapeError> {
    let mapped = shape.transformed(map)?;
    if let (Shape::Curve(source), Shape::Curve(result)) = (shape, &mapped)
        && source.spline().is_spaced()
        && map.matrix3 != DMat3::IDENTITY
    {
        let image = source.periodic_form()?.mapped(|point| map.transform_point3(point))?;
        let slack = image.bounds().negligible();
        if result.periodic_form()?.points().iter().zip(image.points()).any(|(a, b)| a.distance(*b) > slack) {
            return Ok(Curve::new(Spline::from_nurbs(&image))?.into());
        }
    }
    Ok(mapped)
}
