use glam::{DAffine3, DMat3};

use crate::document::Object;
use crate::operations::{
    About, Change, Field, Inputs, MenuItem, OperationError, Product, Setting, Takes, Tool, Yields,
};

/// Scales objects about the origin.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Scale {
    /// The same along every axis.
    pub factor: f64,
}

impl Default for Scale {
    fn default() -> Self {
        Self::by(1.0)
    }
}

impl Scale {
    /// A scaling by this factor.
    pub fn by(factor: f64) -> Self {
        Self { factor }
    }
}

impl Tool for Scale {
    fn about(&self) -> About {
        About {
            name: "scale",
            title: "Scale",
            summary: "Scale the object about the origin",
            takes: Takes::Each,
            yields: Yields::Change,
        }
    }

    fn settings(&mut self) -> Vec<Setting<'_>> {
        vec![Setting::new(
            "factor",
            "Factor",
            Field::Number(&mut self.factor, f64::MIN..=f64::MAX),
            "The same along every axis",
        )]
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        Vec::new()
    }

    fn accepts(&self, _: &Object) -> Result<(), OperationError> {
        Ok(())
    }

    fn run(&self, _: &Inputs) -> Result<Product, OperationError> {
        Ok(Change::Mapped(DAffine3::from_mat3(DMat3::IDENTITY * self.factor)).into())
    }
}
