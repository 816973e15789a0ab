//! A table of control points and weights, as it is pasted into the inspector and copied out of it.

use glam::DVec3;

use super::{Columns, Table, cells};
use crate::document::Units;
use crate::formats::{FormatError, Warnings};
use crate::numbers::Exact;
use crate::shapes::Shape;

/// The inspector's columns, by their order here.
const COLUMN_NAMES: [&str; 4] = ["x", "y", "z", "weight"];
pub const WEIGHT_COLUMN: usize = 3;

/// Each row's x, y, z and weight, as far as the table gives them.
#[derive(Debug, PartialEq)]
pub struct ControlTable {
    pub rows: Vec<[Option<f64>; 4]>,
    pub warnings: Vec<String>,
}

impl ControlTable {
    /// Columns without a header are taken for `targets`: those on show, from the one that is pasted into.
    pub fn read(text: &str, targets: &[usize], units: Units) -> Result<Self, FormatError> {
        let text = upright(without_brackets(text));
        if let Some(values) = single_column(&text) {
            let row = |value| std::array::from_fn(|column| (Some(&column) == targets.first()).then_some(value));
            return Ok(Self { rows: values.into_iter().map(row).collect(), warnings: Vec::new() });
        }
        let mut warnings = Warnings::default();
        let table = Table::read(&text, &mut warnings)?;
        let sources = source_columns(&table, targets, &mut warnings);
        let named = sources.map(|column| super::columns::unit_of(&table, column?, &mut warnings));
        let own = named.into_iter().flatten().next().unwrap_or(units);
        let scale = |column: usize| {
            if column == WEIGHT_COLUMN { 1.0 } else { named[column].unwrap_or(own).millimetres() / units.millimetres() }
        };
        if own != units {
            warnings.note(format!("the table is in {}, and was converted to {}", own.symbol(), units.symbol()));
        }
        let mut rows = Vec::new();
        for row in table.rows.iter().filter(|row| !row.is_summary() && row.cells.iter().any(|cell| !cell.is_empty())) {
            if sources.iter().flatten().any(|&column| row.number(column).is_none()) {
                return Err(FormatError::invalid(format!(
                    "{} has a cell that is empty or not a number",
                    row.quoted_name()
                )));
            }
            rows.push(std::array::from_fn(|column| Some(row.number(sources[column]?)? * scale(column))));
        }
        Ok(Self { rows, warnings: warnings.into_sentences() })
    }

    /// Whether text is more than one cell.
    pub fn is_table(text: &str) -> bool {
        text.trim().contains(['\n', '\r', '\t']) || text.contains("), (") || text.contains("),(")
    }

    /// With tabs, which a spreadsheet takes as columns.
    pub fn text_of(shape: &Shape) -> String {
        let has_depth = shape.points().any(|point| point.z != 0.0);
        let is_written = [true, true, has_depth, shape.weight(0).is_some()];
        let line = |cells: [String; 4]| {
            let written = cells.into_iter().zip(is_written).filter_map(|(cell, is_written)| is_written.then_some(cell));
            written.collect::<Vec<_>>().join("\t") + "\n"
        };
        let mut text = line(COLUMN_NAMES.map(String::from));
        for (node, DVec3 { x, y, z }) in shape.points().enumerate() {
            text += &line([x, y, z, shape.weight(node).unwrap_or(1.0)].map(|value| Exact(value + 0.0).to_string()));
        }
        text
    }
}

/// A list of lists, as programs print one, gets a line for each inner list.
fn without_brackets(text: &str) -> String {
    let mut plain = text.replace('{', "[").replace('}', "]");
    for row_end in ["],", "]"] {
        plain = plain.replace(row_end, "\n");
    }
    let list = plain.split_once('[').filter(|(name, _)| name.contains('=')).map_or(&plain[..], |(_, list)| list);
    if text.contains(['[', '{']) && !text.starts_with(char::is_alphabetic) || list.len() < plain.len() {
        list.replace('[', "").trim_end_matches([')', ';', '\n', ' ']).to_owned()
    } else {
        text.to_owned()
    }
}

/// A table with a line for x and a line for y, or with all its points on one line, gets a line for each point.
fn upright(text: String) -> String {
    let lines: Vec<&str> = text.lines().filter(|line| !line.trim().is_empty()).collect();
    if let [only] = lines[..] {
        return only
            .split_inclusive(')')
            .map(|point| point.trim_start_matches([',', ';', ' ']))
            .collect::<Vec<_>>()
            .join("\n");
    }
    let separator = if text.contains(['\t', ';']) { &['\t', ';'][..] } else { &[' ', ','][..] };
    let rows: Vec<Vec<&str>> = lines
        .iter()
        .map(|line| line.split(separator).filter(|cell| !["", "="].contains(&cell.trim())).collect())
        .collect();
    let starts_with_axis =
        |axis| rows.iter().any(|row| row.first().and_then(|name| super::columns::axis_of(name)) == Some(axis));
    if !(starts_with_axis(0) && starts_with_axis(1)) {
        return text;
    }
    let line = |index: usize| {
        rows.iter().map(|row| row.get(index).copied().unwrap_or_default()).collect::<Vec<_>>().join("\t")
    };
    (0..rows.iter().map(Vec::len).max().unwrap_or(0)).map(line).collect::<Vec<_>>().join("\n")
}

