//! What holds for every format.

use proptest::prelude::*;

use super::*;
use crate::analysis::Deviation;
use crate::document::{Rgb, Units};
use crate::shapes::{Curve, Family, Spline};
use crate::testing::*;

const AWKWARD_NAME: &str = "=1+1 <b>&\"é漢\"^\\\n0\nEOF\\";

fn design_of(spline: Spline) -> Design {
    let mut design = Design::default();
    let object = design.push(Curve::new(spline).unwrap());
    object.name = AWKWARD_NAME.into();
    object.layer = "Schnitt ß".into();
    object.color = Rgb([1, 2, 3]);
    design
}

fn there_and_back(design: &Design, format: Format, options: ExportOptions) -> Design {
    format.read(&format.write(design, options).unwrap().bytes, "").unwrap().design
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn exact_formats_keep_the_curve_and_its_parameter(spline in prop_oneof![any_spline(), any_nurbs().prop_map(|curve| Spline::from_nurbs(&curve))]) {
        let design = design_of(spline);
        for format in [Format::Dxf, Format::Obj, Format::Geomdl] {
            let back = there_and_back(&design, format, ExportOptions::default());
            assert_same_curve(back.objects()[0].curve().unwrap().nurbs(), design.objects()[0].curve().unwrap().nurbs());
        }
    }

    #[test]
    fn svg_and_polylines_keep_the_tolerance_and_the_size(curve in any_nurbs()) {
        let mut design = design_of(Spline::from_nurbs(&curve.plan()));
        design.units = Units::Inches;
        let options = ExportOptions { tolerance: Some(0.01), polylines: true, ..ExportOptions::default() };
        let lines = there_and_back(&design, Format::Dxf, options);
        prop_assert!(Deviation::between(lines.objects()[0].curve().unwrap().nurbs(), &curve.plan()).distance <= 0.01);
        let drawn = there_and_back(&design, Format::Svg, options).objects()[0].curve().unwrap().nurbs().clone();
        let start = drawn.at(0.0);
        let restored = drawn.mapped(|point| (point - start) / 25.4 + curve.plan().at(curve.domain()[0])).unwrap();
        prop_assert!(Deviation::between(&restored, &curve.plan()).distance <= 0.01);
    }
}

#[test]
fn names_stay_text_in_every_format() {
    let design = design_of(spline(Family::Hermite, &[[0, 0], [3, 4], [6, 0]]));
    for format in [Format::Svg, Format::Dxf, Format::Obj, Format::Geomdl, Format::PointList] {
        let back = there_and_back(&design, format, ExportOptions::default());
        let [object] = back.objects() else { panic!("{format:?} has one curve") };
        assert_eq!(
            text::one_line(object.name()).replace('\\', "/"),
            text::one_line(AWKWARD_NAME).replace('\\', "/"),
            "{format:?}"
        );
        if matches!(format, Format::Svg | Format::Dxf) {
            assert_eq!((object.layer.as_str(), object.color), ("Schnitt ß", Rgb([1, 2, 3])));
        }
    }
    let table = Format::PointList.write(&design, ExportOptions::default()).unwrap().bytes;
    assert!(String::from_utf8(table).unwrap().contains("\n0,\"'=1+1"));
}

#[test]
fn samples_by_length_are_evenly_spaced() {
    let options = ExportOptions { samples: 13, by_length: true, ..ExportOptions::default() };
    let back = there_and_back(&design_of(Spline::from_nurbs(&circle(2.0))), Format::PointList, options);
    assert_near(back.objects()[0].shape.point(1), xy(3_f64.sqrt(), 1.0), 1e-9);
}

#[test]
fn obj_reads_continued_lines_relative_indices_ranges_and_bezier_chains() {
    let text = "v 0 0 0\nv 4 8 0\nv oops\nv 8 0 0 # last\ng arch\ncstype bezier\ndeg 2\ncurv 0 0.5 1 2 \\\n -1\nparm u 0 1\nend\ncurv 0 1 1 3 4\nend\nf 1 2 4";
    let opened = Format::Obj.read(text.as_bytes(), "").unwrap();
    let [arch] = opened.design.objects() else { panic!("one good curve") };
    assert_eq!((arch.name(), arch.curve().unwrap().nurbs().points()), ("arch", &points(&[[0, 0], [2, 4], [4, 4]])[..]));
    assert!(opened.warnings[0].contains("2 times") && opened.warnings[1].contains("mesh face"));
}

#[test]
fn an_svg_is_read_in_the_encoding_that_it_declares() {
    let text = "<?xml version=\"1.0\" encoding=\"windows-1251\"?><svg width=\"9\" height=\"9\"><circle id=\"Круг\" r=\"1\"/></svg>";
    let opened = Format::Svg.read(&encoding_rs::WINDOWS_1251.encode(text).0, "").unwrap();
    assert_eq!((opened.design.objects()[0].name(), opened.warnings.len()), ("Круг", 0));
}

#[test]
fn a_file_past_the_limit_on_points_is_refused_before_it_is_parsed() {
    for (format, text) in [(Format::Knot, "[".repeat(16_000_000)), (Format::Obj, "v\n".repeat(10_000_001))] {
        assert!(format.read(text.as_bytes(), "").unwrap_err().to_string().contains("limit of 5000000 points"));
    }
}
