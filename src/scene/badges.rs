//! Continuity badges. Where they would crowd, the worst joints keep their place.

use std::collections::HashMap;

use glam::DVec2;

use super::{Align, Overlay, Sketch, Stage, Stroke};
use crate::analysis::Level;
use crate::document::{Object, SitedJoint};

const SIZE: DVec2 = DVec2::new(43.0, 16.0);

/// Two badges keep at least this far apart.
const CLEARANCE: DVec2 = DVec2::new(62.0, 30.0);

#[derive(Clone, Copy, Debug)]
pub struct Badge {
    pub joint: SitedJoint,
    pin: Option<Level>,
    anchor: DVec2,
    pub center: DVec2,
}

impl Badge {
    pub fn overlaps(&self, center: DVec2, half_size: DVec2) -> bool {
        (center - self.center).abs().cmple(SIZE / 2.0 + half_size + 2.0).all()
    }

    pub fn draw(&self, sketch: &mut Sketch, hovered: bool) {
        let (palette, continuity) = (sketch.palette, &self.joint.continuity);
        let color = palette.continuity(continuity);
        let outline = if hovered { Stroke::solid(1.5, color) } else { Stroke::solid(1.0, color.faded(0.55)) };
        sketch.screen_polyline([self.anchor, self.center], Stroke::solid(1.0, color.faded(0.55)));
        // The shape repeats the colour's message: a corner or a gap gets a square badge.
        let rounding = if continuity.geometric > 0 { 8.0 } else { 2.0 };
        sketch.plate(self.center, SIZE, rounding, palette.canvas.mixed(color, 0.13), outline);
        sketch.text(self.center, Align::Center, continuity.to_string(), 10.5, color);
        if let Some(level) = self.pin {
            let color = if continuity.meets(level) { palette.text } else { palette.error };
            let (point, head) = (self.center + DVec2::new(17.0, -4.0), self.center + DVec2::new(23.0, -12.0));
            sketch.screen_polyline([point, head], Stroke::solid(1.5, color));
            sketch.disc(head, 3.5, color, Stroke::solid(1.0, color));
        }
    }
}

/// Positions on screen, filed by cell so that neighbours are quick to find.
#[derive(Default)]
struct Crowd(HashMap<[i64; 2], Vec<DVec2>>);

impl Crowd {
    fn cell(position: DVec2) -> [i64; 2] {
        (position / CLEARANCE).floor().to_array().map(|index| index as i64)
    }

    fn add(&mut self, position: DVec2) {
        self.0.entry(Self::cell(position)).or_default().push(position);
    }

    fn has_any_within(&self, position: DVec2, reach: DVec2) -> bool {
        let [column, row] = Self::cell(position);
        let cells = (column - 1..=column + 1).flat_map(|column| (row - 1..=row + 1).map(move |row| [column, row]));
        cells.filter_map(|cell| self.0.get(&cell)).flatten().any(|other| (*other - position).abs().cmplt(reach).all())
    }
}

impl Stage<'_> {
    pub fn badges(&self) -> Vec<Badge> {
        if !self.overlays.shows(Overlay::Continuity) {
            return Vec::new();
        }
        let camera = self.camera;
        let anchor_of = |joint: &SitedJoint| camera.screen_from_world(joint.continuity.position());
        let in_view = self.design.visible().filter(|object| self.is_in_view(object));
        let mut joints: Vec<SitedJoint> = in_view.flat_map(Object::joints).chain(self.design.contacts()).collect();
        joints.retain(|joint| camera.shows(anchor_of(joint), 0.0));
        let pin_of = |joint: &SitedJoint| self.design.pin_at(joint.site).map(|pin| pin.level);
        joints.sort_by_key(|joint| (pin_of(joint).is_none(), joint.continuity.rank()));

        let (mut handles, mut placed, mut badges) = (Crowd::default(), Crowd::default(), Vec::new());
        for object in self.design.visible().filter(|object| self.is_focused(object)) {
            self.handles(object).filter(|(_, at)| camera.shows(*at, 0.0)).for_each(|(_, at)| handles.add(at));
        }
        for joint in joints {
            let (anchor, away) = (anchor_of(&joint), self.open_side(&joint));
            let places = [away, -away].map(|side| anchor + side * (14.0 + (side.abs() * SIZE / 2.0).element_sum()));
            let mut free = places.into_iter().filter(|&place| !placed.has_any_within(place, CLEARANCE));
            // A joint that lost its first place to a badge gives way, rather than line the other side too.
            if free.clone().next() != Some(places[0]) && joint.continuity.geometric == 2 {
                continue;
            }
            let clear = |place: &DVec2| {
                !handles.has_any_within(*place, SIZE / 2.0 + 7.0) && camera.shows(*place, -SIZE.y / 2.0)
            };
            if let Some(center) = free.clone().find(clear).or_else(|| free.next()) {
                placed.add(center);
                badges.push(Badge { joint, pin: pin_of(&joint), anchor, center });
            }
        }
        badges
    }

    /// The direction on screen in which a badge is least in the way.
    fn open_side(&self, joint: &SitedJoint) -> DVec2 {
        let continuity = &joint.continuity;
        let on_screen = |vector: Option<_>| self.camera.screen_vector(vector.unwrap_or_default()).normalize_or_zero();
        let (arriving, leaving) = (on_screen(continuity.before.tangent), on_screen(continuity.after.tangent));
        if arriving.dot(leaving) < 0.9
            && let Some(outside_corner) = (arriving - leaving).try_normalize()
        {
            return outside_corner;
        }
        // Control points and the comb lie outside a bend, so a smooth joint's badge goes inside.
        let normal = arriving.perp().try_normalize().unwrap_or(DVec2::NEG_Y);
        let bend = on_screen(continuity.before.curvature) + on_screen(continuity.after.curvature);
        if normal.dot(bend) < 0.0 { -normal } else { normal }
    }
}
