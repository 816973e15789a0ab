use super::records::{self, BINARY_MARK};
use crate::document::{Design, Rgb, Units};
use crate::formats::{ExportOptions, Format, Opened, Warnings};
use crate::shapes::{Curve, Family};
use crate::testing::*;

/// Reads groups that are written with spaces for line ends.
fn read(groups: &str) -> Result<Opened, String> {
    let text = format!("{groups} 0 EOF").split_whitespace().collect::<Vec<_>>().join("\r\n");
    Format::Dxf.read(text.as_bytes(), "").map_err(|error| error.to_string())
}

fn curve(groups: &str) -> Curve {
    read(groups).unwrap().design.objects()[0].curve().unwrap().clone()
}

const ARC: &str = "0 SPLINE 71 2 40 0 40 0 40 0 40 1 40 1 40 1 10 10 20 0 10 10 20 10 10 0 20 10";

#[test]
fn splines_are_read_as_they_are_stored() {
    assert_near(curve(ARC).nurbs().at(0.5), xy(7.5, 7.5), 1e-12);
    assert_near(
        curve(&format!("{ARC} 41 1 41 0.70710678118654757 41 1 230 -1")).nurbs().at(0.5),
        xy(7.071_067_8, 7.071_067_8),
        1e-7,
    );
    let flagged = "0 SPLINE 70 1 71 3 40 0 40 0 40 0 40 0 40 1 40 1 40 1 40 1 10 0 20 0 10 8 20 8 10 -8 20 8 10 0 20 0";
    assert_near(curve(flagged).nurbs().at(0.5), xy(0.0, 6.0), 1e-12);
    assert_eq!(curve("0 SPLINE 71 1 40 0 40 0 40 4 40 4 10 0 20 0 10 8 20 4").nurbs().at(1.0), xy(2.0, 1.0));
}

#[test]
fn fit_points_alone_make_a_cubic_through_them() {
    let through = curve("0 SPLINE 12 0 22 2 11 0 21 0 11 3 21 4 11 6 21 0");
    assert_eq!((through.spline().family, through.nurbs().domain()), (Family::Cubic, [0.0, 10.0]));
    assert_near(through.nurbs().jet(0.0, crate::Side::After)[1], xy(0.0, 1.0), 1e-12);
}

#[test]
fn arcs_follow_their_extrusion_and_bulges_are_circular() {
    let arc = curve("0 ARC 10 5 20 0 40 2 50 0 51 90 230 -1");
    assert_eq!(arc.nurbs().domain().map(|u| arc.nurbs().at(u)), [xy(-7.0, 0.0), xy(-5.0, 2.0)]);
    let slot = curve("0 LWPOLYLINE 70 1 10 0 20 0 10 4 20 0 42 1 10 4 20 2 10 0 20 2 42 1");
    assert_close(slot.features().area.unwrap(), 8.0 + std::f64::consts::PI, 1e-9);
}

#[test]
fn a_spline_fit_polyline_becomes_its_b_spline() {
    let vertex = |flag, x, y| format!("0 VERTEX 70 {flag} 10 {x} 20 {y} ");
    let vertices = [(16, 0, 0), (8, 0, 0), (8, 4, 4), (8, 8, 0), (16, 4, 8), (16, 8, 0)]
        .map(|(flag, x, y)| vertex(flag, x, y))
        .concat();
    assert_eq!(
        curve(&format!("0 POLYLINE 70 4 75 5 {vertices} 0 SEQEND")).nurbs().points(),
        points(&[[0, 0], [4, 8], [8, 0]])
    );
}

