//! The library, used as a program outside this crate uses it.

use std::collections::BTreeSet;
use std::f64::consts::PI;

use knotwork::build::{self, Ball, Conic, Falloff, QuadricKind, Solid};
use knotwork::{Along, DVec2, DVec3, Design, Edit, ExportOptions, Family, Level, PatchFamily, Placement, Side, tools};

const ZIGZAG: [[f64; 3]; 5] = [[0.0, 0.0, 0.0], [1.0, 2.0, 0.0], [3.0, 0.0, 0.0], [4.0, 3.0, 0.0], [6.0, 1.0, 0.0]];

#[track_caller]
fn assert_close(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "found {found}, expected {expected}");
}

fn net() -> Vec<Vec<DVec3>> {
    let row = |i: u8| (0..4).map(|j| DVec3::new(i.into(), j.into(), (i * j).into())).collect();
    (0..4).map(row).collect()
}

fn kinds(design: &Design) -> BTreeSet<&'static str> {
    design.objects().iter().map(|object| object.kind()).collect()
}

#[test]
fn every_kind_that_a_file_can_hold_can_be_built_without_one() {
    use QuadricKind::*;
    let mut design = Design::default();
    for family in [
        Family::Hermite,
        Family::Bezier,
        Family::Nurbs,
        Family::Uniform,
        Family::Cubic,
        Family::Cardinal,
        Family::Lagrange,
    ] {
        let mut curve = build::Curve::new(family, ZIGZAG);
        curve.tangents = (family == Family::Hermite).then(|| vec![DVec3::X; 5]);
        design.add("Curve", &curve).unwrap();
    }
    for family in [PatchFamily::Bezier, PatchFamily::BSpline, PatchFamily::Nurbs, PatchFamily::SixteenPoint] {
        let id = design.add("Saddle", &build::Patch::new(family, net())).unwrap();
        let middle = design.get(id).unwrap().surfaces()[0].point(0.5, 0.5).unwrap();
        assert_close(middle.distance(DVec3::new(1.5, 1.5, 2.25)), 0.0, 1e-12);
    }
    let corners = [[DVec3::ZERO, DVec3::Y], [DVec3::X, DVec3::ONE]];
    let [tangents_u, tangents_v, twists] = [DVec3::X, DVec3::Y, DVec3::ZERO].map(|vector| [[vector; 2]; 2]);
    design.add("Ferguson", &build::FergusonPatch { corners, tangents_u, tangents_v, twists }).unwrap();
    for conic in [
        Conic::Circle { center: DVec2::ONE, radius: 2.0 },
        Conic::Ellipse { center: DVec2::ONE, radii: [2.0, 1.0], degrees: 30.0 },
        Conic::Arc { start: DVec2::ZERO, apex: DVec2::ONE, end: DVec2::X, rho: 0.5 },
        Conic::Equation { coefficients: [1.0, 0.0, -1.0, 0.0, 0.0, -1.0], reach: 3.0 },
    ] {
        design.add("Conic", &conic).unwrap();
    }
    let mut helix = build::Formula::new(["r cos(t)", "r sin(t)", "4t"], [0.0, 2.0]);
    helix.sliders.push(("r".into(), 3.0));
    let helix = design.add("Helix", &helix).unwrap();
    assert_close(design.get(helix).unwrap().nurbs().unwrap().length(), 10.0, 1e-3);

    let radii = DVec3::splat(2.0);
    let quadrics = [
        Sphere,
        Ellipsoid,
        Cone,
        EllipticCylinder,
        ParabolicCylinder,
        HyperbolicCylinder,
        EllipticParaboloid,
        HyperbolicParaboloid,
        OneSheet,
        TwoSheets,
    ];
    let others = [
        Solid::GeneralQuadric {
            coefficients: [1.0, 1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, -1.0],
            box_from: -radii,
            box_to: radii,
        },
        Solid::Torus { major_radius: 3.0, minor_radius: 1.0 },
        Solid::Superellipsoid { radii, exponents: [0.5; 2] },
        Solid::Blob {
            field: Falloff::Soft,
            threshold: 0.5,
            balls: vec![Ball { center: DVec3::ZERO, radius: 2.0, strength: 1.0 }],
        },
    ];
    for solid in quadrics.map(|kind| Solid::Quadric { kind, radii }).into_iter().chain(others) {
        design.add("Solid", &solid).unwrap();
    }

    let mut saved = BTreeSet::new();
    for file in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/v1")).unwrap() {
        saved.extend(kinds(&knotwork::open(&file.unwrap().path()).unwrap().design));
    }
    assert_eq!(kinds(&design), saved);
}

