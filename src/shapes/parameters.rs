//! Shapes that are given by a few named numbers. The inspector and the file format both read this one list.

use glam::DVec3;

use super::ShapeError;
use super::curve::spline::MAX_COORDINATE;
use crate::expression::{Slider, is_reserved};
use crate::numbers::Exact;

/// Below this, the cube of a length is lost in the squares and cubes that are taken of it in turn.
const MIN_LENGTH: f64 = 1e-12;

/// What a number means, which decides the values that it may take and how fast it drags.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Rule {
    /// A coordinate.
    Place,
    /// Above 0.
    Length,
    Degrees,
    Number,
    Within(f64, f64),
}

impl Rule {
    pub fn limits(self) -> [f64; 2] {
        match self {
            Self::Length => [MIN_LENGTH, MAX_COORDINATE],
            Self::Place => [-MAX_COORDINATE, MAX_COORDINATE],
            Self::Degrees => [-1e6, 1e6],
            Self::Number => [-1e60, 1e60],
            Self::Within(low, high) => [low, high],
        }
    }

    pub fn check(self, name: &str, value: f64) -> Result<(), ShapeError> {
        let [low, high] = self.limits();
        if (low..=high).contains(&value) {
            return Ok(());
        }
        let allowed = if self == Self::Length && value <= 0.0 {
            "above 0".into()
        } else {
            format!("from {} to {}", Exact(low), Exact(high))
        };
        Err(ShapeError::Parameter { name: name.replace('_', " "), value, allowed })
    }
}

pub struct Parameter<'a> {
    /// The field in a file.
    pub key: &'static str,
    pub label: &'static str,
    /// A name for each of several values.
    pub names: &'static [&'static str],
    pub rule: Rule,
    pub values: &'a mut [f64],
    /// Whether a file may leave it out.
    pub optional: bool,
}

impl<'a> Parameter<'a> {
    pub fn new(key: &'static str, label: &'static str, rule: Rule, values: &'a mut [f64]) -> Self {
        Self { key, label, names: &["x", "y", "z"], rule, values, optional: false }
    }

    pub fn one(key: &'static str, label: &'static str, rule: Rule, value: &'a mut f64) -> Self {
        Self::new(key, label, rule, std::slice::from_mut(value))
    }

    pub fn named(self, names: &'static [&'static str]) -> Self {
        Self { names, ..self }
    }

    pub fn optional(self) -> Self {
        Self { optional: true, ..self }
    }
}

pub trait Parametric {
    fn parameters(&mut self) -> Vec<Parameter<'_>>;

    fn check(&mut self) -> Result<(), ShapeError> {
        for Parameter { key, names, rule, values, .. } in self.parameters() {
            for (value, name) in values.iter().zip(names) {
                rule.check(&if values.len() == 1 { key.to_owned() } else { format!("{name} of the {key}") }, *value)?;
            }
        }
        Ok(())
    }
}

/// A named point by which such a shape is dragged.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Grip {
    pub name: &'static str,
    pub position: DVec3,
}

impl Grip {
    pub fn new(name: &'static str, position: DVec3) -> Self {
        Self { name, position }
    }
}

pub fn check_sliders(sliders: &[Slider], variables: &[&str]) -> Result<(), ShapeError> {
    for Slider { name, value, range } in sliders {
        if is_reserved(name) || variables.contains(&name.as_str()) {
            return Err(ShapeError::Singular(format!("has a slider named {name}, which already means something")));
        }
        for value in [range[0], range[1], *value] {
            Rule::Place.check(name, value)?;
        }
    }
    Ok(())
}
