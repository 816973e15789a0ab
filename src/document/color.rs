use std::fmt;

/// An object's colour, in sRGB.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Rgb(pub [u8; 3]);

impl Rgb {
    /// Colours for new objects, of a lightness that reads on both themes.
    pub const CYCLE: [Self; 8] = [
        Self([0xe8, 0x83, 0x3a]),
        Self([0x3d, 0x9b, 0xe9]),
        Self([0x3f, 0xae, 0x73]),
        Self([0xd9, 0x5f, 0x9b]),
        Self([0x9a, 0x7b, 0xe8]),
        Self([0x23, 0xa8, 0xad]),
        Self([0xc2, 0x9a, 0x1f]),
        Self([0xe2, 0x5c, 0x55]),
    ];

    /// Reads `#rrggbb` or `#rgb`; the `#` is optional.
    pub fn parse(text: &str) -> Option<Self> {
        let digits: Option<Vec<u8>> =
            text.trim().trim_start_matches('#').chars().map(|c| Some(c.to_digit(16)? as u8)).collect();
        match digits?[..] {
            [r, g, b] => Some(Self([r, g, b].map(|digit| digit * 17))),
            [r, r2, g, g2, b, b2] => Some(Self([r * 16 + r2, g * 16 + g2, b * 16 + b2])),
            _ => None,
        }
    }
}

impl fmt::Display for Rgb {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [r, g, b] = self.0;
        write!(f, "#{r:02x}{g:02x}{b:02x}")
    }
}
