use glam::{DAffine3, DMat3};

use crate::document::Object;
use crate::operations::{
    About, Change, Field, Inputs, MenuItem, OperationError, Product, Setting, Takes, Tool, Yields,
};

/// Moves, turns, scales, mirrors or shears objects.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Transform {
    /// From the old place of each point to its new one.
    pub map: DAffine3,
}

impl Transform {
    /// The tool for one map.
    pub fn by(map: DAffine3) -> Self {
        Self { map }
    }
}

impl Tool for Transform {
    fn about(&self) -> About {
        About {
            name: "transform",
            title: "Arrange",
            summary: "Apply any affine map, given by where it takes the axes and the origin",
            takes: Takes::Each,
            yields: Yields::Change,
        }
    }

    fn settings(&mut self) -> Vec<Setting<'_>> {
        let DAffine3 { matrix3: DMat3 { x_axis, y_axis, z_axis }, translation } = &mut self.map;
        vec![
            Setting::new("x-axis", "x axis", Field::Vector(x_axis), "What 1,0,0 becomes").named(),
            Setting::new("y-axis", "y axis", Field::Vector(y_axis), "What 0,1,0 becomes").named(),
            Setting::new("z-axis", "z axis", Field::Vector(z_axis), "What 0,0,1 becomes").named(),
            Setting::new("origin", "Origin", Field::Vector(translation), "Where the origin goes").named(),
        ]
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        Vec::new()
    }

    fn accepts(&self, _: &Object) -> Result<(), OperationError> {
        Ok(())
    }

    fn run(&self, _: &Inputs) -> Result<Product, OperationError> {
        Ok(Change::Mapped(self.map).into())
    }
}
