//! The card above the inspector with the settings of a pending operation or of the arrange tool.

use std::ops::{Range, RangeInclusive};

use egui::{Button, Frame, RichText, Ui};
use glam::DVec3;

use super::fields::{self, NumberField};
use super::state::UiState;
use super::theme;
use crate::analysis::Level;
use crate::editor::{Arrangement, Command, Editor, Notice};
use crate::fitting::MAX_FITTED_POINTS;
use crate::numbers::{counted, rounded};
use crate::operations::Operation;
use crate::shapes::End;

#[derive(Default)]
pub struct ToolCard {
    /// Set when the keyboard should move here.
    pub wants_focus: bool,
}

impl ToolCard {
    pub fn title(editor: &Editor) -> Option<&'static str> {
        let pending = editor.pending().map(|pending| pending.label());
        pending.or(editor.arrangement().map(|_| "Arrange"))
    }

    pub fn show(&mut self, ui: &mut Ui, state: &mut UiState) {
        let Some(title) = Self::title(&state.editor) else { return };
        let frame = Frame::group(ui.style())
            .fill(ui.visuals().window_fill)
            .stroke(ui.visuals().selection.stroke)
            .outer_margin(theme::BAR_ROOM)
            .inner_margin(8);
        frame.show(ui, |ui| {
            ui.set_width(ui.available_width());
            ui.label(RichText::new(title).size(14.0));
            match state.editor.arrangement() {
                Some(numbers) => self.arrangement(ui, state, numbers),
                None => self.operation(ui, state),
            }
            ui.horizontal(|ui| {
                state.add(ui, Command::Finish, Button::new("Apply").selected(true));
                state.add(ui, Command::Cancel, Button::new("Cancel"));
            });
        });
    }

    fn number(&mut self, ui: &mut Ui, name: &str, value: &mut f64, speed: f64, range: RangeInclusive<f64>) {
        if std::mem::take(&mut self.wants_focus) {
            let id = ui.next_auto_id();
            ui.memory_mut(|memory| memory.request_focus(id));
        }
        *value = NumberField::new(name, *value, speed).width(62.0).checked(ui, range).unwrap_or(*value);
    }

    fn vector(&mut self, ui: &mut Ui, label: &str, vector: &mut DVec3, speed: f64, axes: Range<usize>) {
        fields::row(ui, label, |ui| {
            axes.for_each(|axis| {
                self.number(ui, &format!("{label} {}", ["x", "y", "z"][axis]), &mut vector[axis], speed, -1e15..=1e15)
            })
        });
    }

    fn count(&mut self, ui: &mut Ui, label: &str, name: &str, count: &mut usize, range: RangeInclusive<usize>) {
        let mut value = *count as f64;
        fields::row(ui, label, |ui| {
            self.number(ui, name, &mut value, 0.1, *range.start() as f64..=*range.end() as f64)
        });
        *count = value.round() as usize;
    }

    fn operation(&mut self, ui: &mut Ui, state: &mut UiState) {
        let Some(pending) = state.editor.pending() else { return };
        let (mut operation, mut tolerance) = (pending.operation, pending.tolerance);
        let (units, pixel) = (state.editor.design().units().symbol(), state.editor.camera.world_length(1.0));
        match &mut operation {
            Operation::Rebuild(count, degree) => {
                self.count(ui, "Points", "Number of points", count, 2..=MAX_FITTED_POINTS);
                self.count(ui, "Degree", "New degree", degree, 1..=11);
            }
            Operation::Fit(count, degree) => {
                let options = [
                    (false, "Tolerance", "As few points as the tolerance allows"),
                    (true, "Count", "A chosen number of points"),
                ];
                if let Some(counted) = fields::row(ui, "Fit by", |ui| fields::choice(ui, count.is_some(), &options)) {
                    *count = state.editor.active().filter(|_| counted).map(|object| object.shape.point_count());
                }
                count
                    .iter_mut()
                    .for_each(|count| self.count(ui, "Points", "Number of points", count, 2..=MAX_FITTED_POINTS));
                self.count(ui, "Degree", "New degree", degree, 1..=11);
            }
            Operation::Offset(distance) => fields::row(ui, "Distance", |ui| {
                self.number(ui, "Offset distance", distance, pixel, -1e15..=1e15);
                ui.weak(units);
                if ui
                    .button("Other side")
                    .on_hover_text("Change the sign; positive is to the left of the curve")
                    .clicked()
                {
                    *distance = -*distance;
                }
            }),
            Operation::Blend(_, ends, levels, bulges) => {
                (0..2).for_each(|side| self.blend_end(ui, side, &mut ends[side], &mut levels[side], &mut bulges[side]))
            }
            Operation::Extrude(by) => self.vector(ui, "By", by, pixel, 0..3),
            Operation::Revolve(origin, axis, degrees) => {
                let options = [
                    (DVec3::X, "x", "Turn about a line along x"),
                    (DVec3::Y, "y", "Turn about a line along y"),
                    (DVec3::Z, "z", "Turn about a line along z"),
                ];
                *axis = fields::row(ui, "Axis", |ui| fields::choice(ui, *axis, &options)).unwrap_or(*axis);
                self.vector(ui, "Through", origin, pixel, 0..3);
                fields::row(ui, "Angle °", |ui| self.number(ui, "Angle", degrees, 1.0, -360.0..=360.0));
            }
            Operation::RemoveKnot(u) => {
                drop(ui.weak(format!("At u = {}. Click near another to choose it.", rounded(*u, 5))))
            }
            _ => {}
        }
        if pending.has_tolerance() {
            fields::row(ui, "Tolerance", |ui| {
                let speed = tolerance / 30.0;
                self.number(ui, "Largest deviation allowed", &mut tolerance, speed, 1e-6 * pixel..=1e15);
                ui.weak(units);
            });
        }
        verdict(ui, state);
        if (operation, tolerance) != (pending.operation, pending.tolerance) {
            state.editor.revise(operation, tolerance);
            ui.request_repaint();
        }
    }

    fn blend_end(&mut self, ui: &mut Ui, side: usize, end: &mut End, level: &mut Level, bulge: &mut f64) {
        let options = [
            (Level::C0, "G0", "Only meet"),
            (Level::G1, "G1", "Follow the direction"),
            (Level::G2, "G2", "Follow the direction and the curvature"),
        ];
        *level = fields::row(ui, ["From", "To"][side], |ui| fields::choice(ui, *level, &options)).unwrap_or(*level);
        fields::row(ui, "", |ui| {
            ui.weak("Bulge");
            ui.add_enabled_ui(level.order() > 0, |ui| {
                self.number(ui, ["First bulge", "Second bulge"][side], bulge, 0.01, 0.05..=10.0)
            });
            if ui.button("Other end").on_hover_text("Start from the other end of this curve").clicked() {
                *end = end.of([End::End, End::Start]);
            }
        });
    }

    fn arrangement(&mut self, ui: &mut Ui, state: &mut UiState, before: Arrangement) {
        let (mut numbers, pixel) = (before, state.editor.camera.world_length(1.0));
        let axes = if state.editor.shows_depth() { 3 } else { 2 };
        self.vector(ui, "Move", &mut numbers.shift, pixel, 0..axes);
        self.vector(ui, "Scale", &mut numbers.scale, 0.005, 0..axes);
        self.vector(ui, "Rotate °", &mut numbers.angles, 0.5, if axes == 3 { 0..3 } else { 2..3 });
        fields::row(ui, "Shear", |ui| self.number(ui, "Shear", &mut numbers.shear, 0.005, -1e3..=1e3));
        fields::row(ui, "Mirror", |ui| {
            for (axis, label) in ["Flip x", "Flip y", "Flip z"].into_iter().enumerate().take(axes) {
                if ui.button(label).on_hover_text("Change the sign of this scale").clicked() {
                    numbers.scale[axis] *= -1.0;
                }
            }
        });
        if numbers.scale.element_product() == 0.0 {
            state.editor.notice = Some(Notice::error(&"a scale of 0 would flatten the selection"));
        } else if numbers != before {
            state.editor.rearrange(numbers);
            ui.request_repaint();
        }
    }
}

