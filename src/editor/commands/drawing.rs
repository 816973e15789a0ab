//! The settings of the drawing tools, and the points that are typed for them.

use super::Command;
use crate::editor::tools::{Pen, Shaper, Tape, Typed};
use crate::editor::{Activity, Editor, Symmetry};
use crate::operations::tools;
use crate::shapes::Family;

impl Command {
    /// The family that the command switches a curve to. While the pen draws, it is the pen's.
    pub(super) fn family(self) -> Option<Family> {
        Family::ALL.into_iter().find(|&family| self == Self::applying(tools::Switch::to(family)))
    }
}

impl Editor {
    pub fn pen(&self) -> Option<&Pen> {
        if let Activity::Drawing(pen) = &self.activity { Some(pen) } else { None }
    }

    pub fn shaper(&self) -> Option<&Shaper> {
        if let Activity::Shaping(shaper) = &self.activity { Some(shaper) } else { None }
    }

    pub fn tape(&self) -> Option<&Tape> {
        if let Activity::Measuring(tape) = &self.activity { Some(tape) } else { None }
    }

    pub fn set_symmetry(&mut self, symmetry: Symmetry) {
        if let Activity::Drawing(pen) = &mut self.activity {
            pen.symmetry = symmetry;
            pen.point_at(&mut self.workspace, None);
        }
    }

    pub fn set_sides(&mut self, sides: usize) {
        if let Activity::Shaping(shaper) = &mut self.activity {
            shaper.sides = sides;
        }
    }

    /// What the tool at work takes typed, if it takes anything.
    pub fn prompt(&self) -> Option<&'static str> {
        if let Some(pen) = self.pen() {
            return Some(if pen.placed() == 0 { "Start: x, y" } else { "x, y, @dx, dy, length, or length < angle" });
        }
        let calibrates = self.tape().is_some_and(Tape::is_laid) && self.design().backdrop.is_some();
        self.shaper().map(Shaper::prompt).or(calibrates.then_some("The tape's true length in the picture"))
    }

    /// Hands the typed text to the tool. Text that is refused stays, to be mended.
    pub fn enter_typed(&mut self) {
        let workspace = &mut self.workspace;
        let length = workspace.length();
        workspace.notice = None;
        let outcome = match &mut self.activity {
            Activity::Drawing(pen) => {
                Typed::read(&self.typed, length).and_then(|typed| pen.place_typed(workspace, typed))
            }
            Activity::Shaping(shaper) => shaper.place_typed(workspace, &self.typed),
            Activity::Measuring(tape) => length
                .read(&self.typed)
                .and_then(|length| tape.calibrate(workspace, length).map_err(|error| error.to_string())),
            Activity::Operating(pending) => pending.take_typed(workspace, &self.typed),
            Activity::Idle
            | Activity::Dragging(_)
            | Activity::Sketching(_)
            | Activity::Trimming(_)
            | Activity::Arranging(_) => Ok(()),
        };
        if self.reported(outcome).is_some() {
            self.typed.clear();
            self.finish_if_drawn();
        }
    }

    pub(in crate::editor) fn finish_if_drawn(&mut self) {
        if self.pen().is_some_and(Pen::is_done) {
            self.finish_activity();
        }
    }
}
