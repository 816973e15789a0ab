use std::f64::consts::PI;

use glam::{DAffine3, DMat3, DVec3};
use proptest::prelude::*;

use super::*;
use crate::analysis::{Deviation, Level};
use crate::document::{Design, ObjectId, Units};
use crate::nurbs::Along;
use crate::shapes::{Curve, Family, Shape, Spline};
use crate::testing::*;

impl Design {
    fn draw(&mut self, family: Family, points: &[[i32; 2]]) -> ObjectId {
        self.push(Curve::new(spline(family, points)).unwrap()).id
    }

    fn derive<const N: usize>(&mut self, tool: impl Tool, inputs: [ObjectId; N]) -> ObjectId {
        self.edit(&Edit::new(tool, inputs).within(1e-4).following()).unwrap().made[0]
    }

    fn warnings_of<const N: usize>(&mut self, tool: impl Tool, objects: [ObjectId; N]) -> String {
        self.edit(&Edit::new(tool, objects)).unwrap().warnings.join("; ")
    }

    fn shape(&self, id: ObjectId) -> &Shape {
        &self.get(id).unwrap().shape
    }

    fn area(&self, id: ObjectId) -> f64 {
        self.get(id).unwrap().surface().unwrap().area()
    }

    fn ids(&self) -> Vec<ObjectId> {
        self.objects().iter().map(|object| object.id).collect()
    }
}

const WAVE: [[i32; 2]; 5] = [[10, 0], [16, 5], [13, 12], [9, 18], [14, 25]];

/// Two squares joined by a neck 4 wide, running anticlockwise.
fn dumbbell(design: &mut Design) -> ObjectId {
    let corners = [
        [0, 0],
        [20, 0],
        [20, 8],
        [30, 8],
        [30, 0],
        [50, 0],
        [50, 20],
        [30, 20],
        [30, 12],
        [20, 12],
        [20, 20],
        [0, 20],
    ];
    let outline = Spline { closed: true, chain_degree: Some(1), ..spline(Family::Bezier, &corners) };
    design.push(Curve::new(outline).unwrap()).id
}

/// One result of every tool that can follow a curve, some of them made from others.
fn everything_derived() -> (Design, ObjectId) {
    let mut design = Design::default();
    let profile = design.draw(Family::OpenUniform, &WAVE);
    let far = design.draw(Family::Bezier, &[[30, 0], [34, 12], [31, 25]]);
    let frame =
        [[[0, 0], [2, -1], [4, 0]], [[4, 0], [5, 2], [4, 4]], [[4, 4], [2, 5], [0, 4]], [[0, 4], [1, 2], [0, 0]]];
    let frame = frame.map(|edge| design.draw(Family::Bezier, &edge));
    let offset = design.derive(tools::Offset::by(-1.0), [profile]);
    let image =
        design.derive(tools::Mirror { normal: DVec3::X, through: xy(2.0, 0.0), ..tools::Mirror::default() }, [profile]);
    let vase = design.derive(tools::Revolve { axis: DVec3::Y, through: xy(1.0, 0.0), degrees: 100.0 }, [profile]);
    design.derive(tools::Extrude::by(DVec3::Z), [profile]);
    design.derive(tools::Isocurve::at(Along::V, 0.5), [vase]);
    design.derive(tools::Ruled, [profile, far]);
    design.derive(tools::Loft::default(), [image, profile, far]);
    design.derive(tools::Coons, frame);
    design.derive(tools::Blend::new(Level::G1), [offset, far]);
    (design, profile)
}

#[track_caller]
fn assert_all_fresh(design: &Design) {
    for (object, derivation) in design.derivations() {
        let mut plain = design.clone();
        let edit = Edit { placement: Placement::Copy, ..design.recipe(object.id).unwrap() };
        let made = plain.edit(&edit).unwrap().made[0];
        assert!(derivation.failure.is_none() && *plain.shape(made) == object.shape, "{}", object.name);
    }
}

