use std::f64::consts::PI;

use glam::{DAffine3, DVec3};
use proptest::prelude::*;

use super::*;
use crate::analysis::{Deviation, Features, Level, Locator};
use crate::document::{Design, JointSite};
use crate::fitting::{curvature_variation, fit_stroke};
use crate::numbers::steps;
use crate::nurbs::NurbsCurve;
use crate::shapes::{Curve, End, Family, Spline};
use crate::testing::*;

fn design_of(splines: impl IntoIterator<Item = Spline>) -> Design {
    let mut design = Design::default();
    for spline in splines {
        design.push(Curve::new(spline).unwrap());
    }
    design
}

fn after(spline: &Spline, operation: Operation, tolerance: Option<f64>) -> Result<Vec<Curve>, OperationError> {
    let mut design = design_of([spline.clone()]);
    design.apply(0, operation, tolerance)?;
    Ok(design.objects().iter().map(|object| object.curve().unwrap().clone()).collect())
}

fn one(spline: &Spline, operation: Operation) -> Curve {
    after(spline, operation, None).unwrap().remove(0)
}

/// The two-sided distance by brute force, to check the one that the operations report.
fn distance(a: &[&NurbsCurve], b: &[&NurbsCurve]) -> f64 {
    let one_way = |from: &[&NurbsCurve], to: &[&NurbsCurve]| {
        let locators: Vec<Locator> = to.iter().map(|&curve| Locator::new(curve)).collect();
        let points = from.iter().flat_map(|curve| steps(curve.domain(), 311).map(|u| curve.at(u)));
        points
            .map(|point| locators.iter().map(|to| to.closest(point).distance).fold(f64::INFINITY, f64::min))
            .fold(0.0, f64::max)
    };
    one_way(a, b).max(one_way(b, a))
}

fn forms(curves: &[Curve]) -> Vec<&NurbsCurve> {
    curves.iter().map(Curve::nurbs).collect()
}

fn any_shape() -> impl Strategy<Value = Spline> {
    prop_oneof![any_spline(), any_nurbs().prop_map(|curve| Spline::from_nurbs(&curve))]
}

fn chain() -> Spline {
    spline(Family::Bezier, &[[0, 0], [1, 2], [3, 3], [5, 3], [6, 4], [8, 3], [9, 0], [11, -2], [13, -1], [14, 2]])
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn exact_operations_keep_the_shape(spline in any_shape(), share in 0.03..0.97) {
        use Operation::*;
        let form = spline.lower().unwrap();
        let u = parameter(&form, share);
        let mut operations = vec![InsertKnot(u), Refine, Elevate, Split(u), Reverse, BreakIntoBeziers, Convert(Family::Bezier), Convert(Family::Nurbs)];
        operations.extend(if spline.closed { vec![Open, MoveSeam(u)] } else { Vec::new() });
        operations.extend((form.knots().clamped_ends() != [true; 2] && !spline.closed).then_some(Clamp));
        for operation in operations {
            let result = after(&spline, operation, None).unwrap();
            prop_assert!(distance(&forms(&result), &[&form]) < 1e-8 * form.bounds().size(), "{operation:?}");
        }
    }

    #[test]
    fn removal_undoes_insertion_and_reduction_undoes_elevation(curve in any_nurbs(), share in 0.03..0.97) {
        let (spline, u) = (Spline::from_nurbs(&curve), parameter(&curve, share));
        let restored = one(one(&spline, Operation::InsertKnot(u)).spline(), Operation::RemoveKnot(u));
        prop_assert_eq!(restored.nurbs().knots().in_domain(), curve.knots().in_domain());
        assert_same_curve(restored.nurbs(), &curve);
        assert_same_curve(one(one(&spline, Operation::Elevate).spline(), Operation::Reduce).nurbs(), &curve);
        let refined = one(&spline, Operation::Refine);
        prop_assert_eq!(one(refined.spline(), Operation::Simplify).nurbs().points().len(), curve.points().len());
    }

    #[test]
    fn split_parts_join_again_and_closing_keeps_what_was_there(curve in any_nurbs(), share in 0.1..0.9) {
        let mut design = design_of([Spline::from_nurbs(&curve)]);
        design.apply(0, Operation::Split(parameter(&curve, share)), None).unwrap();
        if !curve.is_periodic() {
            design.apply(1, Operation::Reverse, None).unwrap();
            design.apply(0, Operation::Join(1), None).unwrap();
            assert_same_curve(design.objects()[0].curve().unwrap().nurbs(), &curve);
        }
        design.apply(0, Operation::Close, None).unwrap();
        let closed = design.objects()[0].curve().unwrap();
        let points: Vec<DVec3> = steps(curve.domain(), 50).map(|u| curve.at(u)).collect();
        prop_assert!(closed.spline().closed && Deviation::of_points(&points, closed.nurbs()).distance < 1e-8);
    }

    #[test]
    fn a_dragged_place_lands_on_the_pointer(spline in any_shape(), share in 0.0..1.0, by in any_point()) {
        let form = spline.lower().unwrap();
        let target = form.at(parameter(&form, share)) + by * 0.05;
        let bent = one(&spline, Operation::Bend(parameter(&form, share), target));
        prop_assert!(Deviation::of_points(&[target], bent.nurbs()).distance < 1e-4);
    }
}

