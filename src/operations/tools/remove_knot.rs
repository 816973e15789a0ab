use crate::analysis::Deviation;
use crate::fitting;
use crate::operations::{
    About, Inputs, MenuItem, OperationError, Product, Refusal, Section, Setting, Situation, Takes, Tool, Yields, forms,
    unfit,
};

/// Removes one copy of a knot, keeping as close to the shape as it can.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct RemoveKnot {
    /// The knot's value.
    pub u: f64,
}

impl RemoveKnot {
    /// The knot at this parameter.
    pub fn at(u: f64) -> Self {
        Self { u }
    }
}

impl Tool for RemoveKnot {
    fn about(&self) -> About {
        About {
            name: "remove-knot",
            title: "Remove knot",
            summary: "Remove one copy of a knot",
            takes: Takes::One,
            yields: Yields::Change,
        }
    }

    fn settings(&mut self) -> Vec<Setting<'_>> {
        vec![Setting::parameter(&mut self.u)]
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        vec![
            MenuItem::new(Self::default(), Section::CurveKnots, "Remove knot")
                .keys("Shift+I")
                .tooltip("Remove the knot nearest to the cursor"),
        ]
    }

    fn suggest(&mut self, situation: &mut Situation) -> Result<(), OperationError> {
        let nearest = situation.curve()?.curve.nearest_joint(situation.parameter(None));
        self.u = nearest.ok_or(unfit("the curve has no inner knot"))?;
        Ok(())
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        let curve = inputs.curve()?;
        let form = curve.periodic_form()?;
        let u = form.knots().snapped_parameter(self.u)?;
        let is_end = !curve.spline().closed && form.domain().contains(&u);
        if is_end || form.knots().multiplicity(u) == 0 {
            return Err(
                Refusal::NotThere { what: "inner knot", u: self.u, nearest: curve.nearest_joint(self.u) }.into()
            );
        }
        let result = fitting::remove_knot(&form, u)?;
        Ok(forms::with_knots(curve, &result)?.straying(Deviation::between(&form, &result)))
    }
}
