//! Where the open design came from, and whether it has changed since.

use std::path::{Path, PathBuf};

use super::examples::Example;
use super::{Activity, Editor, Notice};
use crate::document::{Design, History};
use crate::formats::{self, ExportOptions, Format};
use crate::numbers::counted;
use crate::scene::{Palette, Selection, Sketch, Stage, picture};

#[derive(Debug, Default)]
pub struct Source {
    /// The file that was opened or last saved, in whatever format.
    path: Option<PathBuf>,
    /// The name of a design that has no file.
    title: String,
    saved: Design,
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}

impl Editor {
    pub fn title(&self) -> String {
        self.source.path.as_deref().map_or_else(|| self.source.title.clone(), file_name)
    }

    pub fn has_unsaved_changes(&self) -> bool {
        *self.design() != self.source.saved
    }

    /// The file that Save writes without asking. One in another format is never overwritten.
    pub fn save_path(&self) -> Option<&Path> {
        self.source.path.as_deref().filter(|path| Format::of(path).is_ok_and(|format| format == Format::Knot))
    }

    /// The name to offer in a dialog.
    pub fn suggested_path(&self, extension: &str) -> PathBuf {
        let named = || format!("{}.{extension}", self.source.title).into();
        self.source.path.as_ref().map_or_else(named, |path| path.with_extension(extension))
    }

    fn replace_design(&mut self, design: Design, path: Option<&Path>, title: &str) {
        self.source = Source { path: path.map(Path::to_owned), title: title.to_owned(), saved: design.clone() };
        (self.history, self.selection, self.activity) = (History::new(design), Selection::default(), Activity::Idle);
        (self.hover, self.snap, self.nudged, self.notice, self.cursor) = (None, None, None, None, 0.45);
        self.prune_selection();
        self.fit();
    }

    pub fn start_new(&mut self) {
        self.replace_design(Design::default(), None, "Untitled");
    }

    pub fn open_example(&mut self, example: &Example) {
        match Format::Knot.read(example.text.as_bytes(), example.title) {
            Ok(opened) => {
                self.replace_design(opened.design, None, example.title);
                example.overlays.iter().for_each(|&overlay| self.overlays.set(overlay, true));
                self.notice = Some(Notice::info(example.advice));
            }
            Err(error) => self.notice = Some(Notice::error(&error)),
        }
    }

    /// Whether this is still an example or a blank design, which a dropped file may replace.
    pub fn is_untouched(&self) -> bool {
        self.source.path.is_none() && !self.has_unsaved_changes()
    }

    pub fn open(&mut self, formats::Opened { design, warnings }: formats::Opened, path: &Path) {
        let summary = format!("Opened {}: {}", file_name(path), counted(design.objects().len(), "object"));
        self.replace_design(design, Some(path), "");
        self.notice = (!warnings.is_empty()).then(|| Notice::done(summary, &warnings));
    }

    /// Adds a file's objects to the design, converted to its units.
    pub fn import(&mut self, opened: formats::Opened, path: &Path) {
        self.merge(opened, &file_name(path));
    }

    pub fn export(&mut self, path: &Path, options: ExportOptions) {
        self.finish_activity();
        if let Some(warnings) = self.reported(formats::export(self.design(), path, options)) {
            self.notice = Some(Notice::done(format!("Exported {}", file_name(path)), &warnings));
        }
    }

    /// The view with its overlays, but without the selection and the cursor.
    pub fn export_figure(&mut self, path: &Path, palette: &'static Palette) {
        let mut sketch = Sketch::new(self.camera, palette);
        Stage { selection: &self.no_selection(), hover: None, ..self.stage() }.draw(&mut sketch);
        let bytes = self.reported(picture::encode(&sketch, &formats::extension(path), 2.0));
        if bytes.and_then(|bytes| self.reported(formats::write_atomically(path, &bytes))).is_some() {
            self.notice = Some(Notice::info(format!("Exported {}", file_name(path))));
        }
    }

    pub(super) fn merge(&mut self, opened: formats::Opened, origin: &str) {
        let (other, warnings) = (&opened.design, &opened.warnings);
        let Some(added) = self.apply("Import", |design| Ok(design.merge(other)?)) else { return };
        let (from, to) = (other.units(), self.design().units());
        let converted = if from == to { String::new() } else { format!(", from {} to {}", from.symbol(), to.symbol()) };
        self.notice =
            Some(Notice::done(format!("Added {} from {origin}{converted}", counted(added.len(), "object")), warnings));
        self.select_objects(added);
        let corners =
            self.chosen_objects().into_iter().flat_map(|object| [object.tight_bounds().min, object.tight_bounds().max]);
        if !corners.into_iter().all(|corner| self.camera.shows(self.camera.screen_from_world(corner), 0.0)) {
            self.fit();
        }
    }

    /// Saves and says whether that worked. If it did not, the work stays open and unsaved.
    pub fn save(&mut self, path: &Path) -> bool {
        self.finish_activity();
        self.commit();
        if self.reported(formats::save(self.design(), path)).is_none() {
            return false;
        }
        (self.source.path, self.source.saved) = (Some(path.to_owned()), self.design().clone());
        (self.notice, self.nudged) = (Some(Notice::info(format!("Saved {}", file_name(path)))), None);
        true
    }

    /// Puts a failure in the notice.
    pub fn reported<T>(&mut self, outcome: Result<T, impl std::fmt::Display>) -> Option<T> {
        outcome.map_err(|error| self.notice = Some(Notice::error(&error))).ok()
    }
}
