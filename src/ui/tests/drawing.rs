//! The pen, the nodes, the exact shapes and arranging, gesture by gesture.

use std::f64::consts::PI;

use egui::{Event, Key, Modifiers, PointerButton, vec2};
use glam::DVec3;

use super::driver::Driver;
use crate::analysis::Level;
use crate::editor::Command;
use crate::scene::View;
use crate::shapes::{End, Family};
use crate::testing::*;

const WAVE: &str =
    r#"{"kind": "bezier", "degree": 3, "points": [[0, 0], [0, 20], [20, 30], [40, 30], [50, 30], [80, 20], [80, 0]]}"#;

fn line(name: &str, [from, to]: [[i32; 2]; 2]) -> String {
    format!(r#"{{"kind": "bezier", "name": "{name}", "points": [{from:?}, {to:?}]}}"#)
}

impl Driver {
    fn names(&self) -> String {
        self.design().objects().iter().map(|object| object.name.as_str()).collect()
    }

    fn holding(&mut self, modifiers: Modifiers, gesture: impl FnOnce(&mut Self)) {
        self.hold(modifiers);
        gesture(self);
        self.hold(Modifiers::NONE);
    }
}

#[test]
fn a_family_is_chosen_in_an_empty_design_and_changed_while_drawing() {
    let mut app = Driver::empty();
    app.key(Key::P);
    app.click_on("NURBS");
    app.type_lines(&["0, 0", "@10, 20", "30 < 0"]);
    assert_eq!(app.spline().family, Family::Nurbs);
    app.click_on("Cardinal");
    app.type_line("1in, -5");
    app.key(Key::Enter);
    assert_eq!(app.spline().family, Family::Cardinal);
    assert_eq!(
        Vec::from_iter(app.spline().positions()),
        [xy(0.0, 0.0), xy(10.0, 20.0), xy(40.0, 20.0), xy(25.4, -5.0)]
    );
}

#[test]
fn shift_holds_steps_of_fifteen_degrees_and_a_typed_length_goes_that_way() {
    let mut app = Driver::empty();
    app.key(Key::P);
    app.click(app.canvas(100.0, 300.0));
    app.holding(Modifiers::SHIFT, |app| {
        app.move_to(app.canvas(300.0, 192.0));
        app.send(Event::Text("25".into()));
        app.request(Command::Finish);
    });
    app.key(Key::Enter);
    let step = app.curve().end_point(End::End) - app.curve().end_point(End::Start);
    assert_near(step, xy(25.0 * 0.75_f64.sqrt(), 12.5), 1e-12);
}

#[test]
fn the_pen_joins_any_two_ends_and_keeps_the_first_curves_direction() {
    for (own, other) in [(0.0, 60.0), (0.0, 100.0), (30.0, 60.0), (30.0, 100.0)] {
        let mut app = Driver::with_objects(&[line("A", [[0, 0], [30, 0]]), line("B", [[60, 40], [100, 40]])].join(","));
        app.key(Key::P);
        app.click(app.at(own, 0.0));
        app.click(app.at(other, 40.0));
        assert_eq!(app.names(), "A");
        assert_close(app.curve().length(), 70.0 + xy(other - own, 40.0).length(), 1e-9);
        let kept_end = if own == 0.0 { End::End } else { End::Start };
        assert_eq!(app.curve().end_point(kept_end), xy(30.0 - own, 0.0));
    }
}

#[test]
fn the_pen_stays_in_its_plane_in_a_view_along_an_axis() {
    let mut app = Driver::with_objects(r#"{"kind": "bezier", "points": [[0.2, -20, 0], [0.2, 0, 10], [0.2, 20, 20]]}"#);
    app.request(Command::View(View::Side));
    app.key(Key::P);
    app.click(app.on_screen(DVec3::new(0.0, 10.0, 2.0)));
    app.click(app.point(1));
    app.key(Key::Enter);
    assert_eq!(app.curve().end_point(End::End), DVec3::new(0.0, 0.0, 10.0));
}

#[test]
fn an_anchor_carries_its_handles_unless_alt_is_held() {
    let mut app = Driver::with_objects(WAVE);
    let before = app.spline();
    let travel = |app: &Driver, node: usize| app.spline().nodes[node].position - before.nodes[node].position;
    app.drag(app.point(3), app.point(3) + vec2(10.0, 60.0));
    assert!(travel(&app, 3).length() > 1.0);
    assert_near(travel(&app, 2), travel(&app, 3), 1e-12);
    assert_near(travel(&app, 4), travel(&app, 3), 1e-12);
    app.undo();
    app.holding(Modifiers::ALT, |app| app.drag(app.point(3), app.point(3) + vec2(10.0, 60.0)));
    assert_eq!([2, 3, 4].map(|node| travel(&app, node) == DVec3::ZERO), [true, false, true]);
}

#[test]
fn each_kind_of_node_holds_through_a_drag_of_its_handle() {
    for (kind, level) in [
        ("", Level::G1),
        ("Smooth node", Level::G1),
        ("Symmetric node", Level::C1),
        ("G2 node", Level::G2),
        ("Corner node", Level::C0),
    ] {
        let mut app = Driver::with_objects(WAVE);
        if !kind.is_empty() {
            app.right_click(app.point(3));
            app.click_on(kind);
        }
        let reach = app.spline().nodes[4].position.distance(xy(40.0, 30.0));
        app.drag(app.point(2), app.point(2) + vec2(-10.0, 25.0));
        let joint = app.curve().joints().next().unwrap().continuity;
        assert!(joint.meets(level) && joint.meets(Level::G1) == (level != Level::C0), "{kind}");
        assert_eq!(joint.position(), xy(40.0, 30.0));
        if level == Level::G1 {
            assert_close(app.spline().nodes[4].position.distance(xy(40.0, 30.0)), reach, 1e-12);
        }
    }
}

#[test]
fn shapes_are_exact_whether_dragged_or_typed() {
    let mut app = Driver::empty();
    for (keys, lines, length) in [
        ((Modifiers::SHIFT, Key::L), &["0, 0", "@3, 4"][..], 5.0),
        ((Modifiers::SHIFT, Key::R), &["30 x 20"], 100.0),
        ((Modifiers::NONE, Key::Y), &["5, 5", "10"], 60.0),
        ((Modifiers::SHIFT, Key::Q), &["0, 0", "10, 0", "10"], 10.0 * PI / 3.0),
        ((Modifiers::SHIFT, Key::Q), &["10, 0", "0, 10", "-10, 0"], 15.0 * PI),
        ((Modifiers::SHIFT, Key::Q), &["0, 10", "10, 0", "-10, 0"], 15.0 * PI),
    ] {
        app.chord(keys.0, keys.1);
        app.type_lines(lines);
        assert_close(app.curve().length(), length, 1e-9);
    }
    app.chord(Modifiers::SHIFT, Key::R);
    app.holding(Modifiers::SHIFT, |app| app.drag(app.canvas(40.0, 40.0), app.canvas(130.0, 70.0)));
    let size = app.curve().bounds().max - app.curve().bounds().min;
    assert_close(size.x, size.y, 1e-12);
    assert_close(size.x, 90.0 * app.pixel(), app.pixel());

    app.request(Command::View(View::Front));
    app.key(Key::Q);
    app.type_lines(&["5, 7", "2"]);
    for point in dense_polyline(app.curve().nurbs(), 9) {
        assert_eq!(point.y, 0.0);
        assert_close(point.distance(DVec3::new(5.0, 0.0, 7.0)), 2.0, 1e-12);
    }
}

#[test]
fn typed_text_that_makes_no_shape_is_explained_and_stays() {
    let mut app = Driver::empty();
    app.chord(Modifiers::SHIFT, Key::Q);
    app.type_lines(&["0, 0", "10, 0", "2"]);
    assert!(app.notice().contains("at least 5"), "{}", app.notice());
    app.type_line("0");
    assert_close(app.curve().length(), 40.0 * 0.25_f64.asin(), 1e-9);
}

#[test]
fn a_click_trims_a_part_or_extends_an_end() {
    let lines = [line("A", [[0, 0], [40, 0]]), line("B", [[10, -20], [10, 20]]), line("C", [[60, -20], [60, 20]])];
    let mut app = Driver::with_objects(&lines.join(","));
    app.chord(Modifiers::SHIFT, Key::X);
    app.click(app.at(4.0, 0.0));
    app.holding(Modifiers::SHIFT, |app| app.click(app.at(35.0, 0.0)));
    let curve = app.design().objects()[0].curve().unwrap().clone();
    assert_near(curve.end_point(End::Start), xy(10.0, 0.0), 1e-9);
    assert_near(curve.end_point(End::End), xy(60.0, 0.0), 1e-9);
}

#[test]
fn arrange_turns_about_a_pivot_reaches_a_size_and_snaps() {
    let mut app = Driver::with_objects(&[line("A", [[0, 0], [40, 10]]), line("B", [[70, 33], [90, -20]])].join(","));
    app.key(Key::T);
    app.drag(app.at(20.0, 5.0), app.at(0.0, 0.0) + vec2(2.0, 2.0));
    app.type_into("Rotate ° z", "pi/2 rad");
    app.click_on("Keep proportions");
    app.type_into("Size x", "2 cm");
    app.key(Key::Enter);
    assert_eq!(Vec::from_iter(app.spline().positions()), [xy(0.0, 0.0), xy(-5.0, 20.0)]);
    app.undo();
    app.key(Key::T);
    app.drag(app.at(40.0, 10.0) + vec2(-2.0, 1.0), app.at(70.0, 33.0));
    assert_near(app.spline().nodes[1].position, xy(70.0, 33.0), 1e-12);
}

#[test]
fn a_mirror_is_drawn_as_a_line() {
    let mut app = Driver::with_objects(&line("A", [[20, 0], [40, 30]]));
    app.command("Mirror copy");
    app.holding(Modifiers::SHIFT, |app| app.drag(app.at(20.0, 0.0), app.at(35.0, 14.5)));
    app.key(Key::Enter);
    assert_near(app.curve().end_point(End::End), xy(50.0, 20.0), 1e-9);
}

#[test]
fn the_list_selects_ranges_reorders_and_works_on_layers() {
    let lines = ["A", "B", "C", "D"].map(|name| line(name, [[0, name.as_bytes()[0].into()], [9, 0]]));
    let mut app = Driver::with_objects(&lines.join(","));
    app.click_on("B");
    app.holding(Modifiers::SHIFT, |app| app.click_on("D"));
    app.holding(Modifiers::COMMAND, |app| app.click_on("C"));
    app.command("Move to a new layer");
    app.double_click(app.widget("Layer Layer 1"));
    app.type_line("Cuts");
    let layers =
        |app: &Driver| Vec::from_iter(app.design().objects().iter().map(|object| object.layer.clone())).join("/");
    assert_eq!(layers(&app), "/Cuts//Cuts");
    app.drag(app.widget("Layer Cuts"), app.widget("A") - vec2(0.0, 5.0));
    assert_eq!(app.names(), "BDAC");
    app.drag(app.widget("C"), app.widget("B") + vec2(0.0, 5.0));
    assert_eq!((app.names(), layers(&app)), ("BCDA".into(), "Cuts/Cuts/Cuts/".into()));
    app.click_on("Hide Cuts");
    app.click_on("Lock Cuts");
    assert!(app.design().objects().iter().all(|object| [object.hidden, object.locked] == [object.name != "A"; 2]));
}

#[test]
fn a_filter_narrows_a_long_list() {
    let mut app = Driver::with_objects(
        &Vec::from_iter((0..20).map(|row| line(&format!("Rib {row}"), [[0, row], [9, row]]))).join(","),
    );
    app.type_into("Filter", "rib 7");
    assert!(app.shows("Hide Rib 7") && !app.shows("Hide Rib 8"));
}

#[test]
fn combined_outlines_share_a_fill_that_is_saved() {
    let circle = |radius| format!(r#"{{"kind": "conic", "type": "circle", "center": [0, 0], "radius": {radius}}}"#);
    let mut app = Driver::with_objects(&[circle(20), circle(8)].join(","));
    app.chord(Modifiers::COMMAND, Key::A);
    app.chord(Modifiers::COMMAND, Key::G);
    app.click_on("FILL AND STROKE");
    app.click_on("Filled");
    app.type_into("Fill opacity", "40%");
    let fill_at = |app: &Driver, x, y| {
        matches!(
            app.editor().pick(app.editor().camera.screen_from_world(xy(x, y))),
            Some(crate::scene::Target::Fill(_))
        )
    };
    assert!(fill_at(&app, -10.0, -10.0) && !fill_at(&app, -3.0, -3.0));
    app.click_on("Stroked");
    let stroke = app.design().objects()[0].paint.stroke;
    app.click_on("Curve 2");
    app.key(Key::T);
    app.type_into("Scale x", "50%");
    app.key(Key::Enter);
    assert!(app.design().objects().iter().all(|object| object.paint.stroke == stroke));
    let saved = crate::formats::knot::write(&app.design());
    let again = crate::formats::Format::Knot.read(saved.as_bytes(), "").unwrap().design;
    assert!(again.objects().iter().all(|object| object.paint.fill.unwrap().opacity == 0.4 && object.group.is_some()));
}

#[test]
fn a_drag_ends_where_the_pointer_did_even_if_the_last_move_comes_with_the_release() {
    let mut app = Driver::new();
    let [from, to] = [app.on_ruler(2.0), app.on_ruler(2.8)];
    app.press(from);
    app.move_to(from.lerp(to, 0.3));
    let release =
        Event::PointerButton { pos: to, button: PointerButton::Primary, pressed: false, modifiers: Modifiers::NONE };
    app.harness.input_mut().events.extend([Event::PointerMoved(to), release]);
    app.wait(4);
    assert_close(app.knots()[5], 2.8, 0.02);
}
