//! Cutting a line into cells, and reading a cell as a number in the file's own convention.

use crate::numbers;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Separator {
    Mark(u8),
    Spaces,
}

impl Separator {
    /// In order of preference, for files that several would read equally well.
    pub const ALL: [Self; 5] = [Self::Mark(b'\t'), Self::Mark(b';'), Self::Mark(b','), Self::Spaces, Self::Mark(b'|')];

    pub fn split(self, line: &str) -> Vec<String> {
        let line = without_brackets(line);
        let mut cells: Vec<String> = match self {
            Self::Spaces => line.split_whitespace().map(|cell| cell.trim_matches('"').to_owned()).collect(),
            Self::Mark(mark) if line.contains('"') => {
                let mut reader =
                    csv::ReaderBuilder::new().has_headers(false).delimiter(mark).from_reader(line.as_bytes());
                let record = reader.records().next().and_then(Result::ok).unwrap_or_default();
                record.iter().map(|cell| unquoted(cell.trim()).trim().to_owned()).collect()
            }
            Self::Mark(mark) => line.split(char::from(mark)).map(|cell| cell.trim().to_owned()).collect(),
        };
        while cells.last().is_some_and(String::is_empty) {
            cells.pop();
        }
        cells
    }
}

/// Quotes that follow a space are left on by the CSV reader.
fn unquoted(cell: &str) -> &str {
    cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(cell)
}

/// `(1, 2)` and `[1, 2],` are points copied from source code.
fn without_brackets(line: &str) -> &str {
    let inner = line.trim().trim_end_matches([',', ';']);
    let bracketed = inner.starts_with(['(', '[', '{']) && inner.ends_with([')', ']', '}']);
    let bare = inner.trim_matches(['(', '[', '{', ')', ']', '}']);
    // In `(1.5),(2.5)` each cell has parentheses of its own.
    let closes_first = bare.find(')').is_some_and(|close| bare.find('(').is_none_or(|open| close < open));
    if bracketed && !closes_first { bare } else { line }
}

/// Reads a number in which the other of `.` and `,` than `decimal` groups thousands.
pub fn number(cell: &str, decimal: char) -> Option<f64> {
    // A spreadsheet marks a number kept as text with ' or ="...", and Fortran writes its exponent with D.
    let cell = cell.trim_matches(['(', ')', '\'', '=', '"', '\u{200b}', '\u{feff}']).replace(['D', 'd'], "e");
    // Accounting formats put the minus sign last.
    let cell = cell.strip_suffix(['-', '\u{2212}']).map_or(cell.clone(), |size| format!("-{size}"));
    let grouping = if decimal == '.' { ',' } else { '.' };
    let groups = |mark: char| cell.contains(mark) && is_grouped(cell.split(decimal).next().unwrap_or_default(), mark);
    match [grouping, ' ', '\u{a0}', '\u{202f}', '\'', '’'].into_iter().find(|&mark| groups(mark)) {
        Some(mark) => numbers::parse(&cell.replace(mark, "")),
        None => numbers::parse(&cell),
    }
}

/// Whether `mark` parts the digits in threes, as in 12,345,678.
pub fn is_grouped(text: &str, mark: char) -> bool {
    let mut groups = text.trim_start_matches(['-', '+', '\u{2212}']).split(mark);
    let digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let leads =
        groups.next().is_some_and(|first| (1..=3).contains(&first.len()) && digits(first) && !first.starts_with('0'));
    leads && groups.all(|group| group.len() == 3 && digits(group))
}

/// The decimal mark that a cell proves: 1,5 and 1.234,5 prove a comma, but 1,234 proves nothing.
pub fn proven_decimal(cell: &str) -> Option<char> {
    let mark = cell.chars().rfind(|&c| c == '.' || c == ',')?;
    if is_grouped(cell, mark) {
        return (cell.matches(mark).count() > 1).then_some(if mark == '.' { ',' } else { '.' });
    }
    number(cell, mark).map(|_| mark)
}
