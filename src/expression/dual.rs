//! A value with its gradient, by forward differentiation.

use std::f64::consts::LN_10;
use std::ops::{Add, Div, Mul, Neg, Sub};

use super::function::{Function, Power};
use super::scalar::Scalar;

#[derive(Clone, Copy, Debug)]
pub struct Dual<T> {
    pub value: T,
    pub gradient: [T; 3],
}

impl<T: Scalar> Dual<T> {
    /// The three variables, each of which grows at its `rate` along its own axis.
    pub fn variables(values: [T; 3], rates: [f64; 3]) -> [Self; 3] {
        std::array::from_fn(|axis| {
            let mut gradient = [T::constant(0.0); 3];
            gradient[axis] = T::constant(rates[axis]);
            Self { value: values[axis], gradient }
        })
    }

    /// The chain rule.
    fn chained(self, value: T, derivative: T) -> Self {
        let [x, y, z] = self.gradient;
        Self { value, gradient: [x * derivative, y * derivative, z * derivative] }
    }

    fn zipped(self, other: Self, value: T, slope: impl Fn(T, T) -> T) -> Self {
        let [own, other] = [self.gradient, other.gradient];
        Self { value, gradient: [slope(own[0], other[0]), slope(own[1], other[1]), slope(own[2], other[2])] }
    }
}

impl<T: Scalar> Add for Dual<T> {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        self.zipped(other, self.value + other.value, T::add)
    }
}

impl<T: Scalar> Sub for Dual<T> {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self.zipped(other, self.value - other.value, T::sub)
    }
}

#[allow(clippy::suspicious_arithmetic_impl, reason = "the product rule")]
impl<T: Scalar> Mul for Dual<T> {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        self.zipped(other, self.value * other.value, |own, others| own * other.value + self.value * others)
    }
}

#[allow(clippy::suspicious_arithmetic_impl, reason = "the quotient rule")]
impl<T: Scalar> Div for Dual<T> {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        let quotient = self.value / other.value;
        self.zipped(other, quotient, |own, others| (own - quotient * others) / other.value)
    }
}

impl<T: Scalar> Neg for Dual<T> {
    type Output = Self;

    fn neg(self) -> Self {
        Self { value: -self.value, gradient: self.gradient.map(T::neg) }
    }
}

impl<T: Scalar> Scalar for Dual<T> {
    fn constant(value: f64) -> Self {
        Self { value: T::constant(value), gradient: [T::constant(0.0); 3] }
    }

    fn apply(self, function: Function) -> Self {
        let x = self.value;
        let value = x.apply(function);
        let one = T::constant(1.0);
        let square = |of: T| of.raised(Power::SQUARE);
        let derivative = match function {
            Function::Sin => x.apply(Function::Cos),
            Function::Cos => -x.apply(Function::Sin),
            Function::Tan => one + square(value),
            Function::Asin => one / (one - square(x)).apply(Function::Sqrt),
            Function::Acos => -one / (one - square(x)).apply(Function::Sqrt),
            Function::Atan => one / (one + square(x)),
            Function::Sinh => x.apply(Function::Cosh),
            Function::Cosh => x.apply(Function::Sinh),
            Function::Tanh => one - square(value),
            Function::Exp => value,
            Function::Ln => one / x,
            Function::Log10 => T::constant(LN_10.recip()) / x,
            Function::Sqrt => T::constant(0.5) / value,
            Function::Cbrt => T::constant(1.0 / 3.0) / square(value),
            Function::Abs => x.apply(Function::Sign),
            Function::Sign | Function::Floor | Function::Ceil => T::constant(0.0),
        };
        self.chained(value, derivative)
    }

    fn raised(self, power: Power) -> Self {
        if power.exponent == 0.0 {
            return Self::constant(1.0);
        }
        self.chained(self.value.raised(power), T::constant(power.exponent) * self.value.raised(power.lowered()))
    }

    fn least(self, other: Self) -> Self {
        // 1 where its own value is the least, and 0 where the other is.
        let half = T::constant(0.5);
        let share = half + half * (other.value - self.value).apply(Function::Sign);
        self.zipped(other, self.value.least(other.value), |own, others| others + share * (own - others))
    }
}
