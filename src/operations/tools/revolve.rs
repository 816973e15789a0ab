use glam::{DAffine3, DVec3};

use crate::nurbs::NurbsSurface;
use crate::operations::{
    About, Aid, Field, Inputs, MenuItem, OperationError, PlaneImage, Product, Section, Setting, Situation, Takes, Tool,
    Yields, forms, unfit,
};
use crate::shapes::Shape;

/// Through a smaller angle, the two edges of the surface differ by little more than rounding.
const LEAST_DEGREES: f64 = 1e-6;

/// Adds the exact surface that a curve sweeps about an axis.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Revolve {
    /// The axis's direction.
    pub axis: DVec3,
    /// A point of the axis.
    pub through: DVec3,
    /// Up to 360, either way round.
    pub degrees: f64,
}

impl Default for Revolve {
    fn default() -> Self {
        Self::around(DVec3::Z)
    }
}

impl Revolve {
    /// A whole turn about an axis through the origin.
    pub fn around(axis: DVec3) -> Self {
        Self { axis, through: DVec3::ZERO, degrees: 360.0 }
    }
}

impl Tool for Revolve {
    fn about(&self) -> About {
        About {
            name: "revolve",
            title: "Revolve",
            summary: "Add the exact surface that the curve sweeps about an axis",
            takes: Takes::Each,
            yields: Yields::Addition,
        }
    }

    fn settings(&mut self) -> Vec<Setting<'_>> {
        vec![
            Setting::new("axis", "Axis", Field::Direction(&mut self.axis), "The direction of the axis"),
            Setting::new("through", "Through", Field::Vector(&mut self.through), "A point of the axis").named(),
            Setting::new("degrees", "Angle", Field::Degrees(&mut self.degrees), "Up to 360 degrees, either way round")
                .optional(),
        ]
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        vec![MenuItem::new(Self::default(), Section::SurfacesFromCurves, "Revolve…")]
    }

    fn suggest(&mut self, situation: &mut Situation) -> Result<(), OperationError> {
        // About the upright axis of the curve's plane.
        let bounds = situation.active.shape.bounds();
        let normal = forms::thinnest_axis(bounds);
        let upright = if normal == 2 { 1 } else { 2 };
        let across = 3 - normal - upright;
        self.axis = DVec3::AXES[upright];
        self.through[normal] = bounds.center()[normal];
        self.through[across] = forms::origin_or_side(bounds, across);
        Ok(())
    }

    fn carry(&mut self, map: DAffine3, _: &Shape) -> bool {
        let Some(image) = PlaneImage::of(self.axis, map) else { return false };
        self.axis = image.normal;
        self.through = map.transform_point3(self.through);
        self.degrees *= image.handedness;
        image.scale.is_some() && image.keeps_right_angle
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        let axis = self.axis.try_normalize().ok_or(unfit("the axis has no direction"))?;
        if !(LEAST_DEGREES..=360.0).contains(&self.degrees.abs()) {
            return Err(unfit("the angle must be above 0 and at most 360 degrees, either way round"));
        }
        Product::surface(&NurbsSurface::revolved(&inputs.curve()?.periodic_form()?, self.through, axis, self.degrees)?)
    }

    fn name_for(&self, first_input: &str) -> String {
        format!("{first_input} revolved")
    }

    fn aids(&self, _: &Shape) -> Vec<Aid> {
        vec![Aid::Axis { through: self.through, direction: self.axis }]
    }
}
