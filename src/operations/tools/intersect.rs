use glam::DVec3;

use crate::document::Object;
use crate::operations::{
    About, FINE_TOLERANCE, Inputs, MenuItem, OperationError, Product, Section, Situation, Takes, Tool, Yields, bodies,
};

/// Adds the curves in which the first surface or body meets the others.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Intersect;

impl Tool for Intersect {
    fn about(&self) -> About {
        About {
            name: "intersect",
            title: "Intersect",
            summary: "Add the curves in which another surface meets this one",
            takes: Takes::Partners { least: 1, most: usize::MAX },
            yields: Yields::Addition,
        }
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        vec![MenuItem::new(Self, Section::SurfaceCuts, "Intersect…")]
    }

    fn accepts(&self, object: &Object) -> Result<(), OperationError> {
        bodies::has_faces(object)
    }

    fn first_tolerance(&self) -> Option<f64> {
        Some(FINE_TOLERANCE)
    }

    fn suggest(&mut self, situation: &mut Situation) -> Result<(), OperationError> {
        situation.objects = bodies::partners(situation)?;
        Ok(())
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        for other in &inputs.objects[1..] {
            bodies::has_faces(other)?;
        }
        let meetings =
            bodies::brep_of(inputs.first())?.meetings(&bodies::cutter(inputs, DVec3::ZERO)?, inputs.tolerance())?;
        bodies::curves_met(&[meetings], |point| point)
    }

    fn name_for(&self, first_input: &str) -> String {
        format!("{first_input} intersection")
    }
}
