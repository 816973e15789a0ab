//! The list of objects and their layers.

mod controls;
mod reorder;
mod rows;

use std::collections::HashMap;

use egui::{Align, Atom, Atoms, Layout, Popup, Response, RichText, ScrollArea, TextEdit, Ui, vec2};
use lucide_icons::Icon;

use self::controls::{Named, Renaming};
use self::rows::Row;
use super::state::UiState;
use super::theme::{self, ROW_HEIGHT};
use super::{backdrop, fields, menus, swatch, toolbar};
use crate::document::{Object, ObjectId};
use crate::editor::{Command, Entry, Notice};
use crate::formats::text::one_line;
use crate::operations::tools;
use crate::scene::Target;

/// A list with more objects has a filter, and its layers start folded.
const SHORT_LIST: usize = 12;

#[derive(Default)]
pub struct ObjectList {
    renaming: Option<Renaming>,
    /// The active object when the list last scrolled to it.
    followed: Option<ObjectId>,
    filter: String,
    /// Whether each layer that has been opened or folded by hand is open.
    opened: HashMap<String, bool>,
    /// Where a range that Shift selects starts.
    range_start: Option<ObjectId>,
}

impl ObjectList {
    pub fn rename(&mut self, object: Option<&Object>) {
        self.renaming = object.map(|object| Renaming::new(Named::Object(object.id), &object.name));
        self.opened.extend(object.map(|object| (object.layer.clone(), true)));
        self.filter.clear();
        self.followed = None;
    }

    pub fn show(&mut self, ui: &mut Ui, state: &mut UiState) {
        toolbar::show(ui, state);
        ui.separator();
        if state.editor.design().backdrop.is_some() {
            backdrop::settings(ui, state);
            ui.separator();
        }
        let is_long = state.editor.design().objects().len() > SHORT_LIST;
        self.heading(ui, state, is_long);
        ui.spacing_mut().item_spacing = vec2(2.0, 2.0);
        let rows = rows::rows(state.editor.design(), &self.filter, |layer| {
            self.opened.get(layer).copied().unwrap_or(!is_long)
        });
        if rows.is_empty() && !self.filter.is_empty() {
            ui.weak("Nothing matches");
        }
        let active = state.editor.selection.active;
        let mut list = ScrollArea::vertical().auto_shrink(false);
        if self.followed != active
            && let Some(index) = active.and_then(|id| rows.iter().rposition(|row| row.objects().contains(&id)))
        {
            list =
                list.vertical_scroll_offset((index as f32 * (ROW_HEIGHT + 2.0) - ui.available_height() / 2.0).max(0.0));
        }
        self.followed = active;
        list.show_rows(ui, ROW_HEIGHT, rows.len(), |ui, shown| {
            for index in shown {
                let row = &rows[index];
                let id = (row.objects()[0], matches!(row, Row::Layer { .. }));
                let line = ui.push_id(id, |ui| ui.horizontal(|ui| self.row(ui, state, &rows, index)));
                reorder::accept(ui, &line.response, state, row);
            }
        });
    }

