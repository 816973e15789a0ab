//! Telling lines and circular arcs from other spans.

use glam::DVec3;

use super::curvature_vector;
use crate::numbers::steps;
use crate::nurbs::Piece;

/// However small a span is, it is no line if it leaves its chord by more than this share of its size.
const STRAIGHT: f64 = 1e-6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form {
    Line,
    Arc { center: DVec3, radius: f64 },
    Free,
}

impl Form {
    /// What the piece is, give or take `slack`.
    pub fn of(piece: &Piece, slack: f64) -> Self {
        if piece.sag() <= slack.min(STRAIGHT * piece.bounds().size()) + piece.bounds().rounding() {
            return Self::Line;
        }
        let jet = piece.jet(0.5);
        let Some(bend) = curvature_vector(jet) else { return Self::Free };
        let center = jet[0] + bend / bend.length_squared();
        let radius = bend.length().recip();
        let is_on_circle = |t| (piece.jet(t)[0].distance(center) - radius).abs() <= slack;
        // So many points of a circle leave a piece of this degree no other shape.
        let count = 2 * piece.points().count();
        let is_arc = piece.weight_ratio() > 1.0 && steps([0.0, 1.0], count).all(is_on_circle);
        if is_arc { Self::Arc { center, radius } } else { Self::Free }
    }
}
