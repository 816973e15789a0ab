use proptest::prelude::*;

use super::*;
use crate::numbers::steps;
use crate::testing::*;

fn samples(conic: &Conic) -> Vec<DVec2> {
    let form = conic.lower().unwrap();
    steps(form.domain(), 37).map(|u| form.at(u).truncate()).collect()
}

#[track_caller]
fn assert_on([a, b, c, d, e, f]: [f64; 6], points: Vec<DVec2>) {
    for DVec2 { x, y } in points {
        let terms = [a * x * x, 2.0 * b * x * y, c * y * y, 2.0 * d * x, 2.0 * e * y, f];
        assert_close(terms.iter().sum(), 0.0, 1e-12 * terms.iter().map(|term| term.abs()).sum::<f64>());
    }
}

fn by_equation(coefficients: [f64; 6]) -> Conic {
    Conic::new(ConicForm::Equation { coefficients, reach: 8.0, other_branch: false })
}

fn any_place() -> impl Strategy<Value = DVec2> {
    any_point().prop_map(DVec3::truncate)
}

fn any_conic() -> impl Strategy<Value = Conic> {
    let handles = (
        prop::sample::select(&ConicKind::ALL[..]),
        any_place(),
        [1.0..9.0, 1.0..9.0],
        -180.0..180.0,
        [-20.0..-1.0, 1.0..40.0],
    );
    let ends = ([any_place(), any_place(), any_place()], prop_oneof![Just(0.5), 0.05..0.95]);
    prop_oneof![
        handles.prop_map(|(kind, center, radii, angle, range)| ConicForm::Handles(Principal {
            kind,
            center,
            radii,
            angle,
            range
        })),
        ends.prop_map(|(points, rho)| ConicForm::Ends { points, rho }),
    ]
    .prop_map(Conic::new)
}

#[test]
fn the_textbook_ellipse_has_its_foci_and_directrices() {
    let ellipse = by_equation([9.0, 0.0, 25.0, 0.0, 0.0, -225.0]).principal().unwrap();
    assert_eq!((ellipse.kind, ellipse.eccentricity()), (ConicKind::Ellipse, 0.8));
    assert_eq!(ellipse.foci(), [DVec2::new(4.0, 0.0), DVec2::new(-4.0, 0.0)]);
    assert_eq!(ellipse.directrix_feet(), [DVec2::new(6.25, 0.0), DVec2::new(-6.25, 0.0)]);
}

#[test]
fn degenerate_coefficients_are_named() {
    for (coefficients, expected) in [
        ([1, 0, -1, 0, 0, 0], Degenerate::CrossingLines),
        ([1, 1, 1, 0, 0, -4], Degenerate::ParallelLines),
        ([1, 1, 1, 1, 1, 1], Degenerate::Line),
        ([0, 0, 0, 1, 2, 3], Degenerate::Line),
        ([1, 0, 1, -1, -2, 5], Degenerate::Point),
        ([1, 0, 1, 0, 0, 1], Degenerate::Nothing),
        ([0; 6], Degenerate::Plane),
    ] {
        assert_eq!(by_equation(coefficients.map(f64::from)).lower().unwrap_err(), expected.into());
    }
}

#[test]
fn the_dragged_point_of_an_arc_lies_on_it() {
    let points = [DVec2::ZERO, DVec2::new(3.0, 8.0), DVec2::new(10.0, 0.0)];
    let mut arc = Conic::new(ConicForm::Ends { points, rho: 0.5 });
    arc.move_grip(3, xy(6.0, 2.0)).unwrap();
    assert_on(arc.coefficients().unwrap(), vec![DVec2::new(6.0, 2.0)]);
    assert!(arc.move_grip(3, xy(6.0, 9.0)).is_err());
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn conics_by_handles_and_by_ends_satisfy_their_equation(conic in any_conic()) {
        assert_on(conic.coefficients().unwrap(), samples(&conic));
    }

    #[test]
    fn a_conic_by_coefficients_satisfies_them(coefficients in prop::array::uniform6(-5.0..5.0)) {
        let conic = by_equation(coefficients);
        prop_assume!(conic.lower() != Err(Degenerate::Nothing.into()));
        assert_on(coefficients, samples(&conic));
    }

    #[test]
    fn a_conic_by_its_focus_keeps_the_ratio_of_distances(focus in any_place(), foot in any_place(), eccentricity in prop_oneof![Just(1.0), 0.1..3.0]) {
        for point in samples(&Conic::new(ConicForm::Focus { focus, foot, eccentricity, reach: 9.0 })) {
            let to_directrix = (point - foot).dot((focus - foot).normalize());
            assert_close(point.distance(focus) / to_directrix / eccentricity, 1.0, 1e-12);
        }
    }

    #[test]
    fn a_sheared_conic_has_the_sheared_ends_and_points(conic in any_conic(), shear in -2.0..2.0, flip in prop_oneof![Just(1.0), Just(-0.5)]) {
        let map = DAffine3::from_cols(DVec3::X * flip, xy(shear, 1.5), DVec3::Z, xy(3.0, -1.0));
        let expected = conic.lower().unwrap().mapped(|point| map.transform_point3(point)).unwrap();
        let found = conic.transformed(map).unwrap().lower().unwrap();
        prop_assert!(crate::analysis::Deviation::between(&found, &expected).distance < 1e-9 * expected.bounds().size());
        assert_near(found.at(0.0), expected.at(0.0), 1e-9 * expected.bounds().size());
    }
}
