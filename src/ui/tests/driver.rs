//! A person at the window.

use std::path::{Path, PathBuf};

use egui::{Event, Key, Modifiers, PointerButton, Pos2, vec2};
use egui_kittest::kittest::Queryable;
use egui_kittest::{Harness, HarnessBuilder};
use glam::DVec3;

use crate::document::Design;
use crate::editor::Editor;
use crate::shapes::{Curve, Handle, Shape, Spline};
use crate::ui::app::{App, Startup};

pub struct Driver {
    pub harness: Harness<'static, App>,
    pub folder: tempfile::TempDir,
    pub clipboard: String,
    held: Modifiers,
}

impl Driver {
    pub fn new() -> Self {
        Self::built(Harness::builder().with_size([1360.0, 900.0]))
    }

    pub fn built(builder: HarnessBuilder<App>) -> Self {
        Self::started(builder, None)
    }

    pub fn started(builder: HarnessBuilder<App>, autosaves: Option<PathBuf>) -> Self {
        let start = |context: &mut eframe::CreationContext| {
            App::new(
                &context.egui_ctx,
                Startup { gpu: context.wgpu_render_state.clone(), autosaves, ..Startup::default() },
            )
        };
        let harness = builder.with_step_dt(1.0 / 60.0).build_eframe(start);
        let mut driver =
            Self { harness, folder: tempfile::tempdir().unwrap(), clipboard: String::new(), held: Modifiers::NONE };
        driver.wait(4);
        driver
    }

    /// The app on a design with these objects, written as in a file.
    pub fn with_objects(objects: &str) -> Self {
        let mut driver = Self::new();
        driver.open_objects(objects);
        driver
    }

