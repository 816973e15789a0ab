//! The fields of a tool's settings, on its card and in the inspector.

use std::ops::{Range, RangeInclusive};

use egui::Ui;
use glam::DVec3;

use super::fields::{self, NumberField};
use crate::document::Units;
use crate::editor::{Quantity, Workspace};
use crate::numbers::rounded;
use crate::operations::{AXIS_NAMES, Choice, Edit, Field, Setting};

const COORDINATES: RangeInclusive<f64> = -1e15..=1e15;
/// A tolerance below this share of a point on screen is more likely a slip than a wish.
const LEAST_TOLERANCE: f64 = 1e-6;
/// What a count starts from when it is no longer left to the tolerance.
const FIRST_COUNT: usize = 8;

pub struct SettingsForm {
    /// The length of one point on screen, which is how fast a length drags.
    pub pixel: f64,
    units: Units,
    /// Set while the next number should take the keyboard.
    wants_focus: bool,
    input_count: usize,
}

impl SettingsForm {
    pub fn new(workspace: &Workspace, wants_focus: bool) -> Self {
        Self {
            pixel: workspace.camera.world_length(1.0),
            units: workspace.design().units(),
            wants_focus,
            input_count: 0,
        }
    }

    /// The tool's settings, and the tolerance if the result depends on it.
    pub fn edit(&mut self, ui: &mut Ui, edit: &mut Edit) {
        let title = edit.tool.about().title;
        self.input_count = edit.objects.len();
        for setting in edit.tool.settings().into_iter().filter(|setting| !setting.is_idle) {
            ui.push_id(setting.key, |ui| self.setting(ui, title, setting));
        }
        if edit.tool.first_tolerance().is_none() {
            return;
        }
        let mut tolerance = edit.tolerance.unwrap_or_default();
        fields::row(ui, "Tolerance", |ui| {
            let least = LEAST_TOLERANCE * self.pixel;
            let speed = tolerance.max(least) / 30.0;
            self.length(ui, "Largest deviation allowed", &mut tolerance, speed, least..=*COORDINATES.end());
        });
        if tolerance > 0.0 {
            edit.tolerance = Some(tolerance);
        }
    }

    fn setting(&mut self, ui: &mut Ui, title: &str, Setting { label, help, field, .. }: Setting) {
        let name = format!("{title} {}", label.to_lowercase());
        match field {
            Field::Distance(distance) => fields::row(ui, label, |ui| {
                self.length(ui, &name, distance, self.pixel, COORDINATES);
                if ui.button("Other side").on_hover_text(format!("Change the sign. {help}")).clicked() {
                    *distance = -*distance;
                }
            }),
            Field::Coordinate(place) => {
                fields::row(ui, label, |ui| self.length(ui, &name, place, self.pixel, COORDINATES));
            }
            Field::Length(length) => fields::row(ui, label, |ui| {
                self.length(ui, &name, length, self.pixel, 0.0..=*COORDINATES.end());
            }),
            Field::Corners(corners) => fields::row(ui, label, |ui| {
                if corners.is_empty() {
                    ui.weak("All; click one to choose");
                } else {
                    ui.label(format!("{} chosen", corners.len()));
                    if ui.button("All").on_hover_text("Take every corner").clicked() {
                        corners.clear();
                    }
                }
            }),
            Field::Degrees(degrees) => {
                fields::row(ui, &format!("{label} °"), |ui| self.degrees(ui, &name, degrees, 1.0, -360.0..=360.0))
            }
            Field::Number(number, range) => {
                let speed = ((range.end() - range.start()) / 300.0).min(0.01);
                fields::row(ui, label, |ui| self.number(ui, &name, number, speed, range));
            }
            Field::Parameter(u) => {
                ui.weak(format!("At u = {}. Click the curve to choose another place.", rounded(*u, 5)));
            }
            Field::Count(count, range) => self.count(ui, label, &name, count, range),
            Field::FreeCount(count, range) => {
                let options =
                    [(false, "Tolerance", "As few as the tolerance allows"), (true, "Count", "A chosen number")];
                if let Some(is_counted) = fields::row(ui, "Set by", |ui| fields::choice(ui, count.is_some(), &options))
                {
                    *count = is_counted.then_some(FIRST_COUNT);
                }
                if let Some(count) = count {
                    self.count(ui, label, &name, count, range);
                }
            }
            Field::Vector(vector) => self.point(ui, label, vector, 0..3),
            Field::Direction(direction) => self.direction(ui, label, help, direction),
            Field::Flag(flag) => {
                fields::row(ui, "", |ui| ui.checkbox(flag, label).on_hover_text(help));
            }
            Field::Shares(shares) => self.per_input(ui, label, help, |form, ui, input| {
                let before = shares.get(input).copied().unwrap_or_default();
                let mut share = before;
                form.number(ui, &format!("{name} {}", input + 1), &mut share, 0.002, -1.0..=1.0);
                if share != before {
                    shares.resize(shares.len().max(input + 1), 0.0);
                    shares[input] = share;
                }
            }),
            Field::Picks(picks) => self.per_input(ui, label, help, |_, ui, input| {
                let mut is_picked = picks.contains(&input);
                if ui.checkbox(&mut is_picked, label).on_hover_text(help).changed() {
                    picks.retain(|&pick| pick != input);
                    picks.extend(is_picked.then_some(input));
                }
            }),
            Field::Choice(Choice { words, chosen, mut choose }) => {
                let options: Vec<_> =
                    words.iter().enumerate().map(|(index, word)| (Some(index), word.label, word.help)).collect();
                let buttons = |ui: &mut Ui| fields::choice(ui, chosen, &options);
                // Long words need the whole line.
                let picked =
                    if label.is_empty() { ui.horizontal(buttons).inner } else { fields::row(ui, label, buttons) };
                if let Some(Some(index)) = picked {
                    choose(index);
                }
            }
        }
    }

