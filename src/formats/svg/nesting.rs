//! The XML parser recurses, so its depth is bounded beforehand by counting tags.

use crate::formats::FormatError;
use crate::formats::import::{MAX_NESTING, too_deep};

pub fn check(text: &str) -> Result<(), FormatError> {
    let mut depth = 0_usize;
    let mut rest = text;
    while let Some((_, tag)) = rest.split_once('<') {
        let past = |end: &str| tag.split_once(end).map_or("", |(_, after)| after);
        rest = match tag.as_bytes().first() {
            _ if tag.starts_with("!--") => past("-->"),
            _ if tag.starts_with("![CDATA[") => past("]]>"),
            Some(b'?') => past("?>"),
            // The elements that an entity stands for are counted where it is declared.
            Some(b'!') => tag,
            Some(b'/') => {
                depth = depth.saturating_sub(1);
                tag
            }
            _ => {
                let (inside, after) = tag.split_at(end_of_tag(tag));
                depth += usize::from(!inside.ends_with('/'));
                after
            }
        };
        if depth > 2 * MAX_NESTING {
            return Err(too_deep());
        }
    }
    Ok(())
}

/// A value may hold `>`, but never `<`.
fn end_of_tag(tag: &str) -> usize {
    let mut quote = None;
    for (place, byte) in tag.bytes().enumerate() {
        match (quote, byte) {
            (None, b'>') | (_, b'<') => return place,
            (None, b'"' | b'\'') => quote = Some(byte),
            (Some(opening), _) if opening == byte => quote = None,
            _ => {}
        }
    }
    tag.len()
}
