//! How the inspector's controls edit the active object, and explain a refusal where it happened.

use egui::{Response, RichText, Ui};

use crate::document::Object;
use crate::editor::{Command, Notice};
use crate::nurbs::Along;
use crate::shapes::{Shape, ShapeError, Spline};
use crate::ui::fields::{self, NumberField};
use crate::ui::state::UiState;

pub struct Remark {
    section: &'static str,
    text: String,
    is_error: bool,
}

pub struct Form<'a> {
    pub state: &'a mut UiState,
    /// The active object as the frame began.
    pub object: &'a Object,
    pub remark: &'a mut Option<Remark>,
    pub section: &'static str,
    /// The direction of a surface that edits of a spline apply to.
    pub along: Option<Along>,
}

impl Form<'_> {
    /// A part that folds, with any remark about it at its end.
    pub fn section(&mut self, ui: &mut Ui, title: &'static str, contents: impl FnOnce(&mut Ui, &mut Self)) {
        self.section_if(ui, title, true, contents);
    }

    /// One that is folded at first unless it `is_used`.
    pub fn section_if(
        &mut self,
        ui: &mut Ui,
        title: &'static str,
        is_used: bool,
        contents: impl FnOnce(&mut Ui, &mut Self),
    ) {
        self.section = title;
        let heading = RichText::new(title.to_uppercase()).size(10.5).extra_letter_spacing(0.7).weak();
        let is_called = self.state.called_section.take_if(|called| *called == title).is_some();
        let section = egui::CollapsingHeader::new(heading)
            .id_salt((title, is_used))
            .default_open(is_used)
            .open(is_called.then_some(true))
            .show_unindented(ui, |ui| {
                contents(ui, self);
                if let Some(remark) = self.remark.as_ref().filter(|remark| remark.section == title) {
                    let visuals = ui.visuals();
                    fields::remark(
                        ui,
                        &remark.text,
                        if remark.is_error { visuals.error_fg_color } else { visuals.warn_fg_color },
                    );
                }
                ui.add_space(4.0);
            });
        if is_called {
            section.header_response.scroll_to_me(Some(egui::Align::Min));
        }
        section.header_response.on_hover_text("Fold or unfold this section");
    }

    pub fn shows_refusal(&self) -> bool {
        self.remark.as_ref().is_some_and(|remark| remark.is_error && remark.section == self.section)
    }

    pub fn say(&mut self, clause: &dyn std::fmt::Display, is_error: bool) {
        *self.remark = Some(Remark { section: self.section, text: Notice::sentence(clause), is_error });
    }

    /// Shows a change. It becomes an undo step at once, or when the drag of a field ends.
    fn try_change<T>(
        &mut self,
        label: &str,
        dragging: bool,
        edit: impl FnOnce(&mut Spline) -> Result<T, ShapeError>,
    ) -> Option<T> {
        *self.remark = None;
        let outcome = self.state.editor.draft_guide(label, self.along, edit);
        if !dragging {
            self.state.editor.commit();
        }
        if let Err(error) = &outcome {
            self.say(error, true);
        }
        outcome.ok()
    }

    /// Gives the object a new shape, and says whether it was valid. It becomes an undo step when no field is being dragged.
    pub fn replace(&mut self, label: &str, shape: Result<impl Into<Shape>, ShapeError>) -> bool {
        *self.remark = None;
        let outcome = self.state.editor.draft_shape(label, |_| Ok((shape?.into(), ())));
        if let Err(error) = &outcome {
            self.say(error, true);
        }
        outcome.is_ok()
    }

    /// Shows a field, and takes a new value from it.
    pub fn value(&mut self, ui: &mut Ui, field: NumberField, value: &mut f64) -> Response {
        let entered = field.show(ui);
        match entered.value {
            Some(Ok(new)) => *value = new,
            Some(Err(problem)) => self.say(&problem, true),
            None => {}
        }
        entered.response
    }

    /// Buttons for commands that share one line.
    pub fn buttons(&mut self, ui: &mut Ui, commands: &[(Command, &str)]) {
        ui.horizontal(|ui| {
            ui.spacing_mut().button_padding.x = 2.0;
            let width = fields::share_of_line(ui, commands.len());
            for &(command, label) in commands {
                self.state
                    .add(ui, command, fields::segment(label, self.state.is_on(command), width))
                    .accessible_name(command.label());
            }
        });
    }

    pub fn attempt<T>(&mut self, label: &str, edit: impl FnOnce(&mut Spline) -> Result<T, ShapeError>) -> Option<T> {
        self.try_change(label, false, edit)
    }

    pub fn set(&mut self, label: &str, edit: impl FnOnce(&mut Spline)) {
        self.attempt(label, |spline| {
            edit(spline);
            Ok(())
        });
    }

    pub fn number(
        &mut self,
        ui: &mut Ui,
        field: NumberField,
        label: &str,
        edit: impl FnOnce(&mut Spline, f64) -> Result<(), ShapeError>,
    ) -> Response {
        let entered = field.show(ui);
        match entered.value {
            Some(Ok(value)) => {
                self.try_change(label, entered.response.dragged(), |spline| edit(spline, value));
            }
            Some(Err(problem)) => self.say(&problem, true),
            None => {}
        }
        entered.response
    }
}
