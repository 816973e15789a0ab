//! A figure as a PDF of one page. Everything is vector art but the shading of surfaces.

use std::collections::BTreeSet;

use glam::{DVec2, Vec2};
use miniz_oxide::deflate::compress_to_vec_zlib;
use pdf_writer::types::{LineCapStyle, LineJoinStyle};
use pdf_writer::{Content, Filter, Finish, Name, Pdf, Rect, Ref};

use super::outline::{PathSink, lettering, polyline, rounded_rectangle};
use crate::document::{FillRule, LineCap, LineJoin};
use crate::scene::draw::display_list::baseline;
use crate::scene::{Color, Figure, Mark, PaintedPath, Raster, Stroke};

/// A point on screen is a 96th of an inch, and one of PDF a 72nd.
const SCALE: f32 = 0.75;

const COMPRESSION: u8 = 6;
const SHADING: Name = Name(b"Shading");

struct Page {
    content: Content,
    /// Each needs a graphics state of its own.
    opacities: BTreeSet<u8>,
}

/// Shaded surfaces have `density` pixels for each point.
pub fn write(figure: &Figure, density: f32) -> Vec<u8> {
    let size = figure.size();
    let [width, height] = [size.x, size.y].map(|side| side as f32 * SCALE);
    let mut page = Page { content: Content::new(), opacities: BTreeSet::new() };
    page.content.transform([SCALE, 0.0, 0.0, -SCALE, 0.0, height]);
    page.content.set_line_cap(LineCapStyle::RoundCap).set_line_join(LineJoinStyle::RoundJoin);
    if let Some(color) = figure.background {
        page.fill(color, FillRule::NonZero, |content| rounded_rectangle(content, size / 2.0, size, 0.0));
    }
    for (top, panel) in figure.placed_panels() {
        page.content.save_state().transform([1.0, 0.0, 0.0, 1.0, 0.0, top as f32]);
        page.content.rect(0.0, 0.0, size.x as f32, panel.camera.size.y as f32).clip_nonzero().end_path();
        for mark in &panel.marks {
            page.mark(mark, panel.camera.size);
        }
        page.content.restore_state();
    }

    let [catalog, pages, only_page, stream, image, mask] = [1, 2, 3, 4, 5, 6].map(Ref::new);
    let view = &figure.panels[0];
    let mut pdf = Pdf::new();
    pdf.catalog(catalog).pages(pages);
    pdf.pages(pages).kids([only_page]).count(1);
    let mut entry = pdf.page(only_page);
    entry.parent(pages).media_box(Rect::new(0.0, 0.0, width, height)).contents(stream);
    let mut resources = entry.resources();
    let mut states = resources.ext_g_states();
    for &opacity in &page.opacities {
        let mut state = states.insert(Name(state_name(opacity).as_bytes())).dict();
        state.pair(Name(b"CA"), f32::from(opacity) / 255.0).pair(Name(b"ca"), f32::from(opacity) / 255.0);
    }
    states.finish();
    if !view.models.is_empty() {
        resources.x_objects().pair(SHADING, image);
    }
    resources.finish();
    entry.finish();
    pdf.stream(stream, &compress_to_vec_zlib(&page.content.finish(), COMPRESSION)).filter(Filter::FlateDecode);
    if !view.models.is_empty() {
        add_image(&mut pdf, &Raster::of(view, density.into()), image, mask);
    }
    pdf.finish()
}

fn state_name(opacity: u8) -> String {
    format!("Opacity{opacity}")
}

/// PDF keeps the opacity in a grey image of its own, and the colours not multiplied by it.
fn add_image(pdf: &mut Pdf, Raster { size, pixels }: &Raster, image: Ref, mask: Ref) {
    let straight = |&[r, g, b, a]: &[u8; 4]| {
        [r, g, b].map(|channel| (255 * u32::from(channel) / u32::from(a.max(1))).min(255) as u8)
    };
    let colors: Vec<u8> = pixels.iter().flat_map(straight).collect();
    let opacities: Vec<u8> = pixels.iter().map(|pixel| pixel[3]).collect();
    for (id, samples) in [(image, colors), (mask, opacities)] {
        let compressed = compress_to_vec_zlib(&samples, COMPRESSION);
        let mut object = pdf.image_xobject(id, &compressed);
        object.filter(Filter::FlateDecode);
        object.width(size[0] as i32).height(size[1] as i32).bits_per_component(8);
        if id == image {
            object.s_mask(mask).color_space().device_rgb();
        } else {
            object.color_space().device_gray();
        }
    }
}

