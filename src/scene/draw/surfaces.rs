//! Surfaces and solids, and their overlays.

use glam::DVec3;

use super::comb;
use super::curves::{draw_construction, draw_hull_edges};
use super::t_spline::draw_t_mesh;
use crate::document::{Object, SitedSeam};
use crate::mesh::Mesh;
use crate::numbers::steps;
use crate::nurbs::{Along, Bounds, Knots, NurbsSurface, Side};
use crate::scene::{DisplayList, Finish, Model, Overlay, Palette, Scene, Stroke, Target};
use crate::shapes::{Curve, Shape, Spline, Surface};

const MAX_ISOCURVES: usize = 24;
/// About this many normals are drawn on a shape.
const NORMALS: usize = 12;

impl Scene<'_> {
    pub(super) fn model(&self, palette: &Palette, object: &Object, finish: Finish) -> Option<Model> {
        let mesh = object.shape.mesh().filter(|mesh| !mesh.triangles.is_empty())?.clone();
        let hovered = matches!(self.hover, Some(Target::Body(id, _)) if id == object.id);
        let lift = 0.16 * f32::from(self.selection.objects.contains(&object.id)) + 0.1 * f32::from(hovered);
        let held = self.hover.and_then(Target::point).filter(|(id, _)| *id == object.id);
        let region =
            held.zip(object.surface()).map(|((_, node), surface)| (governed(surface, node), palette.point(node)));
        Some(Model {
            mesh,
            bounds: object.shape.bounds(),
            color: palette.surface(self.color_of(object, palette), lift),
            finish,
            region,
        })
    }

    pub(super) fn draw_net_and_hull(&self, list: &mut DisplayList, object: &Object, surface: &Surface) {
        if !self.selection.offers_points_of(object) {
            return;
        }
        let palette = list.palette;
        let patch = surface.patch();
        if self.overlays.shows(Overlay::Hull) && self.can_measure(object) {
            draw_hull_edges(list, surface.hull(), palette.object(object.color));
        }
        if !self.overlays.shows(Overlay::Polygon) {
            return;
        }
        for along in Along::BOTH {
            for first in patch.row_through(0, along.other()) {
                let stroke = match patch.family {
                    _ if self.hover == Some(Target::Row(object.id, first, along)) => Stroke::solid(2.2, palette.accent),
                    family if family.has_corner_tangents() && patch.is_vector(first) => {
                        Stroke::dashed(1.0, palette.polygon)
                    }
                    family if family.interpolates() => Stroke::dashed(1.3, palette.text),
                    _ => Stroke::solid(1.3, palette.text).behind_surfaces(0.25),
                };
                let row: Vec<DVec3> = net_line(surface, first, along).collect();
                // A Ferguson patch has tangents at its corners, and nothing between their tips.
                let part_length = if patch.family.has_corner_tangents() { 2 } else { usize::MAX };
                for part in row.chunks(part_length) {
                    list.polyline(part.iter().copied(), stroke);
                }
            }
        }
    }

    pub(super) fn draw_on_surface(&self, list: &mut DisplayList, object: &Object) {
        let Some(mesh) = object.shape.mesh() else { return };
        let palette = list.palette;
        let is_cut_off = object.solid().is_some_and(|solid| solid.primitive().limits().is_some());
        let sheets = if is_cut_off { &[] } else { object.shape.sheets() };
        if self.overlays.shows(Overlay::Isocurves) && self.can_measure(object) {
            if let Some((surface, t_spline)) = object.surface().zip(object.shape.t_spline()) {
                draw_t_mesh(list, surface, t_spline);
            } else {
                for sheet in sheets {
                    draw_isocurves(list, sheet);
                }
            }
            if sheets.is_empty() && object.body().is_none() {
                draw_contours(list, mesh);
            }
        }
        if self.overlays.shows(Overlay::Normals) {
            let length = 0.05 * object.shape.bounds().size();
            let stroke = Stroke::solid(1.2, palette.good).behind_surfaces(0.1);
            let mut draw = |point: DVec3, normal: DVec3| list.polyline([point, point + normal * length], stroke);
            for sheet in sheets {
                for index in 0..NORMALS * NORMALS {
                    let shares = [index / NORMALS, index % NORMALS].map(|step| step as f64 / (NORMALS - 1) as f64);
                    let uv = sheet.place_at(shares);
                    draw(sheet.at(uv), sheet.normal_from(uv, [Side::After; 2]).unwrap_or_default());
                }
            }
            if sheets.is_empty() {
                for vertex in mesh.vertices.iter().step_by((mesh.vertices.len() / (2 * NORMALS * NORMALS)) | 1) {
                    draw(vertex.position, vertex.normal);
                }
            }
        }
    }

    /// The edges that surfaces share, and the knot lines of those in focus.
    pub(super) fn seams(&self) -> Vec<SitedSeam> {
        if !self.overlays.shows(Overlay::Continuity) {
            return Vec::new();
        }
        let is_shown = |object: &Object| {
            self.camera.sees(object.shape.bounds(), 0.0) && self.is_detailed(object) && self.can_measure(object)
        };
        let mut seams = self.design.seams_of(is_shown);
        // The knot lines of a large net or a T-spline would bury it, and those of a derived one are not for editing.
        // There only the kinks are marked.
        let is_wanted = |object: &Object, seam: &SitedSeam| {
            seam.seam.grade.geometric < 1
                || self.seam == Some(seam.site)
                || (self.is_focused(object)
                    && !object.shape.is_heavy()
                    && object.shape.net().is_some()
                    && self.selection.offers_points_of(object))
        };
        seams.retain(|seam| {
            let [first, second] = seam.site.objects;
            first != second || self.design.get(first).is_some_and(|object| is_wanted(object, seam))
        });
        seams
    }

    pub(super) fn draw_seam(&self, list: &mut DisplayList, SitedSeam { site, seam }: &SitedSeam) {
        let color = list.palette.continuity(seam.grade);
        let hovered = self.hover == Some(Target::Seam(*site));
        let width = if hovered {
            3.6
        } else if seam.grade.geometric < 1 {
            2.6
        } else {
            1.5
        };
        list.form(&seam.curve, Stroke::solid(width, color).behind_surfaces(if hovered { 0.5 } else { 0.0 }));
    }

    /// The two isocurves through the cursor. The construction shows each row's curve giving a control point of one of them.
    pub(super) fn draw_surface_cursor(&self, list: &mut DisplayList, form: &NurbsSurface, uv: [f64; 2], level: usize) {
        let palette = list.palette;
        let [along_u, along_v] = Along::BOTH.map(|along| form.isocurve(along, along.other().of(uv), Side::After).ok());
        for curve in along_u.iter().chain(&along_v) {
            list.form(curve, Stroke::solid(1.3, palette.text.faded(0.8)).behind_surfaces(0.15));
            if self.overlays.shows(Overlay::Comb)
                && let Ok(curve) = Curve::new(Spline::from_nurbs(curve))
            {
                comb::draw(list, &curve, &curve, self.overlays.comb_gain);
            }
        }
        if !self.overlays.shows(Overlay::Construction) {
            return;
        }
        let Some(across) = along_u else { return };
        let last = across.knots().span(uv[0], Side::After);
        for row in (last - across.degree()..=last).flat_map(|row| form.row(Along::V, row)) {
            list.form(&row, Stroke::solid(1.8, palette.warning).behind_surfaces(0.6));
        }
        let levels = across.construction(uv[0]);
        for &point in &levels[0] {
            list.disc(self.camera.screen_from_world(point), 4.0, palette.warning, Stroke::solid(1.0, palette.canvas));
        }
        draw_construction(list, &levels, level);
    }
}

