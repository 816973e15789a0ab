//! The reference picture: decoding it, painting it, and its few settings.

use std::io::Cursor;
use std::path::Path;
use std::sync::Arc;

use egui::{Button, Color32, ColorImage, Painter, Pos2, Rect, TextureHandle, Ui};
use glam::DVec2;
use image::metadata::Orientation;
use image::{DynamicImage, ImageDecoder, ImageReader, Limits};

use super::fields::{self, MAX_LENGTH, NumberField};
use super::state::UiState;
use crate::document::Backdrop;
use crate::editor::{Command, Editor, Notice, PointerTool, Quantity};
use crate::formats;

/// Larger pictures are shown scaled down to this many pixels a side, which every GPU takes.
const MAX_SIDE: u32 = 2048;

pub const EXTENSIONS: [&str; 3] = ["png", "jpg", "jpeg"];

fn decode(bytes: &[u8]) -> Result<ColorImage, image::ImageError> {
    let mut decoder = ImageReader::new(Cursor::new(bytes)).with_guessed_format()?.into_decoder()?;
    // A phone stores its photo as the sensor saw it, with a note of how to turn it.
    let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
    Limits::default().reserve(decoder.total_bytes())?;
    let mut picture = DynamicImage::from_decoder(decoder)?;
    picture.apply_orientation(orientation);
    let fits = picture.width().max(picture.height()) <= MAX_SIDE;
    let pixels = if fits { picture } else { picture.thumbnail(MAX_SIDE, MAX_SIDE) }.into_rgba8();
    Ok(ColorImage::from_rgba_unmultiplied([pixels.width() as usize, pixels.height() as usize], &pixels))
}

/// Puts a picture behind the design, filling most of the view.
pub fn place(editor: &mut Editor, path: &Path) {
    let read = || {
        let bytes = formats::read_file(path).map_err(|error| error.to_string())?;
        let [width, height] = decode(&bytes).map_err(|error| format!("{}: {error}", path.display()))?.size;
        Ok::<_, String>((bytes, width as f64 / height as f64))
    };
    let (bytes, aspect) = match read() {
        Ok(picture) => picture,
        Err(problem) => return editor.notice = Some(Notice::error(&problem)),
    };
    // It shows only in the flat view.
    if !editor.camera.is_plan() {
        editor.look_from(None);
    }
    let camera = editor.camera;
    let size = editor.camera.size;
    let center = editor.tidy(camera.place_at(size / 2.0, None)).truncate();
    let width = camera.world_length(0.9 * size.x.min(size.y * aspect));
    editor.apply("Place picture", |design| {
        Ok(design.backdrop.replace(Backdrop { bytes: bytes.into(), center, width, opacity: 0.5 }))
    });
}

#[derive(Default)]
pub struct BackdropPainter {
    last: Option<LoadedPicture>,
}

struct LoadedPicture {
    bytes: Arc<[u8]>,
    /// None if the bytes could not be decoded.
    texture: Option<TextureHandle>,
}

impl LoadedPicture {
    fn new(bytes: &Arc<[u8]>, painter: &Painter, editor: &mut Editor) -> Self {
        let texture = match decode(bytes) {
            Ok(pixels) => Some(painter.ctx().load_texture("backdrop", pixels, egui::TextureOptions::LINEAR)),
            Err(error) => {
                editor.notice = Some(Notice::error(&format!("the reference picture cannot be shown: {error}")));
                None
            }
        };
        Self { bytes: bytes.clone(), texture }
    }
}

impl BackdropPainter {
    pub fn paint(&mut self, painter: &Painter, origin: Pos2, editor: &mut Editor) {
        let Some(backdrop) = editor.design().backdrop.clone() else {
            self.last = None;
            return;
        };
        self.last.take_if(|last| !Arc::ptr_eq(&last.bytes, &backdrop.bytes));
        let picture = self.last.get_or_insert_with(|| LoadedPicture::new(&backdrop.bytes, painter, editor));
        let Some(texture) = &picture.texture else { return };
        let camera = editor.camera;
        let size = DVec2::new(1.0, f64::from(texture.aspect_ratio()).recip()) * backdrop.width * camera.scale();
        let corner = camera.screen_from_world(backdrop.center.extend(0.0)) - size / 2.0;
        // Cut to the view in f64, so that it stays steady at any zoom.
        let shown = [corner.max(DVec2::ZERO), (corner + size).min(camera.size)];
        if shown[0].cmplt(shown[1]).all() && camera.is_plan() {
            let rect = |[min, max]: [DVec2; 2]| {
                Rect::from_min_max(Pos2::new(min.x as f32, min.y as f32), Pos2::new(max.x as f32, max.y as f32))
            };
            let tint = Color32::WHITE.gamma_multiply(backdrop.opacity as f32);
            painter.image(
                texture.id(),
                rect(shown).translate(origin.to_vec2()),
                rect(shown.map(|at| (at - corner) / size)),
                tint,
            );
        }
    }
}

pub fn settings(ui: &mut Ui, state: &mut UiState) {
    let Some(before) = state.editor.design().backdrop.clone() else { return };
    let mut backdrop = before.clone();
    let pixel = state.editor.camera.world_length(1.0);
    super::theme::heading(ui, "Reference picture");
    let Backdrop { center: DVec2 { x, y }, width, opacity, .. } = &mut backdrop;
    let rows = [
        ("x", x, pixel, -MAX_LENGTH..=MAX_LENGTH),
        ("y", y, pixel, -MAX_LENGTH..=MAX_LENGTH),
        ("Width", width, pixel, Backdrop::WIDTHS),
        ("Opacity", opacity, 0.01, 0.0..=1.0),
    ];
    for (label, value, speed, range) in rows {
        let quantity = if label == "Opacity" { Quantity::Number } else { state.editor.length() };
        let field = NumberField::new(format!("Picture {label}"), *value, speed).of(quantity);
        *value = fields::row(ui, label, |ui| field.checked(ui, range)).unwrap_or(*value);
    }
    state.add(ui, Command::Tool(PointerTool::Tape), Button::new("Set the scale…")).accessible_name("Set the scale");
    let removed = ui.button("Remove picture").on_hover_text("Take the picture out of the design").clicked();
    if removed || backdrop != before {
        state.editor.set_backdrop((!removed).then_some(backdrop));
    }
}
