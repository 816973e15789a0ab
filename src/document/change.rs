//! The way back from one design to another, which costs memory only for what differs.

use std::collections::BTreeSet;

use super::{Design, Object, ObjectId, Rgb};
use crate::shapes::ShapeDelta;

#[derive(Debug)]
struct Former {
    id: ObjectId,
    name: String,
    layer: String,
    color: Rgb,
    hidden: bool,
    locked: bool,
    /// `None` if the shape is the same.
    shape: Option<ShapeDelta>,
}

#[derive(Debug)]
pub struct Change {
    /// Everything but the objects.
    frame: Design,
    altered: Vec<Former>,
    added: BTreeSet<ObjectId>,
}

impl Change {
    /// What leads from `later` back to `earlier`.
    pub fn new(earlier: &Design, later: &Design) -> Self {
        let former = |object: &Object| {
            let Object { id, name, layer, color, hidden, locked, shape } = object.clone();
            let successor = later.get(id).map(|object| &object.shape);
            Former {
                id,
                name,
                layer,
                color,
                hidden,
                locked,
                shape: (successor != Some(&shape)).then(|| ShapeDelta::new(&shape, successor)),
            }
        };
        Self {
            frame: earlier.with_objects(Vec::new()),
            altered: earlier
                .objects()
                .iter()
                .filter(|object| later.get(object.id) != Some(object))
                .map(former)
                .collect(),
            added: later.objects().iter().map(|object| object.id).filter(|&id| earlier.get(id).is_none()).collect(),
        }
    }

    pub fn undone(self, later: &Design) -> Design {
        let mut gone = self.added;
        gone.extend(self.altered.iter().map(|former| former.id));
        let restored =
            self.altered.into_iter().filter_map(|Former { id, name, layer, color, hidden, locked, shape }| {
                let successor = later.get(id).map(|object| &object.shape);
                // The data made a valid shape before, and so it does again.
                let shape = shape.and_then(|delta| delta.restore(successor).ok()).or_else(|| successor.cloned())?;
                Some(Object { id, name, layer, color, hidden, locked, shape })
            });
        let mut objects: Vec<Object> =
            later.objects().iter().filter(|object| !gone.contains(&object.id)).cloned().chain(restored).collect();
        objects.sort_by_key(|object| object.id);
        self.frame.with_objects(objects)
    }

    /// About how much memory it takes.
    pub fn bytes(&self) -> usize {
        let shapes = self.altered.iter().filter_map(|former| former.shape.as_ref()).map(ShapeDelta::bytes);
        size_of_val(&self.altered[..]) + size_of_val(&self.frame.pins[..]) + shapes.sum::<usize>()
    }
}
