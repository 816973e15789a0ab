//! The fill and the stroke of an element, from its own properties and those that it inherits.

use std::str::FromStr;

use roxmltree::Node;
use svgtypes::{Color, Length, LengthUnit};

use super::style::Properties;
use super::viewport::Viewport;
use crate::document::{Fill, FillRule, LineCap, LineJoin, Paint, Rgb, StrokeStyle};

/// Stands in for a pattern, or for a gradient whose stops cannot be found.
const GREY: Rgb = Rgb([128; 3]);

/// What passes from an element to its children.
#[derive(Clone, Copy)]
pub struct Paints<'a> {
    fill: &'a str,
    stroke: &'a str,
    color: &'a str,
    fill_opacity: f64,
    fill_rule: FillRule,
    /// With its width in user units.
    style: StrokeStyle,
    pub is_dashed: bool,
    pub strokes_first: bool,
    /// Of this element and the groups around it, which no child can undo.
    pub opacity: f64,
    pub visible: bool,
}

/// An element's paint as a design holds it.
pub struct Resolved {
    pub paint: Paint,
    /// The stroke's, or else the fill's.
    pub color: Rgb,
    /// Whether one colour stands in for a gradient or a pattern.
    pub is_flattened: bool,
}

fn share(text: &str) -> Option<f64> {
    let Length { number, unit } = Length::from_str(text).ok()?;
    Some(if unit == LengthUnit::Percent { number / 100.0 } else { number }.clamp(0.0, 1.0))
}

/// The paint in a spelling that the parser takes, which knows neither every case nor the one colour that CSS has added.
pub fn readable(text: &str) -> Option<&str> {
    const SPELLINGS: [(&str, &str); 3] =
        [("none", "none"), ("currentColor", "currentColor"), ("rebeccapurple", "#663399")];
    Some(named(Some(text), &SPELLINGS).unwrap_or(text)).filter(|text| svgtypes::Paint::from_str(text).is_ok())
}

fn named<T: Copy>(text: Option<&str>, names: &[(&str, T)]) -> Option<T> {
    names.iter().find(|(name, _)| text.is_some_and(|text| text.eq_ignore_ascii_case(name))).map(|(_, value)| *value)
}

impl<'a> Paints<'a> {
    pub fn initial() -> Self {
        Self {
            fill: "black",
            stroke: "none",
            color: "black",
            fill_opacity: 1.0,
            fill_rule: FillRule::NonZero,
            style: StrokeStyle::new(1.0),
            is_dashed: false,
            strokes_first: false,
            opacity: 1.0,
            visible: true,
        }
    }

    pub fn under(self, own: &Properties<'a>, viewport: Viewport) -> Self {
        let width = own.get("stroke-width").and_then(|text| viewport.diagonal_length(text));
        let miter_limit = own.get("stroke-miterlimit").and_then(crate::numbers::parse);
        let paint = |name| own.all(name).find_map(readable);
        Self {
            fill: paint("fill").unwrap_or(self.fill),
            stroke: paint("stroke").unwrap_or(self.stroke),
            color: own.get("color").unwrap_or(self.color),
            fill_opacity: own.get("fill-opacity").and_then(share).unwrap_or(self.fill_opacity),
            fill_rule: named(own.get("fill-rule"), &FillRule::NAMES).unwrap_or(self.fill_rule),
            style: StrokeStyle {
                width: width.filter(|width| *width >= 0.0).unwrap_or(self.style.width),
                opacity: own.get("stroke-opacity").and_then(share).unwrap_or(self.style.opacity),
                cap: named(own.get("stroke-linecap"), &LineCap::NAMES).unwrap_or(self.style.cap),
                join: named(own.get("stroke-linejoin"), &LineJoin::NAMES).unwrap_or(self.style.join),
                miter_limit: miter_limit.filter(|limit| *limit >= 1.0).unwrap_or(self.style.miter_limit),
            },
            is_dashed: own.get("stroke-dasharray").map_or(self.is_dashed, |value| value != "none"),
            strokes_first: own.get("paint-order").map_or(self.strokes_first, |order| {
                order.find("stroke").unwrap_or(usize::MAX) < order.find("fill").unwrap_or(usize::MAX)
            }),
            opacity: self.opacity * own.get("opacity").and_then(share).unwrap_or(1.0),
            visible: own.get("visibility").map_or(self.visible, |value| value.eq_ignore_ascii_case("visible")),
        }
    }

    /// `None` if nothing is painted. `scale` is the length of a user unit, and `server` finds a gradient's colour.
    pub fn resolved(self, scale: f64, server: impl Fn(&str) -> Option<Color>) -> Option<Resolved> {
        let mut is_flattened = false;
        let mut ink = |paint: &str, opacity: f64| {
            let color = match svgtypes::Paint::from_str(paint).ok()? {
                svgtypes::Paint::Color(color) => color,
                svgtypes::Paint::CurrentColor => Color::from_str(self.color).unwrap_or(Color::black()),
                svgtypes::Paint::FuncIRI(id, _) => {
                    is_flattened = true;
                    server(id).unwrap_or(Color::new_rgb(GREY.0[0], GREY.0[1], GREY.0[2]))
                }
                _ => return None,
            };
            let opacity = opacity * self.opacity * f64::from(color.alpha) / 255.0;
            (opacity > 0.0 && self.visible).then_some((Rgb([color.red, color.green, color.blue]), opacity))
        };
        let fill = ink(self.fill, self.fill_opacity);
        let width = self.style.width * scale;
        // Cutters take a stroke of no width for their thinnest line, so it stays as a hairline.
        let stroke = ink(self.stroke, self.style.opacity);
        let paint = Paint {
            fill: fill.map(|(color, opacity)| Fill { color, opacity, rule: self.fill_rule }),
            stroke: stroke.filter(|_| width.is_normal()).map(|(_, opacity)| StrokeStyle {
                width,
                opacity,
                ..self.style
            }),
        };
        Some(Resolved { paint, color: stroke.or(fill)?.0, is_flattened })
    }
}

/// The colour of a gradient's middle stop.
pub fn middle_stop<'a, 'input>(
    gradient: Node<'a, 'input>,
    properties: impl Fn(Node<'a, 'input>) -> Properties<'a>,
) -> Option<Color> {
    let stops: Vec<Node> = gradient.children().filter(|child| child.tag_name().name() == "stop").collect();
    let stop = *stops.get(stops.len().saturating_sub(1) / 2)?;
    Color::from_str(properties(stop).get("stop-color").unwrap_or("black")).ok()
}
