use std::f64::consts::PI;

use glam::{DAffine3, DVec3};
use proptest::prelude::*;

use super::{Brep, Plane, SurfaceLocator};
use crate::mesh::{Fineness, Welded};
use crate::numbers::steps;
use crate::nurbs::{NurbsCurve, NurbsSurface};
use crate::testing::*;

fn revolved(center: DVec3, radius: f64, angles: [f64; 2], map: DAffine3) -> Brep {
    let profile = NurbsCurve::arc(center, [DVec3::X * radius, DVec3::Z * radius], angles).unwrap();
    let surface = NurbsSurface::revolved(&profile, DVec3::ZERO, DVec3::Z, 360.0).unwrap();
    Brep::of_surfaces(&[surface]).unwrap().mapped(map).unwrap()
}

fn sphere(radius: f64, map: DAffine3) -> Brep {
    revolved(DVec3::ZERO, radius, [-PI / 2.0, PI / 2.0], map)
}

fn torus(map: DAffine3) -> Brep {
    revolved(DVec3::X * 30.0, 10.0, [0.0, 2.0 * PI], map)
}

fn cylinder(radius: f64, map: DAffine3) -> Brep {
    let rim = circle(radius).mapped(|point| point - DVec3::Z * 20.0).unwrap();
    Brep::of_surfaces(&[NurbsSurface::extruded(&rim, DVec3::Z * 40.0).unwrap()]).unwrap().mapped(map).unwrap()
}

fn length_met(a: &Brep, b: &Brep, scale: f64) -> f64 {
    let meetings = a.meetings(b, 1e-3 * scale).unwrap();
    assert!(meetings.deviation.distance <= 1e-3 * scale && meetings.dead_ends.is_empty(), "{:?}", meetings.dead_ends);
    meetings.curves().unwrap().iter().map(NurbsCurve::length).sum::<f64>() / scale
}

fn cutter(brep: &Brep, origin: DVec3, normal: DVec3, map: DAffine3) -> Brep {
    brep.cutter_in(Plane { origin: map.transform_point3(origin), normal: map.transform_vector3(normal).normalize() })
        .unwrap()
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn no_point_of_a_dense_grid_is_nearer_than_the_closest(surface in any_surface(), target in any_point()) {
        let target = target + surface.bounds().center();
        let [us, vs] = surface.domain().map(|domain| Vec::from_iter(steps(domain, 120)));
        let nearest = surface.grid_points(&us, &vs).iter().map(|point| point.distance(target)).fold(f64::INFINITY, f64::min);
        prop_assert!(SurfaceLocator::new(&surface).closest(target).distance <= nearest + 1e-9);
    }

    #[test]
    fn two_spheres_part_into_their_caps_wherever_the_seams_are(way in any_point()) {
        let [a, b] = [DVec3::ZERO, way.normalize() * 12.0].map(|center| sphere(10.0, DAffine3::from_translation(center)));
        let parts = a.parts(&a.meetings(&b, 1e-3).unwrap()).unwrap();
        let mut areas = Vec::from_iter(parts.iter().map(|part| part.measures().area));
        areas.sort_by(f64::total_cmp);
        prop_assert!(areas.len() == 2 && (areas[0] - 80.0 * PI).abs() < 0.02 && (areas[1] - 320.0 * PI).abs() < 0.02, "{areas:?}");
    }
}

#[test]
fn closed_surfaces_have_their_closed_form_measures_and_closed_meshes() {
    for (map, scale) in placements() {
        for (brep, area, volume) in
            [(sphere(10.0, map), 400.0 * PI, 4000.0 * PI / 3.0), (torus(map), 1200.0 * PI * PI, 6000.0 * PI * PI)]
        {
            for brep in [brep.without_seams().unwrap().unwrap(), brep] {
                let measures = brep.measures();
                assert_close(measures.area / scale.powi(2), area, 1e-6 * area);
                assert_close(measures.volume.unwrap().size / scale.powi(3), volume, 1e-6 * volume);
                assert_near(measures.volume.unwrap().centroid, map.translation, 1e-5 * scale);
                let mesh = Welded::new(&[brep.mesh(Fineness::new(0.1 * scale, 1.0)).unwrap()], 0.0);
                assert!(mesh.open_edges().is_empty() && mesh.crowded_edges().is_empty());
            }
        }
    }
}

