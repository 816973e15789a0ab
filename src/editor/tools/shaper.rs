//! The tools that draw a line, a rectangle, a circle, an arc or a regular polygon.

use glam::DVec2;

use super::Outline;
use super::placing::{Typed, draw_reading, draw_step};
use super::stops::Stops;
use super::work_plane::WorkPlane;
use crate::editor::{EditError, Modifiers, Pointer, Workspace};
use crate::numbers::rounded;
use crate::scene::{DisplayList, Stroke};

#[derive(Debug)]
pub struct Shaper {
    pub outline: Outline,
    /// Of a polygon.
    pub sides: usize,
    pub stops: Stops,
}

impl Shaper {
    pub fn new(outline: Outline) -> Self {
        Self { outline, sides: 6, stops: Stops::default() }
    }

    /// What can be typed now.
    pub fn prompt(&self) -> &'static str {
        match (self.outline, self.stops.placed.len()) {
            (Outline::Line | Outline::Arc, 0) => "Start: x, y",
            (Outline::Rectangle, 0) => "Corner: x, y, or size: 100 x 60",
            (Outline::Circle | Outline::Polygon, 0) => "Centre: x, y",
            (Outline::Rectangle, _) => "Size: width, height",
            (Outline::Circle, _) => "Radius, or diameter such as d5",
            (Outline::Polygon, _) => "Radius, or radius < angle",
            (Outline::Line, _) | (Outline::Arc, 1) => "End: x, y, length, or length < angle",
            (Outline::Arc, _) => "Radius, or a point on it: x, y",
        }
    }

    pub fn point_at(&mut self, workspace: &mut Workspace, pointer: Option<Pointer>) {
        workspace.snap = None;
        let Some(pointer) = pointer else { return };
        let first = self.stops.first();
        let is_square = self.outline == Outline::Rectangle && pointer.modifiers.shift;
        let modifiers = Modifiers { shift: pointer.modifiers.shift && !is_square, ..pointer.modifiers };
        let mut next = workspace.next_point(Pointer { modifiers, ..pointer }, first);
        if is_square && let Some(first) = first {
            let plane = WorkPlane::of(&workspace.camera);
            let size = plane.flat(next - first);
            next = first + plane.vector(size.signum() * size.abs().max_element());
        }
        self.stops.next = Some(next);
    }

    pub fn press(&mut self, workspace: &mut Workspace, pointer: Pointer) {
        self.point_at(workspace, Some(pointer));
        self.stops.press(pointer);
    }

    pub fn release(&mut self, workspace: &mut Workspace, pointer: Pointer) {
        if self.stops.release(pointer) {
            let outcome = self.add_if_whole(workspace);
            workspace.reported(outcome);
        }
    }

    pub fn place_typed(&mut self, workspace: &mut Workspace, text: &str) -> Result<(), String> {
        let plane = WorkPlane::of(&workspace.camera);
        let diameter = text.trim().strip_prefix(['d', 'D', 'ø', 'Ø', '⌀']).filter(|_| self.outline == Outline::Circle);
        let typed = match diameter {
            Some(diameter) => Typed::Length(workspace.length().read(diameter)? / 2.0),
            None => Typed::read(text, workspace.length())?,
        };
        if let (Outline::Rectangle, Typed::Step(_), None) = (self.outline, typed, self.stops.first()) {
            self.stops.placed.push(Default::default());
        }
        let first = self.stops.first();
        let point = match (self.outline, typed, &self.stops.placed[..]) {
            (Outline::Rectangle, Typed::Place(size, None), &[corner]) => corner + plane.vector(size),
            (Outline::Rectangle, Typed::Length(side), &[corner]) => corner + plane.vector(DVec2::splat(side)),
            (Outline::Circle | Outline::Polygon, Typed::Length(radius), &[center]) => center + plane.axes[0] * radius,
            (Outline::Arc, Typed::Length(radius), &[start, end]) => {
                let chord = plane.flat(end - start);
                let half = chord.length() / 2.0;
                if radius < half {
                    return Err(format!("these ends need a radius of at least {}", rounded(half, 7)));
                }
                let side = self.stops.next.map_or(1.0, |next| chord.perp_dot(plane.flat(next - start)).signum());
                let rise = half * half / (radius + (radius * radius - half * half).sqrt());
                start.midpoint(end) + plane.vector(chord.perp().normalize_or_zero() * side * rise)
            }
            _ => typed.point(&workspace.camera, first, self.stops.next)?,
        };
        self.stops.placed.push(point);
        self.add_if_whole(workspace).map_err(|error| error.to_string())?;
        if self.stops.placed.is_empty() {
            workspace.bring_whole_into_view();
        }
        Ok(())
    }

    /// A last point that makes no outline is taken back.
    fn add_if_whole(&mut self, workspace: &mut Workspace) -> Result<(), EditError> {
        if self.stops.placed.len() < self.outline.point_count() {
            return Ok(());
        }
        let curve = self.outline.curve(&self.stops.placed, WorkPlane::of(&workspace.camera), self.sides);
        self.stops.placed.pop();
        let name = self.outline.name();
        let id = workspace.draft(&format!("Draw {}", name.to_lowercase()), |design| {
            let object = design.push(curve?);
            object.name = format!("{name} {}", object.id.0 + 1);
            Ok(object.id)
        })?;
        workspace.commit();
        workspace.select_object(id, false);
        self.stops = Stops::default();
        Ok(())
    }

    pub fn draw(&self, list: &mut DisplayList) {
        let Some(first) = self.stops.first() else { return };
        let stroke = Stroke::solid(2.0, list.palette.accent);
        let plane = WorkPlane::of(&list.camera);
        let points = self.stops.all();
        for &point in &self.stops.placed {
            list.disc(list.camera.screen_from_world(point), 3.0, list.palette.accent, stroke);
        }
        let Some(next) = self.stops.next.filter(|&next| next != first) else { return };
        if points.len() < self.outline.point_count() {
            list.polyline([first, next], Stroke::dashed(1.2, list.palette.accent));
        } else if let Ok(curve) = self.outline.curve(&points, plane, self.sides) {
            list.curve(&curve, stroke);
        }
        let size = plane.flat(next - first).abs();
        match self.outline {
            Outline::Rectangle => draw_reading(list, next, format!("{} × {}", rounded(size.x, 4), rounded(size.y, 4))),
            Outline::Circle => draw_reading(list, next, format!("radius {}", rounded(size.length(), 4))),
            Outline::Arc if points.len() == 3 => {}
            Outline::Line | Outline::Polygon | Outline::Arc => draw_step(list, first, next),
        }
    }
}
