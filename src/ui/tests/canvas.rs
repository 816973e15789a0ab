//! Gestures on the canvas.

use egui::{Key, Modifiers, PointerButton, vec2};

use super::driver::Driver;
use crate::scene::Target;
use crate::shapes::{Family, Handle};
use crate::testing::{assert_close, assert_near, assert_same_curve, xy};

pub const ARCH: &str = r#"{"kind": "bspline", "degree": 3, "knots": "open-uniform",
    "points": [[0, 0], [10, 30], [35, 40], [60, 5], [80, 30], [100, 0]]}"#;

#[test]
fn a_point_follows_the_pointer_and_one_undo_takes_it_back() {
    let mut app = Driver::new();
    let (before, from) = (app.design(), app.point(2));
    app.drag(from + vec2(3.0, 3.0), from + vec2(63.0, 43.0));
    assert!(app.point(2).distance(from + vec2(60.0, 40.0)) < 0.6);
    let after = app.design();
    app.undo();
    assert_eq!(app.design(), before);
    app.chord(Modifiers::COMMAND, Key::Y);
    assert_eq!(app.design(), after);
}

#[test]
fn dragging_works_zoomed_panned_and_far_from_the_origin() {
    let mut app = Driver::with_objects(
        r#"{"kind": "bezier", "points": [[1e9, 1e9], [1000000001, 1000000002], [1000000003, 1e9]]}"#,
    );
    let (grip, scale) = (app.point(1), app.editor().camera.scale());
    app.scroll(grip, 300.0);
    assert!(app.editor().camera.scale() > 2.0 * scale && app.point(1).distance(grip) < 0.1);
    app.button(grip, PointerButton::Middle, true);
    app.button(grip + vec2(50.0, 80.0), PointerButton::Middle, false);
    assert!(app.point(1).distance(grip + vec2(50.0, 80.0)) < 0.1);
    app.drag(app.point(1), grip);
    assert!(app.point(1).distance(grip) < 0.6);
}

#[test]
fn escape_cancels_a_drag() {
    let mut app = Driver::new();
    let (before, to) = (app.design(), app.point(2) + vec2(50.0, 50.0));
    app.pull(app.point(2), to, |_| ());
    assert_ne!(app.design(), before);
    app.key(Key::Escape);
    app.release(to);
    assert_eq!(app.design(), before);
}

#[test]
fn shift_locks_an_axis_and_ctrl_snaps_to_the_grid() {
    let mut app = Driver::with_objects(ARCH);
    app.hold(Modifiers::SHIFT);
    app.drag(app.point(2), app.point(2) + vec2(70.0, 20.0));
    assert_eq!(app.spline().nodes[2].position.y, 40.0);
    app.hold(Modifiers::COMMAND);
    app.drag(app.point(3), app.on_screen(xy(50.3, 19.8)));
    assert_eq!(app.spline().nodes[3].position, xy(50.0, 20.0));
}

#[test]
fn a_point_snaps_exactly_onto_another() {
    let mut app = Driver::with_objects(ARCH);
    app.drag(app.point(3), app.point(1) + vec2(4.0, -3.0));
    assert_eq!(app.spline().nodes[3].position, xy(10.0, 30.0));
}

#[test]
fn a_box_selects_points_that_then_move_nudge_and_go_together() {
    let mut app = Driver::with_objects(ARCH);
    app.drag(app.on_screen(xy(2.0, 45.0)), app.on_screen(xy(45.0, 25.0)));
    let id = app.editor().selection.active.unwrap();
    assert_eq!(app.editor().selected_nodes(id), [1, 2].into());
    app.drag(app.point(1), app.point(1) + vec2(0.0, 30.0));
    assert_near(app.spline().nodes[2].position - app.spline().nodes[1].position, xy(25.0, 10.0), 1e-12);

    let before = app.design();
    app.key(Key::ArrowRight);
    let step = app.spline().nodes[1].position.x - before.objects()[0].curve().unwrap().spline().nodes[1].position.x;
    app.chord(Modifiers::SHIFT, Key::ArrowRight);
    assert_close(app.spline().nodes[2].position.x, 35.0 + 11.0 * step, app.pixel());
    app.undo();
    assert_eq!(app.design(), before, "nudges merge into one step");
    app.key(Key::Delete);
    assert_eq!(app.knots(), [0.0, 0.0, 0.0, 0.0, 1.0, 1.0, 1.0, 1.0]);
}

#[test]
fn click_click_double_click_draws_three_points() {
    let mut app = Driver::new();
    app.chord(Modifiers::COMMAND, Key::N);
    app.key(Key::P);
    app.click_on("Open uniform");
    app.click(app.canvas(100.0, 300.0));
    app.click(app.canvas(200.0, 100.0));
    app.click(app.canvas(250.0, 150.0));
    app.key(Key::Backspace);
    app.double_click(app.canvas(400.0, 300.0));
    assert_eq!(app.spline().nodes.len(), 3);
    assert!(app.point(2).distance(app.canvas(400.0, 300.0)) < 0.6);
    app.undo();
    assert!(app.design().objects().is_empty());
}

