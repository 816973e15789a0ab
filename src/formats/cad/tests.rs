use std::f64::consts::{PI, TAU};

use glam::{DAffine3, DVec3};

use super::*;
use crate::background::Progress;
use crate::brep::{Brep, EdgeKind, Measures};
use crate::mesh::{Fineness, Welded};
use crate::testing::*;

/// Anticlockwise as seen from the tip of the axis.
fn ring(center: DVec3, axis: DVec3, radius: f64, start: f64) -> NurbsCurve {
    let axes = [DVec3::X, DVec3::Y].map(|way| frame(center, axis, None).transform_vector3(way) * radius);
    NurbsCurve::arc(center, axes, [start, start + TAU]).unwrap()
}

fn level_ring(z: f64, radius: f64, turn: f64) -> NurbsCurve {
    ring(DVec3::Z * z, DVec3::Z * turn, radius, 0.3 * z)
}

fn face(surface: CadSurface, loops: Vec<Vec<NurbsCurve>>, map: DAffine3) -> Listed {
    let placed = |curve: NurbsCurve| curve.mapped(|point| map.transform_point3(point)).unwrap();
    let loops = loops.into_iter().map(|curves| curves.into_iter().map(placed).collect()).collect();
    let boundaries = vec![Boundary::Edges { loops, tips: Vec::new() }];
    (String::new(), Ok(CadFace { surface, boundaries, is_reversed: false }))
}

fn sewn(faces: Vec<Listed>) -> Brep {
    let mut warnings = Warnings::default();
    let faces = build(faces, &mut warnings, &Progress::default()).unwrap().concat();
    assert_eq!(warnings.into_sentences(), [""; 0]);
    Brep::sewn(faces, 0.0).unwrap()
}

/// Each placement with its frame, which does not scale, and its scale.
fn everywhere() -> impl Iterator<Item = (DAffine3, DAffine3, f64)> {
    placements()
        .into_iter()
        .map(|(map, scale)| (map, frame(map.translation, map.matrix3.z_axis, Some(map.matrix3.x_axis)), scale))
}

#[track_caller]
fn assert_area(brep: &Brep, scale: f64, area: f64) {
    assert_close(brep.measures().area / (area * scale * scale), 1.0, 2e-5);
}

#[test]
fn a_cylinder_between_two_circles_is_one_face_whichever_way_they_run() {
    for (map, frame, scale) in everywhere() {
        for turns in [[1.0, -1.0], [-1.0, 1.0], [1.0, 1.0]] {
            let rims = vec![vec![level_ring(0.0, 2.0, turns[0])], vec![level_ring(5.0, 2.0, turns[1])]];
            let lid = |z: f64| {
                let plane = CadSurface::Plane(frame * DAffine3::from_translation(DVec3::Z * z * scale));
                face(plane, vec![vec![level_ring(z, 2.0, 1.0)]], map)
            };
            let can = sewn(vec![face(CadSurface::cone(frame, 2.0 * scale, 0.0), rims, map), lid(0.0), lid(5.0)]);
            assert_eq!(can.faces().len(), 3);
            assert_close(can.measures().volume.unwrap().size / scale.powi(3), 20.0 * PI, 1e-3);
            assert!(can.faces()[0].is_whole());
        }
    }
}

#[test]
fn a_cone_with_one_circle_goes_on_to_its_tip() {
    for (map, frame, scale) in everywhere() {
        let cone = CadSurface::cone(frame, 3.0 * scale, -0.75);
        assert_area(&sewn(vec![face(cone, vec![vec![level_ring(0.0, 3.0, 1.0)]], map)]), scale, 15.0 * PI);
    }
}

#[test]
fn a_circle_on_a_sphere_bounds_the_side_on_its_left() {
    for (map, frame, scale) in everywhere() {
        // The second passes through a pole of the file's frame.
        for axis in [DVec3::Z, DVec3::new(0.6, 0.0, 0.8), DVec3::X] {
            for (turn, height) in [(1.0, 1.0), (-1.0, 9.0)] {
                let sphere = CadSurface::Sphere { frame, radius: 5.0 * scale };
                let cap = sewn(vec![face(sphere, vec![vec![ring(axis * 4.0, axis * turn, 3.0, 1.0)]], map)]);
                assert_area(&cap, scale, TAU * 5.0 * height);
            }
        }
    }
}

