//! The knot vector: a field for each knot, a line of text for all of them, and presets.

use egui::{Key, TextEdit, Ui};

use super::form::Form;
use crate::editor::Command;
use crate::numbers::{Exact, brief};
use crate::operations::tools;
use crate::shapes::{Curve, KnotPreset};
use crate::ui::fields::{self, NumberField};

const FIELDS_PER_ROW: usize = 6;
const MAX_READ_ONLY: usize = 20;
const MAX_ROWS: f32 = 4.4;

/// A line with more knots than this is slow to lay out, so it starts empty and only takes a pasted list.
const MAX_IN_LINE: usize = 2000;

/// The text being typed. It stays for as long as its refusal shows, so that it can be mended.
#[derive(Default)]
pub struct Line(Option<String>);

pub fn show(ui: &mut Ui, form: &mut Form, curve: &Curve, line: &mut Line) {
    let spline = curve.spline();
    let knots = curve.nurbs().knots();
    if !spline.family.is_bspline() {
        let values = knots.values();
        let shown: Vec<String> = values.iter().take(MAX_READ_ONLY).map(|&knot| brief(knot)).collect();
        let weak = ui.visuals().weak_text_color();
        fields::remark(
            ui,
            shown.join(", ") + if values.len() > MAX_READ_ONLY { ", …" } else { "" },
            ui.visuals().text_color(),
        );
        fields::remark(ui, "This family sets its own knots. Switch to a B-spline or NURBS to edit them.", weak);
        return;
    }
    knot_fields(ui, form, curve);
    text_line(ui, form, knots.values(), line);
    let presets = [
        (KnotPreset::Uniform, "Uniform"),
        (KnotPreset::OpenUniform, "Open uniform"),
        (KnotPreset::Normalise, "Normalise"),
    ];
    let clamps = [KnotPreset::ClampStart, KnotPreset::ClampEnd]
        .map(|preset| (preset, Command::applying(tools::SetKnots::to(preset)).label()));
    for row in [&presets[..], &clamps] {
        ui.horizontal(|ui| {
            ui.spacing_mut().button_padding.x = 2.0;
            let width = fields::share_of_line(ui, row.len());
            for &(preset, label) in row {
                let wording = Command::applying(tools::SetKnots::to(preset)).wording();
                let button = ui
                    .add_enabled(!spline.closed || row.len() == presets.len(), fields::segment(label, false, width))
                    .accessible_name(wording.label);
                if button
                    .on_hover_text(wording.tooltip)
                    .on_disabled_hover_text("Closed, it has no ends to clamp")
                    .clicked()
                {
                    form.attempt(wording.label, |spline| spline.apply_preset(preset));
                }
            }
        });
    }
}

fn knot_fields(ui: &mut Ui, form: &mut Form, curve: &Curve) {
    let spline = curve.spline();
    let knots = curve.nurbs().knots();
    let values = knots.values();
    let [from, to] = knots.domain();
    let rows = values.len().div_ceil(FIELDS_PER_ROW);
    let speed = (to - from) / knots.in_domain().len() as f64 / 80.0;
    fields::long_list(ui, "knots", rows, MAX_ROWS, None, |ui, shown| {
        ui.spacing_mut().button_padding.x = 2.0;
        let width = fields::share_of_line(ui, FIELDS_PER_ROW);
        for row in shown {
            let line = |ui: &mut Ui| {
                for (index, &value) in values.iter().enumerate().skip(row * FIELDS_PER_ROW).take(FIELDS_PER_ROW) {
                    // Knots outside the domain are dimmed.
                    ui.visuals_mut().override_text_color =
                        (!(from..=to).contains(&value)).then(|| ui.visuals().weak_text_color());
                    let [low, high] = spline.knot_range(knots, index);
                    let field =
                        NumberField::new(format!("Knot {index}"), value, speed).width(width).drag_range(low..=high);
                    form.number(ui, field, "Set knot", |spline, value| spline.set_knot(index, value));
                }
            };
            ui.push_id(row, |ui| ui.horizontal(line));
        }
    });
}

fn text_line(ui: &mut Ui, form: &mut Form, values: &[f64], Line(typed): &mut Line) {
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
    if response.lost_focus()
        && let Some(text) = typed.as_ref()
        && let Some(note) = form.attempt("Set knots", |spline| spline.set_knots_from_text(text))
    {
        *typed = None;
        if let Some(note) = note {
            form.say(&note, false);
        }
    }
    if !response.has_focus() && !form.shows_refusal() {
        *typed = None;
    }
}
