//! The real app without a window, for the frame benchmark. It is no part of the library's API.

use std::path::Path;

use egui::{Context, Event, Pos2, RawInput, Rect, Vec2, vec2};

use super::app::{App, Startup};
use crate::editor::Command;
use crate::scene::{Overlay, Target};
use crate::shapes::Handle;

/// The app with the comb switched on beside the usual overlays.
pub struct Probe {
    ctx: Context,
    app: App,
}

impl Probe {
    /// Opens a file, and selects the middle point of the middle object that follows no other.
    pub fn open(path: &Path) -> Self {
        let ctx = Context::default();
        let mut probe =
            Self { app: App::new(&ctx, Startup { files: vec![path.to_owned()], ..Startup::default() }), ctx };
        probe.settle();
        let editor = &mut probe.app.state.editor;
        let authored = Vec::from_iter(editor.design().objects().iter().filter(|object| !object.is_derived()));
        let object = authored[authored.len() / 2];
        let id = object.id;
        let node = object.shape.point_count() / 2;
        editor.select_point(id, node, false);
        editor.overlays.set(Overlay::Comb, true);
        probe.settle();
        probe
    }

    /// Runs frames until no other thread is at work.
    pub fn settle(&mut self) {
        for _ in 0..4 {
            self.frame(Vec::new());
            while self.app.is_working(&self.ctx) {
                self.frame(Vec::new());
            }
        }
    }

    /// Where the selected point is in the window.
    pub fn selected_point(&self) -> Pos2 {
        let editor = &self.app.state.editor;
        let point =
            editor.selection.points.first().and_then(|&(id, node)| Some(editor.design().get(id)?.shape.point(node)));
        let at = editor.camera.screen_from_world(point.unwrap_or_default());
        self.app.canvas.rect.min + vec2(at.x as f32, at.y as f32)
    }

    fn target_at(&self, place: Pos2) -> Option<Target> {
        let on_canvas = place - self.app.canvas.rect.min;
        self.app.state.editor.pick(glam::DVec2::new(on_canvas.x.into(), on_canvas.y.into()))
    }

    /// Where the selected point's weight ring, its leaving tangent, the curve beside it, or a knot is in the window.
    pub fn handle(&self, name: &str) -> Option<Pos2> {
        let editor = &self.app.state.editor;
        let &(id, node) = editor.selection.points.first()?;
        let object = editor.design().curve(id)?;
        let form = object.curve.nurbs();
        let on_screen = |point| {
            let at = editor.camera.screen_from_world(point);
            self.app.canvas.rect.min + vec2(at.x as f32, at.y as f32)
        };
        Some(match name {
            "weight" => {
                // A badge or the curve may lie over any one side of the ring.
                let radius = editor.scene().ring(&object, node)? as f32;
                let mut places = (0..12).map(|step| self.selected_point() + radius * Vec2::angled(step as f32 / 2.0));
                places.find(|&place| matches!(self.target_at(place), Some(Target::Ring(..))))?
            }
            "tangent" => on_screen(object.shape.tip(Handle::Leaving(node))),
            "curve" => on_screen(form.at(form.knots().greville(node) + 0.5)),
            _ => {
                let graph = &self.app.plots.graphs[0];
                let knot = object.curve.nearest_joint(editor.cursor()?)? + 2.0;
                Pos2::new(graph.transform?.position_from_point_x(knot), graph.ruler.rect.top() + 8.0)
            }
        })
    }

    /// The keys that are held.
    pub fn modifiers(&self) -> egui::Modifiers {
        self.ctx.input(|input| input.modifiers)
    }

    /// What the Undo command is called now.
    pub fn last_edit(&self) -> String {
        self.app.state.editor.label(Command::Undo)
    }

    /// Centres the selected point, at this many points on screen for each unit.
    pub fn zoom_to(&mut self, scale: f64) {
        let offset = self.app.canvas.rect.center() - self.selected_point();
        let editor = &mut self.app.state.editor;
        editor.pan([offset.x, offset.y].map(f64::from).into());
        let camera = editor.camera;
        editor.zoom_at(camera.size / 2.0, scale / camera.scale());
        self.settle();
    }

    /// One frame with its tessellation. Returns the number of triangles.
    pub fn frame(&mut self, events: Vec<Event>) -> usize {
        let time = Some(self.ctx.cumulative_frame_nr() as f64 / 10.0);
        let input = RawInput {
            screen_rect: Some(Rect::from_min_size(Pos2::ZERO, vec2(1360.0, 860.0))),
            time,
            events,
            ..RawInput::default()
        };
        let mut output = self.ctx.run_ui(input, |ui| self.app.frame(ui));
        output.textures_delta.clear();
        let triangles = |part: &egui::ClippedPrimitive| {
            if let egui::epaint::Primitive::Mesh(mesh) = &part.primitive { mesh.indices.len() / 3 } else { 0 }
        };
        self.ctx.tessellate(output.shapes, output.pixels_per_point).iter().map(triangles).sum()
    }
}
