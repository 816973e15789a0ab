//! The fills and strokes of a drawing as pixels, since the window's painter has no holes, mitres or smooth edges for them.

use glam::DVec2;
use resvg::tiny_skia::{self, PathBuilder, Pixmap, Transform};

use crate::document::{FillRule, LineCap, LineJoin};
use crate::scene::{Color, PaintedPath, Raster};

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
        builder.move_to(points[0].x as f32, points[0].y as f32);
        for point in &points[1..] {
            builder.line_to(point.x as f32, point.y as f32);
        }
        if *closed {
            builder.close();
        }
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
