//! A curve in nearly straight stretches, on each of which a search has one answer.

use glam::DVec3;

use super::Closest;
use super::roots::{Limits, Sample, find_root};
use crate::nurbs::{Bounds, NurbsCurve, Piece, distance_to_segment};

/// In shares of a stretch. Newton's method squares the error, so both steps leave about the same, and
/// bisection alone gets there within the samples.
const LIMITS: Limits = Limits { max_samples: 60, newton_step: 1e-6, bisection_step: 1e-12 };

/// A speed below this share of the chord is what rounding left of a handle that lies on its end.
const STANDSTILL: f64 = 1e-9;

/// When the halving of a span stops.
#[derive(Clone, Copy, Debug)]
pub struct Straightness {
    /// The cosine of the widest angle between a stretch and its chord.
    pub cosine: f64,
    /// A cusp never straightens, so halving also stops at this share of the span's size.
    pub smallest: f64,
}

impl Straightness {
    /// Straight enough for Newton's method to start from the chord.
    pub const USUAL: Self = Self { cosine: 0.97, smallest: 1e-4 };
    /// For targets near a centre of curvature, from where a longer stretch has several nearest points.
    /// It follows a hook or a cusp down to where only rounding is left.
    pub const FINE: Self = Self { cosine: 0.999, smallest: 1e-13 };
}

/// A piece no part of which is further than `sag` from the line between its `ends`.
#[derive(Clone, Debug)]
pub struct Stretch {
    pub piece: Piece,
    pub ends: [DVec3; 2],
    pub sag: f64,
    /// The cosine of the widest angle between a tangent and the chord; -1 if there is no chord.
    pub cosine: f64,
}

impl Stretch {
    pub fn new(piece: Piece) -> Self {
        let ends = piece.ends();
        let chord = (ends[1] - ends[0]).normalize_or_zero();
        let mut cosine: f64 = if chord == DVec3::ZERO { -1.0 } else { 1.0 };
        let mut sag: f64 = 0.0;
        let mut previous = ends[0];
        // Judged by every side of the polygon, since a small loop can hide close to the chord.
        for point in piece.points().skip(1) {
            if let Some(side) = (point - previous).try_normalize() {
                cosine = cosine.min(side.dot(chord));
            }
            sag = sag.max(distance_to_segment(point, ends));
            previous = point;
        }
        Self { piece, ends, sag, cosine }
    }

    /// The stretches of a curve, in order.
    pub fn all(curve: &NurbsCurve, straightness: Straightness) -> Vec<Self> {
        // Every search for a closest point or an intersection comes by here.
        crate::background::checkpoint();
        let mut stretches = Vec::new();
        for piece in curve.pieces() {
            Self::add_all(&piece, straightness, &mut stretches);
        }
        stretches
    }

    pub fn add_all(piece: &Piece, straightness: Straightness, stretches: &mut Vec<Self>) {
        let bounds = piece.bounds();
        let floor = straightness.smallest * bounds.size() + bounds.rounding();
        piece.subdivide(&mut |part, smallest| {
            let stretch = Self::new(part.clone());
            let is_done = smallest || stretch.cosine >= straightness.cosine || part.bounds().size() <= floor;
            if is_done {
                stretches.push(stretch);
            }
            !is_done
        });
    }

    pub fn bounds(&self) -> Bounds {
        self.piece.bounds()
    }

    pub fn chord(&self) -> DVec3 {
        self.ends[1] - self.ends[0]
    }

    /// The curve's parameter `share` of the way through the stretch.
    pub fn parameter(&self, share: f64) -> f64 {
        let [start, end] = self.piece.domain;
        (start * (1.0 - share) + end * share).clamp(start, end)
    }

    pub fn share_of(&self, u: f64) -> f64 {
        let [start, end] = self.piece.domain;
        if end > start { (u - start) / (end - start) } else { 0.0 }
    }

    /// The nearest point, if it is nearer than `reach`.
    pub fn foot(&self, target: DVec3, reach: f64) -> Option<Closest> {
        let mut best = Closest { u: 0.0, point: target, distance: reach };
        self.improve(target, &mut best);
        (best.distance < reach).then_some(best)
    }

    /// Replaces `best` by any nearer point. Newton's method on (C - target) · C' = 0, falling back on bisection.
    #[inline]
    pub fn improve(&self, target: DVec3, best: &mut Closest) {
        if distance_to_segment(target, self.ends) - self.sag >= best.distance {
            return;
        }
        let [from, to] = self.ends;
        // Roots are slow, so distances are compared by their squares.
        let mut nearest = (best.distance * best.distance, None);
        let mut offer = |t: f64, point: DVec3| {
            let squared = point.distance_squared(target);
            if squared < nearest.0 {
                nearest = (squared, Some((t, point)));
            }
        };
        offer(0.0, from);
        offer(1.0, to);

        let share = (target - from).dot(to - from) / from.distance_squared(to);
        let guess = if share.is_finite() { share.clamp(0.0, 1.0) } else { 0.5 };
        let mut last_jet = [DVec3::ZERO; 3];
        let root = find_root([0.0, 1.0], guess, LIMITS, |t| {
            last_jet = self.piece.jet(t);
            let [point, first, second] = last_jet;
            offer(t, point);
            let slope = first.length_squared() + (point - target).dot(second);
            if first.length_squared() <= STANDSTILL * STANDSTILL * from.distance_squared(to) {
                // At an end where the curve stands still, it leaves along its second derivative.
                let direction = if second == DVec3::ZERO { to - from } else { second * (0.5 - t) };
                return Sample::Value { value: (point - target).dot(direction), slope: None };
            }
            Sample::Value { value: (point - target).dot(first), slope: (slope > 0.0).then_some(slope) }
        });
        if let Some(step) = root.last_step {
            // Over so short a step, the Taylor series gives the last point without another evaluation.
            let [point, first, second] = last_jet;
            offer(root.parameter, point + step * (first + step / 2.0 * second));
        }
        if let (squared, Some((t, point))) = nearest {
            *best = Closest { u: self.parameter(t), point, distance: squared.sqrt() };
        }
    }
}
