use glam::DAffine3;

use crate::operations::corners::{self, Easing};
use crate::operations::{
    About, Adjustment, Field, Inputs, MenuItem, OperationError, Product, Section, Setting, Situation, Takes, Tool,
    Yields, forms, unfit,
};
use crate::shapes::Shape;

/// Cuts the corners of a curve off with straight lines.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Chamfer {
    /// Along each side from the corner.
    pub distance: f64,
    /// Counted from 0 along the curve, with one on the seam last. None stands for all.
    pub corners: Vec<usize>,
}

impl Chamfer {
    /// The same distance at every corner.
    pub fn new(distance: f64) -> Self {
        Self { distance, corners: Vec::new() }
    }
}

impl Tool for Chamfer {
    fn about(&self) -> About {
        About {
            name: "chamfer",
            title: "Chamfer",
            summary: "Bevel corners with straight lines",
            takes: Takes::Each,
            yields: Yields::ChangeOrCopy,
        }
    }

    fn settings(&mut self) -> Vec<Setting<'_>> {
        vec![
            Setting::new("distance", "Distance", Field::Length(&mut self.distance), "Along each side from the corner"),
            Setting::corners(&mut self.corners),
        ]
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        vec![MenuItem::new(Self::default(), Section::CurveCorners, "Chamfer…").in_place()]
    }

    fn suggest(&mut self, situation: &mut Situation) -> Result<(), OperationError> {
        self.distance = situation.round_share(0.03);
        self.corners = corners::selected_corners(situation)?;
        Ok(())
    }

    fn adjust(&mut self, _: &Inputs, corner: usize, _: Adjustment) {
        corners::toggle(&mut self.corners, corner);
    }

    fn carry(&mut self, map: DAffine3, first_input: &Shape) -> bool {
        let scale = forms::even_scale(first_input, map);
        self.distance *= scale.unwrap_or(1.0);
        scale.is_some()
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        if !(self.distance > 0.0 && self.distance.is_finite()) {
            return Err(unfit("a chamfer needs a distance above 0"));
        }
        corners::eased(inputs, Easing::Chamfer { distance: self.distance }, &self.corners)
    }
}
