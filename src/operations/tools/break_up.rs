use crate::operations::{About, Inputs, MenuItem, OperationError, Product, Section, Takes, Tool, Yields};
use crate::shapes::{Family, Spline};

/// Makes a Bézier curve of each span.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Break;

impl Tool for Break {
    fn about(&self) -> About {
        About {
            name: "break",
            title: "Break into Béziers",
            summary: "Make a Bézier curve of each span",
            takes: Takes::Each,
            yields: Yields::Change,
        }
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        vec![MenuItem::new(Self, Section::CurveParts, "Break into Béziers")]
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        let form = inputs.curve()?.periodic_form()?;
        let mut pieces = Vec::new();
        for span in form.knots().breaks().windows(2) {
            pieces.push(Spline::like(&form.trimmed([span[0], span[1]])?, Family::Bezier));
        }
        Product::curves(pieces)
    }
}
