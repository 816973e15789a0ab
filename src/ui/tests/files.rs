//! Opening, saving and not losing work.

use egui::{Key, Modifiers, vec2};

use super::canvas::ARCH;
use super::driver::Driver;
use crate::editor::EXAMPLES;
use crate::formats::knot;
use crate::shapes::Family;
use crate::testing::{assert_close, points};

fn edited(objects: &str) -> Driver {
    let mut app = Driver::with_objects(objects);
    app.drag(app.point(1), app.point(1) + vec2(30.0, 20.0));
    app
}

#[test]
fn a_saved_design_reopens_as_it_was_and_the_title_tracks_changes() {
    let mut app = edited(ARCH);
    assert_eq!(app.harness.state().title, "• design.knot – Knotwork");
    app.click_on("P3 x");
    app.send(egui::Event::Text("61".into()));
    app.chord(Modifiers::COMMAND, Key::S);
    assert_eq!(
        (app.harness.state().title.as_str(), app.spline().nodes[3].position.x),
        ("design.knot – Knotwork", 61.0)
    );
    let saved = app.design();
    app.chord(Modifiers::COMMAND, Key::N);
    app.click_on("File");
    app.click(app.widget_starting("Open recent"));
    app.click_on("design.knot");
    assert_eq!(app.design(), saved);
}

#[test]
fn unsaved_work_is_only_dropped_when_that_is_the_answer() {
    let mut app = edited(ARCH);
    let work = app.design();
    app.chord(Modifiers::COMMAND, Key::N);
    app.click_on("Cancel");
    assert_eq!(app.design(), work);
    app.chord(Modifiers::COMMAND, Key::N);
    app.click_on("Save");
    assert!(app.design().objects().is_empty());
    assert_eq!(crate::open(&app.folder.path().join("design.knot")).unwrap().design, work);
}

#[test]
fn closing_the_window_asks_first() {
    let mut app = edited(ARCH);
    let viewport = app.harness.input_mut().viewports.entry(egui::ViewportId::ROOT).or_default();
    viewport.events.push(egui::ViewportEvent::Close);
    app.wait(3);
    assert!(app.shows("Save the changes to design.knot?"));
}

#[test]
fn a_bad_file_is_explained_and_the_open_design_is_untouched() {
    let mut app = edited(ARCH);
    let work = app.design();
    let bad = r#"{"format": "knotwork", "version": 1, "objects": [{"kind": "bspline", "degree": 1,
        "points": [[0, 0], [1, 1]], "knots": [0, 0.5, 0.3, 1]}]}"#;
    app.open(&app.write("bad.knot", bad));
    assert!(app.shows("bad.knot: object 0: knot 2 is 0.3, below knot 1"), "{}", app.notice());
    assert!(app.design() == work && app.editor().has_unsaved_changes());
}

#[test]
fn a_failed_save_keeps_the_work_open_and_unsaved() {
    let mut app = edited(ARCH);
    app.chord(Modifiers::COMMAND | Modifiers::SHIFT, Key::S);
    app.type_line("no such folder/copy");
    assert!(app.notice().contains("copy.knot") && app.editor().has_unsaved_changes());
}

#[test]
fn a_dropped_point_list_opens_as_a_cubic_and_is_never_overwritten() {
    let mut app = Driver::new();
    let text = "Foil\n1 0\n0.5 0.08\n0 0\n0.5 -0.04\n1 0\n";
    let path = app.write("foil.dat", text);
    app.drop_file(&path);
    app.key(Key::Enter);
    assert_eq!((app.spline().family, app.spline().nodes.len()), (Family::Cubic, 5));
    app.chord(Modifiers::COMMAND, Key::S);
    app.key(Key::Enter);
    assert_eq!(std::fs::read_to_string(&path).unwrap(), text);
    assert_eq!(crate::open(&path.with_extension("knot")).unwrap().design, app.design());
}

#[test]
fn every_example_opens_saves_and_reopens() {
    let mut app = Driver::new();
    for example in EXAMPLES {
        app.command(&format!("examples {}", example.title));
        assert_eq!((app.editor().title().as_str(), app.notice().trim()), (example.title, example.advice));
        let reopened = crate::open(&app.write("example.knot", &knot::write(&app.design()))).unwrap();
        assert_eq!((reopened.design, reopened.warnings), (app.design(), Vec::new()));
    }
}

