//! The functions and powers that a formula can take.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Exp,
    Ln,
    Log10,
    Sqrt,
    Cbrt,
    Abs,
    Sign,
    Floor,
    Ceil,
}

impl Function {
    pub const NAMED: [(&str, Self); 20] = [
        ("sin", Self::Sin),
        ("cos", Self::Cos),
        ("tan", Self::Tan),
        ("asin", Self::Asin),
        ("acos", Self::Acos),
        ("atan", Self::Atan),
        ("sinh", Self::Sinh),
        ("cosh", Self::Cosh),
        ("tanh", Self::Tanh),
        ("exp", Self::Exp),
        ("ln", Self::Ln),
        ("log", Self::Ln),
        ("log10", Self::Log10),
        ("sqrt", Self::Sqrt),
        ("√", Self::Sqrt),
        ("cbrt", Self::Cbrt),
        ("abs", Self::Abs),
        ("sign", Self::Sign),
        ("floor", Self::Floor),
        ("ceil", Self::Ceil),
    ];

    pub fn of(self, x: f64) -> f64 {
        match self {
            Self::Sin => x.sin(),
            Self::Cos => x.cos(),
            Self::Tan => x.tan(),
            Self::Asin => x.asin(),
            Self::Acos => x.acos(),
            Self::Atan => x.atan(),
            Self::Sinh => x.sinh(),
            Self::Cosh => x.cosh(),
            Self::Tanh => x.tanh(),
            Self::Exp => x.exp(),
            Self::Ln => x.ln(),
            Self::Log10 => x.log10(),
            Self::Sqrt => x.sqrt(),
            Self::Cbrt => x.cbrt(),
            Self::Abs => x.abs(),
            Self::Sign => x.signum(),
            Self::Floor => x.floor(),
            Self::Ceil => x.ceil(),
        }
    }
}

/// What a power makes of a negative number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parity {
    Even,
    Odd,
    Undefined,
}

/// A constant exponent.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Power {
    pub exponent: f64,
    pub parity: Parity,
}

impl Power {
    pub const SQUARE: Self = Self { exponent: 2.0, parity: Parity::Even };

    /// A fraction with a small odd denominator takes the real root, as x^(2/3) does on paper.
    pub fn new(exponent: f64) -> Self {
        const ROUNDING: f64 = 1e-14;
        for denominator in [1.0, 3.0, 5.0, 7.0, 9.0] {
            let numerator = (exponent * denominator).round();
            if (exponent * denominator - numerator).abs() <= ROUNDING {
                return Self { exponent, parity: if numerator % 2.0 == 0.0 { Parity::Even } else { Parity::Odd } };
            }
        }
        Self { exponent, parity: Parity::Undefined }
    }

    /// The power in its derivative.
    pub fn lowered(self) -> Self {
        let parity = match self.parity {
            Parity::Even => Parity::Odd,
            Parity::Odd => Parity::Even,
            Parity::Undefined => Parity::Undefined,
        };
        Self { exponent: self.exponent - 1.0, parity }
    }

    pub fn negated(self) -> Self {
        Self { exponent: -self.exponent, ..self }
    }

    pub fn of(self, base: f64) -> f64 {
        // The usual ones are worth sparing a logarithm.
        match (self.exponent, self.parity) {
            (1.0, _) => base,
            (2.0, _) => base * base,
            (3.0, _) => base * base * base,
            (4.0, _) => (base * base) * (base * base),
            (_, Parity::Even) => base.abs().powf(self.exponent),
            (_, Parity::Odd) => base.abs().powf(self.exponent).copysign(base),
            (_, Parity::Undefined) => base.powf(self.exponent),
        }
    }
}
