//! A design with everything that decides how it looks.

use std::collections::BTreeSet;

use crate::document::{Design, JointSite, Object, ObjectId, Rgb, SeamSite};
use crate::scene::{Camera, Overlay, Overlays, Palette, Target};
use crate::shapes::Revision;

/// The overlays of more selected objects than this would bury a drawing.
const MAX_FOCUSED: usize = 6;
/// A shape shows the handles of what it is made from through this many hidden shapes.
const HIDDEN_STEPS: usize = 3;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Selection {
    /// The object in the inspector. It stays there when the selection is cleared.
    pub active: Option<ObjectId>,
    pub objects: BTreeSet<ObjectId>,
    /// Points by object and index; their objects are among `objects`.
    pub points: BTreeSet<(ObjectId, usize)>,
    /// The derived object whose own points were asked for. The others show their inputs instead.
    pub opened: Option<ObjectId>,
    /// What was clicked on a body, which holds until that body changes.
    pub part: Option<(Revision, BodyPart)>,
}

/// By its number.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum BodyPart {
    Face(usize),
    Edge(usize),
}

impl Selection {
    pub const NOTHING: Self =
        Self { active: None, objects: BTreeSet::new(), points: BTreeSet::new(), opened: None, part: None };

    fn part_of(&self, object: &Object) -> Option<BodyPart> {
        let (revision, part) = self.part?;
        (self.active == Some(object.id) && object.shape.revision() == revision).then_some(part)
    }

    pub fn face_of(&self, object: &Object) -> Option<usize> {
        if let BodyPart::Face(face) = self.part_of(object)? { Some(face) } else { None }
    }

    pub fn edge_of(&self, object: &Object) -> Option<usize> {
        if let BodyPart::Edge(edge) = self.part_of(object)? { Some(edge) } else { None }
    }

    /// Whether the object's points can be seen and selected.
    pub fn offers_points_of(&self, object: &Object) -> bool {
        !object.is_derived() || self.opened == Some(object.id)
    }

    pub fn nodes_of(&self, object: ObjectId) -> impl DoubleEndedIterator<Item = usize> + Clone + '_ {
        self.points.range((object, 0)..=(object, usize::MAX)).map(|(_, node)| *node)
    }
}

#[derive(Clone, Copy)]
pub struct Scene<'a> {
    pub design: &'a Design,
    pub camera: Camera,
    pub overlays: &'a Overlays,
    pub selection: &'a Selection,
    pub hover: Option<Target>,
    /// The joint that commands apply to, if one was picked.
    pub joint: Option<JointSite>,
    pub seam: Option<SeamSite>,
    /// Whether an edit is under way, during which the slow overlays of heavy shapes wait.
    pub is_editing: bool,
}

impl<'a> Scene<'a> {
    /// Whether the object gets the overlays. With no active object, as in a picture, all do.
    pub fn is_focused(&self, object: &Object) -> bool {
        let Some(active) = self.selection.active else { return true };
        if self.selection.objects.len() > MAX_FOCUSED {
            return self.selection.nodes_of(object.id).next().is_some();
        }
        active == object.id || self.selection.objects.contains(&object.id)
    }

    pub fn is_at_hand(&self, object: &Object) -> bool {
        self.is_focused(object)
            || self.selection.active.is_some_and(|active| self.is_made_from(active, object.id, HIDDEN_STEPS))
    }

    /// A hidden input stands for its own inputs, as the surface under a wall does for its profile.
    fn is_made_from(&self, result: ObjectId, input: ObjectId, steps: usize) -> bool {
        let leads_there = |&id: &ObjectId| {
            id == input
                || (steps > 0
                    && self.design.get(id).is_some_and(|object| object.hidden)
                    && self.is_made_from(id, input, steps - 1))
        };
        self.design.derivation(result).is_some_and(|derivation| derivation.recipe.inputs.iter().any(leads_there))
    }
    pub fn shows_points(&self, object: &Object) -> bool {
        self.overlays.shows(Overlay::Polygon) && self.selection.offers_points_of(object)
    }

    /// An object that has only its last good shape is drawn in the colour of errors.
    pub fn color_of(&self, object: &Object, palette: &Palette) -> Rgb {
        let [r, g, b, _] = palette.error.0;
        if self.design.failure(object.id).is_some() { Rgb([r, g, b]) } else { object.color }
    }

    pub fn can_measure(&self, object: &Object) -> bool {
        !(self.is_editing && object.shape.is_heavy())
    }

    /// The length on screen of the diagonal of the object's box.
    pub fn size_on_screen(&self, object: &Object) -> f64 {
        let bounds = object.shape.bounds();
        bounds.size() * self.camera.scale_within(bounds)
    }

    /// The objects of which a part, a handle or an overlay might be in view.
    pub fn objects_in_view(&self) -> Vec<&'a Object> {
        self.design
            .visible()
            .filter(|object| self.camera.sees(object.shape.bounds(), 8.0) || self.is_focused(object))
            .collect()
    }

    /// Whether the object is large enough on screen for overlays to be read.
    pub fn is_detailed(&self, object: &Object) -> bool {
        self.selection.active == Some(object.id) || self.size_on_screen(object) > 24.0
    }
}
