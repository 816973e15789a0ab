//! Whole drawing jobs, from the first key to the file, with the result measured.

use std::f64::consts::PI;

use egui::{Event, Key, Modifiers, vec2};
use glam::DVec3;

use super::driver::Driver;
use crate::analysis::Level;
use crate::document::Design;
use crate::editor::Command;
use crate::shapes::{End, Family};
use crate::testing::*;

impl Driver {
    pub fn empty() -> Self {
        let mut app = Self::new();
        app.request(Command::New);
        app.wait(3);
        app
    }

    pub fn at(&self, x: f64, y: f64) -> egui::Pos2 {
        self.on_screen(xy(x, y))
    }

    pub fn type_lines(&mut self, lines: &[&str]) {
        for line in lines {
            self.type_line(line);
        }
    }

    /// Confirms an export's settings, names the file, and reads it.
    fn finish_export(&mut self, name: &str) -> Vec<u8> {
        let path = self.folder.path().join(name);
        self.click_on("Export…");
        self.chord(Modifiers::COMMAND, Key::A);
        self.type_line(path.to_str().unwrap());
        std::fs::read(path).unwrap()
    }

    fn exported(&self, name: &str) -> Design {
        crate::open(&self.folder.path().join(name)).unwrap().design
    }
}

#[test]
fn a_textbook_circle_is_pasted_and_closed() {
    let mut app = Driver::new();
    app.click_on("P0 x");
    app.send(Event::Paste(
        "1\t0\t1\n1\t1\t√2/2\n0\t1\t1\n-1\t1\t√2/2\n-1\t0\t1\n-1\t-1\t√2/2\n0\t-1\t1\n1\t-1\t√2/2\n1\t0\t1\n".into(),
    ));
    app.wait(4);
    assert_eq!((app.spline().family, app.spline().nodes.len()), (Family::Nurbs, 9));
    app.type_into("Knot vector", "U = {0, 0, 0, 1/4, 1/4, 1/2, 1/2, 3/4, 3/4, 1, 1, 1}");
    assert!(app.shows("suit degree 2"));
    for is_closed in [true, false, true] {
        app.click_on("Closed");
        assert_eq!((app.spline().closed, app.spline().family), (is_closed, Family::Nurbs));
        assert_close(app.curve().length(), 2.0 * PI, 1e-9);
        for point in dense_polyline(app.curve().nurbs(), 50) {
            assert_close(point.length(), 1.0, 1e-12);
        }
    }

    let circle = app.spline().nodes;
    app.click_on("Copy the table");
    app.type_into("P1 x", "2cm - 5");
    assert_eq!(app.spline().nodes[1].position.x, 15.0);
    app.click_on("Paste a table");
    // The driver has no clipboard of its own to answer with.
    app.request(Command::PasteTable);
    app.send(Event::Paste(app.clipboard.clone()));
    assert_eq!(app.spline().nodes, circle);
}

#[test]
fn a_slide_figure_has_its_construction_and_its_basis_on_white() {
    let mut app = Driver::new();
    app.command("PDF figure");
    app.click_on("Construction");
    app.click_on("Basis");
    let pdf = app.finish_export("slide.pdf");
    assert!(pdf.starts_with(b"%PDF"));

    app.command("PNG figure");
    let picture = image::load_from_memory(&app.finish_export("slide.png")).unwrap().into_rgba8();
    assert_eq!(picture.get_pixel(1, 1).0, [255; 4]);
    let view_height = (2.0 * app.editor().camera.size.y) as u32;
    let is_coloured = |pixel: &image::Rgba<u8>| pixel.0[0].abs_diff(pixel.0[2]) > 60;
    let in_plot = picture.enumerate_pixels().filter(|(_, y, pixel)| *y > view_height && is_coloured(pixel));
    assert!(in_plot.count() > 1000);
}

