//! What defines a conic or a solid: foci, directrices, asymptotes, the cutting plane and the box.

use glam::{DVec2, DVec3};

use crate::scene::{Align, Color, DisplayList, Stroke};
use crate::shapes::{Conic, ConicForm, Solid};

pub fn draw_conic(list: &mut DisplayList, conic: &Conic, color: Color) {
    let Ok(principal) = conic.principal() else { return };
    let palette = list.palette;
    for directrix in principal.directrices() {
        draw_named_line(list, conic, directrix, "directrix", palette.fair);
    }
    for asymptote in principal.asymptotes() {
        draw_named_line(list, conic, asymptote, "asymptote", palette.comb);
    }
    if let Some(Ok(branch)) =
        principal.other_branch().map(|other| Conic { form: ConicForm::Handles(other), plane: conic.plane }.lower())
    {
        list.form(&branch, Stroke::dashed(1.4, color.faded(0.7)));
    }
    if let ConicForm::Ends { points, .. } = conic.form {
        list.polyline(points.map(|point| conic.in_design(point)), Stroke::solid(1.0, palette.polygon));
    }
    let grips = conic.grips();
    for focus in principal.foci() {
        let at = list.camera.screen_from_world(conic.in_design(focus));
        if grips.iter().all(|grip| list.camera.screen_from_world(grip.position).distance(at) > 12.0) {
            list.disc(at, 3.0, palette.fair, Stroke::solid(1.0, palette.canvas));
            list.text(at + DVec2::new(0.0, 12.0), Align::Center, "focus".into(), 10.5, palette.fair);
        }
    }
}

fn draw_named_line(list: &mut DisplayList, conic: &Conic, [through, along]: [DVec2; 2], name: &str, color: Color) {
    let through = conic.in_design(through);
    let along = conic.plane.transform_vector3(along.extend(0.0));
    list.endless_line(through, along, Stroke::dashed(1.0, color.faded(0.7)));
    let away = list.camera.screen_vector_at(through, along).normalize_or_zero();
    let at = list.camera.screen_from_world(through) + away * 0.3 * list.camera.size.y;
    list.text(at + away.perp() * DVec2::new(32.0, 14.0), Align::Center, name.to_owned(), 10.5, color);
}

pub fn draw_box(list: &mut DisplayList, corners: [DVec3; 8]) {
    let is_flat = corners[0] == corners[4];
    let edges = (0..if is_flat { 4 } else { 8 }).flat_map(|corner| [1, 2, 4].map(|bit| [corner, corner | bit]));
    let stroke = Stroke::solid(1.0, list.palette.polygon.faded(0.6)).behind_surfaces(0.2);
    for edge in edges.map(|edge| edge.map(|corner| corners[corner])).filter(|[from, to]| from != to) {
        list.polyline(edge, stroke);
    }
}

pub fn draw_solid(list: &mut DisplayList, solid: &Solid) {
    let palette = list.palette;
    let placement = solid.placement();
    if let Some(limits) = solid.primitive().limits() {
        draw_box(list, limits.corners().map(|corner| placement.transform_point3(corner)));
    }
    for &doubt in solid.doubts() {
        list.warning_mark(doubt);
    }
    let Some(cut) = solid.primitive().cut() else { return };
    let frame = placement * cut.frame();
    let reach = solid.own_bounds().size() / 3.0;
    let corners = [[1.0, 1.0], [-1.0, 1.0], [-1.0, -1.0], [1.0, -1.0], [1.0, 1.0]]
        .map(|[x, y]| frame.transform_point3(DVec3::new(x, y, 0.0) * reach));
    list.fill(corners, palette.accent.faded(0.08));
    list.polyline(corners, Stroke::solid(1.2, palette.accent).behind_surfaces(0.25));
    if let [.., plane, tilt] = solid.grips() {
        list.polyline([plane.position, tilt.position], Stroke::solid(1.0, palette.accent));
    }
    for curve in solid.section().into_iter().flatten().flat_map(|section| section.curves) {
        list.form(curve.nurbs(), Stroke::solid(2.6, palette.text).behind_surfaces(0.35));
    }
}
