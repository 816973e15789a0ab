//! Interval arithmetic: bounds that hold every value which a formula takes over a box.

use std::f64::consts::{FRAC_PI_2, PI, TAU};
use std::ops::{Add, Div, Mul, Neg, Sub};

use super::function::{Function, Parity, Power};
use super::scalar::Scalar;

/// Every result is widened by this share, which covers the rounding of one operation or library function.
const ROUNDING: f64 = 3.0 * f64::EPSILON;

/// How well a formula behaves over a box, from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Regularity {
    Continuous,
    PartlyUndefined,
    /// It may have a pole or a step.
    Jumps,
    Undefined,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    pub low: f64,
    pub high: f64,
    pub regularity: Regularity,
}

impl Interval {
    const UNDEFINED: Self = Self { low: 0.0, high: 0.0, regularity: Regularity::Undefined };

    pub fn new(low: f64, high: f64) -> Self {
        Self { low, high, regularity: Regularity::Continuous }.widened()
    }

    pub fn may_vanish(self) -> bool {
        self.low <= 0.0 && 0.0 <= self.high && self.regularity != Regularity::Undefined
    }

    /// The furthest that it reaches from a value.
    pub fn reach_from(self, value: f64) -> f64 {
        (self.high - value).max(value - self.low)
    }

    /// An end that has overflowed stays finite on its inner side, so that no sum is ∞ − ∞.
    fn widened(self) -> Self {
        let low = self.low.min(f64::MAX);
        let high = self.high.max(f64::MIN);
        Self { low: low - ROUNDING * low.abs(), high: high + ROUNDING * high.abs(), ..self }
    }

    fn between(self, a: f64, b: f64) -> Self {
        Self { low: a.min(b), high: a.max(b), ..self }.widened()
    }

    fn at_best(self, regularity: Regularity) -> Self {
        Self { regularity: self.regularity.max(regularity), ..self }
    }

    fn pole(self) -> Self {
        self.between(f64::NEG_INFINITY, f64::INFINITY).at_best(Regularity::Jumps)
    }

    fn monotone(self, function: impl Fn(f64) -> f64) -> Self {
        self.between(function(self.low), function(self.high))
    }

    /// The part that lies in a function's domain.
    fn within(self, low: f64, high: f64) -> Self {
        if self.high < low || self.low > high {
            Self { low, high: low, regularity: Regularity::Undefined }
        } else if self.low < low || self.high > high {
            Self { low: self.low.max(low), high: self.high.min(high), ..self }.at_best(Regularity::PartlyUndefined)
        } else {
            self
        }
    }

    fn magnitude(self) -> Self {
        Self { low: self.low.max(-self.high).max(0.0), high: self.high.max(-self.low), ..self }
    }

    fn reciprocal(self) -> Self {
        if self.low > 0.0 || self.high < 0.0 {
            self.monotone(f64::recip)
        } else if self.low == self.high {
            Self::UNDEFINED
        } else if self.low == 0.0 {
            self.between(self.high.recip(), f64::INFINITY).at_best(Regularity::Jumps)
        } else if self.high == 0.0 {
            self.between(f64::NEG_INFINITY, self.low.recip()).at_best(Regularity::Jumps)
        } else {
            self.pole()
        }
    }

    /// Whether it holds `phase` plus a whole number of periods.
    fn meets(self, phase: f64, period: f64) -> bool {
        let periods = Self::new((self.low - phase) / period, (self.high - phase) / period);
        periods.low.ceil() <= periods.high
    }

    /// A sine or a cosine, which has a crest at `crest`.
    fn wave(self, function: Function, crest: f64) -> Self {
        let ends = [self.low, self.high].map(|end| function.of(end));
        let low = if self.meets(crest + PI, TAU) { -1.0 } else { ends[0].min(ends[1]) };
        let high = if self.meets(crest, TAU) { 1.0 } else { ends[0].max(ends[1]) };
        self.between(low, high)
    }
}

impl Add for Interval {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { low: self.low + other.low, high: self.high + other.high, ..self }.widened().at_best(other.regularity)
    }
}

impl Sub for Interval {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self.add(other.neg())
    }
}

impl Mul for Interval {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        // An infinite end stands for large numbers, which zero still cancels.
        let product = |a: f64, b: f64| if a == 0.0 || b == 0.0 { 0.0 } else { a * b };
        let [a, b] = [product(self.low, other.low), product(self.low, other.high)];
        let [c, d] = [product(self.high, other.low), product(self.high, other.high)];
        self.between(a.min(b).min(c.min(d)), a.max(b).max(c.max(d))).at_best(other.regularity)
    }
}

impl Div for Interval {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        self.mul(other.reciprocal())
    }
}

impl Neg for Interval {
    type Output = Self;

    fn neg(self) -> Self {
        Self { low: -self.high, high: -self.low, ..self }
    }
}

impl Scalar for Interval {
    fn constant(value: f64) -> Self {
        if value.is_finite() {
            Self { low: value, high: value, regularity: Regularity::Continuous }
        } else {
            Self::UNDEFINED
        }
    }

    fn apply(self, function: Function) -> Self {
        let at = |x: f64| function.of(x);
        match function {
            Function::Sin => self.wave(function, FRAC_PI_2),
            Function::Cos => self.wave(function, 0.0),
            Function::Tan if self.meets(FRAC_PI_2, PI) => self.pole(),
            Function::Tan | Function::Atan | Function::Sinh | Function::Tanh | Function::Exp | Function::Cbrt => {
                self.monotone(at)
            }
            Function::Asin | Function::Acos => self.within(-1.0, 1.0).monotone(at),
            Function::Ln | Function::Log10 => self.within(f64::MIN_POSITIVE, f64::INFINITY).monotone(at),
            Function::Sqrt => self.within(0.0, f64::INFINITY).monotone(at),
            Function::Cosh => self.magnitude().monotone(at),
            Function::Abs => self.magnitude(),
            // Either zero may stand at an end.
            Function::Sign if self.may_vanish() => self.between(-1.0, 1.0).at_best(Regularity::Jumps),
            Function::Floor | Function::Ceil if at(self.low) != at(self.high) => {
                self.monotone(at).at_best(Regularity::Jumps)
            }
            Function::Sign | Function::Floor | Function::Ceil => Self { low: at(self.low), high: at(self.low), ..self },
        }
    }

    fn raised(self, power: Power) -> Self {
        if power.exponent < 0.0 {
            return self.raised(power.negated()).reciprocal();
        }
        let base = match power.parity {
            Parity::Even => self.magnitude(),
            Parity::Odd => self,
            Parity::Undefined => self.within(0.0, f64::INFINITY),
        };
        base.monotone(|x| power.of(x))
    }

    fn least(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.min(other.high), ..self }.at_best(other.regularity)
    }
}
