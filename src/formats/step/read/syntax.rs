//! The text of a file as numbered instances. One that is badly written costs only itself.

use std::collections::BTreeMap;

use crate::background::Progress;
use crate::formats::text::excerpt;
use crate::formats::{FormatError, Warnings};

/// A surface's net is a list in a list in an instance, and nothing needs many more.
const MAX_DEPTH: usize = 16;

#[derive(Debug, PartialEq)]
pub enum Value<'a> {
    /// `$` or `*`
    Missing,
    Number(f64),
    /// As it is written, with its escapes.
    Text(&'a str),
    /// Without its dots.
    Word(&'a str),
    Reference(u64),
    List(Box<[Self]>),
}

pub struct Instance<'a> {
    /// Several, for a complex instance.
    pub kinds: Vec<&'a str>,
    /// Those of a complex instance are in the order that a simple one has them in.
    pub values: Vec<Value<'a>>,
}

/// The text without its comments and line ends, which may be anywhere, and in capitals outside its strings.
pub fn tidied(text: &str) -> String {
    let text = text.replace("/\n*", "/*").replace("*\n/", "*/");
    let mut tidy = String::with_capacity(text.len());
    let mut is_in_string = false;
    let mut characters = text.chars();
    while let Some(character) = characters.next() {
        let rest = characters.as_str();
        match character {
            '\n' => {}
            '\'' => {
                is_in_string ^= true;
                tidy.push(character);
            }
            // Some programs leave a quote in a name as it is, which must not swallow the instances after it.
            ';' if rest.starts_with("\n#") && tidy.ends_with(')') => {
                tidy.push_str(if std::mem::take(&mut is_in_string) { "';" } else { ";" });
            }
            _ if is_in_string => tidy.push(character),
            '/' if rest.starts_with('*') => characters = rest[1..].split_once("*/").unwrap_or_default().1.chars(),
            _ if character.is_whitespace() => {}
            _ => tidy.push(character.to_ascii_uppercase()),
        }
    }
    tidy
}

/// From tidied text.
pub fn instances<'a>(
    text: &'a str,
    warnings: &mut Warnings,
    progress: &Progress,
) -> Result<BTreeMap<u64, Instance<'a>>, FormatError> {
    if !text.contains("ISO-10303-21") && !text.contains("DATA;") {
        let found = if text.contains("ISO_10303_28") { "; STEP as XML is not read" } else { "" };
        return Err(FormatError::invalid(format!("a STEP file begins with ISO-10303-21, and this does not{found}")));
    }
    let mut is_in_string = false;
    let statements: Vec<&str> = text
        .split(|character| {
            is_in_string ^= character == '\'';
            character == ';' && !is_in_string
        })
        .collect();
    if !statements.contains(&"END-ISO-10303-21") {
        warnings.note("the file stops before its end, so parts may be missing");
    }
    progress.begin("entities", statements.len());
    let mut instances = BTreeMap::new();
    for statement in statements {
        progress.advance()?;
        let Some(rest) = statement.strip_prefix('#') else { continue };
        match (Cursor { rest }).instance() {
            Some((number, instance)) => {
                if instances.insert(number, instance).is_some() {
                    warnings.count("took the later of two entities with one number", format!("#{number}"));
                }
            }
            None => warnings.count("skipped an entity that is badly written", excerpt(statement)),
        }
    }
    Ok(instances)
}

struct Cursor<'a> {
    rest: &'a str,
}

impl<'a> Cursor<'a> {
    fn skip(&mut self, mark: char) -> bool {
        self.rest.strip_prefix(mark).map(|rest| self.rest = rest).is_some()
    }

