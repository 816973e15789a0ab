use crate::fitting;
use crate::operations::{
    About, COARSE_TOLERANCE, Inputs, MenuItem, OperationError, Product, Section, Takes, Tool, Yields, forms,
};

/// Evens out the curvature as far as the tolerance allows.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Fair;

impl Tool for Fair {
    fn about(&self) -> About {
        About {
            name: "fair",
            title: "Fair",
            summary: "Even out the curvature within a tolerance",
            takes: Takes::Each,
            yields: Yields::Change,
        }
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        vec![MenuItem::new(Self, Section::CurveShaping, "Fair…")]
    }

    fn first_tolerance(&self) -> Option<f64> {
        Some(COARSE_TOLERANCE)
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        let curve = inputs.curve()?;
        let (result, deviation) = fitting::fair(&curve.periodic_form()?, inputs.tolerance())?;
        Ok(forms::with_knots(curve, &result)?.straying(deviation))
    }
}
