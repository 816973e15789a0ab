//! Changing the selection, and edits of whatever is selected.

use std::collections::BTreeSet;

use glam::{DAffine3, DVec2, DVec3};

use super::{Direction, EditError, Editor, Notice};
use crate::document::{Object, ObjectId};
use crate::numbers::round_step;
use crate::scene::Selection;
use crate::shapes::{Family, Shape};

impl Editor {
    /// Nothing selected, with the same curve in the inspector.
    pub(super) fn no_selection(&self) -> Selection {
        Selection { active: self.selection.active, ..Selection::default() }
    }

    pub fn select_object(&mut self, object: ObjectId, add: bool) {
        if !add {
            self.selection = Selection::default();
        }
        self.selection.objects.insert(object);
        self.selection.active = Some(object);
    }

    pub fn deselect_object(&mut self, object: ObjectId) {
        self.selection.objects.remove(&object);
        self.selection.points.retain(|(id, _)| *id != object);
    }

    pub fn select_point(&mut self, object: ObjectId, node: usize, add: bool) {
        self.select_object(object, add);
        self.selection.points.insert((object, node));
    }

    /// Adds the points inside a box on screen to `kept`.
    pub(super) fn select_box(&mut self, [a, b]: [DVec2; 2], mut kept: Selection) {
        let inside = |point| {
            let at = self.camera.screen_from_world(point);
            at.cmpge(a.min(b)).all() && at.cmple(a.max(b)).all()
        };
        // A box over a model takes no points of the nets that are not on show.
        let is_offered = |object: &&Object| {
            object.is_editable() && (object.curve().is_some() || !a.is_finite() || self.scene().is_focused(object))
        };
        for object in self.design().objects().iter().filter(is_offered) {
            for (node, _) in object.shape.points().enumerate().filter(|(_, point)| inside(*point)) {
                kept.objects.insert(object.id);
                kept.points.insert((object.id, node));
            }
        }
        kept.active =
            kept.active.filter(|id| kept.objects.contains(id)).or(kept.objects.first().copied()).or(kept.active);
        self.selection = kept;
    }

    pub(super) fn select_all(&mut self) {
        self.select_box([DVec2::NEG_INFINITY, DVec2::INFINITY], self.no_selection());
    }

    /// Selects the next or the previous point of the active curve, and brings it into view.
    pub(super) fn step_point(&mut self, forward: bool) {
        let Some(object) = self.active() else { return };
        let (id, count) = (object.id, object.shape.point_count());
        let node = match (self.selection.nodes_of(id).next_back(), forward) {
            (None, true) => 0,
            (None, false) => count - 1,
            (Some(node), true) => (node + 1) % count,
            (Some(node), false) => (node + count - 1) % count,
        };
        let at = self.camera.screen_from_world(object.shape.point(node));
        if !self.camera.shows(at, -8.0) {
            self.pan(self.camera.size / 2.0 - at);
        }
        self.select_point(id, node, false);
    }

    pub(super) fn step_object(&mut self, forward: bool) {
        let (design, count) = (self.design(), self.design().objects().len());
        if let Some(index) = self.selection.active.and_then(|id| design.index_of(id)) {
            self.select_object(design.objects()[(index + if forward { 1 } else { count - 1 }) % count].id, false);
        }
    }

    pub fn selected_nodes(&self, object: ObjectId) -> BTreeSet<usize> {
        self.selection.nodes_of(object).collect()
    }

    /// Forgets what no longer exists. While there is any object, one is active.
    pub(super) fn prune_selection(&mut self) {
        let (design, selection) = (self.history.current(), &mut self.selection);
        let has_point =
            |&(id, node): &(ObjectId, usize)| design.get(id).is_some_and(|object| node < object.shape.point_count());
        selection.objects.retain(|&id| design.get(id).is_some());
        selection.points.retain(has_point);
        let first = || design.visible().next().or(design.objects().first()).map(|object| object.id);
        selection.active = selection.active.filter(|&id| design.get(id).is_some()).or_else(first);
        self.hover = self.hover.filter(|target| target.point().is_none_or(|point| has_point(&point)));
    }

