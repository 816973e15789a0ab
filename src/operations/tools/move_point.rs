use glam::DVec3;

use crate::document::Object;
use crate::operations::{
    About, Change, Field, Inputs, MenuItem, OperationError, Product, Setting, Takes, Tool, Yields, unfit,
};

/// Puts one point or handle of any object in a new place.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct MovePoint {
    /// Counted from 0. In a surface's net, v runs fastest.
    pub point: usize,
    /// Where it is to go.
    pub to: DVec3,
}

impl MovePoint {
    /// The tool for one point.
    pub fn new(point: usize, to: DVec3) -> Self {
        Self { point, to }
    }
}

impl Tool for MovePoint {
    fn about(&self) -> About {
        About {
            name: "move-point",
            title: "Move points",
            summary: "Put one point or handle of any object in a new place",
            takes: Takes::One,
            yields: Yields::Change,
        }
    }

    fn settings(&mut self) -> Vec<Setting<'_>> {
        vec![
            Setting::new("point", "Point", Field::Count(&mut self.point, 0..=usize::MAX), "The point, counted from 0"),
            Setting::new("to", "To", Field::Vector(&mut self.to), "Its new place"),
        ]
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        Vec::new()
    }

    fn accepts(&self, object: &Object) -> Result<(), OperationError> {
        if self.point < object.shape.point_count() {
            Ok(())
        } else {
            Err(unfit("the object has no such point; they are counted from 0"))
        }
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        let mut shape = inputs.first().shape.clone();
        shape.move_points(&[(self.point, self.to)])?;
        Ok(Change::Reshaped(shape).into())
    }
}
