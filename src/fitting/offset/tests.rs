use std::f64::consts::PI;

use super::*;
use crate::analysis::Locator;
use crate::testing::*;

const TOLERANCE: f64 = 1e-3;

fn polyline(pairs: &[[i32; 2]]) -> NurbsCurve {
    let knots: Vec<i32> = [0].into_iter().chain(0..pairs.len() as i32).chain([pairs.len() as i32 - 1]).collect();
    bspline(1, &knots, pairs)
}

fn square(from: i32, to: i32) -> NurbsCurve {
    polyline(&[[from, from], [to, from], [to, to], [from, to], [from, from]])
}

fn lengths(offsets: &Offsets) -> Vec<f64> {
    offsets.curves.iter().map(|(_, curve)| curve.length()).collect()
}

#[track_caller]
fn assert_exact(offsets: Result<Offsets, FitError>, expected: &[f64]) {
    let offsets = offsets.unwrap();
    assert!(offsets.deviation.distance < 1e-8 && offsets.curves.len() == expected.len(), "{offsets:?}");
    for (found, expected) in lengths(&offsets).into_iter().zip(expected) {
        assert_close(found, *expected, 1e-7);
    }
}

#[test]
fn lines_and_arcs_offset_exactly() {
    let round = |curve: &NurbsCurve, distance| offset(curve, distance, Corners::Round, TOLERANCE);
    assert_exact(round(&circle(10.0), -1.0), &[22.0 * PI]);
    assert_exact(round(&circle(10.0), 9.5), &[PI]);
    assert_exact(round(&square(0, 80), 3.0), &[296.0]);
    assert_exact(round(&square(0, 80), -3.0), &[320.0 + 6.0 * PI]);
    assert_exact(round(&polyline(&[[0, 0], [40, 0], [40, 10], [20, 10]]), 6.0), &[20.0 - 20_f64.sqrt()]);
    assert_exact(round(&polyline(&[[0, 0], [40, 0], [0, 0]]), 2.0), &[80.0 + 4.0 * PI]);
    let upright = NurbsCurve::bezier(&[DVec3::ZERO, DVec3::Z]).unwrap();
    assert_close(round(&upright, 2.0).unwrap().curves[0].1.points()[0].length(), 2.0, 1e-12);
}

#[test]
fn nothing_is_left_where_there_is_exactly_no_room() {
    let slot = polyline(&[[0, 0], [80, 0], [80, 20], [0, 20], [0, 0]]);
    for source in [circle(10.0), square(0, 20), slot] {
        assert_eq!(offset(&source, 10.0, Corners::Round, TOLERANCE).unwrap_err(), FitError::NothingLeft);
    }
    let dumbbell = [
        [0, 0],
        [20, 0],
        [20, 8],
        [40, 8],
        [40, 0],
        [60, 0],
        [60, 20],
        [40, 20],
        [40, 12],
        [20, 12],
        [20, 20],
        [0, 20],
        [0, 0],
    ];
    let offsets = offset(&polyline(&dumbbell), 2.0, Corners::Round, TOLERANCE).unwrap();
    assert_eq!(offsets.curves.len(), 2);
    assert_close(lengths(&offsets)[0], 60.0 + 2.0 * PI, 1e-3);
}

#[test]
fn sharp_corners_meet_in_a_point_and_close_a_narrow_notch() {
    let sharp = |curve: &NurbsCurve| offset(curve, -3.0, Corners::Sharp, TOLERANCE);
    assert_exact(sharp(&square(0, 80)), &[344.0]);
    for width in [2, 5] {
        let notched =
            [[0, 0], [40, 0], [40, 40], [20 + width, 40], [20 + width, 20], [20, 20], [20, 40], [0, 40], [0, 0]];
        assert_exact(sharp(&polyline(&notched)), &[184.0]);
    }
    assert_eq!(sharp(&polyline(&[[0, 0], [100, 0], [0, 5], [0, 0]])).unwrap().still_round, [xy(100.0, 0.0)]);
}

#[test]
fn holes_move_the_other_way_whichever_way_they_run() {
    let hole = circle(10.0);
    for hole in [hole.reversed().unwrap(), hole] {
        let plate = [square(-20, 20), hole, circle(4.0)];
        assert_exact(offset_region(&plate, 1.0, Corners::Sharp, TOLERANCE), &[168.0, 18.0 * PI, 10.0 * PI]);
        assert_exact(offset_region(&plate, -1.0, Corners::Sharp, TOLERANCE), &[152.0, 22.0 * PI, 6.0 * PI]);
        // The hole breaks through, and leaves the four corners.
        assert_eq!(offset_region(&plate, -6.0, Corners::Round, TOLERANCE).unwrap().curves.len(), 4);
    }
}

#[test]
fn an_offset_goes_round_a_cusp_on_its_outside_only() {
    let cusp = NurbsCurve::bezier(&points(&[[0, 0], [40, 40], [0, 40], [40, 0]])).unwrap();
    for (map, scale) in similarities() {
        let cusp = cusp.mapped(|point| map.transform_point3(point)).unwrap();
        let side = |distance| lengths(&offset(&cusp, distance * scale, Corners::Round, TOLERANCE * scale).unwrap());
        assert_close(side(5.0).iter().sum::<f64>() / scale, cusp.length() / scale + 2.5 * PI, 0.01);
        assert_eq!(side(-5.0).len(), 1);
    }
}

