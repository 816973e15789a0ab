use crate::document::Object;
use crate::operations::{About, Inputs, MenuItem, OperationError, Product, Section, Takes, Tool, Yields, forms, unfit};
use crate::shapes::ShapeError;

/// Makes an open curve that starts and ends on the seam.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Open;

impl Tool for Open {
    fn about(&self) -> About {
        About {
            name: "open",
            title: "Open at the seam",
            summary: "Open a closed curve and keep its shape",
            takes: Takes::Each,
            yields: Yields::Change,
        }
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        vec![MenuItem::new(Self, Section::CurveEnds, "Open at the seam")]
    }

    fn accepts(&self, object: &Object) -> Result<(), OperationError> {
        let curve = object.curve().ok_or(ShapeError::NotACurve)?;
        if curve.spline().closed { Ok(()) } else { Err(unfit("the curve is open, so it has no seam")) }
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        let curve = inputs.curve()?;
        forms::in_family(curve, &[curve.periodic_form()?.clamped()?])
    }
}
