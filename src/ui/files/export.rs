//! The settings of an export, asked for before its path.

use egui::{Context, Ui};

use super::dialog::{Answer, dialog};
use crate::document::Object;
use crate::editor::Editor;
use crate::fitting::USUAL_TOLERANCE;
use crate::formats::{ExportOptions, Format, MAX_SAMPLES};
use crate::ui::fields::{self, NumberField};

pub struct ExportSettings {
    pub options: ExportOptions,
    pub only_selection: bool,
}

impl Default for ExportSettings {
    fn default() -> Self {
        Self { options: ExportOptions { native: true, ..ExportOptions::default() }, only_selection: false }
    }
}

pub fn has_settings(format: Format, editor: &Editor) -> bool {
    has_a_part_selected(editor)
        || matches!(
            format,
            Format::Svg | Format::Dxf | Format::PointList | Format::Obj | Format::Stl | Format::ThreeMf | Format::Ply
        )
}

fn has_a_part_selected(editor: &Editor) -> bool {
    let selected = &editor.selection.objects;
    !selected.is_empty() && editor.design().visible().any(|object| !selected.contains(&object.id))
}

/// One object is nearly always selected, so only several show that they were chosen.
pub fn starts_with_selection(editor: &Editor) -> bool {
    editor.selection.objects.len() > 1 && has_a_part_selected(editor)
}

fn objects(ui: &mut Ui, editor: &Editor, only_selection: &mut bool) {
    let all = format!("All {}", editor.design().visible().count());
    let selected = format!("The {} selected", editor.selection.objects.len());
    let choices = [(false, &*all, "Every visible object"), (true, &*selected, "Only the selection")];
    *only_selection =
        fields::row(ui, "Objects", |ui| fields::choice(ui, *only_selection, &choices)).unwrap_or(*only_selection);
}

/// A kerf is too thin to see, so a cutter would go round twice unnoticed.
fn remark_on_double_cuts(ui: &mut Ui, editor: &Editor, only_selection: bool) {
    let design = editor.design();
    let is_exported =
        |object: &&Object| !object.hidden && (!only_selection || editor.selection.objects.contains(&object.id));
    let offsets = design
        .objects()
        .iter()
        .filter(is_exported)
        .filter_map(Object::derivation)
        .filter(|made| made.recipe.tool == "offset");
    if let Some(original) = offsets.filter_map(|made| design.get(made.recipe.inputs[0])).find(is_exported) {
        let remark = format!(
            "{} is exported as well as its offset. For a kerf, export only the offsets.",
            original.quoted_name()
        );
        fields::remark(ui, remark, ui.visuals().warn_fg_color);
    }
}

fn dxf_curves(ui: &mut Ui, options: &mut ExportOptions) {
    // Each is whether it is native, in arcs and in polylines.
    let choices = [
        ([true, false, false], "Native", "Lines, arcs, circles and ellipses wherever they are exact, and else splines"),
        ([false, true, false], "Arcs", "Lines and tangent arcs only, for cutters"),
        ([false, false, false], "Splines", "One exact SPLINE for each curve"),
        ([false, false, true], "Polylines", "Straight sides only"),
    ];
    let current = [options.native, options.arcs, options.polylines];
    if let Some(chosen) = fields::row(ui, "Curves as", |ui| fields::choice(ui, current, &choices)) {
        [options.native, options.arcs, options.polylines] = chosen;
    }
}

pub fn ask(ctx: &Context, editor: &Editor, format: Format, settings: &mut ExportSettings) -> Answer<()> {
    let ExportSettings { options, only_selection } = settings;
    dialog(ctx, &format!("Export: {}", format.name()), ("Export…", "Go on to choose the file"), |ui| {
        if has_a_part_selected(editor) {
            objects(ui, editor, only_selection);
        }
        if matches!(format, Format::Dxf | Format::Svg) {
            remark_on_double_cuts(ui, editor, *only_selection);
        }
        match format {
            Format::PointList => samples(ui, options),
            Format::Dxf => {
                dxf_curves(ui, options);
                ui.add_enabled_ui(options.polylines || options.arcs, |ui| tolerance(ui, editor, options));
            }
            Format::Svg if editor.design().page.is_some() => {
                let choices = [
                    (false, "As it came", "The page of the file that was opened"),
                    (true, "Fitted", "The box around the drawing"),
                ];
                options.fit_page = fields::row(ui, "Page", |ui| fields::choice(ui, options.fit_page, &choices))
                    .unwrap_or(options.fit_page);
                tolerance(ui, editor, options);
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
            Format::Stl => {
                tolerance(ui, editor, options);
                offer_origin(ui, editor, options);
            }
            Format::Svg | Format::ThreeMf | Format::Ply => tolerance(ui, editor, options),
            // These are exact, and have no settings to ask for.
            Format::Knot | Format::Geomdl | Format::Bpt | Format::Step | Format::Iges => {}
        }
        true
    })
}

fn offer_origin(ui: &mut Ui, editor: &Editor, options: &mut ExportOptions) {
    /// Further than this many of its sizes from the origin, a mesh begins to lose digits that matter.
    const FAR: f64 = 100.0;
    let bounds = editor.design().bounds();
    if bounds.center().abs().max_element() <= FAR * bounds.size() {
        options.at_origin = false;
        return;
    }
    fields::remark(
        ui,
        "The design is far from the origin, where STL's 32-bit numbers are coarse.",
        ui.visuals().warn_fg_color,
    );
    ui.checkbox(&mut options.at_origin, "Move it to the origin")
        .on_hover_text("Only in the file; the design stays where it is");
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
        let field = NumberField::new("Largest deviation allowed", *tolerance, *tolerance / 30.0).of(editor.length());
        *tolerance =
            fields::row(ui, editor.design().units().symbol(), |ui| field.checked(ui, fields::tolerance_range(size)))
                .unwrap_or(*tolerance);
    }
}
