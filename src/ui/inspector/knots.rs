//! The knot vector: a field for each knot, a line of text for all of them, and presets.

use egui::{Key, ScrollArea, TextEdit, Ui, vec2};

use super::form::Form;
use crate::editor::Command;
use crate::numbers::{Exact, brief};
use crate::shapes::KnotPreset;
use crate::ui::fields::{self, NumberField};
use crate::ui::theme::ROW_HEIGHT;

const FIELDS_PER_ROW: usize = 6;
const MAX_READ_ONLY: usize = 20;
const MAX_ROWS: f32 = 4.4;

/// A line with more knots than this is slow to lay out, so it starts empty and only takes a pasted list.
const MAX_IN_LINE: usize = 2000;

/// The text being typed, which is kept after a refusal so that it can be mended.
#[derive(Default)]
pub struct Line(Option<String>);

pub fn show(ui: &mut Ui, form: &mut Form, line: &mut Line) {
    let (spline, knots) = (form.object.curve.spline(), form.object.curve.nurbs().knots());
    if !spline.family.is_bspline() {
        let values = knots.values();
        let shown: Vec<String> = values.iter().take(MAX_READ_ONLY).map(|&knot| brief(knot)).collect();
        let weak = ui.visuals().weak_text_color();
        fields::remark(
            ui,
            shown.join(", ") + if values.len() > MAX_READ_ONLY { ", …" } else { "" },
            ui.visuals().text_color(),
        );
        return fields::remark(ui, "This family sets its own knots. Switch to a B-spline or NURBS to edit them.", weak);
    }
    knot_fields(ui, form);
    text_line(ui, form, line);
    ui.horizontal(|ui| {
        ui.spacing_mut().button_padding.x = 2.0;
        let width = fields::share_of_line(ui, 3);
        for (preset, label) in KnotPreset::ALL.into_iter().zip(["Uniform", "Open uniform", "Normalise"]) {
            let command = Command::Knots(preset);
            form.desk.add(ui, command, fields::segment(label, false, width)).accessible_name(command.label());
        }
    });
    ui.horizontal(|ui| {
        let width = fields::share_of_line(ui, 2);
        for command in [KnotPreset::ClampStart, KnotPreset::ClampEnd].map(Command::Knots) {
            form.desk.add(ui, command, fields::segment(command.label(), false, width));
        }
    });
}

fn knot_fields(ui: &mut Ui, form: &mut Form) {
    let (spline, knots) = (form.object.curve.spline(), form.object.curve.nurbs().knots());
    let (values, [from, to]) = (knots.values(), knots.domain());
    let (rows, speed) = (values.len().div_ceil(FIELDS_PER_ROW), (to - from) / knots.in_domain().len() as f64 / 80.0);
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing = vec2(2.0, 2.0);
        ui.spacing_mut().button_padding.x = 2.0;
        let (width, height) =
            (fields::share_of_line(ui, FIELDS_PER_ROW), (rows as f32).min(MAX_ROWS) * (ROW_HEIGHT + 2.0));
        let area = ScrollArea::vertical().id_salt("knots").min_scrolled_height(height).max_height(height);
        area.show_rows(ui, ROW_HEIGHT, rows, |ui, shown| {
            for row in shown {
                let line = |ui: &mut Ui| {
                    for (index, &value) in values.iter().enumerate().skip(row * FIELDS_PER_ROW).take(FIELDS_PER_ROW) {
                        // Knots outside the domain are dimmed.
                        ui.visuals_mut().override_text_color =
                            (!(from..=to).contains(&value)).then(|| ui.visuals().weak_text_color());
                        let [low, high] = spline.knot_range(index).unwrap_or([value; 2]);
                        let field =
                            NumberField::new(format!("Knot {index}"), value, speed).width(width).drag_range(low..=high);
                        form.number(ui, field, "Set knot", |spline, value| spline.set_knot(index, value));
                    }
                };
                ui.push_id(row, |ui| ui.horizontal(line));
            }
        });
    });
}

fn text_line(ui: &mut Ui, form: &mut Form, Line(typed): &mut Line) {
    let values = form.object.curve.nurbs().knots().values();
    let listed = || values.iter().map(|&knot| Exact(knot).to_string()).collect::<Vec<_>>().join(", ");
    let mut text = typed.clone().unwrap_or_else(|| if values.len() > MAX_IN_LINE { String::new() } else { listed() });
    let field = TextEdit::singleline(&mut text).hint_text("Type or paste every knot").desired_width(f32::INFINITY);
    let response = fields::text(ui, field.margin(4.0), "Knot vector", false)
        .on_hover_text("Type or paste the whole vector, with commas, spaces, brackets or fractions");
    if response.changed() {
        *typed = Some(text);
    }
    if ui.input(|input| input.key_pressed(Key::Escape)) {
        *typed = None;
    }
    if let Some(text) = typed.as_ref().filter(|_| response.lost_focus())
        && let Some(note) = form.attempt("Set knots", |spline| spline.set_knots_from_text(text))
    {
        *typed = None;
        note.into_iter().for_each(|note| form.say(&note, false));
    }
}
