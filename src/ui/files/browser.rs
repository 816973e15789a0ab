//! The built-in file dialog: a path to type, and the folder's contents to click.

use std::path::{MAIN_SEPARATOR, Path, PathBuf};

use egui::{Button, Context, Id, Key, ScrollArea, TextEdit, Ui, vec2};
use lucide_icons::Icon;

use super::dialog::{Answer, CANCEL};
use super::question::Question;
use crate::formats::extension;
use crate::ui::fields;
use crate::ui::theme::{self, ROW_HEIGHT};

pub struct Browser {
    question: Question,
    folder: PathBuf,
    /// Folders first, each with whether it is one.
    entries: Vec<(bool, String)>,
    typed: String,
    problem: Option<String>,
    /// The existing file that the next press will replace.
    replacing: Option<PathBuf>,
    wants_focus: bool,
}

impl Browser {
    pub fn new(question: Question) -> Self {
        let name = question.suggestion.file_name().filter(|_| question.writes).unwrap_or_default();
        let typed = name.to_string_lossy().into_owned();
        let folder = question.folder();
        let mut browser = Self {
            question,
            folder: folder.clone(),
            entries: Vec::new(),
            typed,
            problem: None,
            replacing: None,
            wants_focus: true,
        };
        browser.enter(&folder);
        browser
    }

    fn enter(&mut self, folder: &Path) {
        let listing = match std::fs::read_dir(folder) {
            Ok(listing) => listing,
            Err(error) => return self.problem = Some(format!("{}: {error}", folder.display())),
        };
        let wanted = |path: &PathBuf| path.is_dir() || self.question.extensions.contains(&extension(path).as_str());
        let entry = |path: PathBuf| Some((path.is_dir(), path.file_name()?.to_str()?.to_owned()));
        self.entries = listing.filter_map(|entry| Some(entry.ok()?.path())).filter(wanted).filter_map(entry).collect();
        self.entries.retain(|(_, name)| !name.starts_with('.'));
        self.entries.sort_by_cached_key(|(is_folder, name)| (!is_folder, name.to_lowercase()));
        self.entries.insert(0, (true, "..".into()));
        self.folder = folder.canonicalize().unwrap_or_else(|_| folder.to_owned());
        self.problem = None;
    }

    /// A path as people paste it: perhaps in quotes, or starting from the home folder.
    fn typed_path(&self) -> PathBuf {
        let typed = self.typed.trim().trim_matches(['"', '\'']);
        let from_home = typed.strip_prefix("~/").or((typed == "~").then_some("")).zip(std::env::home_dir());
        from_home.map_or_else(|| self.folder.join(typed), |(rest, home)| home.join(rest))
    }

    fn accept(&mut self) -> Answer<PathBuf> {
        let typed = self.typed_path();
        let path = self.question.completed(typed.clone());
        self.wants_focus = true;
        if typed.is_dir() {
            self.enter(&typed);
            self.typed.clear();
        } else if !self.question.writes && !path.exists() {
            self.problem = Some(format!("There is no file {}", path.display()));
        } else if self.question.writes && path.exists() && self.replacing.as_ref() != Some(&path) {
            self.problem = Some(format!("{} exists. Replace it?", path.display()));
            self.replacing = Some(path);
        } else {
            return Answer::Given(path);
        }
        Answer::Waiting
    }

    pub fn show(&mut self, ctx: &Context) -> Answer<PathBuf> {
        let modal = theme::modal(ctx, Id::unique("browser")).show(ctx, |ui| {
            ui.set_width(480.0);
            ui.heading(format!("{}: {}", self.question.verb, self.question.kind));
            ui.add(egui::Label::new(egui::RichText::new(self.folder.to_string_lossy()).weak()).truncate());
            let mut accepted = self.listing(ui) | self.path_field(ui);
            if let Some(problem) = &self.problem {
                fields::remark(ui, problem, ui.visuals().warn_fg_color);
            }
            let verb = if self.replacing.is_some() { "Replace" } else { self.question.verb };
            let buttons = ui.horizontal(|ui| {
                accepted |= ui.add(Button::new(verb).selected(true)).on_hover_text("Use the path above").clicked();
                ui.button(CANCEL.0).on_hover_text(CANCEL.1).clicked()
            });
            match (buttons.inner, accepted) {
                (true, _) => Answer::Cancelled,
                (false, true) => self.accept(),
                (false, false) => Answer::Waiting,
            }
        });
        if modal.should_close() { Answer::Cancelled } else { modal.inner }
    }

    /// Says whether a file was double-clicked.
    fn listing(&mut self, ui: &mut Ui) -> bool {
        let mut clicked = None;
        let list = ScrollArea::vertical().auto_shrink(false).min_scrolled_height(240.0).max_height(240.0);
        list.show_rows(ui, ROW_HEIGHT, self.entries.len(), |ui, rows| {
            for (is_folder, name) in &self.entries[rows] {
                let icon = theme::icon(if *is_folder { Icon::Folder } else { Icon::File }).weak();
                let label = if *is_folder { format!("{name}{MAIN_SEPARATOR}") } else { name.clone() };
                let button = Button::selectable(*name == self.typed, (icon, &label)).truncate();
                let response = ui
                    .add(button.min_size(vec2(ui.available_width(), ROW_HEIGHT)))
                    .accessible_name(&label)
                    .on_hover_text(if *is_folder { "Go into this folder" } else { "Choose this file" });
                if response.clicked() {
                    clicked = Some((*is_folder, name.clone(), response.double_clicked() && *name == self.typed));
                }
            }
        });
        match clicked {
            Some((true, name, _)) => self.enter(&self.folder.join(name)),
            Some((false, _, true)) => return true,
            Some((false, name, false)) => {
                self.typed = name;
                self.replacing = None;
                self.problem = None;
            }
            None => {}
        }
        false
    }

    /// Says whether Enter was pressed.
    fn path_field(&mut self, ui: &mut Ui) -> bool {
        let field =
            TextEdit::singleline(&mut self.typed).hint_text("A name, or a whole path").desired_width(f32::INFINITY);
        let response =
            fields::text(ui, field.margin(5.0), "Path", !ui.is_sizing_pass() && std::mem::take(&mut self.wants_focus))
                .on_hover_text("Type a name or a path, and press Enter");
        if response.changed() {
            self.replacing = None;
            self.problem = None;
        }
        response.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter))
    }
}