/// What the pending operation would do, or why it cannot.
fn verdict(ui: &mut Ui, state: &UiState) {
    let (Some(pending), design) = (state.editor.pending(), state.editor.design()) else { return };
    if let Some(elapsed) = pending.elapsed() {
        return fields::progress(ui, "Working", elapsed);
    }
    let outcome = match &pending.outcome {
        Ok(outcome) => outcome,
        Err(refusal) => return fields::remark(ui, Notice::sentence(refusal), ui.visuals().error_fg_color),
    };
    let points: usize =
        outcome.objects.iter().filter_map(|&id| design.get(id)).map(|object| object.shape.point_count()).sum();
    let accuracy = match outcome.deviation() {
        0.0 => "exact".to_owned(),
        deviation => format!("largest deviation {} {}", rounded(deviation, 3), design.units().symbol()),
    };
    if !matches!(pending.operation, Operation::Blend(..)) {
        ui.label(format!("{}, {accuracy}", counted(points, "point")));
    }
    let missed = (pending.has_tolerance() && outcome.deviation() > pending.tolerance)
        .then(|| "this is the closest result found, and it misses the tolerance".to_owned());
    for warning in outcome.warnings.iter().chain(&missed) {
        fields::remark(ui, Notice::sentence(warning), ui.visuals().warn_fg_color);
    }
}
