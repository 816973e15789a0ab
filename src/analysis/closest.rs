//! The closest point on a curve: a tree of boxes over nearly straight stretches, then Newton's method.

use glam::DVec3;

use super::BoxTree;
use super::roots::{Limits, Sample, find_root};
use crate::nurbs::{Bounds, NurbsCurve, Piece, distance_to_segment};

/// The cosine of the widest angle between a nearly straight stretch and its chord.
const STRAIGHT: f64 = 0.97;

/// A cusp never straightens, so halving stops at this share of the span's size.
const SMALLEST: f64 = 1e-4;

/// In shares of a stretch. Newton's method squares the error, so both steps leave about the same, and
/// bisection alone gets there within the samples.
const LIMITS: Limits = Limits { max_samples: 60, newton_step: 1e-6, bisection_step: 1e-12 };

/// The point of a curve that is nearest to a target.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Closest {
    /// Its parameter.
    pub u: f64,
    /// The point itself.
    pub point: DVec3,
    /// How far that is from the target.
    pub distance: f64,
}

/// Finds the closest point of the whole curve, and is worth keeping for many queries.
///
/// ```
/// use knotwork::{DVec3, Knots, Locator, NurbsCurve};
///
/// let line = NurbsCurve::new(Knots::new(1, vec![0.0, 0.0, 1.0, 1.0])?, vec![DVec3::ZERO, 4.0 * DVec3::X], vec![1.0; 2])?;
/// let closest = Locator::new(&line).closest(DVec3::new(1.0, 3.0, 0.0));
/// assert_eq!((closest.u, closest.distance), (0.25, 3.0));
/// # Ok::<(), knotwork::NurbsError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Locator {
    stretches: Vec<Stretch>,
    /// A box for each stretch.
    tree: BoxTree,
}

/// A nearly straight piece, no part of which is further than `sag` from the line between its `ends`.
#[derive(Clone, Debug)]
struct Stretch {
    piece: Piece,
    ends: [DVec3; 2],
    sag: f64,
}

impl Stretch {
    fn new(piece: &Piece, polygon: &[DVec3]) -> Self {
        let ends = [polygon[0], polygon[polygon.len() - 1]];
        let inner = &polygon[1..polygon.len() - 1];
        let sag = inner.iter().map(|&point| distance_to_segment(point, ends)).fold(0.0, f64::max);
        Self { piece: piece.clone(), ends, sag }
    }
}

/// Judged by every side of the polygon, since a small loop can hide close to the chord.
fn is_nearly_straight(polygon: &[DVec3]) -> bool {
    let chord = polygon[polygon.len() - 1] - polygon[0];
    let follows = |side: DVec3| {
        side.dot(chord) * side.dot(chord).abs() >= STRAIGHT * STRAIGHT * side.length_squared() * chord.length_squared()
    };
    chord != DVec3::ZERO && polygon.windows(2).all(|pair| follows(pair[1] - pair[0]))
}

impl Locator {
    /// Prepares the search, in time linear in the number of points.
    pub fn new(curve: &NurbsCurve) -> Self {
        let mut stretches = Vec::new();
        let mut boxes = Vec::new();
        let mut polygon = Vec::new();
        for piece in curve.pieces() {
            let mut floor = None;
            piece.subdivide(&mut |part, smallest| {
                polygon.clear();
                polygon.extend(part.points());
                let bounds = Bounds::of(polygon.iter().copied());
                let floor = *floor.get_or_insert_with(|| SMALLEST * bounds.size() + bounds.rounding());
                let done = smallest || is_nearly_straight(&polygon) || bounds.size() <= floor;
                if done {
                    stretches.push(Stretch::new(part, &polygon));
                    boxes.push(bounds);
                }
                !done
            });
        }
        Self { stretches, tree: BoxTree::new(boxes) }
    }

    /// The nearest point. If `target` is not finite, the distance is infinite.
    pub fn closest(&self, target: DVec3) -> Closest {
        let mut best =
            Closest { u: self.stretches[0].piece.domain[0], point: self.stretches[0].ends[0], distance: f64::INFINITY };
        self.tree.search_nearest(target, |index| {
            Self::search_stretch(&self.stretches[index], target, &mut best);
            best.distance
        });
        best
    }

    /// Newton's method on (C - target) · C' = 0, falling back on bisection.
    fn search_stretch(Stretch { piece, ends, sag }: &Stretch, target: DVec3, best: &mut Closest) {
        if distance_to_segment(target, *ends) - sag >= best.distance {
            return;
        }
        let [start, end] = piece.domain;
        let [from, to] = *ends;
        let mut offer = |t: f64, point: DVec3| {
            let distance = point.distance(target);
            if distance < best.distance {
                *best = Closest { u: (start * (1.0 - t) + end * t).clamp(start, end), point, distance };
            }
        };
        offer(0.0, from);
        offer(1.0, to);
        let share = (target - from).dot(to - from) / from.distance_squared(to);
        let guess = if share.is_finite() { share.clamp(0.0, 1.0) } else { 0.5 };
        let mut last_jet = [DVec3::ZERO; 3];
        let root = find_root([0.0, 1.0], guess, LIMITS, |t| {
            last_jet = piece.jet(t);
            let [point, first, second] = last_jet;
            offer(t, point);
            let slope = first.length_squared() + (point - target).dot(second);
            let leads_to_minimum = slope > 0.0 && first != DVec3::ZERO;
            Sample::Value { value: (point - target).dot(first), slope: leads_to_minimum.then_some(slope) }
        });
        if let Some(step) = root.last_step {
            // Over so short a step, the Taylor series gives the last point without another evaluation.
            let [point, first, second] = last_jet;
            offer(root.parameter, point + step * (first + step / 2.0 * second));
        }
    }
}
