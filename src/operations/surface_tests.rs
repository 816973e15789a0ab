use glam::{DAffine3, DVec3};

use super::*;
use crate::analysis::Level;
use crate::document::Design;
use crate::nurbs::{Along, NurbsSurface};
use crate::shapes::{Curve, Family, Patch, PatchFamily, Spline, Surface};
use crate::testing::*;

fn patch(family: PatchFamily, size: [usize; 2], corner: DVec3, sides: [DVec3; 2]) -> Surface {
    let point = |[i, j]: [usize; 2]| {
        corner
            + sides[0] * i as f64 / (size[0] - 1) as f64
            + sides[1] * j as f64 / (size[1] - 1) as f64
            + DVec3::Z * ((3 * i + j * j) % 4) as f64 * 0.3
    };
    Surface::new(Patch::new(family, size, point)).unwrap()
}

fn grades(design: &Design) -> Vec<String> {
    design.seams_of(|_| true).iter().map(|sited| sited.seam.grade.to_string()).collect()
}

#[test]
fn knot_lines_and_split_edges_are_measured_not_assumed() {
    let mut design = Design::default();
    let id = design.push(patch(PatchFamily::BSpline, [4, 4], DVec3::ZERO, [xy(6.0, 0.0), xy(0.0, 6.0)])).id;
    for _ in 0..2 {
        design.edit(&Edit::new(tools::InsertKnot::at(0.5), [id])).unwrap();
    }
    assert_eq!(grades(&design), ["C2 G2"]);
    design.transform(id, DAffine3::from_translation(DVec3::Z), &[9].into()).unwrap();
    assert_eq!(grades(&design), ["C1 G1"]);

    let mut design = Design::default();
    let id = design.push(patch(PatchFamily::Bezier, [4, 4], DVec3::ZERO, [xy(6.0, 0.0), xy(0.0, 6.0)])).id;
    design.edit(&Edit::new(tools::Split { u: 0.3, along: Some(Along::V) }, [id])).unwrap();
    assert_eq!(grades(&design), ["C0 G2"]);
}

#[test]
fn an_edge_is_matched_across_different_degrees_knots_and_directions() {
    for level in [Level::C0, Level::G1, Level::C1] {
        let mut design = Design::default();
        let leader =
            design.push(patch(PatchFamily::BSpline, [6, 5], DVec3::ZERO, [xy(6.0, 0.0), xy(0.0, 6.0)])).clone();
        let follower =
            design.push(patch(PatchFamily::Bezier, [3, 2], xy(12.0, 6.0), [xy(0.0, -6.0), xy(-5.5, 0.0)])).id;
        design.edit(&Edit::new(tools::MatchEdge::new(level), [follower, leader.id])).unwrap();
        let shared =
            design.seams_of(|_| true).into_iter().find(|sited| sited.site.objects == [leader.id, follower]).unwrap();
        assert!(shared.seam.grade.meets(level) && design.objects()[0] == leader, "{level}");
        assert_eq!(design.objects()[1].surfaces()[0].points()[0].x, 12.0, "the far edge stays");
    }
}

#[test]
fn a_revolved_circle_is_a_torus_that_is_g2_everywhere() {
    let mut design = Design::default();
    design.push(Curve::new(Spline::from_nurbs(&circle(1.0).looped().unwrap())).unwrap());
    design.apply(0, Operation::Revolve(xy(-3.0, 0.0), DVec3::Y, 360.0), None).unwrap();
    assert_eq!(grades(&design), ["C1 G2"; 8]);
    assert_close(design.objects()[1].surface().unwrap().area() / (12.0 * std::f64::consts::PI.powi(2)), 1.0, 1e-5);
}

#[test]
fn a_coons_patch_takes_its_edges_in_any_order_and_refuses_a_gap() {
    let with_last = |last: [i32; 2]| -> Result<NurbsSurface, OperationError> {
        let mut design = Design::default();
        let edges =
            [[[0, 0], [2, -1], [4, 0]], [[0, 4], [2, 5], [4, 4]], [[4, 4], [5, 2], [4, 0]], [[0, 0], [1, 2], last]];
        let ids = edges.map(|edge| design.push(Curve::new(spline(Family::Bezier, &edge)).unwrap()).id);
        design.edit(&Edit::new(tools::Coons, ids)).map(|_| design.objects()[4].surfaces()[0].clone())
    };
    assert_near(with_last([0, 4]).unwrap().at([1.0, 0.5]), xy(4.5, 2.0), 1e-14);
    assert!(with_last([0, 3]).unwrap_err().to_string().contains("ends are 1 apart"));
}

#[test]
fn matching_an_edge_takes_the_neighbours_along_or_says_that_it_could_not() {
    for is_locked in [false, true] {
        let mut design = Design::default();
        let [leader, follower, beside] =
            [(xy(-9.0, 0.0), 9.0), (xy(0.0, 0.0), 3.0), (xy(0.0, 3.0), 3.0)].map(|(corner, width)| {
                let place = |[i, j]: [usize; 2]| corner + xy(width * i as f64 / 3.0, j as f64);
                design.push(Surface::new(Patch::new(PatchFamily::Bezier, [4, 4], place)).unwrap()).id
            });
        design.get_mut(beside).unwrap().locked = is_locked;
        design.get_mut(leader).unwrap().shape.move_points(&[(11, DVec3::new(-3.0, 3.0, 1.0))]).unwrap();
        let outcome = design.edit(&Edit::new(tools::MatchEdge::new(Level::G1), [follower, leader])).unwrap();
        let holds = design.seams_of(|_| true).iter().any(|seam| seam.site.objects == [follower, beside]);
        assert_eq!((holds, outcome.warnings.is_empty()), (!is_locked, !is_locked));
    }
}
