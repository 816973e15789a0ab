//! The ids of objects, and the recipes of those that follow others.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::{Map, Value, json};

use super::fingerprint::Fingerprint;
use crate::document::{Cycle, Derivation, Design, ObjectId, Origin, Recipe, SettingValue};
use crate::formats::json::{Fields, Reading, expected, list, number, point, string, whole_number, word};
use crate::formats::{FormatError, Warnings};
use crate::operations::{Argument, Takes, Tool, followable_tools};

/// Beyond this, a program that reads JSON numbers as doubles would confuse neighbouring ids.
const MAX_ID: usize = (1 << 53) - 1;

/// Adds ids and recipes to the fields of the design's objects.
pub fn write(design: &Design, objects: &mut [Value]) {
    for (index, object) in design.objects().iter().enumerate() {
        let mut fields = Map::new();
        fields.insert("id".into(), object.id.0.into());
        let origin = match &object.origin {
            Origin::Authored => None,
            Origin::Derived(derivation) => Some(("recipe", recipe_fields(design, object.id, derivation, objects))),
            Origin::Piece(first) => Some(("piece_of", first.0.into())),
        };
        if let Value::Object(own) = objects[index].take() {
            fields.extend(own);
        }
        // After the id, the kind and the name, and before the long lists of numbers.
        if let Some((name, value)) = origin {
            fields.shift_insert(3, name.into(), value);
        }
        objects[index] = fields.into();
    }
}

fn recipe_fields(design: &Design, id: ObjectId, derivation: &Derivation, objects: &[Value]) -> Value {
    let Recipe { tool, settings, inputs, tolerance } = &derivation.recipe;
    let settings: Map<String, Value> =
        settings.iter().filter_map(|(key, value)| Some(((*key).into(), setting_as_json(value)?))).collect();
    let inputs: Vec<u64> = inputs.iter().map(|input| input.0).collect();
    let mut fields = json!({ "tool": tool, "inputs": inputs, "settings": settings });
    if let Some(tolerance) = tolerance {
        fields["tolerance"] = json!(tolerance);
    }
    if derivation.deviation > 0.0 {
        fields["deviation"] = json!(derivation.deviation);
    }
    if !derivation.warnings.is_empty() {
        fields["warnings"] = json!(derivation.warnings);
    }
    if !derivation.marks.is_empty() {
        fields["marks"] = derivation.marks.iter().map(|mark| json!(mark.to_array())).collect();
    }
    if let Some(failure) = &derivation.failure {
        fields["failure"] = json!(failure);
    }
    fields["fingerprints"] = json!(fingerprints(design, id, &fields, objects));
    fields
}

pub fn setting_as_json(value: &SettingValue) -> Option<Value> {
    match value {
        SettingValue::Number(number) => Some(json!(number)),
        SettingValue::Vector(vector) => Some(json!(vector.to_array())),
        SettingValue::Flag(flag) => Some(json!(flag)),
        SettingValue::Word(word) => Some(json!(word)),
        SettingValue::Unset => None,
    }
}

/// Of what the result was made from, and of the result.
fn fingerprints(design: &Design, id: ObjectId, recipe: &Value, objects: &[Value]) -> [String; 2] {
    let add_pieces = |fingerprint: &mut Fingerprint, first: ObjectId| {
        for index in design.pieces(first).filter_map(|piece| design.index_of(piece.id)) {
            fingerprint.add_shape(&objects[index]);
        }
    };
    let mut made_from = Fingerprint::default();
    for name in ["tool", "settings", "tolerance"] {
        made_from.add(&recipe[name]);
    }
    for &input in design.derivation(id).iter().flat_map(|derivation| &derivation.recipe.inputs) {
        add_pieces(&mut made_from, input);
    }
    let mut result = Fingerprint::default();
    add_pieces(&mut result, id);
    [made_from.text(), result.text()]
}

pub fn id(value: &Value) -> Reading<u64> {
    whole_number(value).ok().filter(|&id| id <= MAX_ID).map(|id| id as u64).ok_or_else(|| expected("an id", value))
}

