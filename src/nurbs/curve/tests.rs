use glam::{DVec3, DVec4};
use proptest::prelude::*;

use crate::numbers::steps;
use crate::nurbs::*;
use crate::testing::*;

fn quadratic() -> NurbsCurve {
    bspline(2, &[0, 0, 0, 1, 2, 2, 2], &[[0, 0], [1, 2], [3, 2], [4, 0]])
}

#[test]
fn the_last_span_is_closed() {
    assert_eq!(quadratic().derivatives(2.0, 1, Side::After).unwrap(), points(&[[4, 0], [2, -4]]));
}

#[test]
fn rounding_outside_the_domain_is_forgiven_and_more_is_refused() {
    assert_eq!(quadratic().point(-1e-9), Ok(DVec3::ZERO));
    for u in [5.0, f64::NAN, f64::NEG_INFINITY] {
        assert!(matches!(quadratic().point(u), Err(NurbsError::OutsideDomain { .. })));
    }
}

#[test]
fn an_unclamped_curve_runs_between_its_inner_knots() {
    let curve = bspline(3, &[0, 1, 2, 3, 4, 5, 6, 7], &[[0, 0], [6, 6], [12, 6], [18, 0]]);
    assert_eq!(curve.domain(), [3.0, 4.0]);
    assert_near(curve.at(3.5), xy(9.0, 5.75), 1e-14);
}

#[test]
fn a_line_has_the_speed_that_its_knots_give_it() {
    assert_eq!(
        bspline(1, &[0, 0, 4, 4], &[[0, 0], [8, 4]]).jet(1.0, Side::After),
        [xy(2.0, 1.0), xy(2.0, 1.0), DVec3::ZERO]
    );
}

#[test]
fn the_uniform_quadratic_basis_is_the_irwin_hall_density() {
    let bump = bspline(2, &[-2, -1, 0, 1, 2, 3, 4, 5], &[[0, 0], [0, 0], [1, 0], [0, 0], [0, 0]]);
    assert_eq!([1.0, 1.5, 2.0].map(|u| bump.at(u).x), [0.5, 0.75, 0.5]);
}

#[test]
fn bad_knots_are_named() {
    let message = |degree, values: &[f64]| Knots::new(degree, values.to_vec()).unwrap_err().to_string();
    assert_eq!(message(1, &[0.0, 0.5, 0.3, 1.0]), "knot 2 is 0.3, below knot 1 (0.5); knots must not decrease");
    assert!(message(1, &[0.0, 1.0, 1.0, 2.0]).contains("both are 1"));
    assert!(message(1, &[0.0, 0.0, 0.0, 1.0, 1.0]).contains("appears 3 times"));
    assert!(message(1, &[0.0, f64::NAN, 1.0, 1.0]).contains("knot 1 is NaN"));
    assert!(message(usize::MAX, &[0.0]).contains("degree"));
}

#[test]
fn a_small_curve_far_from_the_origin_keeps_its_derivatives() {
    let near = quadratic();
    let far =
        NurbsCurve::new(near.knots().clone(), near.points().iter().map(|&point| point + 1e12).collect(), vec![1.0; 4])
            .unwrap();
    assert_eq!(far.jet(0.3, Side::After)[1..], near.jet(0.3, Side::After)[1..]);
}

#[test]
fn least_squares_solves_a_system_that_wraps_round() {
    let truth: Vec<DVec4> = (0..7).map(|index| DVec4::splat(f64::from(index * index))).collect();
    let mut system = LeastSquares::new(7, 3, true);
    for index in 0..14 {
        let terms = [(index, 1.0), (index + 1, 4.0 + index as f64), (index + 2, -2.0)];
        system.add(terms, terms.iter().map(|&(index, factor)| truth[index % 7] * factor).sum());
    }
    assert!(system.solve().iter().zip(&truth).all(|(found, expected)| found.distance(*expected) < 1e-12));
}

proptest! {
    #![proptest_config(seeded(96))]

    #[test]
    fn the_basis_is_non_negative_and_sums_to_one(curve in any_nurbs(), share in 0.0..=1.0) {
        let basis = curve.basis(parameter(&curve, share), 0, Side::After);
        prop_assert!(basis.row(0).iter().all(|&value| value >= 0.0));
        assert_close(basis.row(0).iter().sum(), 1.0, 1e-14);
    }

    #[test]
    fn derivatives_agree_with_finite_differences(curve in any_nurbs(), share in 0.0..1.0) {
        let [from, to] = curve.knots().span_domain(curve.knots().span(parameter(&curve, share), Side::After));
let u = from.midpoint(to);
let step = 1e-6;
        let [before, here, after] = [u - step, u, u + step].map(|u| curve.derivatives(u, 3, Side::After).unwrap());
        for order in 1..=3 {
            assert_near((after[order - 1] - before[order - 1]) / (2.0 * step), here[order], 1e-6 * (1.0 + here[order].length()));
        }
    }

    #[test]
    fn projecting_commutes_with_evaluating(curve in any_nurbs(), share in 0.0..=1.0) {
        // A perspective projection from (0, 0, -20) multiplies each weight by the point's depth.
        let depth = |point: DVec3| point.z + 20.0;
        let project = |point: DVec3| point.with_z(0.0) / depth(point);
        let controls = curve.controls().map(|(point, weight)| (project(point), weight * depth(point)));
        let projected = NurbsCurve::from_controls(curve.knots().clone(), controls, curve.is_periodic()).unwrap();
        let u = parameter(&curve, share);
        assert_near(projected.at(u), project(curve.at(u)), 1e-13);
    }

    #[test]
    fn flattened_pieces_stay_within_their_tolerance(curve in any_nurbs()) {
        for piece in curve.pieces() {
            piece.flatten(0.01, |_| true, |part| {
                assert!(steps(part.domain, 4).all(|u| distance_to_segment(curve.at(u), part.ends()) <= 0.01));
            });
        }
    }

    #[test]
    fn inserting_a_knot_keeps_the_shape(curve in any_nurbs(), share in 0.001..0.999) {
        let refined = curve.insert_knot(parameter(&curve, share)).unwrap();
        prop_assert_eq!(refined.points().len(), curve.points().len() + 1);
        prop_assert_eq!(refined.is_periodic(), curve.is_periodic());
        assert_same_curve(&refined, &curve);
    }
}
