//! The settings that a family offers. The inspector and the file format both read these lists.

use super::Family;
use crate::shapes::{Rule, ShapeError, Spline};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SplineOption {
    /// One piece or a chain: [`Spline::chain_degree`].
    Pieces,
    Rational,
    Spacing,
    /// Has an effect only while the curve is open.
    Ends,
    Number(&'static NumberOption),
}

impl SplineOption {
    /// The options of every family, each once, in the order in which files list them.
    pub fn all() -> Vec<Self> {
        let mut all = Vec::new();
        for option in Family::ALL.into_iter().flat_map(Family::options) {
            if !all.contains(option) {
                all.push(*option);
            }
        }
        all
    }
}

#[derive(Debug)]
pub struct NumberOption {
    /// The field in a file, and the name in messages.
    pub key: &'static str,
    pub label: &'static str,
    /// The values that a drag covers.
    pub range: [f64; 2],
    /// The values that are valid, which can be typed or read from a file.
    pub limits: [f64; 2],
    pub default: f64,
    /// A remark to show beside a value.
    pub note: fn(f64) -> &'static str,
    pub get: fn(&Spline) -> f64,
    pub set: fn(&mut Spline, f64),
}

impl NumberOption {
    pub fn check(&self, spline: &Spline) -> Result<(), ShapeError> {
        let [low, high] = self.limits;
        Rule::Within(low, high).check(self.key, (self.get)(spline))
    }
}

/// Function pointers cannot be compared reliably, and a key names one option.
impl PartialEq for NumberOption {
    fn eq(&self, other: &Self) -> bool {
        self.key == other.key
    }
}
