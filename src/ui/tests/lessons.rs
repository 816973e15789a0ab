//! Constructions, Explain, comparisons, conics, formulas and the gallery.

use egui::{Key, Modifiers, vec2};

use super::driver::Driver;
use crate::scene::{Mark, Palette};
use crate::testing::{assert_close, assert_near, xy};
use egui_kittest::kittest::Queryable;

impl Driver {
    fn labels(&self) -> Vec<String> {
        let marks = self.editor().display_list(&Palette::DARK).marks.into_iter();
        marks.filter_map(|mark| if let Mark::Text { text, .. } = mark { Some(text) } else { None }).collect()
    }
}

#[test]
fn the_gallery_opens_an_example_whose_construction_plays_and_steps() {
    let mut app = Driver::new();
    app.chord(Modifiers::COMMAND, Key::E);
    app.click_on("De Casteljau on a quartic");
    let (marks, start) =
        (|app: &Driver| app.editor().display_list(&Palette::DARK).marks.len(), app.editor().cursor().unwrap());
    let whole = marks(&app);
    app.key(Key::OpenBracket);
    app.click_on("Previous level");
    // The last two levels have three points and one side.
    assert_eq!((app.editor().construction_level(), marks(&app)), ([2, 4], whole - 4));
    app.click_on("Play");
    app.wait(30);
    app.key(Key::A);
    let paused = app.editor().cursor().unwrap();
    app.wait(10);
    assert!(paused > start + 0.05 && app.editor().cursor() == Some(paused));
}

#[test]
fn explain_follows_the_curve_and_copies_latex() {
    let mut app = Driver::with_example("De Casteljau on a quartic");
    app.click_on("Explain");
    assert!(app.shows("1 −4 6 −4 1 −4 12 −12 4 0") && app.shows("8 42"));
    app.type_into("P1 y", "33");
    app.click_on("Copy LaTeX");
    assert!(app.clipboard.contains("1 & -4 & 6 & -4 & 1") && app.clipboard.contains("8 & 33"), "{}", app.clipboard);
    app.example("Tangents of a C2 cubic");
    app.click_on("System");
    assert!(app.shows("−0.8") || app.shows("−4/5"));
}

#[test]
fn ghosts_are_named_in_a_legend() {
    let mut app = Driver::with_example("Six families on one polygon");
    assert!(["Bézier", "C2 cubic", "Lagrange"].iter().all(|name| app.labels().contains(&(*name).into())));
    app.command("Compare degrees");
    assert!(app.labels().contains(&"Degree 5".into()) && !app.labels().contains(&"Lagrange".into()));
}

#[test]
fn a_conic_is_restated_dragged_and_named_when_degenerate() {
    let mut app = Driver::with_example("Foci and directrices");
    assert!(app.shows("ellipse, e = 0.8") && app.labels().contains(&"directrix".into()));
    let ellipse = app.design();
    app.type_into("Coefficient f", "0");
    assert!(app.shows("a single point") && app.design() == ellipse);
    app.type_into("Coefficient c", "-16");
    assert!(app.shows("two crossing lines"));
    app.type_into("Coefficient f", "-144");
    assert!(app.shows("hyperbola, e = 1.25") && app.labels().contains(&"asymptote".into()));
    app.click_on("Focus");
    app.type_into("e", "1");
    let to = app.point(0) + vec2(20.0, -30.0);
    app.drag(app.point(0), to);
    assert!(app.shows("parabola, e = 1") && app.point(0).distance(to) < 1.0);
}

#[test]
fn a_formula_is_typed_gets_sliders_and_becomes_a_spline() {
    let mut app = Driver::new();
    app.command("Graph y");
    app.type_into("Formula for y", "c x^2/40");
    app.type_into("c", "1/2");
    assert_near(app.curve().nurbs().at(20.0), xy(20.0, 5.0), 1e-3);
    let good = app.design();
    for (text, complaint) in
        [("sin(x", "formula for y"), ("1/(x - 7)", "a pole at x = 7"), ("sqrt(x - 7)", "undefined")]
    {
        app.type_into("Formula for y", text);
        assert!(app.shows(complaint) && app.design() == good, "{text}");
    }
    app.click_on("To non-uniform");
    assert_eq!(app.shape().kind(), "bspline");
    assert_close(app.curve().nurbs().at(40.0).y, 20.0, 1e-3);
}

#[test]
fn the_examples_have_the_values_that_their_advice_gives() {
    let mut app = Driver::with_example("NACA 2412 airfoil");
    // At 30% of the chord the section is 12% thick, about a camber line that is 1.875% high.
    let [upper, lower] = [1.0, -1.0].map(|side| app.curve().nurbs().at(side * 0.3_f64.sqrt()));
    assert_close(upper.distance(lower), 12.0, 0.01);
    assert_near(upper.midpoint(lower), xy(30.0, 1.875), 0.002);
    app.example("Reaching the end points");
    assert_near(app.curve().end_point(crate::End::Start), xy(14.0, 7.0) / 3.0, 1e-12);
    for (title, grades) in
        [("G2 against C2", vec!["C0 G2", "C2 G2"]), ("Knot multiplicity", vec!["C2 G2", "C1 G1", "C0 G0"])]
    {
        app.example(title);
        assert_eq!(
            Vec::from_iter(
                app.design()
                    .objects()
                    .iter()
                    .flat_map(|object| object.joints(Default::default()))
                    .map(|joint| joint.continuity.to_string())
            ),
            grades
        );
    }
}

/// The harness fails on any glyph that the fonts lack.
#[test]
fn every_topic_of_every_example_can_be_set() {
    let mut app = Driver::new();
    app.click_on("Explain");
    for example in crate::editor::EXAMPLES {
        app.example(example.title);
        for topic in ["Polynomials", "Cox-de Boor", "System", "Matrix"] {
            if app.harness.query_by_label(topic).is_some() {
                app.click_on(topic);
            }
        }
        let is_explained = ["Copy LaTeX", "Falloff plot", "Each face is a NURBS"].iter().any(|text| app.shows(text));
        assert!(is_explained, "{}", example.title);
    }
}

#[test]
fn escape_drops_degenerate_coefficients_and_a_new_design_brings_the_overlays_back() {
    let mut app = Driver::new();
    let own = app.editor().overlays.clone();
    app.example("Foci and directrices");
    app.type_into("Coefficient f", "0");
    assert!(app.shows("a single point") && app.editor().overlays != own);
    app.key(Key::Escape);
    assert!(!app.shows("a single point"));
    app.chord(egui::Modifiers::COMMAND, Key::N);
    assert_eq!(app.editor().overlays, own);
}