    pub fn open_objects(&mut self, objects: &str) {
        let path =
            self.write("design.knot", &format!(r#"{{"format": "knotwork", "version": 2, "objects": [{objects}]}}"#));
        self.open(&path);
        assert_eq!(self.editor().notice, None);
    }

    pub fn write(&self, name: &str, text: &str) -> PathBuf {
        let path = self.folder.path().join(name);
        std::fs::write(&path, text).unwrap();
        path
    }

    pub fn editor(&self) -> &Editor {
        &self.harness.state().state.editor
    }

    pub fn design(&self) -> Design {
        self.editor().design().clone()
    }

    pub fn curve(&self) -> Curve {
        self.editor().active().unwrap().curve().unwrap().clone()
    }

    pub fn spline(&self) -> Spline {
        self.curve().spline().clone()
    }

    pub fn shape(&self) -> Shape {
        self.editor().active().unwrap().shape.clone()
    }

    pub fn with_example(title: &str) -> Self {
        let mut driver = Self::new();
        driver.example(title);
        driver
    }

    pub fn example(&mut self, title: &str) {
        self.command(&format!("examples {title}"));
        if self.shows("Don't save") {
            self.click_on("Don't save");
        }
        assert_eq!(self.editor().title(), title);
    }

    /// A place near the tip of one of the gizmo's arrows.
    pub fn arrow(&self, axis: usize) -> Pos2 {
        let (_, [from, tip]) = self.editor().scene().arrows().into_iter().find(|arrow| arrow.0 == axis).unwrap();
        let at = from.lerp(tip, 0.85);
        self.canvas(at.x as f32, at.y as f32)
    }

    pub fn right_drag(&mut self, from: Pos2, by: egui::Vec2) {
        self.button(from, PointerButton::Secondary, true);
        self.move_to(from + by / 2.0);
        self.button(from + by, PointerButton::Secondary, false);
        self.wait(2);
    }

    pub fn knots(&self) -> Vec<f64> {
        self.curve().nurbs().knots().values().to_vec()
    }

    pub fn notice(&self) -> String {
        self.editor()
            .notice
            .as_ref()
            .map(|notice| format!("{} {}", notice.text, notice.details.join(" ")))
            .unwrap_or_default()
    }

    pub fn on_screen(&self, place: DVec3) -> Pos2 {
        let at = self.editor().camera.screen_from_world(place);
        self.harness.state().canvas.rect.min + vec2(at.x as f32, at.y as f32)
    }

    pub fn handle(&self, handle: Handle) -> Pos2 {
        self.on_screen(self.editor().active().unwrap().shape.tip(handle))
    }

    pub fn point(&self, node: usize) -> Pos2 {
        self.handle(Handle::Point(node))
    }

    /// A place on the canvas, from its top left corner.
    pub fn canvas(&self, x: f32, y: f32) -> Pos2 {
        self.harness.state().canvas.rect.min + vec2(x, y)
    }

    pub fn on_ruler(&self, u: f64) -> Pos2 {
        let plots = &self.harness.state().plots.graphs[0];
        Pos2::new(plots.transform.unwrap().position_from_point_x(u), plots.ruler.rect.top() + 8.0)
    }

    /// The length in the design of one point on screen.
    pub fn pixel(&self) -> f64 {
        self.editor().camera.world_length(1.0)
    }

    pub fn wait(&mut self, frames: usize) {
        for _ in 0..frames {
            self.harness.step();
            while self.harness.state().is_working(&self.harness.ctx) {
                std::thread::sleep(std::time::Duration::from_millis(2));
                self.harness.step();
            }
            for command in &self.harness.output().platform_output.commands {
                if let egui::OutputCommand::CopyText(text) = command {
                    self.clipboard.clone_from(text);
                }
            }
        }
    }

    pub fn send(&mut self, event: Event) {
        self.harness.event(event);
        self.wait(1);
    }

    pub fn hold(&mut self, modifiers: Modifiers) {
        self.held = modifiers;
        self.send(Event::ModifiersChanged(modifiers));
    }

    pub fn move_to(&mut self, position: Pos2) {
        self.send(Event::PointerMoved(position));
    }

    pub fn button(&mut self, pos: Pos2, button: PointerButton, pressed: bool) {
        self.move_to(pos);
        self.send(Event::PointerButton { pos, button, pressed, modifiers: self.held });
    }

    /// Presses after a pause, so that it is no double-click.
    pub fn press(&mut self, position: Pos2) {
        self.wait(24);
        self.button(position, PointerButton::Primary, true);
    }

    pub fn release(&mut self, position: Pos2) {
        self.button(position, PointerButton::Primary, false);
        self.wait(3);
    }

    pub fn click(&mut self, position: Pos2) {
        self.press(position);
        self.release(position);
    }

    pub fn right_click(&mut self, position: Pos2) {
        self.button(position, PointerButton::Secondary, true);
        self.button(position, PointerButton::Secondary, false);
        self.wait(3);
    }

    pub fn double_click(&mut self, position: Pos2) {
        self.click(position);
        self.button(position, PointerButton::Primary, true);
        self.release(position);
    }

    /// Presses and moves in small steps, looking at the app after each, and keeps the button down.
    pub fn pull(&mut self, from: Pos2, to: Pos2, mut look: impl FnMut(&Self)) {
        self.press(from);
        for step in 1..=8 {
            self.move_to(from.lerp(to, step as f32 / 8.0));
            look(self);
        }
    }

    pub fn drag(&mut self, from: Pos2, to: Pos2) {
        self.pull(from, to, |_| ());
        self.release(to);
    }

    pub fn scroll(&mut self, position: Pos2, points: f32) {
        self.move_to(position);
        let (unit, delta, phase) = (egui::MouseWheelUnit::Point, vec2(0.0, points), egui::TouchPhase::Move);
        self.send(Event::MouseWheel {
            unit,
            delta,
            phase,
            source: egui::MouseWheelSource::Unknown,
            modifiers: Modifiers::NONE,
        });
        self.wait(30);
    }

    pub fn chord(&mut self, modifiers: Modifiers, key: Key) {
        let held = self.held;
        self.hold(modifiers);
        for pressed in [true, false] {
            self.send(Event::Key { key, physical_key: None, pressed, repeat: false, modifiers });
        }
        self.hold(held);
        self.wait(2);
    }

    pub fn key(&mut self, key: Key) {
        self.chord(Modifiers::NONE, key);
    }

    pub fn undo(&mut self) {
        self.chord(Modifiers::COMMAND, Key::Z);
    }

    pub fn type_line(&mut self, text: &str) {
        self.send(Event::Text(text.into()));
        self.key(Key::Enter);
    }

    /// The middle of the last widget with this accessible label.
    pub fn widget(&self, label: &str) -> Pos2 {
        self.harness.get_all_by_label(label).last().unwrap().rect().center()
    }

    pub fn widget_starting(&self, label: &str) -> Pos2 {
        self.harness.get_all_by_label_contains(label).last().unwrap().rect().center()
    }

    pub fn drop_file(&mut self, path: &Path) {
        #[derive(Debug)]
        struct Dropped(PathBuf);
        impl egui::DroppedFile for Dropped {
            fn path(&self) -> &Path {
                &self.0
            }

            fn bytes(&self) -> Result<Vec<u8>, String> {
                std::fs::read(&self.0).map_err(|error| error.to_string())
            }
        }
        self.harness.input_mut().dropped_files.push(std::sync::Arc::new(Dropped(path.to_owned())));
        self.wait(4);
    }

    pub fn shows(&self, text: &str) -> bool {
        self.harness.query_all_by_label_contains(text).next().is_some()
    }

    pub fn click_on(&mut self, label: &str) {
        self.click(self.widget(label));
    }

    pub fn type_into(&mut self, label: &str, text: &str) {
        self.click_on(label);
        self.chord(Modifiers::COMMAND, Key::A);
        self.type_line(text);
    }

    /// Runs a command from the palette.
    pub fn command(&mut self, name: &str) {
        self.chord(Modifiers::COMMAND, Key::K);
        self.type_line(name);
    }

    pub fn open(&mut self, path: &Path) {
        self.chord(Modifiers::COMMAND, Key::O);
        if self.shows("Don't save") {
            self.click_on("Don't save");
        }
        self.type_line(path.to_str().unwrap());
    }
}
