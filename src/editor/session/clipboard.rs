//! Copy and paste, as text that other windows and programs can read.

use crate::background::Progress;
use crate::document::Design;
use crate::editor::CopiedText;
use crate::editor::{Editor, Notice};
use crate::formats::{ControlTable, ExportOptions, Format, FormatError, Opened, Written, knot, scipy};

/// Whatever the text holds, in any format that can be read.
pub fn read_pasted(text: &str, progress: &Progress) -> Result<Opened, FormatError> {
    let opened = Format::of_text(text).read_with_progress(text.as_bytes(), "Pasted", progress)?;
    opened.design.mesh_ahead(progress);
    Ok(opened)
}

impl Editor {
    /// The selected objects, or the active one, as a design of their own.
    pub fn selection_as_design(&self) -> Design {
        self.design().extract(&self.chosen_objects().iter().map(|object| object.id).collect())
    }

    /// Says so if a copy of the selection has lost a recipe.
    pub fn plain_copy_note(&self, copy: &Design) -> Option<Notice> {
        let name = copy.detached_since(self.design()).next()?.quoted_name();
        Some(Notice::info(format!(
            "The copy of {name} is a plain shape. Copy it with its inputs to keep it following."
        )))
    }

    pub fn copy(&mut self) -> String {
        let copy = self.selection_as_design();
        if let Some(note) = self.plain_copy_note(&copy) {
            self.notice = Some(note);
        }
        knot::write(&copy)
    }

    /// The selection as text for another program.
    pub fn copy_as(&mut self, text: CopiedText) -> Option<String> {
        let design = self.selection_as_design();
        let written = match text {
            CopiedText::Svg => self.reported(Format::Svg.write(&design, ExportOptions::default()))?,
            CopiedText::Scipy => Written { bytes: scipy::source(&design).into(), warnings: Vec::new() },
            CopiedText::Table => {
                Written { bytes: ControlTable::text_of(&self.active()?.shape).into(), warnings: Vec::new() }
            }
        };
        self.notice = Some(Notice::done("Copied".into(), &written.warnings));
        String::from_utf8(written.bytes).ok()
    }

    /// Adds what [`read_pasted`] made of the clipboard.
    pub fn paste(&mut self, read: Result<Opened, FormatError>) {
        match read {
            Ok(opened) => self.merge(opened, "the clipboard"),
            Err(error) => self.notice = Some(Notice::error(&format!("the clipboard could not be pasted: {error}"))),
        }
    }
}
