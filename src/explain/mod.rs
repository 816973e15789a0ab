//! The mathematics of a span or a patch, set out for reading and as LaTeX.

mod curve;
mod equations;
mod notation;
mod surface;
mod t_spline;
#[cfg(test)]
mod tests;

pub use self::equations::{conic_equation, solid_equation};
pub use self::notation::{Line, Symbols, Term, latex};
use crate::shapes::Shape;

/// Matrices and triangles of more rows than this cannot be read on a screen.
const MAX_ROWS: usize = 13;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Topic {
    #[default]
    Matrix,
    Polynomials,
    Triangle,
    System,
}

impl Topic {
    pub fn of(shape: &Shape) -> &'static [Self] {
        const ALL: [Topic; 4] = [Topic::Matrix, Topic::Polynomials, Topic::Triangle, Topic::System];
        match shape {
            Shape::Curve(curve) if curve.spline().family.solves_for_tangents() => &ALL,
            Shape::Curve(_) => &ALL[..3],
            Shape::Surface(_) | Shape::Solid(_) | Shape::Body(_) | Shape::Implicit(_) => &ALL[..1],
        }
    }
}

/// The topic at the cursor, which is given as shares of the domain.
pub fn lines(shape: &Shape, topic: Topic, cursor: [f64; 2]) -> Vec<Line> {
    match shape {
        Shape::Curve(curve) => curve::lines(curve, topic, curve.nurbs().knots().at_share(cursor[0])),
        Shape::Surface(surface) => match surface.t_spline() {
            Some(own) => t_spline::lines(own, surface.nurbs().place_at(cursor)),
            None => surface::lines(surface, surface.nurbs().place_at(cursor)),
        },
        Shape::Body(body) => match body.net() {
            Some(net) => surface::lines(net, net.nurbs().place_at(cursor)),
            None => vec![Line::Remark(
                "Each face is a NURBS surface of its own. Click one to see its knots, or take it out.".into(),
            )],
        },
        Shape::Solid(solid) => equations::lines(solid.primitive()),
        Shape::Implicit(curve) => equations::implicit_lines(curve),
    }
}

fn too_large() -> Vec<Line> {
    vec![Line::Remark(format!("Above degree {} there is no room to set this out.", MAX_ROWS - 1))]
}
