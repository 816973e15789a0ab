//! The display list as an SVG or PNG picture, with no window or GPU.

use std::fmt::{self, Write};

use base64::prelude::{BASE64_STANDARD, Engine};
use glam::DVec2;
use resvg::{tiny_skia, usvg};

use crate::document::{Design, Object};
use crate::formats::text::xml_escaped;
use crate::scene::{
    Align, Camera, Color, DisplayList, Mark, Overlay, Overlays, Palette, Raster, Scene, Selection, Stroke, View,
};

pub const MAX_SIDE: u32 = 16_384;
pub const ICON: &str = include_str!("../../../assets/desktop/knotwork.svg");

#[derive(Debug, thiserror::Error)]
#[error("the picture could not be drawn: {0}")]
pub struct PictureError(String);

/// Draws the whole design, fitted to `size`. Without a view, one that leaves the plane is seen at a slant.
pub fn figure(
    design: &Design,
    overlays: &Overlays,
    palette: &'static Palette,
    size: DVec2,
    view: Option<View>,
) -> DisplayList {
    let mut camera = Camera::new(size);
    camera.look_from(view.or(design.is_spatial().then_some(View::Oblique)));
    for solid in design.visible().filter_map(Object::solid) {
        solid.refine_now();
    }
    camera.fit(design.framing());
    if overlays.shows(Overlay::Comb) {
        camera.zoom_at(size / 2.0, 0.8);
    }
    let mut list = DisplayList::new(camera, palette);
    Scene {
        design,
        camera,
        overlays,
        selection: &Selection::default(),
        hover: None,
        joint: None,
        seam: None,
        is_editing: false,
    }
    .draw(&mut list);
    list
}

/// `models` is what stands for the shaded picture.
fn svg(list: &DisplayList, marks: &[Mark], backdrop: Color, models: &str) -> String {
    let DVec2 { x: width, y: height } = list.camera.size;
    let mut text = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
         font-family=\"'Inter Variable', Inter, sans-serif\" stroke-linejoin=\"round\" stroke-linecap=\"round\">\n\
         <rect width=\"{width}\" height=\"{height}\" {}/>\n",
        paint("fill", backdrop)
    );
    for mark in marks {
        // Writing to a string cannot fail.
        let _ = write_mark(&mut text, mark, models);
    }
    text + "</svg>\n"
}

/// The bytes of a picture file with this extension. A PNG has `density` pixels for each point.
pub fn encode(list: &DisplayList, extension: &str, density: f32) -> Result<Vec<u8>, PictureError> {
    match extension {
        "png" => png(list, density),
        "svg" => {
            let DVec2 { x: width, y: height } = list.camera.size;
            let data =
                shaded(list, 2.0).map(|pixmap| pixmap.encode_png()).transpose().map_err(|error| failed(&error))?;
            let models = format!(
                "<image width=\"{width}\" height=\"{height}\" href=\"data:image/png;base64,{}\"/>",
                BASE64_STANDARD.encode(data.unwrap_or_default())
            );
            Ok(svg(list, &list.marks, list.palette.canvas, &models).into_bytes())
        }
        _ => Err(PictureError("its name must end in .png or .svg".into())),
    }
}

fn failed(error: &dyn fmt::Display) -> PictureError {
    PictureError(error.to_string())
}

fn shaded(list: &DisplayList, density: f32) -> Option<tiny_skia::Pixmap> {
    let Raster { size: [width, height], pixels } =
        (!list.models.is_empty()).then(|| Raster::of(list, density.into()))?;
    tiny_skia::Pixmap::from_vec(pixels.into_flattened(), tiny_skia::IntSize::from_wh(width as u32, height as u32)?)
}

