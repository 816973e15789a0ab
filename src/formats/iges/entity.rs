//! An entity's directory fields, and its parameters one after another.

use glam::{DAffine3, DVec3};

use super::sections::{Entry, File, Parameter};
use crate::document::Rgb;
use crate::formats::FormatError;

pub type Reading<T> = Result<T, FormatError>;

/// A matrix may have a matrix of its own. A longer chain than this goes round in a circle.
const MAX_MATRICES: usize = 32;
/// An entity lists no more properties than this.
const MAX_PROPERTIES: usize = 16;

#[derive(Clone, Copy)]
pub struct Entity<'a> {
    /// Of its first directory line, which is how others point to it.
    pub number: i64,
    entry: &'a Entry,
    file: &'a File,
}

impl File {
    pub fn entities(&self) -> impl Iterator<Item = Entity<'_>> {
        self.entries.iter().map(|(&number, entry)| Entity { number, entry, file: self })
    }

    fn entity(&self, number: i64) -> Option<Entity<'_>> {
        Some(Entity { number, entry: self.entries.get(&number)?, file: self })
    }

    /// By its number in the specification.
    pub fn global(&self, number: usize) -> &Parameter {
        self.global.get(number - 3).unwrap_or(&Parameter::Default)
    }
}

impl<'a> Entity<'a> {
    pub fn kind(self) -> i64 {
        self.entry.fields[0]
    }

    pub fn form(self) -> i64 {
        self.entry.fields[13]
    }

    pub fn level(self) -> i64 {
        self.entry.fields[4]
    }

    /// One of the four pairs of digits of its status.
    fn status(self, pair: u32) -> i64 {
        self.entry.fields[8] / 100_i64.pow(3 - pair) % 100
    }

    pub fn is_blanked(self) -> bool {
        self.status(0) == 1
    }

    /// Whether it says that it cannot stand alone, or that it is in a surface's domain.
    pub fn is_dependent(self) -> bool {
        self.status(1) % 2 == 1 || self.status(2) == 5
    }

    pub fn is_annotation(self) -> bool {
        self.status(2) == 1
    }

    pub fn label(self) -> String {
        format!("entity {} at D{}", self.kind(), self.number)
    }

    pub fn error(self, rule: impl Into<String>) -> FormatError {
        FormatError::invalid(rule).at(self.label())
    }

    pub fn parameters(self) -> Parameters<'a> {
        Parameters { owner: self, next: 0 }
    }

    /// From its own space to that of whatever holds it.
    pub fn placement(self) -> Reading<DAffine3> {
        let mut map = DAffine3::IDENTITY;
        let mut entity = self;
        for _ in 0..MAX_MATRICES {
            if entity.entry.fields[6] <= 0 {
                return Ok(map);
            }
            let matrix = self.file.entity(entity.entry.fields[6]).filter(|matrix| matrix.kind() == 124);
            entity = matrix.ok_or_else(|| self.error("its matrix is not in the file"))?;
            map = entity.matrix()? * map;
        }
        Err(self.error("its matrix depends on itself"))
    }

    /// Of an entity 124, without any that it has itself.
    pub fn matrix(self) -> Reading<DAffine3> {
        let rows = self.parameters().numbers(12)?;
        Ok(DAffine3::from_cols_array(&std::array::from_fn(|index| rows[4 * (index % 3) + index / 3])))
    }

    pub fn color(self) -> Option<Rgb> {
        const NUMBERED: [[u8; 3]; 8] =
            [[0; 3], [255, 0, 0], [0, 255, 0], [0, 0, 255], [255, 255, 0], [255, 0, 255], [0, 255, 255], [255; 3]];
        let field = self.entry.fields[11];
        if field >= 0 {
            return NUMBERED.get(usize::try_from(field - 1).ok()?).copied().map(Rgb);
        }
        let percents = self.file.entity(-field).filter(|color| color.kind() == 314)?.parameters().point().ok()?;
        Some(Rgb(percents.to_array().map(|percent| (2.55 * percent).round() as u8)))
    }

    /// From the properties that are counted and listed after its own parameters.
    pub fn name(self) -> Option<String> {
        let all = &self.entry.parameters;
        let is_count = |count: &usize| all[all.len() - 1 - count] == Parameter::Number(*count as f64);
        let count = (1..all.len().min(MAX_PROPERTIES)).find(is_count)?;
        let mut pointers = Parameters { owner: self, next: all.len() - count };
        let property = pointers
            .several(count, Parameters::entity)
            .ok()?
            .into_iter()
            .find(|own| [own.kind(), own.form()] == [406, 15])?;
        property.parameters().after(1).text()
    }
}

