//! The list of a curve's joints, or of a surface's seams, and the tolerances that they are judged by.

use egui::{Atom, Button, RichText, Ui, vec2};

use super::form::Form;
use crate::analysis::Grade;
use crate::document::{CurveObject, JointSite};
use crate::editor::Command;
use crate::scene::Target;
use crate::ui::state::UiState;
use crate::ui::theme::{self, ROW_HEIGHT};
use crate::ui::tool_settings::SettingsForm;
use crate::ui::{fields, joint_card};

const MAX_ROWS: f32 = 8.4;

pub fn of_curve(ui: &mut Ui, form: &mut Form, object: CurveObject) {
    let contacts = form.state.editor.design().contacts_of(object);
    let tolerances = form.state.editor.design().tolerances();
    let inner = if object.curve.definition().is_none() { object.curve.joint_count() } else { 0 };
    if inner + contacts.len() == 0 {
        ui.weak("No joints");
        return;
    }
    fields::long_list(ui, "joints", inner + contacts.len(), MAX_ROWS, None, |ui, shown| {
        let own = object.curve.joints_from(shown.start).take(inner.saturating_sub(shown.start));
        let own = own.map(|joint| {
            (JointSite::Inner { object: object.id, u: joint.u }, joint.continuity.within(tolerances).grade())
        });
        let touching =
            contacts.iter().skip(shown.start.saturating_sub(inner)).map(|joint| (joint.site, joint.continuity.grade()));
        for (site, grade) in own.chain(touching).take(shown.len()) {
            let design = form.state.editor.design();
            let pin = design.pin_at(site).map_or(String::new(), |pin| format!("pinned {}  ", pin.level));
            let location = design.describe(site, Some(object.id));
            row(ui, form.state, Target::Joint(site), grade, location, pin);
        }
    });
    form.buttons(ui, &[(Command::WorstJoint, Command::WorstJoint.label())]);
}

pub fn of_surface(ui: &mut Ui, form: &mut Form) {
    let id = form.object.id;
    let editor = &form.state.editor;
    if !editor.scene().can_measure(form.object) {
        ui.weak("Measured when the edit ends");
        return;
    }
    let seams = editor.design().seams_of(|object| object.id == id);
    if seams.is_empty() {
        ui.weak("No knot lines or shared edges");
    }
    fields::long_list(ui, "seams", seams.len(), MAX_ROWS, None, |ui, shown| {
        for sited in &seams[shown] {
            let location = form.state.editor.design().describe_seam(sited.site, Some(id));
            row(ui, form.state, Target::Seam(sited.site), sited.seam.grade, location, String::new());
        }
    });
    if !seams.is_empty() {
        form.buttons(ui, &[(Command::WorstJoint, Command::WorstJoint.label())]);
    }
}

/// They are the whole design's.
pub fn tolerances(ui: &mut Ui, form: &mut Form) {
    let design = form.state.editor.design();
    let before = design.tolerances();
    let mut settings = SettingsForm::new(&form.state.editor, false);
    let fine_length = settings.pixel / 100.0;
    let mut tolerances = before;
    let mut percent = 100.0 * before.curvature;
    fields::row(ui, "Gap", |ui| {
        settings.length(ui, "Gap tolerance", &mut tolerances.gap, fine_length, 0.0..=fields::MAX_LENGTH)
    });
    fields::row(ui, "Angle", |ui| {
        settings.degrees(ui, "Angle tolerance", &mut tolerances.degrees, 0.005, 0.0..=45.0);
        ui.weak("°");
    });
    fields::row(ui, "Curvature", |ui| {
        settings.percent(ui, "Curvature tolerance", &mut percent);
    });
    if percent != 100.0 * before.curvature {
        tolerances.curvature = percent / 100.0;
    }
    if tolerances != before {
        form.state.editor.set_tolerances(tolerances);
    }
}

fn row(ui: &mut Ui, state: &mut UiState, target: Target, grade: Grade, location: String, pin: String) {
    let level = RichText::new(grade.to_string()).color(theme::color(state.palette().continuity(grade)));
    let button = Button::selectable(false, (location, Atom::grow(), RichText::new(pin).weak(), level));
    let response = ui.add(
        button
            .frame_when_inactive(state.editor.hover == Some(target))
            .truncate()
            .min_size(vec2(ui.available_width(), ROW_HEIGHT)),
    );
    if response.hovered() || response.has_focus() {
        state.hovered = Some(target);
    }
    match target {
        Target::Joint(site) if response.clicked() => state.editor.choose_joint(site),
        Target::Seam(site) if response.clicked() => state.editor.choose_seam(site),
        _ => {}
    }
    joint_card::menu(&response, response.clicked(), state);
    response.on_hover_ui(|ui| joint_card::show(ui, state, target));
}
