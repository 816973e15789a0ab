//! Point lists and airfoils, as spreadsheets save them and people type them.

mod airfoil;
mod cells;
mod columns;
mod controls;
mod table;
#[cfg(test)]
mod tests;
mod write;

use glam::DVec3;

pub use columns::Columns;
pub use controls::{ControlTable, WEIGHT_COLUMN};
pub use table::Table;
pub use write::write;

use self::table::Row;
use super::{FormatError, Opened, Warnings};
use crate::document::Design;
use crate::operations::{Edit, tools};
use crate::shapes::{Curve, Family, Node, Spline};

/// What the points of a list are to the curve.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    PassThrough,
    /// Fitted to this tolerance.
    Fit(f64),
    Control,
}

/// A table that has been read, with the choices that make curves of it.
#[derive(Clone, Debug)]
pub struct PointList {
    pub table: Table,
    pub columns: Columns,
    pub role: Role,
    /// What the coordinates are multiplied by: for an airfoil, its chord.
    pub scale: f64,
    /// Whether each of the [`Self::blocks`] is a curve of its own.
    pub splits_blocks: bool,
    name: String,
    /// From reading the table, whatever is chosen.
    warnings: Warnings,
}

impl PointList {
    pub fn read(text: &str, name: &str, mut warnings: Warnings) -> Result<Self, FormatError> {
        let table = Table::read(text, &mut warnings)?;
        let columns = Columns::guess(&table, &mut Warnings::default());
        let role = if columns.weight.is_some() { Role::Control } else { Role::PassThrough };
        let name = table.title.as_deref().unwrap_or(name).to_owned();
        Ok(Self { table, columns, role, scale: 1.0, splits_blocks: false, name, warnings })
    }

    /// Whether x runs from 0 to 1 and back, as in an airfoil's file.
    pub fn has_unit_chord(&self) -> bool {
        nodes(&self.table.rows, self.columns, &mut Warnings::default())
            .is_ok_and(|nodes| airfoil::has_unit_chord(&Vec::from_iter(nodes.iter().map(|node| node.position))))
    }

    /// The runs of points between blank lines or titles. There are none unless there are several, each fit for a curve.
    pub fn blocks(&self) -> Vec<&[Row]> {
        let is_point = |row: &Row| row.number(self.columns.x).is_some() && row.number(self.columns.y).is_some();
        let runs = self.table.rows.chunk_by(|a, b| b.line == a.line + 1 && is_point(a) && is_point(b));
        let blocks = Vec::from_iter(runs.filter(|rows| is_point(&rows[0])));
        let is_split = blocks.len() > 1 && blocks.iter().all(|rows| rows.len() > 1) && self.column("object").is_none();
        if is_split { blocks } else { Vec::new() }
    }

    /// Whether each block starts further from the one before than any step within them, as the stations of a hull do.
    pub fn has_blocks_apart(&self) -> bool {
        let read = |rows: &[Row]| nodes(rows, self.columns, &mut Warnings::default()).ok();
        let blocks = Vec::from_iter(self.blocks().into_iter().filter_map(read));
        let longest_step = |block: &Vec<Node>| {
            block.windows(2).map(|pair| pair[0].position.distance(pair[1].position)).fold(0.0, f64::max)
        };
        let is_apart = |pair: &[Vec<Node>]| {
            pair[0][pair[0].len() - 1].position.distance(pair[1][0].position)
                > pair.iter().map(longest_step).fold(0.0, f64::max)
        };
        blocks.len() > 1 && blocks.windows(2).all(is_apart)
    }

    fn column(&self, name: &str) -> Option<usize> {
        self.table.header.iter().position(|header| header.eq_ignore_ascii_case(name))
    }

