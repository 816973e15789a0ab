//! The lines of a file as its global parameters and its entities.

use std::collections::BTreeMap;

use encoding_rs::WINDOWS_1252;

use crate::background::Progress;
use crate::formats::{FormatError, Warnings, text};

pub const LINE_LENGTH: usize = 80;
/// A directory line has fields of this width, and every line ends in one with its section and its number.
pub const FIELD: usize = 8;
/// Of a line of parameters, before the pointer to its entity.
pub const PARAMETER_COLUMNS: usize = 64;

#[derive(Clone, Debug, PartialEq)]
pub enum Parameter {
    Default,
    Number(f64),
    Text(String),
    Unreadable,
}

pub struct Entry {
    /// Those of both directory lines. One that is blank or no number is 0.
    pub fields: [i64; 18],
    /// Without the first, which repeats the type.
    pub parameters: Vec<Parameter>,
}

pub struct File {
    /// From the third on, since the first two are the delimiters.
    pub global: Vec<Parameter>,
    /// By the number of their first directory line.
    pub entries: BTreeMap<i64, Entry>,
}

fn integer(field: &[u8]) -> i64 {
    let digits: String =
        field.iter().filter(|byte| !byte.is_ascii_whitespace()).map(|&byte| char::from(byte)).collect();
    digits.parse().unwrap_or(0)
}

/// Columns and the lengths of strings count bytes, so only a wide encoding is decoded.
fn narrow(bytes: &[u8]) -> Result<Vec<u8>, FormatError> {
    if text::marked_encoding(bytes).is_some() || bytes.trim_ascii().is_empty() {
        return Ok(text::decode(bytes, &mut Warnings::default())?.into_bytes());
    }
    Ok(bytes.to_vec())
}

impl File {
    pub fn of(bytes: &[u8], warnings: &mut Warnings, progress: &Progress) -> Result<Self, FormatError> {
        let bytes = narrow(bytes)?;
        let mut sections: BTreeMap<u8, Vec<(i64, &[u8])>> = BTreeMap::new();
        for line in bytes.split(|byte| b"\r\n\x1a\0".contains(byte)).map(<[u8]>::trim_ascii_end) {
            // A file from tape has no line ends.
            let length = if line.len() >= 2 * LINE_LENGTH { LINE_LENGTH } else { line.len().max(1) };
            for line in line.chunks(length) {
                // From the end, since an editor may have changed the length of an accented letter.
                match line.len().checked_sub(FIELD).map(|columns| line.split_at(columns)) {
                    Some((data, [section, number @ ..])) if b"SGDPTBC".contains(section) => {
                        sections.entry(*section).or_default().push((integer(number), data));
                    }
                    _ => warnings.count("skipped a line that belongs to no section", text::excerpt(&decoded(line))),
                }
            }
        }
        let mut section = |letter: u8| sections.remove(&letter).unwrap_or_default();
        let directory = section(b'D');
        if directory.len() < 2 || !section(b'C').is_empty() {
            return Err(FormatError::invalid(
                "an IGES file has a directory, in lines with a D in column 73, and this has none; the binary and the compressed form are not read",
            ));
        }
        if section(b'T').is_empty() {
            warnings.note("the file stops before its end, so parts may be missing");
        }
        let global: Vec<u8> = section(b'G').into_iter().flat_map(|(_, data)| data).copied().collect();
        let (delimiters, rest) = delimiters(&global);
        let lines: BTreeMap<i64, (&[u8], &[u8])> =
            section(b'P').into_iter().map(|(number, data)| (number, parameters_and_owner(data))).collect();

        let directory: BTreeMap<i64, &[u8]> = directory.into_iter().collect();
        let mut entries = BTreeMap::new();
        let mut unread = lines;
        progress.begin("entities", directory.len() / 2);
        for (&number, first) in directory.iter().filter(|(number, _)| *number % 2 == 1) {
            progress.advance()?;
            let both = [*first, directory.get(&(number + 1)).copied().unwrap_or_default()];
            let field = |index: usize| both[index / 9].chunks(FIELD).nth(index % 9).map_or(0, integer);
            let fields: [i64; 18] = std::array::from_fn(field);
            let owner = unread.get(&fields[1]).map(|(_, owner)| integer(owner));
            let mut data = Vec::new();
            let mut is_overrun = false;
            for line in fields[1].. {
                // Some programs get the count of lines wrong, and others the pointer back.
                let is_counted = line - fields[1] < fields[12];
                match unread.get(&line) {
                    Some(&(columns, own)) if integer(own) == number || (is_counted && Some(integer(own)) == owner) => {
                        is_overrun |= own.len() < FIELD;
                        data.extend(columns);
                    }
                    _ => break,
                }
                unread.remove(&line);
            }
            if is_overrun {
                let location = format!("entity {} at D{number}", fields[0]);
                warnings.count(
                    "read parameters that run past column 64, where other programs will find the entity short",
                    location,
                );
            }
            entries.insert(
                number,
                Entry { fields, parameters: parameters(&data, delimiters).into_iter().skip(1).collect() },
            );
        }
        Ok(Self { global: parameters(rest, delimiters), entries })
    }
}

