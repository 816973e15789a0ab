use crate::document::Object;
use crate::operations::{
    About, Change, Inputs, MenuItem, OperationError, Product, Section, Takes, Tool, Yields, unfit,
};

/// Makes plain shapes of objects that follow others.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Detach;

impl Tool for Detach {
    fn about(&self) -> About {
        About {
            name: "detach",
            title: "Detach",
            summary: "Stop following the inputs, and keep the shape as a plain one",
            takes: Takes::Each,
            yields: Yields::Change,
        }
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        vec![MenuItem::new(Self, Section::Objects, "Detach").at_once()]
    }

    fn accepts(&self, object: &Object) -> Result<(), OperationError> {
        if object.is_derived() { Ok(()) } else { Err(unfit("the object follows nothing")) }
    }

    fn run(&self, _: &Inputs) -> Result<Product, OperationError> {
        Ok(Change::Detached.into())
    }
}
