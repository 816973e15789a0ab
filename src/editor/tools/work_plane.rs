//! The plane that is drawn in.

use glam::{DVec2, DVec3};

use crate::scene::Camera;

#[derive(Clone, Copy, Debug)]
pub struct WorkPlane {
    pub axes: [DVec3; 2],
    pub normal: DVec3,
}

impl WorkPlane {
    pub fn of(camera: &Camera) -> Self {
        let [across, up, normal] = camera.work_axes().map(|axis| DVec3::AXES[axis]);
        Self { axes: [across, up], normal }
    }

    pub fn vector(self, flat: DVec2) -> DVec3 {
        self.axes[0] * flat.x + self.axes[1] * flat.y
    }

    pub fn flat(self, vector: DVec3) -> DVec2 {
        self.axes.map(|axis| axis.dot(vector)).into()
    }
}
