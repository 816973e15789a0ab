//! Copy and paste, as text that other windows and programs can read.

use super::{Editor, Notice};
use crate::document::Design;
use crate::formats::{Format, knot};

impl Editor {
    /// The selected objects, or the active one, as a design of their own.
    pub fn selection_as_design(&self) -> Design {
        let chosen: std::collections::BTreeSet<_> = self.chosen_objects().iter().map(|object| object.id).collect();
        let mut design = self.design().clone();
        design.retain(|object| chosen.contains(&object.id));
        design.backdrop = None;
        design
    }

    pub fn copy(&self) -> String {
        knot::write(&self.selection_as_design())
    }

    /// Adds whatever the text holds, in any format that can be read.
    pub fn paste(&mut self, text: &str) {
        let format = Format::of_text(text);
        match format.read(text.as_bytes(), "Pasted") {
            Ok(opened) => self.merge(opened, "the clipboard"),
            Err(error) => self.notice = Some(Notice::error(&format!("the clipboard could not be pasted: {error}"))),
        }
    }
}
