//! JSON for people: written with one point to a line, and read with errors that name the place.

use std::fmt::Write;

use glam::DVec3;
use serde_json::{Map, Value, json};

use super::text::excerpt;
use super::{FormatError, Warnings};
use crate::numbers::{self, Exact};

/// Lists of plain values go on one line, and everything else gets a line for each entry.
pub fn pretty(value: &Value) -> String {
    let mut text = String::new();
    write_value(&mut text, value, 0);
    text + "\n"
}

fn write_value(text: &mut String, value: &Value, depth: usize) {
    let (entries, [open, close]): (Vec<(Option<&String>, &Value)>, _) = match value {
        Value::Array(items) => (items.iter().map(|item| (None, item)).collect(), ['[', ']']),
        Value::Object(fields) => (fields.iter().map(|(name, item)| (Some(name), item)).collect(), ['{', '}']),
        _ => {
            let _ = match value.as_f64().filter(|_| value.is_f64()) {
                Some(number) => write!(text, "{}", Exact(number)),
                None => write!(text, "{value}"),
            };
            return;
        }
    };
    let inline = entries.iter().all(|(_, item)| !item.is_array() && !item.is_object());
    let new_line =
        |text: &mut String, depth: usize| text.extend(std::iter::once("\n").chain(std::iter::repeat_n("  ", depth)));
    text.push(open);
    for (index, (name, item)) in entries.into_iter().enumerate() {
        if index > 0 {
            text.push_str(if inline { ", " } else { "," });
        }
        if !inline {
            new_line(text, depth + 1);
        }
        if let Some(name) = name {
            let _ = write!(text, "{}: ", Value::from(name.as_str()));
        }
        write_value(text, item, depth + 1);
    }
    if !inline {
        new_line(text, depth);
    }
    text.push(close);
}

/// A point as two numbers, or three if it is off the plane.
pub fn from_point(point: DVec3) -> Value {
    if point.z == 0.0 { json!([point.x, point.y]) } else { json!(point.to_array()) }
}

pub type Reading<T> = Result<T, FormatError>;

pub fn expected(what: &str, found: &Value) -> FormatError {
    FormatError::invalid(format!("expected {what}, found {}", excerpt(&found.to_string())))
}

/// A number, which may be in quotes so that `"1/3"` can be typed.
pub fn number(value: &Value) -> Reading<f64> {
    value.as_f64().or_else(|| numbers::parse(value.as_str()?)).ok_or_else(|| expected("a number", value))
}

pub fn whole_number(value: &Value) -> Reading<usize> {
    let whole = number(value).ok().filter(|number| number.fract() == 0.0 && *number >= 0.0);
    whole.map(|number| number as usize).ok_or_else(|| expected("a whole number", value))
}

pub fn flag(value: &Value) -> Reading<bool> {
    value.as_bool().ok_or_else(|| expected("true or false", value))
}

pub fn string(value: &Value) -> Reading<&str> {
    value.as_str().ok_or_else(|| expected("text in quotes", value))
}

pub fn point(value: &Value) -> Reading<DVec3> {
    match value.as_array().map(Vec::as_slice) {
        Some([x, y]) => Ok(DVec3::new(number(x)?, number(y)?, 0.0)),
        Some([x, y, z]) => Ok(DVec3::new(number(x)?, number(y)?, number(z)?)),
        _ => Err(expected("[x, y] or [x, y, z]", value)),
    }
}

pub fn list<'a, T>(value: &'a Value, read: impl Fn(&'a Value) -> Reading<T>) -> Reading<Vec<T>> {
    let items = value.as_array().ok_or_else(|| expected("a list", value))?;
    items
        .iter()
        .enumerate()
        .map(|(index, item)| read(item).map_err(|error| error.at(format!("entry {index}"))))
        .collect()
}

/// One of a few words, whatever its case and however its parts are joined.
pub fn word<T: Copy>(value: &Value, choices: &[(&str, T)]) -> Reading<T> {
    let typed = value.as_str().unwrap_or_default().trim().to_lowercase().replace(['_', ' '], "-").replace('é', "e");
    let names = || choices.iter().map(|(name, _)| format!("\"{name}\"")).collect::<Vec<_>>().join(", ");
    let choice = choices.iter().find(|(name, _)| name.eq_ignore_ascii_case(&typed));
    choice.map(|(_, choice)| *choice).ok_or_else(|| expected(&format!("one of {}", names()), value))
}

/// The word for a choice, as [`word`] reads it.
pub fn name_of<T: PartialEq>(choice: T, names: &[(&str, T)]) -> Value {
    json!(names.iter().find(|(_, named)| *named == choice).map(|(name, _)| name))
}

/// A JSON object that remembers which fields were asked for, so that the rest can be reported.
pub struct Fields<'a> {
    fields: &'a Map<String, Value>,
    known: Vec<&'static str>,
}

impl<'a> Fields<'a> {
    pub fn of(value: &'a Value) -> Reading<Self> {
        Ok(Self { fields: value.as_object().ok_or_else(|| expected("fields in { }", value))?, known: Vec::new() })
    }

    pub fn optional<T>(
        &mut self,
        name: &'static str,
        read: impl FnOnce(&'a Value) -> Reading<T>,
    ) -> Reading<Option<T>> {
        self.known.push(name);
        let value = self.fields.get(name).filter(|value| !value.is_null());
        value.map(read).transpose().map_err(|error| error.at(format!("\"{name}\"")))
    }

    pub fn required<T>(&mut self, name: &'static str, read: impl FnOnce(&'a Value) -> Reading<T>) -> Reading<T> {
        self.optional(name, read)?.ok_or_else(|| {
            let typed = self.fields.keys().find(|typed| *typed != name && resembles(typed, name));
            let hint = typed.map(|typed| format!("; is {typed:?} a misspelling of it?")).unwrap_or_default();
            FormatError::invalid(format!("the field \"{name}\" is missing{hint}"))
        })
    }

    /// The fields that were never asked for.
    pub fn unknown(&self) -> impl Iterator<Item = &String> {
        self.fields.keys().filter(|typed| !self.known.contains(&typed.as_str()))
    }

    /// Warns of each field that was never asked for.
    pub fn finish(self, place: &str, warnings: &mut Warnings) {
        for typed in self.unknown() {
            let meant = self.known.iter().find(|known| resembles(typed, known));
            let hint = meant.map(|meant| format!("; did you mean \"{meant}\"?")).unwrap_or_default();
            warnings.count(format!("ignored the field {:?}, which means nothing here{hint}", excerpt(typed)), place);
        }
    }
}

fn resembles(typed: &str, known: &str) -> bool {
    strsim::osa_distance(&excerpt(typed).to_lowercase(), known) <= 1 + known.len() / 6
}
