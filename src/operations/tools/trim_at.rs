use crate::operations::cuts::Cuts;
use crate::operations::{About, Inputs, MenuItem, OperationError, Product, Setting, Takes, Tool, Yields, forms, unfit};

/// Removes the part of a curve between the nearest places where it meets itself or another visible curve.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct TrimAt {
    /// A parameter of the part to remove.
    pub u: f64,
}

impl TrimAt {
    /// The tool for the part around a parameter.
    pub fn new(u: f64) -> Self {
        Self { u }
    }
}

impl Tool for TrimAt {
    fn about(&self) -> About {
        About {
            name: "trim-at",
            title: "Trim",
            summary: "Remove the part of the curve around a parameter, as far as the curves that it meets",
            takes: Takes::One,
            yields: Yields::Change,
        }
    }

    fn settings(&mut self) -> Vec<Setting<'_>> {
        vec![Setting::parameter(&mut self.u)]
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        Vec::new()
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        let curve = inputs.curve()?;
        let form = curve.periodic_form()?;
        let u = form.knots().snapped_parameter(self.u)?;
        let cuts = Cuts::in_design(&form, inputs.design, inputs.first().id).parameters;
        let limits = match cuts[..] {
            [] => return Err(unfit("the curve meets no other, so there is nothing to trim it to")),
            [_] if form.is_periodic() => return Err(unfit("a closed curve must be met twice to lose a part")),
            [first, .., last] if form.is_periodic() => [last, first],
            _ => form.domain(),
        };
        let (before, after) = cuts.split_at(cuts.partition_point(|&cut| cut <= u));
        forms::without(curve, &form, [*before.last().unwrap_or(&limits[0]), *after.first().unwrap_or(&limits[1])])
    }
}
