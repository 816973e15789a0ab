use crate::document::Object;
use crate::operations::{About, Inputs, MenuItem, OperationError, Product, Section, Takes, Tool, Yields, forms, unfit};
use crate::shapes::ShapeError;

/// Makes a curve start and end on its end points. The shape stays.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Clamp;

impl Tool for Clamp {
    fn about(&self) -> About {
        About {
            name: "clamp",
            title: "Clamp",
            summary: "Make the curve start and end on its end points, and keep its shape",
            takes: Takes::Each,
            yields: Yields::Change,
        }
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        vec![MenuItem::new(Self, Section::CurveKnots, "Clamp")]
    }

    fn accepts(&self, object: &Object) -> Result<(), OperationError> {
        let curve = object.curve().ok_or(ShapeError::NotACurve)?;
        if curve.spline().closed {
            return Err(ShapeError::NoEnds.into());
        }
        if curve.nurbs().knots().clamped_ends() == [true; 2] {
            return Err(unfit("the curve already starts and ends on its end points"));
        }
        Ok(())
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        let curve = inputs.curve()?;
        forms::with_knots(curve, &curve.nurbs().clamped()?)
    }
}
