//! Keeping derived shapes true to their inputs.

use std::collections::BTreeSet;

use super::Takes;
use super::recipes::Built;
use super::work::Inputs;
use crate::background;
use crate::document::{Derivation, Design, Object, ObjectId, Origin, Recipe};
use crate::numbers::rounded;
use crate::shapes::Shape;

impl Design {
    fn shapes_of(&self, first: ObjectId) -> impl Iterator<Item = &Shape> {
        self.pieces(first).map(|piece| &piece.shape)
    }

    fn has_other_result(&self, first: ObjectId, before: &Self) -> bool {
        !self.shapes_of(first).eq(before.shapes_of(first))
    }

    /// Whether the recipe, an input or the gap that counts as closed differs. What was not there before came with
    /// its result.
    pub(super) fn is_stale(&self, id: ObjectId, before: &Self) -> bool {
        let (Some(now), Some(earlier)) = (self.derivation(id), before.get(id)) else { return false };
        earlier.derivation().is_none_or(|earlier| earlier.recipe != now.recipe)
            || self.tolerances().gap != before.tolerances().gap
            || now.recipe.inputs.iter().any(|&input| self.has_other_result(input, before))
    }

    /// Makes a plain shape of each result that was itself changed since `before`, while its inputs were not.
    pub(super) fn detach_edited(&mut self, before: &Self) {
        let mut stale = BTreeSet::new();
        for id in self.dependency_order() {
            let inputs = self.derivation(id).map_or(&[][..], |derivation| &derivation.recipe.inputs);
            if self.is_stale(id, before) || inputs.iter().any(|input| stale.contains(input)) {
                stale.insert(id);
            } else if before.get(id).is_some() && self.has_other_result(id, before) {
                self.detach(id);
            }
        }
    }

    /// Makes a plain shape of what followed a result that is now several plain shapes, so that it keeps every piece.
    pub(super) fn detach_followers_of_pieces(&mut self, before: &Self) {
        for id in self.dependency_order() {
            if self.scattered_input(id, before).is_some() {
                self.detach(id);
            }
        }
    }

