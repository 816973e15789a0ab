//! The implicit equations of conics and solids, with their present numbers.

use super::notation::{Symbols, cleaned};
use super::{Line, Term};
use crate::numbers::brief;
use crate::shapes::{
    Blob, Equations, Falloff, GeneralQuadric, ImplicitCurve, Primitive, Quadric, Superellipsoid, Torus,
};

fn equal_to_zero(factors: Vec<f64>, names: &[&str]) -> String {
    Symbols::sum(factors.into_iter().zip(names.iter().map(|&name| name.to_owned()))).plain + " = 0"
}

pub fn conic_equation([a, b, c, d, e, f]: [f64; 6]) -> String {
    equal_to_zero(
        [cleaned([a, 2.0 * b, c]), cleaned([2.0 * d, 2.0 * e]), vec![f]].concat(),
        &["x²", "xy", "y²", "x", "y", "1"],
    )
}

/// In the primitive's own coordinates.
pub fn solid_equation(primitive: &Primitive) -> String {
    match primitive {
        Primitive::Quadric(quadric) => quadric_equation(quadric),
        Primitive::General(quadric) => general_equation(quadric),
        Primitive::Torus(torus) => torus_equation(torus),
        Primitive::Superellipsoid(superellipsoid) => superellipsoid_equation(superellipsoid),
        Primitive::Blob(blob) => blob_equation(blob),
        Primitive::Implicit(surface) => surface.equations.in_full().collect(),
    }
}

fn quadric_equation(quadric: &Quadric) -> String {
    let [a, b, c] = quadric.semi_axes().to_array().map(brief);
    let names = [format!("(x/{a})²"), format!("(y/{b})²"), format!("(z/{c})²"), format!("y/{b}"), format!("z/{c}")];
    let [factors @ .., constant] = quadric.kind.unit_factors().map(f64::from);
    format!("{} = {}", Symbols::sum(factors.into_iter().zip(names)).plain, Symbols::decimal(-constant).plain)
}

fn general_equation(quadric: &GeneralQuadric) -> String {
    equal_to_zero(quadric.coefficients.into(), &["x²", "y²", "z²", "xy", "yz", "xz", "x", "y", "z", "1"])
}

fn torus_equation(&Torus { major, minor, aspect }: &Torus) -> String {
    format!("((√(x² + y²) − {})/{})² + (z/{})² = 1", brief(major), brief(minor), brief(minor * aspect))
}

fn superellipsoid_equation(superellipsoid: &Superellipsoid) -> String {
    let [a, b, c] = superellipsoid.radii.to_array().map(brief);
    let [s1, s2] = superellipsoid.exponents;
    let [around, ratio, up] = [2.0 / s2, s2 / s1, 2.0 / s1].map(|power| crate::numbers::rounded(power, 3));
    format!("(|x/{a}|^{around} + |y/{b}|^{around})^{ratio} + |z/{c}|^{up} = 1")
}

fn blob_equation(blob: &Blob) -> String {
    let field = match blob.falloff {
        Falloff::Gaussian => "exp(−q²)",
        Falloff::Metaball => "1 − 3q² up to 1/3, then 1.5(1 − q)² up to 1",
        Falloff::Soft => "1 − 22q²/9 + 17q⁴/9 − 4q⁶/9 up to 1",
    };
    format!("Σ strength · f(distance / radius) = {}\nf(q) = {field}", brief(blob.threshold))
}

/// The equation, and a quadric's matrix.
pub fn lines(primitive: &Primitive) -> Vec<Line> {
    if let Some(surface) = primitive.implicit() {
        let meaning =
            "The inside is where the left side is less than the right. The normal is the gradient of their difference.";
        return [equation_lines(&surface.equations), vec![Line::Remark(meaning.into())]].concat();
    }
    let mut lines = vec![
        Line::Remark("In the shape's own coordinates:".into()),
        Line::Formula(vec![Term::text(solid_equation(primitive))]),
    ];
    if let Some(matrix) = primitive.matrix() {
        let point = ["x", "y", "z", "1"].map(Symbols::new);
        let entries = matrix.to_cols_array_2d().map(|row| row.map(Symbols::number).into());
        let product = [
            Term::matrix(vec![point.to_vec()], ""),
            Term::matrix(entries.into(), "Q"),
            Term::matrix(point.map(|name| vec![name]).into(), ""),
        ];
        lines.push(Line::Formula(product.into_iter().chain([Term::text("= 0")]).collect()));
    }
    lines
}

fn equation_lines(equations: &Equations) -> Vec<Line> {
    let sliders = equations.sliders.iter().map(|slider| format!("{} = {}", slider.name, brief(slider.value)));
    let values = Some(Vec::from_iter(sliders).join(",  ")).filter(|values| !values.is_empty());
    equations.in_full().chain(values).map(|text| Line::Formula(vec![Term::text(text)])).collect()
}

/// The equations, and where the tangent that they give fails.
pub fn implicit_lines(curve: &ImplicitCurve) -> Vec<Line> {
    let (tangent, failure) = if curve.equations().is_spatial {
        ("tangent = grad f × grad g", "It vanishes where the surfaces touch.")
    } else {
        ("tangent = (∂f/∂y, −∂f/∂x)", "It vanishes where both derivatives do.")
    };
    let mut lines = equation_lines(curve.equations());
    lines.push(Line::Formula(vec![Term::text(tangent)]));
    lines.push(Line::Remark(format!(
        "{failure} Only there, or where a formula is not smooth, can the curve cross itself, turn back or stand alone."
    )));
    lines
}
