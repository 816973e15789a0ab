use std::collections::BTreeSet;

use glam::DVec3;
use proptest::prelude::*;

use crate::analysis::Locator;
use crate::numbers::steps;
use crate::nurbs::Side;
use crate::shapes::*;
use crate::testing::*;

const SEVEN: [[i32; 2]; 7] = [[2, 1], [5, 2], [6, 5], [8, 6], [5, 9], [4, 7], [1, 5]];

fn knots(spline: &Spline) -> Vec<f64> {
    spline.lower().unwrap().knots().values().to_vec()
}

/// Checks that the first piece's basis functions are the columns of `matrix`, highest power first.
#[track_caller]
fn assert_basis_matrix<const N: usize>(spline: &Spline, handles: [Handle; N], divisor: f64, matrix: [[i32; N]; N]) {
    for (column, handle) in handles.into_iter().enumerate() {
        let function = spline.influence(&[handle]).unwrap();
        for t in steps([0.0, 1.0], 7) {
            let expected = matrix.iter().fold(0.0, |sum, row| sum * t + f64::from(row[column])) / divisor;
            assert_close(function.at(function.domain()[0] + t).x, expected, 1e-14);
        }
    }
}

#[test]
fn basis_functions_are_the_textbook_matrices() {
    let four = [0, 1, 2, 3].map(Handle::Point);
    let hermite = [Handle::Point(0), Handle::Point(1), Handle::Leaving(0), Handle::Arriving(1)];
    assert_basis_matrix(
        &spline(Family::Hermite, &SEVEN),
        hermite,
        1.0,
        [[2, -2, 1, 1], [-3, 3, -2, -1], [0, 0, 1, 0], [1, 0, 0, 0]],
    );
    assert_basis_matrix(
        &spline(Family::Bezier, &SEVEN),
        four,
        1.0,
        [[-1, 3, -3, 1], [3, -6, 3, 0], [-3, 3, 0, 0], [1, 0, 0, 0]],
    );
    assert_basis_matrix(
        &spline(Family::Uniform, &SEVEN),
        four,
        6.0,
        [[-1, 3, -3, 1], [3, -6, 3, 0], [-3, 0, 3, 0], [1, 4, 1, 0]],
    );
    let quartic = Spline { chain_degree: None, ..spline(Family::Bezier, &SEVEN[..5]) };
    let matrix = [[1, -4, 6, -4, 1], [-4, 12, -12, 4, 0], [6, -12, 6, 0, 0], [-4, 4, 0, 0, 0], [1, 0, 0, 0, 0]];
    assert_basis_matrix(&quartic, [0, 1, 2, 3, 4].map(Handle::Point), 1.0, matrix);
}

#[test]
fn a_bezier_curve_leaves_along_its_polygon() {
    let [_, first, second] =
        Spline { chain_degree: None, ..spline(Family::Bezier, &SEVEN) }.lower().unwrap().jet(0.0, Side::After);
    assert_eq!([first, second], [6.0 * xy(3.0, 1.0), 30.0 * xy(-2.0, 2.0)]);
}

#[test]
fn left_over_points_make_a_last_piece_of_lower_degree() {
    let chain = spline(Family::Bezier, &SEVEN[..6]).lower().unwrap();
    let last = spline(Family::Bezier, &SEVEN[3..6]).lower().unwrap();
    assert_eq!((chain.domain(), last.degree()), ([0.0, 2.0], 2));
    assert_near(chain.at(1.3), last.at(0.3), 1e-14);
}

#[test]
fn the_worked_c2_cubic_has_its_inner_tangents() {
    let mut cubic = spline(Family::Cubic, &[[0, 0], [1, 1], [2, -1], [3, 0]]);
    (cubic.spacing, cubic.ends, cubic.end_tangents) = (Spacing::Uniform, Ends::Tangents, Some([xy(1.0, 1.0); 2]));
    for u in [1.0, 2.0] {
        assert_near(cubic.lower().unwrap().jet(u, Side::After)[1], xy(1.0, -0.8), 1e-14);
    }
}

#[test]
fn not_a_knot_ends_give_the_one_polynomial_through_few_points() {
    for count in 2..=4 {
        let cubic =
            Spline { spacing: Spacing::Uniform, ends: Ends::NotAKnot, ..spline(Family::Cubic, &SEVEN[..count]) };
        assert_same_curve(&cubic.lower().unwrap(), &spline(Family::Lagrange, &SEVEN[..count]).lower().unwrap());
    }
}

#[test]
fn a_cardinal_tangent_is_half_the_chord_across_its_point() {
    let cardinal = Spline { spacing: Spacing::Uniform, tension: 0.5, ..spline(Family::Cardinal, &SEVEN) };
    assert_near(cardinal.lower().unwrap().jet(1.0, Side::After)[1], xy(1.0, 1.0), 1e-14);
}