fn single_column(text: &str) -> Option<Vec<f64>> {
    let lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
    // Without a line that proves them decimal, commas part two columns.
    let has_bare_line = lines.clone().any(|line| !line.contains(','));
    let values: Vec<f64> =
        lines.map(|line| cells::number(line, '.').filter(|_| !line.contains(' '))).collect::<Option<_>>()?;
    (has_bare_line && !values.is_empty()).then_some(values)
}

/// The table's column for each of x, y, z and weight.
fn source_columns(table: &Table, targets: &[usize], warnings: &mut Warnings) -> [Option<usize>; 4] {
    if table.header.iter().any(|name| super::columns::axis_of(name).is_some()) {
        let Columns { x, y, z, weight } = Columns::guess(table, warnings);
        return [Some(x), Some(y), z, weight];
    }
    let values = |column: usize| table.rows.iter().filter_map(move |row| row.number(column));
    let mut numeric: Vec<usize> = (0..table.width).filter(|&column| values(column).next().is_some()).collect();
    let mut targets = targets.to_vec();
    if numeric.len() > targets.len() && numeric.len() > 2 && super::columns::counts_rows(table, numeric[0]) {
        warnings.note("the first column was taken for row numbers; a header line such as x y w settles it");
        numeric.remove(0);
    }
    if numeric.len() > 3 && targets.first() == Some(&0) {
        targets = vec![0, 1, 2, WEIGHT_COLUMN];
    } else if numeric.len() == 3 && targets.first() == Some(&0) {
        let may_be_weights = !targets.contains(&2) && values(numeric[2]).all(|value| value > 0.0);
        let third = if may_be_weights { WEIGHT_COLUMN } else { 2 };
        if !targets.contains(&third) {
            let [taken, other] = if may_be_weights { ["weights", "x y z"] } else { ["z", "x y w"] };
            warnings.note(format!("the third column was read as {taken}; the header line {other} would change that"));
        }
        targets = vec![0, 1, third];
    }
    if numeric.len() > targets.len() {
        warnings.note("columns past the last of the inspector's were left out");
    }
    std::array::from_fn(|column| numeric.get(targets.iter().position(|&target| target == column)?).copied())
}

#[cfg(test)]
mod tests {
    use std::f64::consts::FRAC_1_SQRT_2;

    use super::*;

    #[test]
    fn a_textbook_table_reads_alike_however_it_is_typed() {
        for text in [
            "1\t0\t1\n1\t1\t√2/2\n-1\t1\t1\n",
            "i x y w\r\n0 1 0 1\r\n1 1 1 sqrt(2)/2\r\n2 −1 1 1",
            "weight;x;y\n1;1;0\n0,7071067811865476;1;1\n1;-1;1",
            "x 1 1 -1\ny 0 1 1\nw 1 0.7071067811865476 1",
            "(1, 0, 1), (1, 1, 0.7071067811865476), (-1, 1, 1)",
            "x (cm)\ty (mm)\tw\n0.1\t0\t1\n0.1\t1\t√2/2\n-0.1\t1\t1",
            "P0 1 0 1\nP1 1 1 0.7071067811865476\nP2 -1 1 1",
            "P = np.array([[1, 0, 1], [1, 1, 0.7071067811865476], [-1, 1, 1]])",
        ] {
            let rows = [[1.0, 0.0, 1.0], [1.0, 1.0, FRAC_1_SQRT_2], [-1.0, 1.0, 1.0]];
            let expected = rows.map(|[x, y, weight]| [Some(x), Some(y), None, Some(weight)]);
            assert_eq!(ControlTable::read(text, &[0, 1], Units::Millimetres).unwrap().rows, expected, "{text}");
        }
    }

    #[test]
    fn one_column_fills_the_column_that_it_is_pasted_into() {
        let table = ControlTable::read("1\n0,5\n2\n", &[WEIGHT_COLUMN], Units::Millimetres).unwrap();
        assert_eq!(table.rows, [1.0, 0.5, 2.0].map(|weight| [None, None, None, Some(weight)]));
    }

    #[test]
    fn a_bad_cell_is_refused_with_its_line() {
        let error = ControlTable::read("x y w\n0 0 1\n1 1 heavy\n2 0 1", &[0, 1], Units::Millimetres).unwrap_err();
        assert!(error.to_string().contains("line 3"), "{error}");
    }
}