/// A line of parameters ends with the pointer to its entity.
fn parameters_and_owner(line: &[u8]) -> (&[u8], &[u8]) {
    let is_of_pointer = |byte: &&u8| byte.is_ascii_digit() || **byte == b' ';
    line.split_at(line.len() - line.iter().rev().take(FIELD).take_while(is_of_pointer).count())
}

/// Those of parameters and of records, and the text after them.
fn delimiters(global: &[u8]) -> ([u8; 2], &[u8]) {
    let mut delimiters = *b",;";
    let mut rest = global;
    for index in 0..2 {
        rest = rest.trim_ascii_start();
        if let [b'1', b'H' | b'h', delimiter, after @ ..] = rest {
            delimiters[index] = *delimiter;
            rest = after.trim_ascii_start();
        }
        rest = rest.strip_prefix(&delimiters[..1]).unwrap_or(rest);
    }
    (delimiters, rest)
}

fn decoded(bytes: &[u8]) -> String {
    std::str::from_utf8(bytes).map_or_else(|_| WINDOWS_1252.decode(bytes).0.into_owned(), str::to_owned)
}

/// Up to the end of the record.
fn parameters(mut rest: &[u8], delimiters: [u8; 2]) -> Vec<Parameter> {
    let mut parameters = Vec::new();
    loop {
        rest = rest.trim_ascii_start();
        let digits = rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
        let mut string = None;
        if digits > 0 && matches!(rest.get(digits), Some(b'H' | b'h')) {
            let after = &rest[digits + 1..];
            let (own, others) = after.split_at((integer(&rest[..digits]) as usize).min(after.len()));
            string = Some(Parameter::Text(text::one_line(&decoded(own)).trim().to_owned()));
            rest = others;
        }
        let length = rest.iter().position(|byte| delimiters.contains(byte)).unwrap_or(rest.len());
        if rest.is_empty() && string.is_none() {
            return parameters;
        }
        parameters.push(string.unwrap_or_else(|| number(&rest[..length])));
        if rest.get(length) != Some(&delimiters[0]) {
            return parameters;
        }
        rest = &rest[length + 1..];
    }
}

fn number(bytes: &[u8]) -> Parameter {
    let spelt = |byte: &u8| if b"Dd".contains(byte) { 'E' } else { char::from(*byte) };
    let digits: String = bytes.iter().filter(|byte| !byte.is_ascii_whitespace()).map(spelt).collect();
    match digits.parse::<f64>() {
        Ok(number) if number.is_finite() => Parameter::Number(number),
        _ if digits.is_empty() => Parameter::Default,
        _ => Parameter::Unreadable,
    }
}