#[test]
fn two_circles_on_a_torus_bound_the_narrow_band_or_the_wide_one() {
    for (map, frame, scale) in everywhere() {
        // By Pappus, from the outer equator to the top.
        let quarter = TAU * 2.0 * (10.0 * PI / 2.0 + 2.0);
        for (turn, area) in [(1.0, quarter), (-1.0, TAU * TAU * 20.0 - quarter)] {
            let rims = vec![vec![level_ring(0.0, 12.0, turn)], vec![level_ring(2.0, 10.0, -turn)]];
            let band = sewn(vec![face(CadSurface::torus(frame, 10.0 * scale, 2.0 * scale), rims, map)]);
            assert_area(&band, scale, area);
            assert_eq!(band.faces().len(), 1);
        }
    }
}

#[test]
fn a_seam_edge_of_the_file_may_lie_anywhere_on_a_closed_spline() {
    let tube = CadSurface::cone(DAffine3::IDENTITY, 2.0, 0.0).part([[0.0, TAU], [0.0, 5.0]]).unwrap().surface;
    for angle in [0.0, 1.0] {
        let [low, high] = [0.0, 5.0].map(|z| ring(DVec3::Z * z, DVec3::Z, 2.0, angle));
        let up = NurbsCurve::bezier(&[low.points()[0], high.points()[0]]).unwrap();
        let around = vec![low, up.clone(), high.reversed().unwrap(), up.reversed().unwrap()];
        let brep = sewn(vec![face(CadSurface::Spline(tube.clone()), vec![around], DAffine3::IDENTITY)]);
        assert_area(&brep, 1.0, 20.0 * PI);
        assert_close(
            brep.open_edges().map(|edge| crate::analysis::ArcLengthTable::new(edge).length()).sum(),
            8.0 * PI,
            1e-6,
        );
    }
}

#[test]
fn the_offset_of_a_cylinder_is_exact() {
    let wider = CadSurface::Offset { basis: CadSurface::cone(DAffine3::IDENTITY, 1.5, 0.0).into(), distance: 0.5 };
    let rims = vec![vec![level_ring(0.0, 2.0, 1.0)], vec![level_ring(5.0, 2.0, -1.0)]];
    assert_area(&sewn(vec![face(wider, rims, DAffine3::IDENTITY)]), 1.0, 20.0 * PI);
}

#[test]
fn the_parts_of_conics_are_exact() {
    let axes = [xy(3.0, 0.0), xy(0.0, 2.0)];
    for conic in [CadCurve::Hyperbola { center: xy(1.0, 1.0), axes }, CadCurve::Parabola { vertex: xy(1.0, 1.0), axes }]
    {
        let part = conic.between([conic.at(1.5), conic.at(-0.5)]).unwrap();
        for point in dense_polyline(&part, 9) {
            assert_near(conic.at(conic.parameter_of(point)), point, 1e-12);
        }
        assert_near(part.points()[0], conic.at(1.5), 1e-12);
    }
}

fn flat_face(corners: &[DVec3]) -> Listed {
    let sides: Vec<_> = (0..corners.len())
        .map(|at| NurbsCurve::bezier(&[corners[at], corners[(at + 1) % corners.len()]]).unwrap())
        .collect();
    let plane = crate::brep::Plane::through(&sides).unwrap();
    face(CadSurface::Plane(frame(plane.origin, plane.normal, None)), vec![sides], DAffine3::IDENTITY)
}

fn shared_edge(body: &crate::shapes::Body) -> crate::brep::JudgedEdge {
    body.edges(Default::default()).into_iter().find(|edge| !edge.kind.has_one_face()).unwrap()
}

#[test]
fn an_edge_has_its_angle_and_its_jump_in_curvature() {
    for (degrees, kind) in [(0.0, EdgeKind::Smooth), (2.0, EdgeKind::NearMiss), (60.0, EdgeKind::Sharp)] {
        let way = crate::numbers::turn(DVec3::Y, degrees) * DVec3::X;
        let wing = |way: DVec3| flat_face(&[DVec3::ZERO, DVec3::Y, DVec3::Y + way, way]);
        let body = crate::shapes::Body::new(sewn(vec![wing(DVec3::NEG_X), wing(way)]), None);
        let shared = shared_edge(&body);
        assert_eq!(shared.kind, kind);
        assert_close(shared.jumps.degrees, degrees, 1e-9);
    }
    let bend = CadSurface::cone(DAffine3::IDENTITY, 1.0, 0.0).part([[0.0, 1.0], [0.0, 1.0]]).unwrap().surface;
    let bend = CadFace { surface: CadSurface::Spline(bend), boundaries: vec![Boundary::Natural], is_reversed: false };
    let flat = flat_face(&[DVec3::X, DVec3::ONE.with_y(0.0), DVec3::ONE.with_y(-1.0), xy(1.0, -1.0)]);
    let shared = shared_edge(&crate::shapes::Body::new(sewn(vec![(String::new(), Ok(bend)), flat]), None));
    assert_eq!(shared.kind, EdgeKind::CurvatureJump);
    assert_close(shared.jumps.curvature, 1.0, 1e-9);
}

