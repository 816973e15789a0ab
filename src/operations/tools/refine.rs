use crate::operations::{About, Inputs, MenuItem, OperationError, Product, Section, Takes, Tool, Yields, forms, unfit};

/// Each use doubles the points, so a key that is held down would soon fill the memory.
const MAX_POINTS: usize = 1 << 18;

/// Adds a knot in the middle of every span. The shape stays.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Refine;

impl Tool for Refine {
    fn about(&self) -> About {
        About {
            name: "refine",
            title: "Refine",
            summary: "Add a knot in the middle of every span",
            takes: Takes::Each,
            yields: Yields::Change,
        }
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        vec![MenuItem::new(Self, Section::CurveKnots, "Refine")]
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        let curve = inputs.curve()?;
        let form = curve.periodic_form()?;
        if form.points().len() > MAX_POINTS {
            return Err(unfit("the curve has too many points to double them"));
        }
        let middles: Vec<f64> = form.knots().breaks().windows(2).map(|pair| pair[0].midpoint(pair[1])).collect();
        forms::with_knots(curve, &form.with_knots_added(&middles)?)
    }
}
