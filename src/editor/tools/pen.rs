//! The pen: a click places a point, and in the families that have handles a drag pulls them out.

use glam::{DVec2, DVec3};

use super::path::{Anchor, Ending, OpenEnd, Path, open_ends};
use super::placing::{Typed, draw_step};
use super::work_plane::WorkPlane;
use crate::document::Object;
use crate::editor::{Command, EditError, Pointer, Workspace};
use crate::operations::{Aid, Edit, tools};
use crate::scene::{DisplayList, REACH, Snap, Stroke};
use crate::shapes::Family;

/// A press this many points from the last one is the same point, as in a double-click.
const SAME_POINT: f64 = 4.0;

/// An arrow key moves the pen by this many points.
const KEY_STEP: f64 = 10.0;

/// A live image of what is drawn, in a mirror through the first point.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Symmetry {
    #[default]
    None,
    LeftRight,
    TopBottom,
}

#[derive(Debug)]
pub struct Pen {
    path: Path,
    pub symmetry: Symmetry,
    /// Until a family is asked for, a drag from the first point asks for Bézier.
    has_chosen_family: bool,
    /// Where the button went down, while it is down.
    pressed: Option<DVec2>,
    /// Whether the pointer has left that place since.
    is_pulling: bool,
    /// Where the next click would put a point.
    next: Option<DVec3>,
    /// Where the arrow keys have taken the pen. It stands in for the mouse until that moves.
    aim: Option<DVec2>,
    mouse: Option<Pointer>,
    is_done: bool,
}

impl Pen {
    /// Draws in the family of the active curve.
    pub fn new(workspace: &Workspace) -> Self {
        let family = workspace
            .active()
            .and_then(Object::as_spline)
            .map_or(Family::Bezier, |object| object.curve.spline().family);
        Self {
            path: Path { family, anchors: Vec::new(), continued: None, ending: None },
            symmetry: Symmetry::None,
            has_chosen_family: false,
            pressed: None,
            is_pulling: false,
            next: None,
            aim: None,
            mouse: None,
            is_done: false,
        }
    }

    pub fn family(&self) -> Family {
        self.path.family
    }

    pub fn has_handles(&self) -> bool {
        self.path.has_handles()
    }

    pub fn placed(&self) -> usize {
        self.path.anchors.len()
    }

    pub fn is_continuing(&self) -> bool {
        self.path.continued.is_some()
    }

    pub fn is_down(&self) -> bool {
        self.pressed.is_some()
    }

    /// Whether the drawing has been ended, and waits for [`Self::finish`].
    pub fn is_done(&self) -> bool {
        self.is_done
    }

    fn last(&self) -> Option<DVec3> {
        self.path.anchors.last().map(|anchor| anchor.position)
    }

    pub fn set_family(&mut self, workspace: &mut Workspace, family: Family) {
        self.path.family = family;
        self.has_chosen_family = true;
        self.point_at(workspace, self.mouse);
    }

    pub fn press(&mut self, workspace: &mut Workspace, pointer: Pointer, double: bool) {
        if self.path.anchors.is_empty()
            && let Some(end) = end_under(workspace, pointer)
        {
            self.continue_from(workspace, end);
        } else if let Some(path) = self.path_after_click(workspace, pointer) {
            self.path = path;
        }
        self.pressed = Some(pointer.position);
        self.is_pulling = false;
        self.is_done = double && self.placed() > 1;
        self.show(workspace, &self.path);
    }

    fn continue_from(&mut self, workspace: &mut Workspace, end: OpenEnd) {
        let Some(object) = workspace.design_at_rest().curve(end.object) else { return };
        self.path.family = object.curve.spline().family;
        self.path.continued = Some(end);
        self.path.anchors.push(Anchor::corner(end.point));
        workspace.select_object(end.object, false);
    }

    pub fn release(&mut self) {
        self.is_done |= self.pressed.take().is_some() && self.path.ending.is_some();
    }

    pub fn point_at(&mut self, workspace: &mut Workspace, mouse: Option<Pointer>) {
        let position = |pointer: Option<Pointer>| pointer.map(|pointer| pointer.position);
        if position(std::mem::replace(&mut self.mouse, mouse)) != position(mouse) {
            self.aim = None;
        }
        workspace.snap = None;
        let pointer = self.aim.map(|_| self.aimed(workspace)).or(mouse);
        let ahead = match (self.pressed, pointer) {
            (Some(pressed), Some(pointer)) => {
                self.pull_handles(workspace, pressed, pointer);
                None
            }
            (None, Some(pointer)) => self.path_after_click(workspace, pointer),
            (_, None) => None,
        };
        self.next = ahead.as_ref().and_then(|path| Some(path.anchors.last()?.position));
        self.show(workspace, ahead.as_ref().unwrap_or(&self.path));
    }

