use crate::document::Object;
use crate::numbers::brief;
use crate::nurbs::{Along, Side};
use crate::operations::{
    About, Field, Inputs, MenuItem, NOT_A_SURFACE, OperationError, Product, Section, Setting, Situation, Takes, Tool,
    Yields, unfit,
};
use crate::shapes::Spline;

/// Adds the curve on a surface where one parameter has a value.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Isocurve {
    /// The parameter that is held.
    pub along: Along,
    /// Its value.
    pub u: f64,
    /// Whether the value is a share of the domain, from 0 to 1.
    pub is_share: bool,
}

impl Isocurve {
    /// The curve on which one parameter has this value.
    pub fn at(along: Along, u: f64) -> Self {
        Self { along, u, is_share: false }
    }
}

impl Tool for Isocurve {
    fn about(&self) -> About {
        About {
            name: "isocurve",
            title: "Isocurve",
            summary: "Add the curve on a surface where one parameter has a value",
            takes: Takes::One,
            yields: Yields::Addition,
        }
    }

    fn settings(&mut self) -> Vec<Setting<'_>> {
        let value = if self.is_share {
            Setting::new("u", "Share", Field::Number(&mut self.u, 0.0..=1.0), "How far through the domain it lies")
        } else {
            Setting::parameter(&mut self.u)
        };
        vec![
            Setting::along(&mut self.along),
            value,
            Setting::new(
                "share",
                "As a share",
                Field::Flag(&mut self.is_share),
                "Read the value as a share of the domain, from 0 to 1",
            )
            .named(),
        ]
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        let item = |along: Along| {
            let item =
                MenuItem::new(Self::at(along, 0.0), Section::SurfaceParts, format!("Isocurve at {}", along.name()));
            item.tooltip("Add the curve on which this parameter is as at the cursor")
        };
        Along::BOTH.map(item).into()
    }

    fn accepts(&self, object: &Object) -> Result<(), OperationError> {
        object.surface().ok_or(NOT_A_SURFACE)?;
        Ok(())
    }

    fn suggest(&mut self, situation: &mut Situation) -> Result<(), OperationError> {
        self.u = situation.parameter(Some(self.along));
        Ok(())
    }

    /// The domain changes with the knots, and with the spacing of a curve that the surface was made from.
    fn prepare_to_follow(&mut self, inputs: &Inputs) {
        let Ok(surface) = inputs.surface() else { return };
        let knots = surface.nurbs().knots_along(self.along);
        if !self.is_share && knots.checked_parameter(self.u).is_ok() {
            self.u = knots.share_of(self.u);
            self.is_share = true;
        }
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        let form = inputs.surface()?.nurbs();
        let knots = form.knots_along(self.along);
        if self.is_share && !(0.0..=1.0).contains(&self.u) {
            return Err(unfit("a share of the domain is from 0 to 1"));
        }
        let value = if self.is_share { knots.at_share(self.u) } else { knots.snapped_parameter(self.u)? };
        Product::curves([Spline::from_nurbs(&form.isocurve(self.along.other(), value, Side::After)?)])
    }

    fn name_for(&self, first_input: &str) -> String {
        if self.is_share {
            format!("{first_input} isocurve")
        } else {
            format!("{first_input} at {} = {}", self.along.name(), brief(self.u))
        }
    }
}
