//! The text of a drawing: its code page, and the escapes for what is not in that.

use encoding_rs::{BIG5, EUC_KR, Encoding, GBK, MACINTOSH, SHIFT_JIS, UTF_8, WINDOWS_1252};
use oem_cp::code_table::DECODING_TABLE_CP_MAP;

use super::records::Value;
use crate::formats::Warnings;
use crate::formats::text::excerpt;

/// From this version on, a drawing is in UTF-8 whatever its header says.
const FIRST_UNICODE_VERSION: &str = "AC1021";

#[derive(Clone, Copy)]
pub struct CodePage {
    page: Page,
    is_unicode: bool,
}

#[derive(Clone, Copy)]
enum Page {
    Known(&'static Encoding),
    Dos(u16),
}

impl CodePage {
    /// By the values of `$DWGCODEPAGE` and `$ACADVER`.
    pub fn named(name: Option<Value>, version: Option<Value>, warnings: &mut Warnings) -> Self {
        let [name, version] =
            [name, version].map(|value| String::from_utf8_lossy(value.map_or(&[], Value::bytes)).trim().to_uppercase());
        let is_unicode = version.as_str() >= FIRST_UNICODE_VERSION;
        let page = Page::named(&name).unwrap_or_else(|| {
            if !is_unicode {
                warnings.note(format!(
                    "the code page {:?} is not known, so check any names that are not plain English",
                    excerpt(&name)
                ));
            }
            Page::Known(WINDOWS_1252)
        });
        Self { page, is_unicode }
    }

    pub fn decode(self, value: Value) -> String {
        let bytes = value.bytes();
        let text = match (self.page, std::str::from_utf8(bytes)) {
            // Many programs write UTF-8 under any header. Only two-byte pages pass for it by chance, and then as
            // letters from Latin to Arabic, which a drawing in such a page hardly has.
            (Page::Known(page), Ok(text))
                if !self.is_unicode && !page.is_single_byte() && text.chars().all(|c| c.len_utf8() < 3) =>
            {
                page.decode_without_bom_handling_and_without_replacement(bytes).map_or(text.into(), Into::into)
            }
            (_, Ok(text)) => text.to_owned(),
            (Page::Known(page), Err(_)) => page.decode_without_bom_handling(bytes).0.into(),
            (Page::Dos(number), Err(_)) => {
                DECODING_TABLE_CP_MAP.get(&number).map(|table| table.decode_string_lossy(bytes)).unwrap_or_default()
            }
        };
        unescaped(&text)
    }
}

impl Page {
    fn named(name: &str) -> Option<Self> {
        let number = ["ANSI_", "ANSI", "DOS", "CP"].iter().find_map(|prefix| name.strip_prefix(prefix)).unwrap_or(name);
        let known = match number {
            "" | "UNDEFINED" | "ASCII" => Some(WINDOWS_1252),
            "932" => Some(SHIFT_JIS),
            "936" => Some(GBK),
            "949" | "KSC5601" => Some(EUC_KR),
            "950" => Some(BIG5),
            "1200" => Some(UTF_8),
            "MAC-ROMAN" => Some(MACINTOSH),
            _ => [name.to_owned(), format!("windows-{number}"), format!("iso-{name}")]
                .iter()
                .find_map(|label| Encoding::for_label(label.as_bytes())),
        };
        let dos = || number.parse().ok().filter(|number| DECODING_TABLE_CP_MAP.get(number).is_some());
        known.map(Self::Known).or_else(|| dos().map(Self::Dos))
    }
}

/// Resolves `\U+XXXX`, which is a unit of UTF-16, and `\M+nXXXX`, which is two bytes of an East Asian page.
fn unescaped(text: &str) -> String {
    let mut parts = text.split('\\');
    let mut units: Vec<u16> = parts.next().unwrap_or_default().encode_utf16().collect();
    for part in parts {
        let (escaped, rest) = escape(part).unwrap_or((vec![b'\\'.into()], part));
        units.extend(escaped.into_iter().chain(rest.encode_utf16()));
    }
    String::from_utf16_lossy(&units)
}

/// What the text after a backslash begins with, and the rest of it.
fn escape(text: &str) -> Option<(Vec<u16>, &str)> {
    let (mark, rest) = text.split_at_checked(2)?;
    let (page, rest) = rest.split_at_checked(usize::from(mark.eq_ignore_ascii_case("M+")))?;
    let (digits, rest) = rest.split_at_checked(4)?;
    let code = u16::from_str_radix(digits, 16).ok()?;
    let encoding = match page {
        "" => return mark.eq_ignore_ascii_case("U+").then(|| (vec![code], rest)),
        "1" => SHIFT_JIS,
        "2" => BIG5,
        "3" => EUC_KR,
        "5" => GBK,
        _ => return None,
    };
    Some((encoding.decode_without_bom_handling(&code.to_be_bytes()).0.encode_utf16().collect(), rest))
}
