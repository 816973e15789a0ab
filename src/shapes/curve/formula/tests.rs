use std::f64::consts::{PI, TAU};

use super::*;
use crate::testing::*;

fn graph(text: &str, range: [f64; 2]) -> Formula {
    Formula::new(System::Graph, &[text], range, &[("a", 2.0), ("b", 8.0)])
}

#[test]
fn formulas_read_as_they_are_written_on_paper() {
    for (text, expected) in [
        ("-x^2 + 2^3^2", 503.0),
        ("2x² − 1,5", 16.5),
        ("a cos 2x sin x", 2.0 * 6_f64.cos() * 3_f64.sin()),
        ("2√(ab)", 8.0),
        ("(x+1)(x-1)/4", 2.0),
        ("sin(x)^2 + cos(x)**2", 1.0),
        ("1e-1 pi + 2e", 0.1 * PI + 2.0 * std::f64::consts::E),
    ] {
        assert_close(graph(text, [0.0, 1.0]).expression(0).unwrap().at(3.0), expected, 1e-14);
    }
}

#[test]
fn a_syntax_error_points_at_its_place() {
    for (text, place, problem) in [
        ("2 * (x + 1", 4..5, "never closed"),
        ("x + * 2", 4..5, "found '*'"),
        ("1 + sine(x)", 4..8, "no function sine"),
        ("x)", 1..2, "closes nothing"),
        ("1.2.3", 0..5, "not a number"),
        ("x +", 3..4, "missing"),
        (&"(".repeat(500), 100..101, "too deeply"),
    ] {
        let error = graph(text, [0.0, 1.0]).expression(0).unwrap_err();
        assert!(error.place == place && error.problem.contains(problem), "{text}: {error:?}");
    }
}

#[test]
fn poles_jumps_and_undefined_stretches_are_reported() {
    for (text, expected) in [
        ("tan x", "has a pole at x = -1.5708"),
        ("sign(x + 0.5) + 9 sign(x - 0.5)", "jumps at x = -0.5"),
        ("1/(x - 0.3)^2", "has a pole at x = 0.3"),
        ("sqrt(x^2 - 1)", "is undefined from x = -1 to 1"),
        ("sign(x - 0.5)", "jumps at x = 0.5"),
        ("ln(x + 2)", "is undefined at x = -2"),
    ] {
        assert_eq!(graph(text, [-2.0, 1.5]).lower().unwrap_err().to_string(), format!("the formula {expected}"));
    }
}

#[test]
fn the_fit_keeps_its_tolerance_at_kinks_and_steep_ends() {
    for text in ["abs(x - 0.3)", "sqrt(x)", "sin(40x)", "exp(-(200(x - 0.52))^2)"] {
        let formula = graph(text, [0.0, 1.0]);
        let (curve, expression) = (formula.lower().unwrap(), formula.expression(0).unwrap());
        steps([0.0, 1.0], 3000).for_each(|x| assert_near(curve.at(x), xy(x, expression.at(x)), formula.tolerance));
    }
}

#[test]
fn the_seam_of_a_ball_lies_on_its_sphere() {
    let expressions = ["a cos t + b cos 3t", "a sin t - b sin 3t", "2√(ab) sin 2t"];
    let seam = Formula::new(System::Parametric, &expressions, [0.0, TAU], &[("a", 3.0), ("b", 1.0)]).lower().unwrap();
    steps([0.0, TAU], 200).for_each(|t| assert_close(seam.at(t).length(), 4.0, 1e-3));
}

#[test]
fn angular_systems_place_their_points() {
    let at_one =
        |system, expressions: &[&str]| Formula::new(system, expressions, [0.0, 1.0], &[]).lower().unwrap().at(1.0);
    assert_near(at_one(System::Polar, &["2θ"]), 2.0 * xy(1_f64.cos(), 1_f64.sin()), 1e-12);
    assert_near(at_one(System::Cylindrical, &["2", "pi t/2", "3t"]), DVec3::new(0.0, 2.0, 3.0), 1e-12);
    assert_near(at_one(System::Spherical, &["2", "pi t", "pi/2"]), xy(-2.0, 0.0), 1e-12);
}

#[test]
fn new_names_get_sliders_and_unused_ones_lose_them() {
    let mut formula = graph("a sin(kx) + height", [0.0, 1.0]);
    formula.match_sliders();
    let sliders: Vec<_> = formula.sliders.iter().map(|slider| (slider.name.as_str(), slider.value)).collect();
    assert_eq!(sliders, [("a", 2.0), ("k", 1.0), ("height", 1.0)]);
}
