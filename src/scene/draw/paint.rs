//! The page, and the fills and strokes of a drawing in their stacking order.

use glam::{DVec2, DVec3};

use super::clipping::ViewEdge;
use super::display_list::{FLATNESS, PaintedPath};
use crate::document::{Object, Rgb, StrokeStyle, compounds};
use crate::nurbs::Bounds;
use crate::scene::{Camera, Color, DisplayList, Mark, Scene, Stroke};
use crate::shapes::Curve;

/// In points. A wider stroke covers the view anyway, and would take the painter's coordinates out of range.
const WIDEST_STROKE: f64 = 20_000.0;

/// In points. A thinner stroke would fade from the screen.
const THINNEST_STROKE: f64 = 0.6;

fn ink(Rgb([r, g, b]): Rgb, opacity: f64) -> Color {
    Color([r, g, b, (255.0 * opacity).round() as u8])
}

impl Scene<'_> {
    pub(super) fn draw_page(&self, list: &mut DisplayList) {
        if let Some(Bounds { min, max }) = self.design.page {
            let corners = [min, min.with_x(max.x), max, min.with_y(max.y), min];
            list.fill(corners, list.palette.page);
            list.polyline(corners, Stroke::solid(1.0, list.palette.border));
        }
    }

    pub(super) fn draw_paint(&self, list: &mut DisplayList) {
        for shape in compounds(self.design.visible().filter(|object| !object.paint.is_hairline())) {
            if let Some(path) = self.painted_path(&shape) {
                list.marks.push(Mark::Painted(path.into()));
            }
        }
    }

    fn painted_path(&self, shape: &[&Object]) -> Option<PaintedPath> {
        let Object { paint, color, .. } = *shape[0];
        let stroke = paint.stroke.map(|style| {
            let width = style.width * self.camera.scale_within(shape[0].shape.bounds());
            (ink(color, style.opacity), StrokeStyle { width: width.clamp(THINNEST_STROKE, WIDEST_STROKE), ..style })
        });
        let margin = 2.0 + stroke.map_or(0.0, |(_, style)| style.width * style.miter_limit.clamp(1.0, 4.0));
        let curves = shape.iter().filter_map(|object| object.curve());
        let outlines: Vec<(Vec<DVec2>, bool)> = curves
            .filter(|curve| self.camera.sees(curve.bounds(), margin))
            .map(|curve| (outline_on_screen(&self.camera, curve, margin), curve.spline().closed))
            .filter(|(points, _)| points.len() > 1)
            .collect();
        let fill = paint.fill.map(|fill| (ink(fill.color, fill.opacity), fill.rule));
        (!outlines.is_empty()).then_some(PaintedPath { outlines, fill, stroke })
    }
}

/// Fine where it is in view, and elsewhere only on the right side of the view.
fn outline_on_screen(camera: &Camera, curve: &Curve, margin: f64) -> Vec<DVec2> {
    let mut corners: Vec<DVec3> = vec![curve.nurbs().at(curve.nurbs().domain()[0])];
    for run in curve.runs() {
        if !camera.sees(run.bounds, margin) || run.sag * camera.scale_within(run.bounds) <= FLATNESS {
            corners.push(run.ends[1]);
            continue;
        }
        for piece in run.pieces(curve.nurbs()) {
            piece.subdivide(&mut |part, smallest| {
                let bounds = part.bounds();
                let is_done =
                    smallest || !camera.sees(bounds, margin) || part.sag() * camera.scale_within(bounds) <= FLATNESS;
                if is_done {
                    corners.push(part.ends()[1]);
                }
                !is_done
            });
        }
    }
    let in_front = corners.windows(2).filter_map(|side| camera.segment_in_front([side[0], side[1]])).flatten();
    let mut points: Vec<DVec2> = in_front.map(|corner| camera.screen_from_view(corner)).collect();
    points.dedup_by(|next, kept| next.distance(*kept) < FLATNESS);
    for edge in ViewEdge::around(camera.size, margin) {
        points = edge.clip(&points, curve.spline().closed);
    }
    points
}