    fn take_while(&mut self, belongs: impl Fn(u8) -> bool) -> &'a str {
        let length = self.rest.bytes().take_while(|&byte| belongs(byte)).count();
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        taken
    }

    fn keyword(&mut self) -> &'a str {
        self.take_while(|byte| byte.is_ascii_alphanumeric() || b"_!".contains(&byte))
    }

    fn instance(&mut self) -> Option<(u64, Instance<'a>)> {
        let number = self.keyword().parse().ok()?;
        self.skip('=').then_some(())?;
        let is_complex = self.skip('(');
        let mut instance = Instance { kinds: Vec::new(), values: Vec::new() };
        while instance.kinds.is_empty() || (is_complex && !self.skip(')')) {
            let kind = self.keyword();
            let values = self.list(0)?;
            // The parts are in the order of the alphabet, which is that of descent for all that we read but this.
            let place = if kind == "REPRESENTATION_ITEM" { 0 } else { instance.values.len() };
            instance.values.splice(place..place, values);
            instance.kinds.push(kind);
        }
        self.rest.is_empty().then_some((number, instance))
    }

    fn list(&mut self, depth: usize) -> Option<Vec<Value<'a>>> {
        (self.skip('(') && depth < MAX_DEPTH).then_some(())?;
        let mut values = Vec::new();
        while !self.skip(')') {
            (values.is_empty() || self.skip(',')).then_some(())?;
            values.push(self.value(depth)?);
        }
        Some(values)
    }

    fn value(&mut self, depth: usize) -> Option<Value<'a>> {
        if self.skip('$') || self.skip('*') || self.rest.starts_with([',', ')']) {
            return Some(Value::Missing);
        }
        if self.skip('#') {
            return self.keyword().parse().ok().map(Value::Reference);
        }
        match self.rest.as_bytes() {
            [b'(', ..] => Some(Value::List(self.list(depth + 1)?.into())),
            [b'\'', ..] => self.string().map(Value::Text),
            [b'"', ..] => {
                self.rest = self.rest[1..].split_once('"')?.1;
                Some(Value::Missing)
            }
            [b'.', b'A'..=b'Z', ..] => {
                self.skip('.');
                let word = self.keyword();
                self.skip('.').then_some(Value::Word(word))
            }
            [b'A'..=b'Z', ..] => {
                // The type of a value, such as LENGTH_MEASURE, tells nothing that its place does not.
                self.keyword();
                self.list(depth + 1)?.pop()
            }
            _ => {
                let digits = self.take_while(|byte| byte.is_ascii_digit() || b"+-.E".contains(&byte));
                digits.parse().ok().filter(|number: &f64| number.is_finite()).map(Value::Number)
            }
        }
    }

    /// A quote in it is doubled.
    fn string(&mut self) -> Option<&'a str> {
        let whole = self.rest;
        while self.skip('\'') {
            self.rest = self.rest.split_once('\'')?.1;
        }
        Some(&whole[1..whole.len() - self.rest.len() - 1])
    }
}

/// A string's own characters.
pub fn unescaped(text: &str) -> String {
    let mut plain = String::new();
    let mut rest = text;
    while let Some(character) = rest.chars().next() {
        let (characters, after) = escape(rest).unwrap_or_else(|| (character.into(), &rest[character.len_utf8()..]));
        plain.push_str(&characters);
        rest = after;
    }
    plain
}

/// What the escape at the start of the text stands for, and the text after it.
fn escape(text: &str) -> Option<(String, &str)> {
    let codes = |digits: &str, width: usize| {
        let code = |start: usize| u32::from_str_radix(digits.get(start..start + width)?, 16).ok();
        (0..digits.len()).step_by(width).map(code).collect::<Option<Vec<u32>>>()
    };
    let characters = |codes: Vec<u32>| codes.into_iter().map(char::from_u32).collect::<Option<String>>();
    if text.starts_with("''") || text.starts_with("\\\\") {
        Some((text[..1].into(), &text[2..]))
    } else if let Some(rest) = text.strip_prefix("\\X2\\") {
        let (digits, after) = rest.split_once("\\X0\\")?;
        let units: Vec<u16> = codes(digits, 4)?.into_iter().map(|code| code as u16).collect();
        Some((String::from_utf16_lossy(&units), after))
    } else if let Some(rest) = text.strip_prefix("\\X4\\") {
        let (digits, after) = rest.split_once("\\X0\\")?;
        Some((characters(codes(digits, 8)?)?, after))
    } else if let Some(rest) = text.strip_prefix("\\X\\") {
        Some((characters(codes(rest.get(..2)?, 2)?)?, &rest[2..]))
    } else {
        let rest = text.strip_prefix("\\S\\")?;
        Some((char::from(rest.get(..1)?.as_bytes()[0] + 128).into(), &rest[1..]))
    }
}