/// The points of the row through `node`, with the first again if it is closed.
pub fn net_line(surface: &Surface, node: usize, along: Along) -> impl Iterator<Item = DVec3> + Clone + '_ {
    let patch = surface.patch();
    let row = surface.patch().row_through(node, along);
    row.clone().chain(row.take(patch.is_closed(along).into())).map(|node| patch.tip(node))
}

fn draw_isocurves(list: &mut DisplayList, sheet: &NurbsSurface) {
    let stroke = Stroke::solid(1.0, list.palette.ink.faded(0.4)).behind_surfaces(0.0);
    for along in Along::BOTH {
        for parameter in isocurve_parameters(sheet.knots_along(along.other())) {
            if let Ok(curve) = sheet.isocurve(along, parameter, Side::After) {
                list.form(&curve, stroke);
            }
        }
    }
}

/// A shape without parameters gets lines of constant height.
fn draw_contours(list: &mut DisplayList, mesh: &Mesh) {
    const LEVELS: f64 = 14.0;
    let stroke = Stroke::solid(1.0, list.palette.ink.faded(0.4)).behind_surfaces(0.0);
    let bounds = Bounds::of(mesh.vertices.iter().map(|vertex| vertex.position));
    let step = (bounds.max.z - bounds.min.z) / LEVELS;
    for &triangle in mesh.triangles.iter().filter(|_| step > 0.0) {
        let mut corners = mesh.corners(triangle);
        corners.sort_by(|a, b| a.z.total_cmp(&b.z));
        let [low, middle, high] = corners;
        let mut z = bounds.min.z + (((low.z - bounds.min.z) / step).floor() + 1.0) * step;
        while z < high.z {
            let on = |[from, to]: [DVec3; 2]| from.lerp(to, (z - from.z) / (to.z - from.z));
            list.polyline([on([low, high]), on(if z < middle.z { [low, middle] } else { [middle, high] })], stroke);
            z = (z + step).max(z.next_up());
        }
    }
}

