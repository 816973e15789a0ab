//! The closest point on a curve: a tree of boxes over nearly straight stretches, then Newton's method.

use glam::DVec3;

use crate::nurbs::{Bounds, NurbsCurve, Piece, Side};

/// The cosine of the widest angle between a nearly straight stretch and its chord.
const STRAIGHT: f64 = 0.97;

/// A cusp never straightens, so halving stops at this share of the span's size.
const SMALLEST: f64 = 1e-4;

#[derive(Clone, Copy, Debug)]
pub struct Closest {
    pub u: f64,
    pub point: DVec3,
    pub distance: f64,
}

#[derive(Debug)]
pub struct Locator {
    curve: NurbsCurve,
    stretches: Vec<Stretch>,
    /// Level 0 has a box for each stretch; each level above has one for every two below.
    levels: Vec<Vec<Bounds>>,
}

#[derive(Debug)]
struct Stretch {
    domain: [f64; 2],
    ends: [DVec3; 2],
}

/// Judged by every side of the polygon, since a small loop can hide close to the chord.
fn is_nearly_straight(part: &Piece) -> bool {
    let [from, to] = part.ends();
    let along = (to - from).normalize_or_zero();
    part.points().zip(part.points().skip(1)).all(|(a, b)| (b - a).dot(along) >= STRAIGHT * a.distance(b))
}

impl Locator {
    pub fn new(curve: NurbsCurve) -> Self {
        let (mut stretches, mut boxes) = (Vec::new(), Vec::new());
        for piece in curve.pieces() {
            let floor = SMALLEST * piece.bounds().size() + piece.bounds().rounding();
            piece.subdivide(&mut |part, smallest| {
                let (ends, bounds) = (part.ends(), part.bounds());
                let done = smallest || bounds.size() <= floor || is_nearly_straight(part);
                if done {
                    stretches.push(Stretch { domain: part.domain, ends });
                    boxes.push(bounds);
                }
                !done
            });
        }
        let mut levels = vec![boxes];
        while let Some(top) = levels.last().filter(|top| top.len() > 1) {
            levels.push(top.chunks(2).map(|pair| pair[0].union(pair[pair.len() - 1])).collect());
        }
        Self { curve, stretches, levels }
    }

    pub fn closest(&self, target: DVec3) -> Closest {
        let mut best = Closest { u: self.curve.domain()[0], point: self.stretches[0].ends[0], distance: f64::INFINITY };
        self.search(self.levels.len() - 1, 0, target, &mut best);
        best
    }

    fn search(&self, level: usize, index: usize, target: DVec3, best: &mut Closest) {
        if level == 0 {
            return self.search_stretch(&self.stretches[index], target, best);
        }
        let reach =
            |child: usize| self.levels[level - 1].get(child).map_or(f64::INFINITY, |b| b.distance_squared(target));
        let mut children = [2 * index, 2 * index + 1].map(|child| (reach(child), child));
        children.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (reach, child) in children {
            if reach < best.distance * best.distance {
                self.search(level - 1, child, target, best);
            }
        }
    }

    /// Newton's method on (C - target) · C' = 0, falling back on bisection.
    fn search_stretch(&self, stretch: &Stretch, target: DVec3, best: &mut Closest) {
        let mut offer = |u, point: DVec3| {
            let distance = point.distance(target);
            if distance < best.distance {
                *best = Closest { u, point, distance };
            }
        };
        let ([mut low, mut high], [from, to]) = (stretch.domain, stretch.ends);
        offer(low, from);
        offer(high, to);
        let precision = 1e-12 * (high - low);
        let share = (target - from).dot(to - from) / from.distance_squared(to);
        let mut u = low + (high - low) * if share.is_finite() { share.clamp(0.0, 1.0) } else { 0.5 };
        for _ in 0..60 {
            let side = if u == stretch.domain[1] { Side::Before } else { Side::After };
            let [point, first, second] = self.curve.jet(u, side);
            offer(u, point);
            let slope = (point - target).dot(first);
            if slope != 0.0 {
                *(if slope > 0.0 { &mut high } else { &mut low }) = u;
            }
            let bend = first.length_squared() + (point - target).dot(second);
            let newton = u - slope / bend;
            let trusted = bend > 0.0 && first != DVec3::ZERO && (low..=high).contains(&newton);
            let next = if trusted { newton } else { low.midpoint(high) };
            if (next - u).abs() <= precision {
                break;
            }
            u = next;
        }
    }
}
