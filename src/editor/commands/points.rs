//! The commands that change the points of the active object directly.

use glam::{DVec2, DVec3};

use crate::document::Object;
use crate::editor::{EditError, Editor, Handles, Notice};
use crate::nurbs::Bounds;
use crate::shapes::Ball;

impl Editor {
    pub fn set_closed(&mut self, closed: bool) {
        let families = self.apply_spline(if closed { "Close curve" } else { "Open curve" }, |spline| {
            let before = spline.family;
            spline.close_or_open(closed)?;
            Ok([before, spline.family])
        });
        if let Some([before, after]) = families
            && before != after
        {
            self.notice =
                Some(Notice::info(format!("To keep its shape, the curve is now of the family {}.", after.name())));
        }
    }
    pub fn add_point_at_cursor(&mut self) {
        if let Some(u) = self.cursor() {
            self.add_point_at(u);
        }
    }

    pub fn add_point_at(&mut self, u: f64) {
        let Some(object) = self.active().and_then(Object::as_curve) else { return };
        let id = object.id;
        let family = object.curve.spline().family;
        if let Some(node) = self.apply_spline("Add point", |spline| spline.add_point_at(u)) {
            self.select_point(id, node, false);
            if family.tangents_follow_points() {
                self.notice = Some(Notice::info(
                    "This family takes its tangents from its points, so the shape may shift a little.",
                ));
            }
        }
    }

    /// Adds a point on a side of the polygon, where that is nearest to a position on screen.
    pub fn add_point_on_side(&mut self, side: usize, position: DVec2) {
        let camera = self.camera;
        let added = self.apply_spline("Add point", |spline| {
            let ends = [side, side + 1].map(|node| spline.nodes[node % spline.nodes.len()].position);
            let [from, to] = ends.map(|end| camera.screen_from_world(end));
            let share = (position - from).dot(to - from) / from.distance_squared(to).max(1.0);
            spline.insert_point(side + 1, ends[0].lerp(ends[1], share.clamp(0.0, 1.0)));
            Ok(())
        });
        if added.is_some()
            && let Some(object) = self.selection.active
        {
            self.select_point(object, side + 1, false);
        }
    }

    pub fn reset_weights(&mut self) {
        let chosen = self.selection.active.map(|id| self.selected_nodes(id)).unwrap_or_default();
        let outcome = self.draft_shape("Reset weights", |shape| {
            let is_reset = |node: usize| chosen.is_empty() || chosen.contains(&node);
            Ok((shape.with_weights(|node, weight| if is_reset(node) { 1.0 } else { weight })?, ()))
        });
        self.conclude(outcome);
    }

    pub fn collapse_points(&mut self) -> Result<(), EditError> {
        let object = self.editable_active()?;
        let middle = Bounds::of(self.selection.nodes_of(object.id).map(|node| object.shape.point(node))).center();
        self.draft_points("Collapse points", Handles::Stay, |_| middle)?;
        self.commit();
        Ok(())
    }

    /// A ball like the last one, at a point in the design or else beside that ball.
    pub fn add_ball(&mut self, point: Option<DVec3>) {
        let Some((id, solid)) = self.active().and_then(|object| Some((object.id, object.solid()?.clone()))) else {
            return;
        };
        let grown = solid.with_blob(|blob| {
            let last = blob.balls[blob.balls.len() - 1];
            let beside = last.center + DVec3::Z * 1.6 * blob.lone_radius(&last).unwrap_or(last.radius / 2.0);
            blob.balls.push(Ball {
                center: point.map_or(self.tidy(beside), |point| solid.placement().inverse().transform_point3(point)),
                ..last
            });
        });
        let outcome = self.draft_shape("Add a ball", |_| Ok((grown?.into(), ())));
        if self.conclude(outcome).is_some() {
            self.select_point(id, solid.grips().len(), false);
        }
    }
}
