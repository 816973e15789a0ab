//! A cubic basis function on five of a surface's knots, and its refinement.

use std::collections::BTreeMap;

/// Five indices into a knot vector, rising. The middle one is where the function's point is anchored.
pub type LocalKnots = [usize; 5];

/// The two functions, each with its factor, that sum to this one once `index` is among its knots.
pub fn split(local: LocalKnots, index: usize, knots: &[f64]) -> impl Iterator<Item = (LocalKnots, f64)> + use<> {
    let [a, b, c, d, e] = local;
    let mut six = [a, b, c, d, e, index];
    six.sort_unstable();
    let [first @ .., _] = six;
    let [_, second @ ..] = six;
    let rise = if index < d { (knots[index] - knots[a]) / (knots[d] - knots[a]) } else { 1.0 };
    let fall = if index > b { (knots[e] - knots[index]) / (knots[e] - knots[b]) } else { 1.0 };
    [(first, rise), (second, fall)].into_iter().filter(|(_, factor)| *factor > 0.0)
}

/// The function as a sum of the basis functions of the whole knot vector, each by its index and its factor.
pub fn expanded(local: LocalKnots, knots: &[f64]) -> Vec<(usize, f64)> {
    if local[4] - local[0] == 4 {
        return vec![(local[0], 1.0)];
    }
    let mut terms = BTreeMap::new();
    let mut waiting = BTreeMap::from([(local, 1.0)]);
    while let Some((local, factor)) = waiting.pop_first() {
        match local.windows(2).find(|pair| pair[1] > pair[0] + 1) {
            Some(gap) => {
                for (part, share) in split(local, gap[0] + 1, knots) {
                    *waiting.entry(part).or_insert(0.0) += factor * share;
                }
            }
            None => *terms.entry(local[0]).or_insert(0.0) += factor,
        }
    }
    terms.into_iter().collect()
}

/// By the recurrence of Cox and de Boor. At `end`, where the domain ends, it is the limit from below.
pub fn basis_value(knots: [f64; 5], at: f64, end: f64) -> f64 {
    let holds = |from: f64, to: f64| if at < end { from <= at && at < to } else { from < at && at <= to };
    let ratio = |part: f64, whole: f64| if whole > 0.0 { part / whole } else { 0.0 };
    let mut values: [f64; 4] = std::array::from_fn(|index| f64::from(holds(knots[index], knots[index + 1])));
    for degree in 1..=3 {
        for index in 0..4 - degree {
            let last = knots[index + degree + 1];
            values[index] = ratio(at - knots[index], knots[index + degree] - knots[index]) * values[index]
                + ratio(last - at, last - knots[index + 1]) * values[index + 1];
        }
    }
    values[0]
}
