//! The status bar, and the notice that floats over the canvas.

use std::time::Duration;

use egui::{
    Align, Align2, Area, Button, Context, Frame, Id, Label, Layout, Margin, Rect, RichText, ScrollArea, Ui, UiBuilder,
    vec2,
};
use glam::DVec2;
use lucide_icons::Icon;

use super::input_queue::InputQueue;
use super::state::UiState;
use super::{fields, menus, theme};
use crate::document::Units;
use crate::editor::{Command, Notice, Offer, Quantity, Tone};
use crate::numbers::{Exact, rounded};
use crate::operations::AXIS_NAMES;
use crate::scene::Camera;

/// The size of a point on a screen of 96 dots to the inch.
const MILLIMETRES_PER_POINT: f64 = 25.4 / 96.0;

pub fn bar(ui: &mut Ui, state: &mut UiState, pointer: Option<DVec2>) {
    ui.horizontal(|ui| {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let units = state.editor.design().units();
            ui.visuals_mut().button_frame = false;
            let menu = ui.menu_button(units.symbol(), |ui| units_menu(ui, state));
            menu.response.on_hover_text("The unit that the coordinates are in").accessible_name("Units");
            for (command, icon) in [
                (Command::SnapToCurves, Icon::Spline),
                (Command::SnapToPoints, Icon::Magnet),
                (Command::SnapToGrid, Icon::Grid3x3),
            ] {
                ui.scope(|ui| {
                    ui.visuals_mut().button_frame = true;
                    menus::icon_button(ui, state, command, icon);
                });
            }
            drawing_plane(ui, &mut state.editor.camera, units);
            let editor = &state.editor;
            ui.add_space(8.0);
            let zoom = 100.0 * editor.camera.scale() * MILLIMETRES_PER_POINT / units.millimetres();
            ui.weak(format!("{}%", rounded(zoom, 3)))
                .on_hover_text("The zoom; 100% is life size at 96 dots to the inch");
            if let Some(point) = pointer.map(|pointer| editor.tidy(editor.camera.place_at(pointer, None))) {
                ui.add_space(8.0);
                let coordinates = point.to_array().map(|value| Exact(value).to_string());
                ui.weak(
                    RichText::new(coordinates[..if editor.camera.is_plan() { 2 } else { 3 }].join(", ")).monospace(),
                );
            }
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                // Or the button would become another one as the coordinates beside it come and go.
                let scope = UiBuilder::new().scope_id(Id::unique("slow edit"));
                let cancel_button = ui.scope_builder(scope, |ui| slow_edit(ui, state)).inner;
                ui.ctx().with_plugin(|input: &mut InputQueue| input.cancel_button = cancel_button);
                if cancel_button.is_none() {
                    hints(ui, state);
                }
            });
        });
    });
}

/// From right to left. The flat view has it only while the plane is off the ground.
fn drawing_plane(ui: &mut Ui, camera: &mut Camera, units: Units) {
    let axis = camera.work_axes()[2];
    if camera.is_plan() && camera.work_origin.z == 0.0 {
        return;
    }
    let field = fields::NumberField::new("Drawing plane", camera.work_origin[axis], camera.world_length(1.0));
    ui.scope(|ui| {
        ui.visuals_mut().button_frame = true;
        if let Some(value) = field.of(Quantity::Length(units)).width(54.0).checked(ui, -1e15..=1e15) {
            camera.work_origin[axis] = value;
        }
    });
    ui.weak(format!("Draw at {} =", AXIS_NAMES[axis]))
        .on_hover_text("Where new curves lie, along the axis that faces you");
}

/// The progress of the shapes that follow the last edit. Returns where its Cancel button is, if it shows.
fn slow_edit(ui: &mut Ui, state: &mut UiState) -> Option<Rect> {
    /// A note that came and went sooner than this would only flicker.
    const NOTICEABLE: Duration = Duration::from_millis(200);
    let (_, progress) = state.editor.progress_of_dependants().filter(|(elapsed, _)| *elapsed > NOTICEABLE)?;
    let count = progress.report().map(|(count, _)| count);
    let cancel = ui.add(Button::new("Cancel").frame(true)).on_hover_text("Take back the edit (Esc)");
    ui.spinner();
    ui.label("Making the shapes that follow");
    ui.add(Label::new(RichText::new(count.unwrap_or_default()).weak()).truncate());
    if cancel.clicked() {
        cancel_slow_edit(ui.ctx(), state);
    }
    Some(cancel.rect)
}

