//! Selecting with a box, and selecting everything.

use glam::DVec2;

use super::Workspace;
use crate::document::{Object, ObjectId};
use crate::editor::Notice;
use crate::numbers::counted;
use crate::nurbs::Bounds;
use crate::scene::{Overlay, Scene, Selection};

/// A box on screen.
#[derive(Clone, Copy)]
struct Frame {
    low: DVec2,
    high: DVec2,
}

impl Frame {
    fn holds(self, at: DVec2) -> bool {
        at.cmpge(self.low).all() && at.cmple(self.high).all()
    }
}

impl Workspace {
    /// Adds to `kept` the objects that a box holds, or else the points on show in it. Dragged to the left, it takes
    /// the objects that it touches too. `before` is the selection when the drag began.
    pub fn select_box(&mut self, [from, to]: [DVec2; 2], mut kept: Selection, before: &Selection) {
        let frame = Frame { low: from.min(to), high: from.max(to) };
        let scene = Scene { selection: before, ..self.scene() };
        let (middle, reach) = (from.midpoint(to), (to - from).abs() / 2.0);
        let is_near =
            |object: &&Object| scene.is_at_hand(object) || self.camera.touches(object.shape.bounds(), middle, reach);
        let near: Vec<&Object> =
            self.design().objects().iter().filter(|object| object.is_editable()).filter(is_near).collect();

        let mut points = Vec::new();
        for object in near.iter().filter(|object| scene.is_at_hand(object) || !scene.handles(object).is_empty()) {
            if before.offers_points_of(object) {
                let inside = object
                    .shape
                    .points()
                    .enumerate()
                    .filter(|(_, point)| frame.holds(self.camera.screen_from_world(*point)));
                points.extend(inside.map(|(node, _)| (object.id, node)));
            }
        }
        let has_points_at_hand =
            points.iter().any(|(id, _)| self.design().get(*id).is_some_and(|object| scene.is_at_hand(object)));
        let takes_touched = to.x < from.x && !has_points_at_hand;
        let taken = near.iter().filter(|object| self.is_boxed(object, frame, takes_touched));
        let objects: Vec<ObjectId> = taken.map(|object| object.id).collect();

        // A box round the very object that is being edited is after its points.
        let is_after_points = match objects[..] {
            [] => true,
            [only] => before.active == Some(only) && points.iter().any(|(id, _)| *id == only),
            _ => false,
        };
        if is_after_points {
            kept.objects.extend(points.iter().map(|(id, _)| id));
            kept.points.extend(points);
        } else {
            kept.points.clear();
            kept.objects.extend(self.design().with_their_groups(objects));
        }
        kept.active =
            kept.active.filter(|id| kept.objects.contains(id)).or(kept.objects.first().copied()).or(kept.active);
        self.selection = kept;
    }

    fn is_boxed(&self, object: &Object, frame: Frame, if_touched: bool) -> bool {
        let holds = |bounds: Bounds| {
            bounds.corners().into_iter().all(|corner| frame.holds(self.camera.screen_from_world(corner)))
        };
        let (middle, reach) = (frame.low.midpoint(frame.high), (frame.high - frame.low) / 2.0);
        if holds(object.shape.bounds()) {
            return true;
        }
        let Some(curve) = object.curve() else {
            let mut seen =
                object.shape.framing().into_iter().map(|point| frame.holds(self.camera.screen_from_world(point)));
            return if if_touched { seen.any(|is_inside| is_inside) } else { seen.all(|is_inside| is_inside) };
        };
        let [mut has_inside, mut has_outside] = [false; 2];
        for piece in curve.pieces() {
            piece.subdivide(&mut |part, smallest| {
                let bounds = part.bounds();
                let is_speck = smallest || self.camera.size_on_screen(part) < 1.0;
                let is_outside = !self.camera.touches(bounds, middle, reach);
                let is_inside = !is_outside && (is_speck || holds(bounds));
                has_inside |= is_inside;
                has_outside |= is_outside;
                !is_inside && !is_outside
            });
        }
        has_inside && (if_touched || !has_outside)
    }

    /// Every point of the objects that have some selected, or of the only object; and else every object.
    pub fn select_all(&mut self) {
        let editable: Vec<&Object> = self.design().objects().iter().filter(|object| object.is_editable()).collect();
        let mut all = self.no_selection();
        let takes_points = editable.len() == 1 || !self.selection.points.is_empty();
        for object in &editable {
            if !takes_points {
                all.objects.insert(object.id);
            } else if editable.len() == 1 || self.selection.nodes_of(object.id).next().is_some() {
                all.objects.insert(object.id);
                let count = if all.offers_points_of(object) { object.shape.point_count() } else { 0 };
                all.points.extend((0..count).map(|node| (object.id, node)));
            }
        }
        all.active = all.active.filter(|id| all.objects.contains(id)).or(all.objects.first().copied()).or(all.active);
        self.selection = all;
    }

    /// Selects the curves that are not closed, and rings their loose ends.
    pub fn select_open_curves(&mut self) {
        let curves = self.design().visible_curves();
        let open: Vec<ObjectId> =
            curves.filter(|object| !object.curve.spline().closed).map(|object| object.id).collect();
        self.notice = Some(Notice::info(if open.is_empty() {
            "Every curve is closed".into()
        } else {
            self.overlays.set(Overlay::OpenEdges, true);
            format!("Selected {}. Red rings mark the loose ends.", counted(open.len(), "open curve"))
        }));
        self.selection = self.no_selection();
        self.select_objects(open);
    }
}
