use crate::operations::cuts::Cuts;
use crate::operations::{About, Inputs, MenuItem, OperationError, Product, Section, Takes, Tool, Yields, forms, unfit};

/// Cuts a curve wherever it crosses or touches itself or another visible curve, and where an overlap starts or ends.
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
        let Cuts { parameters: cuts, has_overlap } = Cuts::in_design(&form, inputs.design, inputs.first().id);
        if cuts.is_empty() {
            return Err(unfit(if has_overlap {
                "the curve lies on another from end to end, and crosses nothing"
            } else {
                "the curve crosses neither itself nor another visible curve"
            }));
        }
        forms::in_family(curve, &forms::cut(&form, cuts)?)
    }
}
