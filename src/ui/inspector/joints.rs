//! The list of a curve's joints, or of a surface's seams, and the tolerances that they are judged by.

use std::ops::Range;

use egui::{Atom, Button, CollapsingHeader, RichText, Ui, vec2};

use super::form::Form;
use crate::analysis::{Grade, Joint, Level};
use crate::document::{CurveObject, JointSite, SeamSite};
use crate::editor::Command;
use crate::numbers::counted;
use crate::scene::{BodyPart, Target};
use crate::ui::state::UiState;
use crate::ui::theme::{self, ROW_HEIGHT};
use crate::ui::tool_settings::SettingsForm;
use crate::ui::{fields, joint_card};

const MAX_ROWS: f32 = 8.4;

/// A list that would scroll leads with this many of its worst, and is folded.
pub const WORST_ROWS: usize = 4;

pub fn of_curve(ui: &mut Ui, form: &mut Form, object: CurveObject) {
    let contacts = form.state.editor.design().contacts_of(object);
    let tolerances = form.state.editor.design().tolerances();
    let inner = if object.curve.definition().is_none() { object.curve.joint_count() } else { 0 };
    if inner + contacts.len() == 0 {
        ui.weak("No joints");
        return;
    }
    let judged = |joint: &Joint| {
        (JointSite::Inner { object: object.id, u: joint.u }, joint.continuity.within(tolerances).grade())
    };
    let count = inner + contacts.len();
    if is_long(count) {
        let curve = object.curve;
        let own = curve
            .runs()
            .filter(|_| inner > 0)
            .flat_map(|run| if curve.is_long() { curve.worst_joint_of(run) } else { curve.joints_of(run) });
        let all = own.map(judged).chain(contacts.iter().map(|joint| (joint.site, joint.continuity.grade())));
        for (site, grade) in worst(ui, all, "joint") {
            joint_row(ui, form, site, grade);
        }
    }
    list(ui, count, "joint", |ui, shown| {
        let own = object.curve.joints_from(shown.start).take(inner.saturating_sub(shown.start));
        let own = own.map(judged);
        let touching =
            contacts.iter().skip(shown.start.saturating_sub(inner)).map(|joint| (joint.site, joint.continuity.grade()));
        for (site, grade) in own.chain(touching).take(shown.len()) {
            joint_row(ui, form, site, grade);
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
    if is_long(seams.len()) {
        for (site, grade) in worst(ui, seams.iter().map(|sited| (sited.site, sited.seam.grade)), "seam") {
            seam_row(ui, form, site, grade);
        }
    }
    list(ui, seams.len(), "seam", |ui, shown| {
        for sited in &seams[shown] {
            seam_row(ui, form, sited.site, sited.seam.grade);
        }
    });
    if !seams.is_empty() {
        form.buttons(ui, &[(Command::WorstJoint, Command::WorstJoint.label())]);
    }
}

pub fn is_long(count: usize) -> bool {
    count as f32 > MAX_ROWS
}

/// The few worst that are below G2. If there are none, says so.
fn worst<Site>(ui: &mut Ui, all: impl Iterator<Item = (Site, Grade)>, noun: &str) -> Vec<(Site, Grade)> {
    let mut flawed: Vec<(Site, Grade)> = all.filter(|(_, grade)| !grade.meets(Level::G2)).collect();
    if flawed.is_empty() {
        ui.weak(format!("Every {noun} is G2 or better"));
    }
    flawed.sort_by_key(|(_, grade)| grade.geometric);
    flawed.truncate(WORST_ROWS);
    flawed
}

pub fn list(ui: &mut Ui, count: usize, noun: &str, rows: impl FnOnce(&mut Ui, Range<usize>)) {
    let all = |ui: &mut Ui| fields::long_list(ui, noun, count, MAX_ROWS, None, rows);
    if is_long(count) {
        let folded =
            CollapsingHeader::new(format!("All {}", counted(count, noun))).id_salt(noun).show_unindented(ui, all);
        folded.header_response.on_hover_text("Fold or unfold the whole list");
    } else {
        all(ui);
    }
}

fn joint_row(ui: &mut Ui, form: &mut Form, site: JointSite, grade: Grade) {
    let design = form.state.editor.design();
    let pin = design.pin_at(site).map_or(String::new(), |pin| format!("pinned {}  ", pin.level));
    let location = design.describe(site, Some(form.object.id));
    row(ui, form.state, Target::Joint(site), (grade, grade.to_string()), location, pin);
}

fn seam_row(ui: &mut Ui, form: &mut Form, site: SeamSite, grade: Grade) {
    let location = form.state.editor.design().describe_seam(site, Some(form.object.id));
    row(ui, form.state, Target::Seam(site), (grade, grade.to_string()), location, String::new());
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

/// The `verdict` is shown in the colour of its grade, after the `remark`.
pub fn row(
    ui: &mut Ui,
    state: &mut UiState,
    target: Target,
    (grade, verdict): (Grade, String),
    location: String,
    remark: String,
) {
    let level = RichText::new(verdict).color(theme::color(state.palette().continuity(grade)));
    let button = Button::selectable(false, (location, Atom::grow(), RichText::new(remark).weak(), level));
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
        Target::Edge(object, edge) if response.clicked() => state.editor.choose_part(object, BodyPart::Edge(edge)),
        _ => {}
    }
    joint_card::menu(&response, response.clicked() && !matches!(target, Target::Edge(..)), state);
    response.on_hover_ui(|ui| joint_card::show(ui, state, target));
}
