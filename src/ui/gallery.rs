//! The built-in examples, each with a thumbnail and a sentence on what to try.

use egui::{ColorImage, Context, FontId, Id, Rect, ScrollArea, Sense, StrokeKind, TextureHandle, Ui, vec2};
use glam::DVec2;

use super::state::UiState;
use super::{paint, theme};
use crate::document::Design;
use crate::editor::{Command, EXAMPLES, Example};
use crate::formats::Format;
use crate::scene::picture;
use crate::scene::{DisplayList, Mark, Overlay, Overlays, Palette, Raster};

const CARD: egui::Vec2 = vec2(212.0, 196.0);
const PICTURE: egui::Vec2 = vec2(204.0, 116.0);

/// A small drawing of a design.
pub struct Thumbnail {
    marks: Vec<Mark>,
    models: Option<TextureHandle>,
}

impl Thumbnail {
    pub fn new(
        ctx: &Context,
        design: &Design,
        overlays: &Overlays,
        palette: &'static Palette,
        size: egui::Vec2,
    ) -> Self {
        // Drawn larger and then shrunk, so that the handles do not bury the curve.
        const SHRINK: f64 = 0.55;
        let scene = picture::whole_scene(design, overlays, DVec2::new(size.x.into(), size.y.into()) / SHRINK, None);
        let mut list = DisplayList::new(scene.camera, palette);
        scene.draw(&mut list);
        let models = (!list.models.is_empty()).then(|| {
            let Raster { size, pixels } = Raster::of(&list, SHRINK * f64::from(ctx.pixels_per_point()));
            ctx.load_texture(
                "thumbnail",
                ColorImage::from_rgba_premultiplied(size, pixels.as_flattened()),
                egui::TextureOptions::LINEAR,
            )
        });
        // Text would be too small to read.
        let lines = list.marks.into_iter().filter(|mark| !matches!(mark, Mark::Text { .. }));
        Self { marks: lines.map(|mark| mark.shrunk(SHRINK)).collect(), models }
    }

    pub fn paint(&self, ui: &Ui, rect: Rect, palette: &Palette) {
        ui.painter().rect_filled(rect, 4.0, theme::color(palette.canvas));
        paint::marks(&ui.painter_at(rect), rect, self.marks.clone(), self.models.as_ref().map(TextureHandle::id));
    }
}

/// Thumbnails are drawn as they scroll into view.
#[derive(Default)]
pub struct Gallery(std::collections::HashMap<usize, Option<Thumbnail>>);

impl Gallery {
    /// Says whether the gallery stays open.
    pub fn show(&mut self, ctx: &Context, state: &mut UiState) -> bool {
        let room = ctx.content_rect().size() - vec2(110.0, 150.0);
        let asked_before = state.requested.len();
        let columns = ((room.x / (CARD.x + 4.0)) as usize).clamp(1, 5);
        let modal = theme::modal(ctx, Id::unique("gallery")).show(ctx, |ui| {
            ui.set_width(columns as f32 * (CARD.x + 4.0) + 8.0);
            ui.heading("Examples");
            ScrollArea::vertical().min_scrolled_height(room.y).max_height(room.y).show(ui, |ui| {
                for group in Vec::from_iter(EXAMPLES.iter().enumerate()).chunk_by(|a, b| a.1.group == b.1.group) {
                    ui.add_space(6.0);
                    theme::heading(ui, group[0].1.group);
                    for row in group.chunks(columns) {
                        ui.horizontal(|ui| {
                            for &(index, example) in row {
                                self.card(ui, state, index, example);
                            }
                        });
                    }
                }
            });
            ui.button("Close").on_hover_text("Close the gallery").clicked()
        });
        !modal.inner && !modal.should_close() && state.requested.len() == asked_before
    }

    fn card(&mut self, ui: &mut Ui, state: &mut UiState, index: usize, example: &Example) {
        let palette = state.palette();
        let (rect, response) = ui.allocate_exact_size(CARD, Sense::click());
        response.widget_info(|| egui::WidgetInfo::labeled(egui::accesskit::Role::Button, true, example.title));
        if response.clicked() {
            state.requested.push(Command::Example(index));
        }
        if response.gained_focus() {
            response.scroll_to_me(None);
        }
        if !ui.is_rect_visible(rect) {
            return;
        }
        let look = ui.style().interact(&response);
        ui.painter().rect(rect, 6.0, look.weak_bg_fill, look.bg_stroke, StrokeKind::Inside);
        let draw = || {
            let design = Format::Knot.read(example.text.as_bytes(), example.title).ok()?.design;
            let mut overlays = Overlays::only(example.overlays);
            overlays.set(Overlay::Continuity, false);
            overlays.set(Overlay::Polygon, overlays.shows(Overlay::Polygon) && !design.is_spatial());
            Some(Thumbnail::new(ui.ctx(), &design, &overlays, palette, PICTURE))
        };
        let picture = Rect::from_min_size(rect.min + vec2(4.0, 4.0), PICTURE);
        for thumbnail in self.0.entry(index).or_insert_with(draw).iter() {
            thumbnail.paint(ui, picture, palette);
        }
        for (text, size, down, color) in
            [(example.title, 12.5, 6.0, palette.text), (example.advice, 11.0, 24.0, palette.text_weak)]
        {
            let galley =
                ui.painter().layout(text.into(), FontId::proportional(size), theme::color(color), PICTURE.x - 8.0);
            ui.painter().galley(picture.left_bottom() + vec2(4.0, down), galley, theme::color(color));
        }
    }
}
