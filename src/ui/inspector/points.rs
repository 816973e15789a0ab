//! The table of points with their weights and tangents, or of balls.

use egui::{Button, Response, RichText, Ui};
use glam::DVec4;
use lucide_icons::Icon;

use super::form::Form;
use crate::document::ObjectId;
use crate::editor::{Cell, Command, CopiedText, Quantity};
use crate::formats::WEIGHT_COLUMN;
use crate::scene::Target;
use crate::shapes::{Ball, Handle, Patch, ShapeError, Solid, Spline, Surface, TSpline};
use crate::ui::fields::{self, GAP, NumberField};
use crate::ui::theme::{self, ROW_HEIGHT};

const NAME_WIDTH: f32 = 50.0;
const AXES: [&str; 3] = ["x", "y", "z"];
/// A longer table scrolls, so that the knots stay in sight.
const MAX_ROWS: f32 = 9.4;
/// A drag keeps a weight positive and of use. Other weights can be typed.
const DRAGGED_WEIGHTS: std::ops::RangeInclusive<f64> = 0.01..=1e3;

#[derive(Default)]
pub struct Table {
    /// The selected point when the table last scrolled to it.
    followed: Option<(ObjectId, usize)>,
}

impl Table {
    pub fn of_spline(&mut self, ui: &mut Ui, form: &mut Form, spline: &Spline) {
        let axes = if form.state.editor.shows_depth() { 3 } else { 2 };
        let columns = column_names(axes, spline.uses_weights());
        let handles = |first| spline.handles_from(first);
        self.show(
            ui,
            form,
            &columns,
            |node| spline.row_of(node),
            handles,
            |ui, form, handle, width| spline_row(ui, form, spline, handle, axes, width),
        );
    }

    pub fn of_patch(&mut self, ui: &mut Ui, form: &mut Form, patch: &Patch) {
        let control = |node: usize| patch.values[node].extend(patch.weights[node]);
        self.of_net(ui, form, patch.uses_weights(), control, |node, control| {
            let mut patch = patch.clone();
            patch.values[node] = control.truncate();
            patch.weights[node] = control.w;
            Surface::new(patch)
        });
    }

    pub fn of_t_spline(&mut self, ui: &mut Ui, form: &mut Form, t_spline: &TSpline) {
        let control = |node: usize| t_spline.points()[node].position.extend(t_spline.points()[node].weight);
        self.of_net(ui, form, true, control, |node, control| {
            let mut t_spline = t_spline.clone();
            t_spline.set_control(node, control.truncate(), control.w);
            Surface::of_t_spline(t_spline)
        });
    }

    /// A control is a point with its weight.
    fn of_net(
        &mut self,
        ui: &mut Ui,
        form: &mut Form,
        has_weights: bool,
        control: impl Fn(usize) -> DVec4,
        with_control: impl Fn(usize, DVec4) -> Result<Surface, ShapeError>,
    ) {
        let columns = column_names(AXES.len(), has_weights);
        self.show(
            ui,
            form,
            &columns,
            |node| node,
            |first| (first..).map(Handle::Point),
            |ui, form, handle, width| {
                let node = handle.node();
                let mut numbers = control(node);
                numbers_row(ui, form, node, &columns, numbers.as_mut(), width);
                if numbers != control(node) {
                    form.replace("Set point", with_control(node, numbers));
                }
            },
        );
    }

    pub fn of_balls(&mut self, ui: &mut Ui, form: &mut Form, solid: &Solid, balls: &[Ball]) {
        const COLUMNS: [&str; 5] = ["x", "y", "z", "radius", "strength"];
        self.show(
            ui,
            form,
            &COLUMNS,
            |node| node,
            |first| (first..).map(Handle::Point),
            |ui, form, handle, width| {
                let Ball { center, radius, strength } = balls[handle.node()];
                let mut numbers = [center.x, center.y, center.z, radius, strength];
                numbers_row(ui, form, handle.node(), &COLUMNS, &mut numbers, width);
                let [x, y, z, radius, strength] = numbers;
                let ball = Ball { center: [x, y, z].into(), radius, strength };
                if ball != balls[handle.node()] {
                    form.replace("Set ball", solid.with_blob(|blob| blob.balls[handle.node()] = ball));
                }
            },
        );
    }

