//! A dot of colour that opens a choice of colours.

use egui::{Popup, PopupCloseBehavior, Sense, TextEdit, Ui, vec2};

use super::fields;
use super::theme::ROW_HEIGHT;
use crate::document::Rgb;

const BLACK_AND_WHITE: [Rgb; 2] = [Rgb([0; 3]), Rgb([255; 3])];

/// Returns a colour that has just been chosen.
pub fn show(ui: &mut Ui, color: Rgb, name: String) -> Option<Rgb> {
    let response = dot(ui, color, name);
    let popup = Popup::menu(&response).close_behavior(PopupCloseBehavior::CloseOnClickOutside);
    popup.show(|ui| choices(ui, color))?.inner
}

fn choices(ui: &mut Ui, present: Rgb) -> Option<Rgb> {
    let mut chosen = None;
    ui.horizontal(|ui| {
        for color in Rgb::CYCLE.into_iter().chain(BLACK_AND_WHITE) {
            if dot(ui, color, color.to_string()).clicked() {
                chosen = Some(color);
            }
        }
    });
    let id = ui.scope_id().with("typed");
    let mut typed = ui.data_mut(|data| data.remove_temp(id)).unwrap_or_else(|| present.to_string());
    let response = fields::text(ui, TextEdit::singleline(&mut typed).desired_width(150.0), "Colour as #rrggbb", false)
        .on_hover_text("Type any colour, and press Enter");
    if chosen.is_none() && response.lost_focus() {
        chosen = Rgb::parse(&typed);
    }
    if Rgb::parse(&typed).is_none() {
        ui.weak("Type a colour such as #e8833a");
    }
    if response.has_focus() {
        ui.data_mut(|data| data.insert_temp(id, typed));
    }
    chosen
}

fn dot(ui: &mut Ui, Rgb([r, g, b]): Rgb, name: String) -> egui::Response {
    let (rect, response) = ui.allocate_exact_size(vec2(17.0, ROW_HEIGHT), Sense::click());
    response.widget_info(|| egui::WidgetInfo::labeled(egui::accesskit::Role::Button, true, &name));
    let radius = if response.hovered() || response.has_focus() { 6.5 } else { 5.0 };
    ui.painter().circle(rect.center(), radius, egui::Color32::from_rgb(r, g, b), ui.visuals().window_stroke);
    response.on_hover_text(name)
}