#[test]
fn every_result_is_what_its_tool_would_make_afresh_after_any_change_of_an_input() {
    let (mut design, profile) = everything_derived();
    let edits = [
        Edit::new(tools::MovePoint::new(2, xy(15.0, 11.0)), [profile]),
        Edit::new(tools::SetKnots::to(crate::shapes::KnotPreset::Uniform), [profile]),
        Edit::new(tools::Switch::to(Family::Cubic), [profile]),
        Edit::new(tools::Bend::new(4.0, xy(14.0, 3.0)), [profile]),
        Edit::new(tools::Elevate::default(), [profile]),
    ];
    for edit in edits {
        let outcome = design.edit(&edit).unwrap();
        // Elevation keeps the shape, so the blend has no cause to change.
        assert!(outcome.changed.len() >= 8 && outcome.warnings.is_empty(), "{edit:?}");
        assert_all_fresh(&design);
    }
}

#[test]
fn a_chain_of_any_depth_follows() {
    let mut design = Design::default();
    let line = design.draw(Family::Bezier, &[[1, 0], [1, 5]]);
    let mut last = line;
    for _ in 0..400 {
        last = design.derive(tools::Mirror::across(DVec3::X), [last]);
    }
    let tube = design.derive(tools::Revolve::around(DVec3::Y), [last]);
    design.warnings_of(tools::Move::by(xy(2.0, 0.0)), [line]);
    assert_close(design.area(tube), 30.0 * PI, 1e-3);
}

#[test]
fn an_edit_leaves_alone_what_does_not_depend_on_it() {
    let (mut design, _) = everything_derived();
    let before = design.clone();
    let far = design.ids()[1];
    let changed = design.edit(&Edit::new(tools::Move::by(DVec3::Z), [far])).unwrap().changed;
    let rebuilt = design.ids().into_iter().filter(|&id| design.shape(id).revision() != before.shape(id).revision());
    assert_eq!((rebuilt.collect::<Vec<_>>(), changed.len()), (changed.clone(), 4));
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn moving_inputs_and_dependants_together_moves_each_once(
        axis in any_point(), angle in 0.0..6.0, scale in prop_oneof![-3.0..-0.3, 0.3..3.0], shift in any_point(),
    ) {
        let (before, _) = everything_derived();
        let map = DAffine3::from_mat3_translation(DMat3::from_axis_angle(axis.normalize(), angle) * scale, shift);
        let mut design = before.clone();
        let outcome = design.edit(&Edit::new(tools::Transform::by(map), design.ids())).unwrap();
        prop_assert_eq!(outcome.warnings, [""; 0]);
        for (old, new) in before.objects().iter().zip(design.objects()) {
            prop_assert_eq!(old.is_derived(), new.is_derived());
            let expected = old.shape.transformed(map).unwrap();
            match (&expected, &new.shape) {
                (Shape::Curve(a), Shape::Curve(b)) => {
                    prop_assert!(Deviation::between(a.nurbs(), b.nurbs()).distance < 1e-3, "{}", old.name);
                }
                (a, b) => prop_assert!(a.points().zip(b.points()).all(|(a, b)| a.distance(b) < 1e-8), "{}", old.name),
            }
        }
    }
}

#[test]
fn the_middle_of_a_chain_goes_along_when_both_ends_move() {
    let mut design = Design::default();
    let line = design.draw(Family::Bezier, &[[3, 0], [3, 5]]);
    let image = design.derive(tools::Mirror::across(DVec3::X), [line]);
    let tube = design.derive(tools::Revolve::around(DVec3::Y), [image]);
    assert_eq!(design.warnings_of(tools::Move::by(xy(7.0, 0.0)), [line, tube]), "");
    assert_eq!(design.shape(image).point(0), xy(4.0, 0.0));
    assert_close(design.area(tube), 30.0 * PI, 1e-3);
}