    /// With Alt, only the handle ahead moves, which makes a corner between two curves.
    fn pull_handles(&mut self, workspace: &mut Workspace, pressed: DVec2, pointer: Pointer) {
        self.is_pulling |= pressed.distance(pointer.position) > SAME_POINT;
        if self.is_pulling
            && self.placed() == 1
            && !self.has_chosen_family
            && !self.is_continuing()
            && !self.has_handles()
        {
            self.path.family = Family::Bezier;
        }
        let has_handles = self.has_handles();
        let Some(anchor) = self.path.anchors.last_mut().filter(|_| has_handles) else { return };
        if self.is_pulling {
            anchor.leaving = workspace.next_point(pointer, Some(anchor.position)) - anchor.position;
            if !pointer.modifiers.alt {
                anchor.arriving = -anchor.leaving;
            }
        }
    }

    /// `None` if the click is on the last point again.
    fn path_after_click(&self, workspace: &mut Workspace, pointer: Pointer) -> Option<Path> {
        let mut path = self.path.clone();
        let (anchor, ending) = match self.ending_under(workspace, pointer) {
            Some((anchor, ending, what)) => {
                workspace.snap = Some(Snap { point: anchor.position, what: Some(what) });
                (anchor, ending)
            }
            None if self.last().is_some_and(|last| is_near(workspace, last, pointer, SAME_POINT)) => return None,
            None => (Anchor::corner(self.landing(workspace, pointer)), None),
        };
        path.ending = ending;
        path.anchors.push(anchor);
        (self.last() != Some(anchor.position)).then_some(path)
    }

    /// The anchor for a click on the path's own start or on an open end, with the word for what it does.
    fn ending_under(&self, workspace: &Workspace, pointer: Pointer) -> Option<(Anchor, Option<Ending>, &'static str)> {
        let Some(&first) = self.path.anchors.first() else {
            return end_under(workspace, pointer).map(|end| (Anchor::corner(end.point), None, "continue"));
        };
        let is_loop = self.placed() > 2
            || (self.has_handles()
                && self.path.anchors.iter().any(|anchor| anchor.leaving != DVec3::ZERO)
                && self.placed() > 1);
        if !self.is_continuing() && is_loop && is_near(workspace, first.position, pointer, REACH) {
            return Some((first, Some(Ending::OwnStart), "close"));
        }
        let end = end_under(workspace, pointer).filter(|&end| Some(end) != self.path.continued)?;
        let is_own = self.path.continued.is_some_and(|continued| continued.object == end.object);
        let (ending, what) = if is_own { (Ending::OwnStart, "close") } else { (Ending::Other(end), "join") };
        Some((Anchor::corner(end.point), Some(ending), what))
    }

    fn landing(&self, workspace: &mut Workspace, pointer: Pointer) -> DVec3 {
        let point = workspace.next_point(pointer, self.last());
        let on_mirror =
            self.mirror(workspace).and_then(|(through, normal)| workspace.scene().on_line_seen(point, through, normal));
        if let Some(point) = on_mirror {
            workspace.snap = Some(Snap { point, what: Some("mirror") });
        }
        on_mirror.unwrap_or(point)
    }

    /// By a point and its normal.
    fn mirror(&self, workspace: &Workspace) -> Option<(DVec3, DVec3)> {
        let [across, up] = WorkPlane::of(&workspace.camera).axes;
        let normal = match self.symmetry {
            Symmetry::None => return None,
            Symmetry::LeftRight => across,
            Symmetry::TopBottom => up,
        };
        Some((self.path.anchors.first().filter(|_| !self.is_continuing())?.position, normal))
    }

    pub fn place_typed(&mut self, workspace: &mut Workspace, typed: Typed) -> Result<(), String> {
        let point = typed.point(&workspace.camera, self.last(), self.next)?;
        if self.last() == Some(point) {
            return Err("that is the last point again".into());
        }
        if self.placed() > 2 && !self.is_continuing() && point == self.path.anchors[0].position {
            self.path.ending = Some(Ending::OwnStart);
            self.is_done = true;
        }
        self.path.anchors.push(Anchor::corner(point));
        self.show(workspace, &self.path);
        Ok(())
    }

    /// Where a key would put the next point.
    fn aimed(&self, workspace: &Workspace) -> Pointer {
        let position = self.aim.or(self.mouse.map(|mouse| mouse.position)).unwrap_or(workspace.camera.size / 2.0);
        Pointer { position, modifiers: Default::default() }
    }