#[test]
fn a_handle_that_misses_its_end_by_rounding_and_a_line_that_turns_back_are_gone_round() {
    for miss in [0.0, 1e-9, 1e-6, 1e-3] {
        let hooked =
            NurbsCurve::bezier(&[xy(-10.0, 40.0), xy(-10.0 + miss, 40.0 + miss), xy(-30.0, 30.0), xy(-40.0, 10.0)]);
        let back = NurbsCurve::bezier(&[xy(-40.0, 10.0), xy(-40.0, -10.0), xy(-40.0, 0.0)]);
        let parts = [polyline(&[[10, 20], [-10, 40]]), hooked.unwrap(), back.unwrap(), polyline(&[[-40, 0], [10, 20]])];
        let offsets = offset(&NurbsCurve::chained(&parts).unwrap(), -5.0, Corners::Round, TOLERANCE).unwrap();
        assert!(
            offsets.deviation.distance <= TOLERANCE && offsets.curves.len() == 1,
            "{miss}: {:?}",
            offsets.deviation
        );
    }
}

#[test]
fn a_loop_too_small_to_see_is_gone_round_like_a_corner() {
    let hooked = NurbsCurve::bezier(&[xy(-29.0, 5.0), xy(-28.999, 5.001), xy(-15.0, -5.0), xy(0.0, -20.0)]).unwrap();
    let parts = [polyline(&[[0, 8], [-29, 5]]), hooked, polyline(&[[0, -20], [0, 8]])];
    for count in [2, 3] {
        let offsets = offset(&NurbsCurve::chained(&parts[..count]).unwrap(), -10.0, Corners::Round, TOLERANCE).unwrap();
        assert!(offsets.deviation.distance <= TOLERANCE && offsets.curves.len() == 1, "{:?}", lengths(&offsets));
    }
}

#[test]
fn a_tip_that_barely_pokes_through_a_long_side_is_gone_round() {
    let corners = [xy(0.0, 0.0), xy(100.0, 0.0), xy(100.0, 60.0), xy(43.0, -0.1), xy(0.0, 60.0), xy(0.0, 0.0)];
    let knots = crate::nurbs::Knots::clamped(1, &[0.0, 1.0, 2.0, 3.0, 4.0, 5.0]).unwrap();
    let closed = NurbsCurve::new(knots, corners.to_vec(), vec![1.0; 6]).unwrap();
    for source in [closed.trimmed([0.0, 4.0]).unwrap(), closed] {
        let offsets = offset(&source, -5.0, Corners::Round, TOLERANCE).unwrap();
        assert!(offsets.deviation.distance < 1e-8, "{:?}", offsets.deviation);
    }
}

fn distance_to_polyline(point: DVec3, line: &[DVec3]) -> f64 {
    line.windows(2).map(|side| distance_to_segment(point, [side[0], side[1]])).fold(f64::INFINITY, f64::min)
}

fn winds_round(point: DVec3, line: &[DVec3]) -> bool {
    line.windows(2).map(|side| (side[0] - point).truncate().angle_to((side[1] - point).truncate())).sum::<f64>().abs()
        > PI
}

/// The reference: from a dense polyline, step out along each normal and keep what no other side comes nearer to.
#[test]
fn an_offset_is_the_edge_of_the_buffer_however_its_source_is_placed() {
    const COARSENESS: f64 = 0.03;
    for seed in cases(24) {
        let mut dice = Dice::new(seed);
        let closed = seed % 3 > 0;
        let source = awkward_curve(&mut dice, closed);
        let distance = (0.5 + 12.0 * dice.share()) * dice.pick(&[-1.0, 1.0]);
        let line = dense_polyline(&source, 100);
        let inside = (signed_area(&source, DVec3::Z) > 0.0) == (distance > 0.0);
        let found = match offset(&source, distance, Corners::Round, TOLERANCE) {
            Err(FitError::NothingLeft) => Offsets::default(),
            other => other.unwrap(),
        };
        assert!(found.deviation.distance <= TOLERANCE, "seed {seed}: {:?}", found.deviation);
        for (_, curve) in &found.curves {
            assert!(curve.is_periodic() || !closed, "seed {seed}");
            for point in dense_polyline(curve, 2) {
                assert!((distance_to_polyline(point, &line) - distance.abs()).abs() < COARSENESS, "seed {seed}");
                assert!(!closed || winds_round(point, &line) == inside, "seed {seed}");
            }
        }

        let locators: Vec<Locator> = found.curves.iter().map(|(_, curve)| Locator::new(curve)).collect();
        for side in line.windows(2).step_by(5) {
            for sign in if closed { &[1.0, -1.0][..] } else { &[1.0] } {
                let out = DVec3::Z.cross(side[1] - side[0]).normalize() * distance * sign;
                let [point, beyond] = [1.0, 1.05].map(|share| side[0].midpoint(side[1]) + out * share);
                let is_clear = distance_to_polyline(beyond, &line) > 1.05 * distance.abs() - 1e-9;
                if is_clear && (!closed || winds_round(point, &line) == inside) {
                    let is_found = locators.iter().any(|locator| locator.closest(point).distance < COARSENESS);
                    assert!(is_found, "seed {seed}: {point} is missing");
                }
            }
        }

        let (map, scale) = similarities()[seed as usize % 4];
        let placed = source.mapped(|point| map.transform_point3(point)).unwrap();
        let placed = if closed { placed.starting_at(0.2).unwrap() } else { placed }.reversed().unwrap();
        let again = offset(&placed, -distance * scale, Corners::Round, TOLERANCE * scale).unwrap_or_default();
        let [length, other] = [&found, &again].map(|offsets| lengths(offsets).iter().sum::<f64>());
        assert!(
            (length - other / scale).abs() < 0.05 && found.curves.len() == again.curves.len(),
            "seed {seed}: {:?}",
            [&found, &again].map(lengths)
        );
        assert!(again.deviation.distance <= TOLERANCE * scale, "seed {seed}");
    }
}
