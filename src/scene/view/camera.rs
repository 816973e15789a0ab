//! From the design to the screen and back, in the plane or in space.

use glam::{DMat3, DVec2, DVec3};

use crate::numbers::{nearest_multiple, turn};
use crate::nurbs::{Bounds, Piece};

/// In perspective, nothing is drawn that is nearer to the eye than this share of the way to the centre.
pub const NEAR: f64 = 0.02;
const DEGREES_PER_POINT: f64 = 0.4;
/// Beyond any screen, yet finite, so that distances to it still compare.
const OFF_SCREEN: DVec2 = DVec2::splat(-1e9);
/// A line of sight counts as at least this steep to the work plane, so that it always meets it.
const MIN_SIGHT_SLOPE: f64 = 0.02;
/// Within this sine of the line of sight, the least move of the pointer would leap along a line.
const END_ON: f64 = 0.05;
/// With the origin this many points away, a point on screen still spans hundreds of steps of an `f64`.
const MAX_POINTS_FROM_ORIGIN: f64 = 1e13;
/// The centre counts as at least this far from the origin, so that zoom stops there too.
const MIN_COORDINATE: f64 = 1e-9;
/// Zoomed out this far, the largest coordinate that is allowed is a point from the origin.
const MIN_SCALE: f64 = 1e-40;

/// A direction to look from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum View {
    Top,
    Front,
    Side,
    Bottom,
    Back,
    Left,
    Oblique,
}

impl View {
    pub const ALL: [Self; 7] =
        [Self::Top, Self::Front, Self::Side, Self::Bottom, Self::Back, Self::Left, Self::Oblique];

    pub fn name(self) -> &'static str {
        match self {
            Self::Top => "top",
            Self::Front => "front",
            Self::Side => "side",
            Self::Bottom => "bottom",
            Self::Back => "back",
            Self::Left => "left",
            Self::Oblique => "oblique",
        }
    }

    /// Degrees round the z axis, and above the ground.
    fn angles(self) -> DVec2 {
        match self {
            Self::Top => DVec2::new(0.0, 90.0),
            Self::Front => DVec2::new(0.0, 0.0),
            Self::Side => DVec2::new(90.0, 0.0),
            Self::Bottom => DVec2::new(0.0, -90.0),
            Self::Back => DVec2::new(180.0, 0.0),
            Self::Left => DVec2::new(-90.0, 0.0),
            Self::Oblique => DVec2::new(32.0, 26.0),
        }
    }
}

/// A line of sight. Only distances above `nearest` are in front of the eye.
#[derive(Clone, Copy, Debug)]
pub struct Ray {
    pub origin: DVec3,
    pub direction: DVec3,
    pub nearest: f64,
}

/// Screen positions are in points from the top left of the view, y down. View coordinates are in
/// points from the centre: right, up and towards the eye.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Camera {
    center: DVec3,
    /// Points on screen for each unit of the design, at the depth of the centre.
    scale: f64,
    pub size: DVec2,
    /// `None` is the flat view down the z axis, which cannot be orbited.
    angles: Option<DVec2>,
    view_from_world: DMat3,
    /// The world's axes that run across and up the screen, if the view is along the third.
    square_axes: Option<[usize; 2]>,
    /// A view along an axis is orthographic whatever this says.
    pub perspective: bool,
    /// The planes that are drawn in pass through this point.
    pub work_origin: DVec3,
}

impl Camera {
    pub fn new(size: DVec2) -> Self {
        Self {
            center: DVec3::ZERO,
            scale: 6.0,
            size,
            angles: None,
            view_from_world: DMat3::IDENTITY,
            square_axes: Some([0, 1]),
            perspective: true,
            work_origin: DVec3::ZERO,
        }
    }

    pub fn is_plan(&self) -> bool {
        self.angles.is_none()
    }

    pub fn looks_from(&self, view: View) -> bool {
        self.angles == Some(view.angles())
    }

    /// `None` is the flat view.
    pub fn look_from(&mut self, view: Option<View>) {
        self.set_angles(view.map(View::angles));
    }

