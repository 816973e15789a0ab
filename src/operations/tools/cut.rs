use crate::analysis::{crossings, self_crossings};
use crate::operations::{About, Inputs, MenuItem, OperationError, Product, Section, Takes, Tool, Yields, forms, unfit};

/// Cuts a curve wherever it crosses itself or another visible curve.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Cut;

impl Tool for Cut {
    fn about(&self) -> About {
        About {
            name: "cut",
            title: "Cut at intersections",
            summary: "Cut the curve wherever it crosses itself or another",
            takes: Takes::Each,
            yields: Yields::Change,
        }
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        vec![MenuItem::new(Self, Section::CurveParts, "Cut at intersections").keys("X")]
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        let curve = inputs.curve()?;
        let form = curve.periodic_form()?;
        let mut cuts: Vec<f64> = self_crossings(&form).into_iter().flat_map(|crossing| crossing.parameters).collect();
        for other in inputs.design.visible_curves() {
            if other.id != inputs.first().id && other.curve.bounds().overlaps_in_plan(curve.bounds()) {
                cuts.extend(crossings(&form, other.curve.nurbs()).into_iter().map(|crossing| crossing.parameters[0]));
            }
        }
        for u in &mut cuts {
            *u = form.knots().snapped_parameter(*u)?;
        }
        cuts.retain(|u| form.is_periodic() || !form.domain().contains(u));
        if cuts.is_empty() {
            return Err(unfit("the curve crosses neither itself nor another visible curve"));
        }
        forms::in_family(curve, &forms::cut(&form, cuts)?)
    }
}
