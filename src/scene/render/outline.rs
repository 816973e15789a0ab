//! Text and rounded plates as paths, so that a PDF or a PNG needs no font.

use glam::{DVec2, Vec2};
use skrifa::instance::{LocationRef, Size};
use skrifa::outline::{DrawSettings, OutlinePen};
use skrifa::{FontRef, MetadataProvider};

use crate::scene::Align;

/// The handles of a cubic that stands for a quarter of a circle, as a share of the radius.
const QUARTER_CIRCLE: f64 = 0.5523;

/// What a path is drawn into.
pub trait PathSink {
    fn start(&mut self, at: Vec2);
    fn line(&mut self, to: Vec2);
    fn cubic(&mut self, controls: [Vec2; 3]);
    fn close_outline(&mut self);
}

fn narrowed(point: DVec2) -> Vec2 {
    Vec2::new(point.x as f32, point.y as f32)
}

pub fn polyline(path: &mut impl PathSink, points: &[DVec2], closed: bool) {
    path.start(narrowed(points[0]));
    for &point in &points[1..] {
        path.line(narrowed(point));
    }
    if closed {
        path.close_outline();
    }
}

pub fn rounded_rectangle(path: &mut impl PathSink, center: DVec2, size: DVec2, rounding: f32) {
    let radius = f64::from(rounding).min(size.min_element() / 2.0);
    for (index, outward) in [DVec2::X, DVec2::Y, DVec2::NEG_X, DVec2::NEG_Y].into_iter().enumerate() {
        let along = outward.perp();
        let corner = center + (outward + along) * size / 2.0;
        let handle = radius * (1.0 - QUARTER_CIRCLE);
        let [start, controls @ ..] =
            [along * radius, along * handle, outward * handle, outward * radius].map(|back| narrowed(corner - back));
        if index == 0 {
            path.start(start);
        } else {
            path.line(start);
        }
        path.cubic(controls);
    }
    path.close_outline();
}

/// Glyphs have y up, and the page has it down.
struct Pen<'a, Path> {
    path: &'a mut Path,
    origin: Vec2,
    last: Vec2,
}

impl<Path> Pen<'_, Path> {
    fn go_to(&mut self, x: f32, y: f32) -> Vec2 {
        self.last = self.origin + Vec2::new(x, -y);
        self.last
    }
}

impl<Path: PathSink> OutlinePen for Pen<'_, Path> {
    fn move_to(&mut self, x: f32, y: f32) {
        let point = self.go_to(x, y);
        self.path.start(point);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        let point = self.go_to(x, y);
        self.path.line(point);
    }

    fn quad_to(&mut self, control_x: f32, control_y: f32, x: f32, y: f32) {
        let [start, control, end] = [self.last, self.go_to(control_x, control_y), self.go_to(x, y)];
        self.path.cubic([start.lerp(control, 2.0 / 3.0), end.lerp(control, 2.0 / 3.0), end]);
    }

    fn curve_to(&mut self, x0: f32, y0: f32, x1: f32, y1: f32, x: f32, y: f32) {
        let points = [self.go_to(x0, y0), self.go_to(x1, y1), self.go_to(x, y)];
        self.path.cubic(points);
    }

    fn close(&mut self) {
        self.path.close_outline();
    }
}

/// One line of text, whose baseline passes through `at`.
pub fn lettering(path: &mut impl PathSink, text: &str, size: f32, at: DVec2, align: Align) {
    let Ok(font) = FontRef::new(damascene_fonts_inter::INTER_VARIABLE) else { return };
    let size = Size::new(size);
    let metrics = font.glyph_metrics(size, LocationRef::default());
    let glyphs = Vec::from_iter(text.chars().map(|character| font.charmap().map(character).unwrap_or_default()));
    let advance = |glyph| metrics.advance_width(glyph).unwrap_or_default();
    let mut origin = narrowed(at);
    if align == Align::Center {
        origin.x -= glyphs.iter().copied().map(advance).sum::<f32>() / 2.0;
    }
    for glyph in glyphs {
        if let Some(outline) = font.outline_glyphs().get(glyph) {
            // The font is built in, and all its glyphs draw.
            let _ = outline
                .draw(DrawSettings::unhinted(size, LocationRef::default()), &mut Pen { path, origin, last: origin });
        }
        origin.x += advance(glyph);
    }
}
