//! What the tests of several modules share.

use glam::DVec3;
use proptest::prelude::*;
use proptest::test_runner::{RngAlgorithm, RngSeed, TestRng};

use crate::numbers::steps;
use crate::nurbs::{Knots, NurbsCurve, NurbsSurface};
use crate::shapes::{Family, Spline};

pub fn xy(x: f64, y: f64) -> DVec3 {
    DVec3::new(x, y, 0.0)
}

pub fn points(pairs: &[[i32; 2]]) -> Vec<DVec3> {
    pairs.iter().map(|&[x, y]| xy(x.into(), y.into())).collect()
}

pub fn spline(family: Family, pairs: &[[i32; 2]]) -> Spline {
    Spline::new(family, points(pairs))
}

pub fn bspline(degree: usize, knots: &[i32], pairs: &[[i32; 2]]) -> NurbsCurve {
    let knots = Knots::new(degree, knots.iter().map(|&knot| knot.into()).collect()).unwrap();
    NurbsCurve::new(knots, points(pairs), vec![1.0; pairs.len()]).unwrap()
}

/// The nine-point circle about the origin.
pub fn circle(radius: f64) -> NurbsCurve {
    let square = bspline(
        2,
        &[0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4],
        &[[1, 0], [1, 1], [0, 1], [-1, 1], [-1, 0], [-1, -1], [0, -1], [1, -1], [1, 0]],
    );
    let weights = (0..9).map(|index| if index % 2 == 0 { 1.0 } else { 0.5_f64.sqrt() }).collect();
    NurbsCurve::new(square.knots().clone(), square.points().iter().map(|&point| point * radius).collect(), weights)
        .unwrap()
}

#[track_caller]
pub fn assert_near(found: DVec3, expected: DVec3, tolerance: f64) {
    assert!(found.distance(expected) <= tolerance, "found {found}, expected {expected}");
}

#[track_caller]
pub fn assert_close(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "found {found}, expected {expected}");
}

/// Checks that two curves have the same point at every parameter of the first.
#[track_caller]
pub fn assert_same_curve(found: &NurbsCurve, expected: &NurbsCurve) {
    for u in steps(found.domain(), 53) {
        assert_near(found.at(u), expected.at(u), 1e-9);
    }
}

/// The same few cases on every run.
pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() }
}

pub fn any_point() -> impl Strategy<Value = DVec3> {
    [-10.0..10.0, -10.0..10.0, -10.0..10.0].prop_map(DVec3::from_array)
}

/// Rational curves in space: clamped, unclamped and closed, some with a double knot.
pub fn any_nurbs() -> impl Strategy<Value = NurbsCurve> {
    let controls = prop::collection::vec((any_point(), 0.4..2.5), 8..12);
    let gaps = prop::collection::vec(0.2..2.0, 20);
    (1..=5_usize, controls, gaps, 0..3, any::<bool>()).prop_map(|(degree, controls, mut gaps, ends, doubled)| {
        let count = controls.len();
        if doubled && degree > 1 {
            gaps[1] = 0.0;
        }
        let values: Vec<f64> = gaps.iter().scan(-3.0, |knot, gap| Some(std::mem::replace(knot, *knot + gap))).collect();
        let knots = match ends {
            0 => Knots::clamped(degree, &values[..=count - degree]),
            1 => Knots::new(degree, values[..=count + degree].to_vec()),
            _ => Knots::periodic(degree, &values[..=count]),
        };
        NurbsCurve::from_controls(knots.unwrap(), controls, ends == 2).unwrap()
    })
}

/// Rational surfaces on the knots of two curves, wavy but without folds.
pub fn any_surface() -> impl Strategy<Value = NurbsSurface> {
    (any_nurbs(), any_nurbs()).prop_map(|(a, b)| {
        let control = |[i, j]: [usize; 2]| {
            (
                xy(3.0 * i as f64, 3.0 * j as f64) + (a.points()[i] + b.points()[(i + j) % 8]) / 12.0,
                (a.weights()[i] + b.weights()[j]).sqrt(),
            )
        };
        NurbsSurface::from_controls([a.knots().clone(), b.knots().clone()], [a.is_periodic(), b.is_periodic()], control)
            .unwrap()
    })
}

/// Curves of every family, open and closed, with weights.
pub fn any_spline() -> impl Strategy<Value = Spline> {
    let controls = prop::collection::vec((any_point(), 0.4..2.5), 2..9);
    (prop::sample::select(&Family::ALL[..]), controls, any::<bool>(), 1..5_usize, any::<bool>()).prop_map(
        |(family, controls, closed, degree, rational)| {
            let mut spline = Spline::new(family, controls.iter().map(|control| control.0));
            spline.nodes.iter_mut().zip(controls).for_each(|(node, (_, weight))| node.weight = weight);
            spline.rational = rational;
            spline.set_closed(closed);
            spline.set_degree(degree);
            spline
        },
    )
}

/// The parameter `share` of the way through the domain.
pub fn parameter(curve: &NurbsCurve, share: f64) -> f64 {
    let [from, to] = curve.domain();
    from + (to - from) * share
}

