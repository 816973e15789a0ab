//! Moving the camera.

use glam::DVec2;

use crate::editor::Workspace;
use crate::nurbs::Bounds;
use crate::scene::View;

impl Workspace {
    pub fn resize(&mut self, size: DVec2) {
        self.resize_other_views(size);
        if std::mem::replace(&mut self.camera.size, size) != size && self.fitted {
            self.fit();
        }
    }

    pub fn fit(&mut self) {
        let design = self.history.current();
        match &design.backdrop {
            // The picture's height is known only once it is decoded, so it counts as a square.
            Some(picture) if design.visible().next().is_none() => {
                self.camera.fit([-0.5, 0.5].map(|side| (picture.center + side * picture.width).extend(0.0)));
            }
            _ => self.camera.fit(design.framing()),
        }
        self.fit_other_views();
        self.fitted = true;
    }

    pub fn pan(&mut self, by: DVec2) {
        self.camera.pan(by);
        self.fitted = false;
    }

    pub fn orbit(&mut self, by: DVec2) {
        self.camera.orbit(by);
        self.fitted = false;
    }

    pub fn zoom_at(&mut self, position: DVec2, factor: f64) {
        // Otherwise the eye would pass through a near surface, and never reach a far one.
        if factor > 1.0
            && let Some(point) = self.scene().place_on_body(position)
        {
            self.camera.focus_on(point);
        }
        self.camera.zoom_at(position, factor);
        self.fitted = false;
    }

    /// `None` is the flat view.
    pub fn look_from(&mut self, view: Option<View>) {
        self.camera.look_from(view);
        if self.fitted {
            self.fit();
        }
    }

    /// Turns to a slant if the view is along an axis, since a new surface or solid has depth.
    pub fn look_at_depth(&mut self) {
        if self.views.is_some() {
            self.fit();
        } else if self.camera.square_axes().is_some() {
            self.camera.look_from(Some(View::Oblique));
            self.fit();
        }
    }

    /// Makes sure that the selected objects can be seen whole, and are more than a speck.
    pub fn bring_into_view(&mut self) {
        /// In points.
        const SPECK: f64 = 60.0;
        if self.chosen_objects().iter().any(|object| !object.shape.is_flat()) {
            self.look_at_depth();
        }
        self.bring_whole_into_view();
        let bounds = self.chosen_bounds();
        if bounds.size() > 0.0 && bounds.size() * self.camera.scale_within(bounds) < SPECK {
            self.camera.fit(bounds.corners());
            self.fitted = false;
        }
    }

    /// Fits the view if some of the selected objects is outside it.
    pub fn bring_whole_into_view(&mut self) {
        let corners = self.chosen_bounds().corners();
        if !corners.into_iter().all(|corner| self.camera.shows(self.camera.screen_from_world(corner), 0.0)) {
            self.fit();
        }
    }

    /// Fits the view if one of the selected objects lies wholly outside it, as a copy may.
    pub fn show_what_is_out_of_sight(&mut self) {
        let half = self.camera.size / 2.0;
        if self.chosen_objects().iter().any(|object| !self.camera.touches(object.shape.bounds(), half, half)) {
            self.fit();
        }
    }

    pub(super) fn chosen_bounds(&self) -> Bounds {
        self.chosen_objects().iter().map(|object| object.shape.tight_bounds()).fold(Bounds::EMPTY, Bounds::union)
    }

    /// Whether z is worth showing beside x and y.
    pub fn shows_depth(&self) -> bool {
        let bounds = self.active().map(|object| object.shape.bounds());
        !self.camera.is_plan() || bounds.is_some_and(|bounds| bounds.min.z != 0.0 || bounds.max.z != 0.0)
    }
}
