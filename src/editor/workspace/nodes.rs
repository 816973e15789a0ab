//! Anchors and their handles: what moves together, and what kind of node each is.

use std::collections::BTreeSet;

use glam::DVec3;

use super::Workspace;
use crate::analysis::Level;
use crate::document::{Design, Object, ObjectId};
use crate::editor::EditError;
use crate::operations::NodeKind;
use crate::shapes::Spline;

impl Workspace {
    /// The selected points of an object, and the handles of those that are anchors.
    pub fn nodes_with_handles(&self, id: ObjectId) -> BTreeSet<usize> {
        let mut nodes = self.selected_nodes(id);
        if let Some(spline) = spline_of(self.design_at_rest(), id) {
            nodes.extend(self.selection.nodes_of(id).flat_map(|node| spline.handles_of(node)).flatten());
        }
        nodes
    }

    /// The anchors that are selected or have a selected handle, by their numbers.
    pub fn selected_anchors(&self) -> Vec<(ObjectId, BTreeSet<usize>)> {
        let mut found = Vec::new();
        for id in self.editable_selection() {
            let Some(spline) = spline_of(self.design(), id) else { continue };
            let number = |node: usize| spline.anchor_number(spline.anchor_of(node).unwrap_or(node));
            found.push((id, self.selection.nodes_of(id).filter_map(number).collect::<BTreeSet<_>>()));
        }
        found.retain(|(_, anchors)| !anchors.is_empty());
        found
    }

    pub fn selected_node_kind(&self) -> Option<NodeKind> {
        let (id, anchors) = self.selected_anchors().into_iter().next()?;
        self.design().node_kind(id, *anchors.first()?)
    }

    pub fn set_node_kind(&mut self, kind: NodeKind) -> Result<(), EditError> {
        let chosen = self.selected_anchors();
        self.draft("Set node", |design| {
            for (id, anchors) in &chosen {
                design.set_node_kind(*id, anchors, kind)?;
            }
            Ok(())
        })?;
        self.commit();
        // A chain of lines or quadratics has become cubic, so its points have other numbers.
        self.selection.points.clear();
        for (id, anchors) in chosen {
            let Some(spline) = spline_of(self.history.current(), id) else { continue };
            self.selection.points.extend(anchors.iter().map(|&number| (id, spline.anchor_node(number))));
        }
        Ok(())
    }

    pub fn is_pinned_as_corner(&self, id: ObjectId, number: usize) -> bool {
        let design = self.design_at_rest();
        design.site_of_anchor(id, number).and_then(|site| design.pin_at(site)).is_some_and(|pin| pin.level == Level::C0)
    }

    /// Where a handle of a smooth node and its opposite go when it is dragged to `to`. `None` for any other point,
    /// and where a pin asks for more than a common direction, which is the solver's to keep.
    pub fn smooth_handle_moves(&self, id: ObjectId, handle: usize, to: DVec3) -> Option<Vec<(usize, DVec3)>> {
        let design = self.design_at_rest();
        let spline = spline_of(design, id)?;
        let anchor = spline.anchor_of(handle)?;
        if design.node_kind(id, spline.anchor_number(anchor)?)? != NodeKind::Smooth {
            return None;
        }
        let position = |node: usize| spline.nodes[node].position;
        let opposite = spline.handles_of(anchor).into_iter().flatten().find(|&other| other != handle)?;
        let length = position(opposite).distance(position(anchor));
        if length == 0.0 {
            // The other side has no handle to turn, so this one slides along the tangent.
            let direction = (position(handle) - position(anchor)).try_normalize()?;
            let reach = (to - position(anchor)).dot(direction).max(0.0);
            return Some(vec![(handle, position(anchor) + direction * reach)]);
        }
        let direction = (to - position(anchor)).try_normalize()?;
        Some(vec![(handle, to), (opposite, position(anchor) - direction * length)])
    }
}

fn spline_of(design: &Design, id: ObjectId) -> Option<&Spline> {
    design.get(id).and_then(Object::as_spline).map(|object| object.curve.spline())
}
