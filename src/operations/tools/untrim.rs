use crate::document::Object;
use crate::operations::{
    About, Change, Inputs, MenuItem, OperationError, Product, Section, Takes, Tool, Yields, unfit,
};
use crate::shapes::{Body, Surface};

/// Gives a trimmed surface back whole.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Untrim;

impl Tool for Untrim {
    fn about(&self) -> About {
        About {
            name: "untrim",
            title: "Untrim",
            summary: "Give a trimmed surface back whole",
            takes: Takes::Each,
            yields: Yields::Change,
        }
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        vec![MenuItem::new(Self, Section::SurfaceCuts, "Untrim")]
    }

    fn accepts(&self, object: &Object) -> Result<(), OperationError> {
        net_of(object).map(drop)
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        Ok(Change::Shapes(vec![net_of(inputs.first())?.clone().into()]).into())
    }
}

fn net_of(object: &Object) -> Result<&Surface, OperationError> {
    object.body().and_then(Body::net).ok_or(unfit("this takes a trimmed surface; explode a body first"))
}