    /// Drafts a move of the selected points. The draft of one long curve is changed in place, which copies nothing.
    pub(super) fn draft_points(&mut self, label: &str, place: impl Fn(DVec3) -> DVec3) -> Result<(), EditError> {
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
    pub(super) fn draft_transform(&mut self, label: &str, map: DAffine3) -> Result<(), EditError> {
        let chosen = self.selected_parts();
        self.draft(label, |design| Ok(chosen.iter().try_for_each(|(id, nodes)| design.transform(*id, map, nodes))?))
    }

    /// Each editable object that has selected points, with those, or each selected object if none has.
    fn selected_parts(&self) -> Vec<(ObjectId, BTreeSet<usize>)> {
        let parts = self.editable_selection().into_iter().map(|id| (id, self.selected_nodes(id)));
        parts.filter(|(_, nodes)| self.selection.points.is_empty() || !nodes.is_empty()).collect()
    }

    /// Moves the selection along the nearest axis by a grid step, or by about a pixel when the grid does not snap.
    pub(super) fn nudge(&mut self, direction: Direction, steps: f64) {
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

    /// Deletes the selected points, or the selected objects. An object goes with the last of its points.
    pub(super) fn delete(&mut self) {
        let whole = self.selection.points.is_empty();
        let unlocked = self.chosen_objects().into_iter().filter(|object| !object.locked);
        let chosen: Vec<_> =
            unlocked.map(|object| (object.id, object.shape.point_count(), self.selected_nodes(object.id))).collect();
        let deleted = self.apply(if whole { "Delete objects" } else { "Delete points" }, |design| {
            let (gone, kept): (Vec<_>, Vec<_>) =
                chosen.iter().partition(|(_, count, nodes)| whole || nodes.len() == *count);
            for (id, _, nodes) in kept.into_iter().filter(|(.., nodes)| !nodes.is_empty()) {
                let shape = design.get(*id).ok_or(EditError::NoObject)?.shape.without_points(nodes)?;
                design.set_shape(*id, shape);
            }
            let gone: BTreeSet<ObjectId> = gone.into_iter().map(|(id, ..)| *id).collect();
            design.retain(|object| !gone.contains(&object.id));
            Ok(())
        });
        if deleted.is_some() {
            // Left selected, the curve would go with a second press of the key.
            self.selection = self.no_selection();
        }
    }

    /// The selected objects, or the active one if none is selected.
    pub(super) fn chosen_objects(&self) -> Vec<&Object> {
        let selected: Vec<_> = self.selection.objects.iter().filter_map(|&id| self.design().get(id)).collect();
        if selected.is_empty() { self.active().into_iter().collect() } else { selected }
    }

    pub(super) fn duplicate(&mut self) {
        let travel = self.tidy(self.camera.world_vector(DVec2::splat(24.0)));
        let originals: Vec<Object> = self.chosen_objects().into_iter().cloned().collect();
        let copies = self.apply("Duplicate", |design| {
            let copy = |original: &Object| {
                let moved = original.shape.transformed(DAffine3::from_translation(travel))?;
                let copy = design.add_like(original, moved);
                (copy.name, copy.locked, copy.hidden) = (format!("{} copy", original.name), false, false);
                Ok(copy.id)
            };
            originals.iter().map(copy).collect()
        });
        self.select_objects(copies.unwrap_or_default());
    }

    pub(super) fn select_objects(&mut self, objects: Vec<ObjectId>) {
        for (index, object) in objects.into_iter().enumerate() {
            self.select_object(object, index > 0);
        }
    }

    /// Changes something about objects other than their shape.
    pub fn restyle(&mut self, label: &str, objects: &[ObjectId], change: impl Fn(&mut Object)) {
        self.apply(label, |design| {
            objects.iter().for_each(|&id| design.get_mut(id).into_iter().for_each(&change));
            Ok(())
        });
    }

    pub(super) fn add_point_at(&mut self, u: f64) {
        let Some((id, family)) =
            self.active().and_then(Object::as_curve).map(|object| (object.id, object.curve.spline().family))
        else {
            return;
        };
        if let Some(node) = self.apply_spline("Add point", |spline| spline.add_point_at(u)) {
            self.select_point(id, node, false);
            if matches!(family, Family::Cubic | Family::Cardinal) {
                self.notice = Some(Notice::info(
                    "This family takes its tangents from its points, so the shape may shift a little.",
                ));
            }
        }
    }
}
