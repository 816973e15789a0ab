//! Finding the table in a text file: its separator, decimal mark, title, header and rows.

use std::collections::BTreeMap;

use super::cells::{self, Separator};
use super::columns::axis_of;
use crate::document::Units;
use crate::formats::text::{excerpt, one_line};
use crate::formats::{FormatError, Warnings};
use crate::numbers::counted;

/// The layout is judged from this many lines.
const SAMPLE: usize = 400;

/// Each follows a #, and starts no comment.
const SPREADSHEET_ERRORS: [&str; 7] = ["N/A", "DIV/0!", "VALUE!", "REF!", "NAME?", "NUM!", "NULL!"];

#[derive(Clone, Debug)]
pub struct Table {
    pub title: Option<String>,
    /// The columns' names; empty if the file has no header.
    pub header: Vec<String>,
    pub rows: Vec<Row>,
    pub width: usize,
}

#[derive(Clone, Debug)]
pub struct Row {
    pub line: usize,
    pub text: String,
    pub cells: Vec<String>,
    numbers: Vec<Option<f64>>,
    is_comment: bool,
}

impl Row {
    fn new(line: usize, text: &str, separator: Separator, decimal: char) -> Self {
        let comment = ["#", "%", "//", "!"].into_iter().find_map(|mark| text.trim_start().strip_prefix(mark));
        // A lone # is more likely the name of a counting column.
        let comment = comment.filter(|rest| !rest.starts_with([',', ';', '\t']));
        let comment = comment.filter(|rest| !SPREADSHEET_ERRORS.iter().any(|error| rest.starts_with(error)));
        let content = comment.unwrap_or_else(|| text.split(" #").next().unwrap_or(text));
        let cells = separator.split(content);
        let numbers = cells.iter().map(|cell| cells::number(cell, decimal).filter(|_| comment.is_none())).collect();
        Self { line, text: content.trim().to_owned(), cells, numbers, is_comment: comment.is_some() }
    }

    /// The line's number and start, for a message.
    pub fn quoted_name(&self) -> String {
        format!("line {}, {:?}", self.line, excerpt(&self.text))
    }

    pub fn number(&self, column: usize) -> Option<f64> {
        self.numbers.get(column).copied().flatten()
    }

    pub fn is_blank(&self, column: usize) -> bool {
        self.cells.get(column).is_none_or(String::is_empty)
    }

    /// Whether it is labelled as a spreadsheet's total, and so is no point.
    pub fn is_summary(&self) -> bool {
        const LABELS: [&str; 9] =
            ["total", "totals", "grand total", "subtotal", "sum", "summe", "gesamt", "average", "mean"];
        self.cells.iter().any(|cell| LABELS.iter().any(|label| cell.trim_end_matches(':').eq_ignore_ascii_case(label)))
    }

    fn number_count(&self) -> usize {
        self.numbers.iter().flatten().count()
    }

    fn word_count(&self) -> usize {
        (0..self.cells.len()).filter(|&column| !self.is_blank(column) && self.number(column).is_none()).count()
    }

    fn is_all_numbers(&self) -> bool {
        (0..self.cells.len()).all(|column| self.is_blank(column) || self.number(column).is_some())
    }

    fn is_all_units(&self) -> bool {
        self.cells.iter().all(|cell| cell.is_empty() || Units::parse(cell.trim_matches(['(', ')', '[', ']'])).is_some())
    }

    fn is_data(&self) -> bool {
        self.number_count() >= 2
    }

    fn names_axes(&self) -> bool {
        [0, 1].iter().all(|&axis| self.cells.iter().any(|cell| axis_of(cell) == Some(axis)))
    }
}

impl Table {
    pub fn read(text: &str, warnings: &mut Warnings) -> Result<Self, FormatError> {
        let separator = Separator::ALL
            .into_iter()
            .rev()
            .max_by_key(|&separator| score(text, separator))
            .unwrap_or(Separator::Spaces);
        let decimal =
            decimal_mark(content_lines(text).flat_map(|(_, line)| separator.split(line)), separator, warnings);
        let mut rows: Vec<Row> =
            content_lines(text).map(|(number, line)| Row::new(number, line, separator, decimal)).collect();
        rows.retain(|row| !row.cells.is_empty());

        let width =
            most_common(rows.iter().filter(|row| row.is_data()).map(|row| row.cells.len())).ok_or_else(|| {
                FormatError::invalid("no line has two numbers on it; a point list has x and y on each line")
            })?;
        let start = first_data_row(&rows, separator, width);
        let mut above: Vec<Row> = rows.drain(..start).collect();
        let units =
            above.pop_if(|row| row.cells.len() == width && row.is_all_units()).map(|row| row.cells).unwrap_or_default();
        let mut header = take_header(&mut above, separator, width);
        header.resize(header.len().max(units.len()), String::new());
        for (name, unit) in header.iter_mut().zip(units) {
            *name = format!("{name} {unit}").trim().to_owned();
        }
        for row in above.iter().filter(|row| row.is_data() && row.is_all_numbers()) {
            warnings.count("skipped a line of numbers above the table", row.quoted_name());
        }
        rows.retain(|row| !row.is_comment && row.cells != header);
        let title = above
            .iter()
            .find(|row| !row.is_all_numbers())
            .map(|row| one_line(row.text.trim_matches([',', ';', '"', '\t'])));
        let mut table = Self { title, width: width.max(header.len()), header, rows };
        table.drop_notes(warnings);
        table.read_parentheses(separator, warnings);
        table.check_rows(separator, warnings)?;
        Ok(table)
    }

