//! Surfaces, and editing in 3D.

use egui::{Key, Modifiers, vec2};
use glam::DVec3;

use super::driver::Driver;
use crate::analysis::Level;
use crate::nurbs::{Along, NurbsSurface};
use crate::scene::{Palette, Target, View};
use crate::testing::{assert_close, assert_near};

impl Driver {
    fn surface(&self) -> NurbsSurface {
        self.shape().sheets()[0].clone()
    }

    pub fn seam_badge(&self, geometric: i8) -> egui::Pos2 {
        let is_wanted = |target| matches!(target, Target::Seam(site) if self.design().seam_at(site).unwrap().grade.geometric == geometric);
        let at = self.editor().scene().badges().into_iter().find(|badge| is_wanted(badge.target)).unwrap().center;
        self.canvas(at.x as f32, at.y as f32)
    }
}

#[test]
fn a_spatial_design_opens_in_3d_and_orbits_pans_and_turns_to_an_axis() {
    let mut app = Driver::with_example("A bicubic Bézier patch");
    assert!(app.editor().camera.looks_from(View::Oblique));
    assert_eq!(app.surface().at([0.25, 0.75]), DVec3::new(2.25, 0.75, 4.514404296875));
    let (before, design) = (app.editor().camera, app.design());
    app.right_drag(app.canvas(60.0, 60.0), vec2(80.0, 30.0));
    let turned = app.editor().camera;
    assert!(turned.rotation() != before.rotation() && turned.center() == before.center());
    app.hold(Modifiers::SHIFT);
    app.right_drag(app.canvas(60.0, 60.0), vec2(80.0, 30.0));
    app.hold(Modifiers::NONE);
    assert!(app.editor().camera.rotation() == turned.rotation() && app.editor().camera.center() != before.center());
    app.click_on("Front view");
    assert_eq!((app.editor().camera.square_axes(), app.design()), (Some([0, 2]), design));
}

#[test]
fn a_point_follows_the_pointer_in_the_view_plane_and_an_arrow_moves_it_along_one_axis() {
    let mut app = Driver::with_example("A bicubic Bézier patch");
    let (start, to) = (app.shape().point(15), app.point(15) + vec2(40.0, -55.0));
    app.drag(app.point(15), to);
    let (moved, camera) = (app.shape().point(15), app.editor().camera);
    assert!(
        app.point(15).distance(to) < 1.0
            && (camera.view_from_world(moved).z - camera.view_from_world(start).z).abs() < 1.0
    );
    app.drag(app.arrow(2), app.arrow(2) + vec2(25.0, -50.0));
    let raised = app.shape().point(15);
    assert!(raised.truncate() == moved.truncate() && raised.z > moved.z + 30.0 * app.pixel());
    app.undo();
    app.undo();
    assert_eq!(app.shape().point(15), start);
}

#[test]
fn rows_are_selected_collapsed_and_deleted() {
    let mut app = Driver::with_example("A bicubic Bézier patch");
    app.click(app.point(12).lerp(app.point(13), 0.5));
    assert_eq!(Vec::from_iter(app.editor().selection.points.iter().map(|point| point.1)), [12, 13, 14, 15]);
    app.command("Collapse points");
    assert_near(app.surface().at([1.0, 0.1]), app.surface().at([1.0, 0.9]), 1e-12);
    app.drag(app.point(12), app.point(12) + vec2(0.0, -40.0));
    assert_eq!(app.shape().point(12), app.shape().point(15), "points on one spot move together");
    app.key(Key::Delete);
    assert_eq!(app.surface().degrees(), [2, 3]);
    app.click(app.point(0));
    app.key(Key::Delete);
    assert!(app.notice().contains("whole rows"));
}

#[test]
fn each_direction_has_its_own_degree_and_knots() {
    let mut app = Driver::new();
    app.key(Key::F7);
    app.command("patch NURBS surface");
    app.click_on("Along v");
    app.click_on("Lower the degree");
    app.type_into("Knot vector", "0 0 0 1 1 3 3 3");
    app.type_into("P0,1 weight", "2");
    let surface = app.surface();
    assert_eq!(
        (surface.degrees(), surface.knots_along(Along::V).values()[4], surface.weights()[1]),
        ([3, 2], 1.0, 2.0)
    );
    app.type_into("Knot vector", "0 0 1");
    assert!(app.shows("5 points of degree 2 need 8"));
    app.key(Key::Escape);
    app.drag(app.on_ruler(1.0), app.on_ruler(1.5));
    assert_close(app.surface().knots_along(Along::U).values()[4], 1.5, 0.02);
    let before = app.surface();
    for command in ["Insert knot in u", "Elevate in v"] {
        app.command(command);
    }
    assert_eq!((app.surface().size()[0], app.surface().degrees()), (6, [3, 3]));
    assert_near(app.surface().at([0.7, 2.0]), before.at([0.7, 2.0]), 1e-9);
}

