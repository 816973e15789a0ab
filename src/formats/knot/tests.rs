use proptest::prelude::*;

use crate::document::Design;
use crate::formats::{Format, Opened};
use crate::shapes::{Curve, Ends, Family, Spacing};
use crate::testing::*;

fn read(text: &str) -> Result<Opened, String> {
    Format::Knot.read(text.as_bytes(), "").map_err(|error| error.to_string())
}

fn with_object(fields: &str) -> Result<Opened, String> {
    read(&format!(r#"{{"format": "knotwork", "version": 1, "objects": [{{{fields}}}]}}"#))
}

#[test]
fn version_1_surfaces_solids_conics_formulas_pins_and_pictures_open_whole() {
    let mut kinds = std::collections::BTreeSet::new();
    for text in VERSION_1 {
        let opened = read(text).unwrap();
        assert_eq!((super::write(&opened.design).as_str(), opened.warnings.len()), (text, 0));
        kinds.extend(opened.design.objects().iter().map(|object| object.kind()));
    }
    let solids = crate::shapes::Primitive::samples()
        .into_iter()
        .filter(|solid| solid.implicit().is_none())
        .map(|solid| solid.kind());
    let patches = crate::shapes::PatchFamily::ALL.map(|family| family.kind());
    assert_eq!(kinds, solids.chain(patches).chain(Family::ALL.map(Family::kind)).chain(["conic", "formula"]).collect());
}

#[test]
fn version_1_curves_of_every_family_open_whole() {
    let opened = read(VERSION_1[0]).unwrap();
    assert_eq!(opened.warnings, [""; 0]);
    assert_eq!(super::write(&opened.design), VERSION_1[0]);
    for family in Family::ALL {
        assert!(
            opened.design.objects().iter().any(|object| object.curve().unwrap().spline().family == family),
            "{family:?}"
        );
    }
}

#[test]
fn errors_name_the_place_and_the_cause() {
    for (fields, expected) in [
        (
            r#""kind": "bezier", "points": [[0, 0], [1]]"#,
            r#"object 0: "points": entry 1: expected [x, y] or [x, y, z], found [1]"#,
        ),
        (
            r#""kind": "bezier", "ponits": []"#,
            r#"object 0: the field "points" is missing; is "ponits" a misspelling of it?"#,
        ),
        (
            r#""kind": "hermite", "points": [[0, 0], [1, 1]], "tangents": [[1, 0]]"#,
            "object 0: found 1 tangent for 2 points",
        ),
        (
            r#""kind": "bspline", "degree": 2.5, "points": [[0, 0], [1, 1]]"#,
            r#"object 0: "degree": expected a whole number"#,
        ),
        (r#""kind": "cubic", "points": [[0, 0], [1e300, 1]]"#, "object 0: point 1 is not a number, or lies beyond"),
        (r#""kind": "bezier", "points": [[0, 0],]"#, "not valid JSON: trailing comma at line 1"),
    ] {
        let message = with_object(fields).unwrap_err();
        assert!(message.starts_with(expected), "{message}");
    }
}

#[test]
fn a_misspelt_field_is_named() {
    let opened = with_object(r#""kind": "cubic", "points": [[0, 0], [1, 1]], "closd": true"#).unwrap();
    assert_eq!(
        opened.warnings,
        [r#"ignored the field "closd", which means nothing here; did you mean "closed"? (object 0)"#]
    );
}

#[test]
fn a_closed_curve_takes_its_knots_in_full_or_in_short() {
    let square = |knots: &str| {
        let fields = format!(
            r#""kind": "bspline", "closed": true, "degree": 2, "points": [[0,0],[4,0],[4,4],[0,4]], "knots": {knots}"#
        );
        with_object(&fields).map(|opened| opened.design)
    };
    let full = square("[-3, -1, 0, 1, 2, 4, 5, 6, 7]").unwrap();
    assert_eq!(square("[0, 1, 2, 4, 5]").unwrap(), full);
    assert_eq!(square("[-3, -1, 0, 1, 2, 4, 5]").unwrap(), full);
    assert!(square("[-3, -1, 0, 1, 2, 4, 5, 6, 9]").unwrap_err().contains("knot 8 is 9, but a closed curve repeats"));
}

#[test]
fn a_clamped_loop_marked_closed_keeps_its_shape() {
    let fields = r#""kind": "bspline", "closed": true, "degree": 3, "points": [[0,0],[8,8],[-8,8],[0,0]], "knots": [0,0,0,0,1,1,1,1]"#;
    assert_near(with_object(fields).unwrap().design.objects()[0].curve().unwrap().nurbs().at(0.5), xy(0.0, 6.0), 1e-14);
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn saving_keeps_everything_that_other_families_were_left_with(
        mut spline in any_spline(),
        visits in prop::collection::vec(prop::sample::select(&Family::ALL[..]), 0..4),
        ends in prop::collection::vec(prop::sample::select(vec![Ends::Natural, Ends::NotAKnot, Ends::Tangents]), 0..3),
        spacing in prop::sample::select(vec![Spacing::Uniform, Spacing::Chord, Spacing::Centripetal]),
        name in "\\PC*",
    ) {
        ends.into_iter().for_each(|ends| spline.set_ends(ends));
        spline.set_spacing(spacing);
        for family in visits {
            spline.insert_point(1, xy(0.1, -0.0));
            spline.switch_to(family);
        }
        let mut design = Design::default();
        design.push(Curve::new(spline).unwrap()).name = name;
        let opened = read(&super::write(&design)).unwrap();
        prop_assert_eq!(opened.warnings, [""; 0]);
        prop_assert_eq!(opened.design, design);
    }
}
