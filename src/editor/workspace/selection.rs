//! Changing the selection.

use std::collections::BTreeSet;

use crate::analysis::SAME_EDGE;
use crate::document::{Object, ObjectId};
use crate::editor::Workspace;
use crate::nurbs::{Along, Bounds};
use crate::scene::Selection;
use crate::shapes::Blob;

impl Workspace {
    /// Nothing selected, with the same curve in the inspector.
    pub fn no_selection(&self) -> Selection {
        Selection { active: self.selection.active, opened: self.selection.opened, ..Selection::default() }
    }

    pub fn select_object(&mut self, object: ObjectId, add: bool) {
        if !add {
            self.selection = self.no_selection();
        }
        self.selection.objects.insert(object);
        self.selection.active = Some(object);
    }

    /// Selects an object with the other outlines of its shape.
    pub fn select_shape(&mut self, object: ObjectId, add: bool) {
        self.select_object(object, add);
        self.selection.objects.extend(self.history.current().with_their_groups([object]));
    }

    pub fn deselect_shape(&mut self, object: ObjectId) {
        for outline in self.design().with_their_groups([object]) {
            self.deselect_object(outline);
        }
    }

    pub fn deselect_object(&mut self, object: ObjectId) {
        self.selection.objects.remove(&object);
        self.selection.points.retain(|(id, _)| *id != object);
    }

    pub fn select_point(&mut self, object: ObjectId, node: usize, add: bool) {
        self.select_object(object, add);
        self.selection.points.insert((object, node));
    }

    /// Selects the next or the previous point of the active curve, and brings it into view.
    pub fn step_point(&mut self, forward: bool) {
        let Some(object) = self.active() else { return };
        let id = object.id;
        let count = object.shape.point_count();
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
        self.selection.opened = Some(id);
        self.select_point(id, node, false);
    }

    pub fn step_object(&mut self, forward: bool) {
        let design = self.design();
        let count = self.design().objects().len();
        if let Some(index) = self.selection.active.and_then(|id| design.index_of(id)) {
            self.select_object(design.objects()[(index + if forward { 1 } else { count - 1 }) % count].id, false);
        }
    }

    pub fn selected_nodes(&self, object: ObjectId) -> BTreeSet<usize> {
        self.selection.nodes_of(object).collect()
    }

    /// Forgets what no longer exists. While there is any object, one is active.
    pub fn prune_selection(&mut self) {
        let design = self.history.current();
        let selection = &mut self.selection;
        let opened = selection.opened;
        let has_point = |&(id, node): &(ObjectId, usize)| {
            design
                .get(id)
                .is_some_and(|object| node < object.shape.point_count() && (!object.is_derived() || opened == Some(id)))
        };
        selection.objects.retain(|&id| design.get(id).is_some());
        selection.points.retain(has_point);
        let first = || design.visible().next().or(design.objects().first()).map(|object| object.id);
        selection.active = selection.active.filter(|&id| design.get(id).is_some()).or_else(first);
        self.hover = self.hover.filter(|target| target.point().is_none_or(|point| has_point(&point)));
    }

    /// The selected objects, or the active one if none is selected.
    pub fn chosen_objects(&self) -> Vec<&Object> {
        let selected: Vec<_> = self.selection.objects.iter().filter_map(|&id| self.design().get(id)).collect();
        if selected.is_empty() { self.active().into_iter().collect() } else { selected }
    }

    /// Shows or hides the active object's own points, which a derived shape otherwise keeps out of the way.
    pub fn show_own_points(&mut self, are_shown: bool) {
        self.selection.opened = if are_shown { self.selection.active } else { None };
        self.prune_selection();
    }

    /// The objects that are selected as a whole: with all their points, or with none selected anywhere.
    /// A derived one counts if its inputs do.
    pub fn wholly_selected(&self) -> BTreeSet<ObjectId> {
        let design = self.history.committed();
        let selected: BTreeSet<ObjectId> = self.editable_selection().into_iter().collect();
        if self.selection.points.is_empty() {
            return selected;
        }
        let has_all_points = |id: &ObjectId| {
            let count = self.selection.nodes_of(*id).count();
            count > 0 && design.get(*id).is_some_and(|object| count == object.shape.point_count())
        };
        let mut whole: BTreeSet<ObjectId> = selected.iter().copied().filter(has_all_points).collect();
        for id in design.dependency_order() {
            let inputs = design.derivation(id).map_or(&[][..], |derivation| &derivation.recipe.inputs);
            if inputs.iter().all(|input| whole.contains(input)) {
                whole.extend(design.pieces(id).map(|piece| piece.id).filter(|piece| selected.contains(piece)));
            }
        }
        whole
    }

    pub fn select_objects(&mut self, objects: Vec<ObjectId>) {
        for (index, object) in objects.into_iter().enumerate() {
            self.select_object(object, index > 0);
        }
    }

    /// Adds the whole rows of the active surface's selected points.
    pub fn select_rows(&mut self, along: Along) {
        let Some(object) = self.selection.active else { return };
        for node in self.selected_nodes(object) {
            self.select_row(object, node, along, true);
        }
    }

    /// Whether a drag on the object would bend it, as one does on the only selected surface.
    pub fn is_pliable(&self, id: ObjectId) -> bool {
        let has_own_net =
            self.design().get(id).is_some_and(|object| object.shape.own_surface().is_some() && !object.is_derived());
        has_own_net && self.selection.objects.iter().eq([&id]) && self.selection.points.is_empty()
    }

    pub fn select_row(&mut self, object: ObjectId, node: usize, along: Along, add: bool) {
        let surface = self.design().get(object).and_then(|object| object.shape.net());
        let row: Vec<usize> = surface.iter().flat_map(|surface| surface.patch().row_through(node, along)).collect();
        self.select_object(object, add);
        self.selection.points.extend(row.into_iter().map(|node| (object, node)));
    }

    /// Adds the points of any net that are on the same spot, so that a drag opens no crack.
    pub fn select_twins(&mut self, object: ObjectId, node: usize) {
        let Some(shape) =
            self.design().get(object).filter(|object| object.shape.own_surface().is_some()).map(|object| &object.shape)
        else {
            return;
        };
        let spot = shape.point(node);
        let reach = SAME_EDGE * shape.bounds().size();
        let nets = self.design().objects().iter().filter(|other| {
            other.shape.own_surface().is_some()
                && (other.id == object || !other.is_derived())
                && other.is_editable()
                && other.shape.bounds().distance_squared(spot) <= reach * reach
        });
        let mut twins = Vec::new();
        for net in nets {
            for (node, point) in net.shape.points().enumerate() {
                if point.distance(spot) <= reach {
                    twins.push((net.id, node));
                }
            }
        }
        self.selection.objects.extend(twins.iter().map(|(id, _)| id));
        self.selection.points.extend(twins);
    }

    pub fn active_blob(&self) -> Option<&Blob> {
        self.active()?.solid()?.blob()
    }

    pub fn selection_bounds(&self) -> Bounds {
        let points =
            self.selection.points.iter().filter_map(|&(id, node)| Some(self.design().get(id)?.shape.point(node)));
        if self.selection.points.is_empty() { self.chosen_bounds() } else { Bounds::of(points) }
    }
}