proptest! {
    #![proptest_config(seeded(10))]

    #[test]
    fn lossy_operations_keep_their_tolerance_or_name_the_one_they_need(spline in any_shape()) {
        use Operation::*;
        let (form, tolerance) = (spline.lower().unwrap(), 0.3);
        let knot = Curve::new(spline.clone()).unwrap().nearest_joint(0.0).unwrap_or_default();
        let operations = [RemoveKnot(knot), Reduce, Simplify, Rebuild(9, 3), DeletePoint(1), Fair];
        for operation in operations.into_iter().chain(Family::ALL.map(Convert)) {
            let needed = after(&spline, operation, Some(tolerance)).err().and_then(|error| error.tolerance_needed());
            let allowed = needed.unwrap_or(tolerance);
            match after(&spline, operation, Some(allowed)) {
                Ok(result) => prop_assert!(distance(&forms(&result), &[&form]) <= allowed, "{operation:?}"),
                Err(error) => prop_assert!(!matches!(operation, Convert(_)) && needed.is_none(), "{operation:?}: {error}"),
            }
        }
    }
}

#[test]
fn an_elevated_quarter_circle_has_the_known_points_and_weights() {
    let arc = Spline::from_nurbs(&circle(10.0).trimmed([0.0, 1.0]).unwrap());
    let raised = one(&arc, Operation::Elevate);
    assert_near(raised.nurbs().points()[1], xy(10.0, 5.857_864_4), 1e-7);
    assert_close(raised.nurbs().weights()[2], 0.804_737_9, 1e-7);
}

#[test]
fn a_closed_curve_is_cut_across_its_seam() {
    let mut square = spline(Family::Uniform, &[[0, 0], [6, 0], [6, 6], [0, 6]]);
    square.set_closed(true);
    let part = square.lower().unwrap().trimmed([6.5, 7.5]).unwrap();
    for (u, expected) in [(6.5, xy(3.0, 0.25)), (7.0, xy(5.0, 1.0)), (7.5, xy(5.75, 3.0))] {
        assert_near(part.at(u), expected, 1e-12);
    }
}

#[test]
fn conversions_are_exact_where_the_mathematics_allows() {
    let wave = spline(Family::OpenUniform, &[[0, 0], [1, 3], [4, 4], [6, 0], [9, 2], [10, 5]]);
    let arch = spline(Family::Bezier, &[[0, 0], [0, 4], [4, 4], [5, 0]]);
    let families = [Family::Hermite, Family::Uniform, Family::NonUniform, Family::Cubic];
    for (source, family) in families.map(|family| (&wave, family)).into_iter().chain([(&arch, Family::Lagrange)]) {
        let result = one(source, Operation::Convert(family));
        assert_eq!(result.spline().family, family);
        assert!(distance(&[result.nurbs()], &[&source.lower().unwrap()]) < 1e-9, "{family:?}");
    }
}

