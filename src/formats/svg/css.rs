//! CSS text cut into rules and declarations, so that one which cannot be read costs only itself.

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Declaration<'a> {
    pub name: &'a str,
    pub value: &'a str,
    pub is_important: bool,
}

/// A selector list or an at-rule, with what stands in its braces.
pub struct Block<'a> {
    pub prelude: &'a str,
    pub body: &'a str,
}

/// The places of the `marks` that are outside quotes, comments and brackets.
fn outermost<'a>(text: &'a str, marks: &'a [u8]) -> impl Iterator<Item = usize> + 'a {
    let bytes = text.as_bytes();
    let mut next = 0;
    let mut depth = 0_usize;
    std::iter::from_fn(move || {
        while let Some(&byte) = bytes.get(next) {
            let place = next;
            let past =
                |end: &str, from: usize| text[from..].find(end).map_or(text.len(), |found| from + found + end.len());
            next = match byte {
                b'"' | b'\'' => past(&text[place..=place], place + 1),
                b'/' if bytes.get(place + 1) == Some(&b'*') => past("*/", place + 2),
                b'\\' => place + 2,
                _ => place + 1,
            };
            depth = depth.saturating_sub(usize::from(b")]}".contains(&byte)));
            let is_found = depth == 0 && marks.contains(&byte);
            depth += usize::from(b"([{".contains(&byte));
            if is_found {
                return Some(place);
            }
        }
        None
    })
}

/// Without the spaces and comments at its ends.
fn trimmed(mut text: &str) -> &str {
    loop {
        text = text.trim();
        if let Some(rest) = text.strip_prefix("/*") {
            text = rest.split_once("*/").map_or("", |(_, after)| after);
        } else if let Some((before, _)) = text.strip_suffix("*/").and_then(|rest| rest.rsplit_once("/*")) {
            text = before;
        } else {
            return text;
        }
    }
}

pub fn split(text: &str, mark: u8) -> Vec<&str> {
    let mut parts = Vec::new();
    let mut start = 0;
    for end in outermost(text, &[mark]).chain([text.len()]) {
        parts.push(trimmed(&text[start..end]));
        start = end + 1;
    }
    parts
}

pub fn declarations(text: &str) -> Vec<Declaration<'_>> {
    let mut found = Vec::new();
    for (name, value) in split(text, b';').into_iter().filter_map(|part| part.split_once(':')) {
        let urgent = value.rsplit_once('!').filter(|(_, word)| trimmed(word).eq_ignore_ascii_case("important"));
        let value = trimmed(urgent.map_or(value, |(plain, _)| plain));
        if !value.is_empty() {
            found.push(Declaration { name: trimmed(name), value, is_important: urgent.is_some() });
        }
    }
    found
}

/// A statement such as `@import` has an empty body.
pub fn blocks(sheet: &str) -> Vec<Block<'_>> {
    let mut found = Vec::new();
    let mut start = 0;
    let mut opening = None;
    for place in outermost(sheet, b"{};").chain([sheet.len()]) {
        if sheet.as_bytes().get(place) == Some(&b'{') {
            opening = Some(place);
            continue;
        }
        let prelude = trimmed(sheet[start..opening.unwrap_or(place)].trim_start().trim_start_matches("<!--"));
        found.push(Block { prelude, body: opening.take().map_or("", |opening| &sheet[opening + 1..place]) });
        start = place + 1;
    }
    found.retain(|block| !block.prelude.is_empty() && block.prelude != "-->");
    found
}
