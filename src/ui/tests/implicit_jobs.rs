//! Implicit curves and surfaces, by gesture and then measured.

use std::f64::consts::PI;

use egui::{Key, vec2};
use glam::DVec3;

use super::driver::Driver;
use crate::formats::{ExportOptions, Format};
use crate::numbers::steps;
use crate::nurbs::NurbsCurve;
use crate::testing::*;

fn splines(app: &Driver) -> Vec<NurbsCurve> {
    app.design().objects().iter().filter_map(|object| object.nurbs().cloned()).collect()
}

fn samples(spline: &NurbsCurve) -> impl Iterator<Item = DVec3> {
    steps(spline.domain(), 300).map(|u| spline.at(u))
}

#[test]
fn a_folium_is_typed_and_slid_and_its_spline_follows() {
    let mut app = Driver::with_objects("");
    app.command("Implicit curve");
    app.type_into("Formula for f", "x³ + y³ = 3axy");
    assert!(app.shows("1 open branch") && app.shows("Crossing at (0, 0)") && !app.shows("b slider"));

    let slider = app.widget("a slider");
    let mut tips = Vec::new();
    app.pull(slider, slider - vec2(40.0, 0.0), |app| {
        let curve = app.editor().active().unwrap().implicit().unwrap();
        let a = curve.equations().sliders[0].value;
        let tip = curve.outlines().iter().flat_map(|outline| samples(outline.nurbs())).map(|point| point.x + point.y);
        assert_close(tip.fold(0.0, f64::max), 3.0 * a, 2e-3);
        tips.push(a);
    });
    app.release(slider - vec2(40.0, 0.0));
    assert!(tips[0] > tips[tips.len() - 1]);
    app.undo();
    assert_eq!(app.editor().active().unwrap().implicit().unwrap().equations().sliders[0].value, 2.0);

    app.click_on("Branches to splines…");
    app.click_on("Apply");
    app.click_on("Implicit curve");
    app.type_into("a", "1");
    let [folium] = &splines(&app)[..] else { panic!("{}", app.notice()) };
    for DVec3 { x, y, .. } in samples(folium) {
        let gradient = xy(x * x - y, y * y - x).length() * 3.0;
        assert!((x.powi(3) + y.powi(3) - 3.0 * x * y).abs() <= 1e-3 * gradient + 1e-6);
    }
}

#[test]
fn a_sphere_meets_a_cylinder_and_the_curve_is_exported() {
    let mut app = Driver::with_objects("");
    app.command("Implicit curve");
    app.click_on("Space");
    app.type_into("Formula for f", "x^2 + y^2 + z^2 = 9");
    app.type_into("Formula for g", "(x - c)^2 + y^2 = 1");
    assert!(app.shows("2 branches, 2 closed") && !app.editor().camera.is_plan());
    app.type_into("c", "2");
    assert!(app.shows("1 closed branch") && app.shows("Crossing at (3, 0, 0)"));

    app.key(Key::Escape);
    app.click(app.on_screen(DVec3::new(1.0, 0.0, 8_f64.sqrt())));
    assert_eq!(app.editor().selection.objects.len(), 1);
    let written = Format::Step.write(&app.design(), ExportOptions::default()).unwrap();
    assert!(written.warnings.concat().contains("an implicit curve by splines"));
    for point in samples(Format::Step.read(&written.bytes, "").unwrap().design.objects()[0].nurbs().unwrap()) {
        assert!((point.length() - 3.0).abs() < 1e-4 && (point.with_z(0.0).distance(xy(2.0, 0.0)) - 1.0).abs() < 1e-4);
    }
}

#[test]
fn a_slip_keeps_the_curve_and_the_typing_and_a_doubt_is_shown() {
    let mut app = Driver::with_example("The folium of Descartes");
    let before = app.shape();
    app.type_into("Formula for f", "x² + (y² = 1");
    assert!(app.shows("The formula for f") && app.shape() == before);
    app.type_into("Formula for f", "y = sin(1/x)");
    assert!(app.shows("could not be resolved"));
}

#[test]
fn an_implicit_surface_is_closed_at_its_box_and_measured() {
    let mut app = Driver::with_objects("");
    app.command("Implicit surface");
    app.type_into("Formula for f", "x² + y² = r²");
    assert!(app.shape().measures().unwrap().volume.is_none());
    app.click_on("Close at the box");
    assert_close(app.shape().measures().unwrap().volume.unwrap().size / (6.0 * PI), 1.0, 5e-3);
    assert!(app.shows("18.8 mm³"));
    let saved = Format::Knot.write(&app.design(), ExportOptions::default()).unwrap().bytes;
    assert_eq!(Format::Knot.read(&saved, "").unwrap().design.objects()[0].shape, app.shape());
}