    pub fn orbit(&mut self, by: DVec2) {
        let turned = |angles: DVec2| {
            DVec2::new(
                (angles.x - DEGREES_PER_POINT * by.x) % 360.0,
                (angles.y + DEGREES_PER_POINT * by.y).clamp(-90.0, 90.0),
            )
        };
        self.set_angles(self.angles.map(turned));
    }

    fn set_angles(&mut self, angles: Option<DVec2>) {
        let around = angles.unwrap_or(View::Top.angles());
        let world_from_view = turn(DVec3::Z, around.x) * turn(DVec3::X, 90.0 - around.y);
        self.angles = angles;
        self.view_from_world = world_from_view.transpose();
        self.square_axes =
            (around % 90.0 == DVec2::ZERO).then(|| [0, 1].map(|side| world_from_view.col(side).abs().max_position()));
    }

    pub fn square_axes(&self) -> Option<[usize; 2]> {
        self.square_axes
    }

    /// The axes of the plane that is drawn in, and its normal: the screen's in a view along an axis, else the ground's.
    pub fn work_axes(&self) -> [usize; 3] {
        let [across, up] = self.square_axes.unwrap_or([0, 1]);
        [across, up, 3 - across - up]
    }

    pub fn center(&self) -> DVec3 {
        self.center
    }

    pub fn rotation(&self) -> DMat3 {
        self.view_from_world
    }

    /// One over the distance to the eye in points; 0 without perspective.
    pub fn convergence(&self) -> f64 {
        if self.perspective && self.square_axes.is_none() { (1.5 * self.size.length()).recip() } else { 0.0 }
    }

    /// How many times smaller things look at this depth than at the centre.
    pub fn shrinkage(&self, depth: f64) -> f64 {
        1.0 - depth * self.convergence()
    }

    pub fn scale(&self) -> f64 {
        self.scale
    }

    pub fn scale_at(&self, point: DVec3) -> f64 {
        self.scale_within(Bounds { min: point, max: point })
    }

    /// The scale at the part of a box that is nearest to the eye.
    pub fn scale_within(&self, bounds: Bounds) -> f64 {
        if self.square_axes.is_some() {
            return self.scale;
        }
        let (middle, half) = self.box_in_view(bounds);
        self.scale / self.shrinkage(middle.z + half.z).max(NEAR)
    }

    /// The piece looks no larger than this, in points.
    pub fn size_on_screen(&self, piece: &Piece) -> f64 {
        if self.convergence() > 0.0 {
            let bounds = piece.bounds();
            return bounds.size() * self.scale_within(bounds);
        }
        // Without perspective, any length along the line of sight stays in view, and must not count.
        Bounds::of(piece.points().map(|point| self.view_from_world(point).with_z(0.0))).size()
    }

    /// The length in the design of `points` on screen.
    pub fn world_length(&self, points: f64) -> f64 {
        points / self.scale
    }

    pub fn view_from_world(&self, point: DVec3) -> DVec3 {
        self.view_from_world * (point - self.center) * self.scale
    }

    /// A point behind the eye is far off the screen.
    pub fn screen_from_view(&self, point: DVec3) -> DVec2 {
        let shrinkage = self.shrinkage(point.z);
        if shrinkage < NEAR / 2.0 { OFF_SCREEN } else { self.size / 2.0 + DVec2::new(point.x, -point.y) / shrinkage }
    }

    pub fn screen_from_world(&self, point: DVec3) -> DVec2 {
        self.screen_from_view(self.view_from_world(point))
    }

    /// The part of a segment that is in front of the eye, in view coordinates.
    pub fn segment_in_front(&self, ends: [DVec3; 2]) -> Option<[DVec3; 2]> {
        let [a, b] = ends.map(|end| self.view_from_world(end));
        let room = |end: DVec3| self.shrinkage(end.z) - NEAR;
        let cut = || a.lerp(b, room(a) / (room(a) - room(b)));
        match [a, b].map(|end| room(end) >= 0.0) {
            [true, true] => Some([a, b]),
            [true, false] => Some([a, cut()]),
            [false, true] => Some([cut(), b]),
            [false, false] => None,
        }
    }

