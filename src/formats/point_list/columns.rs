//! Which columns of a table hold x, y and z.

use glam::DVec3;

use super::Table;
use crate::document::Units;
use crate::formats::Warnings;
use crate::formats::text::excerpt;
use crate::numbers::counted;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Columns {
    pub x: usize,
    pub y: usize,
    pub z: Option<usize>,
    pub weight: Option<usize>,
}

fn words(name: &str) -> impl Iterator<Item = String> + '_ {
    name.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()).map(str::to_lowercase)
}

/// The axis that a column's name stands for: `X`, `x/c`, `pos_x` and `x (mm)` all give 0.
pub fn axis_of(name: &str) -> Option<usize> {
    let bare = |word: &str| {
        ["pos", "coord", "position", "coordinate"].iter().fold(word.to_owned(), |word, affix| {
            word.strip_prefix(affix).or_else(|| word.strip_suffix(affix)).map_or(word.clone(), str::to_owned)
        })
    };
    let mut axes = words(name).filter_map(|word| {
        [["x", "easting"], ["y", "northing"], ["z", "elevation"]]
            .iter()
            .position(|names| names.contains(&bare(&word).as_str()))
    });
    axes.next().filter(|_| axes.next().is_none())
}

impl Columns {
    /// Names outrank order. Without names, the first columns of numbers are taken.
    pub fn guess(table: &Table, warnings: &mut Warnings) -> Self {
        let mut numeric: Vec<usize> = (0..table.width).filter(|&column| holds_numbers(table, column)).collect();
        let weight = weight_column(table).filter(|column| numeric.contains(column));
        numeric.retain(|&column| Some(column) != weight);
        // Any two named axes make a plane curve.
        let mut axes = (0..3).filter_map(|axis| column_named(table, &numeric, axis)).collect::<Vec<_>>().into_iter();
        let columns = if let (Some(x), Some(y)) = (axes.next(), axes.next()) {
            Self { x, y, z: axes.next(), weight }
        } else {
            let is_id = |name: &String| !name.is_empty() && is_counter_name(name);
            if numeric.len() >= 3 && (counts_rows(table, numeric[0]) || table.header.get(numeric[0]).is_some_and(is_id))
            {
                if numeric.len() > 3 || table.header.get(numeric[0]).is_some_and(|name| is_counter_name(name)) {
                    numeric.remove(0);
                } else {
                    warnings.note("the first column was read as x, but it may be a row number; a header line such as id,x,y settles it");
                }
            }
            Self {
                x: numeric.first().copied().unwrap_or(0),
                y: numeric.get(1).copied().unwrap_or(1),
                z: numeric.get(2).copied(),
                weight,
            }
        };
        // The other columns of Knotwork's own samples are no surprise.
        let is_own = table.header.first().is_some_and(|name| name == "object");
        let unused = numeric
            .iter()
            .filter(|_| !is_own)
            .filter(|&&column| !columns.indices().any(|used| used == column) && !counts_rows(table, column))
            .count();
        if unused > 0 {
            let used: Vec<String> = columns.indices().map(|column| (column + 1).to_string()).collect();
            warnings.note(format!(
                "took the points from columns {} and ignored {} of numbers",
                used.join(", "),
                counted(unused, "other column")
            ));
        }
        columns
    }

    fn indices(self) -> impl Iterator<Item = usize> {
        [self.x, self.y].into_iter().chain(self.z).chain(self.weight)
    }

    /// The units in the x column's name, as in `x (in)`, and what brings each column to them.
    pub fn units(self, table: &Table, warnings: &mut Warnings) -> (Units, DVec3) {
        let named = [Some(self.x), Some(self.y), self.z].map(|column| unit_of(table, column?, warnings));
        let units = named.into_iter().flatten().next().unwrap_or_default();
        (units, named.map(|own| own.unwrap_or(units).millimetres() / units.millimetres()).into())
    }
}

pub fn unit_of(table: &Table, column: usize, warnings: &mut Warnings) -> Option<Units> {
    let name = table.header.get(column)?;
    // The last word only, since "x in mm" is not in inches.
    let units = Units::parse(&words(name).last()?);
    if units.is_none() && name.ends_with([')', ']']) {
        warnings.count("took no unit from a column's name", format!("{:?}", excerpt(name)));
    }
    units
}

/// The column that is named as weights, if they are all above 0.
fn weight_column(table: &Table) -> Option<usize> {
    let is_named =
        |name: &String| ["w", "wi", "w_i", "weight", "weights"].contains(&name.trim().to_lowercase().as_str());
    let column = table.header.iter().position(is_named)?;
    table.rows.iter().filter_map(|row| row.number(column)).all(|weight| weight > 0.0).then_some(column)
}

/// Whether most of the column's filled cells are numbers.
fn holds_numbers(table: &Table, column: usize) -> bool {
    let filled = table.rows.iter().filter(|row| !row.is_blank(column));
    2 * filled.clone().filter(|row| row.number(column).is_some()).count() > filled.count()
}

/// The one of `columns` whose name stands for the axis. A bare "x" outranks "x error".
fn column_named(table: &Table, columns: &[usize], axis: usize) -> Option<usize> {
    columns
        .iter()
        .copied()
        .filter(|&column| table.header.get(column).and_then(|name| axis_of(name)) == Some(axis))
        .min_by_key(|&column| words(&table.header[column]).filter(|word| Units::parse(word).is_none()).count())
}

pub fn counts_rows(table: &Table, column: usize) -> bool {
    let mut values = table.rows.iter().filter_map(|row| row.number(column));
    values.next().is_some_and(|first| {
        (first == 0.0 || first == 1.0) && values.zip(1..).all(|(value, step)| value == first + f64::from(step))
    })
}

fn is_counter_name(name: &str) -> bool {
    words(name).all(|word| ["id", "i", "n", "no", "nr", "index", "point", "row", "number"].contains(&word.as_str()))
}