    /// Carries out a command that steers the pen.
    pub fn obey(&mut self, workspace: &mut Workspace, command: Command) {
        let aimed = self.aimed(workspace);
        let travel = match command {
            Command::Nudge(direction) => direction.on_screen(),
            Command::NudgeFar(direction) => 10.0 * direction.on_screen(),
            Command::AddPoint => {
                self.press(workspace, aimed, false);
                return self.release();
            }
            _ => {
                self.take_back();
                DVec2::ZERO
            }
        };
        if travel != DVec2::ZERO {
            self.aim = Some((aimed.position + KEY_STEP * travel).clamp(DVec2::ZERO, workspace.camera.size));
        }
        self.point_at(workspace, self.mouse);
    }

    fn take_back(&mut self) {
        self.path.anchors.pop();
        self.path.ending = None;
        self.pressed = None;
        if self.path.anchors.is_empty() {
            self.path.continued = None;
        }
    }

    fn show(&self, workspace: &mut Workspace, path: &Path) {
        if path.anchors.len() < 2 || self.draft(workspace, path).is_err() {
            workspace.discard_draft();
        }
    }

    pub fn finish(&self, workspace: &mut Workspace) {
        workspace.snap = None;
        workspace.discard_draft();
        if self.placed() > 1 {
            let outcome = self.draft(workspace, &self.path);
            workspace.conclude(outcome);
        }
    }

    fn draft(&self, workspace: &mut Workspace, path: &Path) -> Result<(), EditError> {
        let mirror = self.mirror(workspace);
        let id = workspace.draft("Draw curve", |design| {
            let id = path.add_to(design)?;
            if let Some((through, normal)) = mirror {
                let mirror = tools::Mirror { normal, through, joint: tools::MirrorJoint::Touching };
                design.edit(&Edit::new(mirror, [id]).following())?;
            }
            Ok(id)
        })?;
        workspace.select_object(id, false);
        Ok(())
    }

    /// What the curve itself does not show: the keys' crosshair, the mirror, the first point and the last handles.
    pub fn draw(&self, workspace: &Workspace, list: &mut DisplayList) {
        if let Some(aim) = self.aim {
            for axis in DVec2::AXES {
                let arm = 11.0 * axis;
                list.screen_polyline([aim - arm, aim + arm], Stroke::solid(1.2, list.palette.text));
            }
        }
        if let Some((through, normal)) = self.mirror(workspace) {
            list.aid(Aid::Plane { through, normal });
        }
        let (Some(first), Some(last)) = (self.path.anchors.first(), self.path.anchors.last()) else { return };
        let color = list.palette.point(0);
        let at = list.camera.screen_from_world(first.position);
        list.disc(at, 3.5, color, Stroke::solid(1.0, color));
        if self.placed() > 2 && !self.is_continuing() {
            list.ring(at, REACH + 1.0, Stroke::solid(1.2, color));
        }
        let line = Stroke::solid(1.2, list.palette.accent);
        for handle in
            [last.arriving, last.leaving].into_iter().filter(|&handle| self.has_handles() && handle != DVec3::ZERO)
        {
            list.polyline([last.position, last.position + handle], line);
            list.disc(list.camera.screen_from_world(last.position + handle), 3.0, list.palette.canvas, line);
        }
        if let Some(next) = self.next {
            draw_step(list, last.position, next);
        }
    }
}

fn is_near(workspace: &Workspace, point: DVec3, pointer: Pointer, reach: f64) -> bool {
    workspace.camera.screen_from_world(point).distance(pointer.position) <= reach
}

/// With Alt, the pen only snaps to an end, and draws a curve of its own.
/// In a view along an axis, an end before or behind the drawing plane only seems to be under the pointer.
fn end_under(workspace: &Workspace, pointer: Pointer) -> Option<OpenEnd> {
    let camera = workspace.camera;
    let is_in_reach = |end: &OpenEnd| {
        let on_plane = camera.place_at(pointer.position, None);
        let depth = (end.point - on_plane).dot(WorkPlane::of(&camera).normal);
        camera.is_plan() || camera.square_axes().is_none() || depth.abs() <= camera.world_length(1.0)
    };
    let distance = |end: &OpenEnd| workspace.camera.screen_from_world(end.point).distance(pointer.position);
    let near = open_ends(workspace.design_at_rest()).filter(|end| !pointer.modifiers.alt && distance(end) <= REACH);
    near.filter(is_in_reach).min_by(|a, b| distance(a).total_cmp(&distance(b)))
}