#[test]
fn a_refused_operation_changes_nothing() {
    let mut design = design_of([chain()]);
    let before = design.clone();
    for operation in
        [Operation::RemoveKnot(0.4), Operation::Open, Operation::Split(0.0), Operation::Join(7), Operation::Reduce]
    {
        assert!(design.apply(0, operation, None).is_err() && design == before, "{operation:?}");
    }
}

#[test]
fn offsets_keep_their_distance_round_corners_and_lose_their_loops() {
    let ring = Spline::from_nurbs(&circle(10.0).looped().unwrap());
    let inner = after(&ring, Operation::Offset(3.0), Some(1e-4)).unwrap();
    assert!(inner[0].spline().closed && distance(&forms(&inner), &[&circle(7.0)]) <= 1e-4);
    assert!(after(&ring, Operation::Offset(11.0), Some(1e-4)).is_err());

    let mut square = spline(Family::Uniform, &[[0, 0], [6, 0], [6, 6], [0, 6]]);
    square.set_closed(true);
    square.set_degree(1);
    for (by, area) in [(1.0, 16.0), (-1.0, 60.0 + PI)] {
        let result = after(&square, Operation::Offset(by), Some(1e-5)).unwrap();
        assert_eq!(result.len(), 1);
        assert_close(Features::of(result[0].nurbs()).area.unwrap(), area, 1e-3);
    }
    let hairpin = spline(Family::Bezier, &[[0, 0], [5, 10], [10, 0]]);
    let trimmed = after(&hairpin, Operation::Offset(-3.5), Some(1e-4)).unwrap();
    let locator = Locator::new(&hairpin.lower().unwrap());
    steps(trimmed[0].nurbs().domain(), 99)
        .for_each(|u| assert_close(locator.closest(trimmed[0].nurbs().at(u)).distance, 3.5, 1e-4));
}

#[test]
fn fairing_and_fitting_take_the_noise_out_of_a_point_list() {
    let noisy = (0..40).map(|i| {
        DVec3::from((glam::DVec2::from_angle(f64::from(i) / 16.0) * (10.0 + 0.01 * f64::from(i * i % 7 - 2)), 0.0))
    });
    let list = Spline::new(Family::Cubic, noisy);
    let faired = after(&list, Operation::Fair, Some(0.05)).unwrap();
    assert!(curvature_variation(faired[0].nurbs()) < 0.05 * curvature_variation(&list.lower().unwrap()));
    let fitted = after(&list, Operation::Fit(None, 3), Some(0.05)).unwrap();
    assert!(fitted[0].spline().nodes.len() <= 7);
    assert!(Deviation::of_points(&list.positions().collect::<Vec<_>>(), fitted[0].nurbs()).distance <= 0.05);
}

#[test]
fn an_airfoil_of_few_points_can_be_faired() {
    let place = |angle: f64| {
        let x = (1.0 + angle.cos()) / 2.0;
        xy(x, 0.15 * x * (1.0 - x) + 0.15 * angle.sin() * (1.0 - x) / 2.0 + 0.002 * (9.0 * angle).sin() * x)
    };
    let foil = Spline::new(Family::Cubic, steps([0.0, 2.0 * PI], 60).map(place));
    let rebuilt = after(&foil, Operation::Rebuild(12, 3), Some(0.01)).unwrap().remove(0);
    let faired = after(rebuilt.spline(), Operation::Fair, Some(0.001)).unwrap().remove(0);
    assert!(curvature_variation(faired.nurbs()) < 0.97 * curvature_variation(rebuilt.nurbs()));
    assert!(Deviation::between(rebuilt.nurbs(), faired.nurbs()).distance <= 0.001);
}

#[test]
fn deleting_an_added_point_finds_the_old_shape() {
    for family in [Family::Bezier, Family::Hermite] {
        let mut longer = chain();
        longer.switch_to(family);
        let original = longer.lower().unwrap();
        let node = longer.add_point_at(1.4).unwrap();
        let result = after(&longer, Operation::DeletePoint(node), Some(0.02)).unwrap();
        assert_eq!(result[0].nurbs().points().len(), original.points().len());
    }
}

