//! The things to drag: points, tangent arrows and rings.

use glam::{DVec2, DVec3};

use super::badges::Badge;
use crate::document::Object;
use crate::numbers::rounded;
use crate::nurbs::Along;
use crate::scene::{Align, DisplayList, Scene, Stroke, Target};
use crate::shapes::{Handle, Shape};

/// A weight's ring grows by this many points each time the weight doubles.
const RING_PIXELS_PER_DOUBLING: f64 = 6.0;
/// With more of an object's points in view, only the selected ones are shown.
const MAX_HANDLES: usize = 2000;
/// A blob with more balls shows the rings of the selected ones only.
const MAX_RINGED_BALLS: usize = 8;
/// A ring or a label this far from its point may still be in view.
const MARGIN: f64 = 60.0;

#[derive(Clone, Copy)]
struct Emphasis {
    hovered: bool,
    selected: bool,
}

/// The indices before and after `index` in a row of `count`.
fn beside(index: usize, count: usize, closed: bool) -> [Option<usize>; 2] {
    let previous = (closed || index > 0).then(|| (index + count - 1) % count);
    let next = (closed || index + 1 < count).then(|| (index + 1) % count);
    [previous, next]
}

/// The points that a point is joined to by its polygon or net.
fn neighbours(shape: &Shape, node: usize) -> impl Iterator<Item = DVec3> + '_ {
    let nodes = match (shape, shape.net()) {
        (Shape::Curve(curve), _) if curve.definition().is_none() => {
            [beside(node, shape.point_count(), curve.spline().closed), [None; 2]]
        }
        (_, Some(surface)) => Along::BOTH.map(|along| {
            let patch = surface.patch();
            let cell = surface.patch().place(node);
            beside(along.of(cell), along.of(patch.size), patch.is_closed(along))
                .map(|index| Some(patch.node(along.pair(index?, along.other().of(cell)))))
        }),
        (Shape::Surface(surface), None) => {
            let [a, b, c, d] = surface.t_neighbours()[node];
            [[a, b], [c, d]]
        }
        (_, None) => [[None; 2]; 2],
    };
    nodes.into_iter().flatten().flatten().map(|other| shape.point(other))
}