#[test]
fn the_continuity_example_has_the_classes_that_it_names() {
    let mut app = Driver::new();
    app.command("Every class of continuity");
    let design = app.design();
    for object in design.objects() {
        let worst = object.joints(Default::default()).min_by_key(|joint| joint.continuity.grade()).unwrap();
        assert!(object.name().starts_with(&worst.continuity.to_string()), "{} is {}", object.name(), worst.continuity);
    }
}

#[test]
fn the_preview_of_a_point_list_chooses_its_columns_and_their_role() {
    let mut app = Driver::new();
    app.open(&app.write("run.csv", "t,left,right\n0,5,1\n2,6,3\n4,7,0\n7,8,2\n"));
    app.click_on("Column for y");
    app.click_on("right");
    app.click_on("Column for z");
    app.click_on("None");
    app.click_on("Control points");
    app.click_on("Use the points");
    assert_eq!(app.curve().nurbs().points(), points(&[[0, 1], [2, 3], [4, 0], [7, 2]]));
}

#[test]
fn an_import_is_converted_and_says_what_it_skipped() {
    let mut app = Driver::with_objects(ARCH);
    let path = app
        .write("part.dxf", &"0 SECTION 2 HEADER 9 $INSUNITS 70 1 0 ENDSEC 0 LINE 11 2 0 TEXT 0 EOF".replace(' ', "\n"));
    app.drop_file(&path);
    assert_eq!((app.design().objects().len(), app.curve().nurbs().points()[1].x), (2, 50.8));
    assert!(app.notice().contains("from in to mm") && app.notice().contains("Skipped TEXT"), "{}", app.notice());
}

#[test]
fn exports_and_figures_are_written_with_their_settings() {
    let mut app = Driver::with_objects(ARCH);
    app.command("Export DXF");
    app.click_on("Polylines");
    app.key(Key::Enter);
    app.type_line("cut");
    assert!(app.notice().contains("Approximated a curve by a polyline"), "{}", app.notice());
    assert_eq!(
        crate::open(&app.folder.path().join("cut.dxf")).unwrap().design.objects()[0].curve().unwrap().nurbs().degree(),
        1
    );
    app.command("PNG figure");
    app.key(Key::Enter);
    app.key(Key::Enter);
    let figure = image::open(app.folder.path().join("design.png")).unwrap();
    assert_eq!(f64::from(figure.width()), 2.0 * app.editor().camera.size.x);
}

#[test]
fn a_copy_as_svg_pastes_back_at_the_same_size() {
    let mut app = Driver::with_objects(ARCH);
    let length = app.curve().length();
    app.command("Copy as SVG");
    app.send(egui::Event::Paste(app.clipboard.clone()));
    assert_eq!((app.design().objects().len(), app.spline().family), (2, Family::Bezier));
    assert_close(app.curve().length(), length, 1e-9);
    app.command("Copy for scipy");
    assert!(app.clipboard.ends_with("curve = BSpline(knots, points, 3)\n"));
}

#[test]
fn a_long_text_is_pasted_by_another_thread_as_one_step() {
    let mut app = Driver::with_objects(ARCH);
    let indent = " ".repeat(1000);
    let circles = String::from_iter((0..30).map(|index| format!(r#"{indent}<circle cx="{index}" r="0.25"/>"#)));
    app.send(egui::Event::Paste(format!(r#"<svg xmlns="http://www.w3.org/2000/svg">{circles}</svg>"#)));
    assert_eq!(app.design().objects().len(), 31);
    app.command("Undo");
    assert_eq!(app.design().objects().len(), 1);
    app.send(egui::Event::Paste(format!("<svg>{circles}")));
    assert!(app.notice().contains("clipboard could not be pasted"), "{}", app.notice());
}

#[test]
fn an_export_is_not_offered_the_name_of_the_file_that_was_opened() {
    let mut app = Driver::new();
    let path = app.write("logo.v2.svg", r#"<svg xmlns="http://www.w3.org/2000/svg"><circle r="5"/></svg>"#);
    app.open(&path);
    assert_eq!(app.editor().suggested_path("svg"), path.with_file_name("logo.v2 edited.svg"));
    assert_eq!(app.editor().suggested_path("dxf"), path.with_file_name("logo.v2.dxf"));
}
