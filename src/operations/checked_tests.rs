//! Cutting, joining, revolving and meshing on inputs as people really have them.

use std::f64::consts::PI;

use glam::DVec3;

use super::{Edit, tools};
use crate::analysis::Level;
use crate::document::{Design, ObjectId};
use crate::nurbs::{Knots, NurbsCurve, NurbsSurface};
use crate::shapes::{Curve, Family, Spline, Surface};
use crate::testing::*;

pub fn design_of(curves: impl IntoIterator<Item = NurbsCurve>) -> (Design, Vec<ObjectId>) {
    let mut design = Design::default();
    let ids = curves.into_iter().map(|form| design.push(Curve::new(Spline::from_nurbs(&form)).unwrap()).id).collect();
    (design, ids)
}

fn revolved(design: &mut Design, profiles: Vec<ObjectId>) -> Vec<ObjectId> {
    design.edit(&Edit::new(tools::Revolve::around(DVec3::Y), profiles)).unwrap().made
}

#[test]
fn a_duplicate_cuts_nothing_and_a_part_cuts_at_its_ends() {
    for seed in cases(12) {
        let curve = awkward_curve(&mut Dice::new(seed), seed % 2 == 0);
        if !curve.self_intersections().is_empty() {
            continue;
        }
        let (mut design, ids) = design_of([curve.clone(), curve.reversed().unwrap()]);
        assert!(design.edit(&Edit::new(tools::Cut, [ids[0]])).unwrap_err().to_string().contains("lies on another"));
        let part = curve.trimmed([parameter(&curve, 0.21), parameter(&curve, 0.77)]).unwrap();
        // Where the curve stands still up to its end, a part that ends there has nothing to cut off.
        let inner_ends = part
            .domain()
            .into_iter()
            .filter(|&u| curve.domain().iter().all(|&end| curve.at(end).distance(curve.at(u)) > 1e-6));
        let expected = if curve.is_periodic() { 1 } else { inner_ends.count() };
        let (mut design, ids) = design_of([curve.clone(), part]);
        let made = design.edit(&Edit::new(tools::Cut, [ids[0]])).unwrap().made;
        assert_eq!(made.len(), expected, "seed {seed}");
    }
}

#[test]
fn a_drawing_in_shuffled_pieces_joins_into_its_curves_again() {
    let mut dice = Dice::new(3);
    let curves = Vec::from_iter((0..8).map(|index| awkward_curve(&mut dice, index % 2 == 0)));
    let mut pieces = Vec::new();
    for curve in &curves {
        for shares in [[0.0, 0.31], [0.31, 0.64], [0.64, 1.0]] {
            let piece = curve.trimmed(shares.map(|share| curve.knots().at_share(share))).unwrap();
            let piece = if dice.below(2) == 0 { piece } else { piece.reversed().unwrap() };
            pieces.insert(dice.below(pieces.len() + 1), piece);
        }
    }
    let (mut design, ids) = design_of(pieces);
    assert_eq!(design.edit(&Edit::new(tools::Join::default(), ids)).unwrap().deviation(), 0.0);
    assert_eq!(design.objects().len(), curves.len());
    for curve in &curves {
        let joined = design.objects().iter().filter_map(|object| object.curve());
        let joined = joined.into_iter().find(|joined| (joined.length() - curve.length()).abs() < 1e-6).unwrap();
        assert_eq!(joined.spline().closed, curve.is_periodic());
        assert!(joined.spline().nodes.len() <= curve.controls().len() + 2 * curve.degree());
    }
}

#[test]
fn a_profile_with_a_side_on_the_axis_meshes_closed_wherever_its_seam_is() {
    let block = bspline(1, &[0, 0, 1, 2, 3, 4, 4], &[[0, 0], [10, 0], [10, 20], [0, 20], [0, 0]]).looped().unwrap();
    for seam in [1.0, 2.5, 3.0, 3.5] {
        let (mut design, ids) = design_of([block.starting_at(seam).unwrap()]);
        let made = revolved(&mut design, ids);
        assert_close(design.mesh(&made, None).unwrap().volume.unwrap() / (2000.0 * PI), 1.0, 5e-3);
    }
    // As an earlier release made it, with the side on the axis still in its net.
    let mut design = Design::default();
    let whole = design
        .push(Surface::from_nurbs(&NurbsSurface::revolved(&block, DVec3::ZERO, DVec3::Y, 360.0).unwrap()).unwrap())
        .id;
    let mesh = design.mesh(&[whole], None).unwrap();
    assert!(mesh.triangles.iter().all(|triangle| {
        triangle.iter().any(|&index| mesh.points[index as usize].x != 0.0 || mesh.points[index as usize].z != 0.0)
    }));
    assert_close(mesh.volume.unwrap() / (2000.0 * PI), 1.0, 5e-3);
}

