//! The tools and the list of objects.

use egui::{Align, Button, Key, Layout, Popup, PopupCloseBehavior, RichText, ScrollArea, Sense, TextEdit, Ui, vec2};
use lucide_icons::Icon;

use super::state::UiState;
use super::theme::{self, ROW_HEIGHT};
use super::{fields, menus};
use crate::document::{Object, ObjectId, Rgb};
use crate::editor::{Command, Entry, Notice};
use crate::operations::tools;
use crate::scene::Target;

#[derive(Default)]
pub struct ObjectList {
    renaming: Option<Renaming>,
    /// The active object when the list last scrolled to it.
    followed: Option<ObjectId>,
}

struct Renaming {
    object: ObjectId,
    text: String,
    started: bool,
}

impl ObjectList {
    pub fn rename(&mut self, object: Option<&Object>) {
        self.renaming = object.map(|object| Renaming { object: object.id, text: object.name.clone(), started: false });
    }

    pub fn show(&mut self, ui: &mut Ui, state: &mut UiState) {
        super::toolbar::show(ui, state);
        ui.separator();
        if state.editor.design().backdrop.is_some() {
            super::backdrop::settings(ui, state);
            ui.separator();
        }
        ui.horizontal(|ui| {
            theme::heading(ui, "Objects");
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                ui.spacing_mut().button_padding.x = 3.0;
                menus::icon_button(ui, state, Command::Delete, Icon::Trash2);
                menus::icon_button(ui, state, Command::Duplicate, Icon::Copy);
            });
        });
        ui.spacing_mut().item_spacing = vec2(2.0, 2.0);
        let design = state.editor.design();
        let active = state.editor.selection.active;
        let mut list = ScrollArea::vertical().auto_shrink(false);
        if self.followed != active
            && let Some(index) = active.and_then(|id| design.index_of(id))
        {
            list =
                list.vertical_scroll_offset((index as f32 * (ROW_HEIGHT + 2.0) - ui.available_height() / 2.0).max(0.0));
        }
        self.followed = active;
        list.show_rows(ui, ROW_HEIGHT, design.objects().len(), |ui, rows| {
            let objects: Vec<Object> = state.editor.design().objects()[rows].to_vec();
            for object in objects {
                ui.push_id(object.id, |ui| ui.horizontal(|ui| self.row(ui, state, &object)));
            }
        });
    }

    fn row(&mut self, ui: &mut Ui, state: &mut UiState, object: &Object) {
        ui.spacing_mut().button_padding.x = 3.0;
        swatch(ui, state, object);
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let (icon, verb) = if object.locked { (Icon::Lock, "Unlock") } else { (Icon::LockOpen, "Lock") };
            if switch(ui, object, object.locked, icon, verb) {
                state.editor.restyle("Lock or unlock", &[object.id], |object| object.locked = !object.locked);
            }
            let (icon, verb) = if object.hidden { (Icon::EyeOff, "Show") } else { (Icon::Eye, "Hide") };
            if switch(ui, object, object.hidden, icon, verb) {
                state.editor.restyle("Hide or show", &[object.id], |object| object.hidden = !object.hidden);
            }
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| match &mut self.renaming {
                Some(renaming) if renaming.object == object.id => {
                    if !renaming.show(ui, state) {
                        self.renaming = None;
                    }
                }
                _ => self.name(ui, state, object),
            });
        });
    }

    fn name(&mut self, ui: &mut Ui, state: &mut UiState, object: &Object) {
        let selection = &state.editor.selection;
        let selected = selection.objects.contains(&object.id);
        let active = selection.active == Some(object.id);
        let design = state.editor.design();
        let failure = design.failure(object.id);
        let mut text = RichText::new(crate::formats::text::one_line(&object.name));
        if failure.is_some() {
            text = text.color(ui.visuals().error_fg_color);
        } else if object.hidden {
            text = text.weak();
        }
        let mut atoms = egui::Atoms::new((text, egui::Atom::grow()));
        if object.is_derived() {
            atoms.push_right(
                theme::icon(if failure.is_some() { Icon::TriangleAlert } else { Icon::Link2 }).size(11.5).weak(),
            );
        }
        let button = Button::selectable(selected, atoms)
            .frame_when_inactive(selected || active)
            .truncate()
            .min_size(vec2(ui.available_width(), ROW_HEIGHT));
        let response = ui.add(button).accessible_name(&object.name).on_hover_ui(|ui| {
            ui.label(&object.name);
            if let Some(failure) = failure {
                ui.colored_label(ui.visuals().error_fg_color, Notice::sentence(&failure));
            } else if object.is_derived() {
                ui.weak("Follows its inputs");
            }
            ui.weak(if object.layer.is_empty() {
                "Double-click to rename".into()
            } else {
                format!("On the layer {}", object.layer)
            });
        });
        let add = ui.input(|input| input.modifiers.shift || input.modifiers.command);
        if response.double_clicked() {
            self.rename(Some(object));
        } else if response.clicked() && add && selected {
            state.editor.deselect_object(object.id);
        } else if response.clicked() || (response.secondary_clicked() && !selected) {
            state.editor.select_object(object.id, add);
            self.followed = Some(object.id);
        }
        if response.hovered() {
            state.hovered = Some(Target::whole(object));
        }
        let commands = || {
            [
                Command::Rename,
                Command::Duplicate,
                Command::Hide,
                Command::Lock,
                Command::applying(tools::Detach),
                Command::Delete,
            ]
        };
        Popup::context_menu(&response).show(|ui| menus::entries(ui, state, &commands().map(Entry::Command)));
    }
}

