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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::spline;

    #[test]
    fn every_number_starts_at_its_default_and_is_checked_in_any_family() {
        for option in SplineOption::all() {
            let SplineOption::Number(number) = option else { continue };
            let mut line = spline(Family::Bezier, &[[0, 0], [1, 1]]);
            assert_eq!((number.get)(&line), number.default);
            (number.set)(&mut line, number.limits[1] + 1.0);
            assert!(line.lower().unwrap_err().to_string().contains(&number.key.replace('_', " ")));
        }
    }

    #[test]
    fn a_tension_out_of_range_is_refused_with_its_limits() {
        let tense = Spline { tension: 101.0, ..spline(Family::Cardinal, &[[0, 0], [1, 1]]) };
        assert_eq!(tense.lower().unwrap_err().to_string(), "the tension is 101; it must be from -100 to 100");
    }
}
