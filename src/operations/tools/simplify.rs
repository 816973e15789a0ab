use crate::analysis::Deviation;
use crate::fitting;
use crate::operations::{
    About, COARSE_TOLERANCE, Inputs, MenuItem, OperationError, Product, Section, Takes, Tool, Yields, forms, unfit,
};

/// Removes every knot that the tolerance can spare.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Simplify;

impl Tool for Simplify {
    fn about(&self) -> About {
        About {
            name: "simplify",
            title: "Simplify",
            summary: "Remove every knot that a tolerance can spare",
            takes: Takes::Each,
            yields: Yields::Change,
        }
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        vec![MenuItem::new(Self, Section::CurveShaping, "Simplify…")]
    }

    fn first_tolerance(&self) -> Option<f64> {
        Some(COARSE_TOLERANCE)
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        let curve = inputs.curve()?;
        let form = curve.periodic_form()?;
        let result = fitting::simplify(&form, inputs.allowed());
        if result.points().len() == form.points().len() {
            return Err(unfit("no knot can go within the tolerance"));
        }
        Ok(forms::with_knots(curve, &result)?.straying(Deviation::between(&form, &result)))
    }
}