    pub fn world_from_screen(&self, position: DVec2) -> DVec3 {
        self.center + self.world_vector(position - self.size / 2.0)
    }

    pub fn ray(&self, position: DVec2) -> Ray {
        let offset = (position - self.size / 2.0) * self.convergence();
        let direction = self.view_from_world.transpose() * DVec3::new(offset.x, -offset.y, -1.0);
        let nearest = (NEAR - 1.0) * direction.length() / (self.convergence() * self.scale);
        Ray { origin: self.world_from_screen(position), direction: direction.normalize(), nearest }
    }

    /// The point under `position` at the depth of `beside`, or else on the work plane.
    pub fn place_at(&self, position: DVec2, beside: Option<DVec3>) -> DVec3 {
        match beside.filter(|_| self.square_axes.is_none()) {
            Some(point) => {
                point + self.world_vector(position - self.screen_from_world(point)) * self.scale / self.scale_at(point)
            }
            None => self.on_work_plane(position, beside.unwrap_or(self.work_origin)),
        }
    }

    /// The point under `position` on the work plane through a point. The horizon gives a far point, not an endless one.
    pub fn on_work_plane(&self, position: DVec2, through: DVec3) -> DVec3 {
        let Ray { origin, direction, nearest } = self.ray(position);
        let normal = self.work_axes()[2];
        let slope = direction[normal].abs().max(MIN_SIGHT_SLOPE).copysign(direction[normal]);
        let mut point = origin + direction * ((through[normal] - origin[normal]) / slope).max(nearest);
        point[normal] = through[normal];
        point
    }

    /// How far along a line the point is that looks nearest to `position`, unless the line points at the eye.
    pub fn along_line(&self, position: DVec2, through: DVec3, along: DVec3) -> Option<f64> {
        let Ray { origin, direction, .. } = self.ray(position);
        let across = along.reject_from_normalized(direction);
        (across.length() > END_ON * along.length()).then(|| (origin - through).dot(across) / across.length_squared())
    }

    /// Rounds the coordinates that the pointer can change.
    pub fn rounded(&self, point: DVec3, step: f64) -> DVec3 {
        let is_free = |axis| self.square_axes.is_none_or(|axes| axes.contains(&axis));
        [0, 1, 2].map(|axis| if is_free(axis) { nearest_multiple(point[axis], step) } else { point[axis] }).into()
    }

    /// A short vector on screen, at the centre of the view.
    pub fn screen_vector(&self, vector: DVec3) -> DVec2 {
        self.screen_vector_at(self.center, vector)
    }

    pub fn screen_vector_at(&self, point: DVec3, vector: DVec3) -> DVec2 {
        let in_view = self.view_from_world(point);
        let step = self.view_from_world * vector * self.scale;
        let shrinkage = self.shrinkage(in_view.z).max(NEAR);
        (step + in_view * (step.z * self.convergence() / shrinkage)).truncate() * DVec2::new(1.0, -1.0) / shrinkage
    }

    pub fn world_vector(&self, vector: DVec2) -> DVec3 {
        self.view_from_world.transpose() * DVec3::new(vector.x, -vector.y, 0.0) / self.scale
    }

    /// The middle and the half size of a box around `bounds` in view coordinates.
    pub fn box_in_view(&self, bounds: Bounds) -> (DVec3, DVec3) {
        let half = (bounds.max - bounds.min) / 2.0;
        (self.view_from_world(bounds.min + half), self.view_from_world.abs() * half * self.scale)
    }

    /// Whether a box might reach into the rectangle on screen with this middle and half size.
    pub fn touches(&self, bounds: Bounds, position: DVec2, reach: DVec2) -> bool {
        let (middle, half) = self.box_in_view(bounds);
        let near = self.shrinkage(middle.z + half.z).max(NEAR);
        let far = self.shrinkage(middle.z - half.z);
        let aim = (position - self.size / 2.0) * DVec2::new(1.0, -1.0);
        let low = aim - reach;
        let high = aim + reach;
        far >= NEAR
            && (middle + half).truncate().cmpge((low * near).min(low * far)).all()
            && (middle - half).truncate().cmple((high * near).max(high * far)).all()
    }

