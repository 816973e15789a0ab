use crate::document::Object;
use crate::operations::{
    About, FINE_TOLERANCE, Inputs, MenuItem, OperationError, Product, Section, Takes, Tool, Yields, bodies,
};

/// Makes one body of surfaces whose edges meet within the tolerance.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Sew;

impl Tool for Sew {
    fn about(&self) -> About {
        About {
            name: "sew",
            title: "Sew",
            summary: "Make one body of surfaces whose edges meet within the tolerance",
            takes: Takes::Region,
            yields: Yields::ChangeOrCopy,
        }
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        vec![MenuItem::new(Self, Section::Bodies, "Sew…")]
    }

    fn accepts(&self, object: &Object) -> Result<(), OperationError> {
        bodies::has_faces(object)
    }

    fn first_tolerance(&self) -> Option<f64> {
        Some(FINE_TOLERANCE)
    }

    fn allowance(&self, inputs: &Inputs) -> f64 {
        // Corners may be twice as far apart as edges.
        2.0 * bodies::sewing_gap(inputs)
    }

    fn replaced_inputs(&self) -> usize {
        usize::MAX
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        Ok(bodies::in_place_of(inputs, bodies::sewn(inputs)?))
    }

    fn name_for(&self, first_input: &str) -> String {
        format!("{first_input} sewn")
    }
}