#[test]
fn a_profile_that_crosses_the_axis_is_marked_there() {
    let mut design = Design::default();
    let line = design.push(Curve::new(spline(Family::Bezier, &[[-1, 0], [6, 7]])).unwrap()).id;
    let outcome = design.edit(&Edit::new(tools::Revolve::around(DVec3::Y), [line])).unwrap();
    assert!(outcome.warnings[0].contains("crosses the axis"));
    assert_near(outcome.marks[0], DVec3::Y, 1e-9);
}

#[test]
fn a_ball_in_a_ball_is_a_hollow_and_an_open_bowl_faces_outwards() {
    let arc = |radius: f64, end: f64| circle(radius).looped().unwrap().trimmed([3.0, end]).unwrap();
    let (mut design, ids) = design_of([arc(10.0, 5.0), arc(6.0, 5.0), arc(2.0, 5.0)]);
    let balls = revolved(&mut design, ids);
    assert_close(design.mesh(&balls, None).unwrap().volume.unwrap() / (4.0 / 3.0 * PI * 792.0), 1.0, 6e-3);
    assert!(design.open_edges().is_empty());

    for profile in [arc(10.0, 4.0), arc(10.0, 4.0).reversed().unwrap()] {
        let (mut design, ids) = design_of([profile]);
        let bowl = revolved(&mut design, ids);
        let mesh = design.mesh(&bowl, None).unwrap();
        let [a, b, c] = mesh.triangles[mesh.triangles.len() / 2].map(|index| mesh.points[index as usize]);
        assert!((b - a).cross(c - a).dot(a) > 0.0 && mesh.volume.is_none());
        assert!(
            design.open_edges().concat().iter().all(|point| point.y.abs() < 1e-9) && !design.open_edges().is_empty()
        );
    }
}

fn sheet(size: [usize; 2], degrees: [usize; 2], point: impl Fn(f64, f64) -> DVec3) -> Surface {
    let knots = [0, 1].map(|axis| {
        Knots::clamped(degrees[axis], &Vec::from_iter((0..=size[axis] - degrees[axis]).map(|knot| knot as f64)))
            .unwrap()
    });
    let form = NurbsSurface::from_controls(knots, [false; 2], |[i, j]| (point(i as f64, j as f64), 1.0));
    Surface::from_nurbs(&form.unwrap()).unwrap()
}

#[test]
fn a_crease_in_one_of_many_spans_is_found() {
    for bent in [8.0, 211.0] {
        let mut design = Design::default();
        design.push(sheet([400, 2], [3, 1], |i, j| xy(i, 5.0 * j - 5.0)));
        design.push(sheet([400, 2], [3, 1], |i, j| DVec3::new(i, 5.0 * j, if i == bent { 18.0 * j } else { 0.0 })));
        let widest = design.seams().iter().map(|seam| seam.degrees).fold(0.0, f64::max);
        assert_close(widest, (12.0_f64 / 5.0).atan().to_degrees(), 0.01);
    }
}

#[test]
fn matching_a_seam_keeps_a_free_neighbour_smooth_and_names_a_locked_one() {
    for is_locked in [false, true] {
        let mut design = Design::default();
        let leader = design.push(sheet([4, 4], [3, 3], |i, j| DVec3::new(i - 3.0, j, (3.0 - i) * j / 3.0))).id;
        let follower = design.push(sheet([4, 4], [3, 3], xy)).id;
        design.push(sheet([4, 4], [3, 3], |i, j| xy(i, j + 3.0))).locked = is_locked;
        let outcome = design.edit(&Edit::new(tools::MatchEdge::new(Level::G1), [follower, leader])).unwrap();
        let smooth = design.seams().iter().filter(|seam| seam.grade.meets(Level::G1)).count();
        assert_eq!((smooth, outcome.warnings.len()), if is_locked { (1, 1) } else { (2, 0) });
        assert!(outcome.warnings.iter().all(|warning| warning.contains(design.objects()[2].name())));
    }
}

