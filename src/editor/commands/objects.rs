//! The commands that delete, duplicate and restyle what is selected.

use std::collections::BTreeSet;

use glam::{DAffine3, DVec2};

use crate::document::{Object, ObjectId};
use crate::editor::{EditError, Editor};

impl Editor {
    /// Deletes the selected points, or the selected objects. An object goes with the last of its points.
    pub fn delete(&mut self) {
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

    pub fn duplicate(&mut self) {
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

    /// Changes something about objects other than their shape.
    pub fn restyle(&mut self, label: &str, objects: &[ObjectId], change: impl Fn(&mut Object)) {
        self.apply(label, |design| {
            objects.iter().for_each(|&id| design.get_mut(id).into_iter().for_each(&change));
            Ok(())
        });
    }
}