#[test]
fn a_face_whose_edges_cross_still_meshes_closed() {
    // The two rims of a sliver have changed places half way along.
    let rim = [xy(0.0, 0.0), xy(4.0, 1e-3), xy(6.0, -2e-3), xy(9.0, 0.0), xy(6.0, 1e-3), xy(4.0, -1e-4)];
    let tip = DVec3::new(5.0, 0.0, 4.0);
    let mut faces = vec![flat_face(&rim)];
    faces.extend((0..6).map(|at| flat_face(&[rim[at], rim[(at + 1) % 6], tip])));
    let mesh = sewn(faces).mesh(Fineness::new(0.01, 1.0)).unwrap();
    assert_close(Measures::of_mesh(&mesh, false).area, 36.0, 0.1);
    assert!(Welded::new(&[mesh], 0.0).open_edges().is_empty());
}

#[test]
fn an_edge_that_is_shorter_than_its_corner_is_loose_stays_in_its_loop() {
    let side = |from: DVec3, to: DVec3| NurbsCurve::bezier(&[from, to]).unwrap();
    let [short_from, short_to] = [xy(10.0, 0.0), xy(10.0, 1e-3)];
    // The first edge ends where the short one does.
    let sides = vec![
        side(DVec3::ZERO, short_to),
        side(short_from, short_to),
        side(short_to, xy(0.0, 10.0)),
        side(xy(0.0, 10.0), DVec3::ZERO),
    ];
    let brep = sewn(vec![face(CadSurface::Plane(DAffine3::IDENTITY), vec![sides], DAffine3::IDENTITY)]);
    assert_eq!(brep.faces()[0].loops.iter().map(Vec::len).collect::<Vec<_>>(), [4]);
}

#[test]
fn a_ball_with_a_hole_is_the_side_that_has_the_seam_whichever_way_the_hole_runs() {
    for (map, frame, scale) in everywhere() {
        for turn in [1.0, -1.0] {
            let seam = NurbsCurve::arc(DVec3::ZERO, [DVec3::X * 5.0, DVec3::Z * 5.0], [-PI / 2.0, PI / 2.0]).unwrap();
            let loops =
                vec![vec![seam.reversed().unwrap(), seam], vec![ring(DVec3::Y * 4.0, DVec3::Y * turn, 3.0, 1.0)]];
            let ball = CadSurface::Sphere { frame, radius: 5.0 * scale };
            let spline = CadSurface::Spline(ball.whole().unwrap().surface);
            for surface in [ball, spline] {
                assert_area(&sewn(vec![face(surface, loops.clone(), map)]), scale, TAU * 5.0 * 9.0);
            }
        }
    }
}

#[test]
fn a_thin_ring_has_its_hole_wherever_its_circles_start() {
    for start in [0.0, 0.06, 0.2, 1.0] {
        let rims = vec![vec![ring(DVec3::ZERO, DVec3::Z, 50.0, 0.0)], vec![ring(DVec3::ZERO, -DVec3::Z, 49.99, start)]];
        let brep = sewn(vec![face(CadSurface::Plane(DAffine3::IDENTITY), rims, DAffine3::IDENTITY)]);
        assert_eq!(brep.faces().len(), 1);
        assert_close(brep.measures().area, PI * (50.0 * 50.0 - 49.99 * 49.99), 1e-3);
    }
}

#[test]
fn a_stub_that_only_one_face_has_leaves_a_solid_closed() {
    let [a, b, c, tip] = [DVec3::ZERO, DVec3::X, DVec3::Y, DVec3::Z].map(|corner| corner * 6.0);
    let faces = [&[a, c, b][..], &[a, b, tip], &[c, a, tip], &[b, b.lerp(c, 1e-5), c, tip]].map(flat_face);
    let faces = build(faces.into(), &mut Warnings::default(), &Progress::default()).unwrap().concat();
    let brep = Brep::sewn(faces, 1e-3).unwrap();
    assert_close(brep.measures().volume.unwrap().size, 36.0, 1e-6);
    assert!(Welded::new(&[brep.mesh(Fineness::new(0.01, 1.0)).unwrap()], 0.0).open_edges().is_empty());
}