#[test]
fn sections_through_poles_along_seams_and_at_a_tangent_have_their_closed_form_lengths() {
    let slanted = DVec3::new(0.0, -1.0, 8.0_f64.sqrt());
    for (map, scale) in placements() {
        let [ball, ring] = [sphere(10.0, map), torus(map)];
        let cases = [
            (&ball, DVec3::ZERO, DVec3::Y, 20.0),
            (&ball, DVec3::ZERO, DVec3::new(1.0, 1.0, 0.0), 20.0),
            (&ball, DVec3::Z * 9.99, DVec3::Z, 2.0 * (100.0 - 9.99_f64 * 9.99).sqrt()),
            (&ring, DVec3::ZERO, DVec3::Y, 40.0),
            (&ring, DVec3::Z * 10.0, DVec3::Z, 60.0),
            // Villarceau's two circles, which cross twice.
            (&ring, DVec3::ZERO, slanted, 120.0),
        ];
        for (brep, origin, normal, half_turns) in cases {
            assert_close(length_met(brep, &cutter(brep, origin, normal, map), scale), half_turns * PI, 0.01);
        }
    }
}

#[test]
fn vivianis_curve_parts_a_sphere_in_three() {
    for (map, scale) in placements() {
        let [ball, tube] = [sphere(10.0, map), cylinder(5.0, map * DAffine3::from_translation(DVec3::X * 5.0))];
        assert_close(length_met(&ball, &tube, scale), 76.4040, 0.01);
        let parts = ball.parts(&ball.meetings(&tube, 1e-3 * scale).unwrap()).unwrap();
        let mut areas = Vec::from_iter(parts.iter().map(|part| part.measures().area / scale.powi(2)));
        areas.sort_by(f64::total_cmp);
        assert_eq!(areas.len(), 3, "{areas:?}");
        assert_close(areas[0], 100.0 * (PI - 2.0), 0.05);
        assert_close(areas[1], 100.0 * (PI - 2.0), 0.05);
    }
}

#[test]
fn touching_and_coinciding_are_told_from_crossing() {
    let ball = sphere(10.0, DAffine3::IDENTITY);
    let way = DVec3::new(2.0, 3.0, 6.0) / 7.0;
    let touching = ball.meetings(&sphere(4.0, DAffine3::from_translation(way * 14.0)), 1e-3).unwrap();
    assert_eq!((touching.pieces().count(), touching.touches.len()), (0, 1));
    assert_near(touching.touches[0], way * 10.0, 1e-6);
    let same = ball.meetings(&sphere(10.0, DAffine3::from_rotation_x(1.0)), 1e-3).unwrap();
    assert_eq!((same.pieces().count(), same.overlaps.len()), (0, 1));
    assert_close(length_met(&ball, &cylinder(10.0, DAffine3::IDENTITY), 1.0), 20.0 * PI, 1e-6);
}

#[test]
fn a_ball_displaces_its_cap() {
    let ball = sphere(10.0, DAffine3::from_rotation_y(0.4));
    for (z, depth) in [(-12.0, 0.0), (-6.0, 4.0), (0.0, 10.0), (15.0, 20.0)] {
        let displacement = ball.displacement(z).unwrap();
        assert_close(displacement.volume.size, PI * depth * depth * (30.0 - depth) / 3.0, 1e-2);
        assert!(!displacement.is_open);
    }
    assert_near(ball.displacement(0.0).unwrap().volume.centroid, DVec3::Z * -3.75, 1e-4);
}

/// Lying along x, with a radius of 10 and a length of 40. Its lids' edges are `looseness` off them.
fn log(roll: f64, looseness: f64) -> Brep {
    let mut faces = cylinder(10.0, DAffine3::IDENTITY).faces().to_vec();
    for z in [-20.0, 20.0] {
        let rim = circle(10.0).mapped(|point| point.with_z(z)).unwrap().clamped().unwrap();
        let plane = Plane { origin: DVec3::Z * (z + looseness), normal: DVec3::Z };
        faces.extend(super::plane_faces(plane, &[vec![rim]]).unwrap());
    }
    let map = DAffine3::from_rotation_y(PI / 2.0) * DAffine3::from_rotation_z(roll);
    Brep::sewn(faces, 0.0).unwrap().mapped(map).unwrap()
}

#[test]
fn a_log_displaces_its_segment_however_shallow() {
    for (roll, looseness) in [(0.0, 0.0), (0.06, 0.0), (1.0, 0.0), (1.0, 4e-4)] {
        let log = log(roll, looseness);
        for depth in [0.002, 0.02, 7.0, 19.99] {
            let half_angle = (1.0 - depth / 10.0_f64).acos();
            let expected = 40.0 * 100.0 * (half_angle - (2.0 * half_angle).sin() / 2.0);
            assert_close(log.displacement(depth - 10.0).unwrap().volume.size / expected, 1.0, 2e-3);
            let water = cutter(&log, DVec3::Z * (depth - 10.0), DVec3::Z, DAffine3::IDENTITY);
            assert_close(length_met(&log, &water, 1.0), 80.0 + 40.0 * half_angle.sin(), 0.01);
        }
    }
}
