use std::f64::consts::TAU;

use glam::{DQuat, DVec3};
use proptest::prelude::*;

use super::*;
use crate::numbers::steps;
use crate::nurbs::{Knots, NurbsCurve, Side};
use crate::shapes::{Family, Spline};
use crate::testing::*;

fn levels(curve: &NurbsCurve, closed: bool) -> Vec<String> {
    joints(curve, closed).iter().map(|joint| joint.continuity.to_string()).collect()
}

#[test]
fn verdicts_do_not_change_with_scale_turn_or_position() {
    let start = [[0, 0], [0, 3], [2, 4], [4, 4]];
    for (rest, expected) in [
        ([[4, 6], [6, 7], [9, 7]], "C0 G0"),
        ([[1, 4], [1, 7], [3, 8]], "C0 G0"),
        ([[7, 4], [8, 7], [9, 7]], "C0 G1"),
        ([[6, 4], [8, 6], [9, 7]], "C1 G1"),
        ([[8, 4], [11, 0], [12, -3]], "C0 G2"),
        ([[6, 4], [9, 3], [10, 0]], "C1 G2"),
        ([[6, 4], [8, 3], [10, 0]], "C2 G2"),
    ] {
        for (scale, shift) in [(1.0, 0.0), (1e-9, 0.0), (1e9, 0.0), (1.0, 1e9)] {
            let transform = |point| DQuat::from_axis_angle(DVec3::ONE.normalize(), 0.7) * point * scale + shift;
            let chain = Spline::new(Family::Bezier, points(&[&start[..], &rest].concat()).into_iter().map(transform));
            assert_eq!(levels(&chain.lower().unwrap(), false), [expected], "scale {scale}, shift {shift}");
        }
    }
}

#[test]
fn the_nine_point_circle_is_g2_but_not_c2() {
    assert_eq!(levels(&circle(7.0), true), ["C1 G2"; 4]);
}

#[test]
fn each_repeat_of_a_knot_costs_one_level() {
    let zigzag = [[0, 0], [1, 3], [3, 4], [4, 0], [7, 1], [8, 5], [11, 2], [12, 6]];
    for (repeats, expected) in [(1, "C2 G2"), (2, "C1 G1"), (3, "C0 G0"), (4, "gap")] {
        let knots = [vec![0; 4], vec![1; repeats], vec![3; 4]].concat();
        assert_eq!(levels(&bspline(3, &knots, &zigzag[..4 + repeats]), false), [expected]);
    }
}

#[test]
fn a_triple_point_makes_a_corner_in_a_c2_curve() {
    let curve = spline(Family::Uniform, &[[0, 0], [4, 4], [4, 4], [4, 4], [8, 0]]).lower().unwrap();
    assert_eq!(levels(&curve, false), ["C2 G0"]);
    assert_close(Continuity::at(&curve, 4.0).angle().unwrap(), 90.0, 1e-12);
}

#[test]
fn a_stretch_that_stands_still_takes_its_tangents_from_its_neighbours() {
    assert_eq!(levels(&bspline(1, &[0, 0, 1, 2, 3, 3], &[[0, 0], [1, 0], [1, 0], [1, 1]]), false), ["C0 G0"; 2]);
    assert_eq!(levels(&bspline(1, &[0, 0, 1, 2, 3, 3], &[[0, 0], [1, 0], [1, 0], [5, 0]]), false), ["C0 G2"; 2]);
}

#[test]
fn a_handle_on_its_end_point_leaves_a_limiting_tangent() {
    let curve = spline(Family::Bezier, &[[0, 0], [0, 0], [3, 4], [10, 4]]).lower().unwrap();
    let start = Approach::new(&curve, 0.0, Side::After);
    assert_near(start.tangent.unwrap(), xy(0.6, 0.8), 1e-15);
    assert_eq!(start.curvature, None);
    assert_eq!(curvature_vector(start.jet), None);
}

#[test]
fn curvature_has_a_limit_where_only_the_parameter_stalls() {
    // (6t², 36t⁴) is the parabola y = x², whose curvature at the vertex is 2.
    let parabola = bspline(4, &[0, 0, 0, 0, 0, 1, 1, 1, 1, 1], &[[0, 0], [0, 0], [1, 0], [3, 0], [6, 36]]);
    assert_near(Approach::new(&parabola, 0.0, Side::After).curvature.unwrap(), xy(0.0, 2.0), 1e-12);
}