#[test]
fn a_profile_drawn_in_the_front_view_revolves_about_z() {
    let mut app = Driver::new();
    app.chord(Modifiers::COMMAND, Key::N);
    app.chord(Modifiers::SHIFT, Key::F);
    app.key(Key::P);
    for [x, z] in [[10.0, 0.0], [30.0, 10.0], [8.0, 25.0], [15.0, 35.0]] {
        app.click(app.on_screen(DVec3::new(x, 0.0, z)));
    }
    app.key(Key::Enter);
    let profile = app.curve().nurbs().clone();
    app.command("Revolve");
    app.key(Key::Enter);
    let (point, section) =
        (app.surface().at(app.surface().place_at([0.37, 0.5])), profile.at(profile.knots().at_share(0.5)));
    assert_near(DVec3::new(point.truncate().length(), 0.0, point.z), section, 1e-12);
    assert!(app.editor().camera.looks_from(View::Oblique));
}

#[test]
fn curves_are_lofted_and_extruded() {
    let line = |z: i32| format!(r#"{{"kind": "bezier", "points": [[0, 0, {z}], [5, {z}, {z}], [10, 0, {z}]]}}"#);
    let mut app = Driver::with_objects(&[0, 4, 9].map(line).join(","));
    app.command("Extrude");
    app.type_into("By z", "-7");
    app.click_on("Apply");
    assert_eq!(app.shape().bounds().min.z, -7.0);
    app.undo();
    app.chord(Modifiers::COMMAND, Key::A);
    app.command("Loft");
    app.click_on("Apply");
    assert_near(app.surface().at(app.surface().place_at([0.5, 1.0])), DVec3::new(5.0, 4.5, 9.0), 1e-9);
}

#[test]
fn a_click_on_a_seams_badge_matches_the_edge() {
    let mut app = Driver::with_example("G0, G1 and G2 in stripes");
    let levels =
        |app: &Driver| Vec::from_iter(app.design().seams_of(|_| true).iter().map(|sited| sited.seam.grade.geometric));
    assert_eq!(levels(&app), [0, 1, 2]);
    app.click(app.seam_badge(0));
    app.click_on("Match G1");
    assert!(app.design().seams_of(|_| true)[0].seam.grade.meets(Level::G1));
}

#[test]
fn a_drag_rebuilds_only_its_own_patch() {
    let mut app = Driver::with_example("G0, G1 and G2 in stripes");
    app.key(Key::O);
    let revisions = |app: &Driver| Vec::from_iter(app.design().objects().iter().map(|object| object.shape.revision()));
    let before = revisions(&app);
    app.drag(app.point(1), app.point(1) + vec2(0.0, -30.0));
    assert!(revisions(&app)[0] != before[0] && revisions(&app)[1..] == before[1..]);
}

#[test]
fn a_profile_that_is_clicked_near_the_axis_revolves_into_a_watertight_solid() {
    let mut app = Driver::new();
    app.chord(Modifiers::COMMAND, Key::N);
    app.chord(Modifiers::SHIFT, Key::F);
    app.key(Key::P);
    app.click_on("Open uniform");
    let middle = app.on_screen(DVec3::ZERO);
    [vec2(2.0, 150.0), vec2(140.0, 130.0), vec2(90.0, -60.0), vec2(-3.0, -160.0)]
        .into_iter()
        .for_each(|offset| app.click(middle + offset));
    app.key(Key::Enter);
    assert_eq!([0, 3].map(|node| app.spline().nodes[node].position.x), [0.0; 2]);
    app.command("Revolve");
    app.key(Key::Enter);
    app.command("Export STL");
    app.key(Key::Enter);
    app.type_line(app.folder.path().join("pear.stl").to_str().unwrap());
    assert!(app.notice().starts_with("Exported") && !app.notice().contains("open edges"), "{}", app.notice());
}

#[test]
fn a_curve_that_runs_far_along_the_line_of_sight_is_combed_picked_and_boxed_by_its_size_on_screen() {
    let mut app = Driver::with_objects(
        r#"{"kind": "bspline", "degree": 3, "knots": "open-uniform",
            "points": [[0, 0, 0], [10, 30, 1e14], [35, 40, 0], [60, 5, -1e14], [100, 0, 0]]}"#,
    );
    let camera = &mut app.harness.state_mut().state.editor.camera;
    camera.look_from(Some(View::Top));
    camera.fit([DVec3::ZERO, DVec3::new(100.0, 40.0, 0.0)]);
    let mark_count = |app: &Driver| app.editor().display_list(&Palette::DARK).marks.len();
    let without_comb = mark_count(&app);
    app.click_on("Comb");
    let teeth = mark_count(&app) - without_comb;
    assert!((10..1000).contains(&teeth), "{teeth}");

    let form = app.curve().nurbs().clone();
    let [from, to] = form.domain();
    let on_curve = app.on_screen(form.at(from + 0.3 * (to - from)));
    app.key(Key::Escape);
    app.click(app.canvas(80.0, 80.0));
    assert!(app.editor().selection.objects.is_empty());
    app.drag(on_curve + vec2(30.0, 60.0), on_curve - vec2(4.0, 4.0));
    assert_eq!(app.editor().selection.objects.len(), 1);
    app.click(app.canvas(80.0, 80.0));
    app.click(on_curve);
    assert_eq!(app.editor().selection.objects.len(), 1);
}
