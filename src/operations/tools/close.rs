use crate::analysis::Level;
use crate::document::Object;
use crate::nurbs::NurbsCurve;
use crate::operations::{
    About, Inputs, MenuItem, OperationError, Product, Section, Takes, Tool, Yields, bridge, forms, unfit,
};
use crate::shapes::{Curve, End, ShapeError};

/// Closes a curve. If its ends are apart, a new piece bridges them as smoothly as the degree allows.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Close;

impl Tool for Close {
    fn about(&self) -> About {
        About {
            name: "close",
            title: "Close",
            summary: "Close the curve and keep its shape, with a new piece if the ends are apart",
            takes: Takes::Each,
            yields: Yields::Change,
        }
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        vec![MenuItem::new(Self, Section::CurveEnds, "Close")]
    }

    fn accepts(&self, object: &Object) -> Result<(), OperationError> {
        let curve = object.curve().ok_or(ShapeError::NotACurve)?;
        if curve.spline().closed { Err(unfit("the curve is already closed")) } else { Ok(()) }
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        let curve = inputs.curve()?;
        forms::in_family(curve, &[closed(curve)?])
    }
}

fn closed(curve: &Curve) -> Result<NurbsCurve, OperationError> {
    let form = curve.nurbs();
    let ends = [End::End, End::Start].map(|end| curve.running_out(end));
    if ends[0].jet[0].distance(ends[1].jet[0]) <= curve.bounds().negligible() {
        return Ok(form.looped()?);
    }
    for level in [Level::G2, Level::G1, Level::C0] {
        if 2 * level.order() < form.degree()
            && let Ok(piece) = bridge::bridge(ends, [level; 2], [1.0; 2])
        {
            return Ok(NurbsCurve::chained(&[form.clone(), piece.lower()?])?.looped()?);
        }
    }
    Err(unfit("the ends cannot be bridged"))
}