/// What a file says about its objects' origins. It can refer forwards, so it waits until all of them are read.
#[derive(Default)]
pub struct Links<'a> {
    /// The design's id for each of the file's.
    ids: BTreeMap<u64, ObjectId>,
    recipes: Vec<(ObjectId, &'a Value)>,
    /// Each further piece, with the file's id of the first.
    pieces: Vec<(ObjectId, u64)>,
}

impl<'a> Links<'a> {
    /// Notes the object that is about to be added, and returns its id: its own, unless an object without one took that.
    pub fn read(&mut self, design: &Design, fields: &mut Fields<'a>) -> Reading<ObjectId> {
        let written = fields.optional("id", id)?;
        let own = written.map(ObjectId).filter(|&id| design.get(id).is_none()).unwrap_or(ObjectId(design.next_id()));
        if let Some(written) = written
            && let Some(other) = self.ids.insert(written, own)
        {
            return Err(FormatError::invalid(format!("the id {written} is also that of {}", location(design, other))));
        }
        match (fields.optional("recipe", Ok)?, fields.optional("piece_of", id)?) {
            (Some(_), Some(_)) => return Err(FormatError::invalid("it has both a recipe and \"piece_of\"")),
            (Some(recipe), None) => self.recipes.push((own, recipe)),
            (None, Some(first)) => self.pieces.push((own, first)),
            (None, None) => {}
        }
        Ok(own)
    }

    fn object(&self, written: u64) -> Reading<ObjectId> {
        self.ids.get(&written).copied().ok_or_else(|| FormatError::invalid(format!("no object has the id {written}")))
    }

    /// Gives the objects their origins. A saved result stands, unless the file has been edited since.
    pub fn resolve(self, design: &mut Design, objects: &[Value], warnings: &mut Warnings) -> Reading<()> {
        let mut further_pieces = self.link_pieces(design)?;
        for &(id, value) in &self.recipes {
            let location = location(design, id);
            let derivation = self.derivation(design, value, &location, warnings);
            let mut derivation = derivation.map_err(|error| error.at("\"recipe\"").at(location))?;
            derivation.further_pieces = further_pieces.remove(&id).unwrap_or_default();
            design.set_origin(id, derivation.into());
        }
        if let Err(Cycle(id)) = design.checked_dependency_order() {
            let rule = "it follows itself, through a cycle of inputs; take the recipe off one object of the cycle";
            return Err(FormatError::invalid(rule).at(location(design, id)));
        }
        self.catch_up(design, objects, warnings)
    }

    /// Returns the further pieces of each result.
    fn link_pieces(&self, design: &mut Design) -> Reading<BTreeMap<ObjectId, Vec<ObjectId>>> {
        let mut further_pieces: BTreeMap<_, Vec<_>> = self.recipes.iter().map(|&(id, _)| (id, Vec::new())).collect();
        for &(piece, written) in &self.pieces {
            let at = |error: FormatError| error.at("\"piece_of\"").at(location(design, piece));
            let first = self.object(written).map_err(at)?;
            let no_recipe = || at(FormatError::invalid(format!("the object with the id {written} has no recipe")));
            further_pieces.get_mut(&first).ok_or_else(no_recipe)?.push(piece);
            design.set_origin(piece, Origin::Piece(first));
        }
        Ok(further_pieces)
    }