#[test]
fn the_worked_lagrange_curve_is_its_cubic() {
    let curve = spline(Family::Lagrange, &[[-1, 2], [0, 0], [1, -2], [2, 0]]).lower().unwrap();
    for point in steps(curve.domain(), 20).map(|u| curve.at(u)) {
        assert_close(point.y, (2.0 * point.x.powi(3) - 8.0 * point.x) / 3.0, 1e-13);
    }
}

#[test]
fn lagrange_oscillates_where_the_c2_cubic_does_not() {
    let runge = |x: f64| 1.0 / (1.0 + 25.0 * x * x);
    let error_near_the_ends = |family| {
        let curve = Spline::new(family, steps([-1.0, 1.0], 9).map(|x| xy(x, runge(x)))).lower().unwrap();
        let outer = steps(curve.domain(), 400).map(|u| curve.at(u)).filter(|point| point.x.abs() > 0.7);
        outer.map(|point| (point.y - runge(point.x)).abs()).fold(0.0, f64::max)
    };
    assert_close(error_near_the_ends(Family::Lagrange), 0.3, 0.001);
    assert!(error_near_the_ends(Family::Cubic) < 0.01);
}

#[test]
fn the_worked_uniform_cubic_reaches_its_ends_only_when_they_are_tripled() {
    let ends =
        |pairs: &[[i32; 2]]| End::BOTH.map(|end| Curve::new(spline(Family::Uniform, pairs)).unwrap().end_point(end));
    assert_near(ends(&SEVEN)[0], xy(14.0 / 3.0, 7.0 / 3.0), 1e-14);
    assert_near(ends(&SEVEN)[1], xy(11.0 / 3.0, 7.0), 1e-14);
    assert_eq!(ends(&[&[SEVEN[0]; 2][..], &SEVEN, &[SEVEN[6]; 2]].concat()), [xy(2.0, 1.0), xy(1.0, 5.0)]);
}

#[test]
fn open_uniform_knots_count_up_between_clamped_ends() {
    let eight = spline(Family::OpenUniform, &[&SEVEN[..], &[[0, 0]]].concat());
    assert_eq!(knots(&eight), [0, 0, 0, 0, 1, 2, 3, 4, 5, 5, 5, 5].map(f64::from));
    assert_eq!(spline(Family::OpenUniform, &SEVEN[..4]).lower(), spline(Family::Bezier, &SEVEN[..4]).lower());
}

#[test]
fn a_closed_uniform_cubic_repeats_its_first_points() {
    let curve = Spline { closed: true, ..spline(Family::Uniform, &[[0, 0], [6, 0], [6, 6], [0, 6]]) }.lower().unwrap();
    assert_eq!((curve.points().len(), curve.domain()), (7, [3.0, 7.0]));
    curve.domain().into_iter().for_each(|u| assert_near(curve.at(u), xy(5.0, 1.0), 1e-14));
}

#[test]
fn a_repeated_point_to_pass_through_changes_nothing() {
    for family in [Family::Cubic, Family::Cardinal] {
        assert_eq!(
            spline(family, &[[0, 0], [0, 0], [3, 4], [6, 0]]).lower(),
            spline(family, &[[0, 0], [3, 4], [6, 0]]).lower()
        );
        assert_eq!(spline(family, &[[1, 1]; 3]).lower().unwrap().at(0.5), xy(1.0, 1.0));
    }
}

#[test]
fn a_degree_above_the_points_is_capped() {
    let mut closed = Spline { closed: true, ..spline(Family::Uniform, &SEVEN[..4]) };
    closed.set_degree(7);
    assert_eq!(closed.lower().unwrap().degree(), 4);
}

#[test]
fn switching_back_finds_everything_as_it_was_left() {
    let mut curve = spline(Family::Hermite, &SEVEN);
    curve.set_value(Handle::Leaving(2), xy(9.0, -9.0));
    let hermite = curve.lower();
    curve.switch_to(Family::Nurbs);
    curve.nodes[3].weight = 5.0;
    curve.set_knot(5, 2.5).unwrap();
    let nurbs = curve.lower();
    Family::ALL.into_iter().for_each(|family| curve.switch_to(family));
    curve.switch_to(Family::Hermite);
    assert_eq!(curve.lower(), hermite);
    curve.switch_to(Family::Nurbs);
    assert_eq!(curve.lower(), nurbs);
}

