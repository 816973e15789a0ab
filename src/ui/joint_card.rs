//! What was measured at a joint or a seam, and the menu that matches and pins it.

use egui::{Grid, Popup, PopupCloseBehavior, Response, RichText, SetOpenCommand, Ui};
use glam::DVec3;

use super::state::UiState;
use super::{fields, theme};
use crate::analysis::{Approach, Forgiven, Grade};
use crate::document::{JointSite, Object, ObjectId, SeamSite};
use crate::editor::{Command, Notice};
use crate::numbers::{brief, rounded};
use crate::operations::{Section, tools};
use crate::scene::Target;

/// A coordinate below this share of its vector's length is rounding noise.
const NOISE: f64 = 1e-9;
/// And so is an angle or a percentage below this.
const NOISY_FIGURE: f64 = 1e-5;

/// `target` is a joint, a seam or an edge.
pub fn show(ui: &mut Ui, state: &UiState, target: Target) {
    match target {
        Target::Joint(site) => joint(ui, state, site),
        Target::Seam(site) => seam(ui, state, site),
        Target::Edge(object, index) => edge(ui, state, object, index),
        _ => {}
    }
}

fn title(ui: &mut Ui, state: &UiState, grade: Grade, forgiven: Option<Forgiven>, location: String) {
    ui.horizontal(|ui| {
        ui.label(RichText::new(grade.to_string()).size(14.0).color(theme::color(state.palette().continuity(grade))));
        ui.add(egui::Label::new(RichText::new(location).weak()).wrap());
    });
    ui.label(verdict(grade));
    if let Some(forgiven) = forgiven {
        ui.weak(format!("{}.", Notice::sentence(&forgiven.in_words(state.editor.design().units().symbol()))));
    }
}

fn seam(ui: &mut Ui, state: &UiState, site: SeamSite) {
    let Some(seam) = state.editor.design().seam_at(site) else { return };
    title(ui, state, seam.grade, seam.forgiven, state.editor.design().describe_seam(site, None));
    ui.weak(if seam.grade.geometric < 1 {
        format!("The sides meet at up to {}°.", rounded(seam.angle, 3))
    } else {
        "This is the worst along the line.".into()
    });
}

fn edge(ui: &mut Ui, state: &UiState, id: ObjectId, index: usize) {
    let design = state.editor.design();
    let Some(body) = design.get(id).and_then(Object::body) else { return };
    let Some(edge) = body.edge(index, design.tolerances()) else { return };
    let units = design.units().symbol();
    ui.horizontal(|ui| {
        ui.label(
            RichText::new(edge.kind.name()).size(14.0).color(theme::color(state.palette().continuity(edge.grade))),
        );
        ui.add(egui::Label::new(RichText::new(body.brep().describe_edge(index)).weak()).wrap());
    });
    if edge.kind.has_one_face() {
        ui.label(
            edge.amount(units)
                .map_or("No other face comes near it.".into(), |gap| format!("Another open edge is {gap} away.")),
        );
        return;
    }
    let shown = |value: f64, noise: f64| rounded(if value < noise { 0.0 } else { value }, 3);
    let rows = [
        ("Gap", format!("{} {units}", shown(edge.jumps.gap, NOISE * body.bounds().size()))),
        ("Angle", format!("{}°", shown(edge.jumps.degrees, NOISY_FIGURE))),
        ("Curvature", format!("jumps by {}%", shown(100.0 * edge.jumps.curvature, NOISY_FIGURE))),
    ];
    Grid::new("measured edge").spacing([16.0, 2.0]).min_row_height(16.0).show(ui, |ui| {
        for (name, value) in rows {
            ui.weak(name);
            ui.label(value);
            ui.end_row();
        }
    });
}

