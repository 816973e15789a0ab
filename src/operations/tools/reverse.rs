use crate::document::Object;
use crate::nurbs::Along;
use crate::operations::{
    About, Inputs, MenuItem, OperationError, Product, Section, Setting, Takes, Tool, Yields, forms,
};
use crate::shapes::{Spline, Tangents};

/// Turns the direction round. On a surface that flips the normals.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Reverse {
    /// On a surface, the parameter that is meant; u if it is left out.
    pub along: Option<Along>,
}

impl Tool for Reverse {
    fn about(&self) -> About {
        About {
            name: "reverse",
            title: "Reverse",
            summary: "Turn the direction round",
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
                .tooltip("Turn the parameter round, which flips the normals")
        };
        vec![
            MenuItem::new(Self::default(), Section::CurveEnds, "Reverse").keys("R"),
            on_surface(Along::U, "Reverse u"),
            on_surface(Along::V, "Reverse v"),
        ]
    }

    fn accepts(&self, object: &Object) -> Result<(), OperationError> {
        forms::curve_or_surface(object)
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        match inputs.first().curve() {
            Some(curve) if curve.spline().family.interpolates() => {
                Product::curves([in_the_other_order(curve.spline())])
            }
            Some(curve) => forms::in_family(curve, &[curve.periodic_form()?.reversed()?]),
            None => forms::with_rows(inputs.surface()?, self.along, |row| row.reversed()),
        }
    }
}

/// A curve through points keeps its family by taking them backwards.
fn in_the_other_order(spline: &Spline) -> Spline {
    let mut spline = spline.clone();
    spline.nodes[usize::from(spline.closed)..].reverse();
    for node in &mut spline.nodes {
        node.tangents = node.tangents.map(|pair| Tangents { arriving: -pair.leaving, leaving: -pair.arriving });
    }
    spline.end_tangents = spline.end_tangents.map(|[start, end]| [-end, -start]);
    spline.own_knots = None;
    spline
}