#[test]
fn inserts_nest_repeat_and_hand_down_their_layer() {
    let opened = read(
        "0 SECTION 2 HEADER 9 $INSUNITS 70 1 9 $MEASUREMENT 70 0 0 ENDSEC 0 SECTION 2 TABLES 0 LAYER 2 Off 62 -1 0 ENDSEC
         0 SECTION 2 BLOCKS 0 BLOCK 2 tick 10 1 0 LINE 8 0 10 1 11 3 0 ENDBLK 0 BLOCK 2 row 0 INSERT 2 TICK 70 2 44 5 0 ENDBLK 0 ENDSEC
         0 SECTION 2 ENTITIES 0 INSERT 8 off 2 row 50 90 0 ENDSEC",
    );
    let design = opened.unwrap().design;
    let last = &design.objects()[1];
    assert_eq!(
        (last.curve().unwrap().nurbs().points(), last.hidden, last.color),
        (&points(&[[0, 5], [0, 7]])[..], true, Rgb([255, 0, 0]))
    );
    let mut metric = Design::default();
    metric.merge(&design).unwrap();
    assert_eq!(
        (design.units(), metric.objects()[0].curve().unwrap().nurbs().points()[1]),
        (Units::Inches, xy(0.0, 50.8))
    );
}

#[test]
fn one_bad_entity_is_counted_and_runaway_blocks_are_refused() {
    let opened = read(&format!("0 SPLINE 71 3 40 1 10 0 20 0 0 LINE 11 oops 0 MTEXT {ARC}")).unwrap();
    assert_eq!((opened.design.objects().len(), opened.warnings.len()), (1, 4), "{:?}", opened.warnings);
    assert!(read("0 BLOCK 2 a 0 INSERT 2 a 0 ENDBLK 0 INSERT 2 a").unwrap_err().contains("inserts itself"));
    assert!(read("0 BLOCK 2 a 0 LINE 11 1 0 ENDBLK 0 INSERT 2 a 70 30000 71 30000").unwrap_err().contains("limit"));
}

#[test]
fn binary_groups_read_with_short_and_long_codes() {
    for width in [1, 2] {
        let group = |code: u8, value: &[u8]| [&[code, 0][..width], value].concat();
        let bytes = [
            BINARY_MARK.to_vec(),
            group(0, b"CIRCLE\0"),
            group(62, &[3, 0]),
            group(40, &2_f64.to_le_bytes()),
            group(0, b"EOF\0"),
        ]
        .concat();
        let circle = Format::Dxf.read(&bytes, "").unwrap().design.objects()[0].clone();
        assert_eq!((circle.color, circle.curve().unwrap().nurbs().at(0.0)), (Rgb([0, 255, 0]), xy(2.0, 0.0)));
    }
}

#[test]
fn a_closed_cubic_is_exported_periodic_with_unique_handles() {
    let mut square = spline(Family::Uniform, &[[0, 0], [6, 0], [6, 6], [0, 6]]);
    square.set_closed(true);
    let mut design = Design::default();
    design.push(Curve::new(square).unwrap());
    let bytes = Format::Dxf.write(&design, ExportOptions::default()).unwrap().bytes;
    let records = records::split(&bytes, &mut Warnings::default()).unwrap();
    let entity = records.iter().find(|record| record.kind == "SPLINE").unwrap();
    assert_eq!((entity.points(10).unwrap().len(), entity.numbers(40).unwrap()), (7, (0..=10).map(f64::from).collect()));
    let handles: Vec<&[u8]> = records
        .iter()
        .flat_map(|record| record.values(5).chain(record.values(105)))
        .map(|value| value.bytes())
        .collect();
    assert!(
        handles.iter().all(|&handle| handle != b"0" && handles.iter().filter(|&&other| other == handle).count() == 1)
    );
}

#[test]
fn loops_stay_closed_and_whole() {
    assert!(curve("0 ELLIPSE 11 10 40 0.5 41 0 42 6.28319").spline().closed);
    let doubled =
        "0 SPLINE 70 1 71 1 40 0 40 0 40 1 40 1 40 2 40 3 40 3 10 0 20 0 10 8 20 0 10 8 20 0 10 0 20 8 10 0 20 0";
    assert!(curve(doubled).spline().closed);
    assert_eq!(curve(doubled).nurbs().unbroken_parts().unwrap().len(), 1);
}

const LINE: &str = "0 LINE 10 0 20 0 11 10 21 0";

fn written(design: &Design) -> String {
    String::from_utf8(Format::Dxf.write(design, ExportOptions::default()).unwrap().bytes).unwrap()
}