#[test]
fn half_a_heart_is_drawn_in_a_mirror_and_then_edited() {
    let mut app = Driver::empty();
    app.key(Key::P);
    app.click_on("Left, right");
    let place = |x: f32, y: f32| app.canvas(420.0 + x, 90.0 + y);
    let [notch, lobe, side, waist, tip] =
        [place(0.0, 80.0), place(80.0, 10.0), place(170.0, 110.0), place(90.0, 250.0), place(2.0, 350.0)];
    app.click(notch);
    app.drag(lobe, lobe + vec2(50.0, 0.0));
    app.drag(side, side + vec2(0.0, 50.0));
    app.key(Key::Enter);
    assert_eq!((app.spline().family, app.spline().nodes.len()), (Family::Bezier, 7));
    assert_eq!(app.spline().nodes[1].position, app.spline().nodes[0].position);
    assert!(app.curve().joints().all(|joint| joint.continuity.meets(Level::C1)));

    app.key(Key::P);
    for place in [side, waist, tip] {
        app.click(place);
    }
    app.key(Key::Enter);
    let is_mirrored = |app: &Driver| {
        let design = app.design();
        let [half, image] = [0, 1].map(|index| design.objects()[index].curve().unwrap().clone());
        let axis = half.end_point(End::Start).x;
        for (point, twin) in dense_polyline(half.nurbs(), 20).into_iter().zip(dense_polyline(image.nurbs(), 20)) {
            assert_near(point.with_x(2.0 * axis - point.x), twin, 1e-9);
        }
        half.end_point(End::End).x == axis
    };
    assert_eq!((app.design().objects().len(), app.spline().anchor_count()), (2, 5));
    assert!(is_mirrored(&app));

    app.click(waist);
    app.chord(Modifiers::ALT, Key::S);
    assert!(app.curve().joints().nth(2).unwrap().continuity.meets(Level::G1));

    let before = app.spline();
    app.click(lobe);
    app.key(Key::Delete);
    assert_eq!(app.spline().anchor_count(), 4);
    assert_eq!(app.spline().nodes[3..], before.nodes[6..]);
    assert!(is_mirrored(&app));

    app.move_to(app.on_screen(app.curve().nurbs().at(0.4)));
    app.chord(Modifiers::ALT, Key::Delete);
    assert_eq!(app.spline().nodes, before.nodes[6..]);
}

#[test]
fn a_plate_with_holes_is_cut_with_its_kerf_as_arcs() {
    let mut app = Driver::empty();
    app.chord(Modifiers::SHIFT, Key::R);
    app.type_lines(&["0, 0", "100, 60"]);
    app.command("Fillet");
    app.type_into("Fillet radius", "8");
    app.key(Key::Enter);
    app.key(Key::Q);
    app.type_lines(&["12, 30", "d5", "88, 30", "5/2"]);
    app.key(Key::P);
    let start = app.at(35.0, 30.0);
    app.drag(start, app.at(35.0, 42.0));
    app.drag(app.at(65.0, 35.0), app.at(62.0, 18.0));
    app.click(start);
    let cut_out = app.curve();
    assert!(cut_out.spline().closed && cut_out.joints().all(|joint| joint.continuity.meets(Level::C1)));

    app.chord(Modifiers::COMMAND, Key::A);
    app.command("Offset");
    app.type_line("0.1");
    app.key(Key::Enter);
    app.command("Export DXF");
    app.click_on("Arcs");
    let text = String::from_utf8(app.finish_export("plate.dxf")).unwrap();
    assert!(!text.split("ENTITIES").nth(1).unwrap().contains("SPLINE"));

    let mut lengths = Vec::from_iter(app.exported("plate.dxf").visible_curves().map(|object| object.curve.length()));
    lengths.sort_by(f64::total_cmp);
    let expected = [4.8 * PI, 4.8 * PI, cut_out.length() - 0.2 * PI, 256.0 + 16.2 * PI];
    assert_eq!(lengths.len(), 4);
    for ((found, expected), tolerance) in lengths.into_iter().zip(expected).zip([1e-9, 1e-9, 0.05, 1e-9]) {
        assert_close(found, expected, tolerance);
    }
}

/// Twenty triangles of loose lines, of which the last lacks a side, and a frame on a layer of its own.
fn loose_drawing() -> String {
    let line = |layer: &str, [x0, y0]: [usize; 2], [x1, y1]: [usize; 2]| {
        format!("0\nLINE\n8\n{layer}\n10\n{x0}\n20\n{y0}\n11\n{x1}\n21\n{y1}\n")
    };
    let mut lines = vec![line("Frame", [0, 60], [100, 60])];
    for index in 0..20 {
        let corners = [[0, 0], [12, 0], [6, 9]].map(|[x, y]| [x + 20 * (index % 5), y + 14 * (index / 5)]);
        lines.extend([[0, 1], [2, 1], [2, 0]].map(|[from, to]| line("Cut", corners[from], corners[to])));
    }
    lines.pop();
    format!("0\nSECTION\n2\nENTITIES\n{}0\nENDSEC\n0\nEOF\n", lines.concat())
}