#[test]
fn knot_text_takes_every_usual_spelling() {
    for text in [
        "0 0 0 0 1/4 0.5 1 1 1 1",
        "[0,0,0,0,.25,.5,1,1,1,1]",
        "0; 0; 0; 0; 0,25; 0,5; 1; 1; 1; 1",
        "0 0 0 0 0,25 0,5 1 1 1 1",
        "knots = np.array([0., 0., 0., 0., 1 / 4, 5e-1,\n 1., 1., 1., 1.,])",
        "U = {0, 0, 0, 0, 0.25, 1/2, 1, 1, 1, 1}",
    ] {
        let mut curve = spline(Family::Uniform, &SEVEN[..6]);
        assert_eq!(curve.set_knots_from_text(text), Ok(None), "{text}");
        assert_eq!(knots(&curve), [0.0, 0.0, 0.0, 0.0, 0.25, 0.5, 1.0, 1.0, 1.0, 1.0]);
        assert_eq!(curve.family, Family::NonUniform);
    }
}

#[test]
fn a_list_two_knots_short_is_completed_with_a_note() {
    let mut curve = spline(Family::Nurbs, &SEVEN[..6]);
    assert!(curve.set_knots_from_text("0,0,0,1,2,3,3,3").unwrap().unwrap().contains("Rhino"));
    assert_eq!(knots(&curve), [0, 0, 0, 0, 1, 2, 3, 3, 3, 3].map(f64::from));
}

#[test]
fn a_list_that_suits_another_degree_sets_that_degree() {
    for (text, degree) in [
        ("0 0 0 1 2 3 4 5 5 5", 2),
        ("0 1 2 3 4 5 6 7 8 9", 2),
        ("0 0 1 2 3 4 5 6 6", 1),
        ("0 0 0 0 0 0 1 2 2 2 2 2 2", 5),
        ("0 0 1 2 3 4 5 5", 2),
    ] {
        let mut curve = spline(Family::OpenUniform, &SEVEN);
        let note = curve.set_knots_from_text(text).unwrap().unwrap();
        assert!(note.contains(&format!("degree {degree}")), "{text}: {note}");
        assert_eq!(curve.lower().unwrap().degree(), degree);
    }
}

#[test]
fn bad_knot_text_is_explained_and_changes_nothing() {
    let mut curve = spline(Family::OpenUniform, &SEVEN[..4]);
    for (text, cause) in [
        ("0 0 0 0 x 1 1 1", "knot 4 reads \"x\""),
        ("0 1", "need 8"),
        ("0 0 0 2 1 3 3 3", "must not decrease"),
        ("", "0 knots"),
    ] {
        assert!(curve.set_knots_from_text(text).unwrap_err().to_string().contains(cause), "{text}");
        assert_eq!(curve, spline(Family::OpenUniform, &SEVEN[..4]));
    }
}

#[test]
fn presets_set_the_knots_they_name() {
    let mut curve = spline(Family::Uniform, &SEVEN[..5]);
    let mut apply = |preset| {
        curve.apply_preset(preset).unwrap();
        knots(&curve)
    };
    assert_eq!(apply(KnotPreset::ClampStart), [3, 3, 3, 3, 4, 5, 6, 7, 8].map(f64::from));
    assert_eq!(apply(KnotPreset::Normalise), [0.0, 0.0, 0.0, 0.0, 0.5, 1.0, 1.5, 2.0, 2.5]);
    assert_eq!(apply(KnotPreset::ClampEnd), [0.0, 0.0, 0.0, 0.0, 0.5, 1.0, 1.0, 1.0, 1.0]);
    assert_eq!(apply(KnotPreset::Uniform), [0, 1, 2, 3, 4, 5, 6, 7, 8].map(f64::from));
    assert_eq!(apply(KnotPreset::OpenUniform), [0, 0, 0, 0, 1, 2, 2, 2, 2].map(f64::from));
}

#[test]
fn own_knots_follow_added_and_deleted_points() {
    let mut curve = spline(Family::Nurbs, &SEVEN[..6]);
    curve.set_knots_from_text("0 0 0 0 1 1 5 5 5 5").unwrap();
    curve.insert_point(5, xy(0.0, 0.0));
    assert_eq!(knots(&curve), [0, 0, 0, 0, 1, 1, 3, 5, 5, 5, 5].map(f64::from));
    curve.remove_points(&BTreeSet::from([5])).unwrap();
    assert_eq!(knots(&curve), [0, 0, 0, 0, 1, 1, 5, 5, 5, 5].map(f64::from));
}