impl Scene<'_> {
    /// The handles that are on show, and where. Out of focus, only a spline whose points have room shows them.
    pub fn handles(&self, object: &Object) -> Vec<(Handle, DVec2)> {
        let shape = &object.shape;
        let spline = object.as_spline();
        let focused = self.is_at_hand(object);
        let roomy = || {
            spline.is_some()
                && object.paint.is_hairline()
                && self.size_on_screen(object) > 14.0 * shape.point_count() as f64
        };
        if !self.shows_points(object) || object.locked || !(focused || roomy()) {
            return Vec::new();
        }
        let is_in_view = |node: &usize| self.camera.shows(self.camera.screen_from_world(shape.point(*node)), MARGIN);
        let mut nodes: Vec<usize> = match spline {
            Some(spline) if shape.is_heavy() => {
                let stretches = spline.curve.stretches().filter(|(_, bounds)| self.camera.sees(*bounds, MARGIN));
                stretches.flat_map(|(nodes, _)| nodes).take(MAX_HANDLES + 1).collect()
            }
            Some(_) => (0..shape.point_count()).collect(),
            None => (0..shape.point_count()).filter(is_in_view).take(MAX_HANDLES + 1).collect(),
        };
        if nodes.len() > MAX_HANDLES {
            nodes = self
                .selection
                .nodes_of(object.id)
                .filter(is_in_view)
                .step_by(self.selection.points.len() / MAX_HANDLES + 1)
                .collect();
        }
        if let Some(spline) = spline.map(|object| object.curve.spline()) {
            // A handle that is drawn into its anchor is out of the way, as are all of a curve that is out of focus.
            let is_shown = |anchor: usize, node: usize| focused && shape.point(anchor) != shape.point(node);
            nodes.retain(|&node| spline.anchor_of(node).is_none_or(|anchor| is_shown(anchor, node)));
        }
        let mut handles: Vec<Handle> = nodes.iter().copied().map(Handle::Point).collect();
        if focused && let Some(spline) = spline {
            for &node in &nodes {
                handles.extend(spline.curve.spline().tangents_at(node));
            }
        }
        handles
            .into_iter()
            .map(|handle| (handle, self.camera.screen_from_world(shape.tip(handle))))
            .filter(|(handle, at)| handle.partner().is_some() || self.camera.shows(*at, MARGIN))
            .collect()
    }

    /// The distance on screen from a point to its nearest neighbour.
    fn room(&self, shape: &Shape, node: usize) -> f64 {
        let at = self.camera.screen_from_world(shape.point(node));
        neighbours(shape, node)
            .filter(|&other| other != shape.point(node))
            .map(|other| self.camera.screen_from_world(other).distance(at))
            .fold(f64::INFINITY, f64::min)
    }

    /// The radius of the ring for a point's weight or a ball's size. Crowded points show theirs only when selected.
    pub fn ring(&self, object: &Object, node: usize) -> Option<f64> {
        let selected = || self.selection.points.contains(&(object.id, node));
        if let Some((solid, blob)) = object.solid().and_then(|solid| Some((solid, solid.blob()?))) {
            let radius = blob.lone_radius(&blob.balls[node]).unwrap_or(blob.balls[node].radius / 2.0);
            let on_screen = radius * solid.magnification() * self.camera.scale_at(object.shape.point(node));
            return (blob.balls.len() <= MAX_RINGED_BALLS || selected()).then(|| on_screen.clamp(14.0, 4000.0));
        }
        let weight = object.shape.weight(node)?;
        if !self.is_focused(object) {
            return None;
        }
        let is_wanted = selected() || (object.curve().is_some() && self.room(&object.shape, node) > 44.0);
        is_wanted.then(|| (18.0 + RING_PIXELS_PER_DOUBLING * weight.log2()).clamp(11.0, 54.0))
    }

    pub(super) fn draw_handles(&self, list: &mut DisplayList, object: &Object, badges: &[Badge]) {
        let palette = list.palette;
        let mut last_drawn = DVec2::INFINITY;
        let mut taken = Vec::from_iter(badges.iter().map(Badge::area));
        let (points, tangents): (Vec<_>, Vec<_>) =
            self.handles(object).into_iter().partition(|(handle, _)| handle.partner().is_none());
        for (handle, tip) in tangents {
            let color = palette.point(handle.node());
            let hovered = self.hover == Some(Target::Handle(object.id, handle));
            let ends = [object.shape.point(handle.node()), object.shape.tip(handle)];
            let base = self.camera.screen_from_world(ends[0]);
            list.polyline(ends, Stroke::solid(if hovered { 2.0 } else { 1.3 }, color));
            if matches!(handle, Handle::Leaving(_)) {
                let length = (if hovered { 12.0_f64 } else { 9.0 }).min(base.distance(tip) / 2.0 + 3.0);
                list.arrowhead(tip + (tip - base).normalize_or_zero() * length / 2.0, tip - base, length, color);
            } else {
                list.disc(tip, if hovered { 4.5 } else { 3.0 }, palette.canvas, Stroke::solid(1.3, color));
            }
        }
        for (handle, at) in points {
            let hovered = self.hover.and_then(Target::point) == Some((object.id, handle.node()));
            let selected = self.selection.points.contains(&(object.id, handle.node()));
            if hovered || selected || at.distance(last_drawn) > 2.0 {
                self.draw_point(list, object, handle.node(), Emphasis { hovered, selected }, &mut taken);
                last_drawn = at;
            }
        }
    }

    /// `taken` has the middle and the half size of each badge and label so far.
    fn draw_point(
        &self,
        list: &mut DisplayList,
        object: &Object,
        node: usize,
        Emphasis { hovered, selected }: Emphasis,
        taken: &mut Vec<[DVec2; 2]>,
    ) {
        let palette = list.palette;
        let shape = &object.shape;
        let at = self.camera.screen_from_world(shape.point(node));
        if !self.is_at_hand(object) {
            let outline = Stroke::solid(1.2, palette.object(object.color).faded(0.8));
            list.disc(at, if hovered { 4.5 } else { 2.6 }, palette.canvas, outline);
            return;
        }
        let color = palette.point(node);
        let room = self.room(shape, node);
        let ring = self.ring(object, node);
        let radius = (room / 4.0).clamp(2.6, 4.8) + if hovered { 1.6 } else { 0.0 };
        if let Some(ring) = ring {
            let held = self.hover == Some(Target::Ring(object.id, node));
            list.ring(at, ring, if held { Stroke::solid(2.2, color) } else { Stroke::solid(1.2, color.faded(0.6)) });
        }
        if selected {
            list.disc(at, radius + 3.2, palette.accent.faded(0.25), Stroke::solid(1.4, palette.text));
        }
        // Points on the shape are round, and those that steer it from a distance are square.
        let is_round = match shape {
            Shape::Curve(curve) if curve.definition().is_none() => curve.spline().is_on_curve(node),
            Shape::Surface(_) | Shape::Body(_) => shape.net().is_some_and(|net| net.patch().is_on_surface(node)),
            Shape::Curve(_) | Shape::Solid(_) | Shape::Implicit(_) => true,
        };
        let size = DVec2::splat(2.0 * radius);
        let is_handle = object.as_spline().is_some_and(|object| object.curve.spline().anchor_of(node).is_some());
        let is_twist = shape.net().is_some_and(|surface| surface.patch().is_twist(node));
        if is_handle || is_twist {
            list.plate(at, size * 0.8, 1.0, palette.canvas, Stroke::solid(1.5, color));
        } else {
            list.plate(at, size, if is_round { radius as f32 } else { 1.5 }, color, Stroke::solid(1.2, palette.canvas));
        }
        // Names would pile up on a net or a blob.
        let is_named =
            room > 48.0 && shape.own_surface().is_none() && object.solid().is_none_or(|solid| solid.blob().is_none());
        if is_named || hovered {
            let weight = shape.weight(node).filter(|&weight| ring.is_some() && weight != 1.0);
            let label =
                shape.point_name(node) + &weight.map_or(String::new(), |weight| format!("  w {}", rounded(weight, 3)));
            let away = self.outward(shape, node);
            let half_size = DVec2::new(3.2 * label.chars().count() as f64, 6.0);
            let clearance = match ring {
                Some(ring) if object.solid().is_none() => ring,
                _ => radius + 3.0,
            };
            let distance = clearance + 4.0 + (away.abs() * half_size).element_sum();
            let mut locations = [away, -away].map(|side| at + side * distance).into_iter();
            let is_free = |location: &DVec2| {
                taken.iter().all(|&[middle, half]| (*location - middle).abs().cmpgt(half + half_size + 2.0).any())
            };
            if let Some(location) = locations.find(is_free) {
                taken.push([location, half_size]);
                if object.curve().is_none() {
                    list.tag(location, label, color);
                } else {
                    list.text(location, Align::Center, label, 11.0, color);
                }
            }
        }
    }

    /// The direction on screen that leads away from the neighbouring points.
    fn outward(&self, shape: &Shape, node: usize) -> DVec2 {
        let here = shape.point(node);
        let ways: Vec<DVec2> = neighbours(shape, node)
            .map(|other| self.camera.screen_vector_at(here, here - other).normalize_or_zero())
            .collect();
        let sum: DVec2 = ways.iter().sum();
        if sum.length() > 0.2 {
            sum.normalize()
        } else {
            ways.first().and_then(|way| way.perp().try_normalize()).unwrap_or(DVec2::NEG_Y)
        }
    }
}
