//! Moving whatever is selected.

use std::collections::BTreeSet;

use glam::{DAffine3, DVec2, DVec3};

use super::{Step, Workspace};
use crate::document::{Design, ObjectId};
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
        match self {
            Self::Left => DVec2::NEG_X,
            Self::Right => DVec2::X,
            Self::Up => DVec2::NEG_Y,
            Self::Down => DVec2::Y,
        }
    }
}

/// What the handles of an anchor do when it moves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Handles {
    Follow,
    Stay,
}

impl Workspace {
    /// Drafts a move of the selected points that takes `from` exactly to `to`, which adding the difference would not promise.
    pub fn draft_shift(&mut self, label: &str, handles: Handles, from: DVec3, to: DVec3) -> Result<(), EditError> {
        if self.moves_a_derived_shape() {
            return self.draft_transform(label, DAffine3::from_translation(to - from));
        }
        self.draft_points(label, handles, |point| if point == from { to } else { point + (to - from) })
    }

    fn moves_a_derived_shape(&self) -> bool {
        let is_derived = |id: &ObjectId| self.history.committed().derivation(*id).is_some();
        self.selection.objects.iter().any(is_derived) && self.wholly_selected().iter().any(is_derived)
    }

    /// Drafts new positions for the selected points.
    pub fn draft_points(
        &mut self,
        label: &str,
        handles: Handles,
        new_position: impl Fn(DVec3) -> DVec3,
    ) -> Result<(), EditError> {
        self.catch_up();
        let chosen = self.selected_points(handles);
        let moves = |shape: &Shape, nodes: &BTreeSet<usize>| -> Vec<_> {
            nodes.iter().map(|&node| (node, new_position(shape.point(node)))).collect()
        };
        // The draft of a curve that nothing else hangs on is changed in place, which copies nothing of a long one.
        if let [(id, nodes)] = &chosen[..]
            && stands_alone(self.design_at_rest(), *id)
            && let Some((rest, draft)) = self.history.redraft(label)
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
        let takes_objects = self.selection.points.is_empty() || self.moves_a_derived_shape();
        let whole = if takes_objects { self.wholly_selected() } else { BTreeSet::new() };
        let parts = self.selected_points(Handles::Follow);
        self.draft(label, |design| {
            design.map_objects(&whole, map)?;
            for (id, nodes) in parts.iter().filter(|(id, _)| !whole.contains(id)) {
                design.transform(*id, map, nodes)?;
            }
            Ok(())
        })
    }

    pub fn moving_nodes(&self, id: ObjectId, handles: Handles) -> BTreeSet<usize> {
        match handles {
            Handles::Follow => self.nodes_with_handles(id),
            Handles::Stay => self.selected_nodes(id),
        }
    }

    /// Each editable object that has selected points, with those.
    fn selected_points(&self, handles: Handles) -> Vec<(ObjectId, BTreeSet<usize>)> {
        let parts = self.editable_selection().into_iter().map(|id| (id, self.moving_nodes(id, handles)));
        parts.filter(|(_, nodes)| !nodes.is_empty()).collect()
    }

    /// Moves the selection along the nearest axis by a grid step, or by about a pixel when the grid does not snap.
    pub fn nudge(&mut self, direction: Direction, steps: f64) {
        let step =
            if self.snapping.grid { self.scene().grid_step() } else { round_step(self.camera.world_length(1.0)) };
        let way = self.camera.world_vector(direction.on_screen());
        let travel = (DVec3::AXES[way.abs().max_position()] * way).normalize() * step * steps;
        let outcome = self.draft_transform("Nudge", DAffine3::from_translation(travel));
        if self.reported(outcome).is_some() {
            self.commit_as(if self.nudged.as_ref() == Some(&self.selection) { Step::PartOfLast } else { Step::Own });
            self.nudged = Some(self.selection.clone());
        }
    }
}

fn stands_alone(design: &Design, id: ObjectId) -> bool {
    let is_pinned = design.pins.iter().any(|pin| pin.site.objects().contains(&id));
    !is_pinned && design.derivation(id).is_none() && design.direct_dependants(id).next().is_none()
}
