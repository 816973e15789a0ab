use glam::{DVec3, DVec4};
use proptest::prelude::*;

use super::curve::SpanMatrix;
use super::surface::PatchMatrix;
use super::*;
use crate::shapes::{Curve, Ends, Family, Patch, PatchFamily, Spacing, Spline, Surface};
use crate::testing::*;

const ARCH: [[i32; 2]; 4] = [[0, 0], [1, 1], [2, -1], [3, 0]];

fn spelt(spline: Spline, topic: Topic, share: f64) -> String {
    latex(&lines(&Curve::new(spline).unwrap().into(), topic, [share, 0.0]))
}

fn horner(coefficients: impl Iterator<Item = f64>, t: f64) -> f64 {
    coefficients.fold(0.0, |sum, coefficient| sum * t + coefficient)
}

#[test]
fn the_textbook_matrices_appear_with_their_fractions() {
    let uniform = spelt(spline(Family::Uniform, &ARCH), Topic::Matrix, 0.5);
    assert!(uniform.contains(r"\frac{1}{6} \left[\begin{array}{rrrr} -1 & 3 & -3 & 1 \\ 3 & -6 & 3 & 0 \\ -3 & 0 & 3 & 0 \\ 1 & 4 & 1 & 0 \end{array}\right]"), "{uniform}");
    let quartic = Spline { chain_degree: None, ..spline(Family::Bezier, &[[0, 0], [1, 1], [2, -1], [3, 0], [5, 5]]) };
    assert!(spelt(quartic, Topic::Matrix, 0.5).contains(r"1 & -4 & 6 & -4 & 1 \\ -4 & 12 & -12 & 4 & 0"));
    let catmull_rom = Spline { spacing: Spacing::Uniform, ..spline(Family::Cardinal, &ARCH) };
    assert!(
        spelt(catmull_rom, Topic::Matrix, 0.5)
            .contains(r"\frac{1}{2} \left[\begin{array}{rrrr} -1 & 3 & -3 & 1 \\ 2 & -5 & 4 & -1")
    );
}

#[test]
fn polynomials_triangles_and_systems_have_the_worked_values() {
    assert!(
        spelt(spline(Family::Bezier, &ARCH), Topic::Polynomials, 0.5).contains(r"\[ y(t) = 6t^{3} - 9t^{2} + 3t \]")
    );
    let quadratic = Spline { degree: 2, ..spline(Family::Uniform, &ARCH) };
    assert!(spelt(quadratic, Topic::Triangle, 0.25).contains(r"N_{1,1} = \tfrac{1}{2} & N_{1,2} = \tfrac{3}{4}"));
    let cubic = Spline {
        spacing: Spacing::Uniform,
        ends: Ends::Tangents,
        end_tangents: Some([xy(1.0, 1.0); 2]),
        ..spline(Family::Cubic, &ARCH)
    };
    assert!(spelt(cubic, Topic::System, 0.5).contains(r"1 & 1 \\ 1 & -0.8 \\ 1 & -0.8 \\ 1 & 1"));
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn the_matrices_and_polynomials_reproduce_every_family(spline in any_spline(), share in 0.0..=1.0) {
        let curve = Curve::new(spline).unwrap();
        let u = parameter(curve.nurbs(), share);
        let span = SpanMatrix::new(&curve, u);
        let t = (u - span.domain[0]) / (span.domain[1] - span.domain[0]);
        let point = DVec4::from_array(span.polynomials().map(|coefficients| horner(coefficients.into_iter(), t)));
        assert_near(point.truncate() / point.w, curve.nurbs().at(u), 1e-9);
    }

    #[test]
    fn the_matrices_reproduce_every_kind_of_patch(form in any_surface(), family in prop::sample::select(&PatchFamily::ALL[..]), shares in [0.0..1.0, 0.0..1.0]) {
        let patch = if family == PatchFamily::Nurbs { Patch::from_nurbs(&form) } else { Patch::new(family, [4, 4], |place| form.control(place).0) };
        let surface = Surface::new(patch).unwrap();
        let place = surface.nurbs().place_at(shares);
        let PatchMatrix { domains, bases, geometry } = PatchMatrix::new(&surface, place);
        let share = |axis: usize, index: usize| horner(bases[axis].iter().map(|row| row[index]), (place[axis] - domains[axis][0]) / (domains[axis][1] - domains[axis][0]));
        let terms = geometry.iter().enumerate().flat_map(|(i, row)| row.iter().enumerate().map(move |(j, control)| control * share(0, i) * share(1, j)));
        let point: DVec4 = terms.sum();
        assert_near(DVec3::from_slice(&point.to_array()) / point.w, surface.nurbs().at(place), 1e-9);
    }
}