/// The knots, with even steps between them if they are few, and thinned if they are many.
fn isocurve_parameters(knots: &Knots) -> Vec<f64> {
    let breaks = knots.breaks();
    let parts = (6 / (breaks.len() - 1)).max(1);
    let parameters = breaks.windows(2).flat_map(|span| steps([span[0], span[1]], parts).take(parts));
    parameters.step_by(breaks.len().div_ceil(MAX_ISOCURVES)).chain([knots.domain()[1]]).collect()
}

/// The shares of u and of v that a point shapes.
fn governed(surface: &Surface, node: usize) -> [[f32; 2]; 2] {
    Along::BOTH.map(|along| {
        let knots = surface.nurbs().knots_along(along);
        if let Some(t_spline) = surface.t_spline() {
            let [first, .., last] = along.of(t_spline.local_knots(node));
            return [first, last].map(|knot| knots.share_of(knot) as f32);
        }
        let index = along.of(surface.patch().place(node));
        let repeat = Some(index + along.of(surface.patch().size)).filter(|&repeat| repeat < knots.point_count());
        let [from, to] = [repeat.unwrap_or(index), index + knots.degree() + 1]
            .map(|knot| knots.share_of(knots.values()[knot]) as f32);
        if repeat.is_some() && from <= to { [0.0, 1.0] } else { [from, to] }
    })
}

impl DisplayList {
    /// A few lines that show where a shape was.
    pub fn ghost(&mut self, shape: &Shape) {
        const LINES: usize = 8;
        let stroke = Stroke::solid(1.0, self.palette.text.faded(0.45)).behind_surfaces(0.3);
        for face in shape.brep().iter().flat_map(|brep| brep.faces()) {
            for trim in face.trims() {
                self.form(&trim.curve, stroke);
            }
            for along in Along::BOTH.into_iter().filter(|_| face.is_whole()) {
                let values = steps(along.other().of(face.surface.domain()), LINES);
                for curve in values.flat_map(|value| face.surface.isocurve(along, value, Side::After)) {
                    self.form(&curve, stroke);
                }
            }
        }
    }
}
