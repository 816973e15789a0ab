//! Whole jobs that begin with another program's model, done by gesture and then measured.

use egui::{Key, Modifiers, vec2};
use glam::DVec3;

use super::driver::Driver;
use crate::formats::{ExportOptions, Format};
use crate::testing::*;

/// Writes the objects in the format of the name's extension, and opens that.
fn opened(name: &str, objects: &str, tools: &[&str]) -> Driver {
    let mut source = Driver::with_objects(objects);
    for tool in tools {
        source.chord(Modifiers::COMMAND, Key::A);
        source.command(tool);
        source.click_on("Apply");
    }
    let bytes = Format::of(name.as_ref()).unwrap().write(&source.design(), ExportOptions::default()).unwrap().bytes;
    let mut app = Driver::with_objects("");
    let path = app.write(name, &String::from_utf8(bytes).unwrap());
    app.drop_file(&path);
    app
}

#[test]
fn the_worst_seam_of_a_step_model_is_found_and_its_face_reshaped_and_sewn_back() {
    // Three sheets in a row, which meet at 3° and at 45°.
    let sheet = |x: f64, z: f64, slope: f64| {
        let net = [0.0, 20.0, 40.0, 60.0].map(|along| {
            [(0.0, 0.0), (20.0, 0.2), (40.0, 0.2), (60.0, 0.0)]
                .map(|(y, crown)| [x + along, y, z + slope * along + crown])
        });
        format!(r#"{{"kind": "bezier-surface", "points": {net:?}}}"#)
    };
    let sheets = [sheet(-60.0, 60.0, -1.0), sheet(0.0, 0.0, 0.0), sheet(60.0, 0.0, 3_f64.to_radians().tan())];
    let mut app = opened("roof.step", &sheets.join(","), &["Sew…"]);
    assert!(app.shows("1 near-miss, 8 open, 1 sharp"));
    app.key(Key::W);
    assert!(app.notice().contains("1 of 9 below G2: a near-miss of 3°"), "{}", app.notice());
    assert!(app.shows("between faces 1 and 2"));

    app.chord(Modifiers::SHIFT, Key::T);
    app.key(Key::Home);
    app.click(app.on_screen(DVec3::new(90.0, 15.0, 1.6)));
    assert!(app.shows("2, untrimmed"));
    app.click_on("Take out the face");
    assert_eq!(app.editor().active().unwrap().name(), "Surface 1 sewn face 2");
    app.key(Key::Home);
    let corner = app.on_screen(DVec3::new(120.0, 60.0, 3.1));
    app.drag(corner, corner + vec2(40.0, 0.0));
    app.key(Key::Escape);
    app.chord(Modifiers::COMMAND, Key::A);
    app.command("Sew…");
    app.click_on("Apply");

    let bytes = Format::Step.write(&app.design(), ExportOptions::default()).unwrap().bytes;
    let again = Format::Step.read(&bytes, "").unwrap().design;
    let [roof] = again.objects() else { panic!("{}", app.notice()) };
    assert_eq!(roof.body().unwrap().brep().open_sides().count(), 8);
    assert!(roof.shape.tight_bounds().max.x > 123.0);
}

#[test]
fn sections_from_iges_are_lofted_through() {
    let section = |(x, beam): (i32, i32)| {
        format!(r#"{{"kind": "bezier", "points": [[{x}, 0, 0], [{x}, {beam}, 0], [{x}, {beam}, 40]]}}"#)
    };
    let mut app = opened("lines.igs", &[(100, 40), (0, 20), (200, 5), (50, 35)].map(section).join(","), &[]);
    app.chord(Modifiers::COMMAND, Key::A);
    app.command("Loft");
    app.click_on("Apply");
    let design = app.design();
    let hull = crate::brep::SurfaceLocator::new(&design.objects()[4].surfaces()[0]);
    for section in &design.objects()[..4] {
        assert!(
            dense_polyline(section.nurbs().unwrap(), 5).into_iter().all(|point| hull.closest(point).distance < 1e-6)
        );
    }
    assert!(!app.notice().contains("fold"), "{}", app.notice());
}
