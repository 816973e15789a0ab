//! Lengths, transforms and the mapping of a `viewBox` onto its viewport.

use std::str::FromStr;

use glam::{DAffine2, DVec2};
use roxmltree::Node;
use svgtypes::{Align, AspectRatio, Length, LengthUnit, Transform, TransformOrigin, ViewBox};

use super::attribute;
use super::style::Properties;

pub const PIXELS_PER_MILLIMETRE: f64 = 96.0 / 25.4;

/// What relative lengths refer to.
#[derive(Clone, Copy)]
pub struct Viewport {
    pub size: DVec2,
    font_size: f64,
}

impl Viewport {
    pub fn new(size: DVec2) -> Self {
        /// That of every browser, in pixels.
        const USUAL_FONT_SIZE: f64 = 16.0;
        Self { size, font_size: USUAL_FONT_SIZE }
    }

    /// With the font size of an element, in which a percentage is of the inherited one.
    pub fn under(self, properties: &Properties) -> Self {
        let own = Self { size: DVec2::splat(self.font_size), ..self }.length(properties, "font-size");
        Self { font_size: own.filter(|size| *size >= 0.0).unwrap_or(self.font_size), ..self }
    }

    pub fn length(self, properties: &Properties, name: &str) -> Option<f64> {
        self.lengths(properties, name).next()
    }

    /// Each that the element is given, the strongest first.
    pub fn lengths(self, properties: &Properties, name: &str) -> impl Iterator<Item = f64> {
        properties
            .all(name)
            .filter_map(|text| Length::from_str(text).ok())
            .map(move |length| self.resolve(length, name))
    }
    /// A length that has no direction, such as a stroke's width.
    pub fn diagonal_length(self, text: &str) -> Option<f64> {
        Some(self.resolve(Length::from_str(text).ok()?, "r"))
    }

    /// The point that a `transform-origin` names.
    pub fn origin(self, text: &str) -> Option<DVec2> {
        let origin = TransformOrigin::from_str(text).ok()?;
        Some(DVec2::new(self.resolve(origin.x_offset, "x"), self.resolve(origin.y_offset, "y")))
    }

    fn resolve(self, Length { number, unit }: Length, name: &str) -> f64 {
        let whole = match name {
            "r" => self.size.length() / std::f64::consts::SQRT_2,
            _ if name.contains('x') || name == "width" => self.size.x,
            _ => self.size.y,
        };
        let size = match unit {
            LengthUnit::None | LengthUnit::Px => 1.0,
            LengthUnit::Mm => PIXELS_PER_MILLIMETRE,
            LengthUnit::Cm => 10.0 * PIXELS_PER_MILLIMETRE,
            LengthUnit::In => 96.0,
            LengthUnit::Pt => 96.0 / 72.0,
            LengthUnit::Pc => 16.0,
            LengthUnit::Em => self.font_size,
            LengthUnit::Ex => self.font_size / 2.0,
            LengthUnit::Percent => whole / 100.0,
        };
        number * size
    }

    /// Two lengths, each 0 if it is missing.
    pub fn pair(self, properties: &Properties, names: [&str; 2]) -> DVec2 {
        names.map(|name| self.length(properties, name).unwrap_or(0.0)).into()
    }

    /// Enters an `svg` or `symbol` of `size`: the map out of its coordinates, and its own viewport.
    pub fn inside(self, node: Node, size: DVec2) -> (DAffine2, Self) {
        let Some((corner, extent)) = view_box(node) else { return (DAffine2::IDENTITY, Self { size, ..self }) };
        let aspect = attribute(node, "preserveAspectRatio")
            .and_then(|text| AspectRatio::from_str(text).ok())
            .unwrap_or_default();
        let stretch = size / extent;
        let scale = match (aspect.align, aspect.slice) {
            (Align::None, _) => stretch,
            (_, true) => DVec2::splat(stretch.max_element()),
            (_, false) => DVec2::splat(stretch.min_element()),
        };
        let halves = match aspect.align {
            Align::None | Align::XMinYMin => DVec2::new(0.0, 0.0),
            Align::XMidYMin => DVec2::new(1.0, 0.0),
            Align::XMaxYMin => DVec2::new(2.0, 0.0),
            Align::XMinYMid => DVec2::new(0.0, 1.0),
            Align::XMidYMid => DVec2::new(1.0, 1.0),
            Align::XMaxYMid => DVec2::new(2.0, 1.0),
            Align::XMinYMax => DVec2::new(0.0, 2.0),
            Align::XMidYMax => DVec2::new(1.0, 2.0),
            Align::XMaxYMax => DVec2::new(2.0, 2.0),
        };
        let slack = (size - extent * scale) * halves / 2.0;
        (DAffine2::from_scale_angle_translation(scale, 0.0, slack - corner * scale), Self { size: extent, ..self })
    }
}

pub fn view_box(node: Node) -> Option<(DVec2, DVec2)> {
    let ViewBox { x, y, w, h } = ViewBox::from_str(attribute(node, "viewBox")?).ok()?;
    Some((DVec2::new(x, y), DVec2::new(w, h)))
}

pub fn transform(text: &str) -> Option<DAffine2> {
    // In CSS the same functions carry their units.
    let Transform { a, b, c, d, e, f } = Transform::from_str(&text.replace("px", "").replace("deg", "")).ok()?;
    Some(DAffine2::from_cols_array(&[a, b, c, d, e, f]))
}
