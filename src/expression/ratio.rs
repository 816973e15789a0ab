//! A formula over one denominator. The numerator has the formula's zeros and none of its poles.

use super::function::{Function, Parity, Power};
use super::steps::{Expression, Operator, Step};

/// Each sum of fractions repeats their denominators. Past this length that costs more than it gains.
const MAX_STEPS: usize = 1000;

#[derive(Clone, Debug)]
pub struct Ratio {
    pub numerator: Expression,
    /// `None` stands for 1.
    pub denominator: Option<Expression>,
}

impl Expression {
    fn then(mut self, step: Step) -> Self {
        self.push(step);
        self
    }

    fn combined(mut self, operator: Operator, right: &Self) -> Self {
        self.0.extend(&right.0);
        self.then(Step::Combine(operator))
    }

    fn times(self, factor: Option<&Self>) -> Self {
        match factor {
            Some(factor) => self.combined(Operator::Multiply, factor),
            None => self,
        }
    }

    pub fn as_ratio(&self) -> Ratio {
        let mut stack: Vec<Ratio> = Vec::new();
        for &step in &self.0 {
            let mut take = || stack.pop().unwrap_or_else(|| Ratio::whole(Self::default()));
            let ratio = match step {
                Step::Number(_) | Step::Variable(_) => Ratio::whole(Self(vec![step])),
                Step::Negate => take().negated(),
                Step::Apply(function) => take().applied(function),
                Step::Raise(power) => take().raised(power),
                Step::Combine(operator) => {
                    let right = take();
                    take().combined(operator, right)
                }
            };
            if ratio.numerator.0.len() + ratio.denominator.as_ref().map_or(0, |below| below.0.len()) > MAX_STEPS {
                return Ratio::whole(self.clone());
            }
            stack.push(ratio);
        }
        stack.pop().unwrap_or_else(|| Ratio::whole(self.clone()))
    }

    /// Without the outermost steps that keep the zeros but would hide a change of sign, as a square does.
    pub fn with_simple_zeros(mut self) -> Self {
        while let Some(step) = self.0.last() {
            let keeps_zeros = match step {
                Step::Raise(power) => power.exponent > 0.0,
                Step::Apply(function) => matches!(function, Function::Abs | Function::Sqrt | Function::Cbrt),
                Step::Negate => true,
                Step::Number(_) | Step::Variable(_) | Step::Combine(_) => false,
            };
            if !keeps_zeros {
                break;
            }
            self.0.pop();
        }
        self
    }
}

impl Ratio {
    fn whole(numerator: Expression) -> Self {
        Self { numerator, denominator: None }
    }

    fn divided(self) -> Expression {
        match &self.denominator {
            Some(denominator) => self.numerator.combined(Operator::Divide, denominator),
            None => self.numerator,
        }
    }

    fn inverted(self) -> Self {
        let one = Expression(vec![Step::Number(1.0)]);
        match self.numerator.0[..] {
            [Step::Number(value)] => Self::whole(
                self.denominator.unwrap_or(one).combined(Operator::Divide, &Expression(vec![Step::Number(value)])),
            ),
            _ => Self { numerator: self.denominator.unwrap_or(one), denominator: Some(self.numerator) },
        }
    }

    fn negated(self) -> Self {
        Self { numerator: self.numerator.then(Step::Negate), ..self }
    }

    fn applied(self, function: Function) -> Self {
        let argument = self.divided();
        if function == Function::Tan {
            let cosine = argument.clone().then(Step::Apply(Function::Cos));
            Self { numerator: argument.then(Step::Apply(Function::Sin)), denominator: Some(cosine) }
        } else {
            Self::whole(argument.then(Step::Apply(function)))
        }
    }

    fn raised(self, power: Power) -> Self {
        if power.exponent < 0.0 {
            self.raised(power.negated()).inverted()
        } else if power.parity == Parity::Undefined {
            Self::whole(self.divided().then(Step::Raise(power)))
        } else {
            let denominator = self.denominator.map(|denominator| denominator.then(Step::Raise(power)));
            Self { numerator: self.numerator.then(Step::Raise(power)), denominator }
        }
    }

    fn combined(self, operator: Operator, right: Self) -> Self {
        let common = match self.denominator.clone() {
            Some(own) => Some(own.times(right.denominator.as_ref())),
            None => right.denominator.clone(),
        };
        match operator {
            Operator::Add | Operator::Subtract if self.denominator == right.denominator => {
                Self { numerator: self.numerator.combined(operator, &right.numerator), ..self }
            }
            Operator::Add | Operator::Subtract => {
                let second = right.numerator.times(self.denominator.as_ref());
                let numerator = self.numerator.times(right.denominator.as_ref()).combined(operator, &second);
                Self { numerator, denominator: common }
            }
            Operator::Multiply => {
                Self { numerator: self.numerator.combined(operator, &right.numerator), denominator: common }
            }
            Operator::Divide => self.combined(Operator::Multiply, right.inverted()),
            Operator::Power | Operator::Min | Operator::Max => {
                Self::whole(self.divided().combined(operator, &right.divided()))
            }
        }
    }
}
