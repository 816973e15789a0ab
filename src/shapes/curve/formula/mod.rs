//! Curves that are typed as formulas, and fitted to a tolerance.

mod singularities;
#[cfg(test)]
mod tests;

use glam::{DAffine3, DVec3};

use crate::expression::{Expression, Slider, SyntaxError, match_sliders};
use crate::fitting::cubic_following;
use crate::numbers::{brief, steps};
use crate::nurbs::NurbsCurve;
use crate::shapes::ShapeError;
use crate::shapes::parameters::{Parameter, Parametric, Rule, check_sliders};

/// A micron in millimetres, which is finer than a screen or a machine shows.
const DEFAULT_TOLERANCE: f64 = 1e-3;

/// Enough spans at the start that no wiggle which the scan can see falls between the fit's samples.
const FIRST_SPANS: usize = 8;

/// What the expressions of a formula stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum System {
    Graph,
    Parametric,
    Polar,
    Cylindrical,
    /// θ goes round the z axis, and φ down from it.
    Spherical,
}

impl System {
    pub const ALL: [Self; 5] = [Self::Graph, Self::Parametric, Self::Polar, Self::Cylindrical, Self::Spherical];

    pub fn name(self) -> &'static str {
        match self {
            Self::Graph => "graph",
            Self::Parametric => "parametric",
            Self::Polar => "polar",
            Self::Cylindrical => "cylindrical",
            Self::Spherical => "spherical",
        }
    }

    /// Each expression's field in a file, and its symbol.
    pub fn coordinates(self) -> &'static [(&'static str, &'static str)] {
        match self {
            Self::Graph => &[("y", "y")],
            Self::Parametric => &[("x", "x"), ("y", "y"), ("z", "z")],
            Self::Polar => &[("r", "r")],
            Self::Cylindrical => &[("r", "r"), ("theta", "θ"), ("z", "z")],
            Self::Spherical => &[("r", "r"), ("theta", "θ"), ("phi", "φ")],
        }
    }

    /// The spellings of the variable, the usual one first.
    pub fn variables(self) -> &'static [&'static str] {
        match self {
            Self::Graph => &["x", "t"],
            Self::Polar => &["θ", "theta", "t"],
            Self::Parametric | Self::Cylindrical | Self::Spherical => &["t"],
        }
    }

    fn point(self, t: f64, [a, b, c]: [f64; 3]) -> DVec3 {
        match self {
            Self::Graph => DVec3::new(t, a, 0.0),
            Self::Parametric => DVec3::new(a, b, c),
            Self::Polar => DVec3::new(a * t.cos(), a * t.sin(), 0.0),
            Self::Cylindrical => DVec3::new(a * b.cos(), a * b.sin(), c),
            Self::Spherical => a * DVec3::new(c.sin() * b.cos(), c.sin() * b.sin(), c.cos()),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Formula {
    pub system: System,
    /// One for each coordinate of the system.
    pub expressions: Vec<String>,
    pub range: [f64; 2],
    pub sliders: Vec<Slider>,
    pub tolerance: f64,
    pub placement: DAffine3,
}

impl Formula {
    pub fn new(system: System, expressions: &[&str], range: [f64; 2], sliders: &[(&str, f64)]) -> Self {
        Self {
            system,
            expressions: expressions.iter().map(|&text| text.to_owned()).collect(),
            range,
            sliders: sliders.iter().map(|&(name, value)| Slider::new(name, value)).collect(),
            tolerance: DEFAULT_TOLERANCE,
            placement: DAffine3::IDENTITY,
        }
    }

    pub fn expression(&self, index: usize) -> Result<Expression, SyntaxError> {
        Expression::parse(&self.expressions[index], self.system.variables(), &Slider::values(&self.sliders))
    }

    /// Keeps the expressions of the coordinates that both systems have, with their variable renamed.
    pub fn switch_to(&mut self, system: System) {
        let old = std::mem::replace(&mut self.system, system);
        let variable = system.variables()[0];
        if system == System::Polar {
            self.range = [0.0, std::f64::consts::TAU];
        }
        let renamed = |text: &String| {
            let rename =
                |word: String| if old.variables().contains(&word.as_str()) { variable.to_owned() } else { word };
            Vec::from_iter(text.chars())
                .chunk_by(|a, b| a.is_alphabetic() == b.is_alphabetic())
                .map(|word| rename(word.iter().collect()))
                .collect()
        };
        let kept = |coordinate| {
            old.coordinates()
                .iter()
                .position(|other| other == coordinate)
                .map(|index| renamed(&self.expressions[index]))
        };
        let fresh = |key| match key {
            "r" => "10",
            "z" => "0",
            "phi" => "1",
            _ => variable,
        };
        self.expressions = system
            .coordinates()
            .iter()
            .map(|coordinate| kept(coordinate).unwrap_or(fresh(coordinate.0).into()))
            .collect();
    }

    /// Gives each name that has no value a slider, and drops the sliders that nothing uses.
    pub fn match_sliders(&mut self) {
        match_sliders(&mut self.sliders, &self.expressions, self.system.variables());
    }

    /// The fitted cubic, whose parameter is the formula's own.
    pub fn lower(&self) -> Result<NurbsCurve, ShapeError> {
        check_sliders(&self.sliders, self.system.variables())?;
        self.clone().check()?;
        if self.range[0] >= self.range[1] {
            return Err(ShapeError::Unfit("the range must run from a smaller number to a larger one"));
        }
        let parsed = |(index, &(_, coordinate))| {
            self.expression(index).map_err(|cause| ShapeError::Syntax { coordinate, cause })
        };
        let expressions = self.system.coordinates().iter().enumerate().map(parsed).collect::<Result<Vec<_>, _>>()?;
        let function = |t: f64| {
            let values = [0, 1, 2].map(|index| expressions.get(index).map_or(0.0, |expression| expression.at(t)));
            self.placement.transform_point3(self.system.point(t, values))
        };
        let variable = self.system.variables()[0];
        singularities::check(function, self.range, self.tolerance, variable)?;
        let mut spans = FIRST_SPANS;
        loop {
            let (curve, error) = cubic_following(function, steps(self.range, spans).collect(), None, self.tolerance)?;
            let misses = singularities::scan(self.range).map(|t| (curve.at(t).distance(function(t)), t));
            let (worst, worst_t) = misses.fold((0.0, 0.0), |worst, miss| if miss.0 > worst.0 { miss } else { worst });
            if worst.max(error) <= self.tolerance {
                return Ok(curve);
            }
            if error > self.tolerance || spans > FIRST_SPANS {
                let problem = format!(
                    "changes too fast to follow within the tolerance, most of all near {variable} = {}",
                    brief(worst_t)
                );
                return Err(ShapeError::Singular(problem));
            }
            spans *= 32;
        }
    }
}

impl Parametric for Formula {
    fn parameters(&mut self) -> Vec<Parameter<'_>> {
        vec![
            Parameter::new("range", "Range", Rule::Within(-1e15, 1e15), &mut self.range).named(&["from", "to"]),
            Parameter::one("tolerance", "Tolerance", Rule::Within(1e-12, 1e15), &mut self.tolerance).optional(),
        ]
    }
}
