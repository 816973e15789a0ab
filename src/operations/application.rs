//! An edit while it is being made: its tool is run on each group of inputs, and the results go into the design.

use std::collections::{BTreeMap, BTreeSet};

use glam::DAffine3;

use super::edit::Edit;
use super::error::{OperationError, Refusal, unfit};
use super::outcome::Outcome;
use super::placement::Placement;
use super::recipes::Built;
use super::tool::{Painting, Takes, Tool, Yields};
use super::work::{Change, Inputs};
use crate::analysis::Deviation;
use crate::background;
use crate::document::{Derivation, Design, Group, Object, ObjectId, Paint, Recipe};

/// The tolerance that a refusal names is rounded for the message, so it is this much more than is needed.
const TOLERANCE_MARGIN: f64 = 1.01;

/// In letters. Longer names all look alike in the object list.
const LONG_NAME: usize = 24;

impl Design {
    /// The objects, with each further piece of a result taken for the whole of it.
    pub(super) fn whole_inputs(&self, objects: &[ObjectId]) -> Result<Vec<&Object>, Refusal> {
        objects.iter().map(|&id| self.get(self.first_piece(id)).ok_or(Refusal::NotInDesign)).collect()
    }

    pub(super) fn recipe_for(&self, edit: &Edit, objects: &[&Object]) -> Recipe {
        let mut tool = edit.tool.clone();
        tool.prepare_to_follow(&Inputs { design: self, objects, given_tolerance: edit.tolerance });
        Recipe::new(&*tool, objects.iter().map(|object| object.id).collect(), edit.tolerance)
    }
}

/// Every run of its tool sees the design as it was `before`.
pub struct Application<'a> {
    edit: &'a Edit,
    before: &'a Design,
    design: &'a mut Design,
    outcome: Outcome,
    /// Those that follow another of the edit's objects, and so need no change of their own.
    followers: BTreeSet<ObjectId>,
    /// These changes are made to all their objects together, at the end.
    mapped: Option<(DAffine3, BTreeSet<ObjectId>)>,
    removed: BTreeSet<ObjectId>,
    has_replaced: bool,
    next_group: Group,
    /// For each group, that of its copies.
    copied_groups: BTreeMap<Group, Group>,
}

impl<'a> Application<'a> {
    pub fn new(edit: &'a Edit, before: &'a Design, design: &'a mut Design) -> Self {
        let is_suited = |id: &ObjectId| before.get(*id).is_some_and(|object| edit.tool.accepts(object).is_ok());
        let suited: BTreeSet<ObjectId> = edit.objects.iter().copied().filter(is_suited).collect();
        let is_each = edit.tool.about().takes == Takes::Each;
        Self {
            edit,
            before,
            design,
            outcome: Outcome::default(),
            followers: before.dependants(|id| is_each && suited.contains(&id)),
            mapped: None,
            removed: BTreeSet::new(),
            has_replaced: false,
            next_group: before.unused_group(),
            copied_groups: BTreeMap::new(),
        }
    }

    fn fresh_group(&mut self) -> Group {
        let Group(number) = self.next_group;
        std::mem::replace(&mut self.next_group, Group(number + 1))
    }

