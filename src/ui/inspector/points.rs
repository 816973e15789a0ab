//! The table of points, with their weights and tangents.

use egui::{Button, RichText, ScrollArea, Ui, vec2};

use super::form::Form;
use crate::document::ObjectId;
use crate::scene::Target;
use crate::shapes::{Family, Handle};
use crate::ui::fields::NumberField;
use crate::ui::theme::{self, ROW_HEIGHT};

const NAME_WIDTH: f32 = 50.0;
const GAP: f32 = 2.0;

/// A longer table scrolls, so that the knots stay in sight.
const MAX_ROWS: f32 = 9.4;

#[derive(Default)]
pub struct Table {
    /// The selected point when the table last scrolled to it.
    followed: Option<(ObjectId, usize)>,
}

impl Table {
    pub fn show(&mut self, ui: &mut Ui, form: &mut Form) {
        let (id, curve) = (form.object.id, &form.object.curve);
        let spline = curve.spline();
        let mut rows: Vec<Handle> =
            (0..spline.nodes.len()).map(Handle::Point).chain(spline.tangent_handles()).collect();
        rows.sort_by_key(|handle| handle.node());
        let axes = if form.desk.editor.shows_depth() { 3 } else { 2 };
        let columns = axes + usize::from(spline.uses_weights());
        ui.spacing_mut().item_spacing = vec2(GAP, GAP);
        let width = ((ui.available_width() - NAME_WIDTH) / columns as f32 - GAP).floor();
        ui.horizontal(|ui| {
            ui.add_space(NAME_WIDTH + GAP);
            for name in ["x", "y", "z"][..axes].iter().chain(&["weight"]).take(columns) {
                ui.add_sized([width, 12.0], egui::Label::new(RichText::new(*name).weak().size(11.0)));
            }
        });

        let height = (rows.len() as f32).min(MAX_ROWS) * (ROW_HEIGHT + GAP);
        let mut area = ScrollArea::vertical().id_salt("points").min_scrolled_height(height).max_height(height);
        let selected = form.desk.editor.selected_nodes(id).first().map(|&node| (id, node));
        if let Some((_, node)) = selected.filter(|_| self.followed != selected) {
            let row = rows.partition_point(|handle| handle.node() < node);
            area = area.vertical_scroll_offset((row as f32 * (ROW_HEIGHT + GAP) - height / 2.0).max(0.0));
        }
        area.show_rows(ui, ROW_HEIGHT, rows.len(), |ui, shown| {
            for &handle in &rows[shown] {
                let row = ui.push_id(handle, |ui| ui.horizontal(|ui| row(ui, form, handle, axes, width)));
                if ui.rect_contains_pointer(row.response.rect.expand(GAP / 2.0)) {
                    form.desk.hovered = Some(Target::Handle(id, handle));
                }
            }
        });
        self.followed = form.desk.editor.selected_nodes(id).first().map(|&node| (id, node));
    }
}

fn row(ui: &mut Ui, form: &mut Form, handle: Handle, axes: usize, width: f32) {
    let (id, spline, node) = (form.object.id, form.object.curve.spline(), handle.node());
    let name = name_button(ui, form, handle);
    let speed = form.desk.editor.camera.world_length(0.5) / spline.arrow_scale(handle).abs();
    for (axis, letter) in ["x", "y", "z"].into_iter().enumerate().take(axes) {
        let field = NumberField::new(format!("{name} {letter}"), spline.value(handle)[axis], speed).width(width);
        let alone = ui.input(|input| input.modifiers.alt) || spline.family != Family::Hermite;
        form.number(
            ui,
            field,
            if handle.partner().is_none() { "Set point" } else { "Set tangent" },
            |spline, coordinate| {
                let mut value = spline.value(handle);
                value[axis] = coordinate;
                // Typing into the arriving tangent is how a pair is broken from the keyboard.
                if alone || matches!(handle, Handle::Arriving(_)) {
                    spline.set_value(handle, value)
                } else {
                    spline.set_paired(handle, value)
                }
                Ok(())
            },
        );
    }
    if spline.uses_weights() {
        let field = NumberField::new(format!("{name} weight"), spline.nodes[node].weight, 0.01).drag_range(0.01..=1e3);
        let response = form.number(ui, field.width(width), "Set weight", |spline, weight| {
            spline.nodes[node].weight = weight;
            Ok(())
        });
        if response.dragged() {
            form.desk.hovered = Some(Target::Ring(id, node));
        }
    }
}

/// The handle's name in its colour, which selects the point. Returns the name.
fn name_button(ui: &mut Ui, form: &mut Form, handle: Handle) -> String {
    let (id, node, palette) = (form.object.id, handle.node(), form.desk.palette());
    let editor = &mut form.desk.editor;
    let (name, label, tooltip) = match handle {
        Handle::Point(_) => (format!("P{node}"), format!("P{node}"), "Select this point"),
        Handle::Arriving(_) => {
            (format!("P{node} arriving"), "in".into(), "The arriving tangent; changing it breaks the pair")
        }
        Handle::Leaving(_) => {
            (format!("P{node} leaving"), "out".into(), "The leaving tangent; a smooth pair follows it")
        }
    };
    let selected = handle.partner().is_none() && editor.selection.points.contains(&(id, node));
    let lit = editor.hover.and_then(Target::handle) == Some((id, handle));
    let color = palette.point(node).faded(if handle.partner().is_none() { 1.0 } else { 0.75 });
    let mut button = Button::selectable(selected, RichText::new(label).color(theme::color(color)));
    if lit {
        button = button.frame_when_inactive(true).fill(theme::color(palette.panel.mixed(color, 0.25)));
    }
    let response = ui.add_sized([NAME_WIDTH, ROW_HEIGHT], button.truncate()).accessible_name(&name);
    if response.on_hover_text(tooltip).clicked() {
        editor.select_point(id, node, ui.input(|input| input.modifiers.shift));
    }
    name
}
