//! The commands that delete, duplicate and restyle what is selected.

use crate::document::{Object, ObjectId};
use crate::editor::{EditError, Editor, Notice};
use crate::operations::Edit;

impl Editor {
    /// Deletes the selected points, or the selected objects. An object goes with the last of its points.
    pub fn delete(&mut self) {
        let has_points = !self.selection.points.is_empty();
        let unlocked: Vec<ObjectId> =
            self.chosen_objects().iter().filter(|object| !object.locked).map(|object| object.id).collect();
        let mut gone = if has_points { self.wholly_selected() } else { unlocked.iter().copied().collect() };
        for (id, anchors) in self.selected_anchors() {
            let Some(spline) = self.design().curve(id).map(|object| object.curve.spline()) else { continue };
            let deleted =
                anchors.iter().filter(|&&number| self.selection.points.contains(&(id, spline.anchor_node(number))));
            if spline.anchor_count() < deleted.count() + 2 {
                gone.insert(id);
            }
        }
        let mut parts: Vec<_> = unlocked.iter().map(|&id| (id, self.selected_nodes(id))).collect();
        parts.retain(|(id, nodes)| !gone.contains(id) && !nodes.is_empty());
        let deleted = self.apply(if has_points { "Delete points" } else { "Delete objects" }, |design| {
            for (id, nodes) in &parts {
                let shape = design.get(*id).ok_or(EditError::NoObject)?.shape.without_points(nodes)?;
                design.set_shape(*id, shape);
            }
            design.retain(|object| !gone.contains(&object.id));
            Ok(())
        });
        if deleted.is_some() {
            // Left selected, the curve would go with a second press of the key.
            self.selection = self.no_selection();
        }
    }

    pub fn duplicate(&mut self) {
        let originals = self.selection_as_design();
        let note = self.plain_copy_note(&originals);
        let copies = self.apply("Duplicate", |design| {
            let copies = design.append(&originals);
            for &id in &copies {
                let copy = design.get_mut(id).ok_or(EditError::NoObject)?;
                copy.name += " copy";
                copy.locked = false;
                copy.hidden = false;
            }
            Ok(copies)
        });
        if let Some(copies) = copies {
            self.select_objects(copies);
            self.notice = self
                .notice
                .take()
                .or(note)
                .or(Some(Notice::info("The copy lies on its original. Press T to move it.")));
        }
    }

    pub fn restyle(&mut self, label: &str, objects: &[ObjectId], change: impl Fn(&mut Object)) {
        self.draft_style(label, objects, change);
        self.commit();
    }

    /// The same for a field that may be in mid-drag.
    pub fn draft_style(&mut self, label: &str, objects: &[ObjectId], change: impl Fn(&mut Object)) {
        self.finish_activity();
        let outcome = self.draft(label, |design| {
            for &id in objects {
                change(design.get_mut(id).ok_or(EditError::NoObject)?);
            }
            Ok(())
        });
        self.reported(outcome);
    }
    /// Drafts another recipe for an object that follows others. Its fields may be in mid-drag.
    pub fn draft_recipe(&mut self, id: ObjectId, edit: &Edit) -> Result<(), EditError> {
        self.finish_activity();
        self.draft("Change recipe", |design| Ok(design.set_recipe(id, edit)?))
    }
}
