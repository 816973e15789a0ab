//! Operations, pins and the other tools, through the window.

use egui::{Event, Key, Modifiers, Pos2, vec2};

use super::canvas::ARCH;
use super::driver::Driver;
use crate::analysis::{Deviation, Level};
use crate::editor::{Command, all_commands};
use crate::nurbs::Along;
use crate::operations::tools;
use crate::shapes::{Family, PatchFamily};
use crate::testing::{assert_close, assert_near, assert_same_curve, xy};

pub const CHAIN: &str = r#"{"kind": "bezier", "degree": 3,
    "points": [[0, 0], [10, 20], [30, 30], [50, 30], [60, 40], [80, 30], [90, 0], [100, -20], [120, -20], [130, 10]]}"#;

pub const PAIR: &str = r#"{"kind": "bspline", "degree": 3, "knots": "open-uniform", "points": [[0, 0], [10, 30], [25, 35], [38, 32], [50, 20]]},
    {"kind": "bezier", "points": [[50, 20], [70, 15], [85, 0], [100, 25]]}"#;

impl Driver {
    pub fn badge(&self, near: Pos2) -> Pos2 {
        let centers = self
            .editor()
            .scene()
            .badges()
            .into_iter()
            .map(|badge| self.canvas(badge.center.x as f32, badge.center.y as f32));
        centers.min_by(|a, b| a.distance(near).total_cmp(&b.distance(near))).unwrap()
    }

    pub fn pin_at(&mut self, joint: Pos2, level: &str) {
        self.click(self.badge(joint));
        self.click_on(&format!("Match {level}"));
        self.click_on("Pin joint");
        self.key(Key::Escape);
    }

    /// Runs a command on everything, with one point selected, and takes it back.
    fn makes_one_undo_step(&mut self, command: Command, cursor: f64) -> bool {
        let before = self.design();
        let editor = &mut self.harness.state_mut().state.editor;
        editor.select_objects(before.objects().iter().map(|object| object.id).collect());
        editor.select_point(before.objects()[0].id, 1, true);
        editor.set_cursor_share(Along::U, cursor);
        if before.objects()[0].body().is_some() {
            editor.choose_part(before.objects()[0].id, crate::scene::BodyPart::Face(0));
        }
        self.request(command);
        self.request(Command::Finish);
        self.request(Command::Cancel);
        let has_changed = self.design() != before;
        if has_changed {
            self.request(Command::Undo);
        }
        assert_eq!(self.design(), before, "{}", command.label());
        has_changed
    }

    fn assert_pin_holds(&self, level: Level) {
        let design = self.editor().design();
        assert!(design.pins[0].level == level && design.measure(design.pins[0].site).unwrap().meets(level));
    }
}

#[test]
fn a_pinned_joint_is_g2_on_every_frame_of_a_drag_beside_it() {
    let mut app = Driver::with_objects(CHAIN);
    app.pin_at(app.point(3), "G2");
    for (node, still) in [(2, vec![0, 1, 3, 6, 7]), (4, vec![0, 3, 5, 6]), (1, vec![0, 2, 3, 4, 6]), (3, vec![0, 6, 7])]
    {
        app.key(Key::Home);
        let (before, to) = (app.spline(), app.point(node) + vec2(-14.0, 22.0));
        app.pull(app.point(node), to, |app| app.assert_pin_holds(Level::G2));
        app.release(to);
        assert!(app.point(node).distance(to) < 0.6);
        still
            .into_iter()
            .for_each(|other| assert_near(app.spline().nodes[other].position, before.nodes[other].position, 1e-9));
    }
    app.chord(Modifiers::COMMAND, Key::S);
    assert_eq!(crate::open(&app.folder.path().join("design.knot")).unwrap().design, app.design());
}

#[test]
fn a_pin_between_two_curves_takes_the_other_along() {
    let mut app = Driver::with_objects(PAIR);
    app.pin_at(app.point(4), "G2");
    for node in [4, 3, 2] {
        let to = app.point(node) + vec2(20.0, 25.0);
        app.pull(app.point(node), to, |app| app.assert_pin_holds(Level::G2));
        app.release(to);
    }
    assert_eq!(app.design().objects()[1].curve().unwrap().spline().nodes[3].position, xy(100.0, 25.0));
}

