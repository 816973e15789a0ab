//! Halving the box until each cell is empty or holds one smooth arc, or the effort is spent.

use rayon::prelude::*;

use super::system::{System, Verdict};
use crate::implicit::cell::{Cell, bounds_of, clusters};

/// No arc is followed in wider cells than these, so that its samples are close enough to draw from.
const FIRST_LEVEL: u32 = 5;
/// The cells on the border are this fine, so that a branch which only dips into the box is found.
const BORDER_LEVEL: u32 = 10;
/// From here on, a cell across a step of the formula is kept only if a zero is found in it.
const STEP_LEVEL: u32 = 8;
/// Round a cusp the undecided cells multiply without end. So many, within so small a share of the box, are a point.
const POINT_CELLS: usize = 250;
const POINT_SIZE: f64 = 1e-3;
/// One cluster may take this share of the effort that is left, so that it cannot starve the others.
const FAIR_SHARE: f64 = 0.5;
/// Fewer cells are not worth handing to another thread.
const BATCH: usize = 256;

#[derive(Default)]
pub struct Subdivision {
    pub regular: Vec<Cell>,
    /// In clusters.
    pub undecided: Vec<Vec<Cell>>,
    /// Whether more effort would have gone further.
    pub is_cut_short: bool,
}

impl Subdivision {
    /// `effort` is about the most cells to judge.
    pub fn new(system: &System, mut effort: usize) -> Self {
        let mut result = Self::default();
        let mut open = vec![Cell::whole(system.is_flat())];
        while !open.is_empty() {
            let children = result.halved(&open, &mut effort);
            let verdicts: Vec<Verdict> =
                children.par_iter().with_min_len(BATCH).map(|&cell| judge(system, cell)).collect();
            open.clear();
            for (cell, verdict) in children.into_iter().zip(verdicts) {
                match verdict {
                    Verdict::Empty => {}
                    Verdict::Regular => result.add_regular(system, cell),
                    Verdict::Undecided | Verdict::Jumps => open.push(cell),
                }
            }
        }
        result
    }

    /// The children of the cells that are worth halving. The others stay undecided.
    fn halved(&mut self, open: &[Cell], effort: &mut usize) -> Vec<Cell> {
        let mut children = Vec::new();
        for cluster in clusters(open) {
            let cost = cluster.len() * cluster[0].children().len();
            let is_point = cluster[0].level == Cell::MAX_LEVEL
                || (cluster.len() > POINT_CELLS && bounds_of(&cluster).size() < POINT_SIZE);
            if is_point || cost as f64 > FAIR_SHARE * *effort as f64 {
                self.is_cut_short |= !is_point;
                self.undecided.push(cluster);
            } else {
                *effort -= cost;
                children.extend(cluster.into_iter().flat_map(Cell::children));
            }
        }
        children
    }

    fn add_regular(&mut self, system: &System, cell: Cell) {
        if cell.level >= if cell.is_on_border() { BORDER_LEVEL } else { FIRST_LEVEL } {
            self.regular.push(cell);
            return;
        }
        for child in cell.children().filter(|&child| system.judge(child) != Verdict::Empty) {
            self.add_regular(system, child);
        }
    }
}

fn judge(system: &System, cell: Cell) -> Verdict {
    let verdict = system.judge(cell);
    let finds_zero = |corner| system.projected(corner, 2.0 * cell.width()).is_some();
    if verdict == Verdict::Jumps && cell.level >= STEP_LEVEL && !cell.doubled().corners().into_iter().any(finds_zero) {
        return Verdict::Empty;
    }
    verdict
}