#[test]
fn a_map_that_its_tool_cannot_follow_detaches_the_result_with_the_mapped_shape() {
    let mut design = Design::default();
    let profile = design.draw(Family::OpenUniform, &WAVE);
    let vase = design.derive(tools::Revolve::around(DVec3::Y), [profile]);
    let stretch = |factors: [f64; 3]| tools::Transform::by(DAffine3::from_scale(factors.into()));
    assert_eq!(design.warnings_of(stretch([1.0, 2.0, 1.0]), [profile, vase]), "");
    let depth = design.shape(vase).bounds().max.z;
    assert!(design.warnings_of(stretch([2.0, 1.0, 1.0]), [profile, vase]).contains("no longer follows"));
    assert_eq!((design.shape(vase).bounds().max.z, design.recipe(vase)), (depth, None));
}

#[test]
fn changing_a_result_detaches_it_unless_its_input_changes_too() {
    let mut design = Design::default();
    let profile = design.draw(Family::OpenUniform, &WAVE);
    let image = design.derive(tools::Mirror::across(DVec3::X), [profile]);
    let wall = design.derive(tools::Extrude::by(DVec3::Z), [image]);
    assert_eq!(design.warnings_of(tools::Refine, [profile, image]), "");
    assert_eq!(design.shape(image).point_count(), 7);
    assert!(design.warnings_of(tools::Move::by(DVec3::X), [image]).contains("mirrored\" no longer follows"));
    assert!(design.recipe(image).is_none() && design.recipe(wall).is_some());
    assert_eq!(design.shape(wall).point(0), xy(-9.0, 0.0));
}

#[test]
fn deleting_an_input_detaches_its_dependants_and_keeps_their_shapes() {
    let (mut design, profile) = everything_derived();
    let before = design.clone();
    assert_eq!(design.warnings_of(tools::Delete, [profile]).matches("is gone").count(), 6);
    assert!(design.objects().iter().all(|object| object.shape == *before.shape(object.id)));
    assert_eq!(design.derivations().count(), 3);
}

#[test]
fn a_step_that_fails_keeps_its_last_good_shape_and_recovers() {
    let mut design = Design::default();
    let ring = design.push(Curve::new(Spline::from_nurbs(&circle(10.0).looped().unwrap())).unwrap()).id;
    let inner = design.derive(tools::Offset::by(6.0), [ring]);
    let tube = design.derive(tools::Extrude::by(DVec3::Z), [inner]);
    assert!(design.warnings_of(tools::Scale::by(0.5), [ring]).contains("keeps its last good shape: nothing is left"));
    assert!(design.failure(inner).is_some());
    assert_close(design.area(tube), 8.0 * PI, 1e-3);
    assert_eq!(design.warnings_of(tools::Scale::by(4.0), [ring]), "");
    assert_eq!(design.failure(inner), None);
    assert_close(design.area(tube), 28.0 * PI, 1e-3);
}

#[test]
fn a_result_gains_and_loses_pieces_and_what_follows_it_takes_them_all() {
    let mut design = Design::default();
    let outline = dumbbell(&mut design);
    let inner = design.derive(tools::Offset::by(1.0), [outline]);
    let wall = design.derive(tools::Extrude::by(DVec3::Z), [inner]);
    let loft = design.derive(tools::Loft::default(), [outline, inner]);
    let offset_by = |distance| Edit::new(tools::Offset::by(distance), [outline]).within(1e-4);

    let outcome = design.revise(inner, &offset_by(3.0)).unwrap();
    assert_eq!((design.pieces(inner).count(), design.pieces(wall).count(), outcome.made.len()), (2, 2, 2));
    assert!(design.failure(loft).unwrap().contains("is in 2 pieces"));

    let mut without_a_piece = design.clone();
    let warnings = without_a_piece.warnings_of(tools::Delete, [outcome.made[0]]);
    assert!(warnings.contains("no longer follows") && warnings.contains("several plain shapes"), "{warnings}");
    assert_eq!(without_a_piece.objects().len(), design.objects().len() - 1);
    let mut detached = design.clone();
    detached.warnings_of(tools::Detach, [inner]);
    assert_eq!(detached.ids(), design.ids());

    design.revise(inner, &offset_by(1.0)).unwrap();
    assert_eq!((design.ids(), design.failure(loft)), (vec![outline, inner, wall, loft], None));
}

