use super::branches::Branches;
use crate::analysis::Deviation;
use crate::document::Object;
use crate::operations::{
    About, AnyFamily, Change, FINE_TOLERANCE, Inputs, MenuItem, OperationError, Product, Section, Setting, Situation,
    Takes, Tool, Yields, unfit,
};
use crate::shapes::{Curve, Family, Patch, PatchFamily, Spline, Surface, TSpline};

/// Keeps the shape in another family. It also makes a spline of a conic, a formula or each branch of an
/// implicit curve, and a surface of a quadric.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Convert {
    /// A family of curves or of surfaces.
    pub family: AnyFamily,
}

impl Convert {
    /// Takes a [`Family`](crate::Family), a [`PatchFamily`](crate::PatchFamily) or [`AnyFamily::TSpline`].
    pub fn to(family: impl Into<AnyFamily>) -> Self {
        Self { family: family.into() }
    }
}

impl Tool for Convert {
    fn about(&self) -> About {
        About {
            name: "to",
            title: "Convert",
            summary: "Keep the shape in another family: exactly if possible, else to a tolerance",
            takes: Takes::Each,
            yields: Yields::Change,
        }
    }

    fn settings(&mut self) -> Vec<Setting<'_>> {
        vec![self.family.setting()]
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        let mut items = Vec::new();
        for family in Family::ALL {
            items.push(MenuItem::new(
                Self::to(family),
                Section::CurveConversion,
                format!("To {}", family.in_sentence()),
            ));
        }
        for family in PatchFamily::ALL {
            let item = MenuItem::new(Self::to(family), Section::SurfaceConversion, family.conversion_label());
            items.push(item.tooltip("Convert, keeping the shape exactly"));
        }
        let item = MenuItem::new(Self::to(AnyFamily::TSpline), Section::SurfaceConversion, "To a T-spline");
        items.push(item.tooltip(AnyFamily::T_SPLINE_DESCRIPTION));
        items
    }

    fn accepts(&self, object: &Object) -> Result<(), OperationError> {
        match self.family {
            AnyFamily::Curve(_) if object.shape.has_area() => {
                Err(unfit("that family is for curves only; a surface takes one such as nurbs-surface"))
            }
            AnyFamily::Surface(_) | AnyFamily::TSpline if object.surfaces().is_empty() => {
                Err(unfit("this shape has no exact form as a surface"))
            }
            AnyFamily::Curve(_) | AnyFamily::Surface(_) | AnyFamily::TSpline => Ok(()),
        }
    }

    fn suggest(&mut self, situation: &mut Situation) -> Result<(), OperationError> {
        let is_curve = situation.active.curve().is_some();
        if is_curve && AnyFamily::of(situation.active) == Some(self.family) {
            return Err(unfit("the curve is already of this family"));
        }
        if self.family == AnyFamily::TSpline && situation.active.shape.t_spline().is_some() {
            return Err(unfit("the surface is a T-spline already"));
        }
        Ok(())
    }

    fn first_tolerance(&self) -> Option<f64> {
        Some(FINE_TOLERANCE)
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        match self.family {
            AnyFamily::Curve(family) if inputs.first().implicit().is_some() => converted_branches(inputs, family),
            AnyFamily::Curve(family) => {
                let curve = inputs.curve()?;
                if family == curve.spline().family {
                    return Product::curves([curve.spline().clone()]);
                }
                let (spline, deviation) = Spline::converted(&curve.periodic_form()?, family, inputs.tolerance())?;
                Ok(Product::curves([spline])?.straying(deviation))
            }
            AnyFamily::TSpline => t_splines(inputs.first()),
            AnyFamily::Surface(family) => {
                let mut patches = Vec::new();
                for form in inputs.first().surfaces() {
                    patches.extend(Patch::converted(form, family)?);
                }
                Product::patches(patches)
            }
        }
    }
}

/// The fit and the conversion get half of the tolerance each.
fn converted_branches(inputs: &Inputs, family: Family) -> Result<Product, OperationError> {
    let tolerance = inputs.tolerance() / 2.0;
    let mut product = Branches.run(&Inputs { given_tolerance: Some(tolerance), ..*inputs })?;
    let mut widest = Deviation::default();
    if let Change::Shapes(shapes) = &mut product.change {
        for shape in shapes {
            let (spline, deviation) = Spline::converted(&shape.as_curve()?.periodic_form()?, family, tolerance)?;
            *shape = Curve::new(spline)?.into();
            widest = widest.wider(deviation);
        }
    }
    product.deviation.distance += widest.distance;
    Ok(product)
}

fn t_splines(object: &Object) -> Result<Product, OperationError> {
    if object.shape.t_spline().is_some() {
        return Ok(Change::Reshaped(object.shape.clone()).into());
    }
    let mut shapes = Vec::new();
    for form in object.surfaces() {
        shapes.push(Surface::of_t_spline(TSpline::from_nurbs(form)?)?.into());
    }
    let mut product = Product::from(Change::Shapes(shapes));
    if object.surfaces().iter().any(|form| form.periodic().contains(&true)) {
        product.warn("a T-spline cannot be closed, so its seam is now two edges that only lie on one another", []);
    }
    Ok(product)
}
