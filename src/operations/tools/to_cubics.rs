use crate::analysis::Deviation;
use crate::fitting;
use crate::operations::{
    About, FINE_TOLERANCE, Inputs, MenuItem, OperationError, Product, Section, Takes, Tool, Yields,
};
use crate::shapes::{Family, Spline};

/// Makes a chain of as few cubic Bézier pieces as the tolerance allows, as drawing programs have.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ToCubics;

impl Tool for ToCubics {
    fn about(&self) -> About {
        About {
            name: "to-cubics",
            title: "To cubic Béziers",
            summary: "Make a chain of as few cubic Bézier pieces as a tolerance allows",
            takes: Takes::Each,
            yields: Yields::Change,
        }
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        vec![MenuItem::new(Self, Section::CurveConversion, "To the fewest cubics…")]
    }

    fn first_tolerance(&self) -> Option<f64> {
        Some(FINE_TOLERANCE)
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        let form = inputs.curve()?.periodic_form()?;
        let mut chain = fitting::fewest_cubics(&form, inputs.tolerance())?;
        let is_cubic = form.degree() <= 3 && !form.is_rational();
        if is_cubic && form.knots().spans().count() <= chain.knots().spans().count() {
            chain = form.elevated_to(3)?;
        }
        Ok(Product::curves([Spline::like(&chain, Family::Bezier)])?.straying(Deviation::between(&form, &chain)))
    }
}
