//! Instances and their attributes, with errors that name them.

use std::collections::BTreeMap;

use super::syntax::{Instance, Value, unescaped};
use crate::formats::FormatError;
use crate::formats::text::{excerpt, one_line};

pub type Reading<T> = Result<T, FormatError>;

pub struct File<'a>(pub BTreeMap<u64, Instance<'a>>);

#[derive(Clone, Copy)]
pub struct Entity<'a> {
    pub number: u64,
    instance: &'a Instance<'a>,
    file: &'a File<'a>,
}

#[derive(Clone, Copy)]
pub struct Attribute<'a> {
    value: &'a Value<'a>,
    owner: Entity<'a>,
}

impl<'a> File<'a> {
    pub fn entities(&'a self) -> impl Iterator<Item = Entity<'a>> {
        self.0.iter().map(|(&number, instance)| Entity { number, instance, file: self })
    }

    pub fn all(&'a self, kinds: &'a [&str]) -> impl Iterator<Item = Entity<'a>> {
        self.entities().filter(|entity| entity.is_any(kinds))
    }
}

impl<'a> Entity<'a> {
    pub fn is(self, kind: &str) -> bool {
        self.instance.kinds.contains(&kind)
    }

    pub fn is_any(self, kinds: &[&str]) -> bool {
        kinds.iter().any(|kind| self.is(kind))
    }

    pub fn has_kind_ending(self, ending: &str) -> bool {
        self.instance.kinds.iter().any(|kind| kind.ends_with(ending))
    }

    /// Of a complex instance, the longest, which says most.
    pub fn kind(self) -> &'a str {
        let own = self.instance.kinds.iter().filter(|kind| !kind.ends_with("REPRESENTATION_ITEM"));
        own.max_by_key(|kind| kind.len()).copied().unwrap_or(self.instance.kinds[0])
    }

    pub fn label(self) -> String {
        format!("#{} {}", self.number, excerpt(self.kind()))
    }

    pub fn error(self, rule: impl Into<String>) -> FormatError {
        FormatError::invalid(rule).at(self.label())
    }

    /// Counted from 0. One that is not there is missing.
    pub fn get(self, index: usize) -> Attribute<'a> {
        Attribute { value: self.instance.values.get(index).unwrap_or(&Value::Missing), owner: self }
    }

    /// Counted from the end.
    pub fn last(self, index: usize) -> Attribute<'a> {
        self.get(self.instance.values.len().wrapping_sub(index + 1))
    }

    pub fn child(self, index: usize) -> Reading<Self> {
        self.get(index).entity()
    }

    /// Every entity that it refers to and that is there.
    pub fn children(self) -> impl Iterator<Item = Self> {
        (0..self.instance.values.len()).flat_map(move |index| self.get(index).entities())
    }
}

impl<'a> Attribute<'a> {
    fn expected(self, what: &str) -> FormatError {
        self.owner.error(format!("an attribute should be {what}"))
    }

    pub fn is_given(self) -> bool {
        *self.value != Value::Missing
    }

    pub fn entity(self) -> Reading<Entity<'a>> {
        let &Value::Reference(number) = self.value else { return Err(self.expected("an entity")) };
        let file = self.owner.file;
        let instance = file.0.get(&number).ok_or_else(|| self.owner.error(format!("#{number} is not in the file")))?;
        Ok(Entity { number, instance, file })
    }

    /// The one that it is, or those that it lists, as far as they are there.
    pub fn entities(self) -> Vec<Entity<'a>> {
        self.list().unwrap_or_else(|_| vec![self]).into_iter().filter_map(|item| item.entity().ok()).collect()
    }

    pub fn number(self) -> Reading<f64> {
        if let Value::Number(number) = *self.value { Ok(number) } else { Err(self.expected("a number")) }
    }

    pub fn count(self) -> Reading<usize> {
        let number = self.number()?;
        if number >= 0.0 && number.fract() == 0.0 { Ok(number as usize) } else { Err(self.expected("a whole number")) }
    }

    pub fn word(self) -> &'a str {
        if let Value::Word(word) = self.value { word } else { "" }
    }

    /// Anything but false is true, since a sense that is unknown is the usual one.
    pub fn flag(self) -> bool {
        !self.word().starts_with('F')
    }

    /// Unless it is empty or a placeholder.
    pub fn name(self) -> Option<String> {
        let Value::Text(text) = self.value else { return None };
        let name = one_line(&unescaped(text)).trim().to_owned();
        (!["", "NONE", "UNNAMED", "UNKNOWN"].contains(&name.to_uppercase().as_str())).then_some(name)
    }

    pub fn list(self) -> Reading<Vec<Self>> {
        let Value::List(values) = self.value else { return Err(self.expected("a list")) };
        Ok(values.iter().map(|value| Self { value, ..self }).collect())
    }

    pub fn each<T>(self, read: impl FnMut(Self) -> Reading<T>) -> Reading<Vec<T>> {
        self.list()?.into_iter().map(read).collect()
    }
}
