use crate::fitting::{self, MAX_FITTED_POINTS};
use crate::operations::{
    About, Field, Inputs, MenuItem, OperationError, Product, Section, Setting, Situation, Takes, Tool, Yields, forms,
};

/// Makes the nearest B-spline with even knots.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rebuild {
    /// The number of control points.
    pub points: usize,
    /// Their degree.
    pub degree: usize,
}

impl Default for Rebuild {
    fn default() -> Self {
        Self::with_points(8)
    }
}

impl Rebuild {
    /// A cubic.
    pub fn with_points(points: usize) -> Self {
        Self { points, degree: 3 }
    }
}

impl Tool for Rebuild {
    fn about(&self) -> About {
        About {
            name: "rebuild",
            title: "Rebuild",
            summary: "Make the nearest B-spline with even knots, of a chosen count and degree",
            takes: Takes::Each,
            yields: Yields::Change,
        }
    }

    fn settings(&mut self) -> Vec<Setting<'_>> {
        let points = Field::Count(&mut self.points, 2..=MAX_FITTED_POINTS);
        vec![
            Setting::new("points", "Points", points, "The number of control points"),
            Setting::degree(&mut self.degree).optional(),
        ]
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        vec![MenuItem::new(Self::default(), Section::CurveShaping, "Rebuild…")]
    }

    fn suggest(&mut self, situation: &mut Situation) -> Result<(), OperationError> {
        self.points = situation.curve()?.curve.spline().nodes.len().clamp(6, 16);
        Ok(())
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        let curve = inputs.curve()?;
        let layout = forms::layout(curve, self.points, self.degree)?;
        forms::evenly_knotted(curve, fitting::rebuild(&curve.periodic_form()?, layout)?)
    }
}
