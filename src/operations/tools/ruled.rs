use crate::operations::lofting::Plan;
use crate::operations::{About, Inputs, MenuItem, OperationError, Product, Section, Takes, Tool, Yields};

/// Adds the surface of straight lines between two curves.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Ruled;

impl Tool for Ruled {
    fn about(&self) -> About {
        About {
            name: "ruled",
            title: "Ruled surface",
            summary: "Add the surface of straight lines between two curves",
            takes: Takes::Curves { least: 2, most: 2, advice: "a ruled surface takes two curves" },
            yields: Yields::Addition,
        }
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        vec![MenuItem::new(Self, Section::MoreSurfaces, "Ruled surface")]
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        Ok(Product { aids: Vec::new(), ..Plan::default().loft(inputs)? })
    }

    fn name_for(&self, _: &str) -> String {
        "Ruled surface".into()
    }
}
