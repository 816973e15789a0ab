use std::f64::consts::{PI, TAU};

use glam::{DAffine3, DQuat};

use super::*;
use crate::document::Design;
use crate::numbers::steps;
use crate::operations::{Edit, Outcome, tools};
use crate::shapes::{Curve, Family, Spline, Surface};
use crate::testing::*;

fn lofted(
    sections: &[NurbsCurve],
    tool: tools::Loft,
    tolerance: Option<f64>,
) -> Result<(Surface, Outcome), OperationError> {
    let mut design = Design::default();
    let ids = Vec::from_iter(sections.iter().map(|form| design.push(Curve::new(Spline::from_nurbs(form)).unwrap()).id));
    let outcome = design.edit(&Edit { tolerance, ..Edit::new(tool, ids) })?;
    Ok((design.get(outcome.made[0]).unwrap().surface().unwrap().clone(), outcome))
}

fn lifted(curve: &NurbsCurve, z: f64) -> NurbsCurve {
    curve.mapped(|point| point + DVec3::Z * z).unwrap()
}

fn ring(degrees: f64, z: f64) -> NurbsCurve {
    lifted(
        &circle(10.0).looped().unwrap().mapped(|point| DQuat::from_rotation_z(degrees.to_radians()) * point).unwrap(),
        z,
    )
}

/// From the trailing edge round the nose, which is at the origin, and back. The upper side is `camber` higher.
fn airfoil(count: usize, camber: f64, z: f64) -> NurbsCurve {
    let point = |angle: f64| {
        let x = (1.0 + angle.cos()) / 2.0;
        let thickness = 0.15 * x.sqrt() * (1.0 - x) + if angle < PI { camber * (x * (1.0 - x)).powi(2) } else { 0.0 };
        DVec3::new(100.0 * x, 100.0 * thickness * (PI - angle).signum(), z)
    };
    Spline::new(Family::Cubic, steps([0.05, TAU - 0.05], count).map(point)).lower().unwrap()
}

#[test]
fn circles_make_a_cylinder_whatever_their_seams_and_directions() {
    for degrees in [0.0, 3.0, 37.0, 90.0, 180.0, 301.0] {
        for top in [ring(degrees, 30.0), ring(degrees, 30.0).reversed().unwrap()] {
            let (surface, outcome) = lofted(&[ring(0.0, 0.0), top], tools::Loft::default(), None).unwrap();
            assert_close(surface.area(), 600.0 * PI, 1.0);
            assert!(outcome.warnings.is_empty() && outcome.deviation() == 0.0, "{outcome:?}");
        }
    }
}

#[test]
fn a_section_and_its_copy_make_a_prism_however_the_copy_starts_and_runs() {
    for seed in cases(12) {
        let mut dice = Dice::new(seed);
        let (map, scale) = similarities()[seed as usize / 2 % 4];
        let base = awkward_curve(&mut dice, seed % 2 == 0);
        let top = lifted(&base, 20.0).reversed().unwrap();
        let top = if top.is_periodic() { top.starting_at(parameter(&top, dice.share())).unwrap() } else { top };
        let sections = [&base, &top].map(|curve| curve.mapped(|point| map.transform_point3(point)).unwrap());
        let (surface, outcome) = lofted(&sections, tools::Loft::default(), Some(0.01 * scale)).unwrap();
        let share = surface.area() / (20.0 * base.length() * scale * scale);
        assert!(
            (share - 1.0).abs() < 5e-3 && outcome.warnings.is_empty(),
            "seed {seed}: {share} {:?} {base:?}",
            outcome.warnings
        );
    }
}

#[test]
fn the_noses_of_two_airfoils_meet_on_a_light_smooth_net() {
    let sections = [airfoil(120, 0.0, 0.0), airfoil(90, 5.0, 200.0)];
    let exact = lofted(&sections, tools::Loft::default(), None).unwrap().0;
    let (light, outcome) = lofted(&sections, tools::Loft::default(), Some(0.01)).unwrap();
    assert!(
        outcome.deviation() <= 0.01 && 3 * light.nurbs().size()[0] < exact.nurbs().size()[0],
        "{:?}",
        light.nurbs().size()
    );
    assert!(light.own_seams().iter().all(|seam| seam.grade.geometric == 2));
    for surface in [exact, light] {
        let middle = surface.nurbs().isocurve(Along::U, 0.5, Side::After).unwrap();
        assert!(Locator::new(&middle).closest(DVec3::Z * 100.0).distance < 0.1);
    }
}

