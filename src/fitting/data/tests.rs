use super::*;
use crate::analysis::joints;
use crate::nurbs::distance_to_segment;
use crate::testing::*;

fn fit(points: &[DVec3], count: Option<usize>, tolerance: f64) -> Fitted {
    DataFit { count, degree: 3, closed: false, tolerance }.to(points).unwrap()
}

fn furthest_from(points: &[DVec3], curve: &NurbsCurve) -> f64 {
    let distance =
        |point| points.windows(2).map(|side| distance_to_segment(point, [side[0], side[1]])).fold(f64::MAX, f64::min);
    dense_polyline(curve, 20).into_iter().map(distance).fold(0.0, f64::max)
}

fn corner_count(curve: &NurbsCurve) -> usize {
    joints(curve, curve.is_periodic()).iter().filter(|joint| joint.continuity.geometric < 1).count()
}

#[test]
fn a_step_keeps_its_corners_with_the_fewest_points() {
    let along = |from: [i32; 2], by: [i32; 2], count| {
        (0..count).map(move |index| [from[0] + by[0] * index, from[1] + by[1] * index])
    };
    let step = points(&Vec::from_iter(along([0, 0], [2, 0], 20).chain(along([40, 0], [0, 2], 5)).chain(along(
        [40, 10],
        [2, 0],
        21,
    ))));
    let fitted = fit(&step, None, 0.05);
    assert_eq!((fitted.curve.points().len(), corner_count(&fitted.curve)), (10, 2));
    assert!(furthest_from(&step, &fitted.curve) < 1e-6);
    assert_eq!(fit(&step, Some(6), 0.05).lost_corners, points(&[[40, 0], [40, 10]]));
    assert_eq!(fit(&step, Some(13), 0.05).curve.points().len(), 13);
}

#[test]
fn a_fit_stays_near_its_data_with_any_number_of_points() {
    let wave: Vec<DVec3> =
        (0..40).map(f64::from).map(|i| xy(i / 0.39, 10.0 * (i / 7.8).sin() + 0.05 * (i * i).sin())).collect();
    for count in [8, 20, 33, 36, 39, 40, 42, 60, 100] {
        let curve = fit(&wave, Some(count), 1.0).curve;
        assert!(curve.points().len() == count && furthest_from(&wave, &curve) < 0.2, "{count}");
    }
    for tolerance in [0.1, 0.01, 1e-6] {
        let fitted = fit(&wave, None, tolerance);
        assert!(fitted.deviation.distance <= tolerance && fitted.curve.points().len() <= 42, "{fitted:?}");
    }
}

#[test]
fn a_small_step_does_not_excuse_a_bulge_in_a_long_side() {
    let outline = points(&[[0, 0], [100, 0], [100, 1], [101, 1], [101, 50], [0, 50]]);
    for tolerance in [0.5, 2.0] {
        let fitted = fit(&outline, None, tolerance);
        let furthest = furthest_from(&outline, &fitted.curve);
        assert!(fitted.deviation.distance <= tolerance, "{:?}", fitted.deviation);
        assert!(
            furthest <= fitted.deviation.distance + 1.0 && furthest <= 1.01 * fitted.bulge.distance + 1e-9,
            "{furthest}"
        );
    }
}

#[test]
fn noise_is_no_corner() {
    let mut dice = Dice::new(1);
    let ring: Vec<DVec3> = (0..400)
        .map(|index| circle(10.0).at(f64::from(index) / 100.0) + xy(dice.share(), dice.share()) * 0.3)
        .collect();
    let fitted = DataFit { count: None, degree: 3, closed: true, tolerance: 0.3 }.to(&ring).unwrap();
    assert!(corner_count(&fitted.curve) == 0 && fitted.curve.controls().len() <= 8, "{fitted:?}");
}

#[test]
fn samples_of_awkward_curves_are_fitted_to_the_tolerance_wherever_they_lie() {
    for seed in cases(12) {
        let closed = seed % 2 == 0;
        let (map, scale) = similarities()[seed as usize / 2 % 4];
        let source = awkward_curve(&mut Dice::new(seed), closed).mapped(|point| map.transform_point3(point)).unwrap();
        let data = dense_polyline(&source, 12);
        let fitted = DataFit { count: None, degree: 3, closed, tolerance: 0.05 * scale }.to(&data).unwrap();
        let line = dense_polyline(&fitted.curve, 200);
        for &point in &data {
            assert!(
                line.windows(2).any(|side| distance_to_segment(point, [side[0], side[1]]) < 0.051 * scale),
                "seed {seed}"
            );
        }
        assert!(
            fitted.deviation.distance <= 0.05 * scale && fitted.curve.is_periodic() == closed,
            "seed {seed}: {:?}",
            fitted.deviation
        );
        // The samples say nothing of what the source does between them.
        let unsampled = furthest_from(&data, &source);
        assert!(furthest_from(&data, &fitted.curve) < 2.0 * unsampled + 1.5 * scale, "seed {seed}: {:?}", fitted.bulge);
    }
}
