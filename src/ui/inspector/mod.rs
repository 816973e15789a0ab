//! The inspector: every number of the active object, in view and editable.

mod body;
mod buoyancy;
mod definition;
mod family;
mod form;
mod formula;
mod implicit;
mod joints;
mod knots;
mod measures;
mod paint;
mod parameters;
mod points;
mod recipe;
mod solid;
mod surface;

use egui::{ScrollArea, Ui};

use self::form::{Form, Remark};
use super::state::UiState;
use super::theme;
use crate::editor::Command;
use crate::nurbs::Along;
use crate::operations::tools;
use crate::shapes::{Revision, Shape};

#[derive(Default)]
pub struct Inspector {
    /// Set when the keyboard should move here.
    pub wants_focus: bool,
    /// Whether the family buttons convert, and do not switch.
    keeps_shape: bool,
    along: Along,
    buoyancy: buoyancy::Buoyancy,
    knot_line: knots::Line,
    unfinished: definition::Unfinished,
    unfinished_equations: implicit::Unfinished,
    point_table: points::Table,
    remark: Option<Remark>,
    /// The shape as the remark and the typed text knew it.
    seen: Option<Revision>,
}

impl Inspector {
    /// Drops what was typed and refused.
    pub fn abandon(&mut self) {
        self.seen = None;
    }

    pub fn show(&mut self, ui: &mut Ui, state: &mut UiState) {
        let Some(object) = state.editor.active().cloned() else {
            ui.weak("Draw, add or open something to see its points and knots here.");
            ui.take_available_space();
            return;
        };
        let mut remark = self.remark.take();
        if self.seen != Some(object.shape.revision()) {
            remark = None;
            self.knot_line = knots::Line::default();
            self.unfinished_equations = implicit::Unfinished::default();
            self.unfinished = definition::Unfinished::default();
        }
        ScrollArea::vertical().auto_shrink(false).content_margin(theme::BAR_ROOM).show(ui, |ui| {
            let mut form = Form { state, object: &object, remark: &mut remark, section: "", along: None };
            if object.locked {
                super::fields::remark(
                    ui,
                    "Locked. Unlock it in the object list to edit it.",
                    ui.visuals().warn_fg_color,
                );
            }
            ui.add_enabled_ui(!object.locked && form.state.editor.pending().is_none(), |ui| {
                self.settings(ui, &mut form);
                if object.curve().is_some() {
                    form.section_if(ui, "Fill and stroke", !object.paint.is_hairline(), paint::show);
                }
            });
            recipe::dependants(ui, &mut form);
            measurements(ui, &mut form, &mut self.buoyancy);
        });
        self.remark = remark;
        self.seen = state.editor.active().map(|object| object.shape.revision());
    }

    fn settings(&mut self, ui: &mut Ui, form: &mut Form) {
        let take_focus = std::mem::take(&mut self.wants_focus);
        let has_family_buttons = form.object.as_spline().is_some() && !form.object.is_derived();
        if !has_family_buttons {
            super::fields::focus_stop(ui, take_focus);
        }
        let take_focus = take_focus && has_family_buttons;
        if let Some(edit) = form.state.editor.design().recipe(form.object.id) {
            recipe::show(ui, form, &edit);
        }
        if !form.state.editor.selection.offers_points_of(form.object) {
            return;
        }
        match &form.object.shape {
            Shape::Curve(curve) => {
                if let Some(definition) = curve.definition() {
                    form.section(ui, definition.kind(), |ui, form| {
                        definition::show(ui, form, curve, definition, &mut self.unfinished)
                    });
                } else {
                    // The pen's card has the families while it draws.
                    if form.state.editor.pen().is_none() {
                        form.section(ui, "Family", |ui, form| {
                            family::show(ui, form, curve, take_focus, &mut self.keeps_shape)
                        });
                    }
                    form.section(ui, "Points", |ui, form| self.point_table.of_spline(ui, form, curve.spline()));
                    form.section(ui, "Knots", |ui, form| knots::show(ui, form, curve, &mut self.knot_line));
                }
            }
            Shape::Surface(surface) if let Some(t_spline) = surface.t_spline() => {
                form.section(ui, "T-spline", |ui, form| surface::t_spline(ui, form, t_spline));
                form.section(ui, "Points", |ui, form| self.point_table.of_t_spline(ui, form, t_spline));
            }
            Shape::Surface(surface) => {
                form.section(ui, "Family", |ui, form| {
                    surface::family(ui, form, surface.patch(), &mut self.keeps_shape)
                });
                form.section(ui, "Points", |ui, form| self.point_table.of_patch(ui, form, surface.patch()));
                form.section(ui, "Knots", |ui, form| {
                    surface::knot_layout(ui, form, &mut self.along, &mut self.knot_line)
                });
            }
            Shape::Body(body) => {
                if let Some(net) = body.net() {
                    form.section(ui, "Points", |ui, form| self.point_table.of_patch(ui, form, net.patch()));
                    form.buttons(ui, &[(Command::applying(tools::Untrim), "Untrim")]);
                }
            }
            Shape::Implicit(curve) => {
                form.section(ui, "Equation", |ui, form| {
                    implicit::curve(ui, form, curve, &mut self.unfinished_equations)
                });
            }
            Shape::Solid(solid) => {
                if let Some(surface) = solid.primitive().implicit() {
                    form.section(ui, "Equation", |ui, form| {
                        implicit::surface(ui, form, solid, surface, &mut self.unfinished_equations)
                    });
                } else {
                    form.section(ui, "Shape", |ui, form| solid::body(ui, form, solid));
                }
                if let Some(blob) = solid.blob() {
                    form.section(ui, "Balls", |ui, form| {
                        self.point_table.of_balls(ui, form, solid, &blob.balls);
                        form.buttons(ui, &[(Command::AddBall, "Add a ball")]);
                    });
                } else if solid.primitive().matrix().is_some() {
                    form.section(ui, "Section", |ui, form| solid::cut(ui, form, solid));
                }
                form.section(ui, "Placement", |ui, form| solid::placement(ui, form, solid));
            }
        }
    }
}

fn measurements(ui: &mut Ui, form: &mut Form, buoyancy: &mut buoyancy::Buoyancy) {
    if let Some(object) = form.object.as_curve() {
        form.section(ui, "Joints", |ui, form| joints::of_curve(ui, form, object));
        form.section(ui, "Measure", |ui, form| measures::of_curve(ui, form, object.curve));
    } else if let Some(curve) = form.object.implicit() {
        form.section(ui, "Branches", |ui, form| implicit::findings(ui, form, curve));
    } else if let Some(surface) = form.object.surface() {
        form.section(ui, "Seams", joints::of_surface);
        form.section(ui, "Measure", |ui, form| measures::of_surface(ui, form, surface));
    } else {
        if let Some(body) = form.object.body().filter(|body| body.net().is_none()) {
            form.section_if(ui, "Face", !form.object.is_derived(), |ui, form| body::face(ui, form, body));
            form.section_if(ui, "Edges", !form.object.is_derived(), |ui, form| body::edges(ui, form, body));
        }
        form.section(ui, "Measure", measures::of_solid);
    }
    if form.object.shape.has_area() && form.object.solid().is_none_or(|solid| solid.has_faces()) {
        form.section_if(ui, "Waterline", false, |ui, form| buoyancy.show(ui, form));
    }
    let has_tolerances = form.state.editor.design().tolerances() != Default::default();
    form.section_if(ui, "Design tolerances", has_tolerances, joints::tolerances);
}
