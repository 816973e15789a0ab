use std::f64::consts::PI;

use glam::{DMat4, DQuat, DVec4};
use proptest::prelude::*;

use super::classify::{Class, classify};
use super::*;
use crate::mesh::Welded;
use crate::numbers::steps;
use crate::testing::*;

fn solid(primitive: Primitive) -> Solid {
    Solid::new(primitive, DAffine3::IDENTITY).unwrap()
}

fn samples(solid: &Solid) -> Vec<DVec3> {
    let parameters = || steps([0.0, 1.0], 7).flat_map(|u| steps([0.0, 1.0], 7).map(move |v| [u, v]));
    solid.sheets().iter().flat_map(|sheet| parameters().map(|shares| sheet.at(sheet.place_at(shares)))).collect()
}

#[track_caller]
fn assert_on_quadric(matrix: DMat4, points: Vec<DVec3>) {
    for point in points.into_iter().map(|point| point.extend(1.0)) {
        // Each coordinate is known to a share of the largest, and so the terms are measured with that.
        let size = DVec3::splat(point.abs().max_element()).extend(1.0);
        assert_close(point.dot(matrix * point), 0.0, 1e-12 * size.dot(matrix.abs() * size));
    }
}

/// The volume, and Euler's number.
fn closed(mesh: Mesh) -> (f64, isize) {
    let welded = Welded::new(std::slice::from_ref(&mesh), 0.0);
    assert!(Welded::is_closed(&welded.parts[0]));
    let facing = |&triangle: &[u32; 3]| {
        let [a, b, c] = mesh.corners(triangle);
        (b - a).cross(c - a).dot(mesh.vertices[triangle[0] as usize].normal)
    };
    assert!(
        mesh.triangles.iter().map(facing).sum::<f64>() > 1.9 * mesh.area(),
        "the triangles face the way of the normals"
    );
    (welded.volume(&welded.parts[0]), welded.points.len() as isize - welded.parts[0].len() as isize / 2)
}

fn blob(falloff: Falloff, threshold: f64, balls: &[(f64, f64, f64)]) -> Solid {
    let balls = balls.iter().map(|&(x, radius, strength)| Ball { center: DVec3::X * x, radius, strength }).collect();
    solid(Primitive::Blob(Blob { falloff, threshold, balls }))
}

#[test]
fn every_named_quadric_and_the_torus_satisfy_their_equations() {
    for solid in Primitive::samples().into_iter().filter(|primitive| primitive.matrix().is_some()).map(solid) {
        assert_on_quadric(solid.primitive().matrix().unwrap(), samples(&solid));
    }
    for point in samples(&solid(Primitive::Torus(Torus { major: 8.0, minor: 3.0, aspect: 0.5 }))) {
        assert_close(((point.truncate().length() - 8.0) / 3.0).powi(2) + (point.z / 1.5).powi(2), 1.0, 1e-12);
    }
}

#[test]
fn closed_shapes_mesh_watertight_with_their_volume_even_in_a_mirror() {
    let radii = DVec3::new(2.0, 3.0, 5.0);
    for (primitive, volume, euler) in [
        (Primitive::Quadric(Quadric { kind: QuadricKind::Ellipsoid, radii, extent: 2.0, cut: None }), 40.0 * PI, 2),
        (Primitive::Torus(Torus { major: 50.0, minor: 0.1, aspect: 1.0 }), PI * PI, 0),
        (Primitive::Superellipsoid(Superellipsoid { radii, exponents: [1.0, 1.0] }), 40.0 * PI, 2),
        (Primitive::Superellipsoid(Superellipsoid { radii, exponents: [2.0, 2.0] }), 40.0, 2),
        (Primitive::Superellipsoid(Superellipsoid { radii, exponents: [0.01, 0.01] }), 240.0, 2),
        (Primitive::Superellipsoid(Superellipsoid { radii, exponents: [3.0, 3.0] }), 30.0 * 4.0 * PI / 35.0, 2),
    ] {
        let mirrored = Solid::new(primitive, DAffine3::from_scale(DVec3::new(-1.0, 1.0, 1.0))).unwrap();
        let found = closed(mirrored.export_mesh(None).unwrap().mesh);
        assert!(
            (found.0 / volume - 1.0).abs() < 0.005 && found.1 == euler,
            "{:?}: {found:?}, not {volume}",
            mirrored.primitive()
        );
    }
}

#[test]
fn balls_part_merge_and_carve() {
    let (volume, euler) =
        closed(blob(Falloff::Soft, 0.5, &[(0.0, 2.0, 1.0), (5000.0, 2.0, 1.0)]).export_mesh(None).unwrap().mesh);
    assert!((volume / (8.0 / 3.0 * PI) - 1.0).abs() < 0.005 && euler == 4, "{volume}, {euler}");
    for falloff in Falloff::ALL {
        assert_eq!(
            closed(blob(falloff, 0.5, &[(0.0, 2.0, 1.0), (1.4, 2.0, 1.0)]).export_mesh(Some(0.02)).unwrap().mesh).1,
            2
        );
        let hollow = blob(falloff, 0.2, &[(0.0, 4.0, 1.0), (0.0, 1.5, -2.0)]);
        assert_eq!(closed(hollow.export_mesh(Some(0.05)).unwrap().mesh).1, 4);
    }
}

