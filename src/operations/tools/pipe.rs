use glam::DAffine3;

use crate::operations::sweeping::Sweeping;
use crate::operations::{
    About, FINE_TOLERANCE, Field, Inputs, MenuItem, OperationError, Product, Section, Setting, Situation, Takes, Tool,
    Yields, forms, sweeping, unfit,
};
use crate::shapes::Shape;

/// Adds the surface of a round pipe along a curve.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Pipe {
    /// From the curve to the surface.
    pub radius: f64,
}

impl Pipe {
    /// A pipe with this radius.
    pub fn new(radius: f64) -> Self {
        Self { radius }
    }
}

impl Tool for Pipe {
    fn about(&self) -> About {
        About {
            name: "pipe",
            title: "Pipe",
            summary: "Add a round pipe along the curve",
            takes: Takes::Each,
            yields: Yields::Addition,
        }
    }

    fn settings(&mut self) -> Vec<Setting<'_>> {
        vec![Setting::new("radius", "Radius", Field::Length(&mut self.radius), "The pipe's radius")]
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        vec![MenuItem::new(Self::default(), Section::SurfacesFromCurves, "Pipe…")]
    }

    fn first_tolerance(&self) -> Option<f64> {
        Some(FINE_TOLERANCE)
    }

    fn suggest(&mut self, situation: &mut Situation) -> Result<(), OperationError> {
        self.radius = situation.round_share(0.015);
        Ok(())
    }

    fn carry(&mut self, map: DAffine3, _: &Shape) -> bool {
        forms::similarity(map).map(|scale| self.radius *= scale).is_some()
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        if self.radius <= 0.0 {
            return Err(unfit("a pipe's radius must be above 0"));
        }
        let path = inputs.curve()?.nurbs();
        let sweeping = Sweeping { degrees: 0.0, scale: 1.0, is_centred: false };
        sweeping.sweep(&sweeping::circle_across(path, self.radius)?, path, Some(path.domain()[0]), inputs.tolerance())
    }
}