fn joint(ui: &mut Ui, state: &UiState, site: JointSite) {
    let design = state.editor.design();
    let Some(continuity) = design.measure(site) else { return };
    let units = design.units().symbol();
    title(ui, state, continuity.grade(), continuity.forgiven, design.describe(site, None));

    let sides = [continuity.before, continuity.after];
    let curvature = |side: Approach| {
        side.curvature.map_or("unbounded".into(), |vector| format!("{} /{units}", rounded(vector.length(), 4)))
    };
    let strict = continuity.within(Default::default());
    let gap = if strict.parametric < 0 { continuity.gap() } else { 0.0 };
    let angle = continuity.angle().map(|angle| if strict.geometric > 0 { 0.0 } else { angle });
    let rows = [
        ("Gap", [format!("{} {units}", brief(gap)), String::new()]),
        ("Angle", [angle.map_or("no tangent".into(), |angle| format!("{}°", rounded(angle, 4))), String::new()]),
        ("", ["Arriving", "Leaving"].map(String::from)),
        ("P′", sides.map(|side| vector(side.jet[1]))),
        ("P″", sides.map(|side| vector(side.jet[2]))),
        ("Curvature", sides.map(curvature)),
    ];
    Grid::new("measured").spacing([16.0, 2.0]).min_row_height(16.0).show(ui, |ui| {
        for (name, cells) in rows {
            ui.weak(name);
            for cell in cells {
                ui.label(if name.is_empty() { RichText::new(cell).weak() } else { RichText::new(cell) });
            }
            ui.end_row();
        }
    });
}

/// The menu of the editor's chosen joint or seam. It stays open, so that matching and pinning are one visit.
pub fn menu(owner: &Response, opens: bool, state: &mut UiState) {
    let popup =
        Popup::from_response(owner).id(owner.id.with("joint")).open_memory(opens.then_some(SetOpenCommand::Bool(true)));
    popup.at_pointer_fixed().gap(10.0).close_behavior(PopupCloseBehavior::CloseOnClickOutside).show(|ui| {
        let Some(target) = state.editor.chosen_badge() else {
            ui.close();
            return;
        };
        ui.set_max_width(310.0);
        ui.horizontal(|ui| {
            let section = if matches!(target, Target::Joint(_)) { Section::JointLevels } else { Section::EdgeLevels };
            for command in Command::in_section(section) {
                let level = command.label().trim_start_matches("Match ");
                state
                    .add(ui, command, fields::segment(level, state.is_on(command), 38.0))
                    .accessible_name(command.label());
            }
            let Target::Joint(site) = target else {
                let command = Command::applying(tools::PinEdge::default());
                let label = if state.is_on(command) { "Pinned" } else { "Pin" };
                state
                    .add(ui, command, fields::segment(label, state.is_on(command), 90.0))
                    .accessible_name(command.label());
                return;
            };
            let pin = state.editor.design().pin_at(site);
            let (command, label) = match pin {
                Some(pin) => (Command::applying(tools::Unpin::default()), format!("Pinned {}", pin.level)),
                None => (Command::applying(tools::Pin::default()), "Pin".into()),
            };
            state.add(ui, command, fields::segment(&label, pin.is_some(), 90.0)).accessible_name(command.label());
        });
        show(ui, state, target);
    });
}

fn verdict(grade: Grade) -> &'static str {
    match (grade.parametric, grade.geometric) {
        (..0, _) => "The ends do not meet.",
        (1.., ..1) => "The derivatives agree, but vanish, and the direction jumps.",
        (_, ..1) => "A corner: the sides meet, but the direction jumps.",
        (0, 1) => "The direction agrees; the speed and the curvature jump.",
        (1.., 1) => "The first derivative agrees; the curvature jumps.",
        (0, _) => "The direction and the curvature agree; the speed jumps.",
        (1, _) => "The first derivative and the curvature agree; the second derivative jumps.",
        _ => "The first and second derivatives agree.",
    }
}

pub fn vector(vector: DVec3) -> String {
    coordinates(vector, if vector.z == 0.0 { 2 } else { 3 })
}

/// To four digits of the vector's length, so that rounding noise reads as 0.
pub fn coordinates(vector: DVec3, count: usize) -> String {
    let shown = |value: f64| rounded(if value.abs() < NOISE * vector.length() { 0.0 } else { value }, 4);
    format!("({})", vector.to_array().map(shown)[..count].join(", "))
}
