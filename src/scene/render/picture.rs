//! A figure as a file, with no window or GPU.

use std::fmt;

use base64::prelude::{BASE64_STANDARD, Engine};
use glam::DVec2;
use resvg::{tiny_skia, usvg};

use super::{pdf, svg, tikz};
use crate::document::Design;
use crate::formats::Written;
use crate::scene::{Camera, DisplayList, Figure, Mark, Overlay, Overlays, Raster, Scene, Selection, View};

/// Shaded surfaces in a vector figure have this many pixels for each point.
const SHADING_DENSITY: f32 = 2.0;

pub const MAX_SIDE: u32 = 16_384;
pub const ICON: &str = include_str!("../../../assets/desktop/knotwork.svg");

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

fn shaded(list: &DisplayList, density: f32) -> Option<tiny_skia::Pixmap> {
    let Raster { size: [width, height], pixels } =
        (!list.models.is_empty()).then(|| Raster::of(list, density.into()))?;
    tiny_skia::Pixmap::from_vec(pixels.into_flattened(), tiny_skia::IntSize::from_wh(width as u32, height as u32)?)
}

fn png(figure: &Figure, density: f32) -> Result<Vec<u8>, PictureError> {
    let font = usvg::FontdbResolver::new(|| {
        let mut fonts = usvg::fontdb::Database::new();
        fonts.load_font_data(damascene_fonts_inter::INTER_VARIABLE.to_vec());
        fonts
    });
    let resolvers = usvg::Resolvers { font: &font, ..Default::default() };
    let size = figure.size() * f64::from(density);
    let mut pixmap = tiny_skia::Pixmap::new(size.x as u32, size.y as u32).ok_or_else(|| failed(&"it has no area"))?;
    let draw = |pixmap: &mut tiny_skia::Pixmap, background, panel: &str| {
        let tree = usvg::Tree::from_str(
            &svg::document(figure.size(), background, panel),
            &usvg::Options::default(),
            &resolvers,
        )
        .map_err(|error| failed(&error))?;
        resvg::render(&tree, tiny_skia::Transform::from_scale(density, density), &mut pixmap.as_mut());
        Ok(())
    };
    draw(&mut pixmap, figure.background, "")?;
    for (top, list) in figure.placed_panels() {
        let (under, over) = list.marks.split_at(list.marks.iter().position(|mark| *mark == Mark::Models).unwrap_or(0));
        draw(&mut pixmap, None, &svg::panel(top, list.camera.size, under, ""))?;
        if let Some(models) = shaded(list, density) {
            pixmap.draw_pixmap(
                0,
                (top * f64::from(density)) as i32,
                models.as_ref(),
                &Default::default(),
                Default::default(),
                None,
            );
        }
        draw(&mut pixmap, None, &svg::panel(top, list.camera.size, over, ""))?;
    }
    pixmap.encode_png().map_err(|error| failed(&error))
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
