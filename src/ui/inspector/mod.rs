//! The inspector: every number of the active object, in view and editable.

mod family;
mod form;
mod joints;
mod knots;
mod measures;
mod points;

use egui::{ScrollArea, Ui};

use self::form::{Form, Remark};
use super::desk::Desk;
use crate::document::Object;

#[derive(Default)]
pub struct Inspector {
    /// Set when the keyboard should move here.
    pub wants_focus: bool,
    /// Whether the family buttons convert, and do not switch.
    keeps_shape: bool,
    remark: Option<Remark>,
    knot_line: knots::Line,
    point_table: points::Table,
    /// The object as the remark and the typed text knew it.
    seen: Option<Object>,
}

impl Inspector {
    pub fn show(&mut self, ui: &mut Ui, desk: &mut Desk) {
        let Some(object) = desk.editor.active().cloned() else {
            ui.weak("Draw or open a curve to see its points and knots here.");
            return ui.take_available_space();
        };
        if self.seen.as_ref() != Some(&object) {
            (self.remark, self.knot_line) = (None, knots::Line::default());
        }
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            let mut form = Form { desk, object: &object, remark: &mut self.remark, section: "" };
            if object.locked {
                super::fields::remark(
                    ui,
                    "Locked. Unlock it in the object list to edit it.",
                    ui.visuals().warn_fg_color,
                );
            }
            ui.add_enabled_ui(!object.locked && form.desk.editor.pending().is_none(), |ui| {
                form.section(ui, "Family", |ui, form| {
                    family::show(ui, form, std::mem::take(&mut self.wants_focus), &mut self.keeps_shape)
                });
                form.section(ui, "Points", |ui, form| self.point_table.show(ui, form));
                form.section(ui, "Knots", |ui, form| knots::show(ui, form, &mut self.knot_line));
            });
            form.section(ui, "Joints", joints::show);
            form.section(ui, "Measure", measures::show);
        });
        self.seen = desk.editor.active().cloned();
    }
}
