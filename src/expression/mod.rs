//! Formulas as people type them, evaluated as numbers, with gradients, or as bounds over a box.

mod dual;
mod function;
mod interval;
mod parser;
mod ratio;
mod scalar;
mod sliders;
mod steps;
#[cfg(test)]
mod tests;

pub use self::dual::Dual;
pub use self::interval::{Interval, Regularity};
pub use self::parser::{SyntaxError, is_reserved};
pub use self::scalar::Scalar;
pub use self::sliders::{Slider, match_sliders};
pub use self::steps::Expression;
