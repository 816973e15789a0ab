//! What a figure shows, asked for before its path.

use egui::{Context, Sense, Ui, vec2};

use super::dialog::{Answer, dialog};
use crate::editor::{Command, Editor};
use crate::scene::{FigureOptions, Overlay, Overlays, Quantity};
use crate::ui::{fields, paint, theme};

const PREVIEW: egui::Vec2 = vec2(400.0, 230.0);

const PLOTS: [(Quantity, &str); 4] = [
    (Quantity::Basis, "Basis"),
    (Quantity::Curvature, "Curvature"),
    (Quantity::Derivative(1), "P′"),
    (Quantity::Derivative(2), "P″"),
];

#[derive(Clone)]
pub struct FigureSettings {
    pub overlays: Overlays,
    pub options: FigureOptions,
}

impl FigureSettings {
    /// As the canvas looks, without its grid.
    pub fn new(editor: &Editor, options: FigureOptions) -> Self {
        let mut overlays = editor.overlays.clone();
        overlays.set(Overlay::Grid, false);
        Self { overlays, options }
    }

    pub fn ask(&mut self, ctx: &Context, editor: &Editor, title: &str) -> Answer<()> {
        dialog(ctx, &format!("Export: {title}"), ("Export…", "Go on to choose the file"), |ui| {
            self.preview(ui, editor);
            let backgrounds =
                [(false, "White", "On white, whatever the theme"), (true, "Clear", "With nothing behind it")];
            let is_clear = &mut self.options.is_clear;
            *is_clear = fields::row(ui, "Paper", |ui| fields::choice(ui, *is_clear, &backgrounds)).unwrap_or(*is_clear);
            use Overlay::*;
            for (label, overlays) in
                [("Show", &[Polygon, Construction, Knots, Grid][..]), ("", &[Hull, Continuity, Comb])]
            {
                fields::row(ui, label, |ui| {
                    for &overlay in overlays {
                        let wording = Command::Overlay(overlay).wording();
                        let mut is_shown = self.overlays.shows(overlay);
                        ui.checkbox(&mut is_shown, wording.label).on_hover_text(wording.tooltip);
                        self.overlays.set(overlay, is_shown);
                    }
                });
            }
            fields::row(ui, "Plots", |ui| self.plots(ui));
            true
        })
    }

    fn plots(&mut self, ui: &mut Ui) {
        let mut chosen = Vec::new();
        for (quantity, label) in PLOTS {
            let mut is_shown = self.options.plots.contains(&quantity);
            ui.checkbox(&mut is_shown, label).on_hover_text("Add this plot under the view");
            chosen.extend(is_shown.then_some(quantity));
        }
        self.options.plots = chosen;
    }

    /// Without shading, which would take longer than a frame.
    fn preview(&self, ui: &mut Ui, editor: &Editor) {
        let figure = editor.figure(&self.overlays, &self.options);
        let size = vec2(figure.size().x as f32, figure.size().y as f32);
        let shrink = (PREVIEW / size).min_elem();
        let (room, _) = ui.allocate_exact_size(PREVIEW, Sense::hover());
        let paper = egui::Rect::from_center_size(room.center(), size * shrink);
        ui.painter().rect_filled(paper, 0.0, figure.background.map_or(egui::Color32::LIGHT_GRAY, theme::color));
        for (top, panel) in figure.placed_panels() {
            let corner = paper.min + vec2(0.0, top as f32 * shrink);
            let rect = egui::Rect::from_min_size(corner, vec2(size.x, panel.camera.size.y as f32) * shrink);
            let marks = panel.marks.iter().cloned().chain(panel.wires.iter().map(|wire| wire.as_line()));
            paint::marks(&ui.painter_at(rect), rect, marks.map(|mark| mark.shrunk(shrink.into())).collect(), None);
        }
    }
}
