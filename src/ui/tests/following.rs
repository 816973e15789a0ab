//! Shapes that follow their inputs, through the window.

use egui::{Event, Key, Modifiers, PointerButton, vec2};
use glam::DVec3;

use super::driver::Driver;
use crate::analysis::Tolerances;
use crate::document::Object;
use crate::nurbs::NurbsSurface;
use crate::testing::{assert_close, assert_near, points, xy};

const RING: &str = r#"{"kind": "conic", "name": "Ring", "type": "circle", "center": [0, 0], "radius": 10}"#;

impl Driver {
    fn object(&self, name: &str) -> Object {
        self.design().objects().iter().find(|object| object.name == name).unwrap().clone()
    }

    fn sheet(&self, name: &str) -> NurbsSurface {
        self.object(name).surfaces()[0].clone()
    }

    fn profile_point(&self, node: usize) -> egui::Pos2 {
        self.on_screen(self.object("Profile").shape.point(node))
    }

    /// Drags a point of the profile. The vase then follows no further until the result is dropped.
    fn pull_slowly(&mut self, to: egui::Pos2) -> std::sync::mpsc::Sender<()> {
        self.pull(self.profile_point(3), to - vec2(10.0, 0.0), |_| ());
        let gate = self.hold_up_dependants();
        self.send_without_waiting(Event::PointerMoved(to));
        gate
    }

    fn hold_up_dependants(&mut self) -> std::sync::mpsc::Sender<()> {
        self.harness.state_mut().state.editor.hold_up_dependants()
    }

    fn wait_for_progress(&mut self) {
        while !self.shows("Making the shapes that follow") {
            self.harness.step();
        }
    }

    fn tap_without_waiting(&mut self, modifiers: Modifiers, key: Key) {
        for pressed in [true, false] {
            self.send_without_waiting(Event::Key { key, physical_key: None, pressed, repeat: false, modifiers });
        }
    }

    fn click_without_waiting(&mut self, pos: egui::Pos2) {
        self.send_without_waiting(Event::PointerMoved(pos));
        for pressed in [true, false] {
            let (button, modifiers) = (PointerButton::Primary, Modifiers::NONE);
            self.send_without_waiting(Event::PointerButton { pos, button, pressed, modifiers });
        }
    }

    fn send_without_waiting(&mut self, event: Event) {
        self.harness.event(event);
        self.harness.step();
    }

    /// Checks that the vase is its profile turned about z.
    #[track_caller]
    fn assert_vase_fits(&self) {
        let vase = self.sheet("Vase");
        let profile = self.object("Profile").nurbs().unwrap().clone();
        for share in [0.1, 0.45, 0.8] {
            let on_vase = vase.at(vase.place_at([0.3, share]));
            let on_profile = profile.at(profile.knots().at_share(share));
            assert_close(on_vase.truncate().length(), on_profile.truncate().length(), 1e-9);
            assert_close(on_vase.z, on_profile.z, 1e-9);
        }
    }
}

#[test]
fn the_vase_follows_its_profile_on_every_frame_and_in_one_undo_step() {
    let mut app = Driver::with_example("A revolved vase");
    let before = app.design();
    let to = app.profile_point(3) + vec2(60.0, -10.0);
    app.pull(app.profile_point(3), to, |app| {
        assert_ne!(app.sheet("Vase"), before.objects()[0].surfaces()[0]);
        app.assert_vase_fits();
    });
    app.release(to);
    let after = app.design();
    app.undo();
    assert_eq!(app.design(), before);
    app.chord(Modifiers::COMMAND, Key::Y);
    assert_eq!(app.design(), after);
}

#[test]
fn a_body_that_follows_a_drag_is_meshed_coarsely_and_refined_after_it() {
    let mut app = Driver::with_example("A revolved vase");
    app.command("Thicken");
    app.click_on("Apply");
    let wall = app.editor().active().unwrap().name.clone();
    let triangles = |app: &Driver| app.object(&wall).shape.mesh().unwrap().triangles.len();
    app.click_on("Profile");
    let to = app.profile_point(3) + vec2(20.0, 0.0);
    app.pull(app.profile_point(3), to, |_| ());
    let (moving, coarse) = (app.object(&wall).body().unwrap().brep().clone(), triangles(&app));
    app.release(to);
    assert!(triangles(&app) > 2 * coarse, "{} after {coarse}", triangles(&app));
    assert_eq!(app.object(&wall).body().unwrap().brep(), &moving);
}

