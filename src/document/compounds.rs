//! Curves that are the outlines of one shape, such as a letter and its holes.

use std::collections::{BTreeSet, HashMap};

use super::{Design, Object, ObjectId};

/// What the outlines of one shape have in common. They are painted together, as the first of them is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Group(pub u64);

/// The objects by the shapes that they make, each at the place of its first.
pub fn compounds<'a>(objects: impl IntoIterator<Item = &'a Object>) -> Vec<Vec<&'a Object>> {
    let mut all: Vec<Vec<&Object>> = Vec::new();
    let mut places = HashMap::new();
    for object in objects {
        let place = object.group.map_or(all.len(), |group| *places.entry(group).or_insert(all.len()));
        match all.get_mut(place) {
            Some(compound) => compound.push(object),
            None => all.push(vec![object]),
        }
    }
    all
}

impl Design {
    /// No object is in this group, or in any later one.
    pub(crate) fn unused_group(&self) -> Group {
        Group(self.objects().iter().filter_map(|object| object.group).max().map_or(0, |Group(last)| last + 1))
    }

    /// The objects with the other outlines of their shapes, in the order of the list.
    pub(crate) fn with_their_groups(&self, chosen: impl IntoIterator<Item = ObjectId>) -> Vec<ObjectId> {
        let chosen: BTreeSet<ObjectId> = chosen.into_iter().collect();
        let groups: BTreeSet<Group> = chosen.iter().filter_map(|&id| self.get(id)?.group).collect();
        let belongs =
            |object: &&Object| chosen.contains(&object.id) || object.group.is_some_and(|group| groups.contains(&group));
        self.objects().iter().filter(belongs).map(|object| object.id).collect()
    }
}
