//! The tape measure, which also brings the reference picture to its true size.

use glam::DVec3;

use super::placing::draw_step;
use super::stops::Stops;
use crate::editor::{EditError, Notice, Pointer, Workspace};
use crate::numbers::brief;
use crate::scene::{DisplayList, Stroke};

#[derive(Debug, Default)]
pub struct Tape {
    pub stops: Stops,
}

impl Tape {
    /// The second is the pointer's until it is placed.
    pub fn ends(&self) -> Option<[DVec3; 2]> {
        self.stops.all().first_chunk().copied().filter(|[from, to]| from != to)
    }

    pub fn is_laid(&self) -> bool {
        self.stops.placed.len() == 2
    }

    pub fn point_at(&mut self, workspace: &mut Workspace, pointer: Option<Pointer>) {
        workspace.snap = None;
        let from = self.stops.first().filter(|_| !self.is_laid());
        self.stops.next = pointer.map(|pointer| workspace.next_point(pointer, from));
    }

    pub fn press(&mut self, workspace: &mut Workspace, pointer: Pointer) {
        if self.is_laid() {
            self.stops = Stops::default();
        }
        self.point_at(workspace, Some(pointer));
        self.stops.press(pointer);
    }

    /// Scales the picture about the tape's start, so that the tape has this length. The view keeps it as it looks.
    pub fn calibrate(&mut self, workspace: &mut Workspace, length: f64) -> Result<(), EditError> {
        let [from, to] = self
            .ends()
            .filter(|_| self.is_laid())
            .ok_or(EditError::Unavailable("lay the tape along a known length first"))?;
        let factor = length / from.distance(to);
        workspace.draft("Calibrate picture", |design| {
            let backdrop =
                design.backdrop.as_mut().ok_or(EditError::Unavailable("there is no reference picture to scale"))?;
            backdrop.center = from.truncate() + (backdrop.center - from.truncate()) * factor;
            backdrop.width *= factor;
            if backdrop.has_valid_size() {
                Ok(())
            } else {
                Err(EditError::Unavailable("the length must be above 0, and of a size that a picture can have"))
            }
        })?;
        workspace.commit();
        self.stops.placed[1] = from + (to - from) * factor;
        workspace.zoom_at(workspace.camera.screen_from_world(from), factor.recip());
        let design = workspace.design();
        let width = design.backdrop.as_ref().map_or(0.0, |backdrop| backdrop.width);
        workspace.notice =
            Some(Notice::info(format!("The picture is now {} {} wide", brief(width), design.units().symbol())));
        Ok(())
    }

    pub fn draw(&self, list: &mut DisplayList) {
        let stroke = Stroke::solid(1.6, list.palette.accent);
        for &point in &self.stops.placed {
            list.ring(list.camera.screen_from_world(point), 4.0, stroke);
        }
        if let Some([from, to]) = self.ends() {
            list.polyline([from, to], stroke);
            draw_step(list, from, to);
        }
    }
}
