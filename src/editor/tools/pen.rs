//! The pen: a new curve, one click for each point.

use glam::{DVec2, DVec3};

use crate::document::{Object, ObjectId};
use crate::editor::{Command, EditError, Pointer, Workspace};
use crate::scene::{DisplayList, REACH, Stroke};
use crate::shapes::{Curve, Family, Spline};

/// A press this many points from the last one is the same point, as in a double-click.
const SAME_POINT: f64 = 4.0;

/// An arrow key moves the pen by this many points.
const KEY_STEP: f64 = 10.0;

#[derive(Debug)]
pub struct Pen {
    family: Family,
    points: Vec<DVec3>,
    /// Where the arrow keys have taken the pen. It stands in for the mouse until that moves.
    aim: Option<DVec2>,
    mouse: Option<Pointer>,
}

impl Pen {
    /// Draws in the family of the active curve.
    pub fn new(workspace: &Workspace) -> Self {
        let family = workspace
            .active()
            .and_then(Object::as_spline)
            .map_or(Family::OpenUniform, |object| object.curve.spline().family);
        Self { family, points: Vec::new(), aim: None, mouse: None }
    }

    pub fn placed(&self) -> usize {
        self.points.len()
    }

    /// If the press ends the drawing, says whether the curve is closed.
    pub fn press(&mut self, workspace: &mut Workspace, pointer: Pointer, double: bool) -> Option<bool> {
        if self.closes_at(workspace, pointer) {
            return Some(true);
        }
        if !is_near(workspace, self.points.last(), pointer, SAME_POINT) {
            let point = self.next_point(workspace, pointer);
            if self.points.last() != Some(&point) {
                self.points.push(point);
            }
        }
        self.preview(workspace, None);
        (double && self.points.len() > 1).then_some(false)
    }

    pub fn point_at(&mut self, workspace: &mut Workspace, mouse: Option<Pointer>) {
        let position = |pointer: Option<Pointer>| pointer.map(|pointer| pointer.position);
        if position(std::mem::replace(&mut self.mouse, mouse)) != position(mouse) {
            self.aim = None;
        }
        self.preview(workspace, self.aim.map(|_| self.aimed(workspace)).or(mouse));
    }

    /// Where a key would put the next point.
    fn aimed(&self, workspace: &Workspace) -> Pointer {
        let position = self.aim.or(self.mouse.map(|mouse| mouse.position)).unwrap_or(workspace.camera.size / 2.0);
        Pointer { position, modifiers: Default::default() }
    }

    /// Carries out a command that steers the pen, and returns as `press` does.
    pub fn obey(&mut self, workspace: &mut Workspace, command: Command) -> Option<bool> {
        let aimed = self.aimed(workspace);
        let travel = match command {
            Command::Nudge(direction) => direction.on_screen(),
            Command::NudgeFar(direction) => 10.0 * direction.on_screen(),
            Command::AddPoint => return self.press(workspace, aimed, false),
            _ => {
                self.points.pop();
                DVec2::ZERO
            }
        };
        if travel != DVec2::ZERO {
            self.aim = Some((aimed.position + KEY_STEP * travel).clamp(DVec2::ZERO, workspace.camera.size));
        }
        self.point_at(workspace, self.mouse);
        None
    }

    /// Shows the curve as it would be after a click at the pointer.
    fn preview(&self, workspace: &mut Workspace, pointer: Option<Pointer>) {
        workspace.snap = None;
        let closed = pointer.is_some_and(|pointer| self.closes_at(workspace, pointer));
        let free = |pointer: &Pointer| !closed && !is_near(workspace, self.points.last(), *pointer, SAME_POINT);
        let next = pointer.filter(free).map(|pointer| self.next_point(workspace, pointer));
        if self.draft(workspace, next, closed).is_err() {
            workspace.discard_draft();
        }
    }

    pub fn finish(&self, workspace: &mut Workspace, closed: bool) {
        workspace.snap = None;
        workspace.discard_draft();
        if self.points.len() > 1 {
            let outcome = self.draft(workspace, None, closed);
            workspace.conclude(outcome);
        }
    }

    fn closes_at(&self, workspace: &Workspace, pointer: Pointer) -> bool {
        self.points.len() > 2 && is_near(workspace, self.points.first(), pointer, REACH)
    }

    fn next_point(&self, workspace: &mut Workspace, pointer: Pointer) -> DVec3 {
        let last = self.points.last().copied();
        let pointed = workspace.camera.on_work_plane(pointer.position, last.unwrap_or_default());
        let landed = workspace.land(pointed, pointer.modifiers, |_, _| false);
        if pointer.modifiers.shift
            && let Some(mut locked) = last
        {
            let axis = (pointed - locked).abs().max_position();
            locked[axis] = landed[axis];
            return locked;
        }
        landed
    }

    fn draft(&self, workspace: &mut Workspace, next: Option<DVec3>, closed: bool) -> Result<ObjectId, EditError> {
        // Clamped knots would leave a corner at the seam, which nobody closing a loop expects.
        let family = if closed && self.family == Family::OpenUniform { Family::Uniform } else { self.family };
        let mut spline = Spline::new(Family::OpenUniform, self.points.iter().copied().chain(next));
        spline.set_closed(closed);
        spline.set_degree(3);
        spline.switch_to(family);
        let id = workspace.draft("Draw curve", |design| Ok(design.push(Curve::new(spline)?).id))?;
        workspace.select_object(id, false);
        Ok(id)
    }

    /// The keys' crosshair, the first point, which is no curve yet, and later the ring to click to close.
    pub fn draw(&self, list: &mut DisplayList) {
        if let Some(aim) = self.aim {
            for axis in DVec2::AXES {
                let arm = 11.0 * axis;
                list.screen_polyline([aim - arm, aim + arm], Stroke::solid(1.2, list.palette.text));
            }
        }
        if let Some(&first) = self.points.first() {
            let at = list.camera.screen_from_world(first);
            let color = list.palette.point(0);
            list.disc(at, 3.5, color, Stroke::solid(1.0, color));
            if self.points.len() > 2 {
                list.ring(at, REACH + 1.0, Stroke::solid(1.2, color));
            }
        }
    }
}

fn is_near(workspace: &Workspace, point: Option<&DVec3>, pointer: Pointer, reach: f64) -> bool {
    point.is_some_and(|&point| workspace.camera.screen_from_world(point).distance(pointer.position) <= reach)
}
