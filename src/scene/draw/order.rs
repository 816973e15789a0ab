//! The order in which a scene is drawn.

use super::{grid, guides};
use crate::document::Object;
use crate::scene::{DisplayList, Finish, Mark, Overlay, Scene, Stroke, Target};

impl Scene<'_> {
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
            guides::draw_solid(list, solid);
        }
        self.draw_on_surface(list, object);
    }
}
