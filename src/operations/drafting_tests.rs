//! Corners, trims and alignment against closed forms, wherever the drawing lies.

use std::collections::BTreeSet;
use std::f64::consts::PI;

use glam::{DAffine3, DVec3};

use super::{Edit, Outcome, Tool, Transaction, tools};
use crate::analysis::Level;
use crate::document::{Design, JointSite, ObjectId};
use crate::nurbs::NurbsCurve;
use crate::shapes::{Curve, End, Family, Spline};
use crate::testing::*;

fn design_of(curves: &[NurbsCurve], map: DAffine3) -> (Design, Vec<ObjectId>) {
    let mut design = Design::default();
    let placed = curves.iter().map(|curve| curve.mapped(|point| map.transform_point3(point)).unwrap());
    let ids = placed.map(|curve| design.push(Curve::new(Spline::like(&curve, Family::Bezier)).unwrap()).id).collect();
    (design, ids)
}

fn polyline(corners: &[[i32; 2]]) -> NurbsCurve {
    let last = corners.len() as i32 - 1;
    bspline(1, &Vec::from_iter([0].into_iter().chain(0..=last).chain([last])), corners).looped_if_its_ends_meet()
}

fn plate() -> NurbsCurve {
    polyline(&[[0, 0], [100, 0], [100, 60], [0, 60], [0, 0]])
}

/// The first curve after a tool, which must have nothing to warn of.
fn after(curves: &[NurbsCurve], map: DAffine3, tool: impl Tool) -> Curve {
    let (mut design, ids) = design_of(curves, map);
    assert_eq!(design.edit(&Edit::new(tool, [ids[0]])).unwrap().warnings, [""; 0]);
    design.curve(ids[0]).unwrap().curve.clone()
}

#[test]
fn fillets_and_chamfers_have_their_closed_form_lengths() {
    for (map, scale) in similarities() {
        for curve in
            [plate(), plate().reversed().unwrap(), plate().starting_at(0.5).unwrap(), plate().elevated_to(3).unwrap()]
        {
            let curves = [curve];
            for radius in [8.0, 30.0] {
                let rounded = after(&curves, map, tools::Fillet::new(radius * scale));
                assert_close(rounded.length() / scale, 320.0 + (2.0 * PI - 8.0) * radius, 1e-6);
                assert!(rounded.spline().closed && rounded.joints().all(|joint| joint.continuity.meets(Level::G1)));
            }
            let bevelled = after(&curves, map, tools::Chamfer { corners: vec![1], ..tools::Chamfer::new(5.0 * scale) });
            assert_close(bevelled.length() / scale, 310.0 + 50_f64.sqrt(), 1e-6);
        }
    }
}

#[test]
fn a_g2_fillet_leaves_no_jump_in_curvature() {
    let blended = after(&[plate()], DAffine3::IDENTITY, tools::Fillet { level: Level::G2, ..tools::Fillet::new(8.0) });
    assert!(blended.joints().all(|joint| joint.continuity.meets(Level::G2)));
}

#[test]
fn a_fillet_between_a_line_and_an_arc_touches_both() {
    let half = NurbsCurve::arc(DVec3::ZERO, [DVec3::X * 10.0, DVec3::Y * 10.0], [0.0, PI]).unwrap();
    let dome = NurbsCurve::chained(&[half, polyline(&[[-10, 0], [10, 0]])]).unwrap().looped().unwrap();
    // The centres are 2 above the line and 8 from the middle.
    let angle = 0.25_f64.asin();
    let length = 2.0 * 60_f64.sqrt() + 10.0 * (PI - 2.0 * angle) + 4.0 * (PI / 2.0 + angle);
    for (map, scale) in similarities() {
        assert_close(
            after(std::slice::from_ref(&dome), map, tools::Fillet::new(2.0 * scale)).length() / scale,
            length,
            1e-6,
        );
    }
}

#[test]
fn a_fillet_that_does_not_fit_is_refused() {
    let (mut design, ids) = design_of(&[plate()], DAffine3::IDENTITY);
    let refusal = design.edit(&Edit::new(tools::Fillet::new(31.0), ids)).unwrap_err();
    assert!(refusal.to_string().contains("too short"), "{refusal}");
}