#[test]
fn every_unit_gives_the_true_length() {
    for (code, millimetres) in [(3, 1_609_344.0), (9, 0.0254), (12, 1e-6), (14, 100.0), (21, 1_200_000.0 / 3937.0)] {
        let design = read(&format!("0 SECTION 2 HEADER 9 $INSUNITS 70 {code} 0 ENDSEC {LINE}")).unwrap().design;
        let length = design.objects()[0].curve().unwrap().length() * design.units().millimetres();
        assert_close(length / millimetres, 10.0, 1e-12);
    }
}

#[test]
fn names_are_read_in_the_drawings_code_page() {
    for (page, spelt, name) in [
        ("ANSI_936", &b"\xcd\xbc\xd6\xbd"[..], "图纸"),
        ("ANSI_936", "图纸".as_bytes(), "图纸"),
        ("DOS850", b"Ma\xe1e", "Maße"),
        ("dos866", b"\x91\xab\xae\xa9", "Слой"),
        ("ISO8859-2", b"\xa3uk", "Łuk"),
        ("ANSI_1251", "Слой".as_bytes(), "Слой"),
        ("ANSI_1252", br"\M+5C7D0\M+5B8EE\U+00e9\x", r"切割é\x"),
    ] {
        let head = format!(
            "0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1015\n9\n$DWGCODEPAGE\n3\n{page}\n0\nENDSEC\n0\nLINE\n11\n1\n8\n"
        );
        let opened = Format::Dxf.read(&[head.as_bytes(), spelt, b"\n0\nEOF\n"].concat(), "").unwrap();
        assert_eq!(opened.design.objects()[0].layer, name);
    }
}

#[test]
fn a_sliver_of_an_arc_is_no_circle() {
    assert!(curve("0 ARC 40 1 50 359.99999 51 0").length() < 1e-6);
    for whole in ["50 0 51 360", "50 30 51 30", "50 360 51 0", "50 0 51 720"] {
        assert!(curve(&format!("0 ARC 40 1 {whole}")).spline().closed, "{whole}");
    }
}

#[test]
fn only_what_would_be_plotted_is_visible() {
    let layers = "0 SECTION 2 TABLES 0 LAYER 2 OFF 62 -7 0 LAYER 2 FROZEN 70 1 0 LAYER 2 NOTES 290 0 0 ENDSEC";
    let block = format!("0 SECTION 2 BLOCKS 0 BLOCK 2 B {LINE} 8 CUT {LINE} 8 0 0 ENDBLK 0 ENDSEC");
    let entities = format!("0 INSERT 2 B 8 OFF 0 INSERT 2 B 8 FROZEN {LINE} 8 NOTES {LINE} 8 Defpoints");
    let design = read(&format!("{layers} {block} {entities}")).unwrap().design;
    assert_eq!(
        Vec::from_iter(design.objects().iter().map(|object| object.hidden)),
        [false, true, true, true, true, true]
    );
}

#[test]
fn fit_points_are_spaced_as_the_flags_say() {
    for (flags, end) in [(1064, 13.0), (1096, 5.0), (1160, 2.0)] {
        let spline = curve(&format!("0 SPLINE 70 {flags} 71 3 11 0 21 0 11 4 21 0 11 4 21 9 12 0 22 -2"));
        assert_close(spline.nurbs().domain()[1], end, 1e-12);
        assert_near(spline.nurbs().jet(0.0, crate::nurbs::Side::After)[1].normalize(), xy(0.0, -1.0), 1e-12);
    }
}

#[test]
fn colours_go_out_as_they_came() {
    let text = format!(
        "0 SECTION 2 TABLES 0 LAYER 2 CUT 62 1 0 ENDSEC {LINE} {LINE} 8 CUT {LINE} 8 CUT 62 1 {LINE} 8 CUT 420 66051"
    );
    let design = read(&text).unwrap().design;
    let saved = Format::Knot.read(crate::formats::knot::write(&design).as_bytes(), "").unwrap().design;
    let again = Format::Dxf.read(written(&saved).as_bytes(), "").unwrap().design;
    let colors = Vec::from_iter(again.objects().iter().map(|object| (object.color.0, object.color_by_layer)));
    assert_eq!(colors, [([0; 3], true), ([255, 0, 0], true), ([255, 0, 0], false), ([1, 2, 3], false)]);
}

