//! Roots and peaks of a function of one parameter.

/// Where `is_past` turns from false to true, by bisection.
pub fn crossing([mut low, mut high]: [f64; 2], is_past: impl Fn(f64) -> bool) -> f64 {
    for _ in 0..52 {
        let middle = low.midpoint(high);
        *(if is_past(middle) { &mut high } else { &mut low }) = middle;
    }
    low.midpoint(high)
}

/// The place and height of a single peak, by golden-section search.
pub fn peak([mut low, mut high]: [f64; 2], rounds: usize, mut height: impl FnMut(f64) -> f64) -> (f64, f64) {
    const GOLDEN: f64 = 0.618_033_988_749_895;
    let mut probe = |u: f64| (u, height(u));
    let (mut left, mut right) = (probe(high - GOLDEN * (high - low)), probe(low + GOLDEN * (high - low)));
    for _ in 0..rounds {
        if left.1 >= right.1 {
            (high, right) = (right.0, left);
            left = probe(high - GOLDEN * (high - low));
        } else {
            (low, left) = (left.0, right);
            right = probe(low + GOLDEN * (high - low));
        }
    }
    if left.1 >= right.1 { left } else { right }
}
