//! One span as a rational Bézier curve, the form that subdivides.

use glam::{DVec3, DVec4};
use smallvec::SmallVec;

use crate::nurbs::{Bounds, NurbsCurve};

/// Halving more often than this finds no new parameters in an `f64`.
const MAX_HALVINGS: usize = 48;

#[derive(Clone, Debug)]
pub struct Piece {
    pub domain: [f64; 2],
    origin: DVec3,
    /// Homogeneous, and measured from `origin` to keep their digits.
    controls: SmallVec<[DVec4; 4]>,
}

impl NurbsCurve {
    /// Every span in Bézier form.
    pub(crate) fn pieces(&self) -> impl Iterator<Item = Piece> + '_ {
        self.knots().spans().map(|span| self.piece(span))
    }

    /// Inserts each end of the span until it has full multiplicity.
    pub(crate) fn piece(&self, span: usize) -> Piece {
        let degree = self.degree();
        let knots = self.knots().values();
        let [from, to] = self.knots().span_domain(span);
        let origin = self.points()[span - degree];
        let mut controls: SmallVec<_> = (span - degree..=span).map(|index| self.homogeneous(index, origin)).collect();
        for level in 1..=degree {
            for j in 0..=degree - level {
                let low = knots[span - degree + j + level];
                let high = knots[span + j + 1];
                controls[j] = blend(controls[j], controls[j + 1], (from - low) / (high - low));
            }
        }
        for level in 1..=degree {
            for j in (level..=degree).rev() {
                controls[j] = blend(controls[j - 1], controls[j], (to - from) / (knots[span + j - level + 1] - from));
            }
        }
        Piece { domain: [from, to], origin, controls }
    }
}

/// Linear interpolation that is exact at both ends.
pub(super) fn blend(a: DVec4, b: DVec4, share: f64) -> DVec4 {
    a * (1.0 - share) + b * share
}

pub fn distance_to_segment(point: DVec3, [from, to]: [DVec3; 2]) -> f64 {
    let along = to - from;
    let offset = point - from;
    let share = if along.length_squared() > 0.0 { offset.dot(along) / along.length_squared() } else { 0.0 };
    offset.distance(along * share.clamp(0.0, 1.0))
}

impl Piece {
    pub fn points(&self) -> impl DoubleEndedIterator<Item = DVec3> + Clone + '_ {
        self.controls.iter().map(|&control| self.project(control))
    }

    fn project(&self, control: DVec4) -> DVec3 {
        self.origin + control.truncate() / control.w
    }

    /// Writes each control times its binomial coefficient, and returns the origin that they are measured from.
    pub(crate) fn scaled_controls(&self, scaled: &mut Vec<DVec4>) -> DVec3 {
        let degree = self.controls.len() - 1;
        let mut binomial = 1.0;
        scaled.clear();
        for (index, &control) in self.controls.iter().enumerate() {
            scaled.push(control * binomial);
            binomial = binomial * (degree - index) as f64 / (index + 1) as f64;
        }
        self.origin
    }

    /// The point `t` of the way along, with its first and second derivative by `t`. The last three levels of de Casteljau's construction give them.
    #[inline]
    pub fn jet(&self, t: f64) -> [DVec3; 3] {
        match self.controls[..] {
            // With a known length the loops unroll.
            [a, b, c, d] => self.jet_in(&mut [a, b, c, d], t),
            _ => self.jet_in(&mut SmallVec::<[DVec4; 8]>::from_slice(&self.controls), t),
        }
    }

    #[inline(always)]
    fn jet_in(&self, level: &mut [DVec4], t: f64) -> [DVec3; 3] {
        let degree = (level.len() - 1) as f64;
        let mut first = DVec4::ZERO;
        let mut second = DVec4::ZERO;
        for count in (1..level.len()).rev() {
            match level[..=count] {
                [a, b, c] => second = degree * (degree - 1.0) * (a - 2.0 * b + c),
                [a, b] => first = degree * (b - a),
                _ => {}
            }
            for index in 0..count {
                level[index] = blend(level[index], level[index + 1], t);
            }
        }
        let scale = level[0].w.recip();
        let offset = level[0].truncate() * scale;
        let velocity = (first.truncate() - offset * first.w) * scale;
        [self.origin + offset, velocity, (second.truncate() - offset * second.w - 2.0 * velocity * first.w) * scale]
    }

    pub fn ends(&self) -> [DVec3; 2] {
        [0, self.controls.len() - 1].map(|index| self.project(self.controls[index]))
    }

    pub fn bounds(&self) -> Bounds {
        Bounds::of(self.points())
    }

    /// The largest weight over the smallest.
    pub fn weight_ratio(&self) -> f64 {
        let weights = self.controls.iter().map(|control| control.w);
        weights.clone().fold(0.0, f64::max) / weights.fold(f64::INFINITY, f64::min)
    }

    /// No part of the piece is further than this from its chord.
    pub fn sag(&self) -> f64 {
        let chord = self.ends();
        self.points().map(|point| distance_to_segment(point, chord)).fold(0.0, f64::max)
    }

    /// De Casteljau's construction at the middle.
    pub fn halves(&self) -> [Self; 2] {
        let mut first = self.clone();
        let mut second = self.clone();
        let count = self.controls.len();
        for level in 1..count {
            for j in 0..count - level {
                second.controls[j] = second.controls[j].midpoint(second.controls[j + 1]);
            }
            first.controls[level] = second.controls[0];
        }
        let middle = self.domain[0].midpoint(self.domain[1]);
        first.domain[1] = middle;
        second.domain[0] = middle;
        [first, second]
    }

    /// Visits the piece, then in order the halves of every part for which `wants_halves` is true.
    /// Its second argument says that the part is too small to halve.
    pub fn subdivide(&self, wants_halves: &mut impl FnMut(&Self, bool) -> bool) {
        self.descend(MAX_HALVINGS, wants_halves);
    }

    fn descend(&self, halvings: usize, wants_halves: &mut impl FnMut(&Self, bool) -> bool) {
        if wants_halves(self, halvings == 0) && halvings > 0 {
            for half in &self.halves() {
                half.descend(halvings - 1, wants_halves);
            }
        }
    }

    /// Visits, in order, parts within `tolerance` of their chords, skipping those whose box is not `wanted`.
    pub fn flatten(&self, tolerance: f64, wanted: impl Fn(Bounds) -> bool, mut visit: impl FnMut(&Self)) {
        self.subdivide(&mut |part, smallest| {
            let bounds = part.bounds();
            if !wanted(bounds) {
                return false;
            }
            let flat = smallest || part.sag() <= tolerance.max(bounds.rounding());
            if flat {
                visit(part);
            }
            !flat
        });
    }
}
