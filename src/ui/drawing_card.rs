//! The card's contents for the pen, the shapes and the tape measure.

use egui::{Key, TextEdit, Ui};

use super::fields;
use super::state::UiState;
use super::tool_settings::SettingsForm;
use crate::editor::{Command, Outline, Symmetry};
use crate::numbers::rounded;
use crate::operations::tools;
use crate::shapes::Family;

/// With more, a polygon cannot be told from a circle.
const MAX_SIDES: usize = 1000;

pub fn show(ui: &mut Ui, form: &mut SettingsForm, state: &mut UiState) {
    pen(ui, state);
    if let Some(shaper) = state.editor.shaper().filter(|shaper| shaper.outline == Outline::Polygon) {
        let mut sides = shaper.sides;
        form.count(ui, "Sides", "Sides", &mut sides, 3..=MAX_SIDES);
        state.editor.set_sides(sides);
    }
    tape(ui, state);
    if let Some(prompt) = state.editor.prompt() {
        let field = TextEdit::singleline(&mut state.editor.typed).hint_text(prompt).desired_width(f32::INFINITY);
        let response = fields::text(ui, field.margin(4.0), "Typed point", form.takes_focus())
            .on_hover_text("Type here or over the canvas, and press Enter. Expressions and units are taken.");
        if response.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter)) && !state.editor.typed.is_empty() {
            state.requested.push(Command::Finish);
        }
    }
}

fn pen(ui: &mut Ui, state: &mut UiState) {
    let Some(pen) = state.editor.pen() else { return };
    let (symmetry, is_continuing) = (pen.symmetry, pen.is_continuing());
    for families in Family::ALL.chunks(3) {
        ui.horizontal(|ui| {
            ui.spacing_mut().button_padding.x = 2.0;
            let width = fields::share_of_line(ui, 3);
            for &family in families {
                let command = Command::applying(tools::Switch::to(family));
                state.add(ui, command, fields::segment(family.name(), state.is_on(command), width));
            }
        });
    }
    let options = [
        (Symmetry::None, "None", "Draw one curve"),
        (Symmetry::LeftRight, "Left, right", "Add a live image in an upright mirror through the first point"),
        (Symmetry::TopBottom, "Up, down", "Add a live image in a level mirror through the first point"),
    ];
    if !is_continuing && let Some(chosen) = fields::row(ui, "Mirror", |ui| fields::choice(ui, symmetry, &options)) {
        state.editor.set_symmetry(chosen);
    }
}

fn tape(ui: &mut Ui, state: &UiState) {
    let Some(tape) = state.editor.tape() else { return };
    let Some([from, to]) = tape.ends() else {
        let has_picture = state.editor.design().backdrop.is_some();
        ui.weak(if has_picture {
            "Drag along a length that you know, then type it."
        } else {
            "Drag between two points."
        });
        return;
    };
    let units = state.editor.design().units().symbol();
    fields::row(ui, "Length", |ui| ui.label(format!("{} {units}", rounded(from.distance(to), 7))));
    let axes = if from.z == to.z { 2 } else { 3 };
    let steps: Vec<String> = (0..axes).map(|axis| rounded((to - from)[axis], 7)).collect();
    fields::row(ui, "By axis", |ui| ui.label(steps.join(", ")));
}
