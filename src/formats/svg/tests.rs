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

fn stroke_colors(body: &str) -> Vec<String> {
    design(body).objects().iter().map(|object| object.color.to_string()).collect()
}

#[test]
fn a_declaration_that_cannot_be_read_costs_only_itself() {
    for before in [
        "--w:1",
        "font:12px/1.2 'A;B'",
        "filter:drop-shadow(0 0 1px rgb(0,0,0))",
        "stroke-dasharray:",
        "",
        "/* a;b */ x",
    ] {
        let inline = format!(r#"<path d="M0 0H9" fill="none" style="{before};STROKE:red;stroke:oklch(1 2 3)"/>"#);
        let sheet = format!(
            r#"<style>@font-face{{src:url(a;b)}} a::after, .c {{{before}; stroke: red !important}}</style><path class="c" d="M0 0H9" style="stroke:blue"/>"#
        );
        assert_eq!([stroke_colors(&inline), stroke_colors(&sheet)], [["#ff0000"]; 2], "{before}");
    }
}

#[test]
fn variables_and_media_rules_paint_as_on_a_screen() {
    let body = r#"<style>:root{--ink:lime} @media screen{#b{stroke:blue}} @media print{path{stroke:red}}</style>
        <path d="M0 0H9" stroke="var(--ink)"/><path id="b" d="M0 0H9"/><path d="M0 0H9" style="stroke:var(--none, #123456)"/>"#;
    assert_eq!(stroke_colors(body), ["#00ff00", "#0000ff", "#123456"]);
    assert!(read(body).unwrap().warnings[0].contains("@media print"));
}

#[test]
fn sizes_come_from_styles_and_never_from_another_namespace() {
    let body = r#"<g xmlns:s="urn:other"><circle s:r="3" r="20"/><s:circle r="5"/><circle style="r:20px" r="1"/></g>"#;
    let lengths = Vec::from_iter(design(body).visible_curves().map(|object| object.curve.length().round()));
    assert_eq!(lengths, [63.0; 2]);
    let styled = r#"<svg style="width:100mm;height:100%" height="100mm" viewBox="0 0 100 100"><path d="M0 0H10" stroke="red"/></svg>"#;
    assert_close(
        Format::Svg.read(styled.as_bytes(), "").unwrap().design.objects()[0].curve().unwrap().length(),
        10.0,
        1e-12,
    );
}

#[test]
fn tags_in_comments_and_values_are_no_nesting() {
    let line = r#"<path data-note="a>b" d="M0 0H9" stroke="red"/>"#;
    assert_eq!(design(&format!("<!-- {} -->{}", "<g>".repeat(999), line.repeat(300))).objects().len(), 300);
}

#[test]
fn an_export_shows_wherever_the_design_lies_and_however_large_it_is() {
    for (radius, center) in [(10.0, xy(5e8, 5e9)), (2.5e5, xy(0.0, 0.0)), (1e-4, xy(1.0, 0.0)), (1e9, xy(0.0, 0.0))] {
        let mut design = Design::default();
        let ring = circle(radius).mapped(|point| point + center).unwrap();
        design.push(crate::shapes::Curve::new(crate::shapes::Spline::from_nurbs(&ring)).unwrap());
        let written = Format::Svg.write(&design, Default::default()).unwrap().bytes;
        let tree = resvg::usvg::Tree::from_data(&written, &Default::default(), &Default::default()).unwrap();
        let mut picture = resvg::tiny_skia::Pixmap::new(400, 400).unwrap();
        let fit = 400.0 / tree.size().width();
        resvg::render(&tree, resvg::tiny_skia::Transform::from_scale(fit, fit), &mut picture.as_mut());
        assert!(picture.pixels().iter().filter(|pixel| pixel.alpha() > 50).count() > 800, "{radius}");
        let again = Format::Svg.read(&written, "").unwrap().design;
        assert_close(again.objects()[0].curve().unwrap().length() / radius, std::f64::consts::TAU, 5e-3);
    }
}

#[test]
fn lengths_in_em_follow_the_inherited_font_size() {
    let design = design(r#"<g font-size="20"><rect width="2em" height="2ex" font-size="50%"/></g>"#);
    assert_close(design.objects()[0].curve().unwrap().length(), 30.0, 1e-9);
}

#[test]
fn a_switch_passes_over_another_language() {
    let design = design(
        r#"<switch><rect systemLanguage="xx" width="4" height="4"/><circle r="3" fill="rebeccapurple"/></switch>"#,
    );
    assert_eq!((design.objects()[0].name(), design.objects()[0].color), ("circle", Rgb([0x66, 0x33, 0x99])));
}

#[test]
fn an_inner_viewport_that_would_clip_and_a_bad_colour_are_said() {
    let warnings = |body: &str| read(body).unwrap().warnings.concat();
    assert!(
        warnings(r#"<svg width="10" height="10"><circle r="50"/></svg>"#).contains("clipping of an inner viewport")
    );
    assert_eq!(warnings(r#"<svg x="9" width="10" height="10"><circle cx="5" cy="5" r="5"/></svg>"#), "");
    assert!(warnings(r#"<circle r="5" fill="bluish"/>"#).contains("fill that cannot be read"));
}