#[test]
fn a_loose_drawing_is_joined_checked_and_rid_of_a_layer() {
    let mut app = Driver::new();
    app.open(&app.write("loose.dxf", &loose_drawing()));
    app.chord(Modifiers::COMMAND, Key::A);
    app.chord(Modifiers::COMMAND, Key::J);
    assert_eq!(app.design().objects().len(), 21);
    assert!(app.notice().contains("made 21 curves of 60, with 2 still open"), "{}", app.notice());
    app.right_click(app.widget("Layer Frame"));
    app.click_on("Delete layer");
    app.command("Select open curves");
    assert_eq!(app.editor().selection.objects.len(), 1);
    assert_close(app.curve().length(), 12.0 + 117_f64.sqrt(), 1e-9);

    app.command("Export DXF");
    app.finish_export("joined.dxf");
    let written = app.exported("joined.dxf");
    assert!(written.objects().iter().all(|object| object.layer == "Cut"));
    assert_eq!(written.visible_curves().filter(|object| object.curve.spline().closed).count(), 19);
}

const LOGO: &str = r##"<svg xmlns="http://www.w3.org/2000/svg" width="100mm" height="100mm" viewBox="0 0 100 100">
<rect x="5" y="5" width="90" height="90" fill="#204080"/>
<path fill="#ffcc00" stroke="#000" stroke-width="2" fill-rule="evenodd" d="M50 15C70 15.6 85 30 85 50C84.3 70 70 85 50 85
C30 84.5 15 70 15 50C15.5 30 30 15 50 15Z M40 40H60V60H40Z"/></svg>"##;

fn rendered(svg: &[u8]) -> Vec<u8> {
    let tree = resvg::usvg::Tree::from_data(svg, &Default::default(), &Default::default()).unwrap();
    let mut picture = resvg::tiny_skia::Pixmap::new(378, 378).unwrap();
    resvg::render(&tree, Default::default(), &mut picture.as_mut());
    picture.take()
}

#[test]
fn a_logo_is_simplified_smoothed_and_exported_as_the_same_logo() {
    let mut app = Driver::new();
    app.open(&app.write("logo.svg", LOGO));
    let kinks = |app: &Driver| {
        let design = app.design();
        let joints = design.objects().iter().flat_map(|object| object.joints(design.tolerances()));
        joints.filter(|joint| !joint.continuity.meets(Level::G1)).count()
    };
    assert_eq!(kinks(&app), 12);
    for command in ["Simplify", "Smooth near-kinks"] {
        app.chord(Modifiers::COMMAND, Key::A);
        app.command(command);
        app.key(Key::Enter);
    }
    assert_eq!(kinks(&app), 8);

    app.command("Export SVG");
    let [before, after] = [rendered(LOGO.as_bytes()), rendered(&app.finish_export("again.svg"))];
    let changed = before.iter().zip(&after).filter(|(a, b)| a.abs_diff(**b) > 128).count();
    assert!(changed < before.len() / 300, "{changed}");

    app.key(Key::Escape);
    app.drag(app.at(30.0, 50.0), app.at(30.0, 50.0) + vec2(40.0, 0.0));
    let design = app.design();
    let [ring, hole] = [1, 2].map(|index| design.objects()[index].shape.tight_bounds().center());
    assert!(hole.x > 52.0 && ring.distance(hole) < 0.3);
}

/// A JPEG that is stored 40 wide and 30 high, with the note to turn it by a quarter.
fn sideways_photo() -> Vec<u8> {
    let mut jpeg = std::io::Cursor::new(Vec::new());
    image::RgbImage::new(40, 30).write_to(&mut jpeg, image::ImageFormat::Jpeg).unwrap();
    let exif = b"\xff\xe1\0\x22Exif\0\0MM\0\x2a\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x06\0\0\0\0\0\0";
    [&jpeg.get_ref()[..2], exif, &jpeg.get_ref()[2..]].concat()
}

#[test]
fn a_phone_photo_stands_upright_and_is_traced_at_true_size() {
    let mut app = Driver::empty();
    let path = app.folder.path().join("photo.jpg");
    std::fs::write(&path, sideways_photo()).unwrap();
    app.drop_file(&path);
    let width_on_screen = |app: &Driver| app.design().backdrop.unwrap().width / app.pixel();
    let width = width_on_screen(&app);
    assert_close(width, 0.9 * app.editor().camera.size.y * 30.0 / 40.0, 1e-6);

    app.click_on("Set the scale");
    let [from, to] = [app.canvas(330.0, 100.0), app.canvas(490.0, 220.0)];
    app.drag(from, to);
    app.type_line("3 in");
    assert_close(width_on_screen(&app), width, 1e-6);
    app.key(Key::P);
    app.click(from);
    app.click(to);
    app.key(Key::Enter);
    assert_close(app.curve().length(), 76.2, 2.0 * app.pixel());
    assert_eq!(app.curve().bounds().min * DVec3::Z, DVec3::ZERO);
}

