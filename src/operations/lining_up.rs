//! What aligning and distributing share: moving each shape as a whole along one axis.

use std::collections::{BTreeMap, BTreeSet};

use glam::{DAffine3, DVec3};

use super::{Inputs, OperationError, Product, unfit};
use crate::document::{Design, Object, ObjectId, compounds};
use crate::nurbs::Bounds;

/// A shape with all its outlines, and with whatever follows it among the inputs.
pub struct Unit {
    objects: BTreeSet<ObjectId>,
    pub bounds: Bounds,
}

/// The first object that this one follows, through any chain, if that is among `chosen`.
fn leader<'a>(design: &'a Design, mut object: &'a Object, chosen: &BTreeSet<ObjectId>) -> &'a Object {
    while let Some(derivation) = design.derivation(object.id)
        && let Some(input) = derivation.recipe.inputs.iter().find(|input| chosen.contains(input))
        && let Some(input) = design.get(*input)
    {
        object = input;
    }
    object
}

pub fn units(inputs: &Inputs, least: usize) -> Result<Vec<Unit>, OperationError> {
    let chosen: BTreeSet<ObjectId> = inputs.objects.iter().map(|object| object.id).collect();
    let leaders: Vec<&Object> = inputs.objects.iter().map(|object| leader(inputs.design, object, &chosen)).collect();
    let mut units = Vec::new();
    let mut places = BTreeMap::new();
    let independent = inputs.objects.iter().zip(&leaders).filter(|(object, leader)| object.id == leader.id);
    for shape in compounds(independent.map(|(object, _)| *object)) {
        places.extend(shape.iter().map(|object| (object.id, units.len())));
        units.push(Unit { objects: BTreeSet::new(), bounds: Bounds::EMPTY });
    }
    for (object, leader) in inputs.objects.iter().zip(leaders) {
        let unit = &mut units[places[&leader.id]];
        unit.objects.insert(object.id);
        unit.bounds = unit.bounds.union(object.shape.tight_bounds());
    }
    if units.len() < least {
        return Err(unfit(if least == 2 { "select two shapes or more" } else { "select three shapes or more" }));
    }
    Ok(units)
}

pub fn moved<'a>(
    inputs: &Inputs,
    axis: usize,
    moves: impl Iterator<Item = (&'a Unit, f64)>,
) -> Result<Product, OperationError> {
    let mut design = inputs.design.clone();
    for (unit, distance) in moves {
        design.map_objects(&unit.objects, DAffine3::from_translation(DVec3::AXES[axis] * distance))?;
    }
    Ok(design.into())
}