#[test]
fn a_circle_has_its_length_and_curvature() {
    assert_close(length(&circle(3.0)), 3.0 * TAU, 1e-11);
    assert_close(signed_curvature(circle(4.0).jet(2.7, Side::After), Some(DVec3::Z)).unwrap(), 0.25, 1e-14);
}

#[test]
fn length_survives_a_cusp_and_an_extreme_weight() {
    assert_close(length(&bspline(2, &[0, 0, 0, 1, 1, 1], &[[0, 0], [6, 0], [3, 0]])), 5.0, 1e-9);
    let knots = Knots::new(1, vec![0.0, 0.0, 1.0, 1.0]).unwrap();
    assert_close(length(&NurbsCurve::new(knots, points(&[[0, 0], [3, 4]]), vec![1e-9, 1.0]).unwrap()), 5.0, 1e-9);
}

#[test]
fn the_hull_has_only_its_corners() {
    let hull = convex_hull(&points(&[[0, 0], [2, 0], [4, 0], [4, 4], [1, 1], [0, 4], [4, 4]]));
    assert_eq!(
        hull.iter().map(|corner| corner.extend(0.0)).collect::<Vec<_>>(),
        points(&[[0, 0], [4, 0], [4, 4], [0, 4]])
    );
    assert_eq!(convex_hull(&points(&[[0, 0], [1, 1], [2, 2]])).len(), 2);
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn an_inserted_knot_measures_as_smooth(curve in any_nurbs(), share in 0.001..0.999) {
        let u = parameter(&curve, share);
        prop_assert_eq!(Continuity::at(&curve.insert_knot(u).unwrap(), u).to_string(), "C2 G2");
    }

    #[test]
    fn no_sample_is_nearer_than_the_closest_point(curve in any_nurbs(), target in any_point()) {
        let closest = Locator::new(&curve).closest(target);
        assert_near(curve.at(closest.u), closest.point, 1e-9);
        prop_assert!(steps(curve.domain(), 2000).all(|u| curve.at(u).distance(target) >= closest.distance - 1e-9));
    }
}

#[test]
fn an_ellipse_has_four_extremes_wherever_its_seam_is() {
    let ellipse = circle(1.0).mapped(|point| point * xy(5.0, 3.0)).unwrap().looped().unwrap();
    for seam in [0.0, 1.0, 1e-3, 2.4] {
        let features = Features::of(&if seam == 0.0 { ellipse.clone() } else { ellipse.starting_at(seam).unwrap() });
        let mut bends = Vec::from_iter(features.extremes.iter().map(|extreme| extreme.1));
        bends.sort_by(f64::total_cmp);
        assert_eq!(bends.len(), 4, "{seam}");
        for (found, expected) in bends.into_iter().zip([0.12, 0.12, 5.0 / 9.0, 5.0 / 9.0]) {
            assert_close(found, expected, 1e-9);
        }
    }
}

#[test]
fn the_closest_point_is_found_beside_a_handle_that_lies_on_its_end() {
    let curve = NurbsCurve::bezier(&points(&[[10, 41], [10, 41], [-7, 28], [-9, 16]])).unwrap();
    let locator = Locator::new(&curve);
    for u in steps([0.01, 0.2], 40) {
        let [point, first, _] = curve.jet(u, Side::After);
        assert_close(locator.closest(point + first.cross(DVec3::Z).normalize() * 5.0).distance, 5.0, 1e-9);
    }
}

#[test]
fn a_crease_is_seen_where_the_net_stands_still() {
    for (end, degrees) in [([2, 1], 45.0), ([2, 0], 0.0)] {
        let corners = [[0, 0], [0, 0], [1, 0], [1, 0], [1, 0], end, end];
        let profile = bspline(3, &[0, 0, 0, 0, 1, 1, 1, 2, 2, 2, 2], &corners);
        let seams = super::knot_lines(&crate::nurbs::NurbsSurface::extruded(&profile, glam::DVec3::Z).unwrap());
        assert_close(seams[0].angle, degrees, 1e-9);
        assert_eq!(seams[0].grade.geometric, if degrees == 0.0 { 2 } else { 0 });
    }
}
