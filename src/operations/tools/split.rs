use crate::document::Object;
use crate::nurbs::Along;
use crate::operations::{
    About, Inputs, MenuItem, OperationError, Product, Section, Setting, Situation, Takes, Tool, Yields, forms,
};
use crate::shapes::Patch;

/// Cuts a curve or a surface in two, or opens a closed one.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Split {
    /// The parameter.
    pub u: f64,
    /// On a surface, the parameter that is meant; u if it is left out.
    pub along: Option<Along>,
}

impl Split {
    /// A cut at this parameter.
    pub fn at(u: f64) -> Self {
        Self { u, along: None }
    }
}

impl Tool for Split {
    fn about(&self) -> About {
        About {
            name: "split",
            title: "Split",
            summary: "Cut the object in two at a parameter, or open a closed one there",
            takes: Takes::One,
            yields: Yields::Change,
        }
    }

    fn settings(&mut self) -> Vec<Setting<'_>> {
        vec![Setting::parameter(&mut self.u), Setting::along(&mut self.along)]
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        let on_surface = |along, label| {
            MenuItem::new(Self { along: Some(along), u: 0.0 }, Section::SurfaceParts, label)
                .tooltip("Cut the surface in two at the cursor")
        };
        vec![
            MenuItem::new(Self::default(), Section::CurveParts, "Split")
                .keys("S")
                .tooltip("Cut the curve in two at the cursor, or open a closed one there"),
            on_surface(Along::U, "Split at u"),
            on_surface(Along::V, "Split at v"),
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
        if let Some(curve) = inputs.first().curve() {
            let form = curve.periodic_form()?;
            return forms::in_family(curve, &forms::cut(&form, vec![form.knots().snapped_parameter(self.u)?])?);
        }
        let surface = inputs.surface()?;
        let along = self.along.unwrap_or_default();
        let first_row = surface.nurbs().row(along, 0)?;
        let mut patches = Vec::new();
        for part in forms::cut(&first_row, vec![first_row.knots().snapped_parameter(self.u)?])? {
            let form = surface.nurbs().with_rows(along, |row| row.trimmed(part.domain()))?;
            patches.push(Patch::like(&form, surface.patch().family));
        }
        Product::patches(patches)
    }
}
