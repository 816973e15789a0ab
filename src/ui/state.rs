//! What every panel works with: the editor, the settings and the commands asked for in this frame.

use std::path::{Path, PathBuf};

use egui::{Button, Response, Ui};

use super::shortcuts;
use crate::editor::{Cell, Command, Editor, Notice, Pane};
use crate::scene::{Overlays, Palette, Snapping, Target};

const MAX_RECENT: usize = 10;

/// What is remembered from one run to the next.
#[derive(Clone, Debug, Default, serde::Serialize, serde::Deserialize)]
#[serde(default)]
pub struct Settings {
    pub light: bool,
    /// By [`Pane`], in its order. Stored settings have this form, so it stays an array.
    folded: [bool; 3],
    pub recent: Vec<PathBuf>,
    overlays: Overlays,
    snapping: Snapping,
}

impl Settings {
    pub fn shows(&self, pane: Pane) -> bool {
        !self.folded[pane as usize]
    }

    pub fn set_shown(&mut self, pane: Pane, shown: bool) {
        self.folded[pane as usize] = !shown;
    }

    pub fn remember(&mut self, path: &Path) {
        // Settings are stored as text, and one name that is not would lose them all.
        if let Some(path) = std::path::absolute(path).ok().filter(|path| path.to_str().is_some()) {
            self.recent.retain(|other| *other != path);
            self.recent.insert(0, path);
            self.recent.truncate(MAX_RECENT);
        }
    }
}

pub struct UiState {
    pub editor: Editor,
    pub settings: Settings,
    /// Run when the frame ends, after any field has taken its typed value.
    pub requested: Vec<Command>,
    pub requested_file: Option<PathBuf>,
    /// What the pointer is over in a panel.
    pub hovered: Option<Target>,
    /// The cell of the table of points that was being typed into when the last frame ended.
    pub typing_cell: Option<Cell>,
    /// Pasted when the frame ends, after the cell has taken its typed value.
    pub pasted_table: Option<(String, Option<Cell>)>,
    /// Pasted on the canvas, and too long to be read within the frame.
    pub long_paste: Option<String>,
    /// The frame in which the clipboard was asked for a table.
    pub asked_for_table: Option<u64>,
    /// The title of a section that the inspector is to unfold and scroll to.
    pub called_section: Option<&'static str>,
}

impl UiState {
    pub fn new(settings: Settings) -> Self {
        let mut editor = Editor::new();
        editor.overlays = settings.overlays.clone();
        editor.snapping = settings.snapping;
        Self {
            editor,
            settings,
            requested: Vec::new(),
            requested_file: None,
            hovered: None,
            typing_cell: None,
            pasted_table: None,
            long_paste: None,
            asked_for_table: None,
            called_section: None,
        }
    }

    pub fn settings_to_store(&self) -> Settings {
        Settings {
            overlays: self.editor.own_overlays().clone(),
            snapping: self.editor.snapping,
            ..self.settings.clone()
        }
    }

    pub fn palette(&self) -> &'static Palette {
        if self.settings.light { &Palette::LIGHT } else { &Palette::DARK }
    }

    pub fn is_on(&self, command: Command) -> bool {
        match command {
            Command::Pane(pane) => self.settings.shows(pane),
            Command::LightTheme => self.settings.light,
            _ => self.editor.is_on(command),
        }
    }

    /// Adds a button for a command, with its tooltip, or with the reason why it is disabled.
    pub fn add(&mut self, ui: &mut Ui, command: Command, button: Button<'_>) -> Response {
        let refusal = self.editor.check(command).err();
        let mut response = ui.add_enabled(refusal.is_none(), button).on_hover_ui(|ui| {
            ui.label(command.wording().tooltip);
            if let Some(keys) = shortcuts::describe(ui, command) {
                ui.weak(keys);
            }
        });
        if let Some(reason) = refusal {
            response = response.on_disabled_hover_text(Notice::sentence(&reason));
        }
        if response.clicked() {
            self.requested.push(command);
        }
        response
    }

    /// A button that stays lit while its command is on.
    pub fn toggle(&mut self, ui: &mut Ui, command: Command) -> Response {
        self.add(ui, command, Button::selectable(self.is_on(command), command.label()))
    }
}
