use crate::document::Object;
use crate::nurbs::Along;
use crate::operations::{
    About, Inputs, MenuItem, OperationError, Product, Section, Setting, Situation, Takes, Tool, Yields, forms,
};

/// Adds a knot, or raises its multiplicity. The shape stays.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct InsertKnot {
    /// The parameter.
    pub u: f64,
    /// On a surface, the parameter that is meant; u if it is left out.
    pub along: Option<Along>,
}

impl InsertKnot {
    /// A knot at this parameter.
    pub fn at(u: f64) -> Self {
        Self { u, along: None }
    }
}

impl Tool for InsertKnot {
    fn about(&self) -> About {
        About {
            name: "insert-knot",
            title: "Insert knot",
            summary: "Add a knot, or raise the multiplicity of one",
            takes: Takes::One,
            yields: Yields::Change,
        }
    }

    fn settings(&mut self) -> Vec<Setting<'_>> {
        vec![Setting::parameter(&mut self.u), Setting::along(&mut self.along)]
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        let on_surface = |along, label| {
            MenuItem::new(Self { along: Some(along), u: 0.0 }, Section::SurfaceKnots, label)
                .tooltip("Add a knot and a row at the cursor, keeping the shape")
        };
        vec![
            MenuItem::new(Self::default(), Section::CurveKnots, "Insert knot")
                .keys("I")
                .tooltip("Add a knot at the cursor, or raise the multiplicity of the one there"),
            on_surface(Along::U, "Insert knot in u"),
            on_surface(Along::V, "Insert knot in v"),
        ]
    }

    fn accepts(&self, object: &Object) -> Result<(), OperationError> {
        forms::curve_or_surface(object)
    }

    fn suggest(&mut self, situation: &mut Situation) -> Result<(), OperationError> {
        self.u = situation.parameter(self.along);
        Ok(())
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        match inputs.first().curve() {
            Some(curve) => forms::with_knots(curve, &curve.periodic_form()?.insert_knot(self.u)?),
            None => forms::with_rows(inputs.surface()?, self.along, |row| row.insert_knot(self.u)),
        }
    }
}
