//! Moving, turning, scaling and shearing whole objects, with the recipes of those that follow one another.

use std::collections::{BTreeMap, BTreeSet};

use glam::{DAffine3, DVec3};

use super::plane_image::without_rounding;
use super::recipes::mapped_exactly;
use crate::document::{Derivation, Design, ObjectId, Recipe};
use crate::shapes::ShapeError;

impl Design {
    /// Maps each object once. A derived one goes on following if its inputs move too and its tool can go along.
    pub(crate) fn map_objects(&mut self, chosen: &BTreeSet<ObjectId>, map: DAffine3) -> Result<(), ShapeError> {
        if map == DAffine3::IDENTITY {
            return Ok(());
        }
        let order = self.dependency_order();
        let mut carried = self.carried_recipes(&order, chosen, map);
        let mut moved = chosen.clone();
        // Backwards, so that a link in the middle of a chain goes along when both ends were chosen.
        for &id in order.iter().rev() {
            if !self.pieces(id).any(|piece| moved.contains(&piece.id)) {
                continue;
            }
            match carried.remove(&id).zip(self.derivation(id)) {
                Some((recipe, derivation)) => {
                    moved.extend(&recipe.inputs);
                    let derivation =
                        Derivation { recipe, deviation: derivation.deviation * growth(map), ..derivation.clone() };
                    moved.extend(self.pieces(id).map(|piece| piece.id));
                    self.set_origin(id, derivation.into());
                }
                None => self.detach(id),
            }
        }
        // The outlines of a shape share one stroke, which stays as it is unless all of them grow.
        let staying = self.objects().iter().filter(|object| object.group.is_some() && !moved.contains(&object.id));
        let parted: BTreeSet<_> = staying.map(|object| object.group).collect();
        for id in moved {
            if let Some(object) = self.get_mut(id) {
                object.shape = mapped_exactly(&object.shape, map)?;
                if !parted.contains(&object.group) {
                    object.paint = object.paint.scaled(stroke_growth(map));
                }
            }
        }
        Ok(())
    }

    /// The recipes that could go along with the chosen objects, as they would then be.
    fn carried_recipes(
        &self,
        order: &[ObjectId],
        chosen: &BTreeSet<ObjectId>,
        map: DAffine3,
    ) -> BTreeMap<ObjectId, Recipe> {
        let mut carried = BTreeMap::new();
        for &id in order {
            let Some(Derivation { recipe, .. }) = self.derivation(id) else { continue };
            let moves = |&input: &ObjectId| {
                carried.contains_key(&input) || self.pieces(input).all(|piece| chosen.contains(&piece.id))
            };
            if recipe.inputs.iter().all(moves)
                && let Some(first_input) = self.get(recipe.inputs[0])
                && let Ok(mut tool) = recipe.tool()
                && tool.carry(map, &first_input.shape)
            {
                let tolerance = recipe.tolerance.map(|tolerance| tolerance * growth(map));
                carried.insert(id, Recipe::new(&*tool, recipe.inputs.clone(), tolerance));
            }
        }
        carried
    }

    /// The whole design under a map, with its pins on the same joints.
    pub(crate) fn mapped(&self, map: DAffine3) -> Result<Self, ShapeError> {
        let mut mapped = self.clone();
        mapped.map_objects(&self.objects().iter().map(|object| object.id).collect(), map)?;
        mapped.follow_pins(self);
        Ok(mapped)
    }

    /// Adds copies of another design's objects, at their true size in this one's units.
    pub(crate) fn merge(&mut self, other: &Self) -> Result<Vec<ObjectId>, ShapeError> {
        let scale = other.units().millimetres() / self.units().millimetres();
        Ok(self.append(&other.mapped(DAffine3::from_scale(DVec3::splat(scale)))?))
    }
}

/// A stroke has one width all round, so under an uneven map it takes the mean.
fn stroke_growth(map: DAffine3) -> f64 {
    let growth = map.matrix3.x_axis.cross(map.matrix3.y_axis).length().sqrt();
    if growth.is_normal() { without_rounding(growth) } else { 1.0 }
}

/// The most that the map stretches one of the axes.
fn growth(map: DAffine3) -> f64 {
    without_rounding(DVec3::AXES.iter().map(|&axis| map.transform_vector3(axis).length()).fold(0.0, f64::max))
}
