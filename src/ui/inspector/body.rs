//! The face of a body that was clicked, and its edges with the worst first.

use egui::{RichText, Ui};

use super::form::Form;
use super::{joints, measures};
use crate::brep::{Face, JudgedEdge};
use crate::editor::Command;
use crate::numbers::{counted, rounded};
use crate::nurbs::Knots;
use crate::operations::tools;
use crate::scene::{BodyPart, Target};
use crate::shapes::Body;
use crate::ui::{fields, joint_card};

/// Of a longer knot vector, the middle is left out.
const MAX_KNOTS: usize = 24;

pub fn face(ui: &mut Ui, form: &mut Form, body: &Body) {
    match form.state.editor.selection.face_of(form.object) {
        Some(index) => describe(ui, index, &body.brep().faces()[index]),
        None => _ = ui.weak("Click a face to see its degree, knots and net."),
    }
    let take_out = Command::applying(tools::TakeOut::default());
    form.buttons(ui, &[(take_out, "Take out"), (Command::applying(tools::Explode), "Explode")]);
}

fn describe(ui: &mut Ui, index: usize, face: &Face) {
    let [p, q] = face.surface.degrees();
    let [rows, columns] = face.surface.size();
    let outline = match face.loops.len() - 1 {
        _ if face.is_whole() => "untrimmed".into(),
        0 => "trimmed".into(),
        holes => format!("trimmed, {}", counted(holes, "hole")),
    };
    let rational = if face.surface.is_rational() { ", rational" } else { "" };
    let [us, vs] = face.surface.knots().each_ref().map(in_brief);
    measures::table(
        ui,
        [
            ("Face", Some(format!("{index}, {outline}"))),
            ("Degree", Some(format!("{p} × {q}{rational}"))),
            ("Net", Some(format!("{rows} × {columns} points"))),
            ("Knots u", Some(us)),
            ("Knots v", Some(vs)),
        ],
    );
}

/// Each distinct knot, with how often it repeats.
fn in_brief(knots: &Knots) -> String {
    let written =
        |run: &[f64]| if run.len() > 1 { format!("{}×{}", rounded(run[0], 4), run.len()) } else { rounded(run[0], 4) };
    let mut runs: Vec<String> = knots.values().chunk_by(|a, b| a == b).map(written).collect();
    if runs.len() > MAX_KNOTS {
        let left_out = runs.len() - MAX_KNOTS / 2;
        runs.splice(MAX_KNOTS / 4..MAX_KNOTS / 4 + left_out, [format!("… {left_out} more …")]);
    }
    runs.join(", ")
}

pub fn edges(ui: &mut Ui, form: &mut Form, body: &Body) {
    if form.state.editor.scene().is_editing || !body.is_measured() {
        ui.weak("Measuring…");
        return;
    }
    let edges = body.edges(form.state.editor.design().tolerances());
    ui.add(egui::Label::new(RichText::new(JudgedEdge::tally(&edges)).weak()).wrap());
    if let Some(chosen) = form.state.editor.selection.edge_of(form.object) {
        joint_card::show(ui, form.state, Target::Edge(form.object.id, chosen));
        faces_beside(ui, form, body, chosen);
    }
    if joints::is_long(edges.len()) {
        for edge in edges.iter().take(joints::WORST_ROWS).filter(|edge| edge.kind.is_suspect()) {
            edge_row(ui, form, edge);
        }
    }
    joints::list(ui, edges.len(), "edge", |ui, shown| {
        for edge in &edges[shown] {
            edge_row(ui, form, edge);
        }
    });
    form.buttons(ui, &[(Command::WorstJoint, Command::WorstJoint.label())]);
}

fn faces_beside(ui: &mut Ui, form: &mut Form, body: &Body, edge: usize) {
    let mut faces: Vec<usize> = body.brep().edges()[edge].iter().map(|used| used.trim.face).collect();
    faces.dedup();
    ui.horizontal(|ui| {
        let width = fields::share_of_line(ui, faces.len());
        for face in faces {
            let button = ui.add(fields::segment(&format!("Face {face}"), false, width));
            if button.on_hover_text("Show this face's degree, knots and net").clicked() {
                form.state.editor.choose_part(form.object.id, BodyPart::Face(face));
            }
        }
    });
}

fn edge_row(ui: &mut Ui, form: &mut Form, edge: &JudgedEdge) {
    let amount = edge.amount(form.state.editor.design().units().symbol()).map_or(String::new(), |amount| amount + "  ");
    let target = Target::Edge(form.object.id, edge.index);
    joints::row(ui, form.state, target, (edge.grade, edge.kind.name().into()), format!("Edge {}", edge.index), amount);
}
