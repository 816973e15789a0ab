use std::f64::consts::PI;

use glam::{DAffine3, DVec3};

use super::SingularityKind::{self, *};
use super::*;
use crate::analysis::Locator;
use crate::expression::Expression;
use crate::mesh::{Fineness, Meshed, Welded};
use crate::numbers::steps;
use crate::nurbs::{Bounds, NurbsCurve};
use crate::testing::*;

const EFFORT: usize = 400_000;

fn parsed(text: &str) -> Expression {
    Expression::parse_equation(text, &["x", "y", "z"], &[]).unwrap()
}

struct Traced {
    trace: Trace,
    splines: Vec<NurbsCurve>,
    map: DAffine3,
}

/// Equations are parted by a semicolon.
fn traced(equations: &str, bounds: Bounds) -> Traced {
    let equations: Vec<Expression> = equations.split(';').map(parsed).collect();
    let trace = Trace::new(&equations, bounds, EFFORT);
    let mut map = box_from_unit(bounds);
    if equations.len() == 1 {
        map.translation.z = 0.0;
    }
    let tolerance = 1e-5 * bounds.size();
    let spline = |branch| {
        let (spline, deviation) = trace.spline(branch, map, tolerance).unwrap();
        assert!(deviation.distance <= tolerance, "{deviation:?}");
        spline
    };
    Traced { splines: trace.branches.iter().map(spline).collect(), trace, map }
}

fn within(reach: f64) -> Bounds {
    Bounds::of([DVec3::ZERO]).grown(reach)
}

/// A box whose cells have no side on an axis.
fn askew(reach: f64) -> Bounds {
    Bounds::of([DVec3::new(-1.07, -1.013, -1.11) * reach, DVec3::new(1.02, 1.19, 1.05) * reach])
}

impl Traced {
    fn kinds(&self) -> Vec<SingularityKind> {
        self.trace.singularities.iter().map(|singularity| singularity.kind).collect()
    }

    fn length(&self) -> f64 {
        self.splines.iter().map(NurbsCurve::length).sum()
    }

    fn distance_to(&self, point: DVec3) -> f64 {
        self.splines.iter().map(|spline| Locator::new(spline).closest(point).distance).fold(f64::INFINITY, f64::min)
    }
}

