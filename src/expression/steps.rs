//! A formula as steps for a stack.

use smallvec::SmallVec;

use super::function::{Function, Power};
use super::scalar::Scalar;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Min,
    Max,
}

impl Operator {
    fn of<T: Scalar>(self, left: T, right: T) -> T {
        match self {
            Self::Add => left + right,
            Self::Subtract => left - right,
            Self::Multiply => left * right,
            Self::Divide => left / right,
            Self::Power => left.to_the(right),
            Self::Min => left.least(right),
            Self::Max => -(-left).least(-right),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Step {
    Number(f64),
    /// By its place in the list of variables.
    Variable(usize),
    Negate,
    Apply(Function),
    Raise(Power),
    Combine(Operator),
}

/// A function of up to three variables.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Expression(pub(super) Vec<Step>);

impl Expression {
    /// Adds a step, or does it at once if it concerns numbers alone.
    pub(super) fn push(&mut self, step: Step) {
        let (taken, step) = match (&self.0[..], step) {
            ([.., Step::Number(value)], Step::Negate) => (1, Step::Number(-value)),
            ([.., Step::Number(value)], Step::Apply(function)) => (1, Step::Number(function.of(*value))),
            ([.., Step::Number(value)], Step::Raise(power)) => (1, Step::Number(power.of(*value))),
            (&[.., Step::Number(exponent)], Step::Combine(Operator::Power)) => {
                self.0.pop();
                return self.push(Step::Raise(Power::new(exponent)));
            }
            ([.., Step::Number(left), Step::Number(right)], Step::Combine(operator)) => {
                (2, Step::Number(operator.of(*left, *right)))
            }
            ([.., Step::Number(0.0)], Step::Combine(Operator::Subtract)) => {
                self.0.pop();
                return;
            }
            _ => (0, step),
        };
        self.0.truncate(self.0.len() - taken);
        self.0.push(step);
    }

    /// With every variable at the same value, as when they are spellings of one.
    pub fn at(&self, variable: f64) -> f64 {
        self.evaluate([variable; 3])
    }

    pub fn evaluate<T: Scalar>(&self, variables: [T; 3]) -> T {
        let mut below = SmallVec::<[T; 8]>::new();
        let mut top = T::constant(f64::NAN);
        for &step in &self.0 {
            top = match step {
                Step::Number(number) => {
                    below.push(top);
                    T::constant(number)
                }
                Step::Variable(index) => {
                    below.push(top);
                    variables[index]
                }
                Step::Negate => -top,
                Step::Apply(function) => top.apply(function),
                Step::Raise(power) => top.raised(power),
                Step::Combine(operator) => operator.of(below.pop().unwrap_or(top), top),
            };
        }
        top
    }
}
