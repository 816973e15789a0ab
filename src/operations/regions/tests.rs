use std::f64::consts::PI;

use super::*;
use crate::testing::*;

const ALL: [Combination; 3] = [Combination::Union, Combination::Difference, Combination::Intersection];

fn rectangle([left, bottom]: [i32; 2], [right, top]: [i32; 2]) -> NurbsCurve {
    let corners = [[left, bottom], [right, bottom], [right, top], [left, top], [left, bottom]];
    bspline(1, &[0, 0, 1, 2, 3, 4, 4], &corners).looped().unwrap()
}

fn disc(radius: f64, center: DVec3) -> NurbsCurve {
    circle(radius).looped().unwrap().mapped(|point| point + center).unwrap()
}

fn outlines(curves: &[NurbsCurve], combination: Combination) -> Result<Vec<NurbsCurve>, OperationError> {
    let gap = curves.iter().map(NurbsCurve::bounds).fold(Bounds::EMPTY, Bounds::union).negligible();
    let regions =
        Vec::from_iter(curves.iter().map(|curve| Region { outlines: vec![curve.clone()], rule: FillRule::EvenOdd }));
    Ok(combined(&regions, combination, gap)?.0.into_iter().map(|outline| outline.curve).collect())
}

fn signed_area(curve: &NurbsCurve) -> f64 {
    let line = dense_polyline(curve, 3000);
    line.windows(2).map(|side| (side[0] - line[0]).cross(side[1] - line[0]).z / 2.0).sum()
}

#[test]
fn shapes_that_share_sides_touch_or_coincide_give_the_areas_and_the_loops_that_they_should() {
    let plate = rectangle([0, 0], [100, 60]);
    let lens = 200.0 * (PI / 3.0 - 0.75_f64.sqrt() / 2.0);
    let round = disc(10.0, DVec3::ZERO);
    let cases = [
        ([plate.clone(), rectangle([100, 10], [130, 60])], [(1, 7500.0), (1, 6000.0), (0, 0.0)]),
        ([plate.clone(), rectangle([100, 60], [110, 70])], [(2, 6100.0), (1, 6000.0), (0, 0.0)]),
        ([plate.clone(), rectangle([40, 0], [50, 60])], [(1, 6000.0), (2, 5400.0), (1, 600.0)]),
        ([plate.clone(), disc(10.0, xy(50.0, 10.0))], [(1, 6000.0), (2, 6000.0 - 100.0 * PI), (1, 100.0 * PI)]),
        ([plate, disc(30.0, xy(50.0, 30.0))], [(1, 6000.0), (2, 6000.0 - 900.0 * PI), (1, 900.0 * PI)]),
        ([round.clone(), round.starting_at(1.3).unwrap()], [(1, 100.0 * PI), (0, 0.0), (1, 100.0 * PI)]),
        ([round, disc(10.0, xy(10.0, 0.0))], [(1, 200.0 * PI - lens), (1, 100.0 * PI - lens), (1, lens)]),
    ];
    for (case, (curves, expected)) in cases.iter().enumerate() {
        for (map, scale) in similarities() {
            let [a, b] = curves.each_ref().map(|curve| curve.mapped(|point| map.transform_point3(point)).unwrap());
            for (combination, (count, area)) in ALL.into_iter().zip(expected) {
                let found = outlines(&[a.clone(), b.reversed().unwrap()], combination).unwrap();
                let total = found.iter().map(signed_area).sum::<f64>() / (scale * scale);
                assert!(
                    found.len() == *count && (total - area).abs() < 1e-3,
                    "{case} {combination:?}: {} {total}",
                    found.len()
                );
            }
        }
    }
}

/// The reference: a ray from each of many points counts its crossings of dense polylines.
#[test]
fn a_point_is_in_the_result_just_when_it_is_in_the_right_shapes() {
    let is_inside = |lines: &[Vec<DVec3>], point: DVec3| {
        let crosses = |side: &&[DVec3]| {
            (side[0].y > point.y) != (side[1].y > point.y)
                && (side[0] - point).cross(side[1] - point).z * (side[1].y - side[0].y) > 0.0
        };
        lines.iter().flat_map(|line| line.windows(2)).filter(crosses).count() % 2 == 1
    };
    let polylines = |curves: &[NurbsCurve]| Vec::from_iter(curves.iter().map(|curve| dense_polyline(curve, 60)));
    for seed in cases(16) {
        let mut dice = Dice::new(seed);
        let (map, _) = similarities()[seed as usize % 4];
        let curves = [0.0, 14.0].map(|shift| {
            awkward_curve(&mut dice, true).mapped(|point| map.transform_point3(point + xy(shift, 0.0))).unwrap()
        });
        let lines = polylines(&curves);
        for combination in ALL {
            let result =
                polylines(&outlines(&curves, combination).unwrap_or_else(|error| panic!("seed {seed}: {error}")));
            let mut wrong = 0;
            for _ in 0..300 {
                let point = map.transform_point3(xy(110.0 * dice.share() - 50.0, 100.0 * dice.share() - 50.0));
                let [a, b] = [is_inside(&lines[..1], point), is_inside(&lines[1..], point)];
                let expected = [a || b, a && !b, a && b][combination as usize];
                wrong += usize::from(is_inside(&result, point) != expected);
            }
            // A point can fall between two polylines of one curve.
            assert!(wrong <= 1, "seed {seed}, {combination:?}: {wrong}");
        }
    }
}

#[test]
fn the_result_runs_the_way_that_the_first_shape_does() {
    let [first, second] = [rectangle([0, 0], [10, 10]).reversed().unwrap(), rectangle([5, 5], [15, 15])];
    for (combination, area) in ALL.into_iter().zip([175.0, 75.0, 25.0]) {
        assert_close(signed_area(&outlines(&[first.clone(), second.clone()], combination).unwrap()[0]), -area, 1e-3);
    }
}
