//! Where curves cross: a sweep over their chords, then Newton's method on the curves themselves.

use glam::DVec3;

use crate::nurbs::{Bounds, NurbsCurve, Side};

/// The chords stray from the curves by at most this share of their size.
const FLATNESS: f64 = 2e-4;

/// Crossings closer together than this share of the size are one.
const SAME_PLACE: f64 = 1e-6;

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
    sweep(&[a, b])
}

/// Each place where the curve crosses itself, with the earlier parameter first.
pub fn self_crossings(curve: &NurbsCurve) -> Vec<Crossing> {
    let [from, to] = curve.domain();
    let mut found = sweep(&[curve]);
    // Neighbouring chords meet on the curve itself, and a loop's two ends on its seam.
    found.retain(|Crossing { parameters: [u, v], point }| {
        let strays = |middle: f64| curve.at(middle).distance(*point) > SAME_PLACE * curve.bounds().size();
        strays(u.midpoint(*v)) && (u - from) + (to - v) > 1e-9 * (to - from)
    });
    found
}

fn sweep(curves: &[&NurbsCurve]) -> Vec<Crossing> {
    let size = curves.iter().map(|curve| curve.bounds().size()).fold(f64::INFINITY, f64::min);
    let touching = curves.iter().map(|curve| 10.0 * curve.bounds().negligible()).fold(0.0, f64::max);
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
    let mut found = Vec::new();
    for (index, first) in chords.iter().enumerate() {
        for second in chords[index + 1..].iter().take_while(|second| second.bounds.min.x <= first.bounds.max.x) {
            let is_later = (first.curve, first.domain[0]) > (second.curve, second.domain[0]);
            let pair = if is_later { [second, first] } else { [first, second] };
            let are_rivals =
                if curves.len() == 1 { pair[0].domain[1] < pair[1].domain[0] } else { first.curve != second.curve };
            if are_rivals && first.bounds.overlaps_in_plan(second.bounds) {
                found.extend(converge(pair.map(|chord| (curves[chord.curve], chord.domain)), touching));
            }
        }
    }
    found.sort_by(|a, b| a.parameters[0].total_cmp(&b.parameters[0]));
    found.dedup_by(|a, b| a.point.distance(b.point) <= SAME_PLACE * size);
    found
}

/// Gauss-Newton on A(u) - B(v), with each parameter held to its stretch.
fn converge(stretches: [(&NurbsCurve, [f64; 2]); 2], touching: f64) -> Option<Crossing> {
    let mut parameters = stretches.map(|(_, [from, to])| from.midpoint(to));
    let mut nearest = f64::INFINITY;
    for _ in 0..40 {
        let [[a, along_a, _], [b, along_b, _]] = [0, 1].map(|index| {
            let (curve, [_, to]) = stretches[index];
            curve.jet(parameters[index], if parameters[index] == to { Side::Before } else { Side::After })
        });
        let (gap, normal) = (b - a, along_a.cross(along_b));
        let steps = [gap.cross(along_b), gap.cross(along_a)].map(|turn| turn.dot(normal) / normal.length_squared());
        if gap.length() >= 0.9 * nearest || !steps.iter().all(|step| step.is_finite()) {
            return (gap.length() <= touching).then_some(Crossing { parameters, point: a });
        }
        nearest = gap.length();
        parameters =
            [0, 1].map(|index| (parameters[index] + steps[index]).clamp(stretches[index].1[0], stretches[index].1[1]));
    }
    None
}
