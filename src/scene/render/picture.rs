//! A figure as a file, with no window or GPU.

use std::fmt;

use base64::prelude::{BASE64_STANDARD, Engine};
use glam::DVec2;
use tiny_skia::{Pixmap, Transform};

use super::painted::draw_mark;
use super::{pdf, svg, tikz};
use crate::document::Design;
use crate::formats::Written;
use crate::scene::{Camera, Color, DisplayList, Figure, Mark, Overlay, Overlays, Raster, Scene, Selection, View};

/// Shaded surfaces in a vector figure have this many pixels for each point.
const SHADING_DENSITY: f32 = 2.0;

pub const MAX_SIDE: u32 = 16_384;

#[derive(Debug, thiserror::Error)]
#[error("the picture could not be drawn: {0}")]
pub struct PictureError(String);

/// The whole design, fitted to `size`. Without a view, one that leaves the plane is seen at a slant.
pub fn whole_scene<'a>(design: &'a Design, overlays: &'a Overlays, size: DVec2, view: Option<View>) -> Scene<'a> {
    let mut camera = Camera::new(size);
    camera.look_from(view.or(design.is_spatial().then_some(View::Oblique)));
    for object in design.visible() {
        object.shape.refine_now();
    }
    camera.fit(design.framing());
    if overlays.shows(Overlay::Comb) {
        camera.zoom_at(size / 2.0, 0.8);
    }
    static NOTHING: Selection = Selection::NOTHING;
    Scene { design, camera, overlays, selection: &NOTHING, hover: None, joint: None, seam: None, is_editing: false }
}

/// The contents of a picture file with this extension. A PNG has `density` pixels for each point.
pub fn encode(figure: &Figure, extension: &str, density: f32) -> Result<Written, PictureError> {
    let mut warnings = figure.warnings.clone();
    let bytes = match extension {
        "png" => png(figure, density)?,
        "svg" => vector_picture(figure)?.into_bytes(),
        "pdf" => pdf::write(figure, SHADING_DENSITY),
        "tex" => {
            if figure.panels.iter().any(|panel| !panel.models.is_empty()) {
                warnings.push("TikZ holds no shading, so surfaces have only their lines; PDF has both".into());
            }
            tikz::write(figure).into_bytes()
        }
        _ => return Err(PictureError("its name must end in .png, .svg, .pdf or .tex".into())),
    };
    Ok(Written { bytes, warnings })
}

fn vector_picture(figure: &Figure) -> Result<String, PictureError> {
    let mut panels = String::new();
    for (top, list) in figure.placed_panels() {
        let DVec2 { x: width, y: height } = list.camera.size;
        let data = shaded(list, SHADING_DENSITY)
            .map(|pixmap| pixmap.encode_png())
            .transpose()
            .map_err(|error| failed(&error))?;
        let models = format!(
            "<image width=\"{width}\" height=\"{height}\" href=\"data:image/png;base64,{}\"/>",
            BASE64_STANDARD.encode(data.unwrap_or_default())
        );
        panels += &svg::panel(top, list.camera.size, &list.marks, &models);
    }
    Ok(svg::document(figure.size(), figure.background, &panels))
}

fn failed(error: &dyn fmt::Display) -> PictureError {
    PictureError(error.to_string())
}

fn shaded(list: &DisplayList, density: f32) -> Option<Pixmap> {
    let Raster { size: [width, height], pixels } =
        (!list.models.is_empty()).then(|| Raster::of(list, density.into()))?;
    Pixmap::from_vec(pixels.into_flattened(), tiny_skia::IntSize::from_wh(width as u32, height as u32)?)
}

fn png(figure: &Figure, density: f32) -> Result<Vec<u8>, PictureError> {
    let blank = |size: DVec2| {
        let pixels = size * f64::from(density);
        Pixmap::new(pixels.x as u32, pixels.y as u32).ok_or_else(|| failed(&"it has no area"))
    };
    let lay = |under: &mut Pixmap, over: &Pixmap, top: f64| {
        let top = (top * f64::from(density)) as i32;
        under.draw_pixmap(0, top, over.as_ref(), &Default::default(), Transform::identity(), None);
    };
    let mut picture = blank(figure.size())?;
    if let Some(Color([r, g, b, a])) = figure.background {
        picture.fill(tiny_skia::Color::from_rgba8(r, g, b, a));
    }
    for (top, list) in figure.placed_panels() {
        let mut panel = blank(list.camera.size)?;
        for mark in &list.marks {
            if *mark == Mark::Models
                && let Some(models) = shaded(list, density)
            {
                lay(&mut panel, &models, 0.0);
            }
            draw_mark(&mut panel, mark, Transform::from_scale(density, density));
        }
        lay(&mut picture, &panel, top);
    }
    picture.encode_png().map_err(|error| failed(&error))
}
