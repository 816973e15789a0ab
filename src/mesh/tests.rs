use std::f64::consts::PI;

use proptest::prelude::*;

use super::*;
use crate::nurbs::{Along, NurbsSurface};
use crate::testing::*;

fn sphere() -> NurbsSurface {
    NurbsSurface::revolved(&circle(2.0).trimmed([0.0, 2.0]).unwrap(), DVec3::ZERO, DVec3::X, 360.0).unwrap()
}

#[test]
fn parts_with_different_grids_directions_and_a_t_junction_close_up_and_face_out() {
    let part = |us: [f64; 2], vs: [f64; 2]| {
        sphere().with_rows(Along::U, |row| row.trimmed(us)).unwrap().with_rows(Along::V, |row| row.trimmed(vs)).unwrap()
    };
    let turned = part([1.3, 4.0], [0.7, 2.0]).with_rows(Along::U, |row| row.reversed()).unwrap();
    let parts = [part([0.0, 4.0], [0.0, 0.7]), part([0.0, 1.3], [0.7, 2.0]), turned];
    let asked: Vec<_> = parts
        .iter()
        .zip([0.004, 0.0007, 0.002])
        .map(|(part, tolerance)| (part, Fineness::new(tolerance, 1.0)))
        .collect();
    let welded = Welded::new(&sewn(&asked, 0.0).unwrap(), 0.0);
    assert!(Welded::is_closed(&welded.parts.concat()));
    assert_close(welded.volume(&welded.parts.concat()) / (32.0 / 3.0 * PI), 1.0, 0.005);
}

#[test]
fn the_poles_of_a_sphere_shade_like_the_rest() {
    let mesh = sphere().viewing_mesh();
    let outward = mesh.vertices[30].normal.dot(mesh.vertices[30].position).signum();
    for vertex in mesh.vertices {
        assert_near(vertex.normal, outward * vertex.position / 2.0, 1e-9);
        assert_close(vertex.curvatures[0].into(), 0.25, 1e-5);
    }
}

#[test]
fn too_fine_a_tolerance_is_refused() {
    assert_eq!(sphere().grid(Fineness::new(1e-9, 1.0)), Err(TooFine));
}

proptest! {
    #![proptest_config(seeded(8))]

    #[test]
    fn no_point_of_the_surface_is_further_from_the_mesh_than_the_tolerance(surface in any_surface(), samples in prop::collection::vec([0.0..1.0, 0.0..1.0], 20)) {
        let grid = surface.grid(Fineness::new(0.1, 1.0)).unwrap();
        for [u, v] in samples.into_iter().map(|shares| surface.place_at(shares)) {
            let [i, j] = [(0, u), (1, v)].map(|(axis, value)| grid[axis].partition_point(|&line| line <= value));
            let cell = surface.mesh_on(&[grid[0][i - 1..=i].to_vec(), grid[1][j - 1..=j].to_vec()]);
            let height = |&triangle| {
                let [a, b, c] = cell.corners(triangle);
                (surface.at([u, v]) - a).dot((b - a).cross(c - a).normalize_or_zero()).abs()
            };
            prop_assert!(cell.triangles.iter().any(|triangle| height(triangle) <= 0.1));
        }
    }
}

/// From a point to the nearest triangle that lies over it when seen along z.
fn height_over(mesh: &Mesh, point: DVec3) -> f64 {
    let hit = mesh.hit(point - DVec3::Z * 50.0, DVec3::Z, 0.0).unwrap();
    (hit.distance - 50.0).abs()
}

#[test]
fn one_bump_refines_only_its_own_place_and_leaves_no_crack() {
    let knots = crate::nurbs::Knots::clamped(3, &Vec::from_iter(crate::numbers::steps([0.0, 1.0], 27))).unwrap();
    let control =
        |[row, column]: [usize; 2]| (xy(row as f64, column as f64).with_z(f64::from([row, column] == [9, 20])), 1.0);
    let surface = NurbsSurface::from_controls([knots.clone(), knots], [false; 2], control).unwrap();
    let mesh = sewn(&[(&surface, Fineness::new(0.004, 1.0))], 0.0).unwrap().remove(0);
    assert!(mesh.triangles.len() < 1200, "{}", mesh.triangles.len());
    assert_eq!(Welded::new(std::slice::from_ref(&mesh), 0.0).open_edges().len(), 4);
    let mut dice = Dice::new(1);
    for _ in 0..1500 {
        let point = surface.at([dice.between(0.15, 0.45), dice.between(0.55, 0.85)]);
        // The steepest slope makes a height 1.2 times the distance.
        assert!(height_over(&mesh, point) <= 1.2 * 0.004, "{point}");
    }
}
