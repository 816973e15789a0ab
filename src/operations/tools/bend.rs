use glam::DVec3;

use crate::operations::{
    About, Change, Field, Inputs, MenuItem, OperationError, Product, Setting, Takes, Tool, Yields,
};

/// Brings a place on a curve to a point, by the least movement of the handles.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Bend {
    /// The place's parameter.
    pub u: f64,
    /// Where it is to go.
    pub to: DVec3,
}

impl Bend {
    /// The tool for one place.
    pub fn new(u: f64, to: DVec3) -> Self {
        Self { u, to }
    }
}

impl Tool for Bend {
    fn about(&self) -> About {
        About {
            name: "bend",
            title: "Bend curve",
            summary: "Bring a place on the curve to a point",
            takes: Takes::One,
            yields: Yields::Change,
        }
    }

    fn settings(&mut self) -> Vec<Setting<'_>> {
        vec![
            Setting::parameter(&mut self.u),
            Setting::new("to", "To", Field::Vector(&mut self.to), "The point to reach"),
        ]
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        Vec::new()
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        let curve = inputs.curve()?;
        let u = curve.nurbs().knots().checked_parameter(self.u)?;
        Ok(Change::Reshaped(curve.bent(u, self.to)?.into()).into())
    }
}
