use crate::analysis::Deviation;
use crate::document::{Object, ObjectId};
use crate::nurbs::NurbsCurve;
use crate::operations::{
    About, FINE_TOLERANCE, Inputs, MenuItem, OperationError, Product, Refusal, Section, Situation, Takes, Tool, Yields,
    unfit,
};
use crate::shapes::{Curve, End, ShapeError, Spline};

/// Joins other curves onto the first, one after another for as long as an end touches.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Join;

impl Tool for Join {
    fn about(&self) -> About {
        About {
            name: "join",
            title: "Join",
            summary: "Make one curve of those whose ends touch",
            takes: Takes::Partners { least: 1, most: usize::MAX },
            yields: Yields::Change,
        }
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        vec![MenuItem::new(Self, Section::CurveParts, "Join").keys("Ctrl+J")]
    }

    fn accepts(&self, object: &Object) -> Result<(), OperationError> {
        let curve = object.curve().ok_or(ShapeError::NotACurve)?;
        if curve.spline().closed { Err(unfit("a closed curve has no ends")) } else { Ok(()) }
    }

    fn suggest(&mut self, situation: &mut Situation) -> Result<(), OperationError> {
        let partners: Vec<ObjectId> = situation.open_partners().map(|other| other.id).collect();
        if partners.is_empty() {
            return Err(unfit("there is no other open curve to join"));
        }
        situation.objects.extend(partners);
        situation.tolerance = situation.tolerance.max(situation.pixel);
        Ok(())
    }

    fn first_tolerance(&self) -> Option<f64> {
        Some(FINE_TOLERANCE)
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        let first = inputs.first().id;
        let mut whole = inputs.curve()?.clone();
        let mut waiting: Vec<(ObjectId, &Curve)> =
            inputs.objects.iter().map(|object| object.id).zip(inputs.curves()?).skip(1).collect();
        if waiting.iter().any(|(id, other)| *id == first || other.spline().closed) {
            return Err(unfit("joining takes two open curves"));
        }
        let mut joined = Vec::new();
        let mut widest = Deviation::default();
        while !whole.spline().closed {
            let gaps = waiting.iter().map(|(_, other)| gap(&whole, other)).enumerate();
            let Some((index, nearest)) = gaps.min_by(|a, b| a.1.distance.total_cmp(&b.1.distance)) else { break };
            if nearest.distance > inputs.allowed() && joined.is_empty() {
                return Err(Refusal::EndsApart(nearest.distance).into());
            } else if nearest.distance > inputs.allowed() {
                break;
            }
            let (id, other) = waiting.remove(index);
            whole = chained(&whole, other)?;
            widest = widest.wider(nearest);
            joined.push(id);
        }
        let mut design = inputs.design.clone();
        design.set_shape(first, whole);
        design.retain(|object| !joined.contains(&object.id));
        // The pins of the curves that went belong to the whole one now.
        design.pins.clone_from(&inputs.design.pins);
        let warnings = design.find_pins_again(inputs.design, 2.0 * widest.distance);
        Ok(Product { warnings, ..Product::from(design).straying(widest) })
    }
}

fn gap(a: &Curve, b: &Curve) -> Deviation {
    let [own, theirs] = a.nearest_ends(b);
    let between = [a.end_point(own), b.end_point(theirs)];
    Deviation { distance: between[0].distance(between[1]), between }
}

/// `a` keeps its direction, and `b` is turned to follow or to lead it.
fn chained(a: &Curve, b: &Curve) -> Result<Curve, OperationError> {
    let [own, theirs] = a.nearest_ends(b);
    let turned = if own == theirs { b.nurbs().reversed()? } else { b.nurbs().clone() };
    let parts = if own == End::End { [a.nurbs().clone(), turned] } else { [turned, a.nurbs().clone()] };
    let mut whole = NurbsCurve::chained(&parts)?;
    if whole.ends_meet() {
        whole = whole.looped()?;
    }
    Ok(Curve::new(Spline::like(&whole, a.spline().family.heir()))?)
}