/// Random choices that a seed repeats.
pub struct Dice(TestRng);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(TestRng::from_seed(RngAlgorithm::ChaCha, &seed.to_le_bytes().repeat(4)))
    }

    pub fn below(&mut self, count: usize) -> usize {
        self.0.next_u64() as usize % count
    }

    pub fn share(&mut self) -> f64 {
        self.below(1_000_000) as f64 / 1e6
    }

    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * self.share()
    }

    pub fn pick<'a, T>(&mut self, choices: &'a [T]) -> &'a T {
        &choices[self.below(choices.len())]
    }
}

/// Designs of every kind as format version 1 saved them. These files never change.
pub const VERSION_1: [&str; 3] = [
    include_str!("../tests/fixtures/v1/curves.knot"),
    include_str!("../tests/fixtures/v1/surfaces.knot"),
    include_str!("../tests/fixtures/v1/definitions.knot"),
];

/// An assembly, with what only other programs write. Other test files take its lines that are marked as shared.
pub const CAD_STEP: &str = include_str!("../tests/fixtures/cad/cones.step");

/// A recipe of every tool, one in two pieces and one that fails, as format version 2 saved them. It never changes.
pub const VERSION_2: [&str; 5] = [
    include_str!("../tests/fixtures/v2/recipes.knot"),
    include_str!("../tests/fixtures/v2/drawing.knot"),
    include_str!("../tests/fixtures/v2/parts.knot"),
    include_str!("../tests/fixtures/v2/equations.knot"),
    include_str!("../tests/fixtures/v2/copies.knot"),
];

/// Plane curves as people really make them: closed, unclamped, rational, cornered, cusped, with repeated points or
/// handles on their ends, and rounded to three decimals.
pub fn awkward_curve(dice: &mut Dice, closed: bool) -> NurbsCurve {
    let degree = 1 + dice.below(3);
    let count = 5 + dice.below(7);
    let is_tangled = dice.below(3) == 0;
    let is_rational = dice.below(3) == 0;
    let mut controls: Vec<(DVec3, f64)> = Vec::new();
    for index in 0..count {
        let step = if is_tangled { dice.share() * count as f64 } else { index as f64 + 0.6 * dice.share() };
        let point = glam::DVec2::from_angle(step * std::f64::consts::TAU / count as f64) * (15.0 + 35.0 * dice.share());
        let point = match dice.below(12) {
            0 if index > 1 => controls[index - 1].0,
            _ => ((point * 1e3).round() / 1e3).extend(0.0),
        };
        controls.push((point, if is_rational { 0.5 + 2.0 * dice.share() } else { 1.0 }));
    }
    let mut values = vec![0.0];
    for index in 1..=count + degree {
        let is_repeat = index % 4 > 1 && index % 4 <= degree && index + degree + 1 < count && dice.below(2) == 0;
        values.push(values[index - 1] + if is_repeat { 0.0 } else { 0.3 + dice.share() });
    }
    let knots = match dice.below(2) {
        _ if closed => Knots::periodic(degree, &values[..=count]),
        0 => Knots::clamped(degree, &values[..=count - degree]),
        _ => Knots::new(degree, values),
    };
    NurbsCurve::from_controls(knots.unwrap(), controls, closed).unwrap()
}

/// Turning, scaling by a thousand either way, and moving far off, each with its scale.
pub fn similarities() -> [(glam::DAffine3, f64); 4] {
    use glam::DAffine3;
    [
        (DAffine3::from_rotation_z(0.7), 1.0),
        (DAffine3::from_scale(DVec3::splat(1e-3)), 1e-3),
        (DAffine3::from_scale(DVec3::splat(1e3)), 1e3),
        (DAffine3::from_translation(xy(4e5, -3e6)), 1.0),
    ]
}

/// As it is, turned about a slanted axis, scaled by a thousand either way, and moved far off, each with its scale.
pub fn placements() -> [(glam::DAffine3, f64); 4] {
    use glam::DAffine3;
    let turn = |angle: f64| DAffine3::from_axis_angle(DVec3::new(1.0, 2.0, 3.0).normalize(), angle);
    [
        (DAffine3::IDENTITY, 1.0),
        (turn(0.7) * DAffine3::from_scale(DVec3::splat(1e-3)), 1e-3),
        (turn(2.1) * DAffine3::from_scale(DVec3::splat(1e3)), 1e3),
        (DAffine3::from_translation(DVec3::new(4e4, -3e4, 1e4)) * turn(4.0), 1.0),
    ]
}

/// `count` steps through every span.
pub fn dense_polyline(curve: &NurbsCurve, count: usize) -> Vec<DVec3> {
    let mut points: Vec<DVec3> = curve
        .knots()
        .spans()
        .flat_map(|span| steps(curve.knots().span_domain(span), count))
        .map(|u| curve.at(u))
        .collect();
    points.dedup_by(|a, b| a.distance(*b) < 1e-9);
    points
}

/// How many random cases a property test runs. `KNOTWORK_CASES` asks for more.
pub fn cases(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("KNOTWORK_CASES").map_or(usual, |count| count.parse().unwrap())
}
