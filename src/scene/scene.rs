//! A design with everything that decides how it looks, and the order in which it is drawn.

use std::collections::BTreeSet;

use super::{Camera, DisplayList, Finish, Mark, Overlay, Overlays, Stroke, Target, grid};
use crate::document::{Design, JointSite, Object, ObjectId};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Selection {
    /// The object in the inspector. It stays there when the selection is cleared.
    pub active: Option<ObjectId>,
    pub objects: BTreeSet<ObjectId>,
    /// Points by object and index; their objects are among `objects`.
    pub points: BTreeSet<(ObjectId, usize)>,
}

impl Selection {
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
    /// Whether an edit is under way, during which the slow overlays of heavy shapes wait.
    pub is_editing: bool,
}

impl<'a> Scene<'a> {
    /// Whether the object gets the overlays. With no active object, as in a picture, all do.
    pub fn is_focused(&self, object: &Object) -> bool {
        self.selection.active.is_none_or(|active| active == object.id) || self.selection.objects.contains(&object.id)
    }

    pub fn can_measure(&self, object: &Object) -> bool {
        !(self.is_editing && object.shape.is_heavy())
    }

    /// The length on screen of the diagonal of the object's box.
    pub(super) fn size_on_screen(&self, object: &Object) -> f64 {
        let bounds = object.shape.bounds();
        bounds.size() * self.camera.scale_within(bounds)
    }

    /// The objects of which a part, a handle or an overlay might be in view.
    pub(super) fn objects_in_view(&self) -> Vec<&'a Object> {
        self.design
            .visible()
            .filter(|object| self.camera.sees(object.shape.bounds(), 8.0) || self.is_focused(object))
            .collect()
    }

    /// Whether the object is large enough on screen for overlays to be read.
    pub(super) fn is_detailed(&self, object: &Object) -> bool {
        self.selection.active == Some(object.id) || self.size_on_screen(object) > 24.0
    }

    pub fn draw(&self, list: &mut DisplayList) {
        let objects = self.objects_in_view();
        let detailed: Vec<&Object> = objects.iter().copied().filter(|object| self.is_detailed(object)).collect();
        let (focused, others): (Vec<&Object>, Vec<_>) = detailed.iter().partition(|object| self.is_focused(object));
        let finish = Finish::of(self.overlays, objects.iter().filter_map(|object| object.shape.mesh()));
        list.models.extend(objects.iter().filter_map(|object| self.model(list.palette, object, finish)));
        if self.overlays.shows(Overlay::Grid) {
            grid::draw(list);
        }
        list.marks.extend((!list.models.is_empty()).then_some(Mark::Models));

        focused.iter().for_each(|object| self.draw_underlays(list, object));
        objects.iter().filter_map(|object| object.as_curve()).for_each(|object| self.draw_curve(list, object));
        focused.iter().filter_map(|object| object.as_curve()).for_each(|object| self.draw_curve_marks(list, object));
        let seams = self.seams();
        seams.iter().for_each(|seam| self.draw_seam(list, seam));
        let badges = self.badges_of(&detailed, &seams);
        badges.iter().for_each(|badge| {
            badge.draw(list, [self.hover, self.joint.map(Target::Joint)].contains(&Some(badge.target)))
        });
        let hovered = self.hover.and_then(|target| if let Target::Joint(site) = target { Some(site) } else { None });
        for continuity in hovered.into_iter().chain(self.joint).filter_map(|site| self.design.measure(site)) {
            let color = list.palette.continuity(continuity.grade());
            list.ring(self.camera.screen_from_world(continuity.position()), 8.0, Stroke::solid(1.6, color));
        }
        others.iter().chain(&focused).for_each(|object| self.draw_handles(list, object, &badges));
        if !list.models.is_empty() && list.has_room_for_legend() {
            finish.draw_legend(list, self.design.units().symbol());
        }
    }

    fn draw_underlays(&self, list: &mut DisplayList, object: &Object) {
        object.as_curve().into_iter().for_each(|object| self.draw_curve_underlays(list, object));
        object.surface().into_iter().for_each(|surface| self.draw_net_and_hull(list, object, surface));
        if let Some(solid) = object.solid() {
            super::guides::draw_solid(list, solid);
        }
        self.draw_on_surface(list, object);
    }
}