#[test]
fn a_preview_is_kept_by_an_export_and_by_the_next_tool_once_it_was_adjusted() {
    let mut app = Driver::empty();
    app.chord(Modifiers::SHIFT, Key::R);
    app.type_lines(&["0, 0", "100, 60"]);
    app.command("Fillet");
    app.type_line("8");
    app.key(Key::Q);
    let length = 256.0 + 16.0 * PI;
    assert_close(app.curve().length(), length, 1e-9);

    app.key(Key::Escape);
    app.chord(Modifiers::COMMAND, Key::A);
    app.command("Offset");
    app.type_line("0.1");
    app.command("Export DXF");
    assert!(app.shows("as well as its offset"));
    app.click_on("The 1 selected");
    assert!(!app.shows("as well as its offset"));
    app.finish_export("kerf.dxf");
    let written: f64 = app.exported("kerf.dxf").visible_curves().map(|object| object.curve.length()).sum();
    assert_close(written, length + 0.2 * PI, 1e-6);
}

#[test]
fn a_slant_is_given_in_degrees() {
    let mut app = Driver::with_objects(r#"{"kind": "bezier", "points": [[0, 0], [0, 100]]}"#);
    app.chord(Modifiers::COMMAND, Key::A);
    app.key(Key::T);
    app.type_into("Slant", "12");
    app.click_on("Apply");
    let bounds = app.shape().bounds();
    assert_close(bounds.max.x - bounds.min.x, 100.0 * 12_f64.to_radians().tan(), 1e-9);
}

#[test]
fn a_union_removes_the_overlap_of_a_letter_and_keeps_its_counter() {
    let glyph = r#"<svg xmlns="http://www.w3.org/2000/svg" width="100mm" height="100mm" viewBox="0 0 100 100">
<path d="M10 10H20V90H10Z M15 50H60V90H15Z M30 60V80H50V60Z"/></svg>"#;
    let mut app = Driver::new();
    app.open(&app.write("b.svg", glyph));
    app.chord(Modifiers::COMMAND, Key::A);
    app.command("remove overlap");
    app.key(Key::Enter);
    let design = app.design();
    let mut areas = Vec::from_iter(
        design.visible_curves().map(|object| crate::fitting::signed_area(object.curve.nurbs(), glam::DVec3::Z).round()),
    );
    areas.sort_by(f64::total_cmp);
    assert_eq!(areas, [-2400.0, 400.0]);
}

#[test]
fn a_glyph_keeps_its_font_units_and_leaves_as_quadratics_with_nodes_at_its_extremes() {
    let glyph = r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 -800 600 1000">
        <path d="M100,0 C400,0 700,-700 100,-700 Z M150,-200 L150,-500 L250,-350 Z"/></svg>"#;
    let mut app = Driver::new();
    app.open(&app.write("D.svg", glyph));
    app.click_on("Keep the SVG's numbers");
    assert_eq!(app.curve().nurbs().points()[..4], [xy(100.0, 0.0), xy(400.0, 0.0), xy(700.0, 700.0), xy(100.0, 700.0)]);
    app.chord(Modifiers::COMMAND, Key::A);
    app.command("Add nodes at extremes");
    assert_eq!(app.editor().selection.objects.len(), 2);
    app.command("TrueType");
    app.type_line("1");
    app.key(Key::Enter);
    let form = app.design().objects()[0].nurbs().unwrap().clone();
    // x = 100 + 900 t (1 - t) (1 + t) is greatest at t = 1 / √3.
    let furthest = form.pieces().map(|piece| piece.ends()[0].x).fold(0.0, f64::max);
    assert_close(furthest, 100.0 + 600.0 / 3.0_f64.sqrt(), 1e-9);
    app.command("Export SVG");
    let text = String::from_utf8(app.finish_export("D2.svg")).unwrap();
    assert!(
        text.contains(r#"viewBox="0 -800 600 1000""#) && text.contains("M100,0 Q") && text.contains(" 100,-700 "),
        "{text}"
    );
}
