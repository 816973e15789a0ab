use std::ops::{Add, Div, Mul, Neg, Sub};

use super::function::{Function, Power};

/// What a formula can be evaluated in.
pub trait Scalar:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self> + Neg<Output = Self>
{
    fn constant(value: f64) -> Self;

    fn apply(self, function: Function) -> Self;

    fn raised(self, power: Power) -> Self;

    fn least(self, other: Self) -> Self;

    /// With an exponent that varies.
    fn to_the(self, exponent: Self) -> Self {
        (exponent * self.apply(Function::Ln)).apply(Function::Exp)
    }
}

impl Scalar for f64 {
    fn constant(value: f64) -> Self {
        value
    }

    fn apply(self, function: Function) -> Self {
        function.of(self)
    }

    fn raised(self, power: Power) -> Self {
        power.of(self)
    }

    /// Unlike [`f64::min`], it is undefined where either is.
    fn least(self, other: Self) -> Self {
        if self < other || self.is_nan() { self } else { other }
    }

    fn to_the(self, exponent: Self) -> Self {
        self.powf(exponent)
    }
}
