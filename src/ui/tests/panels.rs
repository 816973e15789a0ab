//! The inspector, the ruler and the object list.

use egui::{Event, Key, Modifiers, vec2};

use super::canvas::ARCH;
use super::driver::Driver;
use crate::numbers::steps;
use crate::shapes::{Family, Handle};
use crate::testing::{assert_close, xy};

#[test]
fn every_family_keeps_the_points_and_finds_its_own_data_again() {
    let mut app = Driver::with_objects(ARCH);
    app.click_on("Hermite");
    app.type_into("P1 leaving x", "7");
    app.click_on("NURBS");
    app.type_into("P2 weight", "2,5");
    app.type_into("Knot 4", "1/3");
    let nurbs = app.curve();
    for family in Family::ALL {
        app.click_on(family.name());
        assert_eq!(app.spline().family, family);
        assert!(app.spline().positions().eq(nurbs.spline().positions()));
    }
    app.click_on("Hermite");
    assert_eq!(app.spline().value(Handle::Arriving(1)).x, 7.0);
    app.click_on("NURBS");
    assert_eq!((app.curve().nurbs(), app.spline().nodes[2].weight, app.knots()[4]), (nurbs.nurbs(), 2.5, 1.0 / 3.0));
}

#[test]
fn a_bad_entry_is_explained_in_place_and_changes_nothing() {
    let mut app = Driver::with_objects(ARCH);
    app.click_on("NURBS");
    let before = app.design();
    for (field, text, explanation) in [
        ("Knot 4", "2.5", "must not decrease"),
        ("Knot vector", "0 0 1 1", "need 10"),
        ("P1 weight", "-1", "must be positive"),
        ("P1 x", "ten", "is not a number"),
        ("Degree", "7", "needs at least 8 points"),
    ] {
        app.type_into(field, text);
        assert!(app.shows(explanation), "{field}");
        assert_eq!(app.design(), before);
    }
}

#[test]
fn visiting_a_field_keeps_every_digit_and_its_keys_stay_off_the_canvas() {
    let mut app = Driver::with_objects(ARCH);
    app.type_into("P1 x", "1/3");
    let before = app.design();
    app.click_on("P1 x");
    app.key(Key::Enter);
    app.click_on("P1 x");
    app.key(Key::Delete);
    app.key(Key::Num1);
    app.key(Key::Escape);
    assert_eq!((app.design(), app.spline().nodes[1].position.x), (before, 1.0 / 3.0));
}

#[test]
fn dragging_a_field_is_one_undo_step() {
    let mut app = Driver::with_objects(ARCH);
    let before = app.design();
    app.drag(app.widget("P2 y"), app.widget("P2 y") - vec2(80.0, 0.0));
    assert!(app.spline().nodes[2].position.y < 38.0);
    app.undo();
    assert_eq!(app.design(), before);
}

#[test]
fn typed_knots_and_weights_make_an_exact_circle() {
    let mut app = Driver::with_objects(
        r#"{"kind": "bspline", "degree": 3, "knots": "uniform",
            "points": [[1, 0], [1, 1], [0, 1], [-1, 1], [-1, 0], [-1, -1], [0, -1], [1, -1], [1, 0]]}"#,
    );
    app.click_on("NURBS");
    app.click_on("Lower the degree");
    app.type_into("Knot vector", "[0, 0, 0, 1/4, 1/4; 1/2 1/2, 3/4, 3/4, 1, 1, 1]");
    for node in [1, 3, 5, 7] {
        app.type_into(&format!("P{node} weight"), "sqrt(2)/2");
    }
    steps([0.0, 1.0], 37).for_each(|u| assert_close(app.curve().nurbs().at(u).length(), 1.0, 1e-14));
}

#[test]
fn knots_on_the_ruler_stack_stop_at_their_neighbours_and_part_again() {
    let mut app = Driver::with_objects(ARCH);
    let before = app.design();
    app.drag(app.on_ruler(1.0), app.on_ruler(2.6));
    assert_eq!((app.spline().family, &app.knots()[3..7]), (Family::NonUniform, &[0.0, 2.0, 2.0, 3.0][..]));
    assert_eq!(app.curve().joints().next().unwrap().continuity.parametric, 1);
    app.drag(app.on_ruler(2.0), app.on_ruler(2.5));
    assert_eq!(app.knots()[4], 2.0);
    assert_close(app.knots()[5], 2.5, 0.01);
    app.undo();
    app.undo();
    assert_eq!(app.design(), before);
}

#[test]
fn presets_set_the_knots() {
    let mut app = Driver::with_objects(ARCH);
    app.click_on("Uniform knots");
    assert_eq!(app.knots(), steps([0.0, 9.0], 9).collect::<Vec<_>>());
    app.click_on("Clamp start");
    app.click_on("Normalise");
    assert_eq!((app.curve().nurbs().at(0.0), app.curve().nurbs().domain()), (xy(0.0, 0.0), [0.0, 1.0]));
}

#[test]
fn every_plot_follows_every_family_and_moves_the_cursor() {
    let mut app = Driver::with_objects(ARCH);
    for (family, tab) in Family::ALL.into_iter().zip(["Basis", "Curvature", "P′", "P″"].iter().cycle()) {
        app.click_on(family.name());
        app.click_on(tab);
        let [from, to] = app.curve().nurbs().domain();
        let u = from + (to - from) * (0.1 + 0.09 * family as usize as f64);
        app.click(app.on_ruler(u) - vec2(0.0, 60.0));
        assert_close(app.editor().cursor().unwrap(), u, 0.01 * (to - from));
    }
}

