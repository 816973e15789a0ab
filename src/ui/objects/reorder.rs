//! Dragging rows to another place in the list, or into another layer.

use egui::{Response, Stroke, Ui};

use super::rows::Row;
use crate::document::ObjectId;
use crate::ui::state::UiState;

struct Dragged {
    objects: Vec<ObjectId>,
    is_layer: bool,
}

/// A selected object takes the rest of the selection along.
pub fn offer(response: &Response, state: &UiState, row: &Row) {
    if response.drag_started_by(egui::PointerButton::Primary) {
        let objects = match row {
            Row::Object(id) if state.editor.selection.objects.contains(id) => state.editor.chosen_shapes(),
            Row::Object(_) | Row::Layer { .. } => row.objects().to_vec(),
        };
        response.dnd_set_drag_payload(Dragged { objects, is_layer: matches!(row, Row::Layer { .. }) });
    }
}

/// Shows where what is dragged over a row would go, and puts it there on release.
pub fn accept(ui: &Ui, line: &Response, state: &mut UiState, row: &Row) {
    let Some((dragged, pointer)) = line.dnd_hover_payload::<Dragged>().zip(ui.pointer_latest_pos()) else { return };
    let design = state.editor.design();
    let Some(layer) = design.get(row.objects()[0]).map(|object| object.layer.clone()) else { return };
    let is_after = pointer.y > line.rect.center().y;
    let height = if is_after { line.rect.bottom() } else { line.rect.top() };
    ui.painter().hline(line.rect.x_range(), height, Stroke::new(2.0, ui.visuals().selection.stroke.color));
    if line.dnd_release_payload::<Dragged>().is_none() {
        return;
    }
    // A layer goes past the whole of another, and an object dropped just under a layer's name goes into it.
    let is_on_layer = matches!(row, Row::Layer { .. });
    let passed = if dragged.is_layer && !layer.is_empty() { design.on_layer(&layer) } else { row.objects().to_vec() };
    let next = if is_after && (dragged.is_layer || !is_on_layer) {
        let last = passed.last().and_then(|&id| design.index_of(id));
        last.and_then(|index| design.objects().get(index + 1)).map(|object| object.id)
    } else {
        passed.first().copied()
    };
    let new_layer = if is_on_layer && !is_after { "" } else { &layer };
    state.editor.reorder(&dragged.objects, next, (!dragged.is_layer).then_some(new_layer));
}
