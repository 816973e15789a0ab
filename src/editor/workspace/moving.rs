//! Moving whatever is selected.

use std::collections::BTreeSet;

use glam::{DAffine3, DVec2, DVec3};

use super::Workspace;
use crate::document::ObjectId;
use crate::editor::EditError;
use crate::numbers::round_step;
use crate::shapes::Shape;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Left,
    Right,
    Up,
    Down,
}

impl Direction {
    pub const ALL: [Self; 4] = [Self::Left, Self::Right, Self::Up, Self::Down];

    pub fn on_screen(self) -> DVec2 {
        [DVec2::NEG_X, DVec2::X, DVec2::NEG_Y, DVec2::Y][self as usize]
    }
}

impl Workspace {
    /// Drafts a move of the selected points. The draft of one long curve is changed in place, which copies nothing.
    pub fn draft_points(&mut self, label: &str, place: impl Fn(DVec3) -> DVec3) -> Result<(), EditError> {
        let chosen = self.selected_parts();
        let moves = |shape: &Shape, nodes: &BTreeSet<usize>| {
            nodes.iter().map(|&node| (node, place(shape.point(node)))).collect::<Vec<_>>()
        };
        if let [(id, nodes)] = &chosen[..]
            && let Some((rest, draft)) = self.history.redraft(label)
            && !rest.pins.iter().any(|pin| pin.site.objects().contains(id))
            && let Some((rest, shown)) =
                rest.get(*id).filter(|object| object.as_spline().is_some()).zip(draft.get_mut(*id))
        {
            return Ok(shown.shape.move_points(&moves(&rest.shape, nodes))?);
        }
        self.draft(label, |design| {
            for (id, nodes) in &chosen {
                let shape = &mut design.get_mut(*id).ok_or(EditError::NoObject)?.shape;
                shape.move_points(&moves(shape, nodes))?;
            }
            Ok(())
        })
    }

    /// Drafts a map of the selected points, or of the selected objects if no point is selected.
    pub fn draft_transform(&mut self, label: &str, map: DAffine3) -> Result<(), EditError> {
        let chosen = self.selected_parts();
        self.draft(label, |design| Ok(chosen.iter().try_for_each(|(id, nodes)| design.transform(*id, map, nodes))?))
    }

    /// Each editable object that has selected points, with those, or each selected object if none has.
    fn selected_parts(&self) -> Vec<(ObjectId, BTreeSet<usize>)> {
        let parts = self.editable_selection().into_iter().map(|id| (id, self.selected_nodes(id)));
        parts.filter(|(_, nodes)| self.selection.points.is_empty() || !nodes.is_empty()).collect()
    }

    /// Moves the selection along the nearest axis by a grid step, or by about a pixel when the grid does not snap.
    pub fn nudge(&mut self, direction: Direction, steps: f64) {
        let step =
            if self.snapping.grid { self.scene().grid_step() } else { round_step(self.camera.world_length(1.0)) };
        let way = self.camera.world_vector(direction.on_screen());
        let travel = (DVec3::AXES[way.abs().max_position()] * way).normalize() * step * steps;
        let outcome = self.draft_transform("Nudge", DAffine3::from_translation(travel));
        if outcome.is_ok() && self.nudged.as_ref() == Some(&self.selection) {
            self.history.amend();
        } else if self.conclude(outcome).is_some() {
            self.nudged = Some(self.selection.clone());
        }
    }
}