#[test]
fn trimming_and_extending_stop_on_the_other_curve() {
    let ring = circle(10.0).looped().unwrap();
    let quarter = NurbsCurve::arc(DVec3::ZERO, [DVec3::X * 10.0, DVec3::Y * 10.0], [0.0, PI / 2.0]).unwrap();
    let wall = polyline(&[[-5, -20], [-5, 20]]);
    for (map, scale) in similarities() {
        let length = |curve: Curve| curve.length() / scale;
        assert_close(
            length(after(&[ring.clone(), wall.clone()], map, tools::TrimAt::new(0.01))),
            20.0 * PI / 3.0,
            1e-6,
        );
        assert_close(
            length(after(&[quarter.clone(), wall.clone()], map, tools::Extend::at(End::End))),
            20.0 * PI / 3.0,
            1e-6,
        );
        assert_close(
            length(after(&[polyline(&[[0, 6], [-1, 6]]), ring.clone()], map, tools::Extend::at(End::Start))),
            9.0,
            1e-6,
        );
    }
}

#[test]
fn deleting_a_node_that_was_added_gives_the_curve_back() {
    for family in [Family::Bezier, Family::Hermite] {
        let arch = NurbsCurve::bezier(&points(&[[0, 0], [10, 30], [50, 40], [60, 0]])).unwrap();
        let mut spline = Spline::like(&arch, family);
        let node = spline.add_point_at(0.5).unwrap();
        spline.delete_points(&BTreeSet::from([node])).unwrap();
        assert_eq!((spline.family, spline.anchor_count()), (family, 2));
        for (found, expected) in spline.lower().unwrap().points().iter().zip(arch.points()) {
            assert_near(*found, *expected, 0.5);
        }
    }
}

#[test]
fn shapes_are_aligned_and_spread_evenly() {
    let bars = [[0, 10], [12, 14], [50, 70]].map(|[left, right]| polyline(&[[left, left], [right, right]]));
    let (mut design, ids) = design_of(&bars, DAffine3::IDENTITY);
    design.edit(&Edit::new(tools::Align::new(1, 0.0), ids.clone())).unwrap();
    design.edit(&Edit::new(tools::Distribute::along(0), ids)).unwrap();
    let corners = Vec::from_iter(design.objects().iter().map(|object| object.shape.bounds().min));
    assert_eq!(corners, points(&[[0, 0], [29, 0], [50, 0]]));
}

#[test]
fn a_smooth_mirror_keeps_its_joint_through_an_edit() {
    let half = NurbsCurve::bezier(&points(&[[0, 0], [10, 5], [20, 20], [15, 40]])).unwrap();
    let (mut design, ids) = design_of(&[half], DAffine3::IDENTITY);
    let mirror = tools::Mirror { joint: tools::MirrorJoint::Smooth, ..tools::Mirror::default() };
    design.edit(&Edit::new(mirror, ids.clone()).following()).unwrap();
    let drag = |design: &mut Design| design.get_mut(ids[0]).unwrap().shape.move_points(&[(0, xy(3.0, -4.0))]);
    let design = Transaction::begin(&design, drag).unwrap().0.finish(&design, &design).design;
    let [joint] = &design.contacts()[..] else { panic!("the halves have parted") };
    assert!(joint.continuity.meets(Level::G1));
    assert_eq!(joint.continuity.position(), xy(0.0, -4.0));
}

#[test]
fn parting_a_piece_beside_a_symmetric_node_keeps_the_shape_and_eases_the_pin() {
    let wave = bspline(
        3,
        &[0, 0, 0, 0, 1, 1, 1, 2, 2, 2, 2],
        &[[0, 0], [10, 30], [20, 30], [30, 10], [40, -10], [50, -20], [60, 0]],
    );
    let (mut pinned, ids) = design_of(std::slice::from_ref(&wave), DAffine3::IDENTITY);
    pinned.set_pin(JointSite::Inner { object: ids[0], u: 1.0 }, Some(Level::C1));
    let (split, outcome) = pinned.edited(&Edit::new(tools::Split::at(0.5), ids.clone())).unwrap();
    let with_node = pinned.with_outcome(|design| {
        let (curve, _) = pinned.curve(ids[0]).unwrap().curve.edited(|spline| spline.add_point_at(0.5))?;
        design.set_shape(ids[0], curve);
        Ok(Outcome::default())
    });
    for (design, outcome) in [(split, outcome), with_node.unwrap()] {
        assert_eq!(outcome.warnings, ["a C1 pin is G1 now, so that the curve keeps its shape"]);
        let last = design.objects().last().unwrap().nurbs().unwrap();
        assert_near(last.at(last.domain()[1] - 0.75), wave.at(1.25), 1e-12);
    }
}

