use glam::{DAffine3, DVec3};

use crate::document::Object;
use crate::operations::{
    About, Change, Field, Inputs, MenuItem, OperationError, Product, Setting, Takes, Tool, Yields,
};

/// Moves objects.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Move {
    /// The displacement.
    pub by: DVec3,
}

impl Move {
    /// A move by this displacement.
    pub fn by(by: DVec3) -> Self {
        Self { by }
    }
}

impl Tool for Move {
    fn about(&self) -> About {
        About {
            name: "move",
            title: "Move objects",
            summary: "Move the object",
            takes: Takes::Each,
            yields: Yields::Change,
        }
    }

    fn settings(&mut self) -> Vec<Setting<'_>> {
        vec![Setting::new("by", "By", Field::Vector(&mut self.by), "The displacement")]
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        Vec::new()
    }

    fn accepts(&self, _: &Object) -> Result<(), OperationError> {
        Ok(())
    }

    fn run(&self, _: &Inputs) -> Result<Product, OperationError> {
        Ok(Change::Mapped(DAffine3::from_translation(self.by)).into())
    }
}
