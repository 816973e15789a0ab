//! Bézier patches, as the Utah teapot is passed around: a line with two degrees, then a point to a line.

use glam::DVec3;

use super::export::Export;
use super::text::excerpt;
use super::{FormatError, Warnings, import};
use crate::document::Design;
use crate::numbers::{self, Exact, counted};
use crate::nurbs::tolerance::MAX_DEGREE;
use crate::shapes::{Patch, PatchFamily, Surface};

struct Row<'a> {
    line: usize,
    /// The line's numbers, or its first word that is not one.
    values: Result<Vec<f64>, &'a str>,
}

impl Row<'_> {
    /// Whether it gives the two degrees that start a patch.
    fn is_heading(&self) -> bool {
        self.values.as_ref().is_ok_and(|values| values.len() == 2)
    }

    fn point(&self) -> Result<DVec3, FormatError> {
        let line = self.line;
        match self.values.as_deref() {
            Ok(&[x, y, z]) => Ok(DVec3::new(x, y, z)),
            Ok(values) => Err(FormatError::invalid(format!(
                "line {line} has {}, and a point has 3",
                counted(values.len(), "number")
            ))),
            Err(word) => Err(FormatError::invalid(format!("line {line}: {:?} is not a number", excerpt(word)))),
        }
    }
}

pub fn read(text: &str, name: &str, warnings: &mut Warnings) -> Result<Design, FormatError> {
    let lines = (1..)
        .zip(text.lines().map(|line| line.split('#').next().unwrap_or_default().trim()))
        .filter(|(_, line)| !line.is_empty());
    let rows: Vec<Row> = lines.map(|(line, text)| Row { line, values: numbers_in(text) }).collect();
    let mut design = Design::default();
    let mut promised = None;
    for group in rows.chunk_by(|_, next| !next.is_heading()) {
        match (group, group[0].is_heading()) {
            (_, true) => match patch(group).and_then(|patch| Ok(Surface::new(patch)?)) {
                Ok(surface) => {
                    let number = design.objects().len() + 1;
                    let color = design.objects().first().map(|first| first.color);
                    let object = design.push(surface);
                    object.name = format!("{name} {number}");
                    object.color = color.unwrap_or(object.color);
                }
                Err(error) => warnings.count("skipped a bad patch", format!("line {}, {error}", group[0].line)),
            },
            ([.., Row { values: Ok(count), .. }], _) if count.len() == 1 => promised = Some(count[0]),
            _ => warnings.count(
                "skipped text that comes before the degrees of the first patch",
                format!("line {}", group[0].line),
            ),
        }
    }
    if let Some(count) = promised.filter(|&count| count != design.objects().len() as f64) {
        warnings.note(format!(
            "the first line promises {} patches, and {} were read",
            Exact(count),
            design.objects().len()
        ));
    }
    import::usable(design, warnings)
}

/// Commas part the numbers unless spaces do, and then they are decimal commas.
fn numbers_in(line: &str) -> Result<Vec<f64>, &str> {
    let has_spaces = line.contains(char::is_whitespace);
    let words = line.split(|c: char| c.is_whitespace() || c == ';' || (c == ',' && !has_spaces && !line.contains(';')));
    words
        .map(|word| word.trim_end_matches(','))
        .filter(|word| !word.is_empty())
        .map(|word| numbers::parse(word).ok_or(word))
        .collect()
}

fn patch(group: &[Row]) -> Result<Patch, FormatError> {
    let points = group[1..].iter().map(Row::point).collect::<Result<Vec<_>, _>>()?;
    let degrees = group[0]
        .values
        .iter()
        .flatten()
        .filter(|degree| degree.fract() == 0.0 && (1.0..=MAX_DEGREE as f64).contains(degree));
    match degrees.map(|&degree| degree as usize + 1).collect::<Vec<_>>()[..] {
        [rows, columns] if rows * columns == points.len() => {
            Ok(Patch::new(PatchFamily::Bezier, [rows, columns], |[row, column]| points[row * columns + column]))
        }
        [rows, columns] => Err(FormatError::invalid(format!(
            "found {}, but its degrees need {rows} by {columns}",
            counted(points.len(), "point")
        ))),
        _ => Err(FormatError::invalid(format!("its degrees must be whole numbers from 1 to {MAX_DEGREE}"))),
    }
}

pub fn write(export: &mut Export) -> Result<String, FormatError> {
    export.note_units();
    let mut text = String::new();
    let mut count = 0;
    for object in export.objects("surfaces without weights", |object| {
        object.surfaces().first().is_some_and(|form| !form.is_rational())
    })? {
        for form in export.surfaces(object) {
            for patch in form.patches()? {
                text += &format!("{} {}\n", patch.degrees()[0], patch.degrees()[1]);
                text.extend(
                    patch
                        .points()
                        .iter()
                        .map(|point| format!("{} {} {}\n", Exact(point.x), Exact(point.y), Exact(point.z))),
                );
                count += 1;
            }
        }
    }
    Ok(format!("{count}\n{text}"))
}
