//! Snapping a dragged or placed point.

use glam::{DVec2, DVec3};

use crate::analysis::{Form, Intersection, intersections};
use crate::document::{CurveObject, Object, ObjectId};
use crate::scene::draw::grid;
use crate::scene::{Align, DisplayList, Overlay, REACH, Scene, Stroke};

use crate::nurbs::{NurbsCurve, Side};
use crate::operations::Aid;
use crate::shapes::{Curve, End};

/// What the pointer snaps to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(default)]
pub struct Snapping {
    pub grid: bool,
    pub points: bool,
    pub curves: bool,
}

impl Default for Snapping {
    fn default() -> Self {
        Self { grid: false, points: true, curves: true }
    }
}

impl Snapping {
    /// What holding Ctrl gives: freedom if the grid snaps, and every snap if it does not.
    pub fn inverted(self) -> Self {
        Self { grid: !self.grid, points: !self.grid, curves: !self.grid }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Snap {
    pub point: DVec3,
    /// What was snapped to, for the label; the grid needs none.
    pub what: Option<&'static str>,
}

impl Snap {
    fn to(point: DVec3, what: &'static str) -> Self {
        Self { point, what: Some(what) }
    }

    pub fn draw(&self, list: &mut DisplayList) {
        let at = list.camera.screen_from_world(self.point);
        let color = list.palette.accent;
        if let Some(what) = self.what {
            list.plate(at, DVec2::splat(17.0), 2.0, color.faded(0.0), Stroke::solid(1.5, color));
            list.text(at + DVec2::new(14.0, 16.0), Align::Left, what.to_owned(), 11.0, color);
        }
    }
}

impl Scene<'_> {
    /// The grid's finest step at this zoom.
    pub fn grid_step(&self) -> f64 {
        grid::steps(&self.camera).minor
    }

    /// Puts a point on the axes that are drawn close beside it, as a profile to revolve needs.
    pub fn snap_to_axes(&self, wanted: DVec3) -> Option<Snap> {
        let mut point = wanted;
        if let Some(on_mirror) = self.mirrors().find_map(|(through, normal)| self.on_line_seen(wanted, through, normal))
        {
            return Some(Snap::to(on_mirror, "mirror"));
        }
        for axis in self.camera.square_axes().filter(|_| self.overlays.shows(Overlay::Grid))? {
            if wanted[axis].abs() * self.camera.scale() <= REACH / 2.0 {
                point[axis] = 0.0;
            }
        }
        (point != wanted).then_some(Snap { point, what: Some("axis") })
    }

    /// The plane of each live mirror, by a point and its normal.
    fn mirrors(&self) -> impl Iterator<Item = (DVec3, DVec3)> {
        let mirrored = self
            .design
            .derivations()
            .filter(|(object, derivation)| !object.hidden && derivation.recipe.tool == "mirror");
        let aids = mirrored.filter_map(|(object, derivation)| Some(derivation.recipe.tool().ok()?.aids(&object.shape)));
        aids.flatten()
            .filter_map(|aid| if let Aid::Plane { through, normal } = aid { Some((through, normal)) } else { None })
    }

    /// The foot of a point on a plane that is seen edge on, if that is close by.
    pub fn on_line_seen(&self, wanted: DVec3, through: DVec3, normal: DVec3) -> Option<DVec3> {
        let normal = normal.try_normalize().filter(|normal| normal[self.camera.work_axes()[2]] == 0.0)?;
        let height = (wanted - through).dot(normal);
        (height.abs() * self.camera.scale_at(wanted) <= REACH).then(|| wanted - normal * height)
    }

    /// Where `wanted` snaps to. `moving` tells the points that are being dragged, which attract nothing.
    pub fn snap(
        &self,
        wanted: DVec3,
        snapping: Snapping,
        moving: impl Fn(ObjectId, Option<usize>) -> bool,
    ) -> Option<Snap> {
        let position = self.camera.screen_from_world(wanted);
        let is_near = |object: &&Object| self.is_under(object.shape.bounds(), position);
        let objects: Vec<&Object> = self.design.visible().filter(is_near).collect();
        let mut candidates = Vec::new();
        if snapping.points {
            for object in &objects {
                candidates.extend(self.point_snaps(object, wanted, &moving));
            }
        }
        let still: Vec<&Object> =
            objects.into_iter().filter(|object| snapping.curves && !moving(object.id, None)).collect();
        let mut curves = self.curves_near(&still, position);
        curves.retain(|(object, u, _)| self.is_level_with(wanted, object.curve.nurbs().at(*u)));
        curves.truncate(4);
        let mut on_curve = None;
        for (index, &(object, u, distance)) in curves.iter().enumerate() {
            let nurbs = object.curve.nurbs();
            let stretch = stretch_around(object, u);
            for knot in nurbs.knots().span_domain(nurbs.knots().span(u, Side::After)) {
                candidates.push(Snap::to(nurbs.at(knot), "knot"));
            }
            if let Some(own) = &stretch {
                for other in curves[..index].iter().filter_map(|&(other, u, _)| stretch_around(other, u)) {
                    for [u, _] in intersections(own, &other, 0.0).iter().flat_map(Intersection::limits) {
                        candidates.push(Snap::to(own.at(u), "intersection"));
                    }
                }
            }
            // A whole curve is a large target, so it pulls from half as far.
            if on_curve.is_none() && distance <= REACH / 2.0 {
                on_curve = Some(Snap::to(nurbs.at(u), "on curve"));
            }
        }
        let distance = |snap: &Snap| self.camera.screen_from_world(snap.point).distance(position);
        let near = candidates.into_iter().filter(|snap| distance(snap) <= REACH);
        let on_grid = || Snap { point: self.camera.rounded(wanted, self.grid_step()), what: None };
        near.min_by(|a, b| distance(a).total_cmp(&distance(b))).or(on_curve).or_else(|| snapping.grid.then(on_grid))
    }

    /// In space, much that lines up with the pointer is far in front of it or far behind.
    fn is_level_with(&self, wanted: DVec3, point: DVec3) -> bool {
        self.camera.is_plan() || point.distance(wanted) * self.camera.scale_at(wanted) < 5.0 * REACH
    }

    /// The object's control points and ends that may attract `wanted`.
    fn point_snaps(
        &self,
        object: &Object,
        wanted: DVec3,
        moving: impl Fn(ObjectId, Option<usize>) -> bool,
    ) -> Vec<Snap> {
        let position = self.camera.screen_from_world(wanted);
        let shape = &object.shape;
        let is_moving = moving(object.id, None);
        let is_open = object.curve().is_some_and(|curve| !curve.spline().closed);
        let nodes = match object.as_spline() {
            // On a dense curve, the neighbours of a dragged point would catch it at every step.
            Some(_) if is_moving && self.size_on_screen(object) < 20.0 * shape.point_count() as f64 => {
                if is_open {
                    vec![0, shape.point_count() - 1]
                } else {
                    Vec::new()
                }
            }
            Some(spline) => spline
                .curve
                .stretches()
                .filter(|(_, bounds)| self.is_under(*bounds, position))
                .flat_map(|(nodes, _)| nodes)
                .collect(),
            None if is_moving => Vec::new(),
            None => (0..shape.point_count()).collect(),
        };
        let mut snaps = Vec::new();
        for node in nodes {
            if !moving(object.id, Some(node)) && self.is_level_with(wanted, shape.point(node)) {
                snaps.push(Snap::to(shape.point(node), "point"));
            }
        }
        if !is_moving && let Some(center) = object.curve().and_then(center_of_circle) {
            snaps.push(Snap::to(center, "centre"));
        }
        if is_open
            && !is_moving
            && let Some(curve) = object.curve()
        {
            snaps.extend(End::BOTH.map(|end| Snap::to(curve.end_point(end), "end")));
        }
        snaps
    }
}

/// Of a circle or an arc that has no grip there, as one from another program's file.
fn center_of_circle(curve: &Curve) -> Option<DVec3> {
    const MAX_POINTS: usize = 12;
    let form = Some(curve.nurbs()).filter(|form| form.is_rational() && form.points().len() <= MAX_POINTS)?;
    let slack = form.bounds().negligible();
    let center = |piece| if let Form::Arc { center, .. } = Form::of(piece, slack) { Some(center) } else { None };
    let centers: Vec<DVec3> = curve.pieces().map(center).collect::<Option<_>>()?;
    centers.iter().all(|other| other.distance(centers[0]) <= slack).then_some(centers[0])
}

/// The few spans on either side of `u`.
fn stretch_around(object: CurveObject, u: f64) -> Option<NurbsCurve> {
    let nurbs = object.curve.nurbs();
    let knots = nurbs.knots().in_domain();
    let span = nurbs.knots().span(u, Side::After) - nurbs.degree();
    nurbs.trimmed([knots[span.saturating_sub(8)], knots[(span + 9).min(knots.len() - 1)]]).ok()
}
