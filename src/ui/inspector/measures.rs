//! What the active object measures.

use egui::Ui;

use super::form::Form;
use crate::analysis::curvature_vector;
use crate::brep::Volume;
use crate::editor::Command;
use crate::numbers::{brief, counted, rounded, to_digits_of};
use crate::nurbs::Side;
use crate::scene::Overlay;
use crate::shapes::{Curve, Definition, Surface};
use crate::ui::{fields, joint_card};

/// A curvature up to this, times the curve's extent, is the rounding of a straight stretch.
const STRAIGHT: f64 = 1e-9;
/// The area of a larger net would hold up the window after every edit.
const MEASURED_NET: usize = 2000;

pub fn of_curve(ui: &mut Ui, form: &mut Form, curve: &Curve) {
    let editor = &form.state.editor;
    if !curve.is_measured() {
        ui.weak("Measuring…");
        return;
    }
    let features = curve.features();
    let units = editor.design().units().symbol();
    let size = features.bounds.max - features.bounds.min;
    let sides: Vec<String> = size.to_array().into_iter().take(if curve.is_flat() { 2 } else { 3 }).map(brief).collect();
    let radius = |curvature: f64| {
        if curvature * curve.extent() > STRAIGHT {
            format!("{} {units}", brief(curvature.recip()))
        } else {
            "straight".into()
        }
    };
    let at_cursor = editor.cursor().and_then(|u| curvature_vector(curve.nurbs().jet(u, Side::After)));
    // The ripples of a fit are not the formula's.
    let is_fit = matches!(curve.definition(), Some(Definition::Formula(_)));
    let inflections = counted(features.inflections.len(), "inflection");
    let extremes = counted(features.extremes.len(), "extreme");
    let rows = [
        ("Length", Some(format!("{} {units}", rounded(curve.length(), 7)))),
        ("Area", features.area.map(|area| format!("{} {units}²", rounded(area, 7)))),
        ("Size", Some(format!("{} {units}", sides.join(" × ")))),
        ("Lowest", Some(joint_card::vector(features.bounds.min))),
        ("Radius", at_cursor.map(|bend| format!("{} at the cursor", radius(bend.length())))),
        ("Bends", if is_fit { None } else { Some(format!("{inflections}, {extremes}")) }),
    ];
    table(ui, rows);
    form.buttons(
        ui,
        &[Overlay::Extremes, Overlay::Circle].map(Command::Overlay).map(|command| (command, command.label())),
    );
}

pub fn of_surface(ui: &mut Ui, form: &mut Form, surface: &Surface) {
    let editor = &form.state.editor;
    let nurbs = surface.nurbs();
    let units = editor.design().units().symbol();
    let uv = nurbs.place_at(editor.cursor_shares());
    let jet = nurbs.jet(uv, [Side::After; 2]);
    let curvatures = nurbs.regular_normal(&jet).map(|normal| jet.curvatures(normal));
    table(ui, extent(form));
    table(
        ui,
        [
            ("Normal", nurbs.normal_from(uv, [Side::After; 2]).map(|normal| joint_card::coordinates(normal, 3))),
            ("Gaussian", curvatures.map(|[gaussian, _]| format!("{} /{units}² at the cursor", rounded(gaussian, 4)))),
            ("Mean", curvatures.map(|[_, mean]| format!("{} /{units}", rounded(mean, 4)))),
        ],
    );
}

pub fn of_solid(ui: &mut Ui, form: &mut Form) {
    if let Some(brep) = form.object.body().map(|body| body.brep()) {
        let closure = if brep.is_closed() { "closed".into() } else { counted(brep.open_edges().count(), "open edge") };
        table(ui, [("Faces", Some(format!("{}, {closure}", brep.faces().len())))]);
    }
    table(ui, extent(form));
}

/// Integrating takes longer than a frame, so it waits for the end of a drag.
fn extent(form: &Form) -> [(&'static str, Option<String>); 4] {
    let editor = &form.state.editor;
    let shape = &form.object.shape;
    let units = editor.design().units().symbol();
    let is_too_slow = form.object.surface().is_some_and(|surface| surface.patch().values.len() > MEASURED_NET)
        || form.object.body().is_some_and(|body| !body.is_measured())
        || form.object.solid().is_some_and(|solid| !solid.is_measured());
    let measures = (!editor.scene().is_editing && !is_too_slow).then(|| shape.measures()).flatten();
    let digits = if form.object.solid().is_none_or(|solid| solid.has_faces()) { 5 } else { 3 };
    let volume = measures.and_then(|measures| measures.volume);
    [
        ("Size", Some(size(form))),
        ("Area", measures.map(|measures| format!("{} {units}²", rounded(measures.area, digits)))),
        ("Volume", volume.map(|volume| format!("{} {units}³", rounded(volume.size, digits)))),
        ("Centroid", volume.map(|volume| centre(volume, digits))),
    ]
}

pub fn centre(volume: Volume, digits: usize) -> String {
    let coordinates = to_digits_of(volume.centroid, volume.size.cbrt()).to_array().map(|value| rounded(value, digits));
    format!("({})", coordinates.join(", "))
}

fn size(form: &Form) -> String {
    let bounds = form.object.shape.tight_bounds();
    let sides = (bounds.max - bounds.min).to_array().map(|side| rounded(side.max(0.0), 3));
    format!("{} {}", sides.join(" × "), form.state.editor.design().units().symbol())
}

pub fn table<const N: usize>(ui: &mut Ui, rows: [(&str, Option<String>); N]) {
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        for (label, text) in rows.into_iter().filter_map(|(label, text)| Some((label, text?))) {
            fields::row(ui, label, |ui| ui.add(egui::Label::new(text).wrap().selectable(true)));
        }
    });
}