#[test]
fn a_slow_shape_lags_behind_the_pointer_and_then_catches_up() {
    let mut app = Driver::with_example("A revolved vase");
    let before = app.design();
    let to = app.profile_point(3) + vec2(60.0, -10.0);
    let gate = app.pull_slowly(to);
    let lagging = app.sheet("Vase");
    for further in [20.0, 40.0] {
        app.send_without_waiting(Event::PointerMoved(to + vec2(further, 0.0)));
        assert_close(app.profile_point(3).x.into(), (to.x + further).into(), 8.0);
        assert_eq!(app.sheet("Vase"), lagging);
    }
    drop(gate);
    app.wait(1);
    app.assert_vase_fits();
    app.release(to);
    app.assert_vase_fits();
    app.undo();
    assert_eq!(app.design(), before);
}

#[test]
fn a_drag_that_waits_for_a_slow_shape_can_be_cancelled_and_is_not_lost_to_the_next_edit() {
    for next in [Key::Escape, Key::ArrowUp] {
        let mut app = Driver::with_example("A revolved vase");
        let before = app.design();
        let pos = app.profile_point(3) + vec2(60.0, -10.0);
        let gate = app.pull_slowly(pos);
        let dragged = app.object("Profile");
        let modifiers = Modifiers::NONE;
        app.send_without_waiting(Event::PointerButton {
            pos,
            button: PointerButton::Primary,
            pressed: false,
            modifiers,
        });
        assert!(app.editor().is_catching_up() && app.editor().design_at_rest() == &before);
        app.wait_for_progress();
        app.tap_without_waiting(modifiers, next);
        drop(gate);
        app.wait(4);
        app.assert_vase_fits();
        if next == Key::ArrowUp {
            app.undo();
            assert_eq!(app.object("Profile"), dragged);
            app.assert_vase_fits();
            app.undo();
        }
        assert_eq!(app.design(), before);
    }
}

/// Each would hang here if it waited for the vase.
#[test]
fn no_kind_of_edit_waits_for_a_slow_shape() {
    let edits: [fn(&mut Driver); 5] = [
        |app| app.tap_without_waiting(Modifiers::NONE, Key::ArrowRight),
        |app| app.tap_without_waiting(Modifiers::NONE, Key::Delete),
        |app| app.click_without_waiting(app.widget("Cardinal")),
        |app| {
            app.click_on("P3 x");
            app.chord(Modifiers::COMMAND, Key::A);
            app.send(Event::Text("50".into()));
            app.tap_without_waiting(Modifiers::NONE, Key::Enter);
        },
        |app| {
            let editor = &mut app.harness.state_mut().state.editor;
            editor.set_tolerances(Tolerances { gap: 0.25, ..editor.design().tolerances() });
            app.harness.step();
        },
    ];
    for edit in edits {
        let mut app = Driver::with_example("A revolved vase");
        app.click(app.profile_point(3));
        let before = app.design();
        let gate = app.hold_up_dependants();
        edit(&mut app);
        assert!(app.editor().is_catching_up() && app.design() != before && app.editor().design_at_rest() == &before);
        drop(gate);
        app.wait(2);
        app.assert_vase_fits();
        app.undo();
        assert_eq!(app.design(), before);
    }
}

#[test]
fn nudges_a_save_and_a_click_that_come_during_a_slow_edit_are_made_after_it_in_order() {
    let [quick, slow] = [false, true].map(|is_slow| {
        let mut app = Driver::with_example("A revolved vase");
        app.open(&app.write("vase.knot", &crate::formats::knot::write(&app.design())));
        let before = app.design();
        app.click(app.profile_point(3));
        let gate = is_slow.then(|| app.hold_up_dependants());
        for _ in 0..3 {
            app.tap_without_waiting(Modifiers::NONE, Key::ArrowRight);
        }
        app.tap_without_waiting(Modifiers::COMMAND, Key::S);
        app.click_without_waiting(app.profile_point(1));
        app.tap_without_waiting(Modifiers::NONE, Key::ArrowUp);
        drop(gate);
        app.wait(20);
        app.assert_vase_fits();
        let profile = app.object("Profile").shape;
        let saved = crate::open(app.editor().path().unwrap()).unwrap().design.objects()[1].shape.clone();
        assert_eq!([1, 3].map(|node| saved.point(node) == profile.point(node)), [false, true]);
        app.undo();
        app.undo();
        assert_eq!(app.design(), before);
        profile
    });
    assert_eq!(slow, quick);
}

