//! The way back from one design to another, which costs memory only for what differs.

use std::collections::BTreeSet;

use super::{Design, Group, Object, ObjectId, Origin, Paint, Rgb};
use crate::shapes::{ShapeDelta, ShapeError};

#[derive(Debug)]
struct Former {
    id: ObjectId,
    name: String,
    layer: String,
    color: Rgb,
    color_by_layer: bool,
    paint: Paint,
    group: Option<Group>,
    hidden: bool,
    locked: bool,
    origin: Origin,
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

impl Former {
    fn new(object: &Object, successor: Option<&Object>) -> Self {
        let Object { id, name, layer, color, color_by_layer, paint, group, hidden, locked, shape, origin } =
            object.clone();
        let successor = successor.map(|object| &object.shape);
        let shape = (successor != Some(&shape)).then(|| ShapeDelta::new(&shape, successor));
        Self { id, name, layer, color, color_by_layer, paint, group, hidden, locked, origin, shape }
    }

    fn restored(self, successor: Option<&Object>) -> Result<Object, ShapeError> {
        let Self { id, name, layer, color, color_by_layer, paint, group, hidden, locked, origin, shape } = self;
        let successor = successor.map(|object| &object.shape);
        let shape = match shape {
            Some(delta) => delta.restore(successor)?,
            None => successor.cloned().ok_or(ShapeError::Unfit("an object is missing"))?,
        };
        Ok(Object { id, name, layer, color, color_by_layer, paint, group, hidden, locked, shape, origin })
    }
}

impl Change {
    /// What leads from `later` back to `earlier`.
    pub fn new(earlier: &Design, later: &Design) -> Self {
        let altered = earlier.objects().iter().filter(|object| later.get(object.id) != Some(object));
        Self {
            frame: earlier.with_objects(Vec::new()),
            altered: altered.map(|object| Former::new(object, later.get(object.id))).collect(),
            added: later.objects().iter().map(|object| object.id).filter(|&id| earlier.get(id).is_none()).collect(),
        }
    }

    pub fn undone(self, later: &Design) -> Result<Design, ShapeError> {
        let mut gone = self.added;
        gone.extend(self.altered.iter().map(|former| former.id));
        let mut objects: Vec<Object> =
            later.objects().iter().filter(|object| !gone.contains(&object.id)).cloned().collect();
        for former in self.altered {
            let successor = later.get(former.id);
            objects.push(former.restored(successor)?);
        }
        let mut earlier = self.frame.with_objects(objects);
        earlier.skip_ids_below(later.next_id());
        Ok(earlier)
    }

    /// About how much memory it takes.
    pub fn bytes(&self) -> usize {
        let shapes = self.altered.iter().filter_map(|former| former.shape.as_ref()).map(ShapeDelta::bytes);
        size_of_val(&self.altered[..]) + size_of_val(&self.frame.pins[..]) + shapes.sum::<usize>()
    }
}