#[test]
fn names_stay_short_however_many_tools_follow_and_a_region_is_not_named_after_one_outline() {
    let (mut design, ids) =
        design_of(&[plate(), polyline(&[[20, 20], [30, 20], [30, 30], [20, 20]])], DAffine3::IDENTITY);
    let kerf = tools::Offset { side: Some(tools::RegionSide::Outside), ..tools::Offset::by(0.1) };
    let made = design.edit(&Edit::new(kerf, ids.clone()).within(1e-3).following()).unwrap().made;
    assert_eq!(Vec::from_iter(made.iter().map(|&id| design.get(id).unwrap().name())), ["Offset", "Offset (2)"]);

    let mut last = ids[0];
    design.get_mut(last).unwrap().name = "Plate".into();
    for name in ["Plate mirrored", "Plate mirrored mirrored", "Plate mirrored mirrored"] {
        last = design.edit(&Edit::new(tools::Mirror::default(), [last]).following()).unwrap().made[0];
        assert_eq!(design.get(last).unwrap().name(), name);
    }
}

#[test]
fn a_turned_circle_gets_a_node_at_each_extreme_once() {
    for (scale, far) in [(1.0, 0.0), (1e-4, 0.0), (700.0, 1e6)] {
        let map = DAffine3::from_translation(DVec3::X * far) * DAffine3::from_rotation_z(0.4);
        let ring = circle(scale).looped_if_its_ends_meet();
        let marked = after(&[ring], map, tools::AddExtremes);
        assert!(marked.spline().family == Family::Bezier && marked.spline().closed);
        assert_close(marked.length() / scale, 2.0 * PI, 1e-9);
        let nodes = Vec::from_iter(marked.nurbs().pieces().map(|piece| (piece.ends()[0] - DVec3::X * far) / scale));
        for extreme in [DVec3::X, DVec3::Y, -DVec3::X, -DVec3::Y] {
            assert!(nodes.len() == 8 && nodes.iter().any(|node| node.distance(extreme) < 1e-9), "{nodes:?}");
        }
        let again = after(&[marked.periodic_form().unwrap()], DAffine3::IDENTITY, tools::AddExtremes);
        assert_eq!(again.spline().nodes.len(), marked.spline().nodes.len());
    }
}

#[test]
fn a_result_that_stands_in_for_its_input_hides_every_piece_of_it() {
    let (mut design, mut last) = design_of(&[circle(40.0)], DAffine3::IDENTITY);
    for edit in [
        Edit::new(tools::Repeat::row(4, 120.0 * DVec3::X), []),
        Edit::new(tools::Extrude::by(10.0 * DVec3::Z), []),
        Edit::new(tools::Thicken::by(1.0), []).within(0.01),
    ] {
        last = design.edit(&Edit { objects: vec![last[0]], ..edit.following() }).unwrap().made;
    }
    assert_eq!((last.len(), design.visible().filter(|object| object.shape.has_area()).count()), (3, 3));
}

#[test]
fn the_offset_of_a_shape_with_a_hole_is_one_shape_of_its_own() {
    let (mut design, ids) =
        design_of(&[circle(40.0), circle(20.0)].map(|ring| ring.looped_if_its_ends_meet()), DAffine3::IDENTITY);
    let letter = Some(design.unused_group());
    for &id in &ids {
        design.get_mut(id).unwrap().group = letter;
    }
    let bolder = tools::Offset { side: Some(tools::RegionSide::Outside), ..tools::Offset::by(2.0) };
    let made = design.edit(&Edit::new(bolder, ids).within(1e-3).following()).unwrap().made;
    let [outer, inner] = [0, 1].map(|index| design.get(made[index]).unwrap().group);
    assert!(outer.is_some() && outer == inner && outer != letter);
}