#[test]
fn a_pin_stays_on_its_joint_when_matching_changes_the_chords() {
    let mut design = Design::default();
    let mut through = spline(Family::Cardinal, &[[0, 0], [10, 8], [25, 2], [30, 14], [45, 9], [60, 0], [70, 6]]);
    through.spacing = crate::shapes::Spacing::Chord;
    let id = design.push(Curve::new(through).unwrap()).id;
    design.edit(&Edit::new(tools::Pin::new(design.joints()[2].parameters[0], Level::G2), [id])).unwrap();
    for moved in [xy(24.0, 3.0), xy(23.0, 5.0)] {
        assert!(design.has_site(design.pins[0].site) && design.joints()[2].grade.meets(Level::G2));
        design.edit(&Edit::new(tools::MovePoint::new(2, moved), [id])).unwrap();
    }
}

/// The furthest that a dense polyline of either curve is from that of the other.
fn hausdorff_by_brute_force(a: &NurbsCurve, b: &NurbsCurve) -> f64 {
    let lines = [a, b].map(|curve| dense_polyline(curve, 800 / curve.knots().spans().count() + 4));
    let mut furthest: f64 = 0.0;
    for (from, to) in [(&lines[0], &lines[1]), (&lines[1], &lines[0])] {
        for &point in from.iter().step_by(3) {
            let sides = to.windows(2).map(|side| crate::nurbs::distance_to_segment(point, [side[0], side[1]]));
            furthest = furthest.max(sides.fold(f64::INFINITY, f64::min));
        }
    }
    furthest
}

#[test]
fn no_tool_strays_further_than_it_says_on_awkward_curves_wherever_they_lie() {
    const COARSENESS: f64 = 0.05;
    for seed in cases(8) {
        let (map, scale) = similarities()[seed as usize / 2 % 4];
        let source = awkward_curve(&mut Dice::new(seed), seed % 2 == 0);
        let placed = source.mapped(|point| map.transform_point3(point)).unwrap();
        let (design, ids) = design_of([placed.clone()]);
        let edits = [
            Edit::new(tools::Refine, ids.clone()),
            Edit::new(tools::Elevate::default(), ids.clone()),
            Edit::new(tools::Reverse::default(), ids.clone()),
            Edit::new(tools::InsertKnot::at(parameter(&placed, 0.37)), ids.clone()),
            Edit::new(tools::Convert::to(Family::Bezier), ids.clone()),
            Edit::new(tools::Convert::to(Family::Hermite), ids.clone()),
            Edit::new(tools::Convert::to(Family::NonUniform), ids.clone()),
            Edit::new(tools::ToCubics, ids.clone()),
            Edit::new(tools::Rebuild { points: 12, degree: 3 }, ids.clone()),
        ];
        // These have nothing to do on a polyline, or on a curve that is as simple or as fair as it can be.
        let optional = [
            Edit::new(tools::Reduce, ids.clone()),
            Edit::new(tools::Simplify, ids.clone()),
            Edit::new(tools::Fair, ids.clone()),
        ];
        for (edit, may_refuse) in edits.map(|edit| (edit, false)).into_iter().chain(optional.map(|edit| (edit, true))) {
            let (result, outcome) =
                match design.edited(&Edit { accepts_a_miss: true, ..edit.clone().within(0.5 * scale) }) {
                    Err(_) if may_refuse => continue,
                    other => other.unwrap_or_else(|error| panic!("seed {seed}: {:?}: {error}", edit.tool)),
                };
            let measured = hausdorff_by_brute_force(&placed, result.objects()[0].nurbs().unwrap()) / scale;
            let stated = outcome.deviation() / scale;
            assert!(measured <= stated + COARSENESS, "seed {seed}: {:?} says {stated}, and is {measured}", edit.tool);
        }
    }
}