#[test]
fn cancel_takes_back_a_slow_edit_and_what_was_waiting_for_it() {
    let mut app = Driver::with_example("A revolved vase");
    app.click(app.profile_point(3));
    let before = app.design();
    let _gate = app.hold_up_dependants();
    app.tap_without_waiting(Modifiers::NONE, Key::ArrowRight);
    app.tap_without_waiting(Modifiers::NONE, Key::Delete);
    app.wait_for_progress();
    app.click_without_waiting(app.widget("Cancel"));
    assert!(!app.editor().is_catching_up() && app.notice().contains("keys after it were dropped"));
    app.harness.run_steps(6);
    assert_eq!(app.design(), before);
}

#[test]
fn the_vase_follows_a_change_of_family_of_a_weight_and_of_a_knot() {
    let mut app = Driver::with_example("A revolved vase");
    app.click_on("Select Profile");
    let changes: [fn(&mut Driver); 4] = [
        |app| app.click_on("Cardinal"),
        |app| app.click_on("NURBS"),
        |app| app.type_into("P3 weight", "4"),
        |app| app.drag(app.on_ruler(2.0), app.on_ruler(2.6)),
    ];
    for change in changes {
        let before = app.sheet("Vase");
        change(&mut app);
        assert_ne!(app.sheet("Vase"), before);
        app.assert_vase_fits();
    }
}

#[test]
fn settings_stay_editable_until_the_shape_is_detached() {
    let mut app = Driver::with_example("A revolved vase");
    app.type_into("Revolve angle", "90");
    assert_near(app.sheet("Vase").at(app.sheet("Vase").place_at([1.0, 1.0])), DVec3::new(0.0, 20.0, 82.0), 1e-9);
    let quarter = app.sheet("Vase");
    app.click_on("Detach");
    assert!(app.shows("P0,0 x") && app.notice().is_empty());
    app.click_on("Profile");
    app.type_into("P3 x", "50");
    assert_eq!(app.sheet("Vase"), quarter);
}

#[test]
fn changing_its_own_points_detaches_a_shape_with_a_notice_that_offers_undo() {
    let mut app = Driver::with_example("A revolved vase");
    let before = app.design();
    assert!(!app.shows("P0,0 x"));
    app.click_on("Own points");
    app.type_into("P0,1 z", "-5");
    assert!(app.notice().contains("no longer follows") && !app.object("Vase").is_derived());
    app.click_on("Undo this");
    assert_eq!(app.design(), before);
}