#[test]
fn a_b_spline_point_governs_one_span_more_than_the_degree() {
    assert_eq!(spline(Family::Uniform, &[SEVEN, SEVEN].concat()).governed(Handle::Point(5)), [[5.0, 9.0]]);
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn every_curve_is_the_sum_of_its_basis_functions(spline in any_spline(), share in 0.0..=1.0) {
        let curve = spline.lower().unwrap();
        let u = parameter(&curve, share);
        let handles = (0..spline.nodes.len()).map(Handle::Point).chain(spline.tangent_handles());
        let sum: DVec3 = handles.map(|handle| spline.value(handle) * spline.influence(&[handle]).unwrap().at(u).x).sum();
        assert_near(sum, curve.at(u), 1e-10);
    }

    #[test]
    fn curves_through_points_pass_through_them_and_closed_ones_close(spline in any_spline()) {
        let curve = spline.lower().unwrap();
        for station in spline.stations().into_iter().filter(|_| spline.family.interpolates()) {
            assert_near(curve.at(station.u), spline.nodes[station.node].position, 1e-10);
        }
        if spline.closed {
            assert_near(curve.at(curve.domain()[0]), curve.at(curve.domain()[1]), 1e-10);
        }
    }

    #[test]
    fn adding_a_point_on_the_curve_keeps_the_shape(mut spline in any_spline(), share in 0.01..0.99) {
        let (before, count) = (spline.lower().unwrap(), spline.nodes.len());
        let u = parameter(&before, share);
        spline.add_point_at(u).unwrap();
        prop_assert!(spline.nodes.len() > count);
        let after = Locator::new(&spline.lower().unwrap());
        let kept = if matches!(spline.family, Family::Cubic | Family::Cardinal) { [u, u] } else { before.domain() };
        prop_assert!(steps(kept, 30).all(|u| after.closest(before.at(u)).distance < 1e-8));
    }

    #[test]
    fn knots_stay_valid_through_any_edits(mut spline in any_spline(), edits in prop::collection::vec((0..6, 0..40_usize, 0.0..1.0), 12)) {
        for (edit, pick, share) in edits {
            let count = spline.nodes.len();
            match edit {
                0 => spline.insert_point(pick % (count + 1), DVec3::splat(share)),
                1 if count > 2 => spline.remove_points(&BTreeSet::from([pick % count])).unwrap(),
                2 => spline.set_degree(1 + pick % 6),
                3 => spline.set_closed(!spline.closed),
                4 if spline.family.is_bspline() => {
                    let index = pick % spline.knot_count().unwrap();
                    let (value, [low, high]) = (knots(&spline)[index], spline.knot_range(spline.lower().unwrap().knots(), index));
                    spline.set_knot(index, value + (share - 0.5) * (value - low).min(high - value)).unwrap();
                }
                _ => spline.switch_to(Family::ALL[pick % 9]),
            }
            prop_assert!(spline.lower().is_ok(), "{:?}", spline.lower());
            if let Some(own) = &spline.own_knots {
                prop_assert!(spline.checked_knots(own.values().to_vec()).is_ok());
            }
        }
    }
}

#[test]
fn moving_a_point_of_a_long_curve_gives_what_building_it_afresh_gives() {
    let place = |index: usize| xy(index as f64 + (1.7 * index as f64).cos() / 3.0, (index * 7 % 5) as f64);
    for (family, closed) in [Family::Hermite, Family::Cubic, Family::Cardinal]
        .into_iter()
        .flat_map(|family| [(family, false), (family, true)])
    {
        let mut spline = Spline::new(family, (0..2100).map(place));
        spline.set_closed(closed);
        let mut curve = Curve::new(spline).unwrap();
        // The ends, the middle, onto a neighbour, and away from it again.
        for (node, to) in [
            (0, xy(-9.0, 4.0)),
            (2099, xy(2200.0, 9.0)),
            (1000, xy(990.0, 70.0)),
            (700, place(701)),
            (1500, xy(1500.0, -30.0)),
            (700, place(700)),
        ] {
            let summary = |curve: &Curve| {
                Vec::from_iter(curve.runs().map(|run| {
                    (
                        curve
                            .worst_joint_of(run)
                            .first()
                            .map(|joint| (joint.continuity.grade(), curve.nurbs().knots().multiplicity(joint.u))),
                        run.pieces(curve.nurbs()).last().map(|piece| piece.domain),
                    )
                }))
            };
            summary(&curve);
            curve.move_points(&[(node, to)]).unwrap();
            let fresh = Curve::new(curve.spline().clone()).unwrap();
            assert_eq!((curve.spline().nodes[node].position, curve.nurbs().knots()), (to, fresh.nurbs().knots()));
            curve
                .nurbs()
                .points()
                .iter()
                .zip(fresh.nurbs().points())
                .for_each(|(&found, &expected)| assert_near(found, expected, 1e-11));
            assert_eq!(summary(&curve), summary(&fresh), "{family:?}, point {node}");
        }
    }
}
