//! Layers, the stacking order, and the outlines that make one shape.

use std::collections::BTreeSet;

use crate::document::{Design, ObjectId};
use crate::editor::{EditError, Editor};

impl Design {
    /// In the order of the list.
    pub(crate) fn on_layer(&self, layer: &str) -> Vec<ObjectId> {
        self.objects().iter().filter(|object| object.layer == layer).map(|object| object.id).collect()
    }
}

impl Editor {
    /// The chosen objects with the other outlines of their shapes.
    pub fn chosen_shapes(&self) -> Vec<ObjectId> {
        self.design().with_their_groups(self.chosen_objects().iter().map(|object| object.id))
    }

    /// Puts objects before another in the list, and so behind it, or last. With a layer, they move to that too.
    pub fn reorder(&mut self, objects: &[ObjectId], next: Option<ObjectId>, layer: Option<&str>) {
        self.apply("Reorder", |design| {
            let moved: BTreeSet<ObjectId> = design.with_their_groups(objects.iter().copied()).into_iter().collect();
            design.move_before(&moved, next);
            if let Some(layer) = layer {
                for &id in &moved {
                    layer.clone_into(&mut design.get_mut(id).ok_or(EditError::NoObject)?.layer);
                }
            }
            Ok(())
        });
    }

    pub(super) fn send_to_back(&mut self) {
        self.reorder(&self.chosen_shapes(), self.design().objects().first().map(|object| object.id), None);
    }

    pub(super) fn move_to_new_layer(&mut self) {
        let mut names = (1..).map(|number| format!("Layer {number}"));
        let name = names.find(|name| self.design().on_layer(name).is_empty()).unwrap_or_default();
        self.restyle("New layer", &self.chosen_shapes(), |object| object.layer.clone_from(&name));
    }

    /// Deletes what is on it, apart from what is locked.
    pub fn delete_layer(&mut self, layer: &str) {
        self.apply("Delete layer", |design| {
            if design.objects().iter().all(|object| object.layer != layer || object.locked) {
                return Err(EditError::Unavailable("the layer is locked; unlock it in the object list"));
            }
            design.retain(|object| object.layer != layer || object.locked);
            Ok(())
        });
    }

    /// The curves take the paint of the hindmost that has any.
    pub(super) fn combine(&mut self) {
        let mut curves = self.chosen_shapes();
        curves.retain(|&id| self.design().curve(id).is_some());
        let objects = || curves.iter().filter_map(|&id| self.design().get(id));
        let Some(model) = objects().find(|object| !object.paint.is_hairline()).or(objects().next()).cloned() else {
            return;
        };
        let group = self.design().unused_group();
        self.restyle("Combine", &curves, |object| {
            object.group = Some(group);
            object.paint = model.paint;
            object.color = model.color;
            object.layer.clone_from(&model.layer);
        });
    }
}
