//! The pointer as the tools see it, and where a point that it places lands.

use glam::{DVec2, DVec3};

use super::Outline;
use crate::document::ObjectId;
use crate::editor::Workspace;
use crate::numbers::round_step;
use crate::scene::Scene;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PointerTool {
    Select,
    Pen,
    Pencil,
    Arrange,
    Outline(Outline),
    Trim,
    Extend,
    Tape,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Modifiers {
    pub shift: bool,
    /// Ctrl, or Cmd on macOS.
    pub command: bool,
    pub alt: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pointer {
    /// In points from the top left of the canvas.
    pub position: DVec2,
    pub modifiers: Modifiers,
}

impl Workspace {
    /// Where a point put at `position` lands: on what it snaps to, or else on a round number within the pixel.
    pub fn land(
        &mut self,
        position: DVec3,
        modifiers: Modifiers,
        moving: impl Fn(ObjectId, Option<usize>) -> bool,
    ) -> DVec3 {
        let snapping = if modifiers.command { self.snapping.inverted() } else { self.snapping };
        let design = self.history.committed();
        let followers = design.dependants(|id| moving(id, None));
        let is_ignored = |id, node: Option<usize>| {
            let is_unseen_point = node.is_some() && design.derivation(id).is_some();
            moving(id, node) || followers.contains(&id) || is_unseen_point
        };
        // The design at rest, or a point would chase the neighbours that follow it.
        self.snap = Scene { design, ..self.scene() }.snap(position, snapping, is_ignored);
        if self.snap.is_none() && snapping.curves {
            self.snap = self.scene().snap_to_axes(self.tidy(position));
        }
        self.snap.map_or_else(|| self.tidy(position), |snap| snap.point)
    }

    /// Drops the digits that are finer than the pointer can mean.
    pub fn tidy(&self, point: DVec3) -> DVec3 {
        self.camera.rounded(point, self.finest_step())
    }

    pub fn finest_step(&self) -> f64 {
        10_f64.powf(round_step(self.camera.world_length(0.5)).log10().floor())
    }
}
