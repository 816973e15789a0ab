use glam::DAffine3;

use crate::analysis::Level;
use crate::operations::corners::{self, Easing};
use crate::operations::{
    About, Adjustment, Field, Inputs, MenuItem, OperationError, Product, Section, Setting, Situation, Takes, Tool,
    Yields, forms, unfit,
};
use crate::shapes::Shape;

/// Rounds the corners of a curve.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fillet {
    /// Above 0.
    pub radius: f64,
    /// G1 makes exact arcs, and G2 blends with the same ends.
    pub level: Level,
    /// Counted from 0 along the curve, with one on the seam last. None stands for all.
    pub corners: Vec<usize>,
}

impl Default for Fillet {
    fn default() -> Self {
        Self::new(0.0)
    }
}

impl Fillet {
    /// Arcs of this radius at every corner.
    pub fn new(radius: f64) -> Self {
        Self { radius, level: Level::G1, corners: Vec::new() }
    }
}

impl Tool for Fillet {
    fn about(&self) -> About {
        About {
            name: "fillet",
            title: "Fillet",
            summary: "Round corners, with exact arcs or with G2 blends",
            takes: Takes::Each,
            yields: Yields::ChangeOrCopy,
        }
    }

    fn settings(&mut self) -> Vec<Setting<'_>> {
        vec![
            Setting::new("radius", "Radius", Field::Length(&mut self.radius), "The radius of the arcs"),
            Setting::level(&mut self.level, &[Level::G1, Level::G2]).named(),
            Setting::corners(&mut self.corners),
        ]
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        vec![MenuItem::new(Self::default(), Section::CurveCorners, "Fillet…").in_place()]
    }

    fn suggest(&mut self, situation: &mut Situation) -> Result<(), OperationError> {
        self.radius = situation.round_share(0.03);
        self.corners = corners::selected_corners(situation)?;
        Ok(())
    }

    fn adjust(&mut self, _: &Inputs, corner: usize, _: Adjustment) {
        corners::toggle(&mut self.corners, corner);
    }

    fn carry(&mut self, map: DAffine3, first_input: &Shape) -> bool {
        let scale = forms::even_scale(first_input, map);
        self.radius *= scale.unwrap_or(1.0);
        scale.is_some()
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        let radius = self.radius;
        let easing = match self.level {
            _ if !(radius > 0.0 && radius.is_finite()) => return Err(unfit("a fillet needs a radius above 0")),
            Level::G1 => Easing::Arc { radius },
            Level::G2 => Easing::Blend { radius },
            Level::C0 | Level::C1 | Level::C2 => return Err(unfit("a fillet is G1 or G2")),
        };
        corners::eased(inputs, easing, &self.corners)
    }
}