#[test]
fn a_loft_takes_its_inputs_in_another_order() {
    let line = |name, z| {
        format!(r#"{{"kind": "bezier", "name": "{name}", "points": [[0, 0, {z}], [5, 3, {z}], [10, 0, {z}]]}}"#)
    };
    let mut app = Driver::with_objects(&[line("Low", 0), line("High", 9), line("Middle", 4)].join(","));
    app.chord(Modifiers::COMMAND, Key::A);
    app.command("Loft");
    app.click_on("Apply");
    assert_eq!(app.shape().sheets()[0].at([0.0, 1.0]).z, 9.0);
    app.click_on("Take Middle later");
    assert_eq!(app.shape().sheets()[0].at([0.0, 1.0]).z, 4.0);
    app.click_on("Select High");
    assert!(app.editor().active().unwrap().name == "High" && app.shows("Select Low lofted"));
}

#[test]
fn an_offset_that_fails_in_mid_drag_keeps_its_last_good_shape_says_why_and_recovers() {
    let mut app = Driver::with_objects(RING);
    app.command("Offset");
    app.type_into("Offset distance", "6");
    app.click_on("Inside");
    app.click_on("Apply");
    let radius = |app: &Driver| app.object("Ring offset").curve().unwrap().length() / std::f64::consts::TAU;
    let mut radii = Vec::new();
    app.pull(app.on_screen(xy(10.0, 0.0)), app.on_screen(xy(3.0, 0.0)), |app| radii.push(radius(app)));
    assert!(radii[7] < 1.0 && radii[7] == radii[5], "{radii:?}");
    app.release(app.on_screen(xy(3.0, 0.0)));
    assert!(app.notice().contains("keeps its last good shape: nothing is left"), "{}", app.notice());
    app.drag(app.on_screen(app.object("Ring").shape.point(1)), app.on_screen(xy(9.0, 0.0)));
    assert_close(radius(&app), 3.0, 0.1);
    assert_eq!(app.notice(), "");
}

#[test]
fn the_card_can_make_a_plain_shape_instead() {
    let mut app = Driver::with_objects(RING);
    app.command("Mirror copy");
    app.click_on("Follow the inputs");
    app.click_on("Apply");
    assert!(!app.object("Ring mirrored").is_derived());
    assert_near(app.object("Ring mirrored").shape.point(0), xy(-20.0, 0.0), 1e-12);
}

#[test]
fn everything_moves_once_when_all_of_it_is_selected_and_dragged() {
    let mut app = Driver::with_example("A revolved vase");
    let before = app.design();
    app.chord(Modifiers::COMMAND, Key::A);
    let profile = app.object("Profile").nurbs().unwrap().clone();
    let grabbed = app.on_screen(profile.at(profile.knots().at_share(0.4)));
    app.drag(grabbed, grabbed + vec2(70.0, 20.0));
    let shift = app.object("Profile").shape.point(0) - before.objects()[1].shape.point(0);
    assert!(shift.length() > 5.0 && app.object("Vase").is_derived());
    for (now, was) in app.object("Vase").shape.points().zip(before.objects()[0].shape.points()) {
        assert_near(now, was + shift, 1e-9);
    }
    app.key(Key::Delete);
    assert!(app.design().objects().is_empty());
}

#[test]
fn a_copy_follows_the_copy_of_its_input_and_is_plain_without_one() {
    let mut app = Driver::with_example("A revolved vase");
    app.send(Event::Copy);
    assert!(app.notice().contains("is a plain shape"));
    app.chord(Modifiers::COMMAND, Key::A);
    app.send(Event::Copy);
    app.send(Event::Paste(app.clipboard.clone()));
    app.chord(Modifiers::COMMAND, Key::D);
    let design = app.design();
    let inputs = |index: usize| design.recipe(design.objects()[index].id).unwrap().objects;
    assert_eq!([0, 2, 4].map(inputs), [1, 3, 5].map(|index| vec![design.objects()[index].id]));
}

#[test]
fn deleting_the_profile_leaves_a_plain_vase_and_undo_brings_the_link_back() {
    let mut app = Driver::with_example("A revolved vase");
    let before = app.design();
    app.click_on("Select Profile");
    app.key(Key::Delete);
    assert!(app.notice().contains("its input \"Profile\" is gone"), "{}", app.notice());
    assert_eq!(app.sheet("Vase"), before.objects()[0].surfaces()[0]);
    app.click_on("Undo this");
    assert_eq!(app.design(), before);
}

#[test]
fn a_grid_and_a_ring_of_holes_follow_the_first_hole() {
    let hole = r#"{"kind": "conic", "name": "Hole", "type": "circle", "center": [40, 0], "radius": 2}"#;
    let centres = |app: &Driver| Vec::from_iter(app.design().objects().iter().map(|object| object.shape.point(0)));
    let mut app = Driver::with_objects(hole);
    app.command("array");
    app.type_into("Repeat count", "4");
    app.click_on("Ring");
    app.click_on("Apply");
    assert_eq!(centres(&app), points(&[[40, 0], [0, 40], [-40, 0], [0, -40]]));
    assert!(centres(&app).iter().all(|&centre| app.harness.state().canvas.rect.contains(app.on_screen(centre))));
    app.undo();

    app.command("Repeat");
    app.click_on("Grid");
    for (field, value) in [("Step x", "10"), ("Repeat rows", "3"), ("Row step y", "7")] {
        app.type_into(field, value);
    }
    app.click_on("Apply");
    app.click_on("Hole");
    app.key(Key::ArrowUp);
    let grid = centres(&app);
    assert!(grid.len() == 9 && grid[0].y > 0.0, "{grid:?}");
    for place in [0.0, 10.0, 20.0].into_iter().flat_map(|x| [0.0, 7.0, 14.0].map(|y| grid[0] + xy(x, y))) {
        assert!(grid.iter().any(|centre| centre.distance(place) < 1e-12), "{place} in {grid:?}");
    }
}