#[test]
fn a_lossy_operation_shows_its_deviation_and_waits() {
    let mut app = Driver::with_objects(ARCH);
    let before = app.design();
    app.command("Rebuild");
    app.type_into("Rebuild points", "5");
    let deviation = Deviation::between(before.objects()[0].curve().unwrap().nurbs(), app.curve().nurbs()).distance;
    assert!(app.shows("5 points in place of "));
    assert!(app.shows(&format!("largest deviation {}", crate::numbers::rounded(deviation, 3))));
    app.click_on("Cancel");
    assert_eq!(app.design(), before);
    app.command("Reduce degree");
    app.key(Key::Enter);
    assert_eq!(app.curve().nurbs().degree(), 2);
    app.undo();
    assert_eq!(app.design(), before);
}

#[test]
fn every_tool_in_the_menus_makes_one_undo_step_on_a_design_that_suits_it() {
    let ring = r#"{"kind": "bspline", "degree": 2, "knots": "uniform", "closed": true, "points": [[0, -60], [40, -20], [40, -60], [0, -20]]}"#;
    let uniform = r#"{"kind": "bspline", "degree": 3, "knots": "uniform", "points": [[0, 0], [9, 1], [20, 0], [30, 2], [40, 0], [49, 3], [60, 0], [70, 0]]}"#;
    let frame = ["[[0, 0], [9, 0]]", "[[9, 0], [9, 9]]", "[[9, 9], [0, 9]]", "[[0, 9], [0, 0]]"]
        .map(|points| format!(r#"{{"kind": "bezier", "points": {points}}}"#));
    let sheet = |x: i32| {
        format!(
            r#"{{"kind": "bezier-surface", "points": {:?}}}"#,
            [0, 1, 2, 3].map(|i| [0, 1, 2, 3].map(|j| [x + i, j, i * j % 3]))
        )
    };
    let cone = r#"{"kind": "cone", "radii": [5, 5, 5], "cut": {"point": [0, 0, 2], "angles": [10, 0]}}"#;
    let pinned = format!(r#"{CHAIN}], "pins": [{{"object": 0, "u": 1, "level": "C0"}}"#);
    let apart = format!("{}, {}", frame[0], frame[2]);
    let straight = r#"{"kind": "bspline", "degree": 1, "knots": "open-uniform", "points": [[0, 0], [40, 0], [80, 0], [90, 0]]},
        {"kind": "bezier", "points": [[90.5, 0], [150, 9]]}"#;
    let mirrored = r#"{"kind": "bezier", "id": 1, "points": [[1, 0], [5, 3]]},
        {"id": 2, "recipe": {"tool": "mirror", "inputs": [1], "settings": {"normal": [1, 0, 0]}}}"#;
    let discs = [0, 7].map(|x| format!(r#"{{"kind": "conic", "type": "circle", "center": [{x}, 0], "radius": 5}}"#));
    let net = [0, 1, 2, 3, 4, 5].map(|i| [0, 1, 2, 3, 4, 5].map(|j| [9 * i, 9 * j, i * j % 2]));
    let rippled = format!(r#"{{"kind": "bspline-surface", "degree": 3, "knots": "open-uniform", "points": {net:?}}}"#);
    let made = |recipe: &str| {
        let tube = r#"{"kind": "cylinder", "id": 1, "radii": [5, 5, 5], "hidden": true}"#;
        format!(
            r#"{{"id": 0, "recipe": {{{recipe}}}}}, {tube}, {{"kind": "sphere", "id": 2, "radius": 6, "hidden": true}}"#
        )
    };
    let designs = [
        CHAIN,
        ring,
        uniform,
        &frame.join(","),
        &apart,
        &format!("{}, {}", sheet(0), sheet(4)),
        cone,
        &pinned,
        straight,
        mirrored,
        &discs.join(","),
        &format!("{}, {}", frame[0], frame[1].replace("9, 9]", "9, 0, 30]")),
        &frame[..3].join(","),
        &format!("{}, {}", sheet(0), sheet(3)),
        &format!(r#"{}, {{"kind": "bezier", "points": [[-1, 1, 5], [5, 2, 5]]}}"#, sheet(0)),
        &format!(r#"{cone}, {{"kind": "sphere", "radius": 3}}"#),
        &rippled,
        &made(r#""tool": "trim", "inputs": [1, 2], "tolerance": 0.01"#),
        &made(r#""tool": "cap", "inputs": [1]"#),
        r#"{"kind": "implicit-curve", "f": "x y = 1", "box_from": [-4, -4], "box_to": [4, 4]}"#,
    ];

    let mut untried: Vec<Command> = all_commands().into_iter().map(|(_, command)| command).collect();
    untried.retain(|command| matches!(command, Command::Apply(_)));
    let mut app = Driver::new();
    for objects in designs {
        app.open_objects(objects);
        untried.retain(|&command| !app.makes_one_undo_step(command, 0.45));
        // Again from the far end, and with a surface in another family.
        app.request(Command::applying(tools::Switch::to(PatchFamily::Nurbs)));
        untried.retain(|&command| !app.makes_one_undo_step(command, 0.98));
    }
    app.open_objects(&sheet(0));
    app.command("To a T-spline");
    app.command("Insert point");
    untried.retain(|&command| !app.makes_one_undo_step(command, 0.2));
    assert_eq!(Vec::from_iter(untried.into_iter().map(Command::label)), [""; 0]);
}

#[test]
fn converting_in_the_inspector_keeps_the_shape_and_three_knots_allow_a_corner() {
    let mut app = Driver::with_objects(ARCH);
    let before = app.curve();
    app.click_on("Keep the shape");
    app.click_on("Hermite");
    assert_eq!((app.spline().family, app.spline().nodes.len()), (Family::Hermite, 4));
    assert_same_curve(app.curve().nurbs(), before.nurbs());
    app.undo();
    (0..3).for_each(|_| app.key(Key::I));
    assert_eq!(app.curve().nurbs().knots().multiplicity(app.editor().cursor().unwrap()), 3);
}

#[test]
fn the_curve_itself_follows_a_drag() {
    let mut app = Driver::with_objects(ARCH);
    let from = app.on_screen(app.curve().nurbs().at(0.6));
    app.drag(from, from + vec2(10.0, 60.0));
    assert!(app.on_screen(app.curve().nurbs().at(0.6)).distance(from + vec2(10.0, 60.0)) < 1.0);
    assert_eq!(app.spline().nodes[4].position, xy(80.0, 30.0));
}

#[test]
fn a_blend_has_a_bulge_to_drag() {
    let mut app = Driver::with_objects(&PAIR.replace("[[50, 20], [70, 15]", "[[75, -20], [80, -15]"));
    app.command("Blend");
    let blend = |app: &Driver| app.design().objects()[2].curve().unwrap().nurbs().points().to_vec();
    let (end, grip) = (app.on_screen(blend(&app)[0]), app.on_screen(blend(&app)[1]));
    app.drag(grip, end.lerp(grip, 2.0));
    assert!(app.on_screen(blend(&app)[1]).distance(end.lerp(grip, 2.0)) < 0.6);
    app.click_on("Apply");
    app.assert_pin_holds(Level::G2);
}

#[test]
fn the_pencil_fits_a_stroke_with_its_corner() {
    let mut app = Driver::new();
    app.chord(Modifiers::COMMAND, Key::N);
    app.key(Key::N);
    app.press(app.canvas(100.0, 100.0));
    (1..=60).map(|step| step as f32 * 5.0).for_each(|x| app.move_to(app.canvas(100.0 + x, 250.0 - (x - 150.0).abs())));
    app.release(app.canvas(400.0, 100.0));
    let joint = *app.curve().joints().next().unwrap();
    assert!(
        joint.continuity.geometric == 0
            && app.on_screen(joint.continuity.position()).distance(app.canvas(250.0, 250.0)) < 3.0
    );
}

#[test]
fn arranging_by_handle_and_by_number_is_one_step() {
    let mut app = Driver::with_objects(r#"{"kind": "bezier", "degree": 1, "points": [[0, 0], [40, 0], [40, 20]]}"#);
    app.key(Key::Minus);
    app.key(Key::Minus);
    let before = app.design();
    app.key(Key::T);
    let side = app.on_screen(xy(40.0, 10.0)) + vec2(12.0, 0.0);
    app.drag(side, side - (app.on_screen(xy(10.0, 0.0)) - app.on_screen(xy(0.0, 0.0))));
    app.type_into("Rotate ° z", "90");
    app.click_on("Apply");
    assert_near(app.spline().nodes[0].position, xy(30.0, 0.0), 1e-9);
    app.undo();
    assert_eq!(app.design(), before);
}

#[test]
fn copies_paste_back_with_their_pins() {
    let mut app = Driver::with_objects(CHAIN);
    app.pin_at(app.point(3), "C1");
    app.send(Event::Copy);
    app.send(Event::Paste(app.clipboard.clone()));
    let design = app.design();
    assert_eq!((design.objects()[1].curve().unwrap(), design.pins.len()), (design.objects()[0].curve().unwrap(), 2));
    app.send(Event::Paste("nothing to see".into()));
    assert!(app.notice().contains("clipboard") && app.design() == design);
}

#[test]
fn a_point_snaps_to_where_two_curves_cross() {
    let lines =
        r#"{"kind": "bezier", "points": [[0, 0], [90, 30]]}, {"kind": "bezier", "points": [[0, 30], [90, -30]]}"#;
    let mut app = Driver::with_objects(&format!("{ARCH}, {lines}"));
    app.drag(app.point(1), app.on_screen(xy(30.0, 10.0)) + vec2(3.0, 3.0));
    assert_near(app.spline().nodes[1].position, xy(30.0, 10.0), 1e-9);
}

#[test]
fn a_dropped_picture_lies_behind_the_design_and_is_saved_with_it() {
    let mut app = Driver::with_objects(ARCH);
    let path = app.folder.path().join("sketch.png");
    image::RgbImage::new(8, 4).save(&path).unwrap();
    app.drop_file(&path);
    app.type_into("Picture Width", "120");
    app.chord(Modifiers::COMMAND, Key::S);
    let saved = crate::open(&app.folder.path().join("design.knot")).unwrap().design.backdrop.unwrap();
    assert_close(saved.width, 120.0, 0.0);
    assert_eq!(*saved.bytes, *std::fs::read(path).unwrap());
}

#[test]
fn w_visits_the_gap_then_the_slight_corner_then_the_sharp_one() {
    let mut app = Driver::with_objects(
        r#"{"kind": "bezier", "degree": 1, "points": [[0, 0], [0, 50], [50, 50], [100, 51]]},
        {"kind": "bezier", "points": [[100.25, 51], [150, 0]]}"#,
    );
    for (flaw, place) in [
        ("1 of 3 below G2: gap of 0.25 mm", xy(100.125, 51.0)),
        ("a corner of 1.1458°", xy(50.0, 50.0)),
        ("a corner of 90°", xy(0.0, 50.0)),
    ] {
        app.key(Key::W);
        assert!(app.notice().contains(flaw), "{}", app.notice());
        assert_near(app.editor().camera.center(), place, 1e-9);
    }
    app.key(Key::W);
    app.command("Match C0");
    app.key(Key::W);
    assert!(app.notice().starts_with("1 of 3 below G2: C0 G0, a corner"), "{}", app.notice());
}

#[test]
fn a_dropped_preview_is_named_beside_the_next_commands_notice() {
    let mut app = Driver::new();
    app.command("Offset");
    app.command("Select open curves");
    assert!(app.shows("Offset was not applied"), "{}", app.notice());
}
