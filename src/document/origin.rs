//! Where an object's shape comes from.

use std::sync::Arc;

use glam::DVec3;

use super::{ObjectId, SettingValue};

#[derive(Clone, Debug, PartialEq)]
pub enum Origin {
    /// A person's own points, knots and weights.
    Authored,
    /// The result of a recipe, or the first piece of it.
    Derived(Arc<Derivation>),
    /// A further piece of the result that this object holds the recipe of.
    Piece(ObjectId),
}

/// A tool, its settings and its inputs.
#[derive(Clone, Debug, PartialEq)]
pub struct Recipe {
    pub tool: &'static str,
    pub settings: Vec<(&'static str, SettingValue)>,
    /// Never a further piece: a result is an input as a whole.
    pub inputs: Vec<ObjectId>,
    pub tolerance: Option<f64>,
}

/// A recipe, and how it went when it last ran.
#[derive(Clone, Debug, PartialEq)]
pub struct Derivation {
    pub recipe: Recipe,
    pub further_pieces: Vec<ObjectId>,
    pub deviation: f64,
    pub warnings: Vec<String>,
    /// The places that the warnings are about.
    pub marks: Vec<DVec3>,
    /// Why the shape is only the last good one.
    pub failure: Option<String>,
}

impl Derivation {
    pub fn new(recipe: Recipe) -> Self {
        Self {
            recipe,
            further_pieces: Vec::new(),
            deviation: 0.0,
            warnings: Vec::new(),
            marks: Vec::new(),
            failure: None,
        }
    }
}

impl From<Derivation> for Origin {
    fn from(derivation: Derivation) -> Self {
        Self::Derived(Arc::new(derivation))
    }
}

impl Origin {
    /// The objects that must be in the design for this to make sense.
    pub fn references(&self) -> impl Iterator<Item = ObjectId> {
        let lists: [&[ObjectId]; 2] = match self {
            Self::Authored => [&[], &[]],
            Self::Derived(derivation) => [&derivation.recipe.inputs, &derivation.further_pieces],
            Self::Piece(first) => [std::slice::from_ref(first), &[]],
        };
        lists.into_iter().flatten().copied()
    }

    /// The same origin among copies of the objects.
    pub fn among_copies(&self, copy_of: impl Fn(ObjectId) -> ObjectId) -> Self {
        match self {
            Self::Authored => Self::Authored,
            Self::Derived(derivation) => {
                let mut copy = Derivation::clone(derivation);
                for id in copy.recipe.inputs.iter_mut().chain(&mut copy.further_pieces) {
                    *id = copy_of(*id);
                }
                copy.into()
            }
            Self::Piece(first) => Self::Piece(copy_of(*first)),
        }
    }
}