#[test]
fn a_recipe_cannot_be_made_to_follow_itself() {
    let mut design = Design::default();
    let profile = design.draw(Family::OpenUniform, &WAVE);
    let first = design.derive(tools::Mirror::across(DVec3::X), [profile]);
    let second = design.derive(tools::Mirror::across(DVec3::Y), [first]);
    let before = design.clone();
    let refusal = design.revise(first, &Edit::new(tools::Mirror::default(), [second])).unwrap_err();
    assert!(refusal.to_string().contains("follow itself") && design == before);
}

#[test]
fn a_curve_that_is_pinned_to_a_result_follows_it_and_takes_its_own_dependants_along() {
    let mut design = Design::default();
    let source = design.draw(Family::Bezier, &[[-10, 0], [-20, 5], [-30, 0]]);
    design.derive(tools::Mirror::across(DVec3::X), [source]);
    let tail = design.draw(Family::Bezier, &[[30, 0], [40, 0], [50, 10], [60, 0]]);
    let wall = design.derive(tools::Extrude::by(DVec3::Z), [tail]);
    design.warnings_of(tools::Pin::new(0.0, Level::G1), [tail]);
    assert_eq!(design.warnings_of(tools::MovePoint::new(2, xy(-32.0, 4.0)), [source]), "");
    assert_near(design.shape(wall).point(0), xy(32.0, 4.0), 1e-12);
    assert!(design.holds(design.pins[0]));
    assert_all_fresh(&design);
}

#[test]
fn a_pin_stays_on_its_own_curve_beside_a_copy_in_the_same_place() {
    let mut design = Design::default();
    let points = [[0, 0], [10, 5], [20, 0], [30, 5], [40, 0]];
    let copy = design.draw(Family::Hermite, &points);
    let pinned = design.draw(Family::Hermite, &points);
    design.warnings_of(tools::Pin::new(3.0, Level::G1), [pinned]);
    design.warnings_of(tools::Split::at(1.0), [pinned]);
    assert_eq!(design.pins.len(), 1);
    assert!(!design.pins[0].site.objects().contains(&copy));
}

#[test]
fn a_curve_cannot_be_pinned_to_its_own_image() {
    let mut design = Design::default();
    let half = design.draw(Family::Bezier, &[[0, 0], [10, 5], [20, 0]]);
    design.derive(tools::Mirror::across(DVec3::X), [half]);
    let refusal = design.edit(&Edit::new(tools::Pin::new(0.0, Level::G1), [half])).unwrap_err();
    assert!(refusal.to_string().contains("one side follows the other"));
}

#[test]
fn an_import_in_other_units_follows_its_own_copies_at_its_true_size() {
    let (mut inches, _) = everything_derived();
    inches.units = Units::Inches;
    let (mut design, profile) = everything_derived();
    let added = design.merge(&inches).unwrap();
    let areas = added.iter().zip(inches.objects()).filter_map(|(&id, object)| Some((id, object.surface()?.area())));
    let outcome = design.edit(&Edit::new(tools::InsertKnot::at(0.5), [added[0]])).unwrap();
    assert!(outcome.changed.iter().all(|id| added.contains(id)) && !outcome.changed.contains(&profile));
    for (id, area) in areas {
        assert_close(design.area(id) / area, 25.4 * 25.4, 1.0);
    }
}

#[test]
fn the_pieces_of_a_split_input_are_each_followed_unless_the_follower_is_followed() {
    let mut design = Design::default();
    let profile = design.draw(Family::OpenUniform, &WAVE);
    let vase = design.derive(tools::Revolve::around(DVec3::Y), [profile]);
    let whole = design.area(vase);
    let mut with_image = design.clone();

    assert_eq!(design.warnings_of(tools::Split::at(0.7), [profile]), "");
    let lid = *design.ids().last().unwrap();
    assert_close(design.area(vase) + design.area(lid), whole, 1e-6 * whole);
    assert_all_fresh(&design);

    with_image.derive(tools::Mirror::default(), [vase]);
    assert!(with_image.warnings_of(tools::Split::at(0.7), [profile]).contains("follows only the first piece"));
}