#[test]
fn unlike_weights_need_a_tolerance_and_say_which() {
    let arc = |(z, weight)| {
        NurbsCurve::new(
            Knots::clamped(2, &[0.0, 1.0]).unwrap(),
            points(&[[0, 0], [10, 10], [20, 0]]),
            vec![1.0, weight, 1.0],
        )
        .map(|arc| lifted(&arc, z))
    };
    let arcs = [(0.0, 0.2), (10.0, 0.2), (20.0, 9.0), (30.0, 0.2), (40.0, 9.0)].map(|pair| arc(pair).unwrap());
    let needed = lofted(&arcs, tools::Loft::default(), None).unwrap_err().tolerance_needed();
    assert!(lofted(&arcs, tools::Loft::default(), needed).unwrap().1.deviation() <= needed.unwrap());
}

#[test]
fn a_closed_loft_of_rings_is_nearly_a_torus_and_a_straight_one_has_flat_bands() {
    let station = |index: i32| {
        let place =
            DAffine3::from_rotation_y(f64::from(index) * TAU / 12.0) * DAffine3::from_translation(DVec3::X * 40.0);
        ring(f64::from(index * 50), 0.0).mapped(|point| place.transform_point3(point)).unwrap()
    };
    let rings = Vec::from_iter((0..12).map(station));
    let (torus, outcome) = lofted(&rings, tools::Loft { closed: true, ..Default::default() }, Some(0.01)).unwrap();
    assert_close(torus.area() / (TAU * TAU * 400.0), 1.0, 2e-3);
    assert_eq!(outcome.warnings, [""; 0]);

    let waist = lifted(&circle(4.0).looped().unwrap(), 8.0);
    let (cones, _) =
        lofted(&[ring(0.0, 0.0), waist, ring(0.0, 16.0)], tools::Loft { straight: true, ..Default::default() }, None)
            .unwrap();
    assert_close(cones.area(), 2.0 * PI * 14.0 * 10.0, 0.1);
}

#[test]
fn a_twist_that_was_asked_for_is_made_and_marked() {
    let tool = tools::Loft { seams: vec![0.0, 0.5], ..Default::default() };
    let (surface, outcome) = lofted(&[ring(0.0, 0.0), ring(0.0, 30.0)], tool, None).unwrap();
    assert_near(surface.nurbs().at([0.3, 0.5]), DVec3::Z * 15.0, 1e-9);
    assert!(outcome.warnings[0].contains("pinches") && outcome.marks.len() == 1);
}

#[test]
fn a_bottle_of_uneven_sections_keeps_its_girth_and_says_what_that_cost() {
    let bottle = [(20.0, 0.0), (20.0, 80.0), (8.0, 85.0), (8.0, 100.0)].map(|(radius, z)| lifted(&circle(radius), z));
    let (surface, outcome) = lofted(&bottle, tools::Loft::default(), None).unwrap();
    let rail = surface.nurbs().isocurve(Along::V, 0.3, Side::After).unwrap();
    assert!(dense_polyline(&rail, 30).iter().all(|point| (6.0..22.0).contains(&point.truncate().length())));
    assert!(bottle.iter().all(|section| !section.intersections(&rail).is_empty()));
    assert!(surface.own_seams().iter().all(|seam| seam.grade.geometric >= 1));
    assert!(outcome.warnings.len() == 1 && outcome.warnings[0].contains("only G1"), "{outcome:?}");
}

#[test]
fn sections_are_put_in_the_order_in_which_they_stand() {
    let stack = [20.0, 0.0, 30.0, 5.0].map(|z| ring(0.0, z));
    assert_eq!(spatial_order(&stack.each_ref()), [1, 3, 0, 2]);
    let nested = [5.0, 9.0, 7.0].map(circle);
    assert_eq!(spatial_order(&nested.each_ref()), [0, 1, 2]);
}
