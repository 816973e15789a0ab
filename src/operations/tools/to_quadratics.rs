use crate::analysis::Deviation;
use crate::fitting;
use crate::operations::{
    About, COARSE_TOLERANCE, Inputs, MenuItem, OperationError, Product, Section, Takes, Tool, Yields,
};
use crate::shapes::{Family, Spline};

/// Makes a chain of quadratic Bézier pieces that is smooth wherever the curve is, as TrueType outlines are.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ToQuadratics;

impl Tool for ToQuadratics {
    fn about(&self) -> About {
        About {
            name: "to-quadratics",
            title: "To quadratic Béziers",
            summary: "Make a chain of smoothly joined quadratic Bézier pieces, as TrueType fonts have",
            takes: Takes::Each,
            yields: Yields::Change,
        }
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        vec![MenuItem::new(Self, Section::CurveConversion, "To quadratics…")]
    }

    fn first_tolerance(&self) -> Option<f64> {
        Some(COARSE_TOLERANCE)
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        let form = inputs.curve()?.periodic_form()?;
        let chain = fitting::smooth_quadratics(&form, inputs.tolerance())?;
        Ok(Product::curves([Spline::like(&chain, Family::Bezier)])?.straying(Deviation::between(&form, &chain)))
    }
}
