//! Quadrics and blobs, and everything in the Add menu.

use egui::{Key, vec2};

use super::driver::Driver;
use crate::editor::{Command, all_commands};
use crate::formats::knot;
use crate::mesh::Welded;
use crate::shapes::{Ball, Primitive};
use crate::testing::assert_close;

impl Driver {
    fn primitive(&self) -> Primitive {
        self.editor().active().unwrap().solid().unwrap().primitive().clone()
    }

    fn balls(&self) -> Vec<Ball> {
        self.editor().active_blob().unwrap().balls.clone()
    }

    /// The number of closed parts without holes, from Euler's formula.
    fn parts(&self) -> usize {
        let welded = Welded::new(std::slice::from_ref(self.shape().mesh().unwrap()), 0.0);
        (welded.points.len() - welded.parts[0].len() / 2) / 2
    }
}

#[test]
fn everything_in_the_add_menu_is_added_selected_and_saved() {
    let mut app = Driver::new();
    for (menu, command) in all_commands().into_iter().filter(|(_, command)| matches!(command, Command::Add(_))) {
        app.command(&format!("{menu} {}", command.label()));
        assert_eq!((app.editor().active().unwrap().name(), app.notice().as_str()), (command.label(), ""));
        let reopened = crate::open(&app.write("added.knot", &knot::write(&app.design()))).unwrap().design;
        assert_eq!(reopened.objects().last().unwrap().shape, app.editor().active().unwrap().shape);
        app.undo();
    }
}

#[test]
fn a_general_quadric_is_named_as_it_passes_from_type_to_type() {
    let mut app = Driver::with_example("One sheet, cone, two sheets");
    for (field, value, name) in [("K", "0", "cone"), ("K", "1", "two"), ("C", "1", "nothing"), ("K", "0", "point")] {
        app.type_into(&format!("Coefficient {field}"), value);
        assert!(app.primitive().name().to_lowercase().contains(name), "{}", app.primitive().name());
        assert!(app.shows(app.primitive().name()));
    }
}

#[test]
fn a_cone_gives_all_three_conics() {
    let mut app = Driver::with_example("Sections of a cone");
    for (tilt, kind) in [("20", "ellipse"), ("45", "parabola"), ("70", "hyperbola")] {
        app.type_into("Angles ° tilt", tilt);
        app.click_on("Keep the section");
        assert!(app.shows(&format!("{kind}, e = ")));
        let point = app.curve().nurbs().at(app.curve().nurbs().knots().at_share(0.3));
        assert_close(point.truncate().length(), point.z.abs(), 1e-9);
        app.undo();
    }
}

#[test]
fn a_handle_sets_a_radius_and_an_impossible_one_is_explained() {
    let mut app = Driver::with_example("Torus");
    app.drag(app.point(1), app.on_screen(glam::DVec3::X * 15.0));
    assert!(
        matches!(app.primitive(), Primitive::Torus(crate::shapes::Torus { major, .. }) if (major - 15.0).abs() < 2.0)
    );
    let before = app.primitive();
    app.type_into("Minor", "-2");
    assert!(app.shows("it must be above 0") && app.primitive() == before);
    app.click_on("To NURBS surface");
    assert_eq!(app.shape().kind(), "nurbs-surface");
}

#[test]
fn balls_part_during_a_drag_and_are_added_resized_and_deleted() {
    let mut app = Driver::with_objects(
        r#"{"kind": "blob", "field": "soft", "threshold": 0.5, "balls": [{"center": [0, 0, 0], "radius": 10}, {"center": [9, 0, 0], "radius": 10}]}"#,
    );
    app.scroll(app.point(0), -250.0);
    assert_eq!(app.parts(), 1);
    let to = app.point(0) + 3.0 * (app.point(1) - app.point(0));
    app.pull(app.point(1), to, |_| ());
    let coarse = app.shape().mesh().unwrap().triangles.len();
    assert_eq!(app.parts(), 2);
    app.release(to);
    assert!(app.shape().mesh().unwrap().triangles.len() > 4 * coarse);

    let ring = app.editor().scene().ring(app.editor().active().unwrap(), 0).unwrap() as f32;
    app.drag(app.point(0) - vec2(ring, 0.0), app.point(0) - vec2(1.5 * ring, 0.0));
    assert_close(app.balls()[0].radius, 15.0, 0.2);
    app.double_click(app.point(0) + vec2(0.0, 0.7 * ring));
    assert_eq!(app.balls().len(), 3);
    app.key(Key::Delete);
    assert_eq!(app.balls().len(), 2);
    app.type_into("Threshold", "9");
    assert!(app.shows("stays below the threshold"));
}
