//! The tools that build on curves, against closed forms, on curves as people really make them.

use std::f64::consts::TAU;

use glam::DVec3;

use super::checked_tests::design_of;
use super::{Edit, tools};
use crate::analysis::{Level, Locator};
use crate::nurbs::NurbsCurve;
use crate::testing::*;

/// An awkward curve under one of the similarities, with the map and its scale.
fn placed(seed: u64, closed: bool) -> (NurbsCurve, glam::DAffine3, f64) {
    let (map, scale) = similarities()[seed as usize / 2 % 4];
    let curve = awkward_curve(&mut Dice::new(seed), closed);
    (curve.mapped(|point| map.transform_point3(point)).unwrap(), map, scale)
}

#[test]
fn an_extrusion_has_the_area_of_its_length_times_its_height() {
    for seed in cases(16) {
        let (curve, _, scale) = placed(seed, seed % 2 == 0);
        let length = dense_polyline(&curve, 400).windows(2).map(|side| side[0].distance(side[1])).sum::<f64>();
        let (mut design, ids) = design_of([curve]);
        let made = design.edit(&Edit::new(tools::Extrude::by(DVec3::Z * 7.0 * scale), ids)).unwrap().made;
        let area = design.get(made[0]).unwrap().surface().unwrap().area();
        assert!((area / (7.0 * scale * length) - 1.0).abs() < 2e-4, "seed {seed}");
    }
}

#[test]
fn a_revolution_has_the_area_that_pappus_gives() {
    for seed in cases(16) {
        let (curve, map, _) = placed(seed, seed % 2 == 0);
        let through = map.transform_point3(xy(-60.0, 0.0));
        let axis = map.transform_vector3(DVec3::Y).normalize();
        let band = |side: &[DVec3]| {
            TAU * (side[0].midpoint(side[1]) - through).reject_from(axis).length() * side[0].distance(side[1])
        };
        let expected: f64 = dense_polyline(&curve, 400).windows(2).map(band).sum();
        let (mut design, ids) = design_of([curve]);
        let outcome = design.edit(&Edit::new(tools::Revolve { axis, through, degrees: 360.0 }, ids)).unwrap();
        let area = design.get(outcome.made[0]).unwrap().surface().unwrap().area();
        assert!((area / expected - 1.0).abs() < 2e-4 && outcome.warnings.is_empty(), "seed {seed}");
    }
}

#[test]
fn a_coons_patch_has_the_quarters_of_a_loop_for_its_edges_in_any_order() {
    for seed in cases(16) {
        let (curve, _, scale) = placed(seed, true);
        let mut quarters = [[0.0, 0.23], [0.51, 0.78], [0.23, 0.51], [0.78, 1.0]]
            .map(|shares| curve.trimmed(shares.map(|share| parameter(&curve, share))).unwrap());
        quarters[seed as usize % 4] = quarters[seed as usize % 4].reversed().unwrap();
        let (mut design, ids) = design_of(quarters);
        let made =
            design.edit(&Edit::new(tools::Coons, ids)).unwrap_or_else(|error| panic!("seed {seed}: {error}")).made;
        let borders = design.get(made[0]).unwrap().surface().unwrap().borders();
        let locator = Locator::new(&curve);
        for point in borders.iter().flat_map(|border| dense_polyline(&border.curve, 5)) {
            assert!(locator.closest(point).distance < 1e-6 * scale, "seed {seed}");
        }
        let length: f64 = borders.iter().map(|border| border.curve.length()).sum();
        assert!((length - curve.length()).abs() < 1e-5 * scale, "seed {seed}");
    }
}

#[test]
fn a_blend_leaves_both_curves_along_their_last_chords() {
    for seed in cases(16) {
        let (first, map, _) = placed(seed, false);
        let second = awkward_curve(&mut Dice::new(seed + 1000), false);
        let second = second.mapped(|point| map.transform_point3(point + xy(150.0, 0.0))).unwrap();
        let (mut design, ids) = design_of([first.clone(), second.clone()]);
        let made = design.edit(&Edit::new(tools::Blend::new(Level::G1), ids)).unwrap().made;
        let blend = dense_polyline(design.get(made[0]).unwrap().nurbs().unwrap(), 2000);
        let size = first.bounds().size();
        let chords = |line: &[DVec3]| {
            let last = line[line.len() - 1];
            let is_clear = |end: DVec3| move |point: &&DVec3| point.distance(end) > 1e-5 * size;
            let next = *line.iter().find(is_clear(line[0])).unwrap();
            let previous = *line.iter().rfind(is_clear(last)).unwrap();
            [(line[0], (next - line[0]).normalize()), (last, (previous - last).normalize())]
        };
        for ((end, inward), curve) in chords(&blend).into_iter().zip([&first, &second]) {
            let continues = |(own, back): (DVec3, DVec3)| own.distance(end) < 1e-8 * size && back.dot(inward) < -0.999;
            assert!(chords(&dense_polyline(curve, 2000)).into_iter().any(continues), "seed {seed}");
        }
    }
}

#[test]
fn matching_a_corner_leaves_it_in_place_with_one_direction() {
    for seed in cases(24) {
        let (curve, _, scale) = placed(seed, seed % 2 == 0);
        if curve.degree() < 3 {
            continue;
        }
        let u = parameter(&curve, 0.43);
        let cornered = curve.with_knots_added(&[u; 3]).unwrap();
        let at = cornered.at(u);
        let handle = cornered.points().iter().position(|point| point.distance(at) < 1e-7 * scale).unwrap() + 1;
        let (mut design, ids) = design_of([cornered.clone()]);
        let bent = cornered.points()[handle] + xy(1.0, -2.0) * scale;
        design.edit(&Edit::new(tools::MovePoint::new(handle, bent), ids.clone())).unwrap();
        design
            .edit(&Edit::new(tools::Match::new(u, Level::G2), ids))
            .unwrap_or_else(|error| panic!("seed {seed}: {error}"));
        let matched = design.objects()[0].nurbs().unwrap();
        let [before, here, after] = [-1e-4, 0.0, 1e-4].map(|step| matched.at(u + step));
        assert_near(here, at, 1e-5 * scale);
        assert!((here - before).normalize().dot((after - here).normalize()) > 0.9999, "seed {seed}");
    }
}