#[test]
fn a_level_that_falls_exactly_on_the_lattice_still_closes() {
    let solid = blob(Falloff::Soft, 0.5, &[(0.0, 2.0, 1.0)]);
    let Primitive::Blob(blob) = solid.primitive() else { unreachable!() };
    assert_eq!((Falloff::Soft.at(0.5), closed(blob.contour(0.25).unwrap()).1), (0.5, 2));
}

#[test]
fn impossible_values_are_explained() {
    assert!(blob(Falloff::Gaussian, 3.0, &[(0.0, 1.0, 1.0)]).emptiness().unwrap().contains("below the threshold"));
    let negative = Solid::new(Primitive::Torus(Torus { major: 5.0, minor: -1.0, aspect: 1.0 }), DAffine3::IDENTITY);
    assert_eq!(negative.unwrap_err().to_string(), "the minor radius is -1; it must be above 0");
}

#[test]
fn a_cone_gives_every_conic_and_each_ends_on_its_rim() {
    for (height, tilt, name, count) in [
        (3.0, 20.0, "ellipse", 1),
        (3.0, 40.0, "ellipse", 1),
        (3.0, 45.0, "parabola", 1),
        (3.0, 50.0, "hyperbola", 1),
        (3.0, 55.0, "hyperbola", 2),
        (3.0, 80.0, "hyperbola", 2),
        (0.0, 70.0, "two crossing lines", 2),
        (0.0, 45.0, "one line", 1),
    ] {
        let cut = Some(Cut { point: DVec3::Z * height, angles: [tilt, 30.0] });
        let cone =
            solid(Primitive::Quadric(Quadric { kind: QuadricKind::Cone, radii: DVec3::splat(8.0), extent: 2.0, cut }));
        let section = cone.section().unwrap().unwrap();
        assert_eq!((section.name.as_str(), section.curves.len()), (name, count), "{tilt}");
        for curve in section.curves.iter().map(|curve| curve.nurbs()) {
            let points: Vec<DVec3> = steps(curve.domain(), 9).map(|u| curve.at(u)).collect();
            assert!(points.iter().all(|point| point.z.abs() < 8.0 + 1e-6));
            assert!(curve.ends_meet() || [points[0], points[9]].iter().all(|end| (end.z.abs() - 8.0).abs() < 1e-6));
            assert_on_quadric(cone.primitive().matrix().unwrap(), points);
        }
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn every_class_is_found_after_a_rotation_and_a_shift(axis in any_point(), shift in any_point(), radii in [0.5..4.0, 0.5..4.0, 0.5..4.0], factor in prop_oneof![Just(-3.0), Just(0.01)]) {
        let diagonal = |entries: [i8; 4]| DMat4::from_diagonal(DVec4::from_array(entries.map(f64::from)));
        let degenerate = [
            (Class::CrossingPlanes, diagonal([1, -1, 0, 0])),
            (Class::ParallelPlanes, diagonal([1, 0, 0, -1])),
            (Class::Plane, diagonal([1, 0, 0, 0])),
            (Class::Plane, classify::matrix([0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0])),
            (Class::Line, diagonal([1, 1, 0, 0])),
            (Class::Point, diagonal([1, 1, 1, 0])),
            (Class::Nothing, diagonal([1, 1, 1, 1])),
            (Class::Nothing, diagonal([1, 0, 0, 1])),
        ];
        for (class, unit) in QuadricKind::ALL.map(|kind| (Class::Proper(kind), kind.unit_matrix())).into_iter().chain(degenerate) {
            let radii = if class == Class::Proper(QuadricKind::Sphere) { [radii[0]; 3] } else { radii };
            let to_unit = DMat4::from_scale_rotation_translation(radii.into(), DQuat::from_scaled_axis(axis), shift).inverse();
            let matrix = to_unit.transpose() * unit * to_unit * factor;
            let [x, y, z, w] = (matrix * 2.0).to_cols_array_2d();
            let coefficients = [x[0] / 2.0, y[1] / 2.0, z[2] / 2.0, x[1], y[2], x[2], w[0], w[1], w[2], w[3] / 2.0];
            prop_assert_eq!(classify(coefficients).class, class);
            assert_on_quadric(matrix, samples(&solid(Primitive::General(GeneralQuadric { coefficients, corners: [shift - 9.0, shift + 9.0], cut: None }))));
        }
    }
}

#[test]
fn every_kind_of_ball_shows_the_curvature_of_a_sphere() {
    let radii = DVec3::splat(2.0);
    let round = [
        Primitive::Quadric(Quadric { kind: QuadricKind::Sphere, radii, extent: 2.0, cut: None }),
        Primitive::Superellipsoid(Superellipsoid { radii, exponents: [1.0; 2] }),
    ];
    for solid in round.map(|primitive| Solid::new(primitive, DAffine3::IDENTITY).unwrap()).into_iter().chain([blob(
        Falloff::Soft,
        0.5,
        &[(0.0, 4.0, 1.0)],
    )]) {
        solid.refine_now();
        let vertices = &solid.mesh().vertices;
        let right = vertices
            .iter()
            .filter(|vertex| (vertex.curvatures[0] - 0.25).abs() < 0.02 && (vertex.curvatures[1] + 0.5).abs() < 0.02);
        assert!(right.count() > vertices.len() * 9 / 10, "{:?}", solid.primitive());
    }
}
