//! What is under the pointer.

use glam::DVec2;

use super::{Overlay, Stage};
use crate::document::{Object, ObjectId, Site};
use crate::nurbs::distance_to_segment;
use crate::shapes::Handle;

/// Anything within this many points of the pointer can be grabbed.
pub const REACH: f64 = 8.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Target {
    Handle(ObjectId, Handle),
    /// The weight ring of a point.
    Ring(ObjectId, usize),
    /// The parameter cursor.
    Cursor,
    Joint(Site),
    /// A place on a curve, by its parameter.
    Curve(ObjectId, f64),
    /// A side of a control polygon, by the point that it starts at.
    Side(ObjectId, usize),
}

impl Target {
    pub fn handle(self) -> Option<(ObjectId, Handle)> {
        match self {
            Self::Handle(object, handle) => Some((object, handle)),
            Self::Ring(object, node) => Some((object, Handle::Point(node))),
            _ => None,
        }
    }

    /// The point that the target is, or belongs to.
    pub fn point(self) -> Option<(ObjectId, usize)> {
        self.handle().map(|(object, handle)| (object, handle.node()))
    }
}

fn nearest(candidates: impl Iterator<Item = (f64, Target)>, reach: f64) -> Option<(f64, Target)> {
    candidates.filter(|(distance, _)| *distance <= reach).min_by(|a, b| a.0.total_cmp(&b.0))
}

impl Stage<'_> {
    /// Small things win over the large things that they sit on. `cursor` is where the parameter cursor is drawn.
    pub fn pick(&self, position: DVec2, cursor: Option<DVec2>) -> Option<Target> {
        let badge = || {
            self.badges()
                .into_iter()
                .find(|badge| badge.overlaps(position, DVec2::ZERO))
                .map(|badge| Target::Joint(badge.joint.site))
        };
        self.pick_handle(position)
            .or_else(|| cursor.filter(|cursor| cursor.distance(position) <= REACH).map(|_| Target::Cursor))
            .or_else(badge)
            .or_else(|| self.pick_ring(position))
            .or_else(|| self.pick_line(position))
    }

    fn editable(&self) -> impl Iterator<Item = &Object> {
        self.design.objects().iter().filter(|object| object.is_editable())
    }

    fn pick_handle(&self, position: DVec2) -> Option<Target> {
        let candidates = self.editable().flat_map(|object| {
            self.handles(object).filter(move |(_, at)| at.distance(position) <= REACH).map(move |(handle, at)| {
                // Of handles on one spot, a selected point comes first, then the focused curve's points.
                let selected = self.selection.points.contains(&(object.id, handle.node()));
                let preferred = [selected, self.is_focused(object), handle.partner().is_none()];
                let handicap = 0.4 * preferred.iter().filter(|&&preferred| !preferred).count() as f64;
                (at.distance(position) + handicap, Target::Handle(object.id, handle))
            })
        });
        nearest(candidates, f64::INFINITY).map(|(_, target)| target)
    }

    fn pick_ring(&self, position: DVec2) -> Option<Target> {
        let candidates = self.editable().filter(|object| object.curve.spline().uses_weights()).flat_map(|object| {
            self.handles(object).filter_map(move |(handle, at)| {
                Some((
                    (at.distance(position) - self.ring(object, handle.node())?).abs(),
                    Target::Ring(object.id, handle.node()),
                ))
            })
        });
        nearest(candidates, REACH / 2.0 + 1.0).map(|(_, target)| target)
    }

    /// The nearer of a curve and a control polygon, with the curve favoured.
    fn pick_line(&self, position: DVec2) -> Option<Target> {
        let polygons =
            self.editable().filter(|object| self.overlays.shows(Overlay::Polygon) && self.is_focused(object));
        let sides = polygons.flat_map(|object| {
            let corners =
                object.curve.spline().path().map(|node| self.camera.screen_from_world(node.position).extend(0.0));
            corners.clone().zip(corners.skip(1)).enumerate().map(move |(side, ends)| {
                (distance_to_segment(position.extend(0.0), ends.into()) + 3.0, Target::Side(object.id, side))
            })
        });
        let curves = self.curves_near(position).filter(|(object, ..)| !object.locked);
        nearest(curves.map(|(object, u, distance)| (distance, Target::Curve(object.id, u))).chain(sides), REACH + 1.0)
            .map(|(_, target)| target)
    }

    /// The visible curves within reach, each with its nearest parameter and its distance in points.
    pub fn curves_near(&self, position: DVec2) -> impl Iterator<Item = (&Object, f64, f64)> {
        let (place, reach) = (self.camera.world_from_screen(position), self.camera.world_length(REACH));
        let near = self.design.visible().filter(move |object| {
            let bounds = object.curve.bounds();
            bounds.distance_squared(place.with_z(bounds.min.z)) <= reach * reach
        });
        near.filter_map(move |object| {
            let (u, distance) = self.nearest_on(object, position);
            (distance <= REACH).then_some((object, u, distance))
        })
    }

    /// The parameter of a curve that looks nearest to `position`, and its distance in points.
    pub fn nearest_on(&self, object: &Object, position: DVec2) -> (f64, f64) {
        let (u, distance) = object.curve.closest_in_plan(self.camera.world_from_screen(position).truncate());
        (u, distance * self.camera.scale())
    }
}
