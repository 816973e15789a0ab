//! Opening, importing and saving, and whether the design has changed since.

use std::path::{Path, PathBuf};

use super::examples::Example;
use super::source::{Source, file_name, stamp};
use crate::document::{Design, History};
use crate::editor::{Activity, Editor, Notice, Offer};
use crate::formats::{self, Format};
use crate::numbers::counted;
use crate::scene::{Figure, FigureOptions, Overlay, Overlays, Palette, Scene, Selection, USUAL_CURSOR, View};
use crate::shapes::Revision;

impl Editor {
    pub fn title(&self) -> String {
        self.source.path.as_deref().map_or_else(|| self.source.title.clone(), file_name)
    }

    pub fn has_unsaved_changes(&self) -> bool {
        self.source.saved != Some(self.history.revision())
    }

    /// What an autosave should hold. A drag that is under way is left out.
    pub fn unsaved_work(&self) -> Option<(&Design, Revision)> {
        let history = &self.history;
        let (design, revision) = if self.is_dragging() || self.is_lagging() || self.pending().is_some() {
            (history.committed(), history.committed_revision())
        } else {
            (history.current(), history.revision())
        };
        if self.source.saved == Some(revision) { None } else { Some((design, revision)) }
    }

    pub fn path(&self) -> Option<&Path> {
        self.source.path.as_deref()
    }

    /// Whether something else has written the file since it was opened or saved here.
    pub fn is_changed_on_disk(&self) -> bool {
        self.path().and_then(stamp).is_some_and(|now| Some(now) != self.source.stamp)
    }

    /// The file that Save writes without asking. One in another format is never overwritten.
    pub fn save_path(&self) -> Option<&Path> {
        self.source.path.as_deref().filter(|path| Format::of(path).is_ok_and(|format| format == Format::Knot))
    }

    /// The name to offer in a dialog. It is never that of another program's file that was opened, which holds
    /// more than an export would keep.
    pub fn suggested_path(&self, extension: &str) -> PathBuf {
        let named = || format!("{}.{extension}", self.source.title).into();
        let Some(source) = &self.source.path else { return named() };
        let path = source.with_extension(extension);
        if self.save_path().is_some() || !path.as_os_str().eq_ignore_ascii_case(source) {
            return path;
        }
        let mut name = source.file_stem().unwrap_or_default().to_owned();
        name.push(format!(" edited.{extension}"));
        source.with_file_name(name)
    }

    fn replace_design(&mut self, design: Design, path: Option<&Path>, title: &str) {
        self.camera.look_from(design.is_spatial().then_some(View::Oblique));
        self.history = History::new(design);
        self.selection = Selection::default();
        self.activity = Activity::Idle;
        self.source = Source {
            path: path.map(Path::to_owned),
            title: title.to_owned(),
            saved: Some(self.history.revision()),
            stamp: path.and_then(stamp),
        };
        self.hover = None;
        self.snap = None;
        self.nudged = None;
        self.notice = None;
        self.joint = None;
        self.cursor = USUAL_CURSOR;
        self.seam = None;
        self.level = usize::MAX;
        self.playing = false;
        if let Some(own) = self.own_overlays.take() {
            self.overlays = own;
        }
        self.prune_selection();
        self.fit();
    }

    /// The file may have changed since the crash, so saving over it will ask first.
    pub fn open_recovered(&mut self, opened: formats::Opened, path: Option<&Path>, title: &str) {
        self.replace_design(opened.design, path, title);
        self.source.saved = None;
        self.source.stamp = None;
        self.notice = Some(Notice::done(format!("Recovered {title}; it is not saved yet"), &opened.warnings));
    }

    pub fn start_new(&mut self) {
        self.replace_design(Design::default(), None, "Untitled");
    }

    pub fn open_example(&mut self, example: &Example) {
        match Format::Knot.read(example.text.as_bytes(), example.title) {
            Ok(opened) => {
                self.replace_design(opened.design, None, example.title);
                let has_grid = self.overlays.shows(Overlay::Grid);
                self.own_overlays = Some(std::mem::replace(&mut self.overlays, Overlays::only(example.overlays)));
                self.overlays.set(Overlay::Grid, has_grid);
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
        let has_guessed_size = warnings.iter().any(|warning| warning == formats::SVG_WITHOUT_SIZE);
        let offer = has_guessed_size.then_some(Offer::ReopenUnscaled);
        self.notice = (!warnings.is_empty()).then(|| Notice { offer, ..Notice::done(summary, &warnings) });
    }

    /// Adds a file's objects to the design, converted to its units.
    pub fn import(&mut self, opened: formats::Opened, path: &Path) {
        self.merge(opened, &file_name(path));
    }

    /// The design with every edit finished, to be written out.
    pub fn settled_design(&mut self) -> Design {
        self.finish_activity();
        self.commit();
        self.catch_up();
        self.design().clone()
    }

    /// Writes a file that is not the design's own.
    pub fn export(&mut self, path: &Path, written: &formats::Written) {
        if self.reported(formats::write_atomically(path, &written.bytes)).is_some() {
            self.notice = Some(Notice::done(format!("Exported {}", file_name(path)), &written.warnings));
        }
    }

    /// The view on paper, with these overlays and without the selection.
    pub fn figure(&self, overlays: &Overlays, options: &FigureOptions) -> Figure {
        let scene =
            Scene { overlays, selection: &self.no_selection(), hover: None, joint: None, seam: None, ..self.scene() };
        let subject = self.active().filter(|object| !object.hidden).map(|object| (object, self.cursor, self.level));
        Figure::new(scene, &Palette::PAPER, options, subject, None)
    }

    pub fn merge(&mut self, opened: formats::Opened, origin: &str) {
        let other = &opened.design;
        let warnings = &opened.warnings;
        let Some(added) = self.apply("Import", |design| Ok(design.merge(other)?)) else { return };
        let from = other.units();
        let to = self.design().units();
        let converted = if from == to { String::new() } else { format!(", from {} to {}", from.symbol(), to.symbol()) };
        self.notice =
            Some(Notice::done(format!("Added {} from {origin}{converted}", counted(added.len(), "object")), warnings));
        self.select_objects(added);
        self.bring_into_view();
    }

    /// Writes the design's text and says whether that worked. If it did not, the work stays open and unsaved.
    pub fn save(&mut self, path: &Path, text: &[u8]) -> bool {
        if self.reported(formats::write_atomically(path, text)).is_none() {
            return false;
        }
        self.source = Source {
            path: Some(path.to_owned()),
            title: String::new(),
            saved: Some(self.history.revision()),
            stamp: stamp(path),
        };
        self.notice = Some(Notice::info(format!("Saved {}", file_name(path))));
        self.nudged = None;
        true
    }
}
