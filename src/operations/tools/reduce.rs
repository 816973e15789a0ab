use crate::analysis::Deviation;
use crate::document::Object;
use crate::fitting;
use crate::operations::{About, Inputs, MenuItem, OperationError, Product, Section, Takes, Tool, Yields, forms, unfit};
use crate::shapes::ShapeError;

/// Lowers the degree by one, keeping as close to the shape as it can.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Reduce;

impl Tool for Reduce {
    fn about(&self) -> About {
        About {
            name: "reduce",
            title: "Reduce degree",
            summary: "Lower the degree by one, keeping as close to the shape as possible",
            takes: Takes::Each,
            yields: Yields::Change,
        }
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        vec![MenuItem::new(Self, Section::CurveDegree, "Reduce degree").keys("Shift+E")]
    }

    fn accepts(&self, object: &Object) -> Result<(), OperationError> {
        let curve = object.curve().ok_or(ShapeError::NotACurve)?;
        if curve.nurbs().degree() == 1 { Err(unfit("degree 1 is the lowest")) } else { Ok(()) }
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        let curve = inputs.curve()?;
        let form = curve.periodic_form()?;
        let result = fitting::reduce_degree(&form)?;
        let deviation = Deviation::between(&form, &result);
        Ok(forms::with_degree(curve, result)?.straying(deviation))
    }
}