#[test]
fn a_bad_description_is_refused_with_the_name_of_its_field() {
    let mut design = Design::default();
    let mut refusal = |change: fn(&mut build::Curve)| {
        let mut curve = build::Curve::new(Family::Cardinal, ZIGZAG);
        change(&mut curve);
        design.add("Curve", &curve).unwrap_err().to_string()
    };
    assert_eq!(refusal(|curve| curve.weights = Some(vec![2.0; 5])), "a shape of the kind cardinal has no weights");
    assert_eq!(refusal(|curve| curve.tension = Some(f64::NAN)), r#""tension": expected a number, found "NaN""#);
    assert!(refusal(|curve| curve.points.clear()).contains("at least 2 points"));
    assert!(design.objects().is_empty());
}

#[test]
fn a_torus_has_its_known_derivatives_normal_curvatures_and_volume() {
    let mut design = Design::default();
    let section = design.add("Section", &Conic::Circle { center: DVec2::new(3.0, 0.0), radius: 1.0 }).unwrap();
    let torus = design.edit(&Edit::new(tools::Revolve::around(DVec3::Y), [section]).following()).unwrap().made[0];
    let surface = &design.get(torus).unwrap().surfaces()[0];

    let (u, v, step) = (0.3, 0.6, 1e-5);
    let here = surface.derivatives(u, v).unwrap();
    let ahead = surface.derivatives(u + step, v).unwrap();
    assert_close(((ahead.point - here.point) / step).distance(here.du), 0.0, 1e-3);
    assert_close(((ahead.dv - here.dv) / step).distance(here.duv), 0.0, 1e-3);
    let from_axis = here.point.with_y(0.0);
    let outwards = here.point - 3.0 * from_axis.normalize();
    assert_close(surface.normal(u, v).unwrap().unwrap().dot(outwards).abs(), 1.0, 1e-12);
    assert_close(surface.curvature(u, v).unwrap().unwrap().gaussian, 1.0 - 3.0 / from_axis.length(), 1e-9);
    assert!(surface.normal(-1.0, v).is_err());

    assert_close(design.mesh(&[torus], None).unwrap().volume.unwrap() / (6.0 * PI * PI), 1.0, 5e-3);
    assert!(design.seams().len() == 8 && design.seams().iter().all(|seam| seam.grade.meets(Level::G2)));
    assert!(design.mesh(&[section], None).is_err() && design.mesh(&[torus], Some(f64::NAN)).is_err());

    design.replace(section, &Conic::Circle { center: DVec2::new(5.0, 0.0), radius: 2.0 }).unwrap();
    assert_close(design.mesh(&[torus], None).unwrap().area / (40.0 * PI * PI), 1.0, 5e-3);
}

#[test]
fn an_outcome_says_what_was_made_and_a_recipe_can_be_revised() {
    let mut design = Design::default();
    let line = design.add("Line", &build::Curve::new(Family::Bezier, [DVec3::ZERO, DVec3::X])).unwrap();
    let mut extrude = Edit::new(tools::Extrude::by(DVec3::Z), [line]).following();
    let wall = design.edit(&extrude).unwrap().made[0];
    assert_eq!(design.recipe(wall), Some(extrude));
    extrude = Edit::new(tools::Extrude::by(DVec3::Z * 4.0), [line]);
    assert_eq!(design.revise(wall, &extrude).unwrap().changed, [wall]);

    let mut isocurve = Edit::new(tools::Isocurve::at(Along::U, 0.5), [wall]);
    isocurve.placement = Placement::Copy;
    let upright = design.edit(&isocurve).unwrap().made[0];
    let curve = design.get(upright).unwrap().nurbs().unwrap();
    assert_close(curve.length(), 4.0, 1e-12);
    assert_eq!(curve.curvature(0.5, Side::After).unwrap(), Some(DVec3::ZERO));

    let outcome = design.edit(&Edit::new(tools::Split::at(0.25), [upright])).unwrap();
    assert_eq!((outcome.changed, design.joints()[0].objects), (vec![upright], [upright, outcome.made[0]]));

    let folder = tempfile::tempdir().unwrap();
    let warnings = knotwork::export(&design, &folder.path().join("lines.dxf"), ExportOptions::default()).unwrap();
    assert!(warnings[0].contains("Line extruded"), "{warnings:?}");
    assert_eq!(knotwork::open(&folder.path().join("lines.dxf")).unwrap().design.objects().len(), 3);
}

#[test]
fn the_branches_of_equations_become_curves() {
    let mut design = Design::default();
    let circle = build::Implicit::plane_curve("x^2 + y^2 = 4", [DVec2::splat(-3.0), DVec2::splat(3.0)]);
    let parallel =
        build::Implicit::space_curve("x^2 + y^2 + z^2 = 25", "z = 4", [DVec3::splat(-6.0), DVec3::splat(6.0)]);
    for (equation, radius) in [(circle, 2.0), (parallel, 3.0)] {
        let id = design.add("Equation", &equation).unwrap();
        let made = design.edit(&Edit::new(tools::Branches::default(), [id]).within(1e-5)).unwrap().made;
        assert_eq!(made.len(), 1);
        assert_close(design.get(made[0]).unwrap().nurbs().unwrap().length(), 2.0 * PI * radius, 1e-4);
    }
}

#[test]
fn a_missing_file_is_told_from_a_broken_one() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("design.knot");
    assert_eq!(knotwork::open(&path).unwrap_err().io_kind(), Some(std::io::ErrorKind::NotFound));
    std::fs::write(&path, "{").unwrap();
    assert_eq!(knotwork::open(&path).unwrap_err().io_kind(), None);
}
