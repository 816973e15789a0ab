//! Group codes, handles and names, as they are written.

use std::fmt::Display;

use glam::DVec3;

use crate::document::Object;
use crate::numbers::Exact;

/// The handle of the block that holds the entities.
pub const MODEL_SPACE: usize = 1;

/// The longest name that a layer or extended data can hold.
const MAX_TEXT: usize = 255;

pub struct Writer {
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
    let fitting = text.encode_utf16().map(unit).scan(0, |length, part| {
        *length += part.len();
        (*length <= MAX_TEXT).then_some(part)
    });
    fitting.collect()
}

pub fn layer_name(object: &Object) -> String {
    let name = escaped(object.layer.replace(|c: char| c.is_control() || "<>/\\\":;?*|=`,".contains(c), "_").trim());
    if name.is_empty() { "0".into() } else { name }
}

impl Writer {
    pub fn groups(&mut self, groups: &[(i32, &dyn Display)]) {
        self.text.extend(groups.iter().map(|(code, value)| format!("{code:>3}\n{value}\n")));
    }

    pub fn point(&mut self, code: i32, point: DVec3) {
        self.groups(&[(code, &Exact(point.x)), (code + 10, &Exact(point.y)), (code + 20, &Exact(point.z))]);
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
