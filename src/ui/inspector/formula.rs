//! The field in which a formula is typed, and its sliders.

use egui::text::LayoutJob;
use egui::{FontId, Key, TextEdit, TextFormat, Ui};

use super::form::Form;
use super::parameters;
use crate::expression::{Slider, SyntaxError};
use crate::ui::fields::{self, NumberField};

/// Of several fields, the one that is furthest on counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Text {
    Untouched,
    BeingTyped,
    Entered,
}

pub fn field(ui: &mut Ui, label: &str, symbol: &str, formula: &mut String, fault: Option<SyntaxError>) -> Text {
    let field = TextEdit::singleline(formula).font(egui::TextStyle::Monospace).desired_width(f32::INFINITY).margin(4.0);
    let name = format!("Formula for {symbol}");
    let response = if label.is_empty() {
        fields::text(ui, field, &name, false)
    } else {
        fields::row(ui, label, |ui| fields::text(ui, field, &name, false))
    };
    if let Some(fault) = fault.filter(|fault| !response.has_focus() && fault.unknown.is_none()) {
        mark_fault(ui, formula, fault.place);
    }
    let response = response.on_hover_text("Type a formula and press Enter. A new name becomes a slider");
    if response.lost_focus() && !ui.input(|input| input.key_pressed(Key::Escape)) {
        Text::Entered
    } else if response.changed() {
        Text::BeingTyped
    } else {
        Text::Untouched
    }
}

pub fn sliders(ui: &mut Ui, form: &mut Form, sliders: &mut [Slider]) {
    for Slider { name, value, range } in sliders {
        fields::row(ui, name, |ui| {
            let before = *value;
            form.value(ui, NumberField::new(name.as_str(), before, (range[1] - range[0]).abs() / 300.0), value);
            if *value != before {
                *range = [range[0].min(*value), range[1].max(*value)];
            }
            parameters::slider(ui, name, value, *range);
        });
    }
}

/// The formula again, with the characters that are at fault marked.
fn mark_fault(ui: &mut Ui, formula: &str, fault: std::ops::Range<usize>) {
    let mut line = LayoutJob::default();
    let error = ui.visuals().error_fg_color;
    for (index, character) in formula.chars().chain([' ']).enumerate() {
        let mut format = TextFormat::simple(FontId::monospace(11.5), ui.visuals().weak_text_color());
        if index == fault.start || fault.contains(&index) {
            format.color = ui.visuals().extreme_bg_color;
            format.background = error;
        }
        line.append(character.encode_utf8(&mut [0; 4]), 0.0, format);
    }
    fields::row(ui, "", |ui| ui.add(egui::Label::new(line).wrap()));
}