    /// One curve, or one for each block, or for each run of rows if a column is named `object`.
    pub fn design(&self) -> Result<Opened, FormatError> {
        let mut design = Design::default();
        let mut warnings = self.warnings.clone();
        let mut guessing = self.warnings.clone();
        if Columns::guess(&self.table, &mut guessing) == self.columns {
            warnings = guessing;
        }
        let (units, scale) = self.columns.units(&self.table, &mut warnings);
        design.units = units;
        let object = self.column("object");
        let name = object.and(self.column("name"));
        let mut curves = if self.splits_blocks { self.blocks() } else { Vec::new() };
        let is_split = !curves.is_empty();
        if is_split {
            // The rows between the blocks are reported too.
            nodes(&self.table.rows, self.columns, &mut warnings)?;
        } else {
            let is_same = |a: &Row, b: &Row| object.is_none_or(|object| a.cells.get(object) == b.cells.get(object));
            curves.extend(self.table.rows.chunk_by(is_same));
            if self.has_blocks_apart() {
                warnings.note(format!(
                    "{} blocks of rows were read as one curve; a column named object keeps curves apart",
                    self.blocks().len()
                ));
            }
        }
        for (number, rows) in (1..).zip(curves) {
            let family = match self.role {
                Role::Control if self.columns.weight.is_some() => Family::Nurbs,
                Role::Control => Family::OpenUniform,
                Role::PassThrough | Role::Fit(_) => Family::Cubic,
            };
            let mut said_already = Warnings::default();
            let nodes = nodes(rows, self.columns, if is_split { &mut said_already } else { &mut warnings })?;
            let mut spline = Spline::new(family, nodes.iter().map(|node| node.position * scale * self.scale));
            if family == Family::Nurbs {
                for (own, read) in spline.nodes.iter_mut().zip(&nodes) {
                    own.weight = read.weight;
                }
            } else if self.columns.weight.is_some() {
                warnings.note("the weights were ignored, since only control points have them");
            }
            let curve = design.push(Curve::new(spline)?);
            let own = name.and_then(|name| rows[0].cells.get(name));
            curve.name = own.map_or(self.name.clone(), |own| write::unguarded(own));
            if is_split {
                curve.name = format!("{} {number}", self.name);
            }
            if let Role::Fit(tolerance) = self.role {
                let degree = (curve.shape.point_count() - 1).min(3);
                let mut edit = Edit::new(tools::Fit { points: None, degree }, [curve.id]).within(tolerance);
                edit.accepts_a_miss = true;
                let fit = design.edit(&edit).map_err(|error| FormatError::invalid(error.to_string()))?;
                warnings.note(format!(
                    "the fit passes within {} of every point",
                    crate::numbers::rounded(fit.deviation(), 3)
                ));
            }
        }
        Ok(Opened { design, warnings: warnings.into_sentences() })
    }
}

/// The points in the chosen columns; an airfoil's two sides become one outline.
fn nodes(rows: &[Row], columns: Columns, warnings: &mut Warnings) -> Result<Vec<Node>, FormatError> {
    let mut points = Vec::new();
    let mut weights = Vec::new();
    for row in rows {
        match (row.number(columns.x), row.number(columns.y), columns.z.map(|z| row.number(z))) {
            _ if row.is_summary() => warnings.count("skipped a line that sums up the others", row.quoted_name()),
            (Some(x), Some(y), z) => {
                if z == Some(None) {
                    warnings.count("a point has no z, so it is 0", row.quoted_name());
                }
                let weight = columns.weight.map(|column| row.number(column));
                if weight == Some(None) {
                    warnings.count("a point has no weight, so it is 1", row.quoted_name());
                }
                weights.push(weight.flatten().unwrap_or(1.0));
                points.push(DVec3::new(x, y, z.flatten().unwrap_or_default()));
            }
            _ if row.is_blank(columns.x) && row.is_blank(columns.y) => {}
            _ => warnings.count("skipped a line whose x or y is not a number", row.quoted_name()),
        }
    }
    if points.len() < 2 {
        return Err(FormatError::invalid(format!(
            "a curve needs at least 2 points, and the file has {}",
            points.len()
        )));
    }
    if columns.weight.is_none() {
        points = airfoil::lednicer_outline(&points, warnings).unwrap_or(points);
    }
    Ok(points.into_iter().zip(weights).map(|(point, weight)| Node { weight, ..Node::at(point) }).collect())
}
