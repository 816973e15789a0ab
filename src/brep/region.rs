//! What loops enclose in a surface's domain. It is judged on the paths themselves, since a polygon cuts off the
//! rim of a curve, where a thin wall or a shallow cut lies.

use glam::DVec2;

use super::measures::{FINE_RULE, nodes};
use super::trim::Trim;
use crate::nurbs::{Piece, Side};

/// Loops, of which those inside another are holes.
pub struct Region(Vec<Vec<Piece>>);

impl Region {
    pub fn within(rings: &[Vec<Trim>]) -> Self {
        Self(rings.iter().map(|ring| ring.iter().flat_map(|trim| trim.path.pieces()).collect()).collect())
    }

    pub fn of_ring(ring: &Vec<Trim>) -> Self {
        Self::within(std::slice::from_ref(ring))
    }

    pub fn contains(&self, place: DVec2) -> bool {
        self.0.iter().filter(|ring| winding(&polygon_seen_from(place, ring), place) % 2 != 0).count() % 2 == 1
    }
}

/// From outside its box, a piece goes as often round a place as its chord does.
fn polygon_seen_from(place: DVec2, ring: &[Piece]) -> Vec<DVec2> {
    let mut corners = Vec::new();
    for piece in ring {
        piece.subdivide(&mut |part, smallest| {
            let bounds = part.bounds();
            let is_in_box = bounds.min.truncate().cmple(place).all() && place.cmple(bounds.max.truncate()).all();
            let wants_halves = is_in_box && !smallest && part.sag() > bounds.rounding();
            if !wants_halves {
                corners.extend(part.ends().map(|end| end.truncate()));
            }
            wants_halves
        });
    }
    corners
}

/// Positive if the loop runs anticlockwise.
pub fn enclosed_area(ring: &[Trim]) -> f64 {
    let Some(origin) = ring.first().map(|trim| trim.places()[0]) else { return 0.0 };
    let mut twice = 0.0;
    for (trim, next) in ring.iter().zip(ring.iter().cycle().skip(1)) {
        for (t, weight) in nodes(&trim.smooth_stretches(), FINE_RULE) {
            let [place, velocity, _] = trim.path.jet(t, Side::After);
            twice += (place.truncate() - origin).perp_dot(velocity.truncate()) * weight;
        }
        twice += (trim.places()[1] - origin).perp_dot(next.places()[0] - origin);
    }
    twice / 2.0
}

fn sides(polygon: &[DVec2]) -> impl Iterator<Item = (DVec2, DVec2)> + '_ {
    polygon.iter().copied().zip(polygon.iter().copied().cycle().skip(1))
}

/// How often it runs anticlockwise round a place.
pub fn winding(polygon: &[DVec2], place: DVec2) -> i32 {
    let passes_on_the_right = |&(from, to): &(DVec2, DVec2)| {
        (from.y > place.y) != (to.y > place.y) && ((to - from).perp_dot(place - from) > 0.0) == (to.y > from.y)
    };
    sides(polygon).filter(passes_on_the_right).map(|(from, to)| if to.y > from.y { 1 } else { -1 }).sum()
}

/// Positive if it runs anticlockwise.
pub fn signed_area(polygon: &[DVec2]) -> f64 {
    sides(polygon).map(|(from, to)| (from - polygon[0]).perp_dot(to - polygon[0]) / 2.0).sum()
}
