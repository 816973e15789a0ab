//! An implicit curve: its branches, its singular points, and what is not resolved.

use glam::DVec2;

use super::guides::draw_box;
use crate::document::Object;
use crate::implicit::{Singularity, SingularityKind};
use crate::scene::{Align, DisplayList, Overlay, Scene, Stroke, Target};
use crate::shapes::ImplicitCurve;

/// With more singular points, their names would bury the curve.
const MAX_NAMED: usize = 12;

impl Scene<'_> {
    /// The box, and in space the two surfaces.
    pub(super) fn draw_implicit_underlays(&self, list: &mut DisplayList, curve: &ImplicitCurve) {
        if self.overlays.shows(Overlay::Polygon) {
            draw_box(list, curve.corners());
        }
        let map = curve.design_from_unit();
        for (segments, color) in curve.slices().iter().zip([list.palette.fair, list.palette.comb]) {
            let stroke = Stroke::solid(1.0, color.faded(0.3)).behind_surfaces(0.2);
            for segment in segments {
                list.polyline(segment.map(|end| map.transform_point3(end)), stroke);
            }
        }
    }

    pub(super) fn draw_implicit(&self, list: &mut DisplayList, object: &Object, curve: &ImplicitCurve) {
        let palette = list.palette;
        let color = palette.object(self.color_of(object, palette));
        let is_hovered = self.hover == Some(Target::Fill(object.id));
        if is_hovered || self.selection.objects.contains(&object.id) {
            let halo = palette.canvas.mixed(color, if is_hovered { 0.3 } else { 0.2 });
            for outline in curve.outlines() {
                list.curve(outline, Stroke::solid(7.0, halo).behind_surfaces(0.0));
            }
        }
        let width = if self.is_at_hand(object) { 2.4 } else { 1.8 };
        for outline in curve.outlines() {
            list.curve(outline, Stroke::solid(width, color).behind_surfaces(0.3));
        }

        // While a more thorough trace is on its way, what is left over is no fault.
        let haze = if curve.is_coarse() { color } else { palette.warning }.faded(0.6);
        let map = curve.design_from_unit();
        for points in &curve.trace().doubts {
            for &point in points {
                list.disc(
                    self.camera.screen_from_world(map.transform_point3(point)),
                    1.5,
                    haze,
                    Stroke::solid(0.0, haze),
                );
            }
        }
        let is_marked = self.is_focused(object) && self.overlays.shows(Overlay::Continuity);
        let is_named = curve.singularities().len() <= MAX_NAMED;
        for Singularity { kind, point } in curve.singularities() {
            let at = self.camera.screen_from_world(point);
            if kind == SingularityKind::Isolated {
                list.disc(at, 3.0, color, Stroke::solid(0.0, color));
            }
            if is_marked {
                list.ring(at, 6.5, Stroke::solid(1.5, palette.text));
            }
            if is_marked && is_named {
                list.text(at + DVec2::new(10.0, -12.0), Align::Left, kind.name().into(), 11.0, palette.text);
            }
        }
    }
}