    /// `row_of` gives a point's row, and for one past the last point the number of rows.
    fn show<I: Iterator<Item = Handle>>(
        &mut self,
        ui: &mut Ui,
        form: &mut Form,
        columns: &[&str],
        row_of: impl Fn(usize) -> usize,
        handles_from: impl Fn(usize) -> I,
        row: impl Fn(&mut Ui, &mut Form, Handle, f32),
    ) {
        let id = form.object.id;
        let count = form.object.shape.point_count();
        let width = ((ui.available_width() - NAME_WIDTH) / columns.len() as f32 - GAP).floor();
        ui.spacing_mut().item_spacing = egui::Vec2::splat(GAP);
        ui.spacing_mut().button_padding.x = 2.0;
        ui.horizontal(|ui| {
            clipboard_buttons(ui, form);
            for name in columns {
                ui.add_sized([width, 12.0], egui::Label::new(RichText::new(*name).weak().size(11.0)));
            }
        });
        let selected = |form: &Form| form.state.editor.selection.nodes_of(id).next().map(|node| (id, node));
        let scroll_to = selected(form).filter(|&point| self.followed != Some(point)).map(|(_, node)| row_of(node));
        fields::long_list(ui, "points", row_of(count), MAX_ROWS, scroll_to, |ui, shown| {
            for handle in handles_from(shown.start).take(shown.len()) {
                let line = ui.push_id(handle, |ui| ui.horizontal(|ui| row(ui, form, handle, width)));
                if ui.rect_contains_pointer(line.response.rect.expand(GAP / 2.0)) {
                    form.state.hovered = Some(Target::Handle(id, handle));
                }
            }
        });
        self.followed = selected(form);
    }
}

/// In the corner of the table.
fn clipboard_buttons(ui: &mut Ui, form: &mut Form) {
    if form.object.solid().is_some() || form.object.body().is_some() {
        return ui.add_space(NAME_WIDTH + GAP);
    }
    for (command, icon) in
        [(Command::CopyAs(CopiedText::Table), Icon::Copy), (Command::PasteTable, Icon::ClipboardPaste)]
    {
        let button = Button::selectable(false, theme::icon(icon).size(11.5).weak());
        let size = egui::vec2((NAME_WIDTH - GAP) / 2.0, 14.0);
        form.state.add(ui, command, button.min_size(size)).accessible_name(command.label());
    }
}

/// Lets a table that is pasted while this field is being typed into start here.
fn note_typing(form: &mut Form, field: &Response, node: usize, column: usize) {
    if field.has_focus() && form.object.solid().is_none() {
        form.state.typing_cell = Some(Cell { node, column });
    }
}

fn column_names(axes: usize, has_weights: bool) -> Vec<&'static str> {
    let mut names = AXES[..axes].to_vec();
    if has_weights {
        names.push("weight");
    }
    names
}

fn numbers_row(ui: &mut Ui, form: &mut Form, node: usize, columns: &[&str], numbers: &mut [f64], width: f32) {
    let name = name_button(ui, form, Handle::Point(node));
    for (index, (&column, number)) in columns.iter().zip(numbers).enumerate() {
        let is_length = !matches!(column, "weight" | "strength");
        let speed = if is_length { form.state.editor.camera.world_length(0.5) } else { 0.01 };
        let quantity = if is_length { form.state.editor.length() } else { Quantity::Number };
        let least = if matches!(column, "weight" | "radius") { speed } else { f64::NEG_INFINITY };
        let field = form.value(
            ui,
            NumberField::new(format!("{name} {column}"), *number, speed)
                .of(quantity)
                .width(width)
                .drag_range(least..=f64::INFINITY),
            number,
        );
        note_typing(form, &field, node, index);
    }
}

fn spline_row(ui: &mut Ui, form: &mut Form, spline: &Spline, handle: Handle, axes: usize, width: f32) {
    let id = form.object.id;
    let node = handle.node();
    let name = name_button(ui, form, handle);
    let speed = form.state.editor.camera.world_length(0.5) / spline.arrow_scale(handle).abs();
    for (axis, letter) in AXES.into_iter().enumerate().take(axes) {
        let field = NumberField::new(format!("{name} {letter}"), spline.value(handle)[axis], speed)
            .of(form.state.editor.length())
            .width(width);
        let alone = ui.input(|input| input.modifiers.alt) || !spline.family.has_tangent_at_every_point();
        let response = form.number(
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
        if handle.partner().is_none() {
            note_typing(form, &response, node, axis);
        }
    }
    if spline.uses_weights() {
        let field =
            NumberField::new(format!("{name} weight"), spline.nodes[node].weight, 0.01).drag_range(DRAGGED_WEIGHTS);
        let response = form.number(ui, field.width(width), "Set weight", |spline, weight| {
            spline.nodes[node].weight = weight;
            Ok(())
        });
        note_typing(form, &response, node, WEIGHT_COLUMN);
        if response.dragged() {
            form.state.hovered = Some(Target::Ring(id, node));
        }
    }
}

/// The handle's name in its colour, which selects the point. Returns the name.
fn name_button(ui: &mut Ui, form: &mut Form, handle: Handle) -> String {
    let id = form.object.id;
    let node = handle.node();
    let palette = form.state.palette();
    let editor = &mut form.state.editor;
    let (name, label, tooltip) = match handle {
        Handle::Point(_) => {
            (form.object.shape.point_name(node), form.object.shape.point_name(node), "Select this point")
        }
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
