use crate::document::Object;
use crate::nurbs::Along;
use crate::operations::{
    About, Inputs, MenuItem, OperationError, Product, Section, Setting, Takes, Tool, Yields, forms,
};
use crate::shapes::{Patch, PatchFamily};

/// Raises the degree by one. The shape stays.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Elevate {
    /// On a surface, the parameter that is meant; u if it is left out.
    pub along: Option<Along>,
}

impl Tool for Elevate {
    fn about(&self) -> About {
        About {
            name: "elevate",
            title: "Elevate degree",
            summary: "Raise the degree by one, and keep the shape",
            takes: Takes::Each,
            yields: Yields::Change,
        }
    }

    fn settings(&mut self) -> Vec<Setting<'_>> {
        vec![Setting::along(&mut self.along)]
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        let on_surface = |along, label| {
            MenuItem::new(Self { along: Some(along) }, Section::SurfaceKnots, label)
                .tooltip("Raise the degree and keep the shape")
        };
        vec![
            MenuItem::new(Self::default(), Section::CurveDegree, "Elevate degree").keys("E"),
            on_surface(Along::U, "Elevate in u"),
            on_surface(Along::V, "Elevate in v"),
        ]
    }

    fn accepts(&self, object: &Object) -> Result<(), OperationError> {
        forms::curve_or_surface(object)
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        if let Some(curve) = inputs.first().curve() {
            return forms::with_degree(curve, curve.periodic_form()?.elevated()?);
        }
        let surface = inputs.surface()?;
        let form = surface.nurbs().with_rows(self.along.unwrap_or_default(), |row| row.elevated())?;
        // Of the families without knots, only a Bézier patch has any degree.
        let family = if surface.patch().family.has_knots() { surface.patch().family } else { PatchFamily::Bezier };
        Product::patches([Patch::like(&form, family)])
    }
}