#[test]
fn a_stroke_keeps_its_one_corner() {
    let arc = steps([0.0, 1.5], 60).map(|t| xy(100.0 * t.sin(), 100.0 - 100.0 * t.cos()));
    let corner = arc.clone().next_back().unwrap();
    let stroke: Vec<DVec3> =
        arc.chain(steps([2.0, 120.0], 30).map(|d| corner + xy(d, (d * 3.0).sin() * 0.5 - 0.3 * d))).collect();
    let curve = fit_stroke(&stroke, false, 2.0).unwrap();
    let corners: Vec<_> =
        crate::analysis::joints(&curve, false).into_iter().filter(|joint| joint.continuity.geometric == 0).collect();
    assert!(corners.len() == 1 && corners[0].continuity.position().distance(corner) < 3.0 && curve.points().len() < 10);
}

#[test]
fn matching_reaches_each_level_and_moves_only_what_it_must() {
    let mut rational = chain();
    (rational.rational, rational.nodes[4].weight, rational.nodes[2].position.z) = (true, 2.0, 1.0);
    let hermite = one(&chain(), Operation::Convert(Family::Hermite)).spline().clone();
    for (source, level) in
        [chain(), rational, hermite].iter().flat_map(|source| Level::ALL.map(|level| (source, level)))
    {
        let (result, form) = (one(source, Operation::Match(1.0, level)), source.lower().unwrap());
        assert!(result.joints().next().unwrap().continuity.meets(level), "{level}");
        for index in (0..10_usize).filter(|&index| index == 3 || index.abs_diff(3) > level.order()) {
            assert_near(result.nurbs().points()[index], form.points()[index], 1e-12);
        }
    }
    // Each handle goes half way, which no other C1 joint beats.
    assert_near(one(&chain(), Operation::Match(1.0, Level::C1)).nurbs().points()[4], xy(6.5, 3.5), 1e-12);
}

#[test]
fn pins_hold_through_edits_follow_their_joints_and_say_when_they_cannot() {
    let mut design = design_of([chain()]);
    let id = design.objects()[0].id;
    design.apply(0, Operation::Pin(1.0, Some(Level::G2)), None).unwrap();
    design.apply(0, Operation::Pin(2.0, Some(Level::G1)), None).unwrap();
    for node in 0..10 {
        let to = design.objects()[0].shape.point(node) + xy(0.3, -0.2);
        let outcome = design.edit(&Edit::new(tools::MovePoint::new(node, to), [id])).unwrap();
        assert_eq!(outcome.warnings, [""; 0], "point {node}");
    }
    design.apply(0, Operation::Reverse, None).unwrap();
    design.apply(0, Operation::Split(2.0), None).unwrap();
    assert!(matches!(design.pins[0].site, JointSite::Ends(_)) && design.pins.iter().all(|&pin| design.holds(pin)));

    let other = design.objects()[1].id;
    design.get_mut(other).unwrap().locked = true;
    assert!(design.edit(&Edit::new(tools::Move::by(DVec3::X), [id])).unwrap().warnings[0].contains("G2 pin"));
}

#[test]
fn a_blend_has_the_levels_asked_for_and_follows_its_curves() {
    let shifted =
        Curve::new(chain()).unwrap().transformed(DAffine3::from_translation(DVec3::new(20.0, 5.0, 2.0))).unwrap();
    let mut design =
        design_of([Spline::from_nurbs(&circle(4.0).trimmed([0.0, 1.5]).unwrap()), shifted.spline().clone()]);
    design.apply(0, Operation::Blend(1, [End::Start, End::Start], [Level::G2, Level::G1], [1.5, 0.7]), None).unwrap();
    design.apply(1, Operation::Transform(DAffine3::from_rotation_z(0.1)), None).unwrap();
    let levels: Vec<i8> = design.pins.iter().map(|pin| design.measure(pin.site).unwrap().geometric).collect();
    assert_eq!((levels, design.objects()[2].curve().unwrap().nurbs().degree()), (vec![2, 1], 4));
}