#[test]
fn classic_curves_have_their_branches_and_singular_points() {
    let cases: [(&str, f64, [usize; 2], &[SingularityKind]); 24] = [
        ("x² + y² = 1", 2.0, [1, 1], &[]),
        ("(x² + y² - 1)^2", 2.0, [1, 1], &[]),
        ("x³ + y³ = 3xy", 4.0, [1, 0], &[Crossing]),
        ("(x² + y²)² = x² - y²", 1.5, [1, 1], &[Crossing]),
        ("(x² + y² - 1)³ + 27x²y²", 1.5, [1, 1], &[Cusp; 4]),
        ("x^(2/3) + y^(2/3) = 1", 1.5, [1, 1], &[Cusp; 4]),
        ("y² = x³", 2.0, [1, 0], &[Cusp]),
        ("y² = x²(x - 1)", 3.0, [1, 0], &[Isolated]),
        ("x² + y²", 1.0, [0, 0], &[Isolated]),
        ("x² + y² + 1", 1.0, [0, 0], &[]),
        ("abs(x) + abs(y) = 1", 2.0, [1, 1], &[Corner; 4]),
        ("max(abs x, abs y) = 1", 2.0, [1, 1], &[Corner; 4]),
        ("x y (x - y)", 1.0, [3, 0], &[Crossing]),
        ("(x² + y² - 2y)(x² + y² + 2y)", 3.0, [2, 2], &[Touch]),
        ("(x² + y²)² = x³ - 3xy²", 1.5, [1, 1], &[Crossing]),
        ("y = 1/x", 100.0, [2, 0], &[]),
        ("y = tan x", 4.0, [3, 0], &[]),
        ("y = sin(x)/x", 10.0, [1, 0], &[]),
        ("y = 1/x + 1/x²", 5.0, [2, 0], &[]),
        ("y = sqrt(1 - x²)", 2.0, [1, 0], &[End; 2]),
        ("y = floor(x/2 + 0.5)", 2.0, [3, 0], &[End; 4]),
        ("x² + y² = 4; z = x y", 5.0, [1, 1], &[]),
        ("x² + y² + z² = 4; (x - 1)² + y² = 1", 3.0, [1, 1], &[Crossing]),
        ("x² + y² + z² = 1; z = 1", 3.0, [0, 0], &[Isolated]),
    ];
    let mut faults = Vec::new();
    for (equations, reach, [branches, closed], kinds) in cases {
        for bounds in [within(reach), askew(reach)] {
            let found = traced(equations, bounds);
            let loops = found.splines.iter().filter(|spline| spline.is_periodic()).count();
            let summary = (found.splines.len(), loops, found.kinds(), found.trace.doubts.len());
            if summary != (branches, closed, kinds.to_vec(), 0) {
                faults.push(format!("{equations} from {}: {summary:?}", bounds.min));
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn splines_have_the_true_length_and_reach_the_tips_of_cusps() {
    let astroid = traced("(x² + y² - 1)³ + 27x²y²", askew(1.5));
    assert_close(astroid.length(), 6.0, 1e-4);
    for singularity in &astroid.trace.singularities {
        assert_close(astroid.map.transform_point3(singularity.point).length(), 1.0, 1e-6);
    }
    let star = traced("sqrt(abs x) + sqrt(abs y) = 1", askew(1.5));
    for singularity in &star.trace.singularities {
        assert_close(star.map.transform_point3(singularity.point).length(), 1.0, 1e-4);
    }
    assert_close(traced("y = sqrt(1 - x²)", askew(2.0)).length(), PI, 1e-4);
    assert_close(traced("x² + y² = 1", within(1.0)).length(), 2.0 * PI, 1e-4);
    assert_close(traced("y = 1", within(1.0)).length(), 2.0, 1e-9);
    let viviani = traced("x² + y² + z² = 4; (x - 1)² + y² = 1", askew(3.0));
    for t in steps([0.0, 2.0 * PI], 200) {
        assert!(viviani.distance_to(DVec3::new(1.0 + (2.0 * t).cos(), (2.0 * t).sin(), 2.0 * t.sin())) < 1.2e-4);
    }
}

#[test]
fn a_product_of_circles_of_any_size_gives_each_circle() {
    for seed in cases(10) {
        let mut dice = Dice::new(seed);
        let circles = [0.7, -0.5, -4.0].map(|smallest| {
            (xy(dice.between(-3.0, 3.0), dice.between(-3.0, 3.0)), 10_f64.powf(dice.between(smallest - 1.0, smallest)))
        });
        let factors =
            circles.map(|(center, radius)| format!("((x - {})² + (y - {})² - {radius}²)", center.x, center.y));
        let found = traced(&factors.concat(), within(9.0));
        assert_eq!((found.splines.len(), found.trace.doubts.len()), (3, 0), "seed {seed}");
        for (center, radius) in circles {
            let is_it = |spline: &NurbsCurve| (spline.length() / (2.0 * PI * radius) - 1.0).abs() < 2e-3;
            assert!(
                found.splines.iter().any(is_it) && found.distance_to(center + DVec3::X * radius) < 4e-4,
                "seed {seed}"
            );
        }
    }
}

#[test]
fn what_cannot_be_resolved_is_said() {
    for equation in ["x^4 + 2x²y² + y^4 - 2x² - 2y² + 1", "y = sin(1/x)", "x - x", "abs(x) = x"] {
        let trace = Trace::new(&[parsed(equation)], askew(2.0), 30_000);
        assert!(!trace.doubts.is_empty() && trace.is_cut_short, "{equation}");
    }
}

fn meshed(formula: &str, reach: f64, has_lids: bool) -> (Meshed, Option<f64>) {
    let mesher = ImplicitMesher::new(parsed(formula), within(reach), has_lids, DAffine3::IDENTITY);
    let meshed = mesher.mesh(Fineness::for_export(None, within(reach)), [20_000, 60_000]);
    let welded = Welded::new(std::slice::from_ref(&meshed.mesh), 0.0);
    let volume = Welded::is_closed(&welded.parts[0]).then(|| welded.volume(&welded.parts[0]));
    (meshed, volume)
}

#[test]
fn a_surface_is_closed_and_true_to_its_volume() {
    let ball = 4.0 / 3.0 * PI;
    for (formula, reach, has_lids, expected) in [
        ("x² + y² + z² = 1", 2.0, false, ball),
        ("(x - 0.3)² + y² + z² = 1e-8", 2.0, false, ball * 1e-12),
        ("x² + y² = 1", 2.0, true, 4.0 * PI),
        ("z = 1/(x² + y²)", 0.5, true, 1.0),
        ("z = 0.3x", 1.0, true, 4.0),
    ] {
        let (meshed, volume) = meshed(formula, reach, has_lids);
        assert!(meshed.doubts.is_empty() && !meshed.is_rough, "{formula}");
        assert_close(volume.unwrap() / expected, 1.0, 5e-3);
    }
}

#[test]
fn a_surface_keeps_a_speck_leaves_out_a_pole_and_owns_up_to_the_rest() {
    let (both, _) = meshed("(x² + y² + z² - 1)((x - 1.5)² + y² + z² - 1e-6)", 2.0, false);
    assert!(both.mesh.vertices.iter().any(|vertex| vertex.position.x > 1.5));
    let gaps = both.mesh.triangles.iter().map(|&triangle| both.mesh.corners(triangle)).filter(|[a, ..]| a.x < 1.2);
    assert!(gaps.map(|[a, b, _]| 1.0 - a.midpoint(b).length()).all(|gap| gap <= both.deviation.unwrap()));

    let (hyperbola, _) = meshed("z = 1/(x - 0.01)", 3.0, false);
    assert!(hyperbola.doubts.is_empty() && hyperbola.mesh.vertices.iter().all(|vertex| vertex.position.x.abs() > 0.3));
    for formula in ["x² + y² + z²", "(x² + y² + z² - 1)^2"] {
        assert!(!meshed(formula, 2.0, false).0.doubts.is_empty(), "{formula}");
    }
}
