use super::ratio::Ratio;
use super::*;
use crate::testing::*;

const VARIABLES: [&str; 3] = ["x", "y", "z"];
const AWKWARD: [&str; 12] = [
    "sin(3x) cos(y z) - tan(x + y)",
    "asin(x/2) + acos(y/3) atan(z)",
    "sinh x / cosh y + tanh z",
    "exp(x y) - ln(z) + log10(x^2)",
    "sqrt(x + y) cbrt(z)",
    "abs(x - y) + sign(z) floor(x) - ceil(y)",
    "x^(2/3) + y^-3 + z^2.5",
    "x^y + 2^z",
    "min(x, y z, 1) - max(x², z⁴)",
    "1/x + y/(x - z)^2 = tan(y)/3",
    "(x/y)/(z/2) - (1 + 1/x)^-2",
    "x⁵ y^0 - 0",
];

fn parsed(text: &str) -> Expression {
    Expression::parse_equation(text, &VARIABLES, &[]).unwrap()
}

#[test]
fn equations_read_as_they_are_written_on_paper() {
    for (text, expected) in [
        ("x³ + y³ = 3xy", -15.0),
        ("x^(2/3)", 2_f64.cbrt().powi(2)),
        ("y^(1/3)", -1.0),
        ("max(1,5) + 0,5", 5.5),
        ("x¹⁰", 1024.0),
        ("sin²x + cos^2(X)", 1.0),
        ("sinx cosy", (-2_f64).sin() * 1_f64.cos()),
        ("2|x| + ||y| - 4|", 7.0),
    ] {
        assert_close(parsed(text).evaluate([-2.0, -1.0, 0.0]), expected, 1e-14);
    }
    assert!(Expression::parse_equation("x = y = z", &VARIABLES, &[]).is_err());
    assert_eq!(Expression::parse("max(2)", &[], &[("max", 3.0)]).unwrap().at(0.0), 6.0);
}

#[test]
fn bounds_hold_every_value_and_slope_in_their_box() {
    let mut dice = Dice::new(1);
    for text in AWKWARD {
        let expression = parsed(text);
        for _ in 0..300 {
            let low = [(); 3].map(|()| dice.between(-3.0, 3.0));
            let width = 10_f64.powf(dice.between(-6.0, 0.7));
            let bounds = expression.evaluate(Dual::variables(low.map(|low| Interval::new(low, low + width)), [1.0; 3]));
            let point = low.map(|low| low + width * dice.between(0.0, 1.0));
            let exact = expression.evaluate(Dual::variables(point, [1.0; 3]));
            if exact.value.is_nan() {
                assert_ne!(bounds.value.regularity, Regularity::Continuous, "{text} at {point:?}");
                continue;
            }
            assert_ne!(bounds.value.regularity, Regularity::Undefined, "{text} at {point:?}");
            for (bound, value) in bounds.gradient.into_iter().zip(exact.gradient).chain([(bounds.value, exact.value)]) {
                assert!((bound.low..=bound.high).contains(&value), "{text} at {point:?}: {value} is not in {bound:?}");
            }
        }
    }
}

#[test]
fn gradients_agree_with_differences_and_ratios_with_their_formula() {
    let point = [0.3, 0.9, 1.7];
    for text in AWKWARD {
        let expression = parsed(text);
        let exact = expression.evaluate(Dual::variables(point, [1.0; 3]));
        for axis in 0..3 {
            let [before, after] = [-1e-6, 1e-6].map(|step| {
                let mut moved = point;
                moved[axis] += step;
                expression.evaluate(moved)
            });
            assert_close(exact.gradient[axis], (after - before) / 2e-6, 1e-6);
        }
        let Ratio { numerator, denominator } = expression.as_ratio();
        assert_close(
            numerator.evaluate(point) / denominator.map_or(1.0, |below| below.evaluate(point)),
            exact.value,
            1e-12,
        );
    }
}

#[test]
fn a_new_letter_in_a_product_becomes_the_slider() {
    for (text, expected) in [("x³ + y³ = 3axy", vec!["a"]), ("size x + kx² - max(b, y)", vec!["size", "k", "b"])] {
        let mut sliders = vec![Slider::new("m", 2.0)];
        match_sliders(&mut sliders, &[text.into()], &VARIABLES[..2]);
        assert_eq!(Vec::from_iter(sliders.iter().map(|slider| &slider.name)), expected);
    }
}