    /// The inputs of each run of the tool.
    fn groups(&self) -> Result<Vec<Vec<&'a Object>>, Refusal> {
        let takes = self.edit.tool.about().takes;
        let mut chosen = self.edit.objects.clone();
        if takes == Takes::Shapes {
            chosen.extend(self.before.with_their_groups(self.edit.objects.iter().copied()));
        }
        let mut objects = if self.edit.placement == Placement::Following {
            self.before.whole_inputs(&chosen)?
        } else {
            chosen.iter().map(|&id| self.before.get(id).ok_or(Refusal::NotInDesign)).collect::<Result<_, _>>()?
        };
        if matches!(takes, Takes::Each | Takes::Region | Takes::Shapes) {
            let mut seen = BTreeSet::new();
            objects.retain(|object| seen.insert(object.id));
        }
        if takes != Takes::Each {
            return Ok(vec![objects]);
        }
        Ok(objects.into_iter().map(|object| vec![object]).collect())
    }

    pub fn run(mut self) -> Result<Outcome, OperationError> {
        let groups = self.groups()?;
        let mut refusals = Vec::new();
        background::begin("objects", groups.len());
        for objects in &groups {
            let inputs = Inputs { design: self.before, objects, given_tolerance: self.edit.tolerance };
            let first = inputs.first();
            match if self.edit.adds() { self.add(&inputs) } else { self.change(&inputs) } {
                Ok(warnings) if groups.len() == 1 => self.outcome.warnings.extend(warnings),
                Ok(warnings) => {
                    let name = first.quoted_name();
                    self.outcome.warnings.extend(warnings.iter().map(|warning| format!("{name}: {warning}")));
                }
                Err(error) if error.tolerance_needed().is_some() => return Err(error.on(first.id)),
                Err(error) => refusals.push((first, error)),
            }
            background::advance();
        }
        if let Some((object, error)) = refusals.first() {
            if refusals.len() == groups.len() {
                return Err(error.clone().on(object.id));
            }
            let name = object.quoted_name();
            let count = refusals.len();
            self.outcome.warnings.push(format!("{count} of the objects stayed as they were, first {name}: {error}"));
        }
        self.finish()
    }

    fn finish(mut self) -> Result<Outcome, OperationError> {
        if let Some((map, objects)) = &self.mapped {
            self.design.map_objects(objects, *map)?;
        }
        if !self.removed.is_empty() {
            self.design.retain(|object| !self.removed.contains(&object.id));
        }
        if self.edit.tool.about().name != "to" {
            self.report_lost_t_meshes();
        }
        if self.has_replaced {
            let warnings = self.design.find_pins_again(self.before, 2.0 * self.outcome.deviation());
            self.outcome.warnings.extend(warnings);
        }
        Ok(self.outcome)
    }

    /// Most tools work on the exact NURBS of a T-spline, and leave that in its place.
    fn report_lost_t_meshes(&mut self) {
        for old in self.before.objects().iter().filter(|object| object.shape.t_spline().is_some()) {
            if self.design.get(old.id).is_some_and(|now| now.shape.t_spline().is_none()) {
                let name = old.quoted_name();
                self.outcome
                    .warnings
                    .push(format!("{name} is no longer a T-spline; the tool worked on its exact NURBS"));
            }
        }
    }

    /// Refuses a deviation that is more than the edit allows, and records any other.
    fn judge(&mut self, inputs: &Inputs, deviation: Deviation) -> Result<(), Refusal> {
        if deviation.distance > self.edit.tool.allowance(inputs) && !self.edit.accepts_a_miss {
            return Err(Refusal::NeedsTolerance(deviation.distance * TOLERANCE_MARGIN));
        }
        if deviation.distance > 0.0 {
            self.outcome.deviations.push((inputs.first().id, deviation));
        }
        Ok(())
    }

    /// Changes the first input, and returns the tool's warnings.
    fn change(&mut self, inputs: &Inputs) -> Result<Vec<String>, OperationError> {
        let first = inputs.first();
        let product = self.edit.tool.run_if_suited(inputs);
        let is_follower = self.followers.contains(&first.id);
        if is_follower && !product.as_ref().is_ok_and(|product| !product.change.reshapes()) {
            return Ok(Vec::new());
        }
        let mut product = product?;
        self.judge(inputs, inputs.beyond_rounding(product.deviation))?;
        match product.change {
            Change::Shapes(shapes) => {
                let parts = self.design.replace_by_parts(first, shapes);
                if !parts.is_empty() {
                    product.warnings.extend(self.design.follow_parts(first.id, &parts, self.before));
                }
                self.has_replaced = true;
            }
            Change::Regrouped(groups) => {
                let common = (self.edit.tool.painting() == Painting::AsOneShape).then(|| self.fresh_group());
                for (id, shapes) in groups {
                    match self.design.get_mut(id) {
                        Some(object) if !shapes.is_empty() => {
                            object.group = common.or(object.group);
                            let object = object.clone();
                            self.design.replace_by_parts(&object, shapes);
                        }
                        _ => self.removed.extend([id]),
                    }
                }
                self.has_replaced = true;
            }
            Change::Reshaped(shape) => self.design.set_shape(first.id, shape),
            Change::Mapped(map) => {
                self.mapped.get_or_insert((map, BTreeSet::new())).1.insert(first.id);
            }
            Change::Detached => self.design.detach(first.id),
            Change::Removed => {
                self.removed.insert(first.id);
            }
            Change::Design(design) => *self.design = *design,
        }
        self.outcome.marks.extend(product.marks);
        self.outcome.aids.extend(product.aids);
        self.outcome.findings.extend(product.findings);
        self.outcome.new_point = product.new_point.map(|node| (first.id, node));
        Ok(product.warnings)
    }

    fn name_of_result(&self, tool: &dyn Tool, inputs: &Inputs, built: &Built) -> String {
        // Any one of the pieces may come from any of the inputs.
        if tool.about().takes == Takes::Region && inputs.objects.len() > 1 && built.shapes.len() > 1 {
            return tool.about().title.to_owned();
        }
        // Each tool adds a word, so a long name goes back to the one that it grew from.
        let mut source = inputs.first();
        while tool.name_for(&source.name).chars().count() > LONG_NAME
            && let Some(derivation) = self.before.derivation(source.id)
            && let Some(earlier) = self.before.get(derivation.recipe.inputs[0])
            && source.name.split(' ').next() == earlier.name.split(' ').next()
        {
            source = earlier;
        }
        tool.name_for(&source.name)
    }

    /// Adds what the tool makes of the inputs, and returns its warnings.
    fn add(&mut self, inputs: &Inputs) -> Result<Vec<String>, OperationError> {
        let recipe =
            (self.edit.placement == Placement::Following).then(|| self.before.recipe_for(self.edit, inputs.objects));
        let tool = recipe.as_ref().map_or(Ok(self.edit.tool.clone()), Recipe::tool)?;
        let mut built = Built::default();
        match &recipe {
            Some(recipe) => built = self.before.build(&*tool, &recipe.inputs, recipe.tolerance)?,
            None => built.add(&*tool, inputs)?,
        }
        let shape = built.shapes.first().cloned().ok_or(unfit("nothing comes of it"))?;
        self.judge(inputs, built.deviation)?;

        let source = inputs.first();
        let pieces = self.before.pieces(source.id).count();
        let is_whole_chosen = || self.before.pieces(source.id).all(|piece| self.edit.objects.contains(&piece.id));
        if recipe.is_some() && pieces > 1 && !is_whole_chosen() {
            built.warnings.push(format!("it follows all {pieces} pieces of {}", source.quoted_name()));
        }
        let name = self.name_of_result(&*tool, inputs, &built);
        let is_copy = tool.about().yields == Yields::ChangeOrCopy || tool.painting() == Painting::AsCopy;
        let group = match (tool.painting(), source.group) {
            (Painting::AsOneShape, _) | (Painting::Hairline, Some(_)) => Some(self.fresh_group()),
            (Painting::AsInput | Painting::AsCopy, Some(group)) if is_copy => {
                let copy = self.copied_groups.get(&group).copied().unwrap_or_else(|| self.fresh_group());
                self.copied_groups.insert(group, copy);
                Some(copy)
            }
            (Painting::AsInput | Painting::AsCopy, _) | (Painting::Hairline, None) => None,
        };
        let added = if is_copy { self.design.add_like(source, shape) } else { self.design.push(shape) };
        added.name = name;
        added.group = group;
        if tool.painting() == Painting::Hairline {
            added.paint = Paint::default();
        }
        added.locked = false;
        added.hidden = false;
        let added = added.clone();
        if let Some(recipe) = recipe {
            let derivation = self.before.judged(Derivation::new(recipe), &built);
            self.design.set_result(added.id, derivation, built.shapes);
        } else {
            self.design.replace_by_parts(&added, built.shapes);
            for pin in tool.pins(inputs, added.id) {
                self.design.set_pin(pin.site, Some(pin.level));
            }
        }
        for input in inputs.objects.iter().take(tool.replaced_inputs()) {
            // What follows one piece is made of them all.
            let is_replaced = |piece: &&Object| piece.id == input.id || self.edit.placement == Placement::Following;
            for piece in self.before.pieces(self.before.first_piece(input.id)).filter(is_replaced) {
                if let Some(piece) = self.design.get_mut(piece.id) {
                    piece.hidden = true;
                }
            }
        }
        self.outcome.marks.extend(built.marks);
        self.outcome.aids.extend(built.aids);
        Ok(built.warnings)
    }
}
