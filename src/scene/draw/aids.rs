//! What stands for a tool's settings on the canvas.

use glam::{DVec2, DVec3};

use crate::operations::Aid;
use crate::scene::{Camera, DisplayList, Stroke};

impl Camera {
    /// Where the dot and the tip of a seam's arrow are on screen.
    pub fn seam_handles(&self, point: DVec3, direction: DVec3) -> [DVec2; 2] {
        const ARROW: f64 = 38.0;
        let dot = self.screen_from_world(point);
        [dot, dot + self.screen_vector(direction).normalize_or(DVec2::X) * ARROW]
    }
}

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
            Aid::Seam { point, direction, slides, .. } => {
                let [dot, tip] = self.camera.seam_handles(point, direction);
                self.screen_polyline([dot, tip], Stroke::solid(2.0, accent));
                self.arrowhead(tip, (tip - dot).normalize_or(DVec2::X), 12.0, accent);
                if slides {
                    self.disc(dot, 6.5, accent, Stroke::solid(1.5, self.palette.canvas));
                }
            }
            Aid::Spot { key, point } => {
                let at = self.camera.screen_from_world(point);
                self.disc(at, 5.5, accent, Stroke::solid(1.5, self.palette.canvas));
                self.tag(at - DVec2::Y * 20.0, key.to_owned(), accent);
            }
            Aid::Corner { point, is_chosen, .. } => {
                let fill = if is_chosen { accent } else { self.palette.canvas };
                self.disc(self.camera.screen_from_world(point), 5.5, fill, Stroke::solid(1.5, accent));
            }
            Aid::Lever { base, tip, .. } => {
                self.polyline([base, tip], Stroke::solid(1.4, accent));
                self.disc(self.camera.screen_from_world(tip), 6.5, accent, Stroke::solid(1.5, self.palette.canvas));
            }
        }
    }
}