    fn derivation(
        &self,
        design: &Design,
        value: &Value,
        location: &str,
        warnings: &mut Warnings,
    ) -> Reading<Derivation> {
        let mut fields = Fields::of(value)?;
        let mut tool = fields.required("tool", tool)?;
        let input = |value| Ok(design.first_piece(self.object(id(value)?)?));
        let inputs = fields.required("inputs", |value| list(value, input))?;
        let settings = fields.optional("settings", Ok)?;
        read_settings(&mut *tool, settings.unwrap_or(&json!({})), location, warnings)
            .map_err(|error| error.at("\"settings\""))?;
        // How many inputs a tool takes can depend on its settings.
        let takes = tool.about().takes;
        let takes = if takes == Takes::Each { Takes::One } else { takes };
        if let Some(reason) = takes.refusal(inputs.len()) {
            return Err(FormatError::invalid(reason).at("\"inputs\""));
        }
        let tolerance = fields.optional("tolerance", length)?;
        let mut derivation = Derivation::new(Recipe::new(&*tool, inputs, tolerance));
        derivation.deviation = fields.optional("deviation", length)?.unwrap_or_default();
        derivation.warnings = fields.optional("warnings", |value| list(value, owned_string))?.unwrap_or_default();
        derivation.marks = fields.optional("marks", |value| list(value, point))?.unwrap_or_default();
        derivation.failure = fields.optional("failure", owned_string)?;
        fields.optional("fingerprints", Ok)?;
        fields.finish(location, warnings);
        Ok(derivation)
    }

    /// Makes again what has no result or a stale one, and detaches a result that was itself edited.
    fn catch_up(&self, design: &mut Design, objects: &[Value], warnings: &mut Warnings) -> Reading<()> {
        let mut stale = BTreeSet::new();
        let mut edited = Vec::new();
        for &(id, recipe) in &self.recipes {
            let [made_from, result] = fingerprints(design, id, recipe, objects);
            let saved = &recipe["fingerprints"];
            if saved.is_null() || !has_shape(design, id, objects) {
                stale.insert(id);
            } else if saved[1] != result {
                warnings.count(
                    "detached a shape from its inputs, because its own numbers were edited",
                    location(design, id),
                );
                edited.push(id);
            } else if saved[0] != made_from {
                warnings.count("made a shape again, because its inputs or settings were edited", location(design, id));
                stale.insert(id);
            }
        }
        for id in edited {
            design.detach(id);
        }
        let unmade: Vec<(ObjectId, String)> =
            stale.iter().filter(|&&id| !has_shape(design, id, objects)).map(|&id| (id, location(design, id))).collect();
        for warning in design.refresh(&stale) {
            warnings.note(warning);
        }
        for (id, location) in unmade {
            if let Some(failure) = design.failure(id) {
                return Err(FormatError::invalid(format!("it has no saved shape, and its recipe fails: {failure}"))
                    .at(location));
            }
        }
        Ok(())
    }
}

fn has_shape(design: &Design, id: ObjectId, objects: &[Value]) -> bool {
    design.index_of(id).is_some_and(|index| !objects[index]["kind"].is_null())
}

fn location(design: &Design, id: ObjectId) -> String {
    format!("object {}", design.index_of(id).unwrap_or_default())
}

fn tool(value: &Value) -> Reading<Box<dyn Tool>> {
    let mut tools = followable_tools();
    let names: Vec<(&str, usize)> = tools.iter().enumerate().map(|(index, tool)| (tool.about().name, index)).collect();
    Ok(tools.swap_remove(word(value, &names)?))
}

fn read_settings(tool: &mut dyn Tool, value: &Value, location: &str, warnings: &mut Warnings) -> Reading<()> {
    let mut fields = Fields::of(value)?;
    for mut setting in tool.settings() {
        let mut set = |value: &Value| {
            let new = match value {
                Value::Bool(flag) => SettingValue::Flag(*flag),
                Value::String(text) => SettingValue::Word(text.clone()),
                Value::Array(_) => SettingValue::Vector(point(value)?),
                Value::Number(_) | Value::Null | Value::Object(_) => SettingValue::Number(number(value)?),
            };
            setting.field.set(&new).map_err(|_| expected(&setting.field.expected(), value))
        };
        if setting.argument == Argument::Required {
            fields.required(setting.key, set)?;
        } else if fields.optional(setting.key, &mut set)?.is_none()
            && let Some(other) = setting.same_as
        {
            fields.optional(other, set)?;
        }
    }
    fields.finish(location, warnings);
    Ok(())
}

fn length(value: &Value) -> Reading<f64> {
    number(value).ok().filter(|length| *length >= 0.0).ok_or_else(|| expected("a length of 0 or more", value))
}

fn owned_string(value: &Value) -> Reading<String> {
    string(value).map(str::to_owned)
}
