//! What stands for a tool's settings on the canvas.

use glam::DVec3;

use crate::operations::Aid;
use crate::scene::{DisplayList, Stroke};

impl DisplayList {
    /// Rings a place where a result is not as asked.
    pub fn warning_mark(&mut self, place: DVec3) {
        self.ring(self.camera.screen_from_world(place), 9.0, Stroke::solid(2.0, self.palette.warning));
    }

    pub fn aid(&mut self, aid: Aid) {
        let accent = self.palette.accent;
        let dashed = Stroke::dashed(1.4, accent);
        match aid {
            Aid::Axis { through, direction } => {
                if let Some(direction) = direction.try_normalize() {
                    self.endless_line(through, direction, dashed);
                }
            }
            Aid::Plane { through, normal } => {
                let Some(normal) = normal.try_normalize() else { return };
                // Its trace on the ground, and its line of steepest rise.
                let level = DVec3::Z.cross(normal).normalize_or(DVec3::X);
                self.endless_line(through, level, dashed);
                if !self.camera.is_plan() {
                    self.endless_line(through, normal.cross(level), dashed);
                }
            }
            Aid::Lever { base, tip, .. } => {
                self.polyline([base, tip], Stroke::solid(1.4, accent));
                self.disc(self.camera.screen_from_world(tip), 6.5, accent, Stroke::solid(1.5, self.palette.canvas));
            }
        }
    }
}
