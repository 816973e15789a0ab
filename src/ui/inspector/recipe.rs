//! How a derived object is made, and what follows an object.

use egui::{Align, Button, Layout, RichText, Ui, vec2};
use lucide_icons::Icon;

use super::form::Form;
use crate::document::{Derivation, ObjectId};
use crate::editor::{Command, Notice};
use crate::formats::text::one_line;
use crate::numbers::rounded;
use crate::operations::{Edit, Takes, tools};
use crate::scene::Target;
use crate::ui::fields;
use crate::ui::state::UiState;
use crate::ui::theme::{self, ROW_HEIGHT};
use crate::ui::tool_settings::SettingsForm;

/// A longer list scrolls, so that the measurements stay in reach.
const MAX_ROWS: f32 = 6.4;

pub fn show(ui: &mut Ui, form: &mut Form, before: &Edit) {
    let mut edit = before.clone();
    form.section(ui, before.tool.about().title, |ui, form| {
        SettingsForm::new(&form.state.editor, false).edit(ui, &mut edit);
        if let Some(derivation) = form.state.editor.design().derivation(form.object.id) {
            verdict(ui, derivation, form.state.editor.design().units().symbol());
        }
        let design = form.state.editor.design();
        if design.failure(form.object.id).is_none() && design.outdated().contains(&form.object.id) {
            fields::remark(
                ui,
                "A shape that it follows cannot be made, so it is out of date.",
                ui.visuals().warn_fg_color,
            );
        }
        own_points_and_detach(ui, form);
    });
    form.section(ui, "Inputs", |ui, form| inputs(ui, form.state, &mut edit));
    if edit != *before {
        let outcome = form.state.editor.draft_recipe(form.object.id, &edit);
        form.state.editor.reported(outcome);
        ui.request_repaint();
    }
}

fn verdict(ui: &mut Ui, derivation: &Derivation, units: &str) {
    if let Some(failure) = &derivation.failure {
        let text = format!("{}. This is the last good shape.", Notice::sentence(failure));
        fields::remark(ui, text, ui.visuals().error_fg_color);
    }
    if derivation.deviation > 0.0 {
        let text = format!("Largest deviation {} {units}", rounded(derivation.deviation, 3));
        fields::remark(ui, text, ui.visuals().weak_text_color());
    }
    for warning in &derivation.warnings {
        fields::remark(ui, Notice::sentence(warning), ui.visuals().warn_fg_color);
    }
}

fn own_points_and_detach(ui: &mut Ui, form: &mut Form) {
    ui.horizontal(|ui| {
        let width = fields::share_of_line(ui, 2);
        let are_shown = form.state.editor.selection.offers_points_of(form.object);
        let help = "Show the shape's own points and knots. Changing one detaches it";
        if ui.add(fields::segment("Own points", are_shown, width)).on_hover_text(help).clicked() {
            form.state.editor.show_own_points(!are_shown);
        }
        form.state.add(ui, Command::applying(tools::Detach), fields::segment("Detach", false, width));
    });
}

fn inputs(ui: &mut Ui, state: &mut UiState, edit: &mut Edit) {
    let count = edit.objects.len();
    // A partner has settings of its own, which a swap would leave behind.
    let can_reorder = matches!(edit.tool.about().takes, Takes::Curves { .. });
    fields::long_list(ui, "inputs", count, MAX_ROWS, None, |ui, shown| {
        for index in shown {
            let id = edit.objects[index];
            ui.horizontal(|ui| {
                ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                    if can_reorder && arrow(ui, state, id, Icon::ChevronDown, "later", index + 1 < count) {
                        edit.objects.swap(index, index + 1);
                    }
                    if can_reorder && arrow(ui, state, id, Icon::ChevronUp, "earlier", index > 0) {
                        edit.objects.swap(index, index - 1);
                    }
                    link(ui, state, id);
                });
            });
        }
    });
}

fn arrow(ui: &mut Ui, state: &UiState, id: ObjectId, icon: Icon, way: &str, is_enabled: bool) -> bool {
    let name = state.editor.design().get(id).map_or("", |object| object.name());
    let button = ui.add_enabled(is_enabled, Button::selectable(false, theme::icon(icon)));
    button.on_hover_text(format!("Take this input {way}")).accessible_name(format!("Take {name} {way}")).clicked()
}

/// An object's name, which lights it up on the canvas and selects it.
fn link(ui: &mut Ui, state: &mut UiState, id: ObjectId) {
    let design = state.editor.design();
    let Some(object) = design.get(id) else { return };
    let mut name = RichText::new(one_line(&object.name));
    if design.failure(id).is_some() {
        name = name.color(ui.visuals().error_fg_color);
    }
    let button = Button::new((name, egui::Atom::grow())).truncate().min_size(vec2(ui.available_width(), ROW_HEIGHT));
    let response = ui.add(button).on_hover_text("Select it").accessible_name(format!("Select {}", object.name));
    if response.hovered() {
        state.hovered = Some(Target::whole(object));
    }
    if response.clicked() {
        state.editor.select_object(id, false);
    }
}

/// Takes no room unless something follows the object.
pub fn dependants(ui: &mut Ui, form: &mut Form) {
    let design = form.state.editor.design();
    let dependants: Vec<ObjectId> =
        design.direct_dependants(design.first_piece(form.object.id)).map(|object| object.id).collect();
    if dependants.is_empty() {
        return;
    }
    form.section(ui, "Followed by", |ui, form| {
        fields::long_list(ui, "dependants", dependants.len(), MAX_ROWS, None, |ui, shown| {
            for &id in &dependants[shown] {
                link(ui, form.state, id);
            }
        });
    });
}
