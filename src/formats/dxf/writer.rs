//! Group codes, handles and names, as they are written.

use std::fmt::Display;

use glam::DVec3;

use super::colors;
use super::layers::Layers;
use crate::document::Rgb;
use crate::numbers::Exact;

/// The handle of the block that holds the entities.
pub const MODEL_SPACE: usize = 1;

/// In bytes.
const MAX_EXTENDED_TEXT: usize = 255;

#[derive(Default)]
pub struct Writer {
    pub layers: Layers,
    pub text: String,
    pub last_handle: usize,
}

pub fn hex(handle: usize) -> String {
    format!("{handle:X}")
}

/// One line of ASCII. A caret or backslash would start an escape, so they are escaped themselves.
pub fn escaped(text: &str) -> String {
    let unit = |unit: u16| match u8::try_from(unit) {
        Ok(byte @ b' '..=b'~') if byte != b'\\' && byte != b'^' => char::from(byte).to_string(),
        _ => format!("\\U+{unit:04X}"),
    };
    text.encode_utf16().map(unit).collect()
}

/// As much of the text as extended data can hold.
pub fn escaped_briefly(text: &str) -> String {
    let mut fitting = String::new();
    for part in text.chars().map(|character| escaped(&character.to_string())) {
        if fitting.len() + part.len() > MAX_EXTENDED_TEXT {
            break;
        }
        fitting += &part;
    }
    fitting
}

impl Writer {
    pub fn groups(&mut self, groups: &[(i32, &dyn Display)]) {
        self.text.extend(groups.iter().map(|(code, value)| format!("{code:>3}\n{value}\n")));
    }

    pub fn point(&mut self, code: i32, point: DVec3) {
        self.groups(&[(code, &Exact(point.x)), (code + 10, &Exact(point.y)), (code + 20, &Exact(point.z))]);
    }

    /// An index, with the true colour if that is not exact.
    pub fn color(&mut self, color: Rgb) {
        let index = colors::nearest_index(color);
        self.groups(&[(62, &index)]);
        if colors::from_index(index) != Some(color) {
            let Rgb([r, g, b]) = color;
            self.groups(&[(420, &u32::from_be_bytes([0, r, g, b]))]);
        }
    }

    pub fn section<T>(&mut self, name: &str, contents: impl FnOnce(&mut Self) -> T) -> T {
        self.groups(&[(0, &"SECTION"), (2, &name)]);
        let outcome = contents(self);
        self.groups(&[(0, &"ENDSEC")]);
        outcome
    }

    pub fn new_handle(&mut self) -> usize {
        self.last_handle += 1;
        self.last_handle
    }

    pub fn begin(&mut self, kind: &str, handle: usize, owner: usize) {
        self.groups(&[(0, &kind), (if kind == "DIMSTYLE" { 105 } else { 5 }, &hex(handle)), (330, &hex(owner))]);
    }

    pub fn entity(&mut self, kind: &str, owner: usize, layer: &str) -> usize {
        let handle = self.new_handle();
        self.begin(kind, handle, owner);
        self.groups(&[(100, &"AcDbEntity"), (8, &layer)]);
        handle
    }
}
