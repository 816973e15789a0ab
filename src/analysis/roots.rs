//! Roots and peaks of a function of one parameter.

/// Halving a bracket this often uses up the digits of an `f64`.
const MANTISSA_BITS: usize = 52;

/// What a function that rises through zero says of one parameter.
#[derive(Clone, Copy, Debug)]
pub(super) enum Sample {
    /// The value is as near to zero as the caller needs.
    CloseEnough,
    /// Without a slope, the next step is a bisection.
    Value { value: f64, slope: Option<f64> },
}

/// When a search ends, if no sample is close enough first.
#[derive(Clone, Copy, Debug)]
pub(super) struct Limits {
    pub max_samples: usize,
    /// A step of Newton's method that is no longer than this is the last.
    pub newton_step: f64,
    /// The same for a bisection, which gains far fewer digits.
    pub bisection_step: f64,
}

impl Limits {
    /// No step is too short to take, unless it goes nowhere.
    pub const fn samples(max_samples: usize) -> Self {
        Self { max_samples, newton_step: 0.0, bisection_step: 0.0 }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Root {
    pub parameter: f64,
    /// The step from the last sample to `parameter`, unless the samples ran out.
    pub last_step: Option<f64>,
}

/// Newton's method from `start`, with a bisection in place of any step that would leave the bracket.
/// The function is negative on the side of `low` and positive on the side of `high`.
// Always inlined, since the closest-point search spends its time here.
#[inline(always)]
pub(super) fn find_root(
    [mut low, mut high]: [f64; 2],
    start: f64,
    limits: Limits,
    mut sample: impl FnMut(f64) -> Sample,
) -> Root {
    let mut parameter = start;
    for _ in 0..limits.max_samples {
        let Sample::Value { value, slope } = sample(parameter) else {
            return Root { parameter, last_step: Some(0.0) };
        };
        if value > 0.0 {
            high = parameter;
        } else if value != 0.0 {
            low = parameter;
        }
        let (next, short_step) = match slope.map(|slope| parameter - value / slope) {
            Some(newton) if (low..=high).contains(&newton) => (newton, limits.newton_step),
            _ => (low.midpoint(high), limits.bisection_step),
        };
        let step = next - parameter;
        if step.abs() <= short_step {
            return Root { parameter: next, last_step: Some(step) };
        }
        parameter = next;
    }
    Root { parameter, last_step: None }
}

/// Where `is_past` turns from false to true, after halving the bracket `halvings` times.
pub fn bisect([low, high]: [f64; 2], halvings: usize, mut is_past: impl FnMut(f64) -> bool) -> f64 {
    let sign = |parameter| Sample::Value { value: if is_past(parameter) { 1.0 } else { -1.0 }, slope: None };
    find_root([low, high], low.midpoint(high), Limits::samples(halvings), sign).parameter
}

/// Where `is_past` turns from false to true, to the last digit of the bracket.
pub fn crossing(bracket: [f64; 2], is_past: impl Fn(f64) -> bool) -> f64 {
    bisect(bracket, MANTISSA_BITS, is_past)
}

#[derive(Clone, Copy)]
struct Probe {
    u: f64,
    height: f64,
}

/// The parameter and height of a single peak, by golden-section search.
pub fn peak([mut low, mut high]: [f64; 2], rounds: usize, mut height: impl FnMut(f64) -> f64) -> (f64, f64) {
    const GOLDEN: f64 = 0.618_033_988_749_895;
    let mut probe = |u: f64| Probe { u, height: height(u) };
    let mut left = probe(high - GOLDEN * (high - low));
    let mut right = probe(low + GOLDEN * (high - low));
    for _ in 0..rounds {
        if left.height >= right.height {
            high = right.u;
            right = left;
            left = probe(high - GOLDEN * (high - low));
        } else {
            low = left.u;
            left = right;
            right = probe(low + GOLDEN * (high - low));
        }
    }
    let highest = if left.height >= right.height { left } else { right };
    (highest.u, highest.height)
}

#[cfg(test)]
mod tests {
    use std::f64::consts::{FRAC_PI_2, LN_2, SQRT_2};

    use super::*;
    use crate::testing::assert_close;

    #[test]
    fn newtons_method_finds_a_square_root_in_a_few_samples_at_any_accuracy() {
        for accuracy in [1e-3, 1e-6, 1e-9, 1e-12] {
            let limits = Limits { max_samples: 6, newton_step: accuracy, bisection_step: accuracy };
            let root =
                find_root([0.0, 2.0], 1.0, limits, |x| Sample::Value { value: x * x - 2.0, slope: Some(2.0 * x) });
            assert_close(root.parameter, SQRT_2, accuracy);
            assert!(root.last_step.is_some_and(|step| step.abs() <= accuracy));
        }
    }

    #[test]
    fn the_bracket_holds_where_newtons_method_alone_diverges() {
        let root = find_root([-20.0, 30.0], 25.0, Limits::samples(60), |x| {
            assert!((-20.0..=30.0).contains(&x));
            Sample::Value { value: (x - 1.0).atan(), slope: Some((1.0 + (x - 1.0).powi(2)).recip()) }
        });
        assert_close(root.parameter, 1.0, 1e-15);
    }

    #[test]
    fn a_slope_of_zero_is_stepped_over() {
        let cube = |x: f64| Sample::Value { value: x.powi(3) - 8.0, slope: Some(3.0 * x * x) };
        assert_close(find_root([-1.0, 5.0], 0.0, Limits::samples(60), cube).parameter, 2.0, 1e-15);
    }

    #[test]
    fn a_sample_that_is_close_enough_ends_the_search() {
        assert_eq!(find_root([0.0, 1.0], 0.3, Limits::samples(60), |_| Sample::CloseEnough).parameter, 0.3);
    }

    #[test]
    fn bisection_gains_a_bit_with_each_halving_in_either_direction() {
        assert_eq!(bisect([0.0, 1.0], 3, |x| x > 0.3), 0.3125);
        assert_close(crossing([0.0, 1.0], |x| x.exp() > 2.0), LN_2, 1e-15);
        assert_close(crossing([1.0, 0.0], |x| x.exp() < 2.0), LN_2, 1e-15);
    }

    #[test]
    fn a_sine_peaks_at_a_quarter_turn() {
        let (angle, height) = peak([0.0, 3.0], 40, f64::sin);
        assert_close(angle, FRAC_PI_2, 1e-7);
        assert_close(height, 1.0, 1e-14);
    }
}
