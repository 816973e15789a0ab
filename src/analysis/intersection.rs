//! Where curves cross: a tree of boxes over their chords, then Newton's method on the curves themselves.

use glam::DVec3;

use super::BoxTree;
use crate::nurbs::tolerance::DOMAIN_SLACK;
use crate::nurbs::{Bounds, NurbsCurve, Side};

/// The chords stray from the curves by at most this share of their size.
const FLATNESS: f64 = 2e-4;

/// Crossings closer together than this share of the size are one.
const SAME_POINT: f64 = 1e-6;

/// Curves that only touch converge slowly, and need about this many steps.
const MAX_STEPS: usize = 40;

/// A step that leaves this share of the gap has met rounding, or curves that pass each other.
const STALLED: f64 = 0.9;

#[derive(Clone, Copy, Debug)]
pub struct Crossing {
    /// On the first curve and on the second.
    pub parameters: [f64; 2],
    pub point: DVec3,
}

struct Chord {
    curve: usize,
    domain: [f64; 2],
    bounds: Bounds,
}

pub fn crossings(a: &NurbsCurve, b: &NurbsCurve) -> Vec<Crossing> {
    crossings_among(&[a, b])
}

/// Each point where the curve crosses itself, with the earlier parameter first.
pub fn self_crossings(curve: &NurbsCurve) -> Vec<Crossing> {
    let [from, to] = curve.domain();
    let mut found = crossings_among(&[curve]);
    // Neighbouring chords meet on the curve itself, and a loop's two ends on its seam.
    found.retain(|Crossing { parameters: [u, v], point }| {
        let strays = |middle: f64| curve.at(middle).distance(*point) > SAME_POINT * curve.bounds().size();
        strays(u.midpoint(*v)) && (u - from) + (to - v) > DOMAIN_SLACK * (to - from)
    });
    found
}

/// The crossings of one curve with itself, or of two with each other.
fn crossings_among(curves: &[&NurbsCurve]) -> Vec<Crossing> {
    let size = curves.iter().map(|curve| curve.bounds().size()).fold(f64::INFINITY, f64::min);
    let touching = curves.iter().map(|curve| 10.0 * curve.bounds().negligible()).fold(0.0, f64::max);
    let chords = chords(curves, touching);
    let pairs = if curves.len() == 1 { pairs_within_curve(&chords) } else { pairs_between_curves(&chords) };
    let mut found = Vec::new();
    for pair in pairs {
        let mut pair = pair.map(|index| &chords[index]);
        if (pair[0].curve, pair[0].domain[0]) > (pair[1].curve, pair[1].domain[0]) {
            pair.reverse();
        }
        if let Some(crossing) = converge(pair.map(|chord| (curves[chord.curve], chord.domain)), touching) {
            found.push(crossing);
        }
    }
    found.sort_by(|a, b| a.parameters[0].total_cmp(&b.parameters[0]));
    found.dedup_by(|a, b| a.point.distance(b.point) <= SAME_POINT * size);
    found
}

/// From left to right. Where several pairs find one crossing, this order decides whose last digits are kept.
fn chords(curves: &[&NurbsCurve], touching: f64) -> Vec<Chord> {
    let mut chords = Vec::new();
    for (curve, nurbs) in curves.iter().enumerate() {
        for piece in nurbs.pieces().flat_map(|piece| piece.halves()) {
            piece.flatten(
                FLATNESS * nurbs.bounds().size(),
                |_| true,
                |part| {
                    chords.push(Chord { curve, domain: part.domain, bounds: part.bounds().grown(touching) });
                },
            );
        }
    }
    chords.sort_by(|a, b| a.bounds.min.x.total_cmp(&b.bounds.min.x));
    chords
}

/// The chords' boxes as seen along z.
fn tree_in_plan<'a>(chords: impl IntoIterator<Item = &'a Chord>) -> BoxTree {
    BoxTree::new(
        chords.into_iter().map(|chord| Bounds { min: chord.bounds.min.with_z(0.0), max: chord.bounds.max.with_z(0.0) }),
    )
}

/// The chords of one curve that may cross. Neighbours always touch, so they are left out.
fn pairs_within_curve(chords: &[Chord]) -> Vec<[usize; 2]> {
    let mut pairs = tree_in_plan(chords).overlapping_pairs();
    pairs.retain(|pair| {
        let [first, second] = pair.map(|index| chords[index].domain);
        first[1] < second[0] || second[1] < first[0]
    });
    pairs
}

/// The chords of different curves that may cross, in rising order.
fn pairs_between_curves(chords: &[Chord]) -> Vec<[usize; 2]> {
    let (of_first, of_second): (Vec<usize>, Vec<usize>) =
        (0..chords.len()).partition(|&index| chords[index].curve == 0);
    let [first_tree, second_tree] =
        [&of_first, &of_second].map(|indices| tree_in_plan(indices.iter().map(|&index| &chords[index])));
    let mut pairs = Vec::new();
    for [i, j] in first_tree.overlapping_pairs_with(&second_tree) {
        pairs.push([of_first[i].min(of_second[j]), of_first[i].max(of_second[j])]);
    }
    pairs.sort_unstable();
    pairs
}

/// Gauss-Newton on A(u) - B(v), with each parameter held to its stretch.
fn converge(stretches: [(&NurbsCurve, [f64; 2]); 2], touching: f64) -> Option<Crossing> {
    let mut parameters = stretches.map(|(_, [from, to])| from.midpoint(to));
    let mut nearest = f64::INFINITY;
    for _ in 0..MAX_STEPS {
        let [[a, along_a, _], [b, along_b, _]] = [0, 1].map(|index| {
            let (curve, [_, to]) = stretches[index];
            curve.jet(parameters[index], if parameters[index] == to { Side::Before } else { Side::After })
        });
        let gap = b - a;
        let normal = along_a.cross(along_b);
        let steps = [gap.cross(along_b), gap.cross(along_a)].map(|turn| turn.dot(normal) / normal.length_squared());
        if gap.length() >= STALLED * nearest || !steps.iter().all(|step| step.is_finite()) {
            return (gap.length() <= touching).then_some(Crossing { parameters, point: a });
        }
        nearest = gap.length();
        parameters =
            [0, 1].map(|index| (parameters[index] + steps[index]).clamp(stretches[index].1[0], stretches[index].1[1]));
    }
    None
}
