//! The parameter cursor, which is given as shares of the domain.

use glam::DVec3;

use crate::scene::{DisplayList, Scene, Stroke, Target};
use crate::shapes::Shape;

/// Near the middle, and seldom on a knot, where a construction would collapse.
pub const USUAL_CURSOR: [f64; 2] = [0.45, 0.6];

pub fn cursor_point(shape: &Shape, shares: [f64; 2]) -> Option<DVec3> {
    match shape {
        Shape::Curve(curve) => Some(curve.nurbs().at(curve.nurbs().knots().at_share(shares[0]))),
        Shape::Surface(surface) => Some(surface.nurbs().at(surface.nurbs().place_at(shares))),
        Shape::Solid(_) | Shape::Body(_) | Shape::Implicit(_) => None,
    }
}

impl Scene<'_> {
    /// What is built at the cursor. `level` is how far the construction is carried.
    pub fn draw_at_cursor(&self, list: &mut DisplayList, shape: &Shape, shares: [f64; 2], level: usize) {
        match shape {
            Shape::Curve(curve) => {
                self.draw_curve_cursor(list, curve, curve.nurbs().knots().at_share(shares[0]), level)
            }
            Shape::Surface(surface) => {
                self.draw_surface_cursor(list, surface.nurbs(), surface.nurbs().place_at(shares), level)
            }
            Shape::Solid(_) | Shape::Body(_) | Shape::Implicit(_) => {}
        }
    }

    pub fn draw_cursor(&self, list: &mut DisplayList, shape: &Shape, shares: [f64; 2], level: usize) {
        self.draw_at_cursor(list, shape, shares, level);
        if let Shape::Curve(curve) = shape {
            self.draw_derivative(list, curve, curve.nurbs().knots().at_share(shares[0]));
        }
        if let Some(point) = cursor_point(shape, shares) {
            let radius = if self.hover == Some(Target::Cursor) { 6.0 } else { 4.5 };
            list.disc(
                self.camera.screen_from_world(point),
                radius,
                list.palette.canvas,
                Stroke::solid(2.0, list.palette.text),
            );
        }
    }
}
