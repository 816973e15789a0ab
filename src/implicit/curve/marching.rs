//! Following the curve through the regular cells, in steps too short to stray onto another branch.

use glam::DVec3;

use super::system::System;
use crate::analysis::{BoxTree, bisect};
use crate::implicit::cell::Cell;
use crate::nurbs::Bounds;

/// As a share of the cell. The step stays well within the doubled cell, in which the arc is alone.
const STEP: f64 = 0.3;
/// An arc bulges from its chord by less than this share of a step.
const BULGE: f64 = 0.1;
/// The start is met if it lies ahead within this many steps.
const CLOSING_STEPS: f64 = 1.5;
/// No arc takes more steps in one cell.
const MAX_STEPS_PER_CELL: usize = 20;
/// A curve that lies on the border is inside, though rounding puts it this far out.
const BORDER_SLACK: f64 = 1e-11;
const BORDER_HALVINGS: usize = 40;

#[derive(Clone, Copy, Debug)]
pub struct Sample {
    pub point: DVec3,
    pub tangent: DVec3,
    /// No other branch is as near as this.
    pub step: f64,
}

impl Sample {
    pub fn reversed(self) -> Self {
        Self { tangent: -self.tangent, ..self }
    }
}

/// Why an arc ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Closed,
    Border,
    /// The next step leaves the regular cells.
    Undecided,
}

pub struct Arc {
    pub samples: Vec<Sample>,
    pub stops: [Stop; 2],
}

struct Marcher<'a> {
    system: &'a System,
    cells: &'a [Cell],
    tree: BoxTree,
    is_visited: Vec<bool>,
}

pub fn arcs(system: &System, cells: &[Cell]) -> Vec<Arc> {
    let tree = BoxTree::new(cells.iter().map(|cell| cell.bounds().grown(BORDER_SLACK)));
    let mut marcher = Marcher { system, cells, tree, is_visited: vec![false; cells.len()] };
    (0..cells.len()).filter_map(|cell| marcher.arc_from(cell)).collect()
}

fn is_inside(point: DVec3) -> bool {
    point.min_element() >= -BORDER_SLACK && point.max_element() <= 1.0 + BORDER_SLACK
}

impl Marcher<'_> {
    /// The arc in a cell, unless there is none or it has been followed.
    fn arc_from(&mut self, index: usize) -> Option<Arc> {
        if self.is_visited[index] {
            return None;
        }
        let cell = self.cells[index];
        let (point, tangent) = self.system.projected(cell.bounds().center(), cell.width())?;
        if self.tree.overlapping(Bounds::of([point])).iter().any(|&holder| self.is_visited[holder]) {
            return None;
        }
        let seed = Sample { point, tangent, step: self.step_at(point)? };
        let (ahead, last) = self.follow(seed);
        if last == Stop::Closed {
            return Some(Arc { samples: ahead, stops: [last; 2] });
        }
        let (behind, first) = self.follow(seed.reversed());
        let samples: Vec<Sample> = behind[1..].iter().rev().map(|sample| sample.reversed()).chain(ahead).collect();
        (samples.len() > 1).then_some(Arc { samples, stops: [first, last] })
    }

    /// `None` outside the regular cells.
    fn step_at(&self, point: DVec3) -> Option<f64> {
        let holders = self.tree.overlapping(Bounds::of([point]));
        holders.into_iter().map(|holder| STEP * self.cells[holder].width()).min_by(f64::total_cmp)
    }

    fn visit(&mut self, from: Sample, to: DVec3) {
        for cell in self.tree.overlapping(Bounds::of([from.point, to]).grown(BULGE * from.step)) {
            self.is_visited[cell] = true;
        }
    }

    /// A share of a step further on.
    fn advanced(&self, from: Sample, share: f64) -> Option<Sample> {
        let (point, tangent) = self.system.projected(from.point + from.tangent * from.step * share, from.step)?;
        Some(Sample { point, tangent: tangent * tangent.dot(from.tangent).signum(), ..from })
    }

    fn follow(&mut self, start: Sample) -> (Vec<Sample>, Stop) {
        let mut samples = vec![start];
        let mut here = start;
        while samples.len() <= MAX_STEPS_PER_CELL * self.cells.len() {
            let to_start = start.point - here.point;
            if to_start.length() < CLOSING_STEPS * here.step && to_start.dot(here.tangent) > 0.0 {
                self.visit(here, start.point);
                samples.push(start);
                return (samples, Stop::Closed);
            }
            let Some(next) = self.advanced(here, 1.0) else { break };
            self.visit(here, next.point);
            if !is_inside(next.point) {
                samples.extend(self.on_border(here));
                return (samples, Stop::Border);
            }
            let Some(step) = self.step_at(next.point) else { break };
            here = Sample { step, ..next };
            samples.push(here);
        }
        (samples, Stop::Undecided)
    }

    /// Where the next step leaves the box, unless that is here.
    fn on_border(&self, here: Sample) -> Option<Sample> {
        /// A shorter step, as a share of a whole one, has no direction to speak of.
        const NO_STEP: f64 = 1e-5;
        let is_out = |share| self.advanced(here, share).is_none_or(|sample| !is_inside(sample.point));
        let share = bisect([0.0, 1.0], BORDER_HALVINGS, is_out);
        let last = self.advanced(here, share).filter(|_| share > NO_STEP)?;
        Some(Sample { point: last.point.clamp(DVec3::ZERO, DVec3::ONE), ..last })
    }
}
