//! Text as outlines in a PDF, which then needs no font.

use glam::{DVec2, Vec2};
use pdf_writer::Content;
use skrifa::instance::{LocationRef, Size};
use skrifa::outline::{DrawSettings, OutlinePen};
use skrifa::{FontRef, MetadataProvider};

use crate::scene::Align;

/// Glyphs have y up, and the page has it down.
struct Pen<'a> {
    content: &'a mut Content,
    origin: Vec2,
    last: Vec2,
}

impl Pen<'_> {
    fn go_to(&mut self, x: f32, y: f32) -> Vec2 {
        self.last = self.origin + Vec2::new(x, -y);
        self.last
    }

    fn cubic(&mut self, [first, second, end]: [Vec2; 3]) {
        self.content.cubic_to(first.x, first.y, second.x, second.y, end.x, end.y);
    }
}

impl OutlinePen for Pen<'_> {
    fn move_to(&mut self, x: f32, y: f32) {
        let point = self.go_to(x, y);
        self.content.move_to(point.x, point.y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        let point = self.go_to(x, y);
        self.content.line_to(point.x, point.y);
    }

    fn quad_to(&mut self, control_x: f32, control_y: f32, x: f32, y: f32) {
        let [start, control, end] = [self.last, self.go_to(control_x, control_y), self.go_to(x, y)];
        self.cubic([start.lerp(control, 2.0 / 3.0), end.lerp(control, 2.0 / 3.0), end]);
    }

    fn curve_to(&mut self, x0: f32, y0: f32, x1: f32, y1: f32, x: f32, y: f32) {
        let points = [self.go_to(x0, y0), self.go_to(x1, y1), self.go_to(x, y)];
        self.cubic(points);
    }

    fn close(&mut self) {
        self.content.close_path();
    }
}

/// Adds the path of one line of text, whose baseline passes through `at`.
pub fn add_outlines(content: &mut Content, text: &str, size: f32, at: DVec2, align: Align) {
    let Ok(font) = FontRef::new(damascene_fonts_inter::INTER_VARIABLE) else { return };
    let size = Size::new(size);
    let metrics = font.glyph_metrics(size, LocationRef::default());
    let glyphs = Vec::from_iter(text.chars().map(|character| font.charmap().map(character).unwrap_or_default()));
    let advance = |glyph| metrics.advance_width(glyph).unwrap_or_default();
    let mut origin = Vec2::new(at.x as f32, at.y as f32);
    if align == Align::Center {
        origin.x -= glyphs.iter().copied().map(advance).sum::<f32>() / 2.0;
    }
    for glyph in glyphs {
        if let Some(outline) = font.outline_glyphs().get(glyph) {
            // The font is built in, and all its glyphs draw.
            let _ = outline
                .draw(DrawSettings::unhinted(size, LocationRef::default()), &mut Pen { content, origin, last: origin });
        }
        origin.x += advance(glyph);
    }
}
