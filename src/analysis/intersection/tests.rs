use super::*;
use crate::testing::*;

fn line(from: [f64; 2], to: [f64; 2]) -> NurbsCurve {
    NurbsCurve::bezier(&[xy(from[0], from[1]), xy(to[0], to[1])]).unwrap()
}

fn arch() -> NurbsCurve {
    NurbsCurve::bezier(&points(&[[0, 0], [10, 30], [40, 30], [50, 0]])).unwrap()
}

fn meetings(a: &NurbsCurve, b: &NurbsCurve) -> Vec<Meeting> {
    a.intersections(b).iter().map(|found| found.meeting).collect()
}

#[test]
fn no_ellipse_meets_itself_at_any_angle_scale_or_place() {
    for degrees in (0..180).step_by(7) {
        let turn = glam::DQuat::from_rotation_z(f64::from(degrees).to_radians());
        for (map, _) in similarities() {
            let ellipse = circle(1.0).mapped(|point| map.transform_point3(turn * (point * xy(30.0, 10.0)))).unwrap();
            assert!(
                ellipse.self_intersections().is_empty() && ellipse.looped().unwrap().self_intersections().is_empty()
            );
        }
    }
}

#[test]
fn a_tangent_touches_once_wherever_it_lies() {
    for degrees in [0.0_f64, 1e-4, 17.0, 45.0, 90.0, 200.0] {
        let turn = glam::DQuat::from_rotation_z(degrees.to_radians());
        let tangent = line([10.0, -7.0], [10.0, 9.0]).mapped(|point| turn * point).unwrap();
        let inner = circle(4.0).mapped(|point| turn * (point + xy(6.0, 0.0))).unwrap();
        for other in [tangent, inner] {
            assert_eq!(meetings(&circle(10.0), &other), [Meeting::Touch], "{degrees}");
            assert_near(circle(10.0).intersections(&other)[0].point, turn * xy(10.0, 0.0), 1e-4);
        }
    }
}

#[test]
fn a_close_pair_is_two_crossings_and_a_tangent_at_an_inflection_is_one() {
    let found = circle(10.0).intersections(&line([-7.0, 10.0 - 1e-6], [9.0, 10.0 - 1e-6]));
    assert_eq!(Vec::from_iter(found.iter().map(|found| found.meeting)), [Meeting::Crossing; 2]);
    assert_close(found[0].point.x, 2e-5_f64.sqrt(), 1e-9);
    let cubic = NurbsCurve::bezier(&points(&[[-3, -1], [-1, 1], [1, -1], [3, 1]])).unwrap();
    assert_eq!(meetings(&cubic, &line([-2.0, 0.0], [2.5, 0.0])), [Meeting::Crossing]);
}

#[test]
fn corners_and_ends_touch_or_cross_as_they_should() {
    let level = line([-9.0, 0.0], [9.0, 0.0]);
    let bent = |last| bspline(1, &[0, 0, 1, 2, 2], &[[-1, 5], [0, 0], [4, last]]);
    assert_eq!(meetings(&bent(1), &level), [Meeting::Touch]);
    assert_eq!(meetings(&bent(-1), &level), [Meeting::Crossing]);
    assert_eq!(meetings(&line([1.0, 0.0], [2.0, 5.0]), &level), [Meeting::Touch]);
    assert_eq!(meetings(&line([9.0, 0.0], [20.0, 0.0]), &level), [Meeting::Touch]);
}

#[test]
fn an_overlap_is_one_intersection_with_two_ends() {
    assert_eq!(meetings(&arch(), &arch()), [Meeting::Overlap { until: [1.0, 1.0] }]);
    let part = arch().trimmed([0.2, 0.7]).unwrap().elevated().unwrap().reversed().unwrap();
    let [found] = arch().intersections(&part)[..] else { panic!("not one") };
    for (found, expected) in found.limits().concat().into_iter().zip([0.2, 0.7, 0.7, 0.2]) {
        assert_close(found, expected, 1e-9);
    }
    let ring = circle(5.0).looped().unwrap();
    let [found] = ring.intersections(&ring.trimmed([3.5, 4.5]).unwrap())[..] else { panic!("not one") };
    assert_close(found.limits()[0][0], 3.5, 1e-9);
    assert_close(found.limits()[1][0], 0.5, 1e-9);
}

#[test]
fn a_rounded_duplicate_overlaps_within_the_gap() {
    let source = arch().mapped(|point| point / 7.0).unwrap();
    let rounded = source.mapped(|point| (point * 1e3).round() / 1e3).unwrap();
    let found = intersections(&source, &rounded, 1e-3);
    assert!(matches!(found[..], [Intersection { meeting: Meeting::Overlap { .. }, .. }]), "{found:?}");
}

#[test]
fn a_triple_point_is_three_pairs_and_a_cusp_is_none() {
    let star = bspline(1, &[0, 0, 1, 2, 3, 4, 5, 5], &[[-5, 0], [5, 0], [5, 5], [-5, -5], [0, -7], [0, 7]]);
    assert_eq!(star.self_intersections().len(), 3);
    let cusp = NurbsCurve::bezier(&points(&[[0, 0], [40, 40], [0, 40], [40, 0]])).unwrap();
    assert!(cusp.self_intersections().is_empty());
    let there_and_back = bspline(1, &[0, 0, 1, 2, 2], &[[0, 0], [10, 0], [4, 0]]).self_intersections();
    assert!(matches!(there_and_back[..], [Intersection { meeting: Meeting::Overlap { .. }, .. }]));
}

/// Every side of one dense polyline against every side of the other.
fn crossings_by_brute_force(a: &NurbsCurve, b: &NurbsCurve) -> Vec<DVec3> {
    let [a, b] = [a, b].map(|curve| dense_polyline(curve, 100));
    let mut found = Vec::new();
    for p in a.windows(2) {
        for q in b.windows(2) {
            let turn = (p[1] - p[0]).cross(q[1] - q[0]).z;
            let [s, t] = [q[1] - q[0], p[1] - p[0]].map(|side| (q[0] - p[0]).cross(side).z / turn);
            if (0.0..1.0).contains(&s) && (0.0..1.0).contains(&t) {
                found.push(p[0].lerp(p[1], s));
            }
        }
    }
    found
}

#[test]
fn crossings_are_those_of_brute_force_however_the_curves_are_placed() {
    for seed in cases(24) {
        let mut dice = Dice::new(seed);
        let [a, b] = [seed % 2 == 0, seed % 3 == 0].map(|closed| awkward_curve(&mut dice, closed));
        let found = a.intersections(&b);
        let expected = crossings_by_brute_force(&a, &b);
        assert_eq!(found.len(), expected.len(), "seed {seed}");
        for crossing in &found {
            assert_eq!(crossing.meeting, Meeting::Crossing, "seed {seed}");
            assert_near(b.at(crossing.parameters[1]), crossing.point, 1e-6);
            assert!(expected.iter().any(|point| point.distance(crossing.point) < 0.3), "seed {seed}");
        }
        let own = a.self_intersections().len();
        for (map, _) in similarities() {
            let [a, b] = [&a, &b].map(|curve| curve.mapped(|point| map.transform_point3(point)).unwrap());
            let a = if a.is_periodic() {
                a.starting_at(found.first().map_or(0.4, |first| first.parameters[0]))
            } else {
                a.reversed()
            };
            let a = a.unwrap();
            assert_eq!((a.intersections(&b).len(), a.self_intersections().len()), (found.len(), own), "seed {seed}");
        }
    }
}