    /// Folded, since there may be many.
    fn per_input(&mut self, ui: &mut Ui, label: &str, help: &str, mut field: impl FnMut(&mut Self, &mut Ui, usize)) {
        let folded = ui.collapsing(label, |ui| {
            for input in 0..self.input_count {
                fields::row(ui, &format!("Input {}", input + 1), |ui| field(self, ui, input));
            }
        });
        folded.header_response.on_hover_text(help);
    }

    /// One of the axes, or any other direction by its numbers.
    fn direction(&mut self, ui: &mut Ui, label: &str, help: &str, direction: &mut DVec3) {
        let axis = DVec3::AXES.iter().position(|axis| axis == direction);
        let mut options: Vec<_> = (0..3).map(|axis| (Some(axis), AXIS_NAMES[axis], help)).collect();
        options.push((None, "Other", "Type the direction's x, y and z"));
        let id = ui.scope_id().with("is typed");
        let is_typed = axis.is_none() || ui.data(|data| data.get_temp(id)).unwrap_or(false);
        if let Some(chosen) = fields::row(ui, label, |ui| fields::choice(ui, axis.filter(|_| !is_typed), &options)) {
            ui.data_mut(|data| data.insert_temp(id, chosen.is_none()));
            *direction = chosen.map_or(*direction, |axis| DVec3::AXES[axis]);
        }
        if is_typed {
            self.vector(ui, "Direction", direction, Quantity::Number, 0..3);
        }
    }

    pub fn number(&mut self, ui: &mut Ui, name: &str, value: &mut f64, speed: f64, range: RangeInclusive<f64>) {
        self.field(ui, NumberField::new(name, *value, speed), value, range);
    }

    /// With its unit after it.
    pub fn length(&mut self, ui: &mut Ui, name: &str, value: &mut f64, speed: f64, range: RangeInclusive<f64>) {
        self.field(ui, NumberField::new(name, *value, speed).of(Quantity::Length(self.units)), value, range);
        ui.weak(self.units.symbol());
    }

    pub fn degrees(&mut self, ui: &mut Ui, name: &str, value: &mut f64, speed: f64, range: RangeInclusive<f64>) {
        self.field(ui, NumberField::new(name, *value, speed).of(Quantity::Degrees), value, range);
    }

    pub fn percent(&mut self, ui: &mut Ui, name: &str, value: &mut f64) {
        self.field(ui, NumberField::new(name, *value, 0.2).of(Quantity::Percent), value, 0.0..=100.0);
        ui.weak("%");
    }

    /// True for the first field that asks, if the keyboard should move here.
    pub fn takes_focus(&mut self) -> bool {
        std::mem::take(&mut self.wants_focus)
    }

    fn field(&mut self, ui: &mut Ui, field: NumberField, value: &mut f64, range: RangeInclusive<f64>) {
        if self.takes_focus() {
            let id = ui.next_auto_id();
            ui.memory_mut(|memory| memory.request_focus(id));
        }
        *value = field.width(62.0).checked(ui, range).unwrap_or(*value);
    }

    pub fn point(&mut self, ui: &mut Ui, label: &str, point: &mut DVec3, axes: Range<usize>) {
        self.vector(ui, label, point, Quantity::Length(self.units), axes);
    }

    pub fn vector(&mut self, ui: &mut Ui, label: &str, vector: &mut DVec3, quantity: Quantity, axes: Range<usize>) {
        let speed = match quantity {
            Quantity::Number => 0.005,
            Quantity::Length(_) => self.pixel,
            Quantity::Degrees | Quantity::Percent => 0.5,
        };
        fields::row(ui, label, |ui| {
            for axis in axes {
                let field = NumberField::new(format!("{label} {}", AXIS_NAMES[axis]), vector[axis], speed).of(quantity);
                self.field(ui, field, &mut vector[axis], COORDINATES);
            }
        });
    }

    pub fn count(&mut self, ui: &mut Ui, label: &str, name: &str, count: &mut usize, range: RangeInclusive<usize>) {
        let mut value = *count as f64;
        fields::row(ui, label, |ui| {
            self.number(ui, name, &mut value, 0.1, *range.start() as f64..=*range.end() as f64)
        });
        *count = value.round() as usize;
    }
}