    fn scattered_input<'a>(&self, id: ObjectId, before: &'a Self) -> Option<&'a Object> {
        let is_scattered = |input: &&ObjectId| before.pieces(**input).count() > 1 && self.derivation(**input).is_none();
        before.get(*before.derivation(id)?.recipe.inputs.iter().find(is_scattered)?)
    }

    /// Lets each tool put right the curve that it follows, as a mirror does with the ends that lie on it.
    pub(super) fn hold_inputs(&mut self, before: &Self) {
        for id in self.dependency_order() {
            let Some(recipe) = self.derivation(id).map(|derivation| &derivation.recipe) else { continue };
            let was_held = before.derivation(id).is_some_and(|earlier| earlier.recipe == *recipe);
            let input = recipe.inputs[0];
            if (!was_held || self.has_other_result(input, before))
                && let Some(source) = self.curve(input).filter(|source| !source.is_derived() && !source.locked)
                && let Ok(tool) = recipe.tool()
                && let Some(held) =
                    tool.held_input(source.curve, before.curve(input).filter(|_| was_held).map(|was| was.curve))
            {
                self.set_shape(input, held);
            }
        }
    }

    /// Runs the recipes that have gone stale since `before`, inputs first. Says whether there were any.
    ///
    /// A recipe that fails keeps the shape that it has in `shown`, the last draft of the same gesture.
    pub(super) fn regenerate(&mut self, before: &Self, shown: &Self, warnings: &mut Vec<String>) -> bool {
        let mut has_run = false;
        let order = self.dependency_order();
        background::begin("shapes", order.len());
        for id in order {
            if self.is_stale(id, before) {
                // If it was moved along with its inputs, that is the better shape to keep.
                let was_moved = self.has_other_result(id, before);
                warnings.extend(self.run_recipe(id, (!was_moved).then_some(shown)));
                has_run = true;
            }
            background::advance();
        }
        has_run
    }

    /// Takes the results that `shown` has made since `before`, except those that were moved along with their inputs.
    pub(super) fn borrow_results(&mut self, before: &Self, shown: &Self) {
        for id in self.dependency_order() {
            if let (Some(own), Some(made)) = (self.derivation(id), shown.derivation(id))
                && shown.has_other_result(id, before)
                && !self.has_other_result(id, before)
            {
                let derivation = Derivation { recipe: own.recipe.clone(), ..made.clone() };
                self.set_result(id, derivation, shown.shapes_of(id).cloned().collect());
            }
        }
    }

    /// Runs these recipes whether or not anything has changed, and then those that depend on them.
    pub(crate) fn refresh(&mut self, stale: &BTreeSet<ObjectId>) -> Vec<String> {
        let before = self.clone();
        let mut warnings = Vec::new();
        for id in self.dependency_order() {
            if stale.contains(&id) || self.is_stale(id, &before) {
                warnings.extend(self.run_recipe(id, None));
            }
        }
        warnings
    }

    /// Returns its warnings, each with the object's name.
    fn run_recipe(&mut self, id: ObjectId, shown: Option<&Self>) -> Vec<String> {
        let (Some(object), Some(old)) = (self.get(id), self.derivation(id)) else { return Vec::new() };
        let name = object.quoted_name();
        let recipe = old.recipe.clone();
        match recipe.tool().and_then(|tool| self.build(&*tool, &recipe.inputs, recipe.tolerance)) {
            Ok(built) => {
                let derivation = self.judged(Derivation::new(recipe), &built);
                let warnings = derivation.warnings.iter().map(|warning| format!("{name}: {warning}")).collect();
                self.set_result(id, derivation, built.shapes);
                warnings
            }
            Err(error) => {
                let source = shown.filter(|shown| shown.derivation(id).is_some()).unwrap_or(self);
                let last_good = source.shapes_of(id).cloned().collect();
                self.set_result(
                    id,
                    Derivation { failure: Some(error.to_string()), ..Derivation::new(recipe) },
                    last_good,
                );
                vec![format!("{name} keeps its last good shape: {error}")]
            }
        }
    }

    /// The derivation with what its tool measured. A result that misses the tolerance is kept, and says so.
    pub(super) fn judged(&self, mut derivation: Derivation, built: &Built) -> Derivation {
        derivation.deviation = built.deviation.distance;
        derivation.warnings.clone_from(&built.warnings);
        derivation.marks.clone_from(&built.marks);
        let objects: Vec<&Object> = self.pieces(derivation.recipe.inputs[0]).collect();
        let inputs = Inputs { design: self, objects: &objects, given_tolerance: derivation.recipe.tolerance };
        if derivation.deviation > inputs.allowed() {
            let strays = format!("{} {}", rounded(derivation.deviation, 3), self.units().symbol());
            derivation.warnings.push(format!("it strays by {strays}, which is more than its tolerance allows"));
            derivation.marks.push(built.deviation.between[0]);
        }
        derivation
    }

    /// Gives a derived object its shapes. Further pieces keep their ids for as long as there are that many.
    pub(super) fn set_result(&mut self, id: ObjectId, mut derivation: Derivation, shapes: Vec<Shape>) {
        let Some(first) = self.get(id).cloned() else { return };
        let mut old_pieces = first.derivation().map_or(Vec::new(), |old| old.further_pieces.clone()).into_iter();
        derivation.further_pieces.clear();
        for (index, shape) in shapes.into_iter().enumerate() {
            if index == 0 {
                self.set_shape(id, shape);
            } else if let Some(piece) = old_pieces.next() {
                self.set_shape(piece, shape);
                derivation.further_pieces.push(piece);
            } else {
                let piece = self.add_like(&first, shape);
                piece.name = format!("{} ({})", first.name, index + 1);
                piece.origin = Origin::Piece(id);
                derivation.further_pieces.push(piece.id);
            }
        }
        self.set_origin(id, derivation.into());
        let spare: BTreeSet<ObjectId> = old_pieces.collect();
        if !spare.is_empty() {
            self.retain(|object| !spare.contains(&object.id));
        }
    }

    /// The objects that held a recipe in `before`, and are plain shapes now.
    pub(crate) fn detached_since<'a>(&'a self, before: &'a Self) -> impl Iterator<Item = &'a Object> {
        let is_plain_now = |piece: &Object| self.get(piece.id).filter(|now| !now.is_derived());
        before.derivations().filter_map(move |(object, _)| before.pieces(object.id).find_map(is_plain_now))
    }

    /// Says what has stopped following without being asked to, and why.
    pub(super) fn report_detached(&self, before: &Self) -> Vec<String> {
        let mut warnings = Vec::new();
        for object in self.detached_since(before) {
            let first = before.first_piece(object.id);
            let inputs = before.derivation(first).map_or(&[][..], |derivation| &derivation.recipe.inputs);
            let is_changed = |piece: &Object| self.get(piece.id).is_none_or(|now| now.shape != piece.shape);
            let name = object.quoted_name();
            if let Some(gone) = inputs.iter().find(|&&input| self.get(input).is_none()).and_then(|&id| before.get(id)) {
                warnings.push(format!("{name} is a plain shape now, because its input {} is gone", gone.quoted_name()));
            } else if let Some(input) = self.scattered_input(first, before) {
                let input = input.quoted_name();
                warnings
                    .push(format!("{name} is a plain shape now, because its input {input} is several plain shapes"));
            } else if before.pieces(first).any(is_changed) {
                warnings.push(format!(
                    "{name} no longer follows its inputs, because it was changed in a way that they cannot give"
                ));
            }
        }
        warnings
    }

    /// For an input that has shed these parts: each gets a follower like the input's own, such as a mirror image.
    /// Warns where that cannot be, because a follower has several inputs or is itself followed.
    pub(super) fn follow_parts(&mut self, input: ObjectId, parts: &[ObjectId], before: &Self) -> Vec<String> {
        let mut warnings = Vec::new();
        let name = before.get(input).map(Object::quoted_name).unwrap_or_default();
        for follower in before.direct_dependants(input) {
            let Some(Derivation { recipe, .. }) = follower.derivation() else { continue };
            let takes_each = recipe.tool().is_ok_and(|tool| tool.about().takes == Takes::Each);
            if !takes_each || before.direct_dependants(follower.id).next().is_some() {
                warnings.push(format!("{} follows only the first piece of {name}", follower.quoted_name()));
                continue;
            }
            for (number, &part) in (2..).zip(parts) {
                let copy = self.add_like(follower, follower.shape.clone());
                copy.name = format!("{} ({number})", follower.name);
                let id = copy.id;
                self.set_origin(id, Derivation::new(Recipe { inputs: vec![part], ..recipe.clone() }).into());
                let said = self.run_recipe(id, None);
                if let Some(failure) = self.derivation(id).and_then(|derivation| derivation.failure.clone()) {
                    warnings
                        .push(format!("{} cannot follow piece {number} of {name}: {failure}", follower.quoted_name()));
                    self.retain(|object| object.id != id);
                } else {
                    warnings.extend(said);
                }
            }
        }
        warnings
    }
}
