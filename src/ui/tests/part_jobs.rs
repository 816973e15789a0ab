//! Whole jobs that end in a part, done by gesture and then measured.

use std::f64::consts::PI;

use egui::{Key, Modifiers, vec2};
use glam::DVec3;

use super::driver::Driver;
use crate::analysis::Level;
use crate::document::Design;
use crate::formats::{ExportOptions, Format};
use crate::scene::View;
use crate::testing::*;

impl Driver {
    /// With the pen, in the view that is open.
    fn draw_through(&mut self, points: &[&str]) {
        self.key(Key::P);
        self.click_on("Open uniform");
        for point in points {
            self.type_line(point);
        }
        self.key(Key::Enter);
    }

    fn apply(&mut self, tool: &str) {
        self.command(tool);
        self.click_on("Apply");
    }

    fn volume(&self) -> f64 {
        self.editor().active().unwrap().volume().unwrap()
    }

    fn select_names(&mut self, names: &[&str]) {
        for (index, name) in names.iter().enumerate() {
            self.hold(if index == 0 { Modifiers::NONE } else { Modifiers::COMMAND });
            self.click_on(name);
        }
        self.hold(Modifiers::NONE);
    }
}

fn assert_printable(design: &Design) {
    let warnings = Format::Stl.write(design, ExportOptions::default()).unwrap().warnings.concat();
    assert!(!warnings.contains("open edge") && !warnings.contains("overlap"), "{warnings}");
}

#[test]
fn a_vase_gets_a_wall_that_follows_its_profile() {
    let mut app = Driver::with_objects("");
    app.chord(Modifiers::SHIFT, Key::F);
    app.draw_through(&["0, 0", "20, 0", "30, 0", "45, 40", "10, 80", "22, 110"]);
    app.apply("Revolve");
    app.command("Thicken");
    app.type_line("2");
    app.key(Key::Enter);
    let slim = app.volume();
    assert_close(slim, 41_390.0, 20.0);
    assert_printable(&app.design());

    app.chord(Modifiers::SHIFT, Key::F);
    let belly = app.on_screen(DVec3::new(45.0, 0.0, 40.0));
    app.drag(belly, belly + vec2(60.0, 0.0));
    assert!(app.design().objects()[2].volume().unwrap() > 1.05 * slim, "{}", app.notice());
    assert_printable(&app.design());
}

#[test]
fn two_airfoils_become_a_twisted_solid_wing() {
    let thickness =
        |x: f64| 0.6 * (0.2969 * x.sqrt() - 0.126 * x - 0.3516 * x * x + 0.2843 * x.powi(3) - 0.1015 * x.powi(4));
    let row = |step: i32| {
        let x = (1.0 - (f64::from(step) * PI / 20.0).cos()) / 2.0;
        format!("{x:.6} {:.6}\n", -thickness(x) * f64::from(step.signum()))
    };
    let mut app = Driver::with_objects("");
    for (name, chord) in [("Root", "200"), ("Tip", "120")] {
        let path = app.write(&format!("{name}.dat"), &format!("{name}\n{}", String::from_iter((-20..=20).map(row))));
        app.drop_file(&path);
        app.type_into("Chord", chord);
        app.click_on("Use the points");
    }
    app.key(Key::D);
    app.key(Key::T);
    for (field, value) in
        [("Pivot x", "120/4"), ("Pivot y", "0"), ("Rotate ° z", "3"), ("Move x", "20"), ("Move z", "500")]
    {
        app.type_into(field, value);
    }
    app.click_on("Apply");
    app.chord(Modifiers::COMMAND, Key::A);
    app.apply("Loft");
    app.apply("Cap");
    // A NACA 0012 holds 0.0822 of the square on its chord.
    assert_close(app.volume(), 500.0 / 3.0 * 0.0822 * (200.0 * 200.0 + 200.0 * 120.0 + 120.0 * 120.0), 3000.0);
    assert_printable(&app.design());
    let step = Format::Step.write(&app.design(), ExportOptions::default()).unwrap().bytes;
    assert_eq!(String::from_utf8(step).unwrap().matches("MANIFOLD_SOLID_BREP").count(), 1);
}

