use glam::{DAffine3, DVec3};

use crate::document::Object;
use crate::numbers::turn;
use crate::operations::{
    About, Change, Field, Inputs, MenuItem, OperationError, Product, Setting, Takes, Tool, Yields,
};

/// Turns objects about the z axis.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Rotate {
    /// Anticlockwise, seen from above.
    pub degrees: f64,
}

impl Rotate {
    /// A turn by this angle.
    pub fn by(degrees: f64) -> Self {
        Self { degrees }
    }
}

impl Tool for Rotate {
    fn about(&self) -> About {
        About {
            name: "rotate",
            title: "Rotate",
            summary: "Turn the object about the z axis",
            takes: Takes::Each,
            yields: Yields::Change,
        }
    }

    fn settings(&mut self) -> Vec<Setting<'_>> {
        vec![Setting::new("degrees", "Angle", Field::Degrees(&mut self.degrees), "Anticlockwise, in degrees")]
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        Vec::new()
    }

    fn accepts(&self, _: &Object) -> Result<(), OperationError> {
        Ok(())
    }

    fn run(&self, _: &Inputs) -> Result<Product, OperationError> {
        Ok(Change::Mapped(DAffine3::from_mat3(turn(DVec3::Z, self.degrees))).into())
    }
}
