//! The pencil: a freehand stroke that becomes a fitted curve.

use glam::DVec3;

use crate::editor::{Pointer, Workspace};
use crate::fitting::fit_stroke;
use crate::scene::{DisplayList, REACH, Stroke};
use crate::shapes::{Curve, Spline};

/// The curve follows the stroke to within this many points.
const TOLERANCE: f64 = 2.5;

#[derive(Debug, Default)]
pub struct Pencil {
    stroke: Vec<DVec3>,
}

impl Pencil {
    pub fn is_down(&self) -> bool {
        !self.stroke.is_empty()
    }

    pub fn press(&mut self, workspace: &mut Workspace, pointer: Pointer) {
        self.stroke =
            vec![workspace.land(workspace.camera.place_at(pointer.position, None), pointer.modifiers, |_, _| false)];
        workspace.snap = None;
    }

    pub fn follow(&mut self, workspace: &Workspace, pointer: Pointer) {
        if let Some(&last) = self.stroke.last() {
            let point = workspace.camera.on_work_plane(pointer.position, last);
            if point != last {
                self.stroke.push(point);
            }
        }
    }

    /// A stroke that comes back to its start is closed. One that hardly moved is dropped.
    pub fn release(&mut self, workspace: &mut Workspace) {
        let stroke = std::mem::take(&mut self.stroke);
        let from_start = |point: &DVec3| point.distance(stroke[0]) * workspace.camera.scale();
        let closed = stroke.last().is_some_and(|last| from_start(last) <= 1.5 * REACH)
            && stroke.iter().any(|point| from_start(point) > 4.0 * REACH);
        if let Ok(fitted) = fit_stroke(&stroke, closed, workspace.camera.world_length(TOLERANCE)) {
            let drawn =
                workspace.draft("Sketch curve", |design| Ok(design.push(Curve::new(Spline::from_nurbs(&fitted))?).id));
            if let Some(id) = workspace.conclude(drawn) {
                workspace.select_object(id, false);
            }
        }
    }

    pub fn draw(&self, list: &mut DisplayList) {
        list.polyline(self.stroke.iter().copied(), Stroke::solid(1.6, list.palette.text));
    }
}
