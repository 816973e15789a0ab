//! Tools that measure their own results, and the tolerances, through the window.

use std::f64::consts::PI;

use egui::{Key, Modifiers};
use glam::DVec3;

use super::driver::Driver;
use crate::testing::{assert_close, assert_near};

fn ring(radius: i32, z: i32) -> String {
    format!(r#"{{"kind": "conic", "type": "circle", "center": [0, 0], "radius": {radius}, "origin": [0, 0, {z}]}}"#)
}

impl Driver {
    fn start_on_all(&mut self, command: &str) {
        self.chord(Modifiers::COMMAND, Key::A);
        self.command(command);
    }
}

#[test]
fn a_lofts_seam_is_dragged_and_its_direction_clicked() {
    let mut app = Driver::with_objects(&[ring(10, 0), ring(10, 30)].join(","));
    app.start_on_all("Loft");
    let top = |app: &Driver, u| app.editor().design().objects()[2].surfaces()[0].at([u, 1.0]);
    let [seam, quarter] = [DVec3::new(10.0, 0.0, 30.0), DVec3::new(0.0, 10.0, 30.0)];
    let arrow = |app: &Driver| {
        let [_, tip] = app.editor().camera.seam_handles(seam, DVec3::Y);
        let shift = (tip - app.editor().camera.screen_from_world(seam)).as_vec2();
        app.on_screen(seam) + egui::vec2(shift.x, shift.y)
    };
    app.click(arrow(&app));
    assert_near(top(&app, 0.25), DVec3::new(0.0, -10.0, 30.0), 1e-9);
    app.drag(app.on_screen(seam), app.on_screen(quarter));
    assert_near(top(&app, 0.0), quarter, 0.2);
    app.click_on("Apply");
    assert!(app.notice().contains("pinches") || app.notice().contains("folds"), "{}", app.notice());
}

#[test]
fn a_hole_offsets_the_other_way() {
    let mut app = Driver::with_objects(&[ring(20, 0), ring(10, 0)].join(","));
    app.start_on_all("Offset");
    app.type_into("Offset distance", "2");
    app.click_on("Outside");
    app.click_on("Apply");
    for (object, radius) in app.design().objects()[2..].iter().zip([22.0, 8.0]) {
        assert_close(object.curve().unwrap().length(), 2.0 * PI * radius, 1e-8);
    }
    assert_eq!((app.design().objects().len(), app.notice().trim()), (4, "Offset: exact"));
}

#[test]
fn the_angle_tolerance_forgives_a_kink_in_one_undo_step_and_is_saved() {
    let mut app = Driver::with_objects(r#"{"kind": "bezier", "degree": 1, "points": [[0, 0], [100, 0], [200, 0.1]]}"#);
    let level = |app: &Driver| app.design().joints()[0].grade.geometric;
    assert_eq!(level(&app), 0);
    if !app.shows("Angle tolerance") {
        app.click_on("DESIGN TOLERANCES");
        app.wait(30);
    }
    app.type_into("Angle tolerance", "0.1");
    assert_eq!(level(&app), 2);
    let saved = app.write("forgiving.knot", &crate::formats::knot::write(&app.design()));
    assert_eq!(crate::open(&saved).unwrap().design.tolerances().degrees, 0.1);
    app.undo();
    assert_eq!(level(&app), 0);
}

#[test]
fn w_visits_seams_the_worst_first() {
    let mut app = Driver::with_example("G0, G1 and G2 in stripes");
    for expected in ["1 of 2 below G2: C0 G0", "2 of 2", "1 of 2"] {
        app.key(Key::W);
        assert!(app.notice().starts_with(expected), "{}", app.notice());
    }
}

#[test]
fn two_profiles_turn_about_the_world_axis_that_they_stand_beside() {
    let line = |x: i32| format!(r#"{{"kind": "bezier", "points": [[{x}, 0], [{}, 3]]}}"#, x + 1);
    let mut app = Driver::with_objects(&[line(0), line(40)].join(","));
    app.start_on_all("Revolve");
    app.click_on("Apply");
    assert_near(app.design().objects()[3].surfaces()[0].at([2.0, 0.0]), DVec3::NEG_X * 40.0, 1e-9);
}
