//! How a curve is filled and stroked in a drawing.

use super::Rgb;

/// With neither a fill nor a stroke, a curve is a hairline.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Paint {
    pub fill: Option<Fill>,
    /// In the object's own colour.
    pub stroke: Option<StrokeStyle>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fill {
    pub color: Rgb,
    pub opacity: f64,
    pub rule: FillRule,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum FillRule {
    NonZero,
    #[default]
    EvenOdd,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct StrokeStyle {
    /// In the design's units.
    pub width: f64,
    pub opacity: f64,
    pub cap: LineCap,
    pub join: LineJoin,
    /// A mitre that is longer than this many widths is cut off.
    pub miter_limit: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LineCap {
    Butt,
    Round,
    Square,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LineJoin {
    Miter,
    Round,
    Bevel,
}

impl Paint {
    pub fn is_hairline(self) -> bool {
        self == Self::default()
    }

    pub fn scaled(self, factor: f64) -> Self {
        Self { stroke: self.stroke.map(|stroke| StrokeStyle { width: stroke.width * factor, ..stroke }), ..self }
    }
}

// The names are those of SVG, which the `.knot` format shares.
impl FillRule {
    pub const NAMES: [(&str, Self); 2] = [("nonzero", Self::NonZero), ("evenodd", Self::EvenOdd)];

    pub fn fills(self, winding_number: i32) -> bool {
        match self {
            Self::NonZero => winding_number != 0,
            Self::EvenOdd => winding_number % 2 != 0,
        }
    }
}

impl LineCap {
    pub const NAMES: [(&str, Self); 3] = [("butt", Self::Butt), ("round", Self::Round), ("square", Self::Square)];
}

impl LineJoin {
    pub const NAMES: [(&str, Self); 3] = [("miter", Self::Miter), ("round", Self::Round), ("bevel", Self::Bevel)];
}

impl StrokeStyle {
    /// With SVG's defaults.
    pub fn new(width: f64) -> Self {
        Self { width, opacity: 1.0, cap: LineCap::Butt, join: LineJoin::Miter, miter_limit: 4.0 }
    }
}
