use glam::{DAffine3, DMat3, DVec3};

use crate::document::Object;
use crate::operations::{
    About, Change, Field, Inputs, MenuItem, OperationError, Product, Setting, Takes, Tool, Yields,
};

/// Adds a share of y to x.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Shear {
    /// How much of y is added.
    pub share: f64,
}

impl Shear {
    /// A shear by this share.
    pub fn by(share: f64) -> Self {
        Self { share }
    }
}

impl Tool for Shear {
    fn about(&self) -> About {
        About {
            name: "shear",
            title: "Shear",
            summary: "Add a share of y to x",
            takes: Takes::Each,
            yields: Yields::Change,
        }
    }

    fn settings(&mut self) -> Vec<Setting<'_>> {
        vec![Setting::new(
            "share",
            "Share",
            Field::Number(&mut self.share, f64::MIN..=f64::MAX),
            "How much of y is added",
        )]
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        Vec::new()
    }

    fn accepts(&self, _: &Object) -> Result<(), OperationError> {
        Ok(())
    }

    fn run(&self, _: &Inputs) -> Result<Product, OperationError> {
        Ok(Change::Mapped(DAffine3::from_mat3(DMat3::from_cols(DVec3::X, DVec3::new(self.share, 1.0, 0.0), DVec3::Z)))
            .into())
    }
}