#[test]
fn five_stations_become_a_hull_with_a_displacement_and_sections() {
    let mut app = Driver::with_objects("");
    app.chord(Modifiers::SHIFT, Key::S);
    for (x, beam) in [(500, 150), (0, 100), (1000, 20), (250, 130), (750, 118)] {
        app.type_into("Drawing plane", &x.to_string());
        let points = [
            "0, 0".into(),
            format!("{beam}/2, 0"),
            format!("{beam}, 20"),
            format!("{beam}, 60"),
            format!("{beam}, 100"),
        ];
        app.draw_through(&points.each_ref().map(String::as_str));
    }
    app.key(Key::Escape);
    app.chord(Modifiers::COMMAND, Key::A);
    app.apply("Loft");
    assert!(!app.notice().contains("fold"), "{}", app.notice());
    app.key(Key::Z);
    app.apply("Fair surface");
    app.apply("Mirror copy");
    app.click_on("WATERLINE");
    app.type_into("Waterline height", "50");
    let design = app.design();
    let (hull, count) = design.skin_of(&design.objects()[5]).unwrap();
    let volume = hull.displacement(50.0).unwrap().volume;
    assert!(count == 2 && volume.centroid.y.abs() < 1e-3 && (8e6..12e6).contains(&volume.size), "{count} {volume:?}");
    let seams = design.seams();
    let mut keels = seams.iter().filter(|seam| seam.objects[0] != seam.objects[1]).peekable();
    assert!(keels.peek().is_some() && keels.all(|keel| keel.grade.meets(Level::G1)));
    assert!(app.shows("kg of fresh water") && app.shows("of 2 objects"));
    let waterline = app.editor().waterline.iter().map(|curve| curve.bounds()).reduce(|a, b| a.union(b)).unwrap();
    assert!(waterline.max.z - waterline.min.z < 1e-2 && waterline.center().y.abs() < 1.0, "{waterline:?}");
    assert_close(waterline.min.z, 50.0, 1e-2);
    app.click_on("WATERLINE");
    app.wait(30);
    assert!(app.editor().waterline.is_empty());

    app.select_names(&[design.objects()[5].name(), design.objects()[6].name()]);
    app.command("Section…");
    for (field, value) in [("Section at", "100"), ("Section planes", "5"), ("Section spacing", "200")] {
        app.type_into(field, value);
    }
    app.click_on("Flat");
    app.click_on("Apply");
    let design = app.design();
    assert_eq!(design.objects().len(), 12);
    assert!(design.objects()[7..].iter().all(|section| section.shape.is_flat() && section.shape.bounds().min.x < 0.0));
}

const VASE_AND_PATH: &str = r#"
    {"id": 1, "kind": "cylinder", "name": "Vase", "radii": [30, 30, 60]},
    {"id": 2, "kind": "bezier", "name": "Path", "points": [[15, 0, 35], [80, 15, 45], [80, -15, -45], [15, 0, -35]]},
    {"id": 3, "kind": "conic", "name": "Oval", "type": "ellipse", "center": [-60, 0], "radii": [5, 3]}"#;

#[test]
fn an_ellipse_is_swept_into_a_handle_and_trimmed_to_the_vase() {
    let mut app = Driver::with_objects(VASE_AND_PATH);
    app.select_names(&["Oval", "Path"]);
    app.apply("Sweep…");
    app.select_names(&["Oval swept", "Vase"]);
    app.chord(Modifiers::SHIFT, Key::F);
    app.command("Trim surface");
    app.click(app.on_screen(DVec3::new(63.0, 0.0, 0.0)));
    app.click_on("Apply");
    let handle = app.shape();
    assert_eq!(app.editor().active().unwrap().name(), "Oval swept trimmed");
    let radii = |points: Vec<DVec3>| points.into_iter().map(|point| point.truncate().length() - 30.0);
    let rims = handle.brep().unwrap().open_edges().flat_map(|edge| dense_polyline(edge, 3)).collect();
    assert!(radii(rims).all(|off| off.abs() < 0.01));
    assert!(
        radii(
            handle
                .mesh()
                .unwrap()
                .triangles
                .iter()
                .flat_map(|&triangle| handle.mesh().unwrap().corners(triangle))
                .collect()
        )
        .all(|off| off > -0.01)
    );
}

