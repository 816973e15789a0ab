use glam::{DVec2, DVec3};

use crate::nurbs::Bounds;

/// Looks down the z axis. Screen positions are in points from the top left of the view, y down.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Camera {
    center: DVec2,
    /// Points on screen for each unit of the design.
    scale: f64,
    pub size: DVec2,
}

impl Camera {
    pub fn new(size: DVec2) -> Self {
        Self { center: DVec2::ZERO, scale: 6.0, size }
    }

    pub fn is_plan(&self) -> bool {
        true
    }

    pub fn scale(&self) -> f64 {
        self.scale
    }

    /// The length in the design of `points` on screen.
    pub fn world_length(&self, points: f64) -> f64 {
        points / self.scale
    }

    pub fn screen_from_world(&self, point: DVec3) -> DVec2 {
        self.size / 2.0 + self.screen_vector(point - self.center.extend(0.0))
    }

    pub fn world_from_screen(&self, position: DVec2) -> DVec3 {
        self.center.extend(0.0) + self.world_vector(position - self.size / 2.0)
    }

    /// The place under `position` at the depth of `beside`, or on the ground.
    pub fn place_at(&self, position: DVec2, beside: Option<DVec3>) -> DVec3 {
        self.world_from_screen(position).with_z(beside.map_or(0.0, |point| point.z))
    }

    pub fn screen_vector(&self, vector: DVec3) -> DVec2 {
        DVec2::new(vector.x, -vector.y) * self.scale
    }

    pub fn world_vector(&self, vector: DVec2) -> DVec3 {
        DVec3::new(vector.x, -vector.y, 0.0) / self.scale
    }

    /// The part of the plane in view, with a margin in points.
    pub fn view(&self, margin: f64) -> Bounds {
        Bounds::of([DVec2::splat(-margin), self.size + margin].map(|corner| self.world_from_screen(corner)))
    }

    pub fn shows(&self, position: DVec2, margin: f64) -> bool {
        position.cmpge(DVec2::splat(-margin)).all() && position.cmple(self.size + margin).all()
    }

    pub fn pan(&mut self, by: DVec2) {
        self.center -= self.world_vector(by).truncate();
        self.set_scale(self.scale);
    }

    /// Zooms so that the place under `position` stays there.
    pub fn zoom_at(&mut self, position: DVec2, factor: f64) {
        let offset = self.world_vector(position - self.size / 2.0);
        self.set_scale(self.scale * factor);
        self.center += (offset - self.world_vector(position - self.size / 2.0)).truncate();
    }

    pub fn fit(&mut self, bounds: Bounds) {
        if bounds.is_empty() {
            *self = Self::new(self.size);
            return;
        }
        self.center = bounds.center().truncate();
        let room = (self.size * 0.84 - 32.0).max(DVec2::ONE);
        let scale = (room / (bounds.max - bounds.min).truncate()).min_element();
        self.set_scale(if scale.is_finite() { scale } else { self.scale });
    }

    /// Zoom stops while a point on screen still spans many steps of an `f64`, so the picture is steady.
    fn set_scale(&mut self, scale: f64) {
        let finest = 1e13 / self.center.abs().max_element().max(1e-9);
        self.scale = scale.min(finest).max(1e-40);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn zooming_keeps_the_place_under_the_pointer() {
        let mut camera = Camera::new(DVec2::new(800.0, 600.0));
        camera.fit(Bounds::of([DVec3::new(1e9, 1e9, 0.0), DVec3::new(1e9 + 4.0, 1e9 + 3.0, 0.0)]));
        let pointer = DVec2::new(100.0, 500.0);
        let place = camera.world_from_screen(pointer);
        for factor in [3.0, 1e30, 1e-3] {
            camera.zoom_at(pointer, factor);
            assert!(camera.screen_from_world(place).distance(pointer) < 0.01);
        }
    }
}