#[test]
fn layers_stay_distinct_whatever_their_names() {
    let long = "切".repeat(300);
    let names = [
        "a/b",
        "a:b",
        "Cut",
        "CUT",
        " ",
        &format!("{}1", &long[..180]),
        &format!("{}2", &long[..180]),
        &format!("{long}1"),
        &format!("{long}2"),
    ];
    let mut design = Design::default();
    for name in names {
        design.push(curve(LINE)).layer = name.into();
    }
    let again = Format::Dxf.read(written(&design).as_bytes(), "").unwrap().design;
    let layers =
        std::collections::BTreeSet::from_iter(again.objects().iter().map(|object| object.layer.to_uppercase()));
    assert_eq!((layers.len(), again.objects()[5].layer.as_str()), (names.len(), names[5]));
}

#[test]
fn a_hatch_gives_its_boundaries_of_every_kind() {
    use std::f64::consts::PI;
    let bulged = "92 3 72 1 73 1 93 2 10 0 20 0 42 1 10 10 20 0 42 0 97 0";
    // A quarter of a disc, clockwise, with one side written backwards.
    let edges =
        "92 1 93 3 72 1 10 0 20 0 11 0 21 4 72 2 10 0 20 0 40 4 50 270 51 360 73 0 72 1 10 0 20 0 11 4 21 0 97 0";
    // From the long axis to the point at 45°, which is (4, 4).
    let sector = "92 1 93 3 72 3 10 0 20 0 11 8.94427190999916 21 0 40 0.5 50 0 51 45 73 1 72 1 10 4 20 4 11 0 21 0 72 1 10 0 20 0 11 8.94427190999916 21 0 97 0";
    let arch = "92 1 93 2 72 4 94 2 73 0 74 0 95 6 96 3 40 0 40 0 40 0 40 1 40 1 40 1 10 0 20 0 10 3 20 6 10 6 20 0 97 0 72 1 10 6 20 0 11 0 21 0 97 0";
    let opened = read(&format!(
        "0 HATCH 10 0 20 0 30 7 2 SOLID 70 1 91 4 {bulged} {edges} {sector} {arch} 75 0 76 1 98 1 10 99 20 99"
    ))
    .unwrap();
    let objects = opened.design.objects();
    assert_eq!(objects.len(), 4);
    for (object, area) in objects.iter().zip([12.5 * PI, 4.0 * PI, 20.0 * 2_f64.atan(), 12.0]) {
        let line = dense_polyline(object.nurbs().unwrap(), 4000);
        let found: f64 = line.windows(2).map(|side| side[0].cross(side[1]).z / 2.0).sum();
        assert_close(found.abs(), area, 1e-2);
        assert!(object.curve().unwrap().spline().closed && object.paint.fill.is_some() && line[0].z == 7.0);
    }
}

#[test]
fn a_boundary_that_is_already_drawn_is_not_cut_twice() {
    let hatch = "0 HATCH 330 1F 70 1 91 1 92 1 93 1 72 2 10 0 20 0 40 4 50 0 51 360 73 1 97 1 330 A1 75 0";
    assert_eq!(read(&format!("0 CIRCLE 5 a1 40 4 {hatch}")).unwrap().design.objects().len(), 1);
    assert_eq!(read(&format!("0 CIRCLE 5 B2 40 4 {hatch}")).unwrap().design.objects().len(), 2);
}

#[test]
fn dashes_and_widths_that_are_lost_are_said() {
    let warnings = read("0 LWPOLYLINE 6 DASHED 90 2 43 3 10 0 20 0 10 5 20 0").unwrap().warnings.concat();
    assert!(warnings.contains("dashed line") && warnings.contains("wide polyline"), "{warnings}");
}
