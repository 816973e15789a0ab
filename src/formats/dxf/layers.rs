//! The layers of a drawing that is being written: a name that DXF allows for each, and its colour.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::writer::escaped;
use crate::document::{CurveObject, Object, Rgb};
use crate::formats::Warnings;
use crate::formats::text::excerpt;

/// AutoCAD takes 255 characters, and a few are kept for a number that tells two names apart.
const MAX_NAME: usize = 245;

pub struct Layer {
    /// As it is written.
    pub name: String,
    pub color: Rgb,
}

/// By their names in the design.
#[derive(Default)]
pub struct Layers(BTreeMap<String, Layer>);

impl Layers {
    pub fn of(objects: &[CurveObject], warnings: &mut Warnings) -> Self {
        let mut votes: BTreeMap<&str, HashMap<[u8; 3], usize>> = BTreeMap::from([("", HashMap::new())]);
        for object in objects {
            let colors = votes.entry(key(object)).or_default();
            if object.color_by_layer {
                *colors.entry(object.color.0).or_default() += 1;
            }
        }
        let mut taken = HashSet::new();
        let mut layers = BTreeMap::new();
        for (own, colors) in votes {
            let allowed = own.replace(|c: char| c.is_control() || "<>/\\\":;?*|=`,".contains(c), "_");
            let stem: String =
                if own.is_empty() { "0".into() } else { allowed.trim().chars().take(MAX_NAME).collect() };
            let mut names = (1..).map(|count| if count == 1 { stem.clone() } else { format!("{stem}~{count}") });
            let name = names.find(|name| !name.is_empty() && taken.insert(name.to_uppercase())).unwrap_or_default();
            if name != own && !own.is_empty() {
                warnings.count(
                    "renamed a layer, since DXF does not allow its name or could not tell it apart",
                    format!("{:?}", excerpt(own)),
                );
            }
            let color =
                colors.into_iter().max_by_key(|&(color, count)| (count, color)).map_or([0; 3], |(color, _)| color);
            layers.insert(own.to_owned(), Layer { name: escaped(&name), color: Rgb(color) });
        }
        Self(layers)
    }

    pub fn all(&self) -> impl Iterator<Item = &Layer> {
        self.0.values()
    }

    /// The object is one of those that the layers were made for.
    pub fn holding(&self, object: &Object) -> &Layer {
        &self.0[key(object)]
    }
}

/// Layer 0 is where the objects without one go.
fn key(object: &Object) -> &str {
    if object.layer == "0" { "" } else { &object.layer }
}