#[derive(Clone)]
pub struct Parameters<'a> {
    owner: Entity<'a>,
    next: usize,
}

impl<'a> Parameters<'a> {
    pub fn after(&mut self, count: usize) -> &mut Self {
        self.next = self.next.saturating_add(count);
        self
    }

    pub fn left(&self) -> usize {
        self.owner.entry.parameters.len().saturating_sub(self.next)
    }

    fn take(&mut self) -> Option<&'a Parameter> {
        let parameter = self.owner.entry.parameters.get(self.next);
        self.after(1);
        parameter
    }

    pub fn number(&mut self) -> Reading<f64> {
        match self.take() {
            Some(Parameter::Number(number)) => Ok(*number),
            Some(Parameter::Default) => Ok(0.0),
            Some(Parameter::Text(_) | Parameter::Unreadable) => {
                Err(self.owner.error(format!("parameter {} is not a number", self.next)))
            }
            None => Err(self
                .owner
                .error(format!("it stops after {} parameters, and needs more", self.owner.entry.parameters.len()))),
        }
    }

    /// No count or index can be larger than the file.
    pub fn count(&mut self) -> Reading<usize> {
        let number = self.number()?;
        if (0.0..=f64::from(u32::MAX)).contains(&number) && number.fract() == 0.0 {
            return Ok(number as usize);
        }
        Err(self.owner.error(format!("parameter {} is not a count", self.next)))
    }

    pub fn text(&mut self) -> Option<String> {
        if let Parameter::Text(text) = self.take()? { Some(text.clone()).filter(|text| !text.is_empty()) } else { None }
    }

    pub fn point(&mut self) -> Reading<DVec3> {
        Ok(DVec3::new(self.number()?, self.number()?, self.number()?))
    }

    /// With a z that is given.
    pub fn flat_point(&mut self, z: f64) -> Reading<DVec3> {
        Ok(DVec3::new(self.number()?, self.number()?, z))
    }

    /// `None` for a pointer of 0, or one that is left out.
    pub fn optional(&mut self) -> Reading<Option<Entity<'a>>> {
        let number = if self.left() == 0 { 0 } else { self.number()?.abs() as i64 };
        if number == 0 {
            return Ok(None);
        }
        let missing = || self.owner.error(format!("it points to D{number}, where there is no entity"));
        self.owner.file.entity(number).ok_or_else(missing).map(Some)
    }

    pub fn entity(&mut self) -> Reading<Entity<'a>> {
        self.optional()?.ok_or_else(|| self.owner.error("it lacks a pointer to another entity"))
    }

    pub fn several<T>(&mut self, count: usize, mut read: impl FnMut(&mut Self) -> Reading<T>) -> Reading<Vec<T>> {
        if count > self.left() {
            return Err(self
                .owner
                .error(format!("it counts {count} items, and has only {} parameters left", self.left())));
        }
        (0..count).map(|_| read(self)).collect()
    }

    /// A count, and then that many.
    pub fn list<T>(&mut self, read: impl FnMut(&mut Self) -> Reading<T>) -> Reading<Vec<T>> {
        let count = self.count()?;
        self.several(count, read)
    }

    pub fn numbers(&mut self, count: usize) -> Reading<Vec<f64>> {
        self.several(count, Self::number)
    }
}