impl PathSink for Content {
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
        self.close_path();
    }
}

impl Page {
    /// Until the state is restored.
    fn take_ink(&mut self, Color([r, g, b, a]): Color) {
        let [r, g, b] = [r, g, b].map(|channel| f32::from(channel) / 255.0);
        self.opacities.insert(a);
        self.content.save_state().set_parameters(Name(state_name(a).as_bytes()));
        self.content.set_fill_rgb(r, g, b).set_stroke_rgb(r, g, b);
    }

    fn fill(&mut self, color: Color, rule: FillRule, path: impl FnOnce(&mut Content)) {
        self.take_ink(color);
        path(&mut self.content);
        match rule {
            FillRule::NonZero => self.content.fill_nonzero(),
            FillRule::EvenOdd => self.content.fill_even_odd(),
        };
        self.content.restore_state();
    }

    fn stroke(&mut self, stroke: Stroke, path: impl FnOnce(&mut Content)) {
        // PDF would draw a stroke of no width as thinly as it can.
        if stroke.width > 0.0 {
            self.take_ink(stroke.color);
            self.content.set_line_width(stroke.width);
            if stroke.dashed {
                self.content.set_dash_pattern([4.0, 4.0], 0.0);
            }
            path(&mut self.content);
            self.content.stroke().restore_state();
        }
    }

    fn painted(&mut self, PaintedPath { outlines, fill, stroke }: &PaintedPath) {
        let path = |content: &mut Content| {
            for (points, closed) in outlines {
                polyline(content, points, *closed);
            }
        };
        if let Some((color, rule)) = *fill {
            self.fill(color, rule, path);
        }
        if let Some((color, style)) = *stroke {
            self.stroke(Stroke::solid(style.width as f32, color), |content| {
                content.set_miter_limit(style.miter_limit as f32);
                content.set_line_cap(match style.cap {
                    LineCap::Butt => LineCapStyle::ButtCap,
                    LineCap::Round => LineCapStyle::RoundCap,
                    LineCap::Square => LineCapStyle::ProjectingSquareCap,
                });
                content.set_line_join(match style.join {
                    LineJoin::Miter => LineJoinStyle::MiterJoin,
                    LineJoin::Round => LineJoinStyle::RoundJoin,
                    LineJoin::Bevel => LineJoinStyle::BevelJoin,
                });
                path(content);
            });
        }
    }

    fn mark(&mut self, mark: &Mark, panel: DVec2) {
        match mark {
            Mark::Models => {
                let [width, height] = [panel.x as f32, panel.y as f32];
                self.content
                    .save_state()
                    .transform([width, 0.0, 0.0, -height, 0.0, height])
                    .x_object(SHADING)
                    .restore_state();
            }
            Mark::Painted(path) => self.painted(path),
            Mark::Line { points, stroke } => self.stroke(*stroke, |content| polyline(content, points, false)),
            Mark::Fill { corners, color } => {
                self.fill(*color, FillRule::NonZero, |content| polyline(content, corners, true))
            }
            Mark::Plate { center, size, rounding, fill, outline } => {
                let path = |content: &mut Content| rounded_rectangle(content, *center, *size, *rounding);
                self.fill(*fill, FillRule::NonZero, path);
                self.stroke(*outline, path);
            }
            Mark::Text { at, align, text, size, color } => {
                let path = |content: &mut Content| lettering(content, text, *size, baseline(*at, *size), *align);
                self.fill(*color, FillRule::NonZero, path);
            }
        }
    }
}
