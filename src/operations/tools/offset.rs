use glam::DAffine3;

use crate::analysis::Deviation;
use crate::fitting;
use crate::operations::{
    About, FINE_TOLERANCE, Field, Inputs, MenuItem, OperationError, PlaneImage, Product, Section, Setting, Situation,
    Takes, Tool, Yields, unfit,
};
use crate::shapes::{Shape, Spline};

/// Makes the curve at a constant distance, round at the corners and without loops.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Offset {
    /// To the left of the curve, seen from above.
    pub distance: f64,
}

impl Offset {
    /// A negative distance is to the right.
    pub fn by(distance: f64) -> Self {
        Self { distance }
    }
}

impl Tool for Offset {
    fn about(&self) -> About {
        About {
            name: "offset",
            title: "Offset",
            summary: "Make the curve at a constant distance to one side",
            takes: Takes::Each,
            yields: Yields::ChangeOrCopy,
        }
    }

    fn settings(&mut self) -> Vec<Setting<'_>> {
        vec![Setting::new(
            "distance",
            "Distance",
            Field::Distance(&mut self.distance),
            "Positive is to the left of the curve",
        )]
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        vec![
            MenuItem::new(Self::default(), Section::CurveShaping, "Offset…")
                .tooltip("Add a curve at a constant distance"),
        ]
    }

    fn suggest(&mut self, situation: &mut Situation) -> Result<(), OperationError> {
        self.distance = situation.round_share(0.03);
        Ok(())
    }

    fn first_tolerance(&self) -> Option<f64> {
        Some(FINE_TOLERANCE)
    }

    fn carry(&mut self, map: DAffine3, first_input: &Shape) -> bool {
        let Shape::Curve(curve) = first_input else { return false };
        let Some(PlaneImage { normal, handedness, scale: Some(scale), .. }) =
            PlaneImage::of(curve.nurbs().upward(), map)
        else {
            return false;
        };
        let Ok(image) = curve.nurbs().mapped(|point| map.transform_point3(point)) else { return false };
        // Left is judged from above, so it changes sides when the curve is mirrored or turned over.
        self.distance *= scale * handedness * image.upward().dot(normal).signum();
        true
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        if self.distance == 0.0 || !self.distance.is_finite() {
            return Err(unfit("an offset needs a distance other than 0"));
        }
        let (parts, distance) = fitting::offset(&inputs.curve()?.periodic_form()?, self.distance, inputs.tolerance())?;
        Ok(Product::curves(parts.iter().map(Spline::from_nurbs))?
            .straying(Deviation { distance, ..Deviation::default() }))
    }
}
