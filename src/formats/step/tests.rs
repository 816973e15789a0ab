use std::f64::consts::PI;

use glam::DVec3;

use crate::background::Progress;
use crate::document::{Rgb, Units};
use crate::formats::{ExportOptions, Format, FormatError, Opened};
use crate::testing::*;

fn read(text: &str) -> Opened {
    Format::Step.read(text.as_bytes(), "file").unwrap()
}

/// The items, in millimetres and degrees. #1 is the origin, #2 is z, #3 is x and #4 is their frame.
fn with_items(items: &str, entities: &str) -> Opened {
    let context = CAD_STEP.lines().filter(|line| line.contains("/* shared */")).collect::<String>();
    read(&format!(
        "ISO-10303-21;DATA;{context}#99=SHAPE_REPRESENTATION('',({items}),#10);{entities}ENDSEC;END-ISO-10303-21;"
    ))
}

#[test]
fn an_assembly_has_each_instance_in_its_place_with_its_name_colour_and_units() {
    let Opened { design, warnings } = read(CAD_STEP);
    assert_eq!(warnings, [""; 0]);
    assert_eq!(design.units(), Units::Millimetres);
    let [first, second] = design.objects() else { panic!("{}", design.objects().len()) };
    assert_eq!((first.name(), first.color, first.layer.as_str()), ("Küken's tip", Rgb([255, 128, 0]), "Tips"));
    // A cone of one inch in radius and in height, whose centroid is a quarter of the way up.
    for (object, centroid) in [(first, DVec3::new(100.0, 0.0, 6.35)), (second, DVec3::new(6.35, 0.0, 0.0))] {
        let volume = object.shape.measures().unwrap().volume.unwrap();
        assert_close(volume.size, PI / 3.0 * 25.4_f64.powi(3), 0.01);
        assert_near(volume.centroid, centroid, 1e-4);
    }
}

#[test]
fn an_assembly_that_names_its_parts_second_is_placed_the_same() {
    let swapped = CAD_STEP.replace("('','',#40,#60)", "('','',#60,#40)").replace("('','',#4,#62)", "('','',#62,#4)");
    assert_ne!(swapped, CAD_STEP);
    assert_eq!(read(&swapped).design, read(CAD_STEP).design);
}

#[test]
fn line_ends_spaces_and_small_letters_change_nothing() {
    let joined: Vec<char> = CAD_STEP.replace('\n', "").chars().collect();
    let folded = String::from_iter(joined.chunks(37).map(|line| String::from_iter(line) + "\r\n"));
    for text in [folded, CAD_STEP.replace("CIRCLE(", "circle ( ").replace(",#", " ,\t#")] {
        assert_eq!(read(&text).design, read(CAD_STEP).design);
    }
}

#[test]
fn a_bad_face_costs_only_itself_and_is_named() {
    for broken in
        ["#31=PLANE('',#777);", "#31=PLANE('',(#4);", "#31=NEW_SURFACE('',#4);", "#31=OFFSET_SURFACE('',#31,1.,.F.);"]
    {
        let Opened { design, warnings } = read(&CAD_STEP.replace("#31=PLANE('',#4);", broken));
        assert_close(design.objects()[0].shape.measures().unwrap().area, PI * 2_f64.sqrt() * 25.4 * 25.4, 0.01);
        let said = warnings.concat();
        assert!(said.contains("left out a bad face (#35 ADVANCED_FACE") && said.contains("not closed"), "{said}");
    }
}

#[test]
fn trimmed_and_composite_curves_have_their_lengths() {
    let curves = "#20=CIRCLE('',#4,2.);#21=CARTESIAN_POINT('',(2.,0.,0.));#22=CARTESIAN_POINT('',(0.,2.,0.));
        #23=TRIMMED_CURVE('',#20,(PARAMETER_VALUE(350.)),(PARAMETER_VALUE(20.)),.T.,.PARAMETER.);
        #24=TRIMMED_CURVE('',#20,(#21),(#22),.F.,.CARTESIAN.);
        #25=POLYLINE('',(#21,#1,#22));#26=COMPOSITE_CURVE_SEGMENT(.CONTINUOUS.,.F.,#25);
        #27=COMPOSITE_CURVE_SEGMENT(.CONTINUOUS.,.T.,#24);#28=COMPOSITE_CURVE('',(#27,#26),.F.);
        #29=VECTOR('',#3,5.);#30=LINE('',#1,#29);#31=TRIMMED_CURVE('',#30,(PARAMETER_VALUE(1.)),(PARAMETER_VALUE(3.)),.T.,.PARAMETER.);
        #32=BEZIER_CURVE('',1,(#21,#1,#22),.UNSPECIFIED.,.F.,.F.);#33=OFFSET_CURVE_3D('',#20,0.5,.F.,#2);
        #34=B_SPLINE_CURVE_WITH_KNOTS('',1,(#22,#1,#21),.UNSPECIFIED.,.F.,.F.,(2,1,2),(0.,0.,1.),.UNSPECIFIED.);
        #35=GEOMETRIC_CURVE_SET('',(#23,#24,#28,#31,#32,#33,#34,#30));";
    let Opened { design, warnings } = with_items("#35", curves);
    let lengths = [PI / 3.0, 3.0 * PI, 3.0 * PI + 4.0, 10.0, 4.0, 3.0 * PI, 2.0];
    assert_eq!(design.objects().len(), lengths.len());
    for (object, length) in design.objects().iter().zip(lengths) {
        assert_close(object.curve().unwrap().length(), length, 1e-9);
    }
    assert!(warnings.concat().contains("#30 LINE: the curve has no ends"), "{warnings:?}");
}

