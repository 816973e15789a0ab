//! Pasting a table of points and weights into the active object.

use glam::{DVec3, DVec4};

use crate::editor::{Editor, Notice};
use crate::formats::{ControlTable, WEIGHT_COLUMN};
use crate::numbers::counted;
use crate::shapes::{Family, Node, PatchFamily, Shape, ShapeError, Spline, Surface};

/// A cell of the inspector's table. Its columns are x, y, z and weight, whichever of them show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cell {
    pub node: usize,
    pub column: usize,
}

impl Editor {
    /// Fills rows from a cell on, and adds those that are missing. Without a cell, the table replaces all the points.
    pub fn paste_table(&mut self, text: &str, cell: Option<Cell>) {
        let Some(shape) = self.active().map(|object| &object.shape) else { return };
        let is_shown = [true, true, self.shows_depth() || !matches!(shape, Shape::Curve(_)), shape.weight(0).is_some()];
        let first_column = cell.map_or(0, |cell| cell.column);
        let columns: Vec<usize> = (first_column..=WEIGHT_COLUMN).filter(|&column| is_shown[column]).collect();
        let Some(table) = self.read_table(text, &columns) else { return };
        let first = cell.map(|cell| cell.node);
        let outcome = self.draft_shape("Paste table", |shape| Ok((filled(shape, &table, first)?, ())));
        if self.conclude(outcome).is_some() {
            self.report_table(&table);
        }
    }

    fn read_table(&mut self, text: &str, columns: &[usize]) -> Option<ControlTable> {
        let table = ControlTable::read(text, columns, self.design().units())
            .map_err(|error| format!("the table could not be pasted: {error}"));
        self.reported(table)
    }

    fn report_table(&mut self, table: &ControlTable) {
        let pasted = Notice::done(format!("Pasted {}", counted(table.rows.len(), "row")), &table.warnings);
        // What the edit itself has to say, of pins or of shapes that follow, comes first.
        self.notice.get_or_insert(pasted);
        self.bring_into_view();
    }
}

fn overwritten(position: DVec3, weight: f64, row: [Option<f64>; 4]) -> (DVec3, f64) {
    let old = position.extend(weight);
    let new = DVec4::from_array(std::array::from_fn(|column| row[column].unwrap_or(old[column])));
    (new.truncate(), new.w)
}

fn has_weights(table: &ControlTable) -> bool {
    table.rows.iter().any(|row| row[WEIGHT_COLUMN].is_some_and(|weight| weight != 1.0))
}

fn filled(shape: &Shape, table: &ControlTable, first: Option<usize>) -> Result<Shape, ShapeError> {
    match shape {
        Shape::Curve(curve) => {
            let fill = |spline: &mut Spline| {
                fill_spline(spline, table, first);
                Ok(())
            };
            Ok(curve.edited(fill)?.0.into())
        }
        Shape::Surface(surface) => {
            let end = first.unwrap_or(0) + table.rows.len();
            if end > surface.point_count() || (first.is_none() && end < surface.point_count()) {
                return Err(ShapeError::Unfit(
                    "a net keeps its size, so the table needs one row for each of its points",
                ));
            }
            if let Some(mut t_spline) = surface.t_spline().cloned() {
                for (node, &row) in (first.unwrap_or(0)..).zip(&table.rows) {
                    let (position, weight) = overwritten(surface.point(node), t_spline.points()[node].weight, row);
                    t_spline.set_control(node, position, weight);
                }
                return Ok(Surface::of_t_spline(t_spline)?.into());
            }
            let mut patch = surface.patch().clone();
            if has_weights(table) && patch.family.has_optional_weights() {
                patch.rational = true;
            } else if has_weights(table) && !patch.uses_weights() {
                patch.switch_to(PatchFamily::Nurbs)?;
            }
            for (node, &row) in (first.unwrap_or(0)..).zip(&table.rows) {
                (patch.values[node], patch.weights[node]) = overwritten(patch.values[node], patch.weights[node], row);
            }
            Ok(Surface::new(patch)?.into())
        }
        Shape::Solid(_) | Shape::Body(_) | Shape::Implicit(_) => {
            Err(ShapeError::Unfit("a table of points fits a curve or a surface"))
        }
    }
}

fn fill_spline(spline: &mut Spline, table: &ControlTable, first: Option<usize>) {
    let gives_points = table.rows.iter().all(|row| row[0].is_some() && row[1].is_some());
    let mut nodes = if first.is_none() && gives_points { Vec::new() } else { spline.nodes.clone() };
    for (index, &row) in (first.unwrap_or(0)..).zip(&table.rows) {
        if index == nodes.len() {
            nodes.push(Node::at(DVec3::ZERO));
        }
        let node = &mut nodes[index];
        (node.position, node.weight) = overwritten(node.position, node.weight, row);
    }
    spline.set_nodes(nodes);
    if has_weights(table) && spline.family.is_chain() {
        spline.rational = true;
    } else if has_weights(table) && !spline.uses_weights() {
        spline.switch_to(Family::Nurbs);
    }
}
