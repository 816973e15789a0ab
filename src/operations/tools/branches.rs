use crate::document::Object;
use crate::operations::{
    About, Change, FINE_TOLERANCE, Inputs, MenuItem, OperationError, Product, Section, Takes, Tool, Yields, unfit,
};
use crate::shapes::{ImplicitCurve, Shape};

/// Adds a cubic spline for each branch of an implicit curve, within the tolerance.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Branches;

impl Tool for Branches {
    fn about(&self) -> About {
        About {
            name: "branches",
            title: "Branches",
            summary: "Add a spline for each branch of an implicit curve, for any other tool to use",
            takes: Takes::Each,
            yields: Yields::Addition,
        }
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        vec![MenuItem::new(Self, Section::CurveConversion, "Branches to splines…")]
    }

    fn accepts(&self, object: &Object) -> Result<(), OperationError> {
        implicit(object).map(drop)
    }

    fn first_tolerance(&self) -> Option<f64> {
        Some(FINE_TOLERANCE)
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        let curve = implicit(inputs.first())?;
        let (splines, deviation) = curve.splines(inputs.tolerance())?;
        if splines.is_empty() {
            return Err(unfit("no branch was found in the box"));
        }
        let mut product = Product::from(Change::Shapes(splines.into_iter().map(Shape::from).collect()));
        product.warnings = curve.omissions();
        product.marks = curve.doubts().iter().map(|doubt| doubt.center()).collect();
        Ok(product.straying(deviation))
    }

    fn name_for(&self, first_input: &str) -> String {
        format!("{first_input} branch")
    }
}

fn implicit(object: &Object) -> Result<&ImplicitCurve, OperationError> {
    object.implicit().ok_or(unfit("this takes an implicit curve"))
}
