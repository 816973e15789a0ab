//! Basis functions and their derivatives, by the Cox-de Boor recurrence.

use smallvec::{SmallVec, smallvec};

use super::{Knots, Side};

/// The basis functions that are alive on one span, at one parameter.
#[derive(Clone, Debug)]
pub struct Basis {
    /// The control point that the first function belongs to.
    pub first: usize,
    width: usize,
    rows: SmallVec<[f64; 24]>,
}

impl Basis {
    /// Derivative `order` of each function; order 0 is the values.
    pub fn row(&self, order: usize) -> &[f64] {
        &self.rows[order * self.width..][..self.width]
    }

    /// Each control point's index with its function's derivative `order`.
    pub fn terms(&self, order: usize) -> impl Iterator<Item = (usize, f64)> + '_ {
        (self.first..).zip(self.row(order).iter().copied())
    }

    /// Turns N into R = wN / W, where W = Σ wN, differentiating wN = RW by Leibniz's rule.
    pub(super) fn weighted(mut self, weights: &[f64]) -> Self {
        let width = self.width;
        let weights = &weights[self.first..];
        let mut totals = SmallVec::<[f64; 4]>::new();
        for order in 0..self.rows.len() / width {
            let (lower, row) = self.rows[..(order + 1) * width].split_at_mut(order * width);
            for (value, weight) in row.iter_mut().zip(weights) {
                *value *= weight;
            }
            totals.push(row.iter().sum());
            let mut binomial = 1.0;
            for step in 1..=order {
                binomial *= (order + 1 - step) as f64 / step as f64;
                for (value, known) in row.iter_mut().zip(&lower[(order - step) * width..]) {
                    *value -= binomial * totals[step] * known;
                }
            }
            for value in row.iter_mut() {
                *value /= totals[0];
            }
        }
        self
    }
}

impl Knots {
    /// The functions alive on `span` and their derivatives up to `order`, at `u`.
    pub(crate) fn basis(&self, span: usize, u: f64, order: usize) -> Basis {
        let width = self.degree() + 1;
        let mut rows: SmallVec<[f64; 24]> = smallvec![0.0; (order + 1) * width];
        let (values, derivatives) = rows.split_at_mut(width);
        values[0] = 1.0;
        for degree in 1..width {
            // Derivative k starts from the values of degree p - k and differentiates for the last k steps.
            let derivative = width - degree;
            if derivative <= order {
                let row = &mut derivatives[(derivative - 1) * width..][..width];
                row.copy_from_slice(values);
                for step in degree..width {
                    self.raise(row, span, step, |_, _| (-(step as f64), step as f64));
                }
            }
            self.raise(values, span, degree, |low, high| (high - u, u - low));
        }
        Basis { first: span - self.degree(), width, rows }
    }

    /// One function of any degree up to the curve's, also outside the domain, by the plain recurrence.
    pub(crate) fn function(&self, index: usize, degree: usize, u: f64, side: Side) -> f64 {
        let knots = &self.values()[index..=index + degree + 1];
        let holds =
            |pair: &[f64]| if side == Side::After { pair[0] <= u && u < pair[1] } else { pair[0] < u && u <= pair[1] };
        let mut row: SmallVec<[f64; 8]> = knots.windows(2).map(|pair| f64::from(u8::from(holds(pair)))).collect();
        let ratio = |above: f64, below: f64| if below > 0.0 { above / below } else { 0.0 };
        for level in 1..=degree {
            for j in 0..=degree - level {
                row[j] = ratio(u - knots[j], knots[j + level] - knots[j]) * row[j]
                    + ratio(knots[j + level + 1] - u, knots[j + level + 1] - knots[j + 1]) * row[j + 1];
            }
        }
        row[0]
    }

    /// Shares each function of `degree - 1` between the two of `degree` that are built on it.
    fn raise(&self, row: &mut [f64], span: usize, degree: usize, shares: impl Fn(f64, f64) -> (f64, f64)) {
        let mut carried = 0.0;
        let (lows, highs) = self.values()[span + 1 - degree..][..2 * degree].split_at(degree);
        for ((value, &low), &high) in row.iter_mut().zip(lows).zip(highs) {
            let (kept, passed) = shares(low, high);
            let shared = *value;
            *value = carried + shared * (kept / (high - low));
            carried = shared * (passed / (high - low));
        }
        row[degree] = carried;
    }
}
