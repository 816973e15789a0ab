//! Samples of every curve, for a spreadsheet.

use crate::analysis::ArcLengthTable;
use crate::formats::FormatError;
use crate::formats::export::{Export, MAX_SAMPLES};
use crate::formats::text::one_line;
use crate::numbers::{Exact, steps};

/// A spreadsheet runs a cell that starts with one of these.
const FORMULA_STARTS: [char; 4] = ['=', '+', '-', '@'];

/// A spreadsheet may be set to part cells at any of these, and then takes no notice of our quotes.
const SEPARATORS: [char; 3] = [';', ',', '|'];

fn is_formula(cell: &str) -> bool {
    cell.trim_start_matches([' ', '"', '\'']).starts_with(FORMULA_STARTS)
}

/// With an apostrophe before whatever could be run.
fn guarded(name: &str) -> String {
    name.split_inclusive(SEPARATORS)
        .map(|cell| if is_formula(cell) { format!("'{cell}") } else { cell.to_owned() })
        .collect()
}

pub fn unguarded(name: &str) -> String {
    name.split_inclusive(SEPARATORS)
        .map(|cell| cell.strip_prefix('\'').filter(|_| is_formula(cell)).unwrap_or(cell))
        .collect()
}

pub fn write(export: &mut Export) -> Result<Vec<u8>, FormatError> {
    let objects = export.curves()?;
    let count = export.options.samples;
    let units = export.design.units().symbol();
    if count < 2 || count.saturating_mul(objects.len()) > 10 * MAX_SAMPLES {
        return Err(FormatError::invalid(format!(
            "a table takes at least 2 samples of each curve, and at most {} rows",
            10 * MAX_SAMPLES
        )));
    }
    let mut table = csv::WriterBuilder::new().delimiter(export.options.separator).from_writer(Vec::new());
    let lengths = ["x", "y", "z", "length"].map(|name| format!("{name} ({units})"));
    table
        .write_record(["object", "name", "u"].map(String::from).iter().chain(&lengths))
        .map_err(std::io::Error::from)?;
    for (index, object) in objects.into_iter().enumerate() {
        let form = object.curve.nurbs();
        let name = guarded(&one_line(&object.name));
        let arc_lengths = ArcLengthTable::new(form);
        let parameter_and_length = |(u, length)| {
            if export.options.by_length {
                (arc_lengths.parameter_at(length), length)
            } else {
                (u, arc_lengths.distance_at(u))
            }
        };
        let (us, lengths): (Vec<f64>, Vec<f64>) = steps(form.domain(), count - 1)
            .zip(steps([0.0, arc_lengths.length()], count - 1))
            .map(parameter_and_length)
            .unzip();
        for ((point, &u), length) in form.points_at(&us)?.into_iter().zip(&us).zip(lengths) {
            let numbers =
                [u].into_iter().chain(point.to_array()).chain([length]).map(|value| Exact(value + 0.0).to_string());
            table
                .write_record([index.to_string(), name.clone()].into_iter().chain(numbers))
                .map_err(std::io::Error::from)?;
        }
        export.warnings.count(format!("wrote {count} samples in place of a curve"), object.quoted_name());
    }
    Ok(table.into_inner().map_err(|error| error.into_error())?)
}