/// Also drops what was waiting for the edit, since that was meant for its result.
pub fn cancel_slow_edit(ctx: &Context, state: &mut UiState) {
    state.editor.discard_draft();
    let had_input = ctx.with_plugin(InputQueue::forget_edits) == Some(true);
    let had_requests = !state.requested.is_empty() || state.pasted_table.is_some();
    state.requested.clear();
    state.pasted_table = None;
    state.editor.notice = Some(Notice::info(if had_input || had_requests {
        "The edit was taken back, and the clicks and keys after it were dropped."
    } else {
        "The edit was taken back."
    }));
}

fn hints(ui: &mut Ui, state: &UiState) {
    let mut line = egui::text::LayoutJob::default();
    let format = |color| egui::TextFormat::simple(egui::FontId::proportional(11.5), theme::color(color));
    for (gesture, effect) in state.editor.hints() {
        line.append(gesture, if line.is_empty() { 0.0 } else { 16.0 }, format(state.palette().text));
        line.append(effect, 5.0, format(state.palette().text_weak));
    }
    ui.add(Label::new(line).truncate());
}

fn units_menu(ui: &mut Ui, state: &mut UiState) {
    ui.weak("The numbers stay as they are");
    for units in Units::ALL {
        let choice = ui.selectable_label(units == state.editor.design().units(), format!("{units:?}"));
        if choice.on_hover_text(format!("Read the coordinates as {}", units.symbol())).clicked() {
            state.editor.apply("Change units", |design| {
                design.units = units;
                Ok(())
            });
        }
    }
}

pub fn notice(ctx: &Context, state: &mut UiState, canvas: Rect) {
    let Some(notice) = state.editor.notice.clone() else { return };
    let palette = state.palette();
    let (icon, tint) = match notice.tone {
        Tone::Info => (Icon::Info, palette.accent),
        Tone::Warning => (Icon::TriangleAlert, palette.warning),
        Tone::Error => (Icon::CircleX, palette.error),
    };
    // Sized afresh for each text, and pinned by its bottom edge so that it grows upwards.
    let area = Area::new(Id::unique(("notice", &notice.text))).pivot(Align2::CENTER_BOTTOM);
    let width = (canvas.width() - 80.0).clamp(160.0, 620.0);
    let room_for_offer = match notice.offer {
        None => 0.0,
        Some(Offer::Undo) => 60.0,
        Some(Offer::ReopenUnscaled) => 170.0,
    };
    area.fixed_pos(canvas.center_bottom() - vec2(0.0, 5.0)).default_width(width).show(ctx, |ui| {
        Frame::popup(ui.style()).inner_margin(Margin::symmetric(10, 6)).show(ui, |ui| {
            ui.horizontal_top(|ui| {
                ui.label(theme::icon(icon).color(theme::color(tint)));
                ui.vertical(|ui| {
                    ui.set_max_width((width - 70.0 - room_for_offer).max(90.0));
                    ui.add(Label::new(&notice.text).wrap());
                    if !notice.details.is_empty() {
                        ScrollArea::vertical().max_height(120.0).show(ui, |ui| {
                            for detail in &notice.details {
                                fields::remark(ui, detail, theme::color(palette.text_weak));
                            }
                        });
                    }
                });
                if let Some(offer) = notice.offer {
                    let (command, name) = match offer {
                        Offer::Undo => (Command::Undo, "Undo this"),
                        Offer::ReopenUnscaled => (Command::ReopenUnscaled, Command::ReopenUnscaled.label()),
                    };
                    state.add(ui, command, Button::new(command.label())).accessible_name(name);
                }
                let close = Button::new(theme::icon(Icon::X).weak()).frame(false).small();
                if ui.add(close).on_hover_text("Dismiss").accessible_name("Dismiss").clicked() {
                    state.editor.notice = None;
                }
            });
        });
    });
}