#[test]
fn a_line_cuts_a_circle_where_it_should() {
    let line = spline(Family::Bezier, &[[-9, 3], [9, 3]]);
    let found = circle(5.0).intersections(&line.lower().unwrap());
    assert_eq!(found.len(), 2);
    assert_near(found[0].point, xy(4.0, 3.0), 1e-12);
    let mut design = design_of([Spline::from_nurbs(&circle(5.0).looped().unwrap()), line]);
    design.apply(0, Operation::CutAtCrossings, None).unwrap();
    assert_close(design.objects()[0].curve().unwrap().length(), 10.0 * 0.6_f64.acos(), 1e-9);
    assert_eq!(design.objects().len(), 3);
}

#[test]
fn measurements_match_closed_forms() {
    let ellipse = Curve::new(Spline::from_nurbs(&circle(1.0)))
        .unwrap()
        .transformed(DAffine3::from_rotation_z(0.5) * DAffine3::from_scale(DVec3::new(5.0, 3.0, 1.0)))
        .unwrap();
    let features = Features::of(ellipse.nurbs());
    assert_close(features.area.unwrap(), 15.0 * PI, 1e-9);
    assert_close(features.bounds.max.x, (5.0 * 0.5_f64.cos()).hypot(3.0 * 0.5_f64.sin()), 1e-9);
    features
        .extremes
        .iter()
        .zip([3.0 / 25.0, 5.0 / 9.0, 3.0 / 25.0, 5.0 / 9.0])
        .for_each(|(found, expected)| assert_close(found.1, expected, 1e-9));
    assert!(
        features.inflections.is_empty()
            && features.extremes.len() == 4
            && Features::of(&circle(2.0)).extremes.is_empty()
    );
    let cubic = spline(Family::Lagrange, &[[-1, 2], [0, 0], [1, -2], [2, 0]]).lower().unwrap();
    assert_close(Features::of(&cubic).inflections[0], 1.0, 1e-6);
    let upright = cubic.mapped(|point| DVec3::new(0.6 * point.x, 0.8 * point.x, point.y)).unwrap();
    assert_close(Features::of(&upright).inflections[0], 1.0, 1e-6);
}

#[test]
fn an_offset_copes_with_still_ends_touching_ends_and_crossings() {
    let still = spline(Family::Bezier, &[[0, 0], [5, 5], [20, 1], [20, 1]]);
    let offset = after(&still, Operation::Offset(1.0), Some(0.01)).unwrap().remove(0);
    assert_near(offset.end_point(End::End), xy(20.0, 1.0) + xy(4.0, 15.0).normalize(), 1e-9);
    let drop = spline(Family::Bezier, &[[0, 0], [30, 20], [-30, 20], [0, 0]]);
    let eight = Spline {
        closed: true,
        ..spline(Family::Uniform, &[[-20, -10], [20, 10], [30, 0], [20, -10], [-20, 10], [-30, 0]])
    };
    for source in [drop, eight] {
        let parts = after(&source, Operation::Offset(-1.0), Some(0.01)).unwrap();
        assert!(parts.len() == 1 && parts[0].spline().closed);
    }
}

#[test]
fn a_curve_through_points_keeps_its_family_unless_a_map_is_uneven() {
    let source = spline(Family::Cubic, &[[0, 0], [10, 0], [10, 10], [0, 12]]);
    let shear = DAffine3::from_mat3(glam::DMat3::from_cols(DVec3::X, xy(2.0, 1.0), DVec3::Z));
    assert_same_curve(
        one(&source, Operation::Transform(shear)).nurbs(),
        &source.lower().unwrap().mapped(|point| shear.transform_point3(point)).unwrap(),
    );
    let even = DAffine3::from_rotation_z(1.0) * DAffine3::from_scale(DVec3::splat(3.0));
    assert_eq!(one(&source, Operation::Transform(even)).spline().family, Family::Cubic);
}

#[test]
fn a_fit_that_loses_a_corner_says_where() {
    let mut design = design_of([spline(Family::Cubic, &[[0, 0], [10, 0], [20, 0], [20, 10], [20, 20]])]);
    let outcome = design.apply(0, Operation::Fit(Some(4), 3), Some(100.0)).unwrap();
    assert!(
        outcome.warnings[0].starts_with("rounded off 1 corner") && outcome.marks[0] == xy(20.0, 0.0),
        "{outcome:?}"
    );
}
