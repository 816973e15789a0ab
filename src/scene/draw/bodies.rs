//! A body's edges, with those that need a look, and the face that was clicked.

use crate::brep::{EdgeKind, Face, JudgedEdge};
use crate::document::Object;
use crate::nurbs::Along;
use crate::scene::{DisplayList, Overlay, Scene, Stroke, Target};

/// In points. A shorter edge adds only a speck to the picture.
const LEAST_LENGTH: f64 = 1.5;
/// Of a denser net, only every few rows are drawn.
const MAX_ROWS: usize = 32;
/// The points of a larger net would hide its face.
const MAX_DOTS: usize = 150;

impl Scene<'_> {
    /// On a body that was meant to close, the open ones stand out.
    pub(super) fn draw_edges(&self, list: &mut DisplayList, object: &Object) {
        let Some(body) = object.body() else { return };
        let palette = list.palette;
        for uses in body.brep().edges() {
            let stroke = match uses[..] {
                [a, b] if a.trim.face == b.trim.face => continue,
                [_] if body.net().is_none() => Stroke::solid(2.0, palette.warning).behind_surfaces(0.3),
                _ => Stroke::solid(1.1, palette.ink.faded(0.7)).behind_surfaces(0.0),
            };
            let curve = body.brep().edge_curve(uses);
            let bounds = curve.bounds();
            if bounds.size() * self.camera.scale_within(bounds) >= LEAST_LENGTH {
                list.form(curve, stroke);
            }
        }
        for edge in self.marked_edges(object) {
            let color = palette.continuity(edge.grade);
            let is_singled_out = self.is_singled_out(object, edge.index);
            let stroke = if is_singled_out {
                Stroke::solid(3.6, color).behind_surfaces(0.6)
            } else {
                Stroke::solid(2.2, color).behind_surfaces(0.0)
            };
            list.form(body.brep().edge_curve(&body.brep().edges()[edge.index]), stroke);
        }
        if let Some(face) = self.selection.face_of(object) {
            self.draw_face(list, &body.brep().faces()[face]);
        }
    }

    pub(super) fn is_singled_out(&self, object: &Object, edge: usize) -> bool {
        self.hover == Some(Target::Edge(object.id, edge)) || self.selection.edge_of(object) == Some(edge)
    }

    /// The cracks, gaps and near-misses of the active body, and the edge that was chosen or is pointed at.
    pub(super) fn marked_edges(&self, object: &Object) -> Vec<JudgedEdge> {
        let is_picture = self.selection.active.is_none();
        let is_in_focus = self.selection.active == Some(object.id) || is_picture;
        let Some(body) =
            object.body().filter(|body| is_in_focus && !self.is_editing && (is_picture || body.is_measured()))
        else {
            return Vec::new();
        };
        let shows_suspects = self.overlays.shows(Overlay::Continuity);
        let mut edges = body.edges(self.design.tolerances());
        edges.retain(|edge| self.is_singled_out(object, edge.index) || (shows_suspects && edge.kind < EdgeKind::Open));
        edges
    }

    fn draw_face(&self, list: &mut DisplayList, face: &Face) {
        let palette = list.palette;
        let size = face.surface.size();
        if self.overlays.shows(Overlay::Polygon) {
            let stroke = Stroke::solid(1.0, palette.text.faded(0.7)).behind_surfaces(0.3);
            for along in Along::BOTH {
                let rows = along.other().of(size);
                for row in (0..rows - 1).step_by(rows.div_ceil(MAX_ROWS)).chain([rows - 1]) {
                    list.polyline(
                        (0..along.of(size)).map(|index| face.surface.control(along.pair(index, row)).0),
                        stroke,
                    );
                }
            }
            for &point in face.surface.points().iter().filter(|_| size[0] * size[1] <= MAX_DOTS) {
                list.disc(self.camera.screen_from_world(point), 2.0, palette.text, Stroke::solid(1.0, palette.canvas));
            }
        }
        for trim in face.trims() {
            list.form(&trim.curve, Stroke::solid(2.8, palette.accent).behind_surfaces(0.4));
        }
    }
}
