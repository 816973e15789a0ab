use super::convert::Convert;
use crate::document::Object;
use crate::operations::{
    About, AnyFamily, Change, Inputs, MenuItem, NOT_A_SURFACE, OperationError, Product, Section, Setting, Situation,
    Takes, Tool, Yields, forms, unfit,
};
use crate::shapes::{Family, PatchFamily, Surface};

const KEYS: [&str; 9] = ["1", "2", "3", "4", "5", "6", "7", "8", "9"];

/// Keeps the points, and reads them as another family.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Switch {
    /// A family of curves or of surfaces.
    pub family: AnyFamily,
}

impl Switch {
    /// Takes a [`Family`](crate::Family) or a [`PatchFamily`](crate::PatchFamily).
    pub fn to(family: impl Into<AnyFamily>) -> Self {
        Self { family: family.into() }
    }
}

impl Tool for Switch {
    fn about(&self) -> About {
        About {
            name: "switch",
            title: "Switch family",
            summary: "Keep the points, and read them as another family",
            takes: Takes::Each,
            yields: Yields::Change,
        }
    }

    fn settings(&mut self) -> Vec<Setting<'_>> {
        vec![self.family.setting()]
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        let mut items = Vec::new();
        for (index, family) in Family::ALL.into_iter().enumerate() {
            let item = MenuItem::new(Self::to(family), Section::CurveFamily, family.name());
            items.push(item.keys(KEYS.get(index).unwrap_or(&"")).tooltip(family.description()).at_once());
        }
        for family in PatchFamily::ALL {
            items.push(
                MenuItem::new(Self::to(family), Section::SurfaceFamily, family.name())
                    .tooltip(family.description())
                    .at_once(),
            );
        }
        items
    }

    fn accepts(&self, object: &Object) -> Result<(), OperationError> {
        match self.family {
            AnyFamily::Curve(_) => forms::own_points(object).map(drop),
            AnyFamily::TSpline => Convert::to(self.family).accepts(object),
            AnyFamily::Surface(_) if object.shape.t_spline().is_some() => {
                Err(unfit("the points of a T-spline do not stand in rows; convert it instead"))
            }
            AnyFamily::Surface(family) => {
                Ok(object.surface().ok_or(NOT_A_SURFACE)?.patch().clone().switch_to(family)?)
            }
        }
    }

    fn is_in_force(&self, situation: &Situation) -> bool {
        AnyFamily::of(situation.active) == Some(self.family)
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        match self.family {
            AnyFamily::Curve(family) => Product::edited(inputs.curve()?, |spline| {
                spline.switch_to(family);
                Ok(())
            }),
            AnyFamily::TSpline => Convert::to(self.family).run(inputs),
            AnyFamily::Surface(family) => {
                let mut patch = inputs.surface()?.patch().clone();
                patch.switch_to(family)?;
                Ok(Change::Reshaped(Surface::new(patch)?.into()).into())
            }
        }
    }
}
