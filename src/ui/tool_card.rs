//! The card above the inspector with the settings of a pending edit, or of the tool in hand.

use egui::{Button, Frame, RichText, Ui};

use super::state::UiState;
use super::tool_settings::SettingsForm;
use super::{drawing_card, fields, theme};
use crate::editor::{Arrangement, Command, Editor, Notice, PointerTool, Quantity};
use crate::numbers::counted;
use crate::operations::{Edit, Placement, Yields};

#[derive(Default)]
pub struct ToolCard {
    /// Set when the keyboard should move here.
    pub wants_focus: bool,
}

impl ToolCard {
    pub fn title(editor: &Editor) -> Option<&'static str> {
        match editor.tool() {
            PointerTool::Select => editor.pending().map(|pending| pending.title()),
            PointerTool::Pencil | PointerTool::Trim | PointerTool::Extend => None,
            tool @ (PointerTool::Pen | PointerTool::Outline(_) | PointerTool::Tape | PointerTool::Arrange) => {
                Some(Command::Tool(tool).label())
            }
        }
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
            let mut form = SettingsForm::new(&state.editor, std::mem::take(&mut self.wants_focus));
            match state.editor.arrangement() {
                Some(numbers) => arrangement(ui, &mut form, state, numbers),
                None if state.editor.pending().is_some() => pending_edit(ui, &mut form, state),
                None => return drawing_card::show(ui, &mut form, state),
            }
            ui.horizontal(|ui| {
                state.add(
                    ui,
                    Command::Finish,
                    Button::new(if state.editor.typed.is_empty() { "Apply" } else { "Set" }).selected(true),
                );
                state.add(ui, Command::Cancel, Button::new("Cancel"));
            });
        });
    }
}

fn pending_edit(ui: &mut Ui, form: &mut SettingsForm, state: &mut UiState) {
    let Some(pending) = state.editor.pending() else { return };
    let mut edit = pending.edit.clone();
    form.edit(ui, &mut edit);
    placement(ui, &mut edit);
    verdict(ui, &state.editor);
    if edit != pending.edit {
        state.editor.revise(edit);
        ui.request_repaint();
    }
}

fn placement(ui: &mut Ui, edit: &mut Edit) {
    let yields = edit.tool.about().yields;
    if yields == Yields::Change {
        return;
    }
    let mut keeps = edit.adds();
    let mut follows = edit.placement == Placement::Following;
    if yields == Yields::ChangeOrCopy {
        let help = "Add the result, and leave the inputs as they are";
        fields::row(ui, "", |ui| ui.checkbox(&mut keeps, "Keep the originals").on_hover_text(help));
        follows &= keeps;
    }
    let help = "Make the shape again whenever an input changes";
    fields::row(ui, "", |ui| ui.checkbox(&mut follows, "Follow the inputs").on_hover_text(help));
    edit.placement = match (follows, keeps) {
        (true, _) => Placement::Following,
        (false, true) => Placement::Copy,
        (false, false) => Placement::InPlace,
    };
}

/// What the pending edit would do, or why it cannot.
fn verdict(ui: &mut Ui, editor: &Editor) {
    let Some(pending) = editor.pending() else { return };
    if let Some((elapsed, progress)) = pending.elapsed().zip(pending.progress()) {
        return fields::progress(ui, "Working", elapsed, progress);
    }
    let outcome = match &pending.outcome {
        Ok(outcome) => outcome,
        Err(refusal) => return fields::remark(ui, Notice::sentence(refusal), ui.visuals().error_fg_color),
    };
    let points: usize = pending.results(editor.design()).map(|object| object.shape.point_count()).sum();
    let originals =
        pending.edit.objects.iter().filter(|id| outcome.changed.contains(id) || editor.design().get(**id).is_none());
    let former: usize =
        originals.filter_map(|&id| editor.design_at_rest().get(id)).map(|object| object.shape.point_count()).sum();
    let former = if former == 0 || former == points { String::new() } else { format!(" in place of {former}") };
    let faces: usize =
        pending.results(editor.design()).filter_map(|object| object.body()).map(|body| body.brep().faces().len()).sum();
    let size = if faces > 0 { counted(faces, "face") } else { format!("{}{former}", counted(points, "point")) };
    if faces + points == 0 && former.is_empty() {
        ui.label("Nothing changes");
    } else {
        ui.label(format!("{size}, {}", outcome.accuracy(editor.design().units())));
    }
    for finding in &outcome.findings {
        ui.label(Notice::sentence(finding));
    }
    for warning in &outcome.warnings {
        fields::remark(ui, Notice::sentence(warning), ui.visuals().warn_fg_color);
    }
    let has_tolerance = pending.edit.tool.first_tolerance().is_some();
    if has_tolerance && Some(outcome.deviation()) > pending.edit.tolerance {
        fields::remark(ui, "This is the closest result found, and it misses the tolerance", ui.visuals().warn_fg_color);
    }
}

fn arrangement(ui: &mut Ui, form: &mut SettingsForm, state: &mut UiState, before: Arrangement) {
    let mut numbers = before;
    let axes = if state.editor.shows_depth() { 3 } else { 2 };
    form.point(ui, "Move", &mut numbers.shift, 0..axes);
    form.point(ui, "Pivot", &mut numbers.pivot, 0..axes);
    let own_size = state.editor.arranged_size();
    let mut scale = before.scale;
    let mut size = own_size * before.scale.abs();
    form.vector(ui, "Scale", &mut scale, Quantity::Number, 0..axes);
    form.point(ui, "Size", &mut size, 0..axes);
    for axis in 0..axes {
        if scale[axis] != before.scale[axis] {
            numbers.set_scale(axis, scale[axis]);
        } else if size[axis] != own_size[axis] * before.scale[axis].abs() && own_size[axis] > 0.0 {
            numbers.set_scale(axis, size[axis] / own_size[axis] * before.scale[axis].signum());
        } else if size[axis] != 0.0 && own_size[axis] == 0.0 {
            state.editor.notice = Some(Notice::error(&"the selection is flat that way, so no scale gives it a size"));
        }
    }
    let help = "Let one scale or size change the others with it";
    fields::row(ui, "", |ui| ui.checkbox(&mut numbers.keeps_proportions, "Keep proportions").on_hover_text(help));
    form.vector(ui, "Rotate °", &mut numbers.angles, Quantity::Degrees, if axes == 3 { 0..3 } else { 2..3 });
    let former_slant = before.shear.atan().to_degrees();
    let mut slant = former_slant;
    fields::row(ui, "Slant °", |ui| form.degrees(ui, "Slant", &mut slant, 0.25, -89.0..=89.0));
    if slant != former_slant {
        numbers.shear = slant.to_radians().tan();
    }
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
