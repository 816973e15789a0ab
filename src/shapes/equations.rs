//! What an implicit curve or surface is given by: its equations, their sliders, and the box that it is sought in.

use glam::DVec3;

use super::parameters::check_sliders;
use super::{Grip, Parameter, Parametric, Rule, ShapeError};
use crate::expression::{Expression, Slider, SyntaxError, match_sliders};
use crate::nurbs::Bounds;

/// A side that is a smaller share of its coordinates has too few digits left to be divided.
const MIN_SIDE: f64 = 1e-9;

#[derive(Clone, Debug, PartialEq)]
pub struct Equations {
    /// f, and for a curve in space g.
    pub texts: Vec<String>,
    pub sliders: Vec<Slider>,
    /// In the plane, z is 0 at both.
    pub corners: [DVec3; 2],
    /// Whether z is a variable.
    pub is_spatial: bool,
}

impl Equations {
    pub const NAMES: [&str; 2] = ["f", "g"];

    /// In a box that reaches equally far on each side of the origin.
    pub fn new(texts: &[&str], is_spatial: bool, reach: f64, sliders: &[(&str, f64)]) -> Self {
        let corner = DVec3::new(reach, reach, if is_spatial { reach } else { 0.0 });
        Self {
            texts: texts.iter().map(|&text| text.to_owned()).collect(),
            sliders: sliders.iter().map(|&(name, value)| Slider::new(name, value)).collect(),
            corners: [DVec3::ZERO - corner, corner],
            is_spatial,
        }
    }

    pub fn variables(&self) -> &'static [&'static str] {
        if self.is_spatial { &["x", "y", "z"] } else { &["x", "y"] }
    }

    pub fn expression(&self, index: usize) -> Result<Expression, SyntaxError> {
        Expression::parse_equation(&self.texts[index], self.variables(), &Slider::values(&self.sliders))
    }

    /// Checks everything else too.
    pub fn expressions(&self) -> Result<Vec<Expression>, ShapeError> {
        check_sliders(&self.sliders, self.variables())?;
        self.clone().check()?;
        let [low, high] = self.corners;
        for axis in 0..self.variables().len() {
            if low[axis] >= high[axis] {
                return Err(ShapeError::Unfit("the box must run from smaller coordinates to larger ones"));
            }
            if high[axis] - low[axis] < MIN_SIDE * low[axis].abs().max(high[axis].abs()).max(MIN_SIDE) {
                return Err(ShapeError::Unfit("the box is too thin for the digits of its coordinates"));
            }
        }
        let parsed =
            |(index, coordinate)| self.expression(index).map_err(|cause| ShapeError::Syntax { coordinate, cause });
        Self::NAMES.into_iter().take(self.texts.len()).enumerate().map(parsed).collect()
    }

    /// Each as an equation, whether or not it was typed as one.
    pub fn in_full(&self) -> impl Iterator<Item = String> {
        self.texts
            .iter()
            .map(|text| if text.contains('=') { text.trim().to_owned() } else { format!("{} = 0", text.trim()) })
    }

    pub fn match_sliders(&mut self) {
        let variables = self.variables();
        self.sliders.retain(|slider| !variables.contains(&slider.name.as_str()));
        match_sliders(&mut self.sliders, &self.texts, variables);
    }

    /// Takes a plane curve into space, where it starts on the plane z = 0, or back.
    pub fn set_curve_spatial(&mut self, is_spatial: bool) {
        self.is_spatial = is_spatial;
        self.texts.resize(1 + usize::from(is_spatial), "z = 0".into());
        let [low, high] = &mut self.corners;
        high.z = if is_spatial { (high.x - low.x) / 2.0 } else { 0.0 };
        low.z = 0.0 - high.z;
        self.match_sliders();
    }

    pub fn bounds(&self) -> Bounds {
        Bounds::of(self.corners)
    }

    pub fn grips(&self) -> Vec<Grip> {
        self.corners.map(|corner| Grip::new("Box", corner)).into()
    }

    pub fn move_grip(&mut self, grip: usize, to: DVec3) {
        self.corners[grip] = if self.is_spatial { to } else { to.with_z(0.0) };
    }
}

impl Parametric for Equations {
    fn parameters(&mut self) -> Vec<Parameter<'_>> {
        let count = self.variables().len();
        let [low, high] = self.corners.each_mut().map(|corner| &mut AsMut::<[f64; 3]>::as_mut(corner)[..count]);
        vec![
            Parameter::new("box_from", "Box from", Rule::Place, low),
            Parameter::new("box_to", "Box to", Rule::Place, high),
        ]
    }
}
