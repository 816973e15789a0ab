use crate::analysis::Deviation;
use crate::document::Object;
use crate::fitting;
use crate::operations::{
    About, COARSE_TOLERANCE, Change, Inputs, MenuItem, OperationError, Product, Section, Takes, Tool, Yields, forms,
    unfit,
};
use crate::shapes::Surface;

/// Removes every knot of a curve, or point of a T-spline, that the tolerance can spare.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Simplify;

impl Tool for Simplify {
    fn about(&self) -> About {
        About {
            name: "simplify",
            title: "Simplify",
            summary: "Remove the knots of a curve or the points of a T-spline that a tolerance can spare",
            takes: Takes::Each,
            yields: Yields::Change,
        }
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        vec![
            MenuItem::new(Self, Section::CurveShaping, "Simplify…")
                .tooltip("Remove every knot that a tolerance can spare"),
            MenuItem::new(Self, Section::SurfaceKnots, "Simplify T-spline…")
                .tooltip("Remove the points that a tolerance can spare"),
        ]
    }

    fn accepts(&self, object: &Object) -> Result<(), OperationError> {
        if !object.shape.has_area() {
            object.shape.as_curve()?;
        } else if object.shape.t_spline().is_none() {
            return Err(unfit("this takes a curve or a T-spline; convert the surface to one first"));
        }
        Ok(())
    }

    fn first_tolerance(&self) -> Option<f64> {
        Some(COARSE_TOLERANCE)
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        if let Some(old) = inputs.first().shape.t_spline() {
            let (simple, deviation) = old.simplified(inputs.allowed())?;
            let [count, former] = [&simple, old].map(|own| own.points().len());
            let finding = format!(
                "kept {count} of {former} points; a NURBS of the same shape would need {}",
                simple.nurbs_count()
            );
            let simple = Surface::of_t_spline(simple)?;
            let has_opened = simple.open_borders() > inputs.surface()?.open_borders();
            let mut product = Product { findings: vec![finding], deviation, ..Change::Reshaped(simple.into()).into() };
            if has_opened {
                product.warn(
                    "a seam or a pole has come apart within the tolerance, so the surface is no longer closed there",
                    [],
                );
            }
            return Ok(product);
        }
        let curve = inputs.curve()?;
        let form = curve.periodic_form()?;
        let result = fitting::simplify(&form, inputs.allowed());
        if result.points().len() == form.points().len() {
            return Err(unfit("no knot can go within the tolerance"));
        }
        Ok(forms::with_knots(curve, &result)?.straying(Deviation::between(&form, &result)))
    }
}