/// Two rings of four patches, each smooth all round, which meet at G1 as the body of a teapot does.
fn pot() -> String {
    let mut patches = Vec::new();
    for profile in [[[20, 0], [30, 5], [40, 10], [40, 30]], [[40, 30], [40, 45], [38, 60], [20, 70]]] {
        for quarter in 0..4 {
            let turn = crate::numbers::turn(DVec3::Z, 90.0 * f64::from(quarter));
            let point =
                |[radius, z]: [i32; 2], way: DVec3| (turn * way * f64::from(radius)).with_z(z.into()).to_array();
            let net = profile
                .map(|place| [xy(1.0, 0.0), xy(1.0, 0.56), xy(0.56, 1.0), xy(0.0, 1.0)].map(|way| point(place, way)));
            patches.push(format!(r#"{{"kind": "bezier-surface", "points": {net:?}}}"#));
        }
    }
    patches.join(",")
}

#[test]
fn a_seam_of_a_pot_is_raised_to_g2_and_its_neighbours_stay_smooth() {
    let mut app = Driver::with_objects(&pot());
    let at_level = |app: &Driver, level: Level| {
        app.design().seams().iter().filter(|seam| seam.objects[0] != seam.objects[1] && seam.grade.meets(level)).count()
    };
    assert_eq!([at_level(&app, Level::G1), at_level(&app, Level::G2)], [12, 8]);
    app.key(Key::W);
    app.apply("Edge Match G2");
    assert_eq!(at_level(&app, Level::G2), 12, "{}", app.notice());
}

#[test]
fn a_selected_surface_is_bent_by_any_place_and_a_pinned_edge_holds() {
    let sheet = |x: i32| {
        format!(
            r#"{{"kind": "bezier-surface", "points": {:?}}}"#,
            [0, 1, 2, 3].map(|i| [0, 1, 2, 3].map(|j| [x + 30 * i, 30 * j, 0]))
        )
    };
    let mut app = Driver::with_objects(&format!("{}, {}", sheet(0), sheet(90)));
    app.chord(Modifiers::COMMAND, Key::A);
    app.command("Pin edge");
    app.key(Key::Escape);
    let grabbed = app.on_screen(xy(45.0, 45.0));
    app.click(grabbed);
    app.wait(40);
    app.key(Key::O);
    let grabbed = app.on_screen(xy(70.0, 15.0));
    app.drag(grabbed, grabbed + vec2(0.0, -40.0));
    let design = app.design();
    let [left, right] = [0, 1].map(|index| &design.objects()[index].surfaces()[0]);
    assert!(app.on_screen(left.at([70.0 / 90.0, 15.0 / 90.0])).distance(grabbed + vec2(0.0, -40.0)) < 2.0);
    assert!(right.bounds().max.z > 0.1 && design.seams()[0].grade.meets(Level::G2), "{}", app.notice());
}

#[test]
fn each_of_four_views_takes_the_pointer() {
    let mut app = Driver::with_example("Twisted cubic");
    app.key(Key::F4);
    let whole = app.harness.state().canvas.whole;
    for (share, view) in [(vec2(0.2, 0.2), View::Top), (vec2(0.2, 0.8), View::Front), (vec2(0.8, 0.8), View::Side)] {
        app.move_to(whole.min + whole.size() * share);
        assert!(app.editor().camera.looks_from(view));
    }
    app.key(Key::P);
    for share in [vec2(0.6, 0.6), vec2(0.9, 0.7)] {
        app.click(whole.min + whole.size() * share);
    }
    app.key(Key::Enter);
    let bounds = app.shape().bounds();
    assert!(bounds.min.x == 0.0 && bounds.max.x == 0.0 && bounds.max.z > bounds.min.z);
    app.key(Key::F4);
    assert!(app.editor().four_views().is_none() && app.editor().camera.looks_from(View::Side));
}

#[test]
fn the_pen_leaves_the_end_of_a_station_in_another_plane_alone() {
    let mut app = Driver::with_objects(r#"{"kind": "bezier", "points": [[50, 0, 0], [50, 30, 0], [50, 30, 20]]}"#);
    app.command("Side view");
    app.type_into("Drawing plane", "80");
    app.key(Key::P);
    for [y, z] in [[0.0, 0.0], [15.0, 10.0], [30.0, 20.0]] {
        app.click(app.on_screen(DVec3::new(80.0, y, z)));
    }
    app.key(Key::Enter);
    assert_eq!(app.design().objects().len(), 2);
    assert!(app.shape().points().all(|point| point.x == 80.0));
}

#[test]
fn a_table_of_offsets_becomes_stations_and_then_moulds_side_by_side() {
    let station = |(x, beam): (i32, i32)| {
        format!("{x},{},90\n{x},{},30\n{x},0,0\n{x},{},30\n{x},{beam},90\n\n", -beam, -beam + 10, beam - 10)
    };
    let table = format!("x,y,z\n{}", String::from_iter([(0, 40), (300, 70), (600, 50)].map(station)));
    let as_one = Format::PointList.read(table.as_bytes(), "offsets").unwrap();
    assert!(as_one.warnings[0].starts_with("3 blocks of rows were read as one curve"), "{:?}", as_one.warnings);

    let mut app = Driver::with_objects("");
    app.drop_file(&app.write("offsets.csv", &table));
    app.click_on("Use the points");
    assert_eq!(app.design().objects().len(), 3);
    app.chord(Modifiers::COMMAND, Key::A);
    app.apply("Loft");
    app.command("displacement");
    app.wait(30);
    assert!(app.shows("kg of fresh water"));
    app.command("Section…");
    for (field, value) in [("Section at", "100"), ("Section planes", "3"), ("Section spacing", "200")] {
        app.type_into(field, value);
    }
    app.click_on("In a row");
    app.click_on("Apply");
    let moulds = Vec::from_iter(app.design().objects()[4..].iter().map(|object| object.shape.tight_bounds()));
    assert!(moulds.len() == 3 && moulds.iter().all(|mould| mould.max.z == 0.0));
    assert!(moulds.windows(2).all(|pair| (0.0..60.0).contains(&(pair[1].min.x - pair[0].max.x))));
    assert!(moulds.iter().all(|mould| mould.max.y < -70.0), "{moulds:?}");
}
