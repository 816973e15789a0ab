//! Four views at once. The one under the pointer is the workspace's camera, and the others wait here.

use glam::DVec2;

use crate::editor::Workspace;
use crate::scene::{Camera, View};

/// In reading order.
const VIEWS: [View; 4] = [View::Top, View::Oblique, View::Front, View::Side];

#[derive(Clone, Copy, Debug)]
pub struct FourViews {
    cameras: [Camera; 4],
    pub active: usize,
}

impl Workspace {
    pub fn four_views(&self) -> Option<&FourViews> {
        self.views.as_ref()
    }

    /// The view that was last pointed at stays, when there is one again.
    pub fn set_four_views(&mut self, are_shown: bool) {
        self.views = are_shown.then(|| {
            let cameras = VIEWS.map(|view| {
                let mut camera = self.camera;
                camera.look_from(Some(view));
                camera
            });
            let active = VIEWS
                .iter()
                .position(|&view| self.camera.looks_from(view))
                .unwrap_or(usize::from(!self.camera.is_plan()));
            self.camera = cameras[active];
            FourViews { cameras, active }
        });
        self.fit();
    }

    pub fn turn_to_view(&mut self, index: usize) {
        if let Some(views) = &mut self.views {
            views.cameras[views.active] = self.camera;
            views.active = index;
            let work_origin = self.camera.work_origin;
            self.camera = views.cameras[index];
            self.camera.work_origin = work_origin;
        }
    }

    pub(super) fn resize_other_views(&mut self, size: DVec2) {
        for camera in self.views.iter_mut().flat_map(|views| &mut views.cameras) {
            camera.size = size;
        }
    }

    pub(super) fn fit_other_views(&mut self) {
        for camera in self.views.iter_mut().flat_map(|views| &mut views.cameras) {
            camera.fit(self.history.current().framing());
        }
    }
}
