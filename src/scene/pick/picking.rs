//! What is under the pointer.

use glam::{DVec2, DVec3};

use crate::analysis::{Locator, winding_number};
use crate::document::{CurveObject, Fill, JointSite, Object, ObjectId, SeamSite, compounds};
use crate::mesh::Hit;
use crate::nurbs::{Along, Bounds, NurbsCurve, distance_to_segment};
use crate::scene::draw::surfaces::net_line;
use crate::scene::{BodyPart, Scene};
use crate::shapes::{Curve, Handle, Shape};

/// Anything within this many points of the pointer can be grabbed.
pub const REACH: f64 = 8.0;

/// The outer shares of a gizmo's arrow that are its head, and that are clear of the point that it moves.
const ARROWHEAD: f64 = 1.0 / 3.0;
const ARROW_SHAFT: f64 = 0.8;

/// Points added to a handle's distance for each preference that it misses: enough to part handles on one spot.
const HANDLE_HANDICAP: f64 = 0.4;
/// The most that depth is worth, in points. It is less than a handicap, so that it only breaks ties.
const DEPTH_BONUS: f64 = 0.1;
/// Keeps the squared length of a chord that is seen end on from being a zero divisor.
const MIN_SQUARED_CHORD: f64 = 1e-12;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Target {
    Handle(ObjectId, Handle),
    /// The weight ring of a point, or the size ring of a ball.
    Ring(ObjectId, usize),
    /// The parameter cursor.
    Cursor,
    Joint(JointSite),
    /// A point on a curve, by its parameter.
    Curve(ObjectId, f64),
    /// A side of a control polygon, by the point that it starts at.
    Side(ObjectId, usize),
    /// A line of a net, by its first point.
    Row(ObjectId, usize, Along),
    /// A point on a surface or a solid, by its shares of the domain.
    Body(ObjectId, [f64; 2]),
    /// The inside of a filled shape, by its first outline, or any branch of an implicit curve.
    Fill(ObjectId),
    Seam(SeamSite),
    /// Of a body, by its number.
    Edge(ObjectId, usize),
    /// An arrow of the gizmo.
    Axis(usize),
}

impl Target {
    /// An object as a whole, as when its name is pointed at.
    pub fn whole(object: &Object) -> Self {
        match object.shape {
            Shape::Curve(_) => Self::Curve(object.id, 0.0),
            Shape::Implicit(_) => Self::Fill(object.id),
            Shape::Surface(_) | Shape::Solid(_) | Shape::Body(_) => Self::Body(object.id, [0.0; 2]),
        }
    }

    pub fn handle(self) -> Option<(ObjectId, Handle)> {
        match self {
            Self::Handle(object, handle) => Some((object, handle)),
            Self::Ring(object, node) => Some((object, Handle::Point(node))),
            _ => None,
        }
    }

    /// The object that a click on the target selects as a whole.
    pub fn object(self) -> Option<ObjectId> {
        if let Self::Curve(id, _) | Self::Side(id, _) | Self::Body(id, _) | Self::Fill(id) = self {
            Some(id)
        } else {
            None
        }
    }

    /// The point that the target is, or belongs to.
    pub fn point(self) -> Option<(ObjectId, usize)> {
        self.handle().map(|(object, handle)| (object, handle.node()))
    }
}

fn nearest(candidates: impl Iterator<Item = (f64, Target)>, reach: f64) -> Option<Target> {
    candidates.filter(|(distance, _)| *distance <= reach).min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, target)| target)
}

