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
