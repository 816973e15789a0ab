//! A file as a list of records, each a list of groups: a code and its value.

use glam::DVec3;

use crate::formats::text::excerpt;
use crate::formats::{FormatError, Warnings};

pub const BINARY_MARK: &[u8] = b"AutoCAD Binary DXF\r\n\x1a\0";

#[derive(Clone, Copy, Debug)]
pub enum Value<'a> {
    Text(&'a [u8]),
    Number(f64),
}

impl<'a> Value<'a> {
    pub fn bytes(self) -> &'a [u8] {
        match self {
            Self::Text(bytes) => bytes,
            Self::Number(_) => &[],
        }
    }

    pub fn number(self) -> Result<f64, FormatError> {
        let text = || String::from_utf8_lossy(self.bytes());
        match self {
            Self::Number(number) => Some(number).filter(|number| number.is_finite()),
            Self::Text(_) => text()
                .trim()
                .parse()
                .ok()
                .filter(|number: &f64| number.is_finite())
                .or_else(|| crate::numbers::parse(&text())),
        }
        .ok_or_else(|| FormatError::invalid(format!("{:?} is not a number", excerpt(&text()))))
    }
}

/// Everything from one group 0 to the next.
#[derive(Clone, Debug)]
pub struct Record<'a> {
    pub kind: String,
    pub groups: Vec<(i32, Value<'a>)>,
    location: Location,
}

#[derive(Clone, Copy, Debug)]
enum Location {
    Line(usize),
    /// A binary file has no lines, so its groups are counted.
    Group(usize),
}

impl<'a> Record<'a> {
    pub fn quoted_name(&self) -> String {
        match self.location {
            Location::Line(line) => format!("{} at line {line}", excerpt(&self.kind)),
            Location::Group(group) => format!("{} at group {group}", excerpt(&self.kind)),
        }
    }

    /// The runs of groups that each start with this code, as records of their own.
    pub fn parts(&self, code: i32) -> impl Iterator<Item = Self> {
        let runs = self.groups.chunk_by(move |_, (next, _)| *next != code).filter(move |run| run[0].0 == code);
        runs.map(|run| Self { kind: self.kind.clone(), groups: run.to_vec(), location: self.location })
    }

    pub fn values(&self, code: i32) -> impl Iterator<Item = Value<'a>> + '_ {
        self.groups.iter().filter(move |(other, _)| *other == code).map(|(_, value)| *value)
    }

    pub fn numbers(&self, code: i32) -> Result<Vec<f64>, FormatError> {
        self.values(code).map(Value::number).collect()
    }

    pub fn number_or(&self, code: i32, default: f64) -> Result<f64, FormatError> {
        self.values(code).next().map_or(Ok(default), Value::number)
    }

    pub fn whole(&self, code: i32) -> Option<i64> {
        Some(self.values(code).next()?.number().ok()? as i64)
    }

    pub fn has_flag(&self, bit: i64) -> bool {
        self.whole(70).unwrap_or(0) & bit != 0
    }

    /// The points whose x has this code; y and z follow at ten and twenty more.
    pub fn points(&self, code: i32) -> Result<Vec<DVec3>, FormatError> {
        let mut points: Vec<DVec3> = Vec::new();
        for (other, value) in &self.groups {
            if *other == code {
                points.push(DVec3::ZERO);
            }
            if let Some((axis, point)) =
                [0, 10, 20].iter().position(|step| code + step == *other).zip(points.last_mut())
            {
                point[axis] = value.number()?;
            }
        }
        Ok(points)
    }

    pub fn point(&self, code: i32) -> Result<DVec3, FormatError> {
        Ok(DVec3::new(self.number_or(code, 0.0)?, self.number_or(code + 10, 0.0)?, self.number_or(code + 20, 0.0)?))
    }

    /// The group after the one that names a header variable or an application.
    pub fn after(&self, name: &str) -> Option<Value<'a>> {
        let index = self
            .groups
            .iter()
            .position(|(code, value)| matches!(code, 9 | 1001) && value.bytes().trim_ascii() == name.as_bytes())?;
        Some(self.groups.get(index + 1)?.1)
    }
}

