//! Reading the values of arguments.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use crate::numbers;
use crate::scene::picture::MAX_SIDE;
use crate::scene::{Overlay, View};

/// Those that need no parameter cursor.
const OVERLAYS: [(Overlay, &str, &str); 16] = [
    (Overlay::Polygon, "polygon", "The control polygon or net, with its points, tangents and weights"),
    (Overlay::Hull, "hull", "The convex hull of the control points"),
    (Overlay::SpanHulls, "span-hulls", "The convex hull of each span"),
    (Overlay::Continuity, "continuity", "The measured C and G level of each joint and seam"),
    (Overlay::Comb, "comb", "The curvature comb"),
    (Overlay::Knots, "knots", "The places on the curve where the knots fall"),
    (Overlay::Extremes, "extremes", "Inflections and curvature extremes"),
    (Overlay::Families, "families", "The other families on the same points"),
    (Overlay::Degrees, "degrees", "Other degrees on the same points"),
    (Overlay::Isocurves, "isocurves", "Lines of constant u and v on surfaces"),
    (Overlay::Normals, "normals", "Surface normals"),
    (Overlay::OpenEdges, "open-edges", "The edges that keep the surfaces from enclosing a solid"),
    (Overlay::Zebra, "zebra", "Reflected stripes, which break at G0 and kink at G1"),
    (Overlay::Gaussian, "gaussian", "Gaussian curvature as colour"),
    (Overlay::Mean, "mean", "Mean curvature as colour"),
    (Overlay::Grid, "grid", "The grid and axes"),
];

/// A parser that lists its choices in the help and in shell completions.
fn one_of<T: Copy + Send + Sync + 'static>(choices: Vec<(T, PossibleValue)>) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.iter().map(|(_, word)| word.clone())).try_map(move |typed| {
        let chosen = choices.iter().find(|(_, word)| word.matches(&typed, false));
        chosen.map(|(choice, _)| *choice).ok_or("not one of the choices")
    })
}

pub fn overlay() -> impl TypedValueParser<Value = Overlay> {
    one_of(OVERLAYS.map(|(overlay, name, help)| (overlay, PossibleValue::new(name).help(help))).into())
}

pub fn view() -> impl TypedValueParser<Value = View> {
    one_of(View::ALL.map(|view| (view, view.name().into())).into())
}

fn number(text: &str) -> Result<f64, &'static str> {
    numbers::parse(text).ok_or("expected a number such as 0.5 or 1/3")
}

/// U on a curve, or U:V on a surface.
pub fn parameters(text: &str) -> Result<(f64, Option<f64>), &'static str> {
    match text.split_once(':') {
        Some((u, v)) => Ok((number(u)?, Some(number(v)?))),
        None => Ok((number(text)?, None)),
    }
}

pub fn length(text: &str) -> Result<f64, &'static str> {
    numbers::parse(text).filter(|length| *length > 0.0).ok_or("expected a length above 0")
}

pub fn size(text: &str) -> Result<[u32; 2], String> {
    let side = |text: &str| text.trim().parse().ok().filter(|side| (16..=MAX_SIDE).contains(side));
    let sides = text.split_once(['x', 'X', '×']).and_then(|(width, height)| Some([side(width)?, side(height)?]));
    sides.ok_or_else(|| format!("expected a size such as 1200x800, with sides from 16 to {MAX_SIDE}"))
}

pub fn allowance(text: &str) -> Result<f64, &'static str> {
    crate::numbers::parse(text)
        .filter(|value| (0.0..f64::INFINITY).contains(value))
        .ok_or("expected a number of 0 or more")
}