    /// A note may start with numbers, as in "12 13 were measured twice", and so may the lines under one.
    fn drop_notes(&mut self, warnings: &mut Warnings) {
        let data = || self.rows.iter().filter(|row| row.is_data());
        let usual_words = most_common(data().map(Row::word_count)).unwrap_or(0);
        let usual_numbers = most_common(data().map(Row::number_count)).unwrap_or(0);
        let last_usual =
            self.rows.iter().rposition(|row| row.number_count() == usual_numbers && row.word_count() <= usual_words);
        let mut is_in_footer = false;
        let mut index = 0;
        self.rows.retain(|row| {
            is_in_footer |= last_usual.is_some_and(|last| index > last) && row.word_count() > usual_words;
            index += 1;
            let is_sentence = row.word_count() > usual_words + 1 && row.cells.len() > self.width;
            let is_note = row.is_data() && (is_sentence || (is_in_footer && row.number_count() != usual_numbers));
            if is_note {
                warnings.count("skipped a line that looks like a note", row.quoted_name());
            }
            !is_note
        });
    }

    /// A spreadsheet's `(1.25)` is negative. In a typed table, or beside minus signs, the parentheses are a remark.
    fn read_parentheses(&mut self, separator: Separator, warnings: &mut Warnings) {
        let has_minus = self.rows.iter().flat_map(|row| row.numbers.iter().flatten()).any(|&number| number < 0.0);
        let are_negative = !has_minus && (separator != Separator::Spaces || !self.has_unit_column());
        for row in self.rows.iter_mut().filter(|row| row.text.contains('(')) {
            let location = row.quoted_name();
            for (cell, number) in row.cells.iter().zip(&mut row.numbers) {
                if let Some(number) = number.as_mut().filter(|_| cell.starts_with('(') && cell.ends_with(')')) {
                    if are_negative {
                        *number = -*number;
                        warnings
                            .count("read a number in parentheses as negative, as a spreadsheet writes it", &location);
                    } else {
                        warnings.count("read a number in parentheses as it stands, not as its negative", &location);
                    }
                }
            }
        }
    }

    /// Whether the first column stays between 0 and 1, as in an airfoil's table.
    fn has_unit_column(&self) -> bool {
        self.rows.iter().filter_map(|row| row.number(0)).all(|value| (0.0..=1.0).contains(&value))
    }

    fn check_rows(&self, separator: Separator, warnings: &mut Warnings) -> Result<(), FormatError> {
        let width = if self.header.is_empty() { self.width } else { self.header.len() };
        let data = self.rows.iter().filter(|row| row.is_data());
        // Where commas both part the cells and mark decimals, rows come out ragged and all in whole numbers.
        if separator == Separator::Mark(b',')
            && data.clone().all(|row| !row.text.contains('.'))
            && let Some(row) = data
                .clone()
                .find(|row| row.number_count() > width || (self.header.is_empty() && row.cells.len() != width))
        {
            let problem = format!(
                "{:?} has {} where {width} are expected; if its commas are decimal commas, part the values with semicolons",
                excerpt(&row.text),
                counted(row.cells.len(), "value")
            );
            return Err(FormatError::invalid(problem).at(format!("line {}", row.line)));
        }
        for row in data {
            if row.number_count() > self.width {
                warnings.count("ignored extra numbers on a line", row.quoted_name());
            }
        }
        Ok(())
    }
}

/// Each with its number, without blank lines and a spreadsheet's `sep=` hint.
fn content_lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut rest = text;
    let mut number = 1;
    let records = std::iter::from_fn(move || {
        let record;
        (record, rest) = rest.split_at(record_length(rest));
        let first = number;
        number += record.matches('\n').count();
        (!record.is_empty()).then_some((first, record.trim_end_matches(['\r', '\n'])))
    });
    records.filter(|(_, line)| !line.trim().is_empty() && !line.trim_matches('"').starts_with("sep="))
}

