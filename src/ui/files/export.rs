//! The settings of an export, asked for before its path.

use egui::{Context, Ui};

use super::dialog::{Answer, dialog};
use crate::editor::Editor;
use crate::fitting::USUAL_TOLERANCE;
use crate::formats::{ExportOptions, Format, MAX_SAMPLES};
use crate::ui::fields::{self, NumberField};

pub fn has_settings(format: Format) -> bool {
    matches!(format, Format::Svg | Format::Dxf | Format::PointList | Format::Obj | Format::Stl | Format::Ply)
}

pub fn ask(ctx: &Context, editor: &Editor, format: Format, options: &mut ExportOptions) -> Answer<()> {
    dialog(ctx, &format!("Export: {}", format.name()), ("Export…", "Go on to choose the file"), |ui| {
        match format {
            Format::PointList => samples(ui, options),
            Format::Dxf => {
                let choices = [
                    (false, "Splines", "One exact SPLINE for each curve"),
                    (true, "Polylines", "For machines that take no splines"),
                ];
                options.polylines = fields::row(ui, "Curves as", |ui| fields::choice(ui, options.polylines, &choices))
                    .unwrap_or(options.polylines);
                ui.add_enabled_ui(options.polylines, |ui| tolerance(ui, editor, options));
            }
            Format::Obj => {
                let choices = [
                    (false, "Free-form", "Exact curves and surfaces"),
                    (true, "Meshes", "Triangles, which every program reads"),
                ];
                options.mesh =
                    fields::row(ui, "Write", |ui| fields::choice(ui, options.mesh, &choices)).unwrap_or(options.mesh);
                ui.add_enabled_ui(options.mesh, |ui| tolerance(ui, editor, options));
            }
            Format::Svg | Format::Stl | Format::Ply => tolerance(ui, editor, options),
            // These are exact, and have no settings to ask for.
            Format::Knot | Format::Geomdl | Format::Bpt | Format::Step => {}
        }
        true
    })
}

fn samples(ui: &mut Ui, options: &mut ExportOptions) {
    let field = NumberField::new("Samples of each curve", options.samples as f64, 0.5);
    if let Some(count) = fields::row(ui, "Samples", |ui| field.checked(ui, 2.0..=MAX_SAMPLES as f64)) {
        options.samples = count.round() as usize;
    }
    let choices = [(false, "Parameter", "Equal steps of u"), (true, "Arc length", "Equal distances along the curve")];
    options.by_length =
        fields::row(ui, "Even in", |ui| fields::choice(ui, options.by_length, &choices)).unwrap_or(options.by_length);
}

fn tolerance(ui: &mut Ui, editor: &Editor, options: &mut ExportOptions) {
    let size = editor.design().bounds().size();
    let choices = [
        (false, "Automatic", "A small share of each object's size"),
        (true, "Given", "A length in the design's units"),
    ];
    if let Some(given) = fields::row(ui, "Tolerance", |ui| fields::choice(ui, options.tolerance.is_some(), &choices)) {
        options.tolerance =
            given.then(|| crate::numbers::round_step(USUAL_TOLERANCE * size.max(fields::MIN_DESIGN_SIZE)));
    }
    if let Some(tolerance) = &mut options.tolerance {
        let field = NumberField::new("Largest deviation allowed", *tolerance, *tolerance / 30.0);
        *tolerance =
            fields::row(ui, editor.design().units().symbol(), |ui| field.checked(ui, fields::tolerance_range(size)))
                .unwrap_or(*tolerance);
    }
}
