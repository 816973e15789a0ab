//! Autosaves, files that change behind the window's back, long curves, and rest.

use egui::{Key, Modifiers, vec2};
use egui_kittest::Harness;

use super::canvas::ARCH;
use super::driver::Driver;

fn window(autosaves: &tempfile::TempDir) -> Driver {
    Driver::started(Harness::builder().with_size([1360.0, 900.0]), Some(autosaves.path().into()))
}

fn autosaved(folder: &tempfile::TempDir) -> Vec<crate::Design> {
    let paths = std::fs::read_dir(folder.path()).unwrap().map(|entry| entry.unwrap().path());
    paths.filter_map(|path| Some(crate::open(&path).ok()?.design)).collect()
}

fn edit_until_autosaved(app: &mut Driver, folder: &tempfile::TempDir, node: usize) -> crate::Design {
    app.drag(app.point(node), app.point(node) + vec2(30.0, 20.0));
    for _ in 0..3000 {
        if autosaved(folder).contains(&app.design()) {
            return app.design();
        }
        std::thread::sleep(std::time::Duration::from_millis(10));
        app.wait(1);
    }
    panic!("the work was never autosaved");
}

#[test]
fn the_work_of_each_dead_window_is_offered_back_and_that_of_a_live_one_is_not() {
    let folder = tempfile::tempdir().unwrap();
    let mut first = window(&folder);
    let first_work = edit_until_autosaved(&mut first, &folder, 1);
    let mut second = window(&folder);
    assert!(!second.shows("Recover"));
    let second_work = edit_until_autosaved(&mut second, &folder, 2);
    drop((first, second));

    window(&folder).click_on("Ask next time");
    let mut heirs = [window(&folder), window(&folder)];
    heirs.iter_mut().for_each(|app| app.click_on("Recover"));
    assert_eq!(heirs.each_ref().map(Driver::design), [second_work, first_work]);
    assert!(heirs.iter().all(|app| app.editor().has_unsaved_changes()));

    let [mut saved, mut abandoned] = heirs;
    saved.chord(Modifiers::COMMAND, Key::S);
    saved.type_line(saved.folder.path().join("kept.knot").to_str().unwrap());
    abandoned.chord(Modifiers::COMMAND, Key::Q);
    abandoned.click_on("Don't save");
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 0);
}

#[test]
fn saving_over_a_file_that_changed_on_disk_asks_first() {
    let mut app = Driver::with_objects(ARCH);
    app.drag(app.point(1), app.point(1) + vec2(30.0, 20.0));
    let path = app.write("design.knot", "written by another program");
    app.chord(Modifiers::COMMAND, Key::S);
    assert!(app.shows("design.knot has changed on disk"));
    app.key(Key::Escape);
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "written by another program");
    app.chord(Modifiers::COMMAND, Key::S);
    app.click_on("Overwrite");
    assert_eq!(crate::open(&path).unwrap().design, app.design());
}

#[test]
fn a_drag_on_a_long_curve_gives_what_building_it_afresh_gives() {
    let points = Vec::from_iter((0..5000).map(|index| [index, index * 7 % 5]));
    let mut app = Driver::with_objects(&format!(
        r#"{{"kind": "bspline", "degree": 3, "knots": "open-uniform", "points": {points:?}}}"#
    ));
    let before = app.design();
    app.scroll(app.point(2560), 1300.0);
    app.drag(app.point(2560), app.point(2560) + vec2(5.0, -120.0));
    let (dragged, fresh) = (app.curve(), crate::shapes::Curve::new(app.spline()).unwrap());
    assert!(dragged.spline().nodes[2560].position.y > 4.0);
    assert_eq!((dragged.nurbs(), dragged.hull(), dragged.bounds()), (fresh.nurbs(), fresh.hull(), fresh.bounds()));
    assert!(dragged.pieces().map(|piece| piece.ends()).eq(fresh.pieces().map(|piece| piece.ends())));
    app.undo();
    assert!(app.design() == before && !app.editor().has_unsaved_changes());
}

#[test]
fn an_idle_window_asks_for_no_repaint() {
    for title in ["Hermite", "A revolved vase", "Blobs"] {
        let mut app = Driver::with_example(title);
        app.wait(60);
        assert_eq!(
            app.harness.output().viewport_output[&egui::ViewportId::ROOT].repaint_delay,
            std::time::Duration::MAX,
            "{title}"
        );
    }
}