/// One line, or several if a quoted cell runs over them. A quote that does not both start and end a cell is an inch mark.
fn record_length(text: &str) -> usize {
    const MAX_LINES: usize = 20;
    const MARKS: [char; 4] = [',', ';', '\t', '|'];
    let first = text.split_inclusive('\n').next().map_or(0, str::len);
    let mut length = 0;
    let mut is_quoted = false;
    for line in text.split_inclusive('\n').take(MAX_LINES) {
        for (index, _) in line.match_indices('"') {
            let starts_cell = index == 0 || line[..index].ends_with(MARKS) || line[..index].ends_with('"');
            let ends_cell =
                line[index + 1..].chars().next().is_none_or(|next| MARKS.contains(&next) || "\"\r\n".contains(next));
            if is_quoted && !ends_cell {
                return first;
            }
            is_quoted = !is_quoted && starts_cell;
        }
        length += line.len();
        if !is_quoted {
            return length;
        }
    }
    first
}

/// How well a separator reads the first lines: 1 for each row of data, and 2 if it holds nothing else.
fn score(text: &str, separator: Separator) -> usize {
    let rows = content_lines(text).take(SAMPLE).map(|(number, line)| Row::new(number, line, separator, '.'));
    let mut score = 0;
    for row in rows.filter(Row::is_data) {
        let is_parted_by_spaces = separator == Separator::Mark(b',') && row.cells.iter().any(|cell| cell.contains(' '));
        score += if row.is_all_numbers() && !is_parted_by_spaces { 2 } else { 1 };
    }
    score
}

fn decimal_mark(cells: impl Iterator<Item = String>, separator: Separator, warnings: &mut Warnings) -> char {
    let mut doubtful = None;
    let mut votes = BTreeMap::new();
    for cell in cells {
        match cells::proven_decimal(&cell) {
            Some(mark) => *votes.entry(mark).or_insert(0) += 1,
            None if doubtful.is_none() && cell.contains(',') && cells::is_grouped(&cell, ',') => doubtful = Some(cell),
            None => {}
        }
    }
    if let Some((mark, _)) = votes.into_iter().max_by_key(|&(_, count)| count) {
        return mark;
    }
    let Some(cell) = doubtful else { return '.' };
    let mark = if separator == Separator::Mark(b',') { '.' } else { ',' };
    let meaning = if mark == '.' { "a thousands separator" } else { "a decimal comma" };
    warnings.note(format!("the comma in {cell:?} is ambiguous, and was read as {meaning}"));
    mark
}

fn most_common(values: impl Iterator<Item = usize>) -> Option<usize> {
    let mut counts = BTreeMap::new();
    for value in values {
        *counts.entry(value).or_insert(0_usize) += 1;
    }
    counts.into_iter().rev().max_by_key(|&(_, count)| count).map(|(value, _)| value)
}

/// Data starts below a line that names x and y, or else at the first line that looks like the bulk of the file.
fn first_data_row(rows: &[Row], separator: Separator, width: usize) -> usize {
    const MAX_NUMERIC_TITLES: usize = 2;
    let data = || rows.iter().enumerate().filter(|(_, row)| row.is_data());
    let usual_words = most_common(data().map(|(_, row)| row.cells.len() - row.number_count())).unwrap_or(0);
    let limit = data().nth(MAX_NUMERIC_TITLES).map_or(rows.len(), |(index, _)| index);
    let header =
        rows[..limit].iter().rposition(Row::names_axes).filter(|&header| data().any(|(index, _)| index > header));
    let fits =
        |row: &Row| header.is_some() || ((row.is_all_numbers() || usual_words > 0) && row.cells.len() < width + 2);
    let mut below = data().filter(|&(index, _)| header.is_none_or(|header| index > header));
    let first = below.clone().next().map_or(0, |(index, _)| index);
    let mut start = below.find(|(_, row)| fits(row)).map_or(first, |(index, _)| index);
    // A damaged first point belongs to the table, so that skipping it is reported.
    while start > 0
        && (rows[start - 1].number(0).is_some()
            || (separator != Separator::Spaces && rows[start - 1].number_count() > 0))
        && !rows[start - 1].is_data()
        && rows[start - 1].cells.len() == width
    {
        start -= 1;
    }
    start
}

/// Removes the header from the lines above the data. A line that names no axis is a header only if
/// a mark parts it into the right number of cells, since a title has spaces too.
fn take_header(above: &mut Vec<Row>, separator: Separator, width: usize) -> Vec<String> {
    let plain = |row: &Row| {
        separator != Separator::Spaces && row.cells.len() == width && row.number_count() == 0 && !row.is_comment
    };
    let Some(index) = above.iter().rposition(Row::names_axes).or_else(|| above.iter().rposition(plain)) else {
        return Vec::new();
    };
    let mut names: Vec<String> = Vec::new();
    for cell in above.remove(index).cells {
        match names.last_mut() {
            Some(name) if separator == Separator::Spaces && cell.starts_with(['(', '[']) => {
                *name += &format!(" {cell}")
            }
            _ => names.push(cell),
        }
    }
    names
}