impl Scene<'_> {
    /// Small things win over the large things that they sit on. `cursor` is where the parameter cursor is drawn.
    pub fn pick(&self, position: DVec2, cursor: Option<DVec2>) -> Option<Target> {
        let is_near = |object: &&Object| self.is_at_hand(object) || self.is_under(object.shape.bounds(), position);
        let objects: Vec<&Object> =
            self.design.objects().iter().filter(|object| object.is_editable()).filter(is_near).collect();
        let badge = || self.badges().into_iter().find(|badge| badge.is_under(position)).map(|badge| badge.target);
        let body = || {
            self.first_hit(objects.iter().copied(), position).map(|(object, hit)| Target::Body(object.id, hit.shares))
        };
        // Among the points of a dense net, an arrow gives way only to one that the pointer is right on.
        let has_points = !self.selection.points.is_empty();
        let outer_part = |share: f64| self.arrows_near(position, share).filter(|_| has_points);
        nearest(outer_part(ARROWHEAD), REACH / 2.0)
            .or_else(|| self.pick_handle(&objects, position, REACH / 2.0))
            .or_else(|| nearest(outer_part(ARROW_SHAFT), REACH - 2.0))
            .or_else(|| self.pick_handle(&objects, position, REACH))
            .or_else(|| nearest(self.arrows_near(position, 1.0), REACH - 2.0))
            .or_else(|| cursor.filter(|cursor| cursor.distance(position) <= REACH).map(|_| Target::Cursor))
            .or_else(badge)
            .or_else(|| self.pick_ring(&objects, position))
            .or_else(|| self.pick_line(&objects, position))
            .or_else(body)
            .or_else(|| self.pick_paint(&objects, position))
    }

    /// The topmost fill or wide stroke.
    fn pick_paint(&self, objects: &[&Object], position: DVec2) -> Option<Target> {
        let covers = |shape: &&Vec<&Object>| {
            let paint = shape[0].paint;
            let outlines = || shape.iter().filter_map(|object| object.curve());
            let reach = paint.stroke.map_or(0.0, |stroke| stroke.width * self.camera.scale() / 2.0);
            let is_filled =
                |fill: Fill| fill.rule.fills(outlines().map(|curve| self.winding_round(curve, position)).sum());
            paint.fill.is_some_and(is_filled)
                || outlines().any(|curve| self.nearest_within(curve, position, reach).is_some())
        };
        let shapes = compounds(objects.iter().copied().filter(|object| !object.paint.is_hairline()));
        shapes.iter().rfind(covers).map(|shape| Target::Fill(shape[0].id))
    }

    /// As it is seen, and with a straight side from its end to its start.
    fn winding_round(&self, curve: &Curve, position: DVec2) -> i32 {
        let offset = |point: DVec3| (self.camera.screen_from_world(point) - position).extend(0.0);
        let Ok(seen) = curve.nurbs().mapped(offset) else { return 0 };
        let [start, end] = seen.domain().map(|u| seen.at(u));
        let closed = NurbsCurve::bezier(&[end, start]).and_then(|side| NurbsCurve::chained(&[seen, side]));
        closed.map_or(0, |closed| winding_number(&closed, DVec3::ZERO, DVec3::Z))
    }

    pub fn is_under(&self, bounds: Bounds, position: DVec2) -> bool {
        self.camera.touches(bounds, position, DVec2::splat(REACH))
    }

    fn pick_handle(&self, objects: &[&Object], position: DVec2, reach: f64) -> Option<Target> {
        let candidates = objects.iter().filter(|object| self.is_detailed(object)).flat_map(|object| {
            self.handles(object).into_iter().filter(move |(_, at)| at.distance(position) <= reach).map(
                move |(handle, at)| {
                    // Of handles on one spot, a selected point comes first, then the focused object's, then the nearest to the eye.
                    let selected = self.selection.points.contains(&(object.id, handle.node()));
                    let preferred = [selected, self.is_focused(object), handle.partner().is_none()];
                    let handicap = HANDLE_HANDICAP * preferred.iter().filter(|&&preferred| !preferred).count() as f64;
                    let nearness =
                        DEPTH_BONUS * (self.camera.view_from_world(object.shape.tip(handle)).z / 1000.0).tanh();
                    (at.distance(position) + handicap - nearness, Target::Handle(object.id, handle))
                },
            )
        });
        nearest(candidates, f64::INFINITY)
    }

    fn pick_ring(&self, objects: &[&Object], position: DVec2) -> Option<Target> {
        let mut candidates = Vec::new();
        for object in objects.iter().filter(|object| self.is_focused(object) && self.is_detailed(object)) {
            for (handle, at) in self.handles(object) {
                if handle.partner().is_none()
                    && let Some(radius) = self.ring(object, handle.node())
                {
                    let distance = (at.distance(position) - radius).abs();
                    candidates.push((distance, Target::Ring(object.id, handle.node())));
                }
            }
        }
        nearest(candidates.into_iter(), REACH - 1.5)
    }

    fn distance_to_side(&self, position: DVec2, ends: [DVec3; 2]) -> f64 {
        let on_screen = |ends: [DVec3; 2]| ends.map(|end| self.camera.screen_from_view(end).extend(0.0));
        self.camera
            .segment_in_front(ends)
            .map_or(f64::INFINITY, |ends| distance_to_segment(position.extend(0.0), on_screen(ends)))
    }

    /// The nearest of the curves, polygons and nets, with the curves favoured.
    fn pick_line(&self, objects: &[&Object], position: DVec2) -> Option<Target> {
        let mut candidates = Vec::new();
        for object in objects.iter().filter(|object| self.shows_points(object) && self.is_focused(object)) {
            if let Some(CurveObject { curve, .. }) = object.as_spline() {
                let nodes = &curve.spline().nodes;
                let sides = curve.spline().side_count();
                let near = curve
                    .stretches()
                    .filter(|(_, bounds)| self.is_under(*bounds, position))
                    .flat_map(|(nodes, _)| nodes);
                let distance = |side: usize| {
                    self.distance_to_side(position, [side, side + 1].map(|node| nodes[node % nodes.len()].position))
                };
                candidates.extend(
                    near.filter(|&side| side < sides).map(|side| (distance(side) + 3.0, Target::Side(object.id, side))),
                );
            }
            let Some(surface) = object.shape.net() else { continue };
            for along in Along::BOTH {
                for first in surface.patch().row_through(0, along.other()) {
                    let corners = net_line(surface, first, along);
                    let distances =
                        corners.clone().zip(corners.skip(1)).map(|ends| self.distance_to_side(position, ends.into()));
                    candidates
                        .push((distances.fold(f64::INFINITY, f64::min) + 5.0, Target::Row(object.id, first, along)));
                }
            }
        }
        for object in objects {
            for outline in object.implicit().map_or(&[][..], |curve| curve.outlines()) {
                // A spline that was made of it lies on top, and comes first.
                let found = self.nearest_within(outline, position, REACH);
                candidates.extend(found.map(|(_, distance)| (distance + 1.0, Target::Fill(object.id))));
            }
        }
        let curves = self
            .curves_near(objects, position)
            .into_iter()
            .map(|(object, u, distance)| (distance, Target::Curve(object.id, u)));
        nearest(curves.chain(candidates), REACH + 1.0)
    }

    /// The curves within reach, each with its nearest parameter and its distance in points.
    pub fn curves_near<'o>(&self, objects: &[&'o Object], position: DVec2) -> Vec<(CurveObject<'o>, f64, f64)> {
        let near = |object: CurveObject<'o>| {
            self.nearest_within(object.curve, position, REACH).map(|(u, distance)| (object, u, distance))
        };
        objects.iter().filter_map(|object| near(object.as_curve()?)).collect()
    }

    /// The parameter of a curve that looks nearest to `position`.
    pub fn nearest_on(&self, curve: &Curve, position: DVec2) -> Option<f64> {
        let to_ends = curve.runs().map(|run| self.camera.screen_from_world(run.ends[0]).distance(position) + 1.0);
        self.nearest_within(curve, position, to_ends.fold(self.camera.size.length(), f64::min)).map(|(u, _)| u)
    }

    /// Halves the parts that could be nearer than the best so far, until they are specks.
    fn nearest_within(&self, curve: &Curve, position: DVec2, mut reach: f64) -> Option<(f64, f64)> {
        let camera = self.camera;
        let mut best = None;
        for run in curve.runs() {
            if !camera.touches(run.bounds, position, DVec2::splat(reach)) {
                continue;
            }
            for piece in run.pieces(curve.nurbs()) {
                piece.subdivide(&mut |part, smallest| {
                    let bounds = part.bounds();
                    if !camera.touches(bounds, position, DVec2::splat(reach)) {
                        return false;
                    }
                    let is_speck = smallest || camera.size_on_screen(part) < 1.0;
                    let [from, to] = part.ends().map(|end| camera.screen_from_world(end));
                    let share = if is_speck {
                        ((position - from).dot(to - from) / from.distance_squared(to).max(MIN_SQUARED_CHORD))
                            .clamp(0.0, 1.0)
                    } else {
                        0.0
                    };
                    let distance = from.lerp(to, share).distance(position);
                    if distance <= reach {
                        reach = distance;
                        best = Some((part.domain[0] + share * (part.domain[1] - part.domain[0]), distance));
                    }
                    !is_speck
                });
            }
        }
        best
    }

    /// The surface or solid that is seen at `position`.
    pub fn first_hit<'o>(
        &self,
        objects: impl Iterator<Item = &'o Object>,
        position: DVec2,
    ) -> Option<(&'o Object, Hit)> {
        let ray = self.camera.ray(position);
        let near = objects.filter(|object| {
            object.shape.has_area() && self.camera.touches(object.shape.bounds(), position, DVec2::ZERO)
        });
        let hits =
            near.filter_map(|object| Some((object, object.shape.mesh()?.hit(ray.origin, ray.direction, ray.nearest)?)));
        hits.min_by(|a, b| a.1.distance.total_cmp(&b.1.distance))
    }

    /// The point on a surface or a solid that is seen at `position`.
    pub fn place_on_body(&self, position: DVec2) -> Option<DVec3> {
        let ray = self.camera.ray(position);
        self.first_hit(self.design.visible(), position).map(|(_, hit)| ray.origin + ray.direction * hit.distance)
    }

    /// The edge of a body that is under `position`, or else the face.
    pub fn part_of_body(&self, object: &Object, position: DVec2) -> Option<BodyPart> {
        /// The viewing mesh is well within this share of the body's size of its faces.
        const OFF_MESH: f64 = 0.01;
        /// In points. It is less than the usual reach, so that a narrow face can be clicked too.
        const EDGE_REACH: f64 = 3.0;
        let brep = object.body().filter(|body| body.net().is_none())?.brep();
        let ray = self.camera.ray(position);
        let (_, hit) = self.first_hit([object].into_iter(), position)?;
        let point = ray.origin + ray.direction * hit.distance;
        let face = brep.face_at(point, OFF_MESH * object.shape.bounds().size())?;
        let own = brep.edges().iter().enumerate().filter(|(_, uses)| uses.iter().any(|used| used.trim.face == face));
        let distances = own.map(|(edge, uses)| {
            let nearest = Locator::new(brep.edge_curve(uses)).closest(point).point;
            (edge, self.camera.screen_from_world(nearest).distance(position))
        });
        let nearest = distances.filter(|(_, distance)| *distance <= EDGE_REACH).min_by(|a, b| a.1.total_cmp(&b.1));
        Some(nearest.map_or(BodyPart::Face(face), |(edge, _)| BodyPart::Edge(edge)))
    }

    pub fn is_behind_surface(&self, point: DVec3) -> bool {
        let position = self.camera.screen_from_world(point);
        let in_front = |seen: DVec3| self.camera.view_from_world(seen).z - self.camera.view_from_world(point).z;
        !self.camera.shows(position, 0.0) || self.place_on_body(position).is_some_and(|seen| in_front(seen) > 8.0)
    }
}
