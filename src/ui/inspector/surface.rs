//! A surface's family, and its degree and knots in one direction at a time.

use egui::Ui;

use super::form::Form;
use super::{family, knots};
use crate::editor::{Command, Guide};
use crate::nurbs::Along;
use crate::operations::{AnyFamily, Section, tools};
use crate::shapes::{Patch, PatchFamily, Surface, TSpline};
use crate::ui::fields;

pub fn family(ui: &mut Ui, form: &mut Form, patch: &Patch, keeps_shape: &mut bool) {
    let command = |family| {
        if *keeps_shape && family != patch.family {
            Command::applying(tools::Convert::to(family))
        } else {
            Command::applying(tools::Switch::to(family))
        }
    };
    let mut buttons = PatchFamily::ALL.map(|family| (command(family), family.name())).to_vec();
    buttons.push((Command::applying(tools::Convert::to(AnyFamily::TSpline)), "T-spline"));
    for row in buttons.chunks(3) {
        form.buttons(ui, row);
    }
    family::switching(ui, keeps_shape);
    if patch.family.has_optional_weights()
        && let Some(rational) = family::rationality(ui, patch.rational)
    {
        form.replace("Set weights", Surface::new(Patch { rational, ..patch.clone() }));
    }
}

pub fn t_spline(ui: &mut Ui, form: &mut Form, t_spline: &TSpline) {
    ui.label(format!("{} points, where a NURBS needs {}", t_spline.points().len(), t_spline.nurbs_count()));
    let simplify = Command::applying_in(tools::Simplify, Section::SurfaceKnots);
    form.buttons(
        ui,
        &[
            (Command::applying(tools::InsertPoint::default()), "Insert point"),
            (simplify, "Simplify…"),
            (Command::applying(tools::Convert::to(PatchFamily::Nurbs)), "To NURBS"),
        ],
    );
}

pub fn knot_layout(ui: &mut Ui, form: &mut Form, along: &mut Along, line: &mut knots::Line) {
    let directions = [
        (Along::U, "Along u", "Show the degree and knots in u"),
        (Along::V, "Along v", "Show the degree and knots in v"),
    ];
    if let Some(other) = ui.horizontal(|ui| fields::choice(ui, *along, &directions)).inner {
        *along = other;
        *line = knots::Line::default();
    }
    let Some(guide) = Guide::of(form.object, *along) else { return };
    form.along = guide.along;
    fields::row(ui, "Degree", |ui| {
        family::degree(ui, form, &guide.curve);
        if guide.has_free_knots() {
            family::closure(ui, form, guide.curve.spline().closed);
        }
    });
    knots::show(ui, form, &guide.curve, line);
    let along = Some(*along);
    form.buttons(
        ui,
        &[
            (Command::applying(tools::InsertKnot { along, u: 0.0 }), "Insert knot"),
            (Command::applying(tools::Elevate { along }), "Elevate"),
            (Command::applying(tools::Split { along, u: 0.0 }), "Split"),
        ],
    );
}
