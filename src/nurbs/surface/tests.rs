use glam::DVec3;
use proptest::prelude::*;

use crate::nurbs::*;
use crate::testing::*;

const AFTER: [Side; 2] = [Side::After; 2];

#[test]
fn the_worked_patch_has_its_heights() {
    let heights = [5, 6, 3, 5, 3, 5, 6, 3, 4, 3, 5, 6, 5, 4, 3, 5];
    let knots = Knots::clamped(3, &[0.0, 1.0]).unwrap();
    let control = |[i, j]: [usize; 2]| (DVec3::new(j as f64, i as f64, heights[4 * i + j].into()), 1.0);
    let patch = NurbsSurface::from_controls([knots.clone(), knots], [false; 2], control).unwrap();
    assert_near(patch.at([0.5, 0.5]), DVec3::new(1.5, 1.5, 4.484375), 1e-14);
    assert_near(patch.at([0.25, 0.75]), DVec3::new(2.25, 0.75, 4.514404296875), 1e-14);
    assert!(patch.point(0.5, 1.1).unwrap_err().to_string().starts_with("v = 1.1 is outside the surface"));
}

#[test]
fn the_tip_of_a_cone_has_the_limit_of_its_normals() {
    let cone =
        NurbsSurface::revolved(&NurbsCurve::bezier(&[DVec3::X, DVec3::Z]).unwrap(), DVec3::ZERO, DVec3::Z, 360.0)
            .unwrap();
    assert_near(cone.normal_from([0.0, 1.0], AFTER).unwrap(), DVec3::new(1.0, 0.0, 1.0).normalize(), 1e-14);
}

#[test]
fn a_revolved_half_circle_has_the_curvatures_of_a_sphere() {
    let sphere =
        NurbsSurface::revolved(&circle(2.0).trimmed([0.0, 2.0]).unwrap(), DVec3::ZERO, DVec3::X, 360.0).unwrap();
    let jet = sphere.jet([0.7, 1.3], AFTER);
    let [gaussian, mean] = jet.curvatures(jet.point / 2.0);
    assert_near(DVec3::new(jet.point.length(), gaussian, mean), DVec3::new(2.0, 0.25, -0.5), 1e-14);
}

#[test]
fn a_loft_passes_through_sections_of_different_kinds() {
    let arch = bspline(3, &[0, 0, 0, 0, 1, 3, 3, 3, 3], &[[3, 0], [3, 2], [0, 4], [-3, 2], [-3, 0]]);
    let sections = [circle(2.0).trimmed([0.0, 2.0]).unwrap(), arch.clone(), arch];
    let sections: Vec<_> =
        sections.iter().zip([0.0, 3.0, 7.0]).map(|(curve, z)| curve.mapped(|point| point.with_z(z)).unwrap()).collect();
    let loft = NurbsSurface::lofted(&sections, Skin::Smooth, false).unwrap().0;
    let middle = crate::analysis::crossing([0.0, 1.0], |v| loft.at([0.0, v]).z > 3.0);
    for (section, v) in sections.iter().zip([0.0, middle, 1.0]) {
        assert_near(loft.at([0.37, v]), section.at(parameter(section, 0.37)), 1e-12);
    }
}

#[test]
fn a_coons_patch_has_its_four_edges() {
    let lines = [[[0, 2], [0, 5]], [[5, 0], [2, 0]]].map(|ends| bspline(1, &[0, 0, 1, 1], &ends));
    let outer = NurbsCurve::bezier(&[xy(0.0, 5.0), DVec3::new(3.0, 6.0, 2.0), xy(6.0, 2.0), xy(5.0, 0.0)]).unwrap();
    let patch = NurbsSurface::coons([&circle(2.0).trimmed([0.0, 1.0]).unwrap(), &lines[0], &outer, &lines[1]]).unwrap();
    assert_close(patch.at([0.3, 0.0]).length(), 2.0, 1e-14);
    assert_near(patch.at([0.3, 1.0]), outer.at(0.7), 1e-14);
    assert_near(patch.at([1.0, 0.5]), xy(0.0, 3.5), 1e-14);
}

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn derivatives_agree_with_finite_differences(surface in any_surface(), shares in [0.05..0.95, 0.05..0.95]) {
let [u, v] = surface.place_at(shares);
let step = 1e-6;
        let [here, by_u, by_v] = [[u, v], [u + step, v], [u, v + step]].map(|uv| surface.jet(uv, AFTER));
        for (after, before, derivative) in [
            (by_u.point, here.point, here.first[0]),
            (by_v.point, here.point, here.first[1]),
            (by_u.first[0], here.first[0], here.second[0]),
            (by_v.first[1], here.first[1], here.second[1]),
            (by_v.first[0], here.first[0], here.twist),
        ] {
            assert_near((after - before) / step, derivative, 1e-3 * (1.0 + derivative.length()));
        }
    }

    #[test]
    fn row_operations_and_isocurves_keep_the_surface(surface in any_surface(), shares in [0.05..0.95, 0.05..0.95]) {
        let [u, v] = surface.place_at(shares);
        let changed = surface.with_rows(Along::U, |row| row.elevated()).unwrap().with_rows(Along::V, |row| row.insert_knot(v)).unwrap();
        assert_near(changed.clamped().unwrap().at([u, v]), surface.at([u, v]), 1e-11);
        assert_near(surface.isocurve(Along::V, u, Side::After).unwrap().at(v), surface.at([u, v]), 1e-12);
    }

    #[test]
    fn the_construction_ends_on_the_curve(curve in any_nurbs(), share in 0.0..=1.0) {
        let u = parameter(&curve, share);
        assert_near(curve.construction(u)[curve.degree()][0], curve.at(u), 1e-12);
    }
}
