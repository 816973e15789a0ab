use std::path::Path;

use super::failure::{Failure, complain};
use crate::document::{Design, Object, SitedJoint, SitedSeam};
use crate::formats;
use crate::numbers::counted;

/// A design, and which of its objects the command is about.
pub struct Subject {
    pub design: Design,
    pub only: Option<usize>,
}

impl Subject {
    pub fn open(file: &Path, only: Option<usize>) -> Result<Self, Failure> {
        let opened = formats::open(file)?;
        for warning in &opened.warnings {
            complain(&format!("warning: {}: {warning}", file.display()));
        }
        let count = opened.design.objects().len();
        if let Some(index) = only.filter(|&index| index >= count) {
            let file = file.display();
            let objects = counted(count, "object");
            return Err(Failure::Refused(format!("there is no object {index}: {file} has {objects}, counted from 0")));
        }
        Ok(Self { design: opened.design, only })
    }

    /// The chosen objects, with their indices in the file.
    pub fn objects(&self) -> impl Iterator<Item = (usize, &Object)> + Clone {
        self.design.objects().iter().enumerate().filter(|(index, _)| self.only.is_none_or(|only| only == *index))
    }

    pub fn contacts(&self) -> Vec<SitedJoint> {
        let chosen = self.only.map(|index| self.design.objects()[index].id);
        let mut contacts = self.design.contacts();
        contacts.retain(|contact| chosen.is_none_or(|id| contact.site.objects().contains(&id)));
        contacts
    }

    pub fn seams(&self) -> Vec<SitedSeam> {
        self.design.seams_of(|object| self.only.is_none_or(|index| self.design.objects()[index].id == object.id))
    }

    pub fn warn_of_outdated_shapes(&self) {
        let outdated = self.design.outdated();
        for (index, object) in self.objects().filter(|(_, object)| outdated.contains(&object.id)) {
            let cause = self.design.failure(object.id).unwrap_or("a shape that it follows cannot be made");
            complain(&format!("warning: object {index} has only its last good shape: {cause}"));
        }
    }

    pub fn chosen_design(mut self) -> Design {
        if let Some(id) = self.only.map(|index| self.design.objects()[index].id) {
            self.design.retain(|object| object.id == id);
        }
        self.design
    }
}
