//! Point lists and airfoils, as spreadsheets save them and people type them.

mod airfoil;
mod cells;
mod columns;
mod table;
#[cfg(test)]
mod tests;

use glam::DVec3;

pub use columns::Columns;
pub use table::Table;

use super::{FormatError, Warnings};
use crate::document::Design;
use crate::shapes::{Curve, Family, Spline};

pub fn read(text: &str, name: &str, warnings: &mut Warnings) -> Result<Design, FormatError> {
    let table = Table::read(text, warnings)?;
    let columns = Columns::guess(&table, warnings);
    let points = table.points(columns, warnings)?;
    let mut design = Design::default();
    design.units = columns.units(&table).unwrap_or_default();
    design.add(Curve::new(Spline::new(Family::Cubic, points))?).name =
        table.title.as_deref().unwrap_or(name).to_owned();
    Ok(design)
}

impl Table {
    /// The points in the chosen columns; an airfoil's two sides become one outline.
    pub fn points(&self, columns: Columns, warnings: &mut Warnings) -> Result<Vec<DVec3>, FormatError> {
        let mut points = Vec::new();
        for row in &self.rows {
            match (row.number(columns.x), row.number(columns.y), columns.z.map(|z| row.number(z))) {
                (Some(x), Some(y), z) => {
                    if z == Some(None) {
                        warnings.count("a point has no z, so it is 0", row.place());
                    }
                    points.push(DVec3::new(x, y, z.flatten().unwrap_or_default()));
                }
                _ if row.is_blank(columns.x) && row.is_blank(columns.y) => {}
                _ => warnings.count("skipped a line whose x or y is not a number", row.place()),
            }
        }
        if points.len() < 2 {
            return Err(FormatError::invalid(format!(
                "a curve needs at least 2 points, and the file has {}",
                points.len()
            )));
        }
        Ok(airfoil::lednicer_outline(&points, warnings).unwrap_or(points))
    }
}