impl Renaming {
    /// Says whether the name is still being typed.
    fn show(&mut self, ui: &mut Ui, state: &mut UiState) -> bool {
        let field = TextEdit::singleline(&mut self.text).desired_width(ui.available_width());
        let response = fields::text(ui, field, "Name", !std::mem::replace(&mut self.started, true));
        if response.lost_focus() && !ui.input(|input| input.key_pressed(Key::Escape)) && !self.text.trim().is_empty() {
            state.editor.restyle("Rename", &[self.object], |object| self.text.trim().clone_into(&mut object.name));
        }
        response.has_focus()
    }
}

/// An icon for something that is off or on, with the verb that changes it.
fn switch(ui: &mut Ui, object: &Object, on: bool, icon: Icon, verb: &str) -> bool {
    let icon = theme::icon(icon).size(12.5);
    let button = Button::selectable(
        false,
        if on { icon } else { icon.color(ui.visuals().weak_text_color().gamma_multiply(0.7)) },
    );
    ui.add(button).on_hover_text(verb).accessible_name(format!("{verb} {}", object.name)).clicked()
}

fn dot(ui: &mut Ui, Rgb([r, g, b]): Rgb, name: String) -> egui::Response {
    let (rect, response) = ui.allocate_exact_size(vec2(17.0, ROW_HEIGHT), Sense::click());
    response.widget_info(|| egui::WidgetInfo::labeled(egui::accesskit::Role::Button, true, &name));
    let radius = if response.hovered() || response.has_focus() { 6.5 } else { 5.0 };
    ui.painter().circle(rect.center(), radius, egui::Color32::from_rgb(r, g, b), ui.visuals().window_stroke);
    response.on_hover_text(name)
}

fn swatch(ui: &mut Ui, state: &mut UiState, object: &Object) {
    let response = dot(ui, object.color, format!("Colour of {}", object.name));
    Popup::menu(&response).close_behavior(PopupCloseBehavior::CloseOnClickOutside).show(|ui| {
        let mut chosen = None;
        ui.horizontal(|ui| {
            for color in Rgb::CYCLE {
                if dot(ui, color, color.to_string()).clicked() {
                    chosen.get_or_insert(color);
                }
            }
        });
        let id = ui.scope_id().with("typed");
        let mut typed = ui.data_mut(|data| data.remove_temp(id)).unwrap_or_else(|| object.color.to_string());
        let response =
            fields::text(ui, TextEdit::singleline(&mut typed).desired_width(150.0), "Colour as #rrggbb", false)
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
        if let Some(color) = chosen {
            state.editor.restyle("Set colour", &[object.id], |object| object.color = color);
        }
    });
}
