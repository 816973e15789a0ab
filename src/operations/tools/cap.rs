use crate::document::Object;
use crate::operations::{
    About, FINE_TOLERANCE, Inputs, MenuItem, OperationError, Product, Section, Takes, Tool, Yields, bodies,
};

/// Closes surfaces into a body, with a plane face on each plane opening and a strip across a slit.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Cap;

impl Tool for Cap {
    fn about(&self) -> About {
        About {
            name: "cap",
            title: "Cap",
            summary: "Close the surfaces into a body, with a plane face on each plane opening",
            takes: Takes::Region,
            yields: Yields::ChangeOrCopy,
        }
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        vec![MenuItem::new(Self, Section::Bodies, "Cap…")]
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
        let open = bodies::sewn(inputs)?;
        Ok(bodies::in_place_of(inputs, bodies::capped(&open, bodies::sewing_gap(inputs).max(open.own_gap()))?))
    }

    fn name_for(&self, first_input: &str) -> String {
        format!("{first_input} capped")
    }
}
