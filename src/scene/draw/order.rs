//! The order in which a scene is drawn.

use super::badges::Badge;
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
            self.draw_page(list);
            grid::draw(list);
        }
        self.draw_paint(list);
        if !list.models.is_empty() {
            list.marks.push(Mark::Models);
        }
        for object in &detailed {
            self.draw_edges(list, object);
        }
        for object in &focused {
            self.draw_underlays(list, object);
        }
        for input in others.iter().filter(|object| self.is_at_hand(object)).filter_map(|object| object.as_curve()) {
            self.draw_skeleton(list, input);
        }
        for object in &objects {
            if let Some(curve) = object.implicit() {
                self.draw_implicit(list, object, curve);
            }
        }
        for curve in objects.iter().filter_map(|object| object.as_curve()) {
            self.draw_curve(list, curve);
        }
        for curve in focused.iter().filter_map(|object| object.as_curve()) {
            self.draw_curve_marks(list, curve);
        }
        let badges = self.draw_continuity(list, &detailed);
        if self.overlays.shows(Overlay::OpenEdges) {
            for line in self.design.open_edges() {
                list.polyline(line, Stroke::solid(3.6, list.palette.error).behind_surfaces(0.5));
            }
            for end in self.design.open_ends() {
                list.ring(self.camera.screen_from_world(end), 7.0, Stroke::solid(2.2, list.palette.error));
            }
        }
        for object in others.iter().chain(&focused) {
            self.draw_handles(list, object, &badges);
        }
        if !list.models.is_empty() && list.has_room_for_legend() {
            finish.draw_legend(list, self.design.units().symbol());
        }
    }

    fn draw_underlays(&self, list: &mut DisplayList, object: &Object) {
        if let Some(curve) = object.as_curve() {
            self.draw_curve_underlays(list, curve);
        }
        if let Some(surface) = object.shape.net() {
            self.draw_net_and_hull(list, object, surface);
        } else if let Some(surface) = object.surface() {
            self.draw_t_net(list, object, surface);
        }
        if let Some(solid) = object.solid() {
            guides::draw_solid(list, solid);
        }
        if let Some(curve) = object.implicit() {
            self.draw_implicit_underlays(list, curve);
        }
        self.draw_on_surface(list, object);
    }

    /// Returns the badges, which labels keep clear of.
    fn draw_continuity(&self, list: &mut DisplayList, objects: &[&Object]) -> Vec<Badge> {
        let seams = self.seams();
        for seam in &seams {
            self.draw_seam(list, seam);
        }
        let badges = self.badges_of(objects, &seams);
        let singled_out = [self.hover, self.joint.map(Target::Joint), self.seam.map(Target::Seam)];
        for badge in &badges {
            badge.draw(list, singled_out.contains(&Some(badge.target)), self.design.units().symbol());
        }
        for target in singled_out {
            if let Some(Target::Joint(site)) = target
                && let Some(continuity) = self.design.measure(site)
            {
                let color = list.palette.continuity(continuity.grade());
                list.ring(self.camera.screen_from_world(continuity.position()), 8.0, Stroke::solid(1.6, color));
            }
        }
        badges
    }
}
