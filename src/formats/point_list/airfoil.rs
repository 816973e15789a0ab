//! Lednicer's layout: a line with two counts, then each side from the nose to the tail.

use glam::DVec3;

use crate::formats::Warnings;
use crate::nurbs::Bounds;

/// A step back by this share of the chord is the jump from one side's tail to the other's nose.
const RETURN_TO_NOSE: f64 = 0.9;

/// Published airfoils often stop a little short of a chord of 1, or run past it.
const UNIT_CHORD_SLACK: f64 = 0.05;

/// The outline from the tail round the nose and back, if the points are in Lednicer's layout.
pub fn lednicer_outline(points: &[DVec3], warnings: &mut Warnings) -> Option<Vec<DVec3>> {
    let (counts, sides) = points.split_first()?;
    if counts.z != 0.0 || [counts.x, counts.y].iter().any(|count| count.fract() != 0.0 || *count < 3.0) {
        return None;
    }
    let bounds = Bounds::of(sides.iter().copied());
    let chord = bounds.max.x - bounds.min.x;
    let mut returns = (1..sides.len()).filter(|&index| sides[index - 1].x - sides[index].x > RETURN_TO_NOSE * chord);
    let (upper, lower) = sides.split_at(returns.next().filter(|_| returns.next().is_none())?);
    if [upper.len() as f64, lower.len() as f64] != [counts.x, counts.y] {
        // Without matching counts, only a unit chord tells this layout from an ordinary list.
        if (chord - 1.0).abs() > UNIT_CHORD_SLACK {
            return None;
        }
        let listed = counts.truncate();
        let found = [upper.len(), lower.len()];
        warnings.note(format!(
            "the airfoil promises {} and {} points but has {} and {}",
            listed.x, listed.y, found[0], found[1]
        ));
    }
    let shared_nose = usize::from(upper[0] == lower[0]);
    Some(upper.iter().rev().chain(&lower[shared_nose..]).copied().collect())
}

pub fn has_unit_chord(outline: &[DVec3]) -> bool {
    let bounds = Bounds::of(outline.iter().copied());
    let is_near = |x: f64, mark: f64| (x - mark).abs() <= UNIT_CHORD_SLACK;
    let starts_and_ends_alike =
        outline.first().zip(outline.last()).is_some_and(|(first, last)| is_near(first.x, last.x));
    is_near(bounds.min.x, 0.0) && is_near(bounds.max.x, 1.0) && starts_and_ends_alike
}
