//! The controls that the rows of objects and of layers share.

use egui::{Atoms, Button, Key, Response, Sense, TextEdit, Ui, vec2};
use lucide_icons::Icon;

use crate::document::ObjectId;
use crate::ui::fields;
use crate::ui::state::UiState;
use crate::ui::theme::{self, ROW_HEIGHT};

/// The lock and the eye, from right to left. Each is on if it is for all of the objects.
pub fn switches(ui: &mut Ui, state: &mut UiState, name: &str, ids: &[ObjectId]) {
    let objects = || ids.iter().filter_map(|&id| state.editor.design().get(id));
    let locked = objects().all(|object| object.locked);
    let hidden = objects().all(|object| object.hidden);
    let (icon, verb) = if locked { (Icon::Lock, "Unlock") } else { (Icon::LockOpen, "Lock") };
    if switch(ui, name, locked, icon, verb) {
        state.editor.restyle(verb, ids, |object| object.locked = !locked);
    }
    let (icon, verb) = if hidden { (Icon::EyeOff, "Show") } else { (Icon::Eye, "Hide") };
    if switch(ui, name, hidden, icon, verb) {
        state.editor.restyle(verb, ids, |object| object.hidden = !hidden);
    }
}

/// An icon for something that is off or on, with the verb that changes it.
pub fn switch(ui: &mut Ui, name: &str, on: bool, icon: Icon, verb: &str) -> bool {
    let icon = theme::icon(icon).size(12.5);
    let button = Button::selectable(
        false,
        if on { icon } else { icon.color(ui.visuals().weak_text_color().gamma_multiply(0.7)) },
    );
    ui.add(button).on_hover_text(verb).accessible_name(format!("{verb} {name}")).clicked()
}

/// Fills the rest of the row, and can be dragged.
pub fn name_button(ui: &mut Ui, atoms: Atoms<'_>, is_selected: bool, is_active: bool) -> Response {
    let button = Button::selectable(is_selected, atoms).frame_when_inactive(is_selected || is_active);
    ui.add(button.truncate().sense(Sense::click_and_drag()).min_size(vec2(ui.available_width(), ROW_HEIGHT)))
}

/// Without its middle if it is wider than `room`, since names that a tool gave differ only at their ends.
pub fn shortened(ui: &Ui, name: &str, room: f32) -> String {
    const LEAST_HEAD: usize = 3;
    let font = egui::TextStyle::Button.resolve(ui.style());
    let width = ui.painter().layout_no_wrap(name.to_owned(), font, egui::Color32::PLACEHOLDER).size().x;
    if width <= room {
        return name.to_owned();
    }
    let letters: Vec<char> = name.chars().collect();
    // The ellipsis is as wide as two letters.
    let kept = ((letters.len() as f32 * room / width) as usize).saturating_sub(2);
    let last_word = letters.iter().rev().take_while(|letter| !letter.is_whitespace()).count();
    let tail = if last_word + LEAST_HEAD <= kept { last_word } else { kept / 2 };
    let head = String::from_iter(&letters[..kept - tail]);
    format!("{}…{}", head.trim_end(), String::from_iter(&letters[letters.len() - tail..]))
}

#[derive(Clone, PartialEq)]
pub enum Named {
    Object(ObjectId),
    Layer(String),
}

pub struct Renaming {
    pub what: Named,
    text: String,
    started: bool,
}

impl Renaming {
    pub fn new(what: Named, name: &str) -> Self {
        Self { what, text: name.to_owned(), started: false }
    }

    /// Says whether the name is still being typed.
    pub fn show(&mut self, ui: &mut Ui, state: &mut UiState) -> bool {
        let field = TextEdit::singleline(&mut self.text).desired_width(ui.available_width());
        let response = fields::text(ui, field, "Name", !std::mem::replace(&mut self.started, true));
        let name = self.text.trim();
        if response.lost_focus() && !ui.input(|input| input.key_pressed(Key::Escape)) && !name.is_empty() {
            let editor = &mut state.editor;
            match &self.what {
                Named::Object(id) => editor.restyle("Rename", &[*id], |object| name.clone_into(&mut object.name)),
                Named::Layer(layer) => editor.restyle("Rename layer", &editor.design().on_layer(layer), |object| {
                    name.clone_into(&mut object.layer)
                }),
            }
        }
        response.has_focus()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn long_names_keep_the_ends_that_tell_them_apart() {
        egui_kittest::Harness::new_ui(|ui| {
            assert_eq!(shortened(ui, "Hull", 120.0), "Hull");
            let short = shortened(ui, "Hull station on the starboard side, section 12", 120.0);
            assert!(short.starts_with("Hull") && short.ends_with("…12"), "{short}");
            assert_eq!(shortened(ui, "Hull", -5.0), "…");
        })
        .run();
    }
}
