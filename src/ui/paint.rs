//! The scene's display list, painted by egui.

use std::sync::Arc;

use egui::epaint::{Mesh, RectShape};
use egui::{
    Align2, Color32, ColorImage, FontId, Painter, Pos2, Rect, Shape, StrokeKind, TextureHandle, TextureId, pos2, vec2,
};
use glam::DVec2;

use super::theme::color;
use crate::scene::{Align, Mark, PaintedPath, Raster, Stroke};

/// Each dash is a shape of its own, so past this many shapes a line is drawn solid.
const MAX_DASHED: usize = 100_000;

pub fn marks(painter: &Painter, view: Rect, marks: Vec<Mark>, models: Option<TextureId>) {
    let on_screen = |at: DVec2| view.min + vec2(at.x as f32, at.y as f32);
    let pen = |stroke: Stroke| egui::Stroke::new(stroke.width, color(stroke.color));
    let filling_the_view =
        |texture| Shape::image(texture, view, Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0)), Color32::WHITE);
    let mut shapes = Vec::with_capacity(marks.len());
    let mut marks = marks.into_iter().peekable();
    while let Some(mark) = marks.next() {
        match mark {
            Mark::Painted(first) => {
                let mut paths = vec![*first];
                while let Some(Mark::Painted(path)) = marks.next_if(|mark| matches!(mark, Mark::Painted(_))) {
                    paths.push(*path);
                }
                shapes.extend(painted(painter, view, paths).map(filling_the_view));
            }
            Mark::Models => shapes.extend(models.map(filling_the_view)),
            Mark::Line { points, stroke } => {
                let points: Vec<Pos2> = points.into_iter().map(on_screen).collect();
                if stroke.dashed && shapes.len() < MAX_DASHED {
                    Shape::dashed_line_many(&points, pen(stroke), 4.0, 4.0, &mut shapes);
                } else {
                    shapes.push(Shape::line(points, pen(stroke)));
                }
            }
            Mark::Fill { corners, color: fill } => {
                // A plain fan, since egui's feathered edge shoots spikes from the tip of a thin hull.
                let mut mesh = Mesh::default();
                for &corner in &corners {
                    mesh.colored_vertex(on_screen(corner), color(fill));
                }
                for index in 2..corners.len() as u32 {
                    mesh.add_triangle(0, index - 1, index);
                }
                shapes.push(mesh.into());
            }
            Mark::Plate { center, size, rounding, fill, outline }
                if size.x == size.y && rounding >= size.x as f32 / 2.0 =>
            {
                shapes.push(Shape::circle_filled(on_screen(center), rounding, color(fill)));
                shapes.push(Shape::circle_stroke(on_screen(center), rounding - outline.width / 2.0, pen(outline)));
            }
            Mark::Plate { center, size, rounding, fill, outline } => {
                let rect = Rect::from_center_size(on_screen(center), vec2(size.x as f32, size.y as f32));
                let plate = RectShape::new(rect, rounding, color(fill), pen(outline), StrokeKind::Middle);
                shapes.push(plate.with_round_to_pixels(false).into());
            }
            Mark::Text { at, align, text, size, color: ink } => {
                let anchor = if align == Align::Left { Align2::LEFT_CENTER } else { Align2::CENTER_CENTER };
                let galley = painter.layout_no_wrap(text, FontId::proportional(size), color(ink));
                shapes.push(Shape::galley(anchor.anchor_size(on_screen(at), galley.size()).min, galley, color(ink)));
            }
        }
    }
    painter.extend(shapes);
}

/// The last picture of a drawing's paint, which lasts until the view or the drawing changes.
struct PaintedLayer {
    paths: Vec<PaintedPath>,
    pixels: egui::Vec2,
    texture: TextureHandle,
}

fn painted(painter: &Painter, view: Rect, paths: Vec<PaintedPath>) -> Option<TextureId> {
    let ctx = painter.ctx();
    let id = painter.layer_id().id.with("paint");
    let largest = ctx.input(|input| input.max_texture_side) as f32;
    let density = ctx.pixels_per_point().min(largest / view.size().max_elem());
    let pixels = view.size() * density;
    if let Some(last) = ctx.data(|data| data.get_temp::<Arc<PaintedLayer>>(id))
        && last.paths == paths
        && last.pixels == pixels
    {
        return Some(last.texture.id());
    }
    let raster = Raster::of_paths(&paths, DVec2::new(view.width().into(), view.height().into()), density)?;
    let image = ColorImage::from_rgba_premultiplied(raster.size, raster.pixels.as_flattened());
    let texture = ctx.load_texture("paint", image, egui::TextureOptions::LINEAR);
    let shown = texture.id();
    ctx.data_mut(|data| data.insert_temp(id, Arc::new(PaintedLayer { paths, pixels, texture })));
    Some(shown)
}
