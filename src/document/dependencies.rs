//! Which objects follow which.

use std::collections::{BTreeMap, BTreeSet};

use super::{Derivation, Design, Object, ObjectId, Origin};

/// An object that depends on itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cycle(pub ObjectId);

impl Design {
    /// The object that holds the recipe, which is another one only for a further piece of a result.
    pub(crate) fn first_piece(&self, id: ObjectId) -> ObjectId {
        match self.get(id).map(|object| &object.origin) {
            Some(Origin::Piece(first)) => *first,
            Some(Origin::Authored | Origin::Derived(_)) | None => id,
        }
    }

    /// How the object, or the result that it is a piece of, is made.
    pub(crate) fn derivation(&self, id: ObjectId) -> Option<&Derivation> {
        self.get(self.first_piece(id))?.derivation()
    }

    /// The object with the further pieces of its result.
    pub(crate) fn pieces(&self, first: ObjectId) -> impl Iterator<Item = &Object> {
        let object = self.get(first);
        let further = object.and_then(Object::derivation).map_or(&[][..], |derivation| &derivation.further_pieces);
        object.into_iter().chain(further.iter().filter_map(|&id| self.get(id)))
    }

    /// Each object that holds a recipe.
    pub(crate) fn derivations(&self) -> impl Iterator<Item = (&Object, &Derivation)> {
        self.objects().iter().filter_map(|object| Some((object, object.derivation()?)))
    }

    /// The objects that hold recipes, each after all that it depends on. This is Kahn's algorithm.
    pub(crate) fn checked_dependency_order(&self) -> Result<Vec<ObjectId>, Cycle> {
        let mut inputs_left: BTreeMap<ObjectId, BTreeSet<ObjectId>> = BTreeMap::new();
        let mut dependants: BTreeMap<ObjectId, BTreeSet<ObjectId>> = BTreeMap::new();
        let mut order = Vec::new();
        for (object, derivation) in self.derivations() {
            let inputs = derivation.recipe.inputs.iter().copied();
            let derived_inputs: BTreeSet<ObjectId> = inputs.filter(|&id| self.derivation(id).is_some()).collect();
            for &input in &derived_inputs {
                dependants.entry(input).or_default().insert(object.id);
            }
            if derived_inputs.is_empty() {
                order.push(object.id);
            } else {
                inputs_left.insert(object.id, derived_inputs);
            }
        }
        let mut done = 0;
        while let Some(&input) = order.get(done) {
            done += 1;
            for dependant in dependants.remove(&input).unwrap_or_default() {
                let left = inputs_left.entry(dependant).or_default();
                left.remove(&input);
                if left.is_empty() {
                    inputs_left.remove(&dependant);
                    order.push(dependant);
                }
            }
        }
        let Some(mut stuck) = inputs_left.keys().next().copied() else { return Ok(order) };
        // It may only depend on a cycle. Enough steps from input to input end on the cycle itself.
        for _ in 0..inputs_left.len() {
            stuck = inputs_left.get(&stuck).and_then(|inputs| inputs.first().copied()).unwrap_or(stuck);
        }
        Err(Cycle(stuck))
    }

    /// Reading a file and changing a recipe both refuse a cycle, so a design has none.
    pub(crate) fn dependency_order(&self) -> Vec<ObjectId> {
        self.checked_dependency_order().unwrap_or_default()
    }

    /// Every piece that follows a source, through chains of any length.
    pub(crate) fn dependants(&self, is_source: impl Fn(ObjectId) -> bool) -> BTreeSet<ObjectId> {
        let mut dependants = BTreeSet::new();
        for id in self.dependency_order() {
            let inputs = self.derivation(id).map_or(&[][..], |derivation| &derivation.recipe.inputs);
            if inputs.iter().any(|&input| is_source(input) || dependants.contains(&input)) {
                dependants.extend(self.pieces(id).map(|piece| piece.id));
            }
        }
        dependants
    }

    /// The objects that have only their last good shape, or that follow one which has.
    pub(crate) fn outdated(&self) -> BTreeSet<ObjectId> {
        let has_failed = |id| self.derivation(id).is_some_and(|derivation| derivation.failure.is_some());
        let mut outdated = self.dependants(has_failed);
        outdated.extend(self.objects().iter().map(|object| object.id).filter(|&id| has_failed(id)));
        outdated
    }

    /// Makes plain shapes of a result's pieces.
    pub(crate) fn detach(&mut self, id: ObjectId) {
        let pieces: Vec<ObjectId> = self.pieces(self.first_piece(id)).map(|piece| piece.id).chain([id]).collect();
        for piece in pieces {
            self.set_origin(piece, Origin::Authored);
        }
    }

    pub(crate) fn set_origin(&mut self, id: ObjectId, origin: Origin) {
        if let Some(object) = self.get_mut(id) {
            object.origin = origin;
        }
    }

    /// Detaches whatever has lost an input or one of its own pieces.
    pub(super) fn detach_incomplete(&mut self) {
        let is_incomplete = |object: &&Object| object.origin.references().any(|id| self.get(id).is_none());
        let incomplete: Vec<ObjectId> = self.objects().iter().filter(is_incomplete).map(|object| object.id).collect();
        for id in incomplete {
            self.detach(id);
        }
    }
}
