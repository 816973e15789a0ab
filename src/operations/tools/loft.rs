use crate::nurbs::NurbsSurface;
use crate::operations::{About, Inputs, MenuItem, OperationError, Product, Section, Takes, Tool, Yields, skinning};

/// Adds a smooth surface through curves, in their order. Through two it is ruled.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Loft;

impl Tool for Loft {
    fn about(&self) -> About {
        About {
            name: "loft",
            title: "Loft",
            summary: "Add a smooth surface through the curves, in their order",
            takes: Takes::Curves { least: 2, most: usize::MAX, advice: "a loft takes two curves or more" },
            yields: Yields::Addition,
        }
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        vec![MenuItem::new(Self, Section::SurfacesFromCurves, "Loft")]
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        skinning::skin(NurbsSurface::lofted(&skinning::aligned(&inputs.curves()?)?))
    }

    fn name_for(&self, _: &str) -> String {
        "Loft".into()
    }
}
