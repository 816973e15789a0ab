//! Bytes to text, however the file was saved.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::{FormatError, Warnings};

/// Decodes a text file and ends every line with `\n`.
pub fn decode(bytes: &[u8], warnings: &mut Warnings) -> Result<String, FormatError> {
    let encoding = marked_encoding(bytes).unwrap_or_else(|| {
        if std::str::from_utf8(bytes).is_ok() {
            return UTF_8;
        }
        if let Some(declared) = declared_encoding(bytes) {
            return declared;
        }
        warnings.note("the text is not UTF-8, so it was read as Windows-1252; check any accented names");
        WINDOWS_1252
    });
    let (text, _, damaged) = encoding.decode(bytes);
    if damaged {
        warnings.note(format!("some bytes are not valid {} and were replaced", encoding.name()));
    }
    // DOS ends a file with Ctrl+Z, and some writers pad with zeros.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\u{1a}', '\0']);
    if text.contains('\0') {
        return Err(FormatError::Binary);
    }
    if text.trim().is_empty() {
        return Err(FormatError::Empty);
    }
    Ok(text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n"))
}

/// The encoding that a byte-order mark names, or UTF-16 if every other byte is zero.
pub fn marked_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = &bytes[..bytes.len().min(256)];
    let mostly_zero =
        |first: usize| 4 * start.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count() > start.len();
    match (Encoding::for_bom(bytes), mostly_zero(0), mostly_zero(1)) {
        (Some((encoding, _)), ..) => Some(encoding),
        (None, false, true) => Some(UTF_16LE),
        (None, true, false) => Some(UTF_16BE),
        _ => None,
    }
}

/// At most a few words of a file's text, for a message.
pub fn excerpt(text: &str) -> String {
    const MAX_CHARACTERS: usize = 40;
    match text.char_indices().nth(MAX_CHARACTERS) {
        Some((cut, _)) => format!("{}…", &text[..cut]),
        None => text.to_owned(),
    }
}

/// Text for one line of a report or a line-based format.
pub fn one_line(text: &str) -> String {
    text.replace(|c: char| c.is_control() || c == '\u{2028}' || c == '\u{2029}', " ")
}

/// The encoding in an XML declaration, if it is a legacy one.
fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(128)]);
    let label = start.strip_prefix("<?xml")?.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    Encoding::for_label(label.as_bytes()).filter(|encoding| encoding.output_encoding() != UTF_8)
}

/// Text for an XML attribute or element, on one line.
pub fn xml_escaped(text: &str) -> String {
    one_line(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
        .replace(['\u{fffe}', '\u{ffff}'], " ")
}
