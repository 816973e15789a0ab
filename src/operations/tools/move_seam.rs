use crate::document::Object;
use crate::operations::{
    About, Inputs, MenuItem, OperationError, Product, Section, Setting, Situation, Takes, Tool, Yields, forms, unfit,
};
use crate::shapes::ShapeError;

/// Starts a closed curve at another parameter.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct MoveSeam {
    /// Where it is to start.
    pub u: f64,
}

impl MoveSeam {
    /// A seam at this parameter.
    pub fn to(u: f64) -> Self {
        Self { u }
    }
}

impl Tool for MoveSeam {
    fn about(&self) -> About {
        About {
            name: "move-seam",
            title: "Move seam",
            summary: "Start a closed curve at another parameter",
            takes: Takes::One,
            yields: Yields::Change,
        }
    }

    fn settings(&mut self) -> Vec<Setting<'_>> {
        vec![Setting::parameter(&mut self.u)]
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        vec![
            MenuItem::new(Self::default(), Section::CurveEnds, "Move seam")
                .tooltip("Start a closed curve at the cursor"),
        ]
    }

    fn accepts(&self, object: &Object) -> Result<(), OperationError> {
        let curve = object.curve().ok_or(ShapeError::NotACurve)?;
        if curve.spline().closed { Ok(()) } else { Err(unfit("the curve is open, so it has no seam")) }
    }

    fn suggest(&mut self, situation: &mut Situation) -> Result<(), OperationError> {
        self.u = situation.parameter(None);
        Ok(())
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        let curve = inputs.curve()?;
        let form = curve.periodic_form()?;
        let u = form.knots().snapped_parameter(self.u)?;
        if form.domain().contains(&u) {
            return Err(unfit("the seam is already there"));
        }
        forms::in_family(curve, &[form.starting_at(u)?])
    }
}
