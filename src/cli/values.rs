//! Reading the values of arguments.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use crate::numbers;
use crate::scene::picture::MAX_SIDE;
use crate::scene::{Overlay, Quantity, View};

const PLOTS: [(Quantity, &str, &str); 4] = [
    (Quantity::Basis, "basis", "A plot of the basis functions"),
    (Quantity::Curvature, "curvature", "A plot of the curvature"),
    (Quantity::Derivative(1), "derivative", "A plot of the first derivative"),
    (Quantity::Derivative(2), "second-derivative", "A plot of the second derivative"),
];

const OVERLAYS: [(Overlay, &str, &str); 18] = [
    (Overlay::Construction, "construction", "De Casteljau's or de Boor's nested polygons at one parameter"),
    (Overlay::Circle, "circle", "The osculating circle at that parameter"),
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
    (Overlay::OpenEdges, "open-edges", "Loose ends, and the edges that keep surfaces from enclosing a solid"),
    (Overlay::Zebra, "zebra", "Reflected stripes, which break at G0 and kink at G1"),
    (Overlay::Gaussian, "gaussian", "Gaussian curvature as colour"),
    (Overlay::Mean, "mean", "Mean curvature as colour"),
    (Overlay::Grid, "grid", "The grid and axes"),
];

/// What a figure shows beside the shapes.
#[derive(Clone, Copy, Debug)]
pub enum Shown {
    Overlay(Overlay),
    Plot(Quantity),
}

/// A parser that lists its choices in the help and in shell completions.
fn one_of<T: Copy + Send + Sync + 'static>(choices: Vec<(T, PossibleValue)>) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.iter().map(|(_, word)| word.clone())).try_map(move |typed| {
        let chosen = choices.iter().find(|(_, word)| word.matches(&typed, false));
        chosen.map(|(choice, _)| *choice).ok_or("not one of the choices")
    })
}

pub fn shown() -> impl TypedValueParser<Value = Shown> {
    let overlays = OVERLAYS.map(|(overlay, name, help)| (Shown::Overlay(overlay), name, help));
    let plots = PLOTS.map(|(quantity, name, help)| (Shown::Plot(quantity), name, help));
    one_of(
        overlays
            .into_iter()
            .chain(plots)
            .map(|(shown, name, help)| (shown, PossibleValue::new(name).help(help)))
            .collect(),
    )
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

pub fn coordinate(text: &str) -> Result<f64, &'static str> {
    crate::numbers::parse(text).ok_or("expected a number")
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
