use glam::{DAffine3, DVec3};

use crate::document::Object;
use crate::operations::{
    About, Aid, Change, Field, Inputs, MenuItem, OperationError, PlaneImage, Product, Section, Setting, Situation,
    Takes, Tool, Yields, forms, unfit,
};
use crate::shapes::Shape;

/// Reflects objects in a plane.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Mirror {
    /// The direction across the plane: x changes the sign of x.
    pub normal: DVec3,
    /// A point of the plane.
    pub through: DVec3,
}

impl Default for Mirror {
    fn default() -> Self {
        Self::across(DVec3::X)
    }
}

impl Mirror {
    /// A plane through the origin.
    pub fn across(normal: DVec3) -> Self {
        Self { normal, through: DVec3::ZERO }
    }
}

impl Tool for Mirror {
    fn about(&self) -> About {
        About {
            name: "mirror",
            title: "Mirror",
            summary: "Reflect the object in a plane",
            takes: Takes::Each,
            yields: Yields::ChangeOrCopy,
        }
    }

    fn settings(&mut self) -> Vec<Setting<'_>> {
        vec![
            Setting::new("normal", "Flip", Field::Direction(&mut self.normal), "The direction that is turned round"),
            Setting::new("through", "Through", Field::Vector(&mut self.through), "A point of the mirror's plane")
                .named(),
        ]
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        vec![
            MenuItem::new(Self::default(), Section::Objects, "Mirror copy…")
                .tooltip("Add the mirror image of the object in a plane"),
        ]
    }

    fn accepts(&self, _: &Object) -> Result<(), OperationError> {
        Ok(())
    }

    fn suggest(&mut self, situation: &mut Situation) -> Result<(), OperationError> {
        let bounds = situation.active.shape.bounds();
        // The image of a flat shape in its own plane would be the shape itself.
        let across = if bounds.min.x == bounds.max.x { 1 } else { 0 };
        self.normal = DVec3::AXES[across];
        self.through = self.normal * forms::origin_or_side(bounds, across);
        Ok(())
    }

    fn carry(&mut self, map: DAffine3, _: &Shape) -> bool {
        let Some(image) = PlaneImage::of(self.normal, map) else { return false };
        self.normal = image.normal;
        self.through = map.transform_point3(self.through);
        image.keeps_right_angle
    }

    fn run(&self, _: &Inputs) -> Result<Product, OperationError> {
        let normal = self.normal.try_normalize().ok_or(unfit("the mirror has no direction"))?;
        let reflected = DVec3::AXES.map(|axis| axis - 2.0 * normal * normal.dot(axis));
        let shift = 2.0 * normal * normal.dot(self.through);
        Ok(Change::Mapped(DAffine3::from_cols(reflected[0], reflected[1], reflected[2], shift)).into())
    }

    fn name_for(&self, first_input: &str) -> String {
        format!("{first_input} mirrored")
    }

    fn aids(&self, _: &Shape) -> Vec<Aid> {
        vec![Aid::Plane { through: self.through, normal: self.normal }]
    }
}
