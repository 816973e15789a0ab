use crate::document::{Design, Rgb};
use crate::formats::{Format, Opened};
use crate::numbers::steps;
use crate::testing::*;

/// A page of 40 by 20 mm with two units to the millimetre.
fn read(body: &str) -> Result<Opened, String> {
    let text = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="40mm" height="20mm" viewBox="0 0 80 40">{body}</svg>"#
    );
    Format::Svg.read(text.as_bytes(), "").map_err(|error| error.to_string())
}

fn design(body: &str) -> Design {
    read(body).unwrap().design
}

#[test]
fn sizes_are_physical_and_y_is_up() {
    assert_eq!(
        design(r#"<path d="M0 0h20"/>"#).objects()[0].curve().unwrap().nurbs().points(),
        points(&[[0, 20], [10, 20]])
    );
}

#[test]
fn arcs_are_exact_whatever_their_flags() {
    for (data, center, turn) in [
        ("M0 0a5 5 0 0110 0", [2.5, 20.0], 0.5),
        ("M0 0A5 5 0 1 0 5 5", [0.0, 17.5], 0.75),
        ("M0 0A5 5 0 0 0 5 5", [2.5, 20.0], 0.25),
        ("M0 0a1 1 30 0 1 10 0", [2.5, 20.0], 0.5),
    ] {
        let curve =
            design(&format!(r#"<path d="{data}" fill="none" stroke="red"/>"#)).objects()[0].curve().unwrap().clone();
        for u in steps(curve.nurbs().domain(), 9) {
            assert_close(curve.nurbs().at(u).distance(xy(center[0], center[1])), 2.5, 1e-12);
        }
        assert_close(curve.length(), 5.0 * std::f64::consts::PI * turn, 1e-9);
    }
}

#[test]
fn names_layers_and_colours_come_through_styles_and_references() {
    let design = design(
        r##"<style>.cut { stroke: #f00 }</style>
        <defs><symbol id="s" viewBox="0 0 1 1"><rect id="tile" width="1" height="1" rx=".25"/></symbol></defs>
        <g id="Parts" transform="translate(20)" fill="blue"><use href="#s" width="8" height="8"/><circle class="cut" r="4"/></g>"##,
    );
    let [tile, circle] = design.objects() else { panic!("two outlines") };
    assert_eq!(
        (tile.name(), tile.layer.as_str(), tile.color, circle.color),
        ("tile", "Parts", Rgb([0, 0, 255]), Rgb([255, 0, 0]))
    );
    assert_close(tile.curve().unwrap().features().area.unwrap(), 12.0 + std::f64::consts::PI, 1e-9);
    assert_near(tile.shape.tight_bounds().min, xy(10.0, 16.0), 1e-9);
}

#[test]
fn what_is_skipped_is_counted_and_costs_nothing_else() {
    let opened = read(r#"<text>a</text><text>b</text><image href="x.png"/><use href="other.svg#a"/><path d="M0 0L4 4L oops"/><rect fill="none" width="1" height="1"/>"#).unwrap();
    assert_eq!((opened.design.objects().len(), opened.warnings.len()), (1, 5));
    assert!(opened.warnings[0].contains("2 times"));
    assert!(read("<text>a</text>").unwrap_err().contains("convert it to paths"));
}

#[test]
fn runaway_references_and_nesting_are_refused() {
    assert!(read(r##"<g id="a"><use href="#a"/></g>"##).unwrap_err().contains("refers to itself"));
    let doubling: String =
        (1..40).map(|n| format!(r##"<g id="g{n}"><use href="#g{0}"/><use href="#g{0}"/></g>"##, n - 1)).collect();
    assert!(read(&format!(r#"<circle id="g0" r="1"/>{doubling}"#)).unwrap_err().contains("limit"));
    assert!(read(&"<g>".repeat(100_000)).unwrap_err().contains("nested"));
}

#[test]
fn origins_opacity_and_rounded_loops_are_read_as_they_look() {
    let turned = design(r#"<path d="M40 20h20" transform="rotate(90)" transform-origin="center"/>"#);
    assert_near(turned.objects()[0].nurbs().unwrap().points()[1], xy(20.0, 0.0), 1e-12);
    let unseen = r#"<path d="M0 0h9" fill="transparent"/><g opacity="0"><path d="M0 0h9" opacity="1"/></g>
        <g fill-opacity="0"><path d="M0 0h9"/><path id="seen" d="M0 0h9" fill-opacity=".5"/></g>"#;
    assert_eq!(Vec::from_iter(design(unseen).objects().iter().map(|object| object.name())), ["seen"]);
    let rounded = design(r#"<path d="m1 2c5-3 10-3 16 0 3 5 3 10 0 16-8 4-21-12-16.001-15.999z"/>"#);
    assert_eq!(rounded.objects()[0].nurbs().unwrap().domain(), [0.0, 3.0]);
}

#[test]
fn a_layer_whose_eye_is_off_comes_in_hidden() {
    let layer = format!(
        r#"<g xmlns:i="{}" i:groupmode="layer" i:label="Draft" style="display:none"><circle r="2"/></g>"#,
        super::INKSCAPE
    );
    let design = design(&layer);
    assert!(design.objects()[0].hidden && design.objects()[0].layer == "Draft");
}
