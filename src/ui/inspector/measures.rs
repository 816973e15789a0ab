//! What the active curve measures.

use egui::Ui;

use super::form::Form;
use crate::analysis::curvature_vector;
use crate::editor::Command;
use crate::numbers::{brief, counted, rounded};
use crate::nurbs::Side;
use crate::scene::Overlay;
use crate::ui::{fields, joint_card};

pub fn show(ui: &mut Ui, form: &mut Form) {
    let (curve, editor) = (&form.object.curve, &form.desk.editor);
    let (features, units) = (curve.features(), editor.design().units().symbol());
    let size = features.bounds.max - features.bounds.min;
    let sides: Vec<String> =
        size.to_array().into_iter().take(if curve.nurbs().is_flat() { 2 } else { 3 }).map(brief).collect();
    let radius = |curvature: f64| {
        if curvature * curve.extent() > 1e-9 {
            format!("{} {units}", brief(curvature.recip()))
        } else {
            "straight".into()
        }
    };
    let at_cursor = editor.cursor().and_then(|u| curvature_vector(curve.nurbs().jet(u, Side::After)));
    let rows = [
        ("Length", Some(format!("{} {units}", rounded(curve.length(), 7)))),
        ("Area", features.area.map(|area| format!("{} {units}²", rounded(area, 7)))),
        ("Size", Some(format!("{} {units}", sides.join(" × ")))),
        ("From", Some(joint_card::vector(features.bounds.min))),
        ("Radius", at_cursor.map(|bend| format!("{} at the cursor", radius(bend.length())))),
        (
            "Bends",
            Some(format!(
                "{}, {}",
                counted(features.inflections.len(), "inflection"),
                counted(features.extremes.len(), "extreme")
            )),
        ),
    ];
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        for (label, text) in rows.into_iter().filter_map(|(label, text)| Some((label, text?))) {
            fields::row(ui, label, |ui| ui.add(egui::Label::new(text).truncate().selectable(true)));
        }
    });
    ui.horizontal(|ui| {
        let width = fields::share_of_line(ui, 2);
        for command in [Overlay::Extremes, Overlay::Circle].map(Command::Overlay) {
            form.desk.add(ui, command, fields::segment(command.label(), form.desk.is_on(command) == Some(true), width));
        }
    });
}