#[test]
fn bounded_surfaces_have_their_areas() {
    let surfaces = "#20=CYLINDRICAL_SURFACE('',#4,2.);#21=RECTANGULAR_TRIMMED_SURFACE('',#20,0.,90.,1.,4.,.T.,.T.);
        #22=TOROIDAL_SURFACE('',#4,5.,1.);#23=PLANE('',#4);#24=ELLIPSE('',#4,3.,2.);
        #25=COMPOSITE_CURVE_SEGMENT(.CONTINUOUS.,.T.,#24);#26=OUTER_BOUNDARY_CURVE('',(#25),.F.);
        #27=CURVE_BOUNDED_SURFACE('',#23,(#26),.F.);#28=SPHERICAL_SURFACE('',#4,1.);#29=OFFSET_SURFACE('',#28,2.,.F.);
        #30=GEOMETRIC_SET('',(#21,#22,#27,#29));";
    let design = with_items("#30", surfaces).design;
    assert_eq!(design.objects().len(), 4);
    for (object, area) in design.objects().iter().zip([3.0 * PI, 20.0 * PI * PI, 6.0 * PI, 36.0 * PI]) {
        assert_close(object.shape.measures().unwrap().area / area, 1.0, 1e-5);
    }
}

#[test]
fn assemblies_that_double_at_each_level_meet_the_limit() {
    let level = |at: usize| {
        let [own, next] = [1000 + 10 * at, 1010 + 10 * at];
        format!(
            "#{own}=SHAPE_REPRESENTATION('',(#{},#{}),#10);#{}=MAPPED_ITEM('',#{},#4);#{}=MAPPED_ITEM('',#{},#4);#{}=REPRESENTATION_MAP(#4,#{next});",
            own + 1,
            own + 2,
            own + 1,
            own + 3,
            own + 2,
            own + 3,
            own + 3
        )
    };
    let context = CAD_STEP.lines().filter(|line| line.contains("/* shared */")).collect::<String>();
    let text = format!("ISO-10303-21;{context}{}", String::from_iter((0..60).map(level)));
    assert!(Format::Step.read(text.as_bytes(), "").unwrap_err().to_string().contains("limit of 200000 objects"));
}

#[test]
fn reading_stops_when_it_is_cancelled_and_otherwise_counts_its_faces() {
    let progress = Progress::default();
    Format::Step.read_with_progress(CAD_STEP.as_bytes(), "", &progress).unwrap();
    assert_eq!(progress.report(), Some(("2 of 2 faces".into(), 1.0)));
    progress.cancel();
    assert!(matches!(
        Format::Step.read_with_progress(CAD_STEP.as_bytes(), "", &progress),
        Err(FormatError::Cancelled(_))
    ));
}

#[test]
fn what_step_and_iges_write_comes_back_with_its_measures() {
    for text in [VERSION_1[0], VERSION_1[2], VERSION_2[2]] {
        let mut design = Format::Knot.read(text.as_bytes(), "").unwrap().design;
        design.retain(|object| {
            object.solid().is_none_or(|solid| solid.has_faces() && solid.primitive().limits().is_none())
        });
        let totals = |design: &crate::Design| {
            let lengths = design.visible_curves().map(|object| object.curve.length()).sum::<f64>();
            [lengths, design.visible().filter_map(|object| object.shape.measures()).map(|own| own.area).sum()]
        };
        for format in [Format::Step, Format::Iges] {
            let again = format.read(&format.write(&design, ExportOptions::default()).unwrap().bytes, "").unwrap();
            assert!(!again.warnings.concat().contains("left out"), "{format:?}: {:?}", again.warnings);
            for (found, expected) in totals(&again.design).into_iter().zip(totals(&design)) {
                assert_close(found, expected, 1e-4 * expected);
            }
        }
    }
}

#[test]
fn a_torus_through_its_axis_is_the_apple_or_the_lemon_that_the_file_selects() {
    let read = |surface: &str| {
        let face = "#71=ADVANCED_FACE('',(),#70,.T.);#72=CLOSED_SHELL('',(#71));#73=MANIFOLD_SOLID_BREP('',#72);";
        let other = "#74=CARTESIAN_POINT('',(1.,0.,0.));#75=POLYLINE('',(#1,#74));";
        with_items("#73,#75", &format!("#70={surface};{face}{other}"))
    };
    // By Pappus. A circle of radius 5 about a point 3 from the axis meets the axis at this angle.
    let angle = (-0.6_f64).acos();
    for (flag, area) in [("T", 20.0 * PI * (3.0 * angle + 4.0)), ("F", 20.0 * PI * (4.0 - 3.0 * (PI - angle)))] {
        let Opened { design, warnings } = read(&format!("DEGENERATE_TOROIDAL_SURFACE('',#4,3.,5.,.{flag}.)"));
        assert_eq!(warnings, [""; 0]);
        assert_close(design.objects()[0].shape.measures().unwrap().area, area, 1e-4);
    }
    let warnings = read("TOROIDAL_SURFACE('',#4,3.,5.)").warnings;
    assert!(warnings.concat().contains("no edge tells which side is meant"), "{warnings:?}");
}
