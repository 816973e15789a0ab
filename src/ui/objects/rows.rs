//! The rows of the object list: objects, gathered under their layers.

use std::collections::HashMap;

use crate::document::{Design, Object, ObjectId};

#[derive(Clone, Debug, PartialEq)]
pub enum Row {
    Layer { name: String, members: Vec<ObjectId>, is_open: bool },
    Object(ObjectId),
}

impl Row {
    pub fn objects(&self) -> &[ObjectId] {
        match self {
            Self::Layer { members, .. } => members,
            Self::Object(id) => std::slice::from_ref(id),
        }
    }
}

/// Each layer stands where its first object does. With a filter, every layer that has a match is open.
pub fn rows(design: &Design, filter: &str, is_open: impl Fn(&str) -> bool) -> Vec<Row> {
    let filter = filter.trim().to_lowercase();
    let passes = |object: &&Object| {
        filter.is_empty()
            || [&object.name, &object.layer, object.kind()].iter().any(|text| text.to_lowercase().contains(&filter))
    };
    let mut entries: Vec<(&str, Vec<ObjectId>)> = Vec::new();
    let mut places: HashMap<&str, usize> = HashMap::new();
    for object in design.objects().iter().filter(passes) {
        let place =
            if object.layer.is_empty() { entries.len() } else { *places.entry(&object.layer).or_insert(entries.len()) };
        if place == entries.len() {
            entries.push((&object.layer, Vec::new()));
        }
        entries[place].1.push(object.id);
    }
    let mut rows = Vec::new();
    for (layer, members) in entries {
        let is_open = layer.is_empty() || !filter.is_empty() || is_open(layer);
        if !layer.is_empty() {
            rows.push(Row::Layer { name: layer.to_owned(), members: members.clone(), is_open });
        }
        if is_open {
            rows.extend(members.into_iter().map(Row::Object));
        }
    }
    rows
}
