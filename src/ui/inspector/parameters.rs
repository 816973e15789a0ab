//! The fields of a shape that is given by a few named numbers.

use egui::{Slider, Ui};

use super::form::Form;
use crate::editor::Quantity;
use crate::shapes::{Parameter, Parametric, Rule};
use crate::ui::fields::{self, NumberField};

/// A value with limits this close together gets a slider.
const SLIDER_RANGE: f64 = 20.0;

/// Lets a drag move a number away from 0, since its speed otherwise scales with the number.
const MIN_DRAG_SPEED: f64 = 1e-9;

pub fn show(ui: &mut Ui, form: &mut Form, shape: &mut impl Parametric) {
    show_without(ui, form, shape, &[]);
}

/// `idle` lists the keys of parameters that have no effect on the shape as it is.
pub fn show_without(ui: &mut Ui, form: &mut Form, shape: &mut impl Parametric, idle: &[&str]) {
    let pixel = form.state.editor.camera.world_length(0.5);
    let length = form.state.editor.length();
    for Parameter { label, names, rule, values, .. } in
        shape.parameters().into_iter().filter(|parameter| !idle.contains(&parameter.key))
    {
        let [low, high] = rule.limits();
        let quantity = match rule {
            Rule::Place | Rule::Length => length,
            Rule::Degrees => Quantity::Degrees,
            Rule::Number | Rule::Within(..) => Quantity::Number,
        };
        let count = values.len();
        let largest = values.iter().fold(0.0, |largest: f64, value| largest.max(value.abs()));
        let field = |index: usize, value: f64| {
            let speed = match rule {
                Rule::Place | Rule::Length => pixel,
                Rule::Degrees => 0.5,
                Rule::Number => (0.01 * value.abs()).max(0.01_f64.min(0.01 * largest)).max(MIN_DRAG_SPEED),
                Rule::Within(..) => 0.005 * value.abs().max(if low < 0.0 { 0.2 * largest.max(1.0) } else { 0.0 }),
            };
            NumberField::new(
                if count == 1 { label.to_owned() } else { format!("{label} {}", names[index]) },
                value,
                speed,
            )
            .of(quantity)
            .drag_range(low..=high)
        };
        if high - low <= SLIDER_RANGE {
            for (index, value) in values.iter_mut().enumerate() {
                let name = if count == 1 { label } else { names[index] };
                fields::row(ui, name, |ui| {
                    form.value(ui, field(index, *value), value);
                    slider(ui, name, value, [low, high]);
                });
            }
        } else if count <= 3 {
            fields::row(ui, label, |ui| {
                let width = fields::share_of_line(ui, 3);
                for (index, value) in values.iter_mut().enumerate() {
                    form.value(ui, field(index, *value).width(width), value);
                }
            });
        } else {
            for (line, values) in values.chunks_mut(3).enumerate() {
                ui.horizontal(|ui| {
                    let width = fields::share_of_line(ui, 3) - 18.0;
                    for (index, value) in (3 * line..).zip(values) {
                        ui.add_sized([14.0, 14.0], egui::Label::new(egui::RichText::new(names[index]).weak()));
                        form.value(ui, field(index, *value).width(width), value);
                    }
                });
            }
        }
    }
}

/// Fills the rest of the line.
pub fn slider(ui: &mut Ui, name: &str, value: &mut f64, [low, high]: [f64; 2]) {
    ui.spacing_mut().slider_width = ui.available_width() - 4.0;
    let slider = Slider::new(value, low..=high).show_value(false).clamping(egui::SliderClamping::Edits);
    ui.add(slider).accessible_name(format!("{name} slider")).on_hover_text(format!("Slide {name}"));
}