    /// Whether a box might be in view, with a margin in points.
    pub fn sees(&self, bounds: Bounds, margin: f64) -> bool {
        self.touches(bounds, self.size / 2.0, self.size / 2.0 + margin)
    }

    pub fn shows(&self, position: DVec2, margin: f64) -> bool {
        position.cmpge(DVec2::splat(-margin)).all() && position.cmple(self.size + margin).all()
    }

    pub fn pan(&mut self, by: DVec2) {
        self.center -= self.world_vector(by);
        self.set_scale(self.scale);
    }

    /// Moves the centre to the depth of a point and keeps the picture, so that zooming closes in on that point.
    pub fn focus_on(&mut self, point: DVec3) {
        let depth = self.view_from_world(point).z;
        let scale = self.scale_at(point);
        self.center += self.view_from_world.row(2) * self.world_length(depth);
        self.set_scale(scale);
    }

    /// Zooms so that the point under `position` stays there.
    pub fn zoom_at(&mut self, position: DVec2, factor: f64) {
        let offset = self.world_vector(position - self.size / 2.0);
        self.set_scale(self.scale * factor);
        self.center += offset - self.world_vector(position - self.size / 2.0);
    }

    /// Shows all of these points.
    pub fn fit(&mut self, points: impl IntoIterator<Item = DVec3>) {
        let turned: Vec<DVec3> = points.into_iter().map(|point| self.view_from_world * point).collect();
        if turned.is_empty() {
            self.center = DVec3::ZERO;
            self.scale = Self::new(self.size).scale;
            return;
        }
        let middle = Bounds::of(turned.iter().copied()).center();
        let room = (self.size * 0.84 - 32.0).max(DVec2::ONE) / 2.0;
        let need = |offset: DVec3| (offset.truncate().abs() / room).max_element() + offset.z * self.convergence();
        let scale = turned.iter().map(|&point| need(point - middle)).fold(0.0, f64::max).recip();
        self.center = self.view_from_world.transpose() * middle;
        self.set_scale(if scale.is_finite() { scale } else { self.scale });
    }

    /// Zoom stops while a point on screen still spans many steps of an `f64`, so the picture is steady.
    fn set_scale(&mut self, scale: f64) {
        let finest = MAX_POINTS_FROM_ORIGIN / self.center.abs().max_element().max(MIN_COORDINATE);
        self.scale = scale.min(finest).max(MIN_SCALE);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn zooming_keeps_the_point_under_the_pointer() {
        let mut camera = Camera::new(DVec2::new(800.0, 600.0));
        camera.fit([DVec3::new(1e9, 1e9, 0.0), DVec3::new(1e9 + 4.0, 1e9 + 3.0, 0.0)]);
        let pointer = DVec2::new(100.0, 500.0);
        let point = camera.world_from_screen(pointer);
        for factor in [3.0, 1e30, 1e-3] {
            camera.zoom_at(pointer, factor);
            assert!(camera.screen_from_world(point).distance(pointer) < 0.01);
        }
    }

    #[test]
    fn in_perspective_a_point_is_found_again_under_its_pointer() {
        let mut camera = Camera::new(DVec2::new(800.0, 600.0));
        let point = DVec3::new(12.0, -30.0, 25.0);
        camera.look_from(Some(View::Oblique));
        let at = camera.screen_from_world(point);
        let Ray { origin, direction, .. } = camera.ray(at);
        assert!((point - origin).cross(direction).length() < 1e-9);
        assert!(camera.on_work_plane(at, DVec3::Z * 25.0).distance(point) < 1e-9);
        assert!((camera.along_line(at, point - 7.0 * DVec3::X, DVec3::X).unwrap() - 7.0).abs() < 1e-9);
        assert!(camera.screen_from_world(camera.place_at(at + 40.0, Some(point))).distance(at + 40.0) < 1e-9);
        camera.focus_on(point);
        camera.zoom_at(at, 50.0);
        assert!(camera.screen_from_world(point).distance(at) < 1e-6);
    }
}