    fn heading(&mut self, ui: &mut Ui, state: &mut UiState, has_filter: bool) {
        ui.horizontal(|ui| {
            theme::heading(ui, "Objects");
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                ui.spacing_mut().button_padding.x = 3.0;
                menus::icon_button(ui, state, Command::Delete, Icon::Trash2);
                menus::icon_button(ui, state, Command::Duplicate, Icon::Copy);
            });
        });
        if has_filter {
            let field = TextEdit::singleline(&mut self.filter).hint_text("Filter").desired_width(f32::INFINITY);
            fields::text(ui, field, "Filter", false)
                .on_hover_text("Show the objects whose name, layer or kind has this in it");
        } else {
            self.filter.clear();
        }
    }

    fn row(&mut self, ui: &mut Ui, state: &mut UiState, rows: &[Row], index: usize) {
        let row = &rows[index];
        let Some(first) = state.editor.design().get(row.objects()[0]).cloned() else { return };
        ui.spacing_mut().button_padding.x = 3.0;
        let (what, name) = match row {
            Row::Layer { name, is_open, .. } => {
                let (icon, verb) = if *is_open { (Icon::ChevronDown, "Fold") } else { (Icon::ChevronRight, "Unfold") };
                if controls::switch(ui, name, true, icon, verb) {
                    self.opened.insert(name.clone(), !is_open);
                }
                (Named::Layer(name.clone()), name)
            }
            Row::Object(id) => {
                ui.add_space(if first.layer.is_empty() { 0.0 } else { 8.0 });
                color(ui, state, &first);
                (Named::Object(*id), &first.name)
            }
        };
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            controls::switches(ui, state, name, row.objects());
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                if let Some(renaming) = self.renaming.as_mut().filter(|renaming| renaming.what == what) {
                    if !renaming.show(ui, state) {
                        self.renaming = None;
                    }
                    return;
                }
                let response = match row {
                    Row::Layer { members, .. } => self.layer_name(ui, state, name, members),
                    Row::Object(_) => object_name(ui, state, &first),
                };
                // egui counts three clicks if there was one just before, anywhere.
                if response.double_clicked() || response.triple_clicked() {
                    self.renaming = Some(Renaming::new(what, name));
                } else {
                    self.select(ui, &response, state, rows, index);
                }
                reorder::offer(&response, state, row);
            });
        });
    }

    /// Ctrl adds or takes away a row, and Shift takes all those from the last click on.
    fn select(&mut self, ui: &Ui, response: &Response, state: &mut UiState, rows: &[Row], index: usize) {
        let editor = &mut state.editor;
        let objects = rows[index].objects();
        let is_selected = objects.iter().all(|id| editor.selection.objects.contains(id));
        let is_chosen = response.clicked() || (response.secondary_clicked() && !is_selected);
        if !is_chosen {
            return;
        }
        let modifiers = ui.input(|input| input.modifiers);
        let start = self.range_start.filter(|id| editor.selection.objects.contains(id)).or(editor.selection.active);
        let start = start.and_then(|id| rows.iter().rposition(|row| row.objects().contains(&id)));
        let range =
            start.filter(|_| modifiers.shift).map_or(index..=index, |start| start.min(index)..=start.max(index));
        if !modifiers.command {
            editor.selection = editor.no_selection();
        }
        for (place, row) in range.clone().zip(&rows[range]) {
            // A range that passes an open layer's name takes only the rows that it reaches.
            if place != index && matches!(row, Row::Layer { is_open: true, .. }) {
                continue;
            }
            for &id in row.objects() {
                if modifiers.command && is_selected {
                    editor.deselect_object(id)
                } else {
                    editor.select_object(id, true)
                }
            }
        }
        self.range_start = if modifiers.shift { start.map(|start| rows[start].objects()[0]) } else { Some(objects[0]) };
        self.followed = editor.selection.active;
    }

    fn layer_name(&mut self, ui: &mut Ui, state: &mut UiState, name: &str, members: &[ObjectId]) -> Response {
        let is_selected = members.iter().all(|id| state.editor.selection.objects.contains(id));
        let count = RichText::new(members.len().to_string()).size(11.0).weak();
        let atoms = Atoms::new((RichText::new(one_line(name)).strong(), Atom::grow(), count));
        let response = controls::name_button(ui, atoms, is_selected, false)
            .accessible_name(format!("Layer {name}"))
            .on_hover_text(format!("The layer {name}\nClick to select it, double-click to rename it, or drag it"));
        Popup::context_menu(&response).show(|ui| {
            if ui.button("Rename layer").on_hover_text("Give the layer another name").clicked() {
                self.renaming = Some(Renaming::new(Named::Layer(name.to_owned()), name));
            }
            if ui.button("Delete layer").on_hover_text("Delete all that is on it and is not locked").clicked() {
                state.editor.delete_layer(name);
            }
        });
        response
    }
}

/// The colour that is seen: the fill's, if there is no stroke.
fn color(ui: &mut Ui, state: &mut UiState, object: &Object) {
    let fill = object.paint.fill.filter(|_| object.paint.stroke.is_none());
    let shown = fill.map_or(object.color, |fill| fill.color);
    if let Some(color) = swatch::show(ui, shown, format!("Colour of {}", object.name)) {
        state.editor.restyle("Set colour", &state.editor.design().with_their_groups([object.id]), |object| {
            object.color = color;
            if let Some(own) = object.paint.fill.as_mut().filter(|_| fill.is_some()) {
                own.color = color;
            }
        });
    }
}

fn object_name(ui: &mut Ui, state: &mut UiState, object: &Object) -> Response {
    let selection = &state.editor.selection;
    let failure = state.editor.design().failure(object.id);
    let icons = if object.is_derived() { ROW_HEIGHT } else { 0.0 };
    let room = ui.available_width() - 2.0 * ui.spacing().button_padding.x - ui.spacing().icon_spacing - icons;
    let mut text = RichText::new(controls::shortened(ui, &one_line(&object.name), room));
    if failure.is_some() {
        text = text.color(ui.visuals().error_fg_color);
    } else if object.hidden {
        text = text.weak();
    }
    let mut atoms = Atoms::new((text, Atom::grow()));
    if object.is_derived() {
        atoms.push_right(
            theme::icon(if failure.is_some() { Icon::TriangleAlert } else { Icon::Link2 }).size(11.5).weak(),
        );
    }
    let button =
        controls::name_button(ui, atoms, selection.objects.contains(&object.id), selection.active == Some(object.id));
    let response = button.accessible_name(&object.name).on_hover_ui(|ui| {
        ui.label(&object.name);
        if let Some(failure) = failure {
            ui.colored_label(ui.visuals().error_fg_color, Notice::sentence(&failure));
        } else if object.is_derived() {
            ui.weak("Follows its inputs");
        }
        ui.weak("Double-click to rename it, or drag it; later ones are drawn on top");
    });
    if response.hovered() {
        state.hovered = Some(Target::whole(object));
    }
    Popup::context_menu(&response).show(|ui| {
        use Command::*;
        let commands = [Rename, Duplicate, Hide, Lock, NewLayer, Command::applying(tools::Detach), Delete];
        menus::entries(ui, state, &commands.map(Entry::Command))
    });
    response
}