#[test]
fn the_object_list_duplicates_renames_colours_locks_hides_and_deletes() {
    let mut app = Driver::with_objects(ARCH);
    app.click_on("Duplicate");
    app.double_click(app.widget("Curve 1 copy"));
    app.type_line("Keel");
    app.click_on("Colour of Keel");
    app.click_on("#3fae73");
    app.key(Key::Escape);
    app.click_on("Lock Keel");
    let locked = app.shape();
    app.drag(app.point(2), app.point(2) + vec2(2.0, 30.0));
    assert_eq!(app.design().objects()[1].shape, locked);
    assert_ne!(app.design().objects()[0].shape, locked);
    app.click_on("Hide Keel");
    let keel = app.design().objects()[1].clone();
    assert_eq!(
        (keel.name(), keel.color.to_string().as_str(), keel.hidden, keel.locked),
        ("Keel", "#3fae73", true, true)
    );
    app.click_on("Curve 1");
    app.click_on("Delete");
    assert_eq!(app.design().objects(), [keel]);
}

#[test]
fn a_closed_loop_takes_the_knots_of_the_textbook_circle() {
    let mut app = Driver::with_objects(
        r#"{"kind": "bspline", "degree": 2, "knots": "uniform", "closed": true,
        "points": [[1, 0], [1, 1], [0, 1], [-1, 1], [-1, 0], [-1, -1], [0, -1], [1, -1]]}"#,
    );
    app.click_on("NURBS");
    app.type_into("Knot vector", "0, 0, 0, 1/4, 1/4, 1/2, 1/2, 3/4, 3/4, 1, 1, 1");
    [1, 3, 5, 7].into_iter().for_each(|node| app.type_into(&format!("P{node} weight"), "sqrt(2)/2"));
    steps([0.0, 1.0], 50).for_each(|u| assert_close(app.curve().nurbs().at(u).length(), 1.0, 1e-15));
}

#[test]
fn help_shows_the_licences_of_the_fonts_and_icons() {
    let mut app = Driver::new();
    app.command("Licences");
    for licence in ["SIL OPEN FONT LICENSE", "UBUNTU FONT LICENCE", "ISC License"] {
        assert!(app.shows(licence), "{licence}");
    }
}

#[test]
fn pasting_a_table_from_an_empty_clipboard_says_so() {
    let mut app = Driver::new();
    app.click_on("Paste a table");
    app.wait(6);
    assert!(app.notice().contains("The clipboard has no text"), "{}", app.notice());
}

#[test]
fn clicks_and_text_that_arrive_in_one_slow_frame_do_what_they_would_one_by_one() {
    let click = |pos| {
        let button = |pressed| Event::PointerButton {
            pos,
            button: egui::PointerButton::Primary,
            pressed,
            modifiers: Modifiers::NONE,
        };
        [Event::PointerMoved(pos), button(true), button(false)]
    };
    let line = |name| format!(r#"{{"kind": "bezier", "name": "{name}", "points": [[0, 0], [5, 3], [9, 1], [10, 0]]}}"#);
    let mut app = Driver::with_objects(&[line("First"), line("Second")].join(","));
    app.click_on("First");
    let key = |key| Event::Key { key, physical_key: None, pressed: true, repeat: false, modifiers: Modifiers::NONE };
    let mut events = Vec::from(click(app.widget("P1 x")));
    events.extend([key(Key::Num4), Event::Text("4".into()), key(Key::Num2), Event::Text("2".into())]);
    events.extend([key(Key::Tab), key(Key::Num7), Event::Text("7".into())]);
    events.extend(click(app.widget("Second")));
    events.push(Event::PointerMoved(app.widget("Cardinal")));
    app.harness.input_mut().events.extend(events);
    app.wait(3);
    let design = app.design();
    assert_eq!(design.objects()[0].shape.point(1), xy(42.0, 7.0));
    assert!(design.objects().iter().all(|object| object.kind() == "bezier"));
    assert_eq!(app.editor().active().unwrap().name, "Second");

    let [down, up] = [Modifiers::SHIFT, Modifiers::NONE].map(|held| [Event::ModifiersChanged(held)]);
    let shift_click = [&down[..], &click(app.widget("First")), &up].concat();
    app.harness.input_mut().events.extend(shift_click);
    app.wait(3);
    assert_eq!(app.editor().selection.objects.len(), 2);
}

#[test]
fn a_double_click_renames_straight_after_another_click_and_a_slow_click_still_counts() {
    let mut app = Driver::new();
    app.click(app.canvas(5.0, 200.0));
    let row = app.widget("Wave");
    for pressed in [true, false, true, false] {
        app.button(row, egui::PointerButton::Primary, pressed);
    }
    app.wait(3);
    app.type_line("Zig");
    assert_eq!(app.design().objects()[0].name(), "Zig");

    let button = app.widget("Cardinal");
    app.press(button);
    app.wait(90);
    app.release(button);
    assert_eq!(app.spline().family, Family::Cardinal);
}
