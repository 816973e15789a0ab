//! The fill and the stroke of the selected shapes.

use egui::Ui;

use super::form::Form;
use crate::document::{Fill, FillRule, LineCap, LineJoin, Object, StrokeStyle};
use crate::numbers::round_step;
use crate::ui::tool_settings::SettingsForm;
use crate::ui::{fields, swatch};

/// A new stroke is about this many points wide on screen.
const FIRST_WIDTH: f64 = 3.0;

/// Each change goes to all the selected curves, which keep what else they have.
fn restyle(form: &mut Form, label: &str, change: impl Fn(&mut Object)) {
    let editor = &mut form.state.editor;
    let mut curves = editor.chosen_shapes();
    curves.retain(|&id| editor.design().curve(id).is_some_and(|object| !object.locked));
    editor.draft_style(label, &curves, change);
}

fn restyle_fill(form: &mut Form, change: impl Fn(&mut Fill)) {
    restyle(form, "Change fill", |object| {
        if let Some(fill) = &mut object.paint.fill {
            change(fill);
        }
    });
}

fn restyle_stroke(form: &mut Form, change: impl Fn(&mut StrokeStyle)) {
    restyle(form, "Change stroke", |object| {
        if let Some(stroke) = &mut object.paint.stroke {
            change(stroke);
        }
    });
}

pub fn show(ui: &mut Ui, form: &mut Form) {
    let mut settings = SettingsForm::new(&form.state.editor, false);
    fields::row(ui, "Fill", |ui| fill(ui, form, &mut settings));
    if let Some(fill) = form.object.paint.fill {
        let rules = [
            (FillRule::EvenOdd, "Even-odd", "Every outline inside another is a hole"),
            (FillRule::NonZero, "Non-zero", "An outline is a hole only if it runs the other way round"),
        ];
        if let Some(rule) = fields::row(ui, "Holes", |ui| fields::choice(ui, fill.rule, &rules)) {
            restyle_fill(form, |fill| fill.rule = rule);
        }
    }
    fields::row(ui, "Stroke", |ui| stroke(ui, form, &mut settings));
    if let Some(stroke) = form.object.paint.stroke {
        stroke_shape(ui, form, &mut settings, stroke);
    }
}

/// A new opacity, if one was entered.
fn opacity(ui: &mut Ui, settings: &mut SettingsForm, name: &str, present: f64) -> Option<f64> {
    let mut percent = 100.0 * present;
    settings.percent(ui, name, &mut percent);
    (percent != 100.0 * present).then_some(percent / 100.0)
}

fn fill(ui: &mut Ui, form: &mut Form, settings: &mut SettingsForm) {
    let mut is_filled = form.object.paint.fill.is_some();
    if ui
        .checkbox(&mut is_filled, "")
        .accessible_name("Filled")
        .on_hover_text("Fill the inside with a colour")
        .changed()
    {
        restyle(form, "Change fill", |object| {
            let first = Fill { color: object.color, opacity: 1.0, rule: FillRule::default() };
            object.paint.fill = is_filled.then(|| object.paint.fill.unwrap_or(first));
        });
    }
    let Some(fill) = form.object.paint.fill else { return };
    if let Some(color) = swatch::show(ui, fill.color, "Fill colour".into()) {
        restyle_fill(form, |fill| fill.color = color);
    }
    if let Some(opacity) = opacity(ui, settings, "Fill opacity", fill.opacity) {
        restyle_fill(form, |fill| fill.opacity = opacity);
    }
}

fn stroke(ui: &mut Ui, form: &mut Form, settings: &mut SettingsForm) {
    let mut is_stroked = form.object.paint.stroke.is_some();
    if ui.checkbox(&mut is_stroked, "").accessible_name("Stroked").on_hover_text("Give the line a width").changed() {
        let first = StrokeStyle::new(round_step(FIRST_WIDTH * settings.pixel));
        restyle(form, "Change stroke", |object| {
            object.paint.stroke = is_stroked.then(|| object.paint.stroke.unwrap_or(first))
        });
    }
    let Some(stroke) = form.object.paint.stroke else { return };
    if let Some(color) = swatch::show(ui, form.object.color, "Stroke colour".into()) {
        restyle(form, "Change stroke", |object| object.color = color);
    }
    if let Some(opacity) = opacity(ui, settings, "Stroke opacity", stroke.opacity) {
        restyle_stroke(form, |stroke| stroke.opacity = opacity);
    }
}

fn stroke_shape(ui: &mut Ui, form: &mut Form, settings: &mut SettingsForm, stroke: StrokeStyle) {
    let mut width = stroke.width;
    let speed = settings.pixel / 10.0;
    fields::row(ui, "Width", |ui| {
        settings.length(ui, "Stroke width", &mut width, speed, fields::MIN_DESIGN_SIZE..=fields::MAX_LENGTH)
    });
    if width != stroke.width {
        restyle_stroke(form, |stroke| stroke.width = width);
    }
    let caps = [
        (LineCap::Butt, "Butt", "The stroke stops at the end"),
        (LineCap::Round, "Round", "A half disc on each end"),
        (LineCap::Square, "Square", "The stroke runs on by half its width"),
    ];
    if let Some(cap) = fields::row(ui, "Ends", |ui| fields::choice(ui, stroke.cap, &caps)) {
        restyle_stroke(form, |stroke| stroke.cap = cap);
    }
    let joins = [
        (LineJoin::Miter, "Mitre", "Pointed corners"),
        (LineJoin::Round, "Round", "Rounded corners"),
        (LineJoin::Bevel, "Bevel", "Corners that are cut off"),
    ];
    if let Some(join) = fields::row(ui, "Corners", |ui| fields::choice(ui, stroke.join, &joins)) {
        restyle_stroke(form, |stroke| stroke.join = join);
    }
}
