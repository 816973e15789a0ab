//! Every colour of the program, by name, for the dark and the light theme.

use crate::analysis::Grade;
use crate::document::Rgb;

/// sRGB with straight alpha.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Color(pub [u8; 4]);

const fn hex(rgb: u32) -> Color {
    Color([(rgb >> 16) as u8, (rgb >> 8) as u8, rgb as u8, 255])
}

impl From<Rgb> for Color {
    fn from(Rgb([r, g, b]): Rgb) -> Self {
        Self([r, g, b, 255])
    }
}

impl Color {
    pub fn faded(self, opacity: f32) -> Self {
        let [r, g, b, a] = self.0;
        Self([r, g, b, (f32::from(a) * opacity) as u8])
    }

    /// The colour `share` of the way to `other`.
    pub fn mixed(self, other: Self, share: f32) -> Self {
        Self([0, 1, 2, 3].map(|i| (f32::from(self.0[i]) * (1.0 - share) + f32::from(other.0[i]) * share).round() as u8))
    }

    fn brightness(self) -> f32 {
        let [r, g, b, _] = self.0.map(f32::from);
        (0.299 * r + 0.587 * g + 0.114 * b) / 255.0
    }
}

#[derive(Debug)]
pub struct Palette {
    pub canvas: Color,
    /// The sheet of a drawing, on which both black and white must show.
    pub page: Color,
    pub panel: Color,
    /// Menus, tooltips and dialogs.
    pub raised: Color,
    pub field: Color,
    pub field_hovered: Color,
    pub border: Color,
    pub text: Color,
    pub text_weak: Color,
    pub accent: Color,
    /// Both are translucent, since they lie over pictures and pages.
    pub grid_minor: Color,
    pub grid_major: Color,
    pub axes: [Color; 3],
    pub polygon: Color,
    /// Lines on a shaded surface.
    pub ink: Color,
    pub comb: Color,
    pub good: Color,
    pub fair: Color,
    pub warning: Color,
    pub error: Color,
    /// For negative, zero and positive curvature.
    pub curvatures: [Color; 3],
    points: [Color; 10],
}

impl Palette {
    pub const DARK: Self = Self {
        canvas: hex(0x15171c),
        page: hex(0x4d535f),
        panel: hex(0x1e2128),
        raised: hex(0x262a33),
        field: hex(0x2e333e),
        field_hovered: hex(0x3b4250),
        border: hex(0x343945),
        text: hex(0xdfe3ea),
        text_weak: hex(0x939bab),
        accent: hex(0x6cb0ff),
        grid_minor: Color([0x8b, 0x94, 0xa6, 16]),
        grid_major: Color([0x8b, 0x94, 0xa6, 40]),
        axes: [hex(0xe8707a), hex(0x6fc98a), hex(0x6ca6f5)],
        ink: hex(0x14161b),
        polygon: hex(0x7b8496),
        comb: hex(0x9d8cf0),
        good: hex(0x62cf94),
        fair: hex(0x6cb8f5),
        warning: hex(0xf0b94f),
        error: hex(0xff7b78),
        curvatures: [hex(0x2b6fe0), hex(0xe4e4e0), hex(0xe0452b)],
        points: [
            hex(0x5fb0ff),
            hex(0xffb454),
            hex(0x5ad19a),
            hex(0xff7eb0),
            hex(0xb79cff),
            hex(0x4fd2dc),
            hex(0xe3d25b),
            hex(0xff8a75),
            hex(0xa4d65e),
            hex(0xe08ef0),
        ],
    };

    pub const LIGHT: Self = Self {
        canvas: hex(0xfdfdfc),
        page: hex(0xe9ebee),
        panel: hex(0xf1f2f4),
        raised: hex(0xffffff),
        field: hex(0xe1e4e9),
        field_hovered: hex(0xd2d7df),
        border: hex(0xd0d4db),
        text: hex(0x1f242d),
        text_weak: hex(0x5d6675),
        accent: hex(0x1766cc),
        grid_minor: Color([0x60, 0x68, 0x78, 19]),
        grid_major: Color([0x60, 0x68, 0x78, 46]),
        axes: [hex(0xc93a47), hex(0x268a4a), hex(0x2a68cc)],
        ink: hex(0x14161b),
        polygon: hex(0x858d9b),
        comb: hex(0x6c55d4),
        good: hex(0x14784a),
        fair: hex(0x1765b5),
        warning: hex(0x9a6100),
        error: hex(0xc4302c),
        curvatures: [hex(0x2b6fe0), hex(0xe4e4e0), hex(0xe0452b)],
        points: [
            hex(0x1f77d4),
            hex(0xd17a00),
            hex(0x15965c),
            hex(0xd43c7e),
            hex(0x7b55dd),
            hex(0x0793a0),
            hex(0x9a8700),
            hex(0xd9492f),
            hex(0x5e9416),
            hex(0xad41c4),
        ],
    };

    /// For figures.
    pub const PAPER: Self = Self { canvas: hex(0xffffff), page: hex(0xffffff), ..Self::LIGHT };

    /// The one colour of a point in the canvas, the table and its basis function.
    pub fn point(&self, index: usize) -> Color {
        self.points[index % self.points.len()]
    }

    /// An object's colour, moved towards the text colour if it would vanish on the canvas.
    pub fn object(&self, color: Rgb) -> Color {
        let color = Color::from(color);
        if (color.brightness() - self.canvas.brightness()).abs() < 0.2 { color.mixed(self.text, 0.7) } else { color }
    }

    /// An object's colour as paint: calmer than its line, so that overlays stand out on it. `lift` lightens it.
    pub fn surface(&self, Rgb([r, g, b]): Rgb, lift: f32) -> Color {
        Color([r, g, b, 255]).mixed(hex(0xaab0ba), 0.4).mixed(hex(0xffffff), lift)
    }

    /// `share` runs from -1 to 1. The root lets a gentle bend show beside a sharp one.
    pub fn curvature(&self, share: f32) -> Color {
        self.curvatures[1].mixed(self.curvatures[if share < 0.0 { 0 } else { 2 }], share.abs().min(1.0).sqrt())
    }

    pub fn continuity(&self, grade: Grade) -> Color {
        match grade.geometric {
            ..0 => self.error,
            0 => self.warning,
            1 => self.fair,
            2.. => self.good,
        }
    }
}