fn png(list: &DisplayList, density: f32) -> Result<Vec<u8>, PictureError> {
    let font = usvg::FontdbResolver::new(|| {
        let mut fonts = usvg::fontdb::Database::new();
        fonts.load_font_data(damascene_fonts_inter::INTER_VARIABLE.to_vec());
        fonts
    });
    let resolvers = usvg::Resolvers { font: &font, ..Default::default() };
    let size = list.camera.size * f64::from(density);
    let mut pixmap = tiny_skia::Pixmap::new(size.x as u32, size.y as u32).ok_or_else(|| failed(&"it has no area"))?;
    let draw = |pixmap: &mut tiny_skia::Pixmap, marks, backdrop| {
        let tree = usvg::Tree::from_str(&svg(list, marks, backdrop, ""), &usvg::Options::default(), &resolvers)
            .map_err(|error| failed(&error))?;
        resvg::render(&tree, tiny_skia::Transform::from_scale(density, density), &mut pixmap.as_mut());
        Ok(())
    };
    let (under, over) = list.marks.split_at(list.marks.iter().position(|mark| *mark == Mark::Models).unwrap_or(0));
    draw(&mut pixmap, under, list.palette.canvas)?;
    if let Some(models) = shaded(list, density) {
        pixmap.draw_pixmap(0, 0, models.as_ref(), &Default::default(), Default::default(), None);
    }
    draw(&mut pixmap, over, list.palette.canvas.faded(0.0))?;
    pixmap.encode_png().map_err(|error| failed(&error))
}

fn write_mark(svg: &mut String, mark: &Mark, models: &str) -> fmt::Result {
    let coordinates = |points: &[DVec2]| {
        points.iter().map(|point| format!("{:.2},{:.2}", point.x, point.y)).collect::<Vec<_>>().join(" ")
    };
    match mark {
        Mark::Models => writeln!(svg, "{models}"),
        Mark::Line { points, stroke } => {
            writeln!(svg, "<polyline points=\"{}\" fill=\"none\" {}/>", coordinates(points), outline(*stroke))
        }
        Mark::Fill { corners, color } => {
            writeln!(svg, "<polygon points=\"{}\" {}/>", coordinates(corners), paint("fill", *color))
        }
        Mark::Plate { center, size, rounding, fill, outline: stroke } => {
            let corner = *center - *size / 2.0;
            let fill = paint("fill", *fill);
            let stroke = outline(*stroke);
            let rectangle =
                format!("x=\"{:.2}\" y=\"{:.2}\" width=\"{:.2}\" height=\"{:.2}\"", corner.x, corner.y, size.x, size.y);
            writeln!(svg, "<rect {rectangle} rx=\"{rounding:.2}\" {fill} {stroke}/>")
        }
        Mark::Text { at, align, text, size, color } => {
            let anchor = match align {
                Align::Left => "start",
                Align::Center => "middle",
            };
            let baseline = at.y + 0.36 * f64::from(*size);
            let fill = paint("fill", *color);
            let text = xml_escaped(text);
            writeln!(
                svg,
                "<text x=\"{:.2}\" y=\"{baseline:.2}\" font-size=\"{size}\" text-anchor=\"{anchor}\" {fill}>{text}</text>",
                at.x
            )
        }
    }
}

fn paint(attribute: &str, Color([r, g, b, a]): Color) -> String {
    let opacity =
        if a == 255 { String::new() } else { format!(" {attribute}-opacity=\"{:.3}\"", f32::from(a) / 255.0) };
    format!("{attribute}=\"#{r:02x}{g:02x}{b:02x}\"{opacity}")
}

fn outline(stroke: Stroke) -> String {
    let dashes = if stroke.dashed { " stroke-dasharray=\"4 4\"" } else { "" };
    format!("{} stroke-width=\"{}\"{dashes}", paint("stroke", stroke.color), stroke.width)
}

/// The program's icon as `side` by `side` pixels with straight alpha.
pub fn icon(side: u32) -> Option<Vec<u8>> {
    let resolvers = usvg::Resolvers::default();
    let tree = usvg::Tree::from_str(ICON, &usvg::Options::default(), &resolvers).ok()?;
    let mut pixmap = tiny_skia::Pixmap::new(side, side)?;
    let scale = side as f32 / tree.size().width();
    resvg::render(&tree, tiny_skia::Transform::from_scale(scale, scale), &mut pixmap.as_mut());
    Some(pixmap.take_demultiplied())
}
