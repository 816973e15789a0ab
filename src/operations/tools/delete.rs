use crate::document::Object;
use crate::operations::{About, Change, Inputs, MenuItem, OperationError, Product, Takes, Tool, Yields};

/// Removes objects. Whatever followed them becomes a plain shape.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Delete;

impl Tool for Delete {
    fn about(&self) -> About {
        About {
            name: "delete",
            title: "Delete objects",
            summary: "Remove the object; whatever followed it becomes a plain shape",
            takes: Takes::Each,
            yields: Yields::Change,
        }
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        Vec::new()
    }

    fn accepts(&self, _: &Object) -> Result<(), OperationError> {
        Ok(())
    }

    fn run(&self, _: &Inputs) -> Result<Product, OperationError> {
        Ok(Change::Removed.into())
    }
}
