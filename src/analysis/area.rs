//! The area of a surface, by adaptive Gauss-Legendre quadrature.

use crate::nurbs::{Along, NurbsSurface, Side};

/// The three-point rule on 0..1: positions and weights.
const RULE: [(f64, f64); 3] =
    [(0.112_701_665_379_258_3, 5.0 / 18.0), (0.5, 8.0 / 18.0), (0.887_298_334_620_741_7, 5.0 / 18.0)];

/// A strip is halved until that changes it by less than this share of the whole area.
const ACCURACY: f64 = 1e-7;

/// Where the surface folds the halves never agree exactly, and a strip this many halvings thin counts for nothing.
const MAX_HALVINGS: usize = 12;

/// So many rows are evaluated at a time, so that the jets of a large net are never all in memory.
const BAND: usize = 96;

type Interval = [f64; 2];

pub fn surface_area(surface: &NurbsSurface) -> f64 {
    let [in_u, in_v] =
        surface.knots().each_ref().map(|knots| Vec::from_iter(knots.spans().map(|span| knots.span_domain(span))));
    let (in_u, _) = refined(surface, Along::U, in_u, &in_v);
    refined(surface, Along::V, in_v, &in_u).1
}

/// Intervals of one parameter that are fine enough for the rule, and the area that they give.
fn refined(surface: &NurbsSurface, along: Along, mut open: Vec<Interval>, across: &[Interval]) -> (Vec<Interval>, f64) {
    let mut estimates = strip_areas(surface, along, &open, across);
    let allowed = ACCURACY * estimates.iter().sum::<f64>();
    let mut settled = Vec::new();
    let mut area = 0.0;
    for halvings in 1..=MAX_HALVINGS {
        let halves: Vec<Interval> =
            open.iter().flat_map(|&[from, to]| [[from, from.midpoint(to)], [from.midpoint(to), to]]).collect();
        let finer = strip_areas(surface, along, &halves, across);
        let coarse = std::mem::take(&mut open).into_iter().zip(std::mem::take(&mut estimates));
        for ((interval, estimate), (halves, parts)) in coarse.zip(halves.chunks(2).zip(finer.chunks(2))) {
            if halvings == MAX_HALVINGS || (parts[0] + parts[1] - estimate).abs() <= allowed {
                settled.push(interval);
                area += parts[0] + parts[1];
            } else {
                open.extend(halves);
                estimates.extend(parts);
            }
        }
        if open.is_empty() {
            break;
        }
    }
    (settled, area)
}

/// For each of the intervals `strips` of one parameter, the area over all the intervals of the other.
fn strip_areas(surface: &NurbsSurface, along: Along, strips: &[Interval], across: &[Interval]) -> Vec<f64> {
    let (us, u_weights) = nodes(along.of([strips, across]));
    let (vs, v_weights) = nodes(along.of([across, strips]));
    let mut areas = vec![0.0; strips.len()];
    for first in (0..us.len()).step_by(BAND) {
        let jets = surface.jets([&us[first..us.len().min(first + BAND)], &vs]);
        for (index, jet) in jets.iter().enumerate() {
            let [row, column] = [first + index / vs.len(), index % vs.len()];
            areas[along.of([row, column]) / RULE.len()] +=
                u_weights[row] * v_weights[column] * jet.first[0].cross(jet.first[1]).length();
        }
    }
    areas
}

/// The rule's parameters in each interval, and their weights.
fn nodes(intervals: &[Interval]) -> (Vec<(f64, Side)>, Vec<f64>) {
    let mut parameters = Vec::new();
    let mut weights = Vec::new();
    for &[from, to] in intervals {
        for (share, weight) in RULE {
            parameters.push((from + share * (to - from), Side::After));
            weights.push(weight * (to - from));
        }
    }
    (parameters, weights)
}