#[test]
fn the_first_point_closes_a_drawing_smoothly_and_escape_keeps_one() {
    let mut app = Driver::new();
    app.chord(Modifiers::COMMAND, Key::N);
    app.key(Key::P);
    app.click_on("Open uniform");
    for (x, y) in [(100.0, 300.0), (200.0, 100.0), (400.0, 120.0), (380.0, 330.0), (102.0, 302.0)] {
        app.click(app.canvas(x, y));
    }
    assert!(app.spline().closed && app.spline().nodes.len() == 4);
    assert!(app.curve().joints().all(|joint| joint.continuity.parametric == 2));
    app.key(Key::P);
    app.click(app.canvas(500.0, 100.0));
    app.click(app.canvas(600.0, 200.0));
    app.move_to(app.canvas(650.0, 100.0));
    app.key(Key::Escape);
    assert_eq!((app.design().objects().len(), app.spline().nodes.len()), (2, 2));
}

#[test]
fn a_double_click_keeps_the_shape_on_the_curve_and_the_points_on_the_polygon() {
    let mut app = Driver::with_objects(ARCH);
    let before = app.curve();
    app.double_click(app.on_screen(before.nurbs().at(2.4)));
    assert_eq!(app.spline().nodes.len(), 7);
    assert_same_curve(app.curve().nurbs(), before.nurbs());
    app.undo();
    app.double_click(app.point(1).lerp(app.point(2), 0.5));
    assert_near(app.spline().nodes[2].position, xy(22.5, 35.0), app.pixel());
    assert_eq!(app.spline().nodes[3].position, xy(35.0, 40.0));
}

#[test]
fn a_tangent_pair_turns_together_until_alt_breaks_it() {
    let mut app = Driver::with_objects(ARCH);
    app.click_on("Hermite");
    let tip = app.handle(Handle::Leaving(2)) + vec2(10.0, -40.0);
    app.drag(app.handle(Handle::Leaving(2)), tip);
    assert!(app.handle(Handle::Leaving(2)).distance(tip) < 0.6);
    assert_eq!(app.curve().joints().nth(1).unwrap().continuity.parametric, 1);
    app.hold(Modifiers::ALT);
    app.drag(tip, tip + vec2(0.0, 90.0));
    assert_eq!(app.curve().joints().nth(1).unwrap().continuity.to_string(), "C0 G0");
}

#[test]
fn pulling_a_ring_out_by_forty_points_doubles_the_weight() {
    let mut app = Driver::with_objects(ARCH);
    app.click_on("NURBS");
    let ring = app.editor().scene().ring(app.editor().active().unwrap(), 2).unwrap();
    let on_ring = app.point(2) - vec2(0.0, ring as f32);
    app.drag(on_ring, on_ring - vec2(0.0, 40.0));
    assert_eq!(app.spline().nodes[2].weight, 2.0);
}

#[test]
fn the_keyboard_alone_selects_moves_and_switches() {
    let mut app = Driver::with_objects(ARCH);
    app.key(Key::Tab);
    app.key(Key::Tab);
    app.key(Key::ArrowUp);
    assert!(app.spline().nodes[1].position.y > 30.0);
    app.key(Key::Num2);
    assert_eq!(app.spline().family, Family::Bezier);
    app.key(Key::F6);
    app.key(Key::Tab);
    app.key(Key::Enter);
    assert_eq!(app.spline().family, Family::Nurbs);
}

#[test]
fn hovering_links_the_canvas_the_table_and_the_plot() {
    let mut app = Driver::with_objects(ARCH);
    let id = app.editor().selection.active.unwrap();
    let in_plot = app.harness.state().plots.graphs[0]
        .transform
        .unwrap()
        .position_from_point(&egui_plot::PlotPoint::new(0.5, 0.594));
    for position in [app.point(1), app.widget("P1 y"), in_plot] {
        app.move_to(app.canvas(5.0, 5.0));
        app.move_to(position);
        app.wait(2);
        assert_eq!(app.editor().hover, Some(Target::Handle(id, Handle::Point(1))));
    }
}

#[test]
fn a_right_click_offers_what_applies_to_the_curve() {
    let mut app = Driver::with_objects(ARCH);
    app.right_click(app.on_screen(app.curve().nurbs().at(2.5)));
    app.click_on("Add a point at the cursor");
    assert_close(app.knots()[6], 2.5, 0.02);
}

#[test]
fn a_curve_is_drawn_and_given_a_corner_by_keys_alone() {
    let mut app = Driver::new();
    app.chord(Modifiers::COMMAND, Key::N);
    app.key(Key::P);
    app.click_on("Open uniform");
    app.key(Key::Period);
    for arrow in [Key::ArrowUp, Key::ArrowRight, Key::ArrowDown] {
        app.chord(Modifiers::SHIFT, arrow);
        app.key(Key::Period);
    }
    app.key(Key::Enter);
    let side = 100.0 * app.pixel();
    assert_eq!(app.spline().nodes.len(), 4);
    app.spline()
        .positions()
        .zip([xy(0.0, 0.0), xy(0.0, side), xy(side, side), xy(side, 0.0)])
        .for_each(|(found, expected)| assert_near(found, expected, app.pixel()));
    [Key::I, Key::I, Key::I, Key::Tab, Key::Tab, Key::Tab, Key::Tab, Key::ArrowUp]
        .into_iter()
        .for_each(|key| app.key(key));
    assert!(app.shows("C0 G0"));
}