pub fn split<'a>(bytes: &'a [u8], warnings: &mut Warnings) -> Result<Vec<Record<'a>>, FormatError> {
    let mut records: Vec<Record> = Vec::new();
    let mut add = |code: i32, value: Value<'a>, location| {
        if code == 0 {
            let kind = String::from_utf8_lossy(value.bytes()).trim().to_uppercase();
            records.push(Record { kind, groups: Vec::new(), location });
        } else if let Some(record) = records.last_mut() {
            record.groups.push((code, value));
        }
    };
    match bytes.strip_prefix(BINARY_MARK) {
        Some(rest) => {
            for ((code, value), index) in binary_groups(rest).zip(1..) {
                add(code, value, Location::Group(index));
            }
        }
        None => text_groups(bytes, warnings, |code, value, line| add(code, Value::Text(value), Location::Line(line))),
    }
    match records.iter().position(|record| record.kind == "EOF") {
        Some(end) => records.truncate(end),
        None if records.is_empty() => {
            return Err(FormatError::invalid("this is not a DXF file; a DWG must be saved as DXF first"));
        }
        None => warnings.note("the file ends without its EOF mark, so it may have been cut short"),
    }
    Ok(records)
}

fn text_groups<'a>(bytes: &'a [u8], warnings: &mut Warnings, mut add: impl FnMut(i32, &'a [u8], usize)) {
    let line_end = if bytes.contains(&b'\n') { b'\n' } else { b'\r' };
    let mut lines = bytes.split(|&byte| byte == line_end).map(<[u8]>::trim_ascii_end).zip(1..);
    while let Some((line, number)) = lines.next() {
        match std::str::from_utf8(line).ok().and_then(|line| line.trim().parse().ok()) {
            Some(code) => match lines.next() {
                Some((b"EOF", _)) if code == 0 => return add(0, b"EOF", number),
                Some((value, _)) => add(code, value, number),
                None => {}
            },
            None if line.is_empty() => {}
            None => warnings.count("skipped a line where a group code belongs", format!("line {number}")),
        }
    }
}

/// Stops where the bytes run out.
fn binary_groups(mut rest: &[u8]) -> impl Iterator<Item = (i32, Value<'_>)> {
    // Up to R12 a code is one byte, so the S of SECTION comes second.
    let has_short_codes = rest.get(1).is_some_and(|&byte| byte != 0) && rest.first() == Some(&0);
    std::iter::from_fn(move || {
        let is_short = has_short_codes && (rest.first() != Some(&255) || rest.split_off_first().is_none());
        let code = if is_short {
            i32::from(*rest.split_off_first()?)
        } else {
            i32::from(u16::from_le_bytes(take(&mut rest)?))
        };
        let number = match code {
            10..=59 | 110..=149 | 210..=239 | 460..=469 | 1010..=1059 => f64::from_le_bytes(take(&mut rest)?),
            60..=79 | 170..=179 | 270..=289 | 370..=389 | 400..=409 | 1060..=1070 => {
                i16::from_le_bytes(take(&mut rest)?).into()
            }
            90..=99 | 420..=429 | 440..=459 | 1071 => i32::from_le_bytes(take(&mut rest)?).into(),
            160..=169 => i64::from_le_bytes(take(&mut rest)?) as f64,
            290..=299 => (*rest.split_off_first()?).into(),
            310..=319 | 1004 => {
                let length = usize::from(*rest.split_off_first()?);
                return Some((code, Value::Text(rest.split_off(..length)?)));
            }
            _ => {
                let length = rest.iter().position(|&byte| byte == 0)?;
                return Some((code, Value::Text(&rest.split_off(..=length)?[..length])));
            }
        };
        Some((code, Value::Number(number)))
    })
}

fn take<const N: usize>(rest: &mut &[u8]) -> Option<[u8; N]> {
    rest.split_off(..N)?.try_into().ok()
}
