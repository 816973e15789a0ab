//! Marks as pixels: for a PNG, and for the fills and strokes of a drawing in the window, whose painter has no holes,
//! mitres or smooth edges for them.

use glam::{DVec2, Vec2};
use tiny_skia::{PathBuilder, Pixmap, StrokeDash, Transform};

use super::outline::{PathSink, lettering, polyline, rounded_rectangle};
use crate::document::{FillRule, LineCap, LineJoin};
use crate::scene::draw::display_list::baseline;
use crate::scene::{Color, Mark, PaintedPath, Raster, Stroke};

impl PathSink for PathBuilder {
    fn start(&mut self, at: Vec2) {
        self.move_to(at.x, at.y);
    }

    fn line(&mut self, to: Vec2) {
        self.line_to(to.x, to.y);
    }

    fn cubic(&mut self, [first, second, end]: [Vec2; 3]) {
        self.cubic_to(first.x, first.y, second.x, second.y, end.x, end.y);
    }

    fn close_outline(&mut self) {
        self.close();
    }
}

/// The shaded picture is left to the caller.
pub fn draw_mark(pixmap: &mut Pixmap, mark: &Mark, scale: Transform) {
    let mut builder = PathBuilder::new();
    let (fill, stroke): (Option<Color>, Option<Stroke>) = match mark {
        Mark::Models => return,
        Mark::Painted(path) => return draw(pixmap, path, scale),
        Mark::Line { points, stroke } => {
            polyline(&mut builder, points, false);
            (None, Some(*stroke))
        }
        Mark::Fill { corners, color } => {
            polyline(&mut builder, corners, true);
            (Some(*color), None)
        }
        Mark::Plate { center, size, rounding, fill, outline } => {
            rounded_rectangle(&mut builder, *center, *size, *rounding);
            (Some(*fill), Some(*outline))
        }
        Mark::Text { at, align, text, size, color } => {
            lettering(&mut builder, text, *size, baseline(*at, *size), *align);
            (Some(*color), None)
        }
    };
    let Some(path) = builder.finish() else { return };
    if let Some(color) = fill {
        pixmap.fill_path(&path, &ink(color), tiny_skia::FillRule::Winding, scale, None);
    }
    if let Some(stroke) = stroke.filter(|stroke| stroke.width > 0.0) {
        let style = tiny_skia::Stroke {
            width: stroke.width,
            line_cap: tiny_skia::LineCap::Round,
            line_join: tiny_skia::LineJoin::Round,
            dash: StrokeDash::new(vec![4.0; 2], 0.0).filter(|_| stroke.dashed),
            ..tiny_skia::Stroke::default()
        };
        pixmap.stroke_path(&path, &ink(stroke.color), &style, scale, None);
    }
}

fn ink(Color([r, g, b, a]): Color) -> tiny_skia::Paint<'static> {
    let mut paint = tiny_skia::Paint::default();
    paint.set_color_rgba8(r, g, b, a);
    paint
}

impl Raster {
    /// `density` is the pixels for each point of `size`.
    pub fn of_paths(paths: &[PaintedPath], size: DVec2, density: f32) -> Option<Self> {
        let size = (size * f64::from(density)).round().max(DVec2::ONE);
        let mut pixmap = Pixmap::new(size.x as u32, size.y as u32)?;
        for path in paths {
            draw(&mut pixmap, path, Transform::from_scale(density, density));
        }
        Some(Self { size: [size.x as usize, size.y as usize], pixels: pixmap.data().as_chunks().0.to_vec() })
    }
}

fn draw(pixmap: &mut Pixmap, PaintedPath { outlines, fill, stroke }: &PaintedPath, scale: Transform) {
    let mut builder = PathBuilder::new();
    for (points, closed) in outlines {
        polyline(&mut builder, points, *closed);
    }
    let Some(path) = builder.finish() else { return };
    if let Some((color, rule)) = *fill {
        let rule = match rule {
            FillRule::NonZero => tiny_skia::FillRule::Winding,
            FillRule::EvenOdd => tiny_skia::FillRule::EvenOdd,
        };
        pixmap.fill_path(&path, &ink(color), rule, scale, None);
    }
    if let Some((color, style)) = *stroke {
        let stroke = tiny_skia::Stroke {
            width: style.width as f32,
            miter_limit: style.miter_limit as f32,
            line_cap: match style.cap {
                LineCap::Butt => tiny_skia::LineCap::Butt,
                LineCap::Round => tiny_skia::LineCap::Round,
                LineCap::Square => tiny_skia::LineCap::Square,
            },
            line_join: match style.join {
                LineJoin::Miter => tiny_skia::LineJoin::Miter,
                LineJoin::Round => tiny_skia::LineJoin::Round,
                LineJoin::Bevel => tiny_skia::LineJoin::Bevel,
            },
            dash: None,
        };
        pixmap.stroke_path(&path, &ink(color), &stroke, scale, None);
    }
}
