//! A few points that are dragged out, clicked one by one, or typed.

use glam::{DVec2, DVec3};

use crate::editor::Pointer;

/// A press that moves less than this many points is a click.
const CLICK_SLOP: f64 = 4.0;

#[derive(Debug, Default)]
pub struct Stops {
    pub placed: Vec<DVec3>,
    /// Where the pointer would put the next.
    pub next: Option<DVec3>,
    is_down: bool,
    /// Where the press that placed the first was, until its release.
    first_press: Option<DVec2>,
}

impl Stops {
    pub fn first(&self) -> Option<DVec3> {
        self.placed.first().copied()
    }

    pub fn is_down(&self) -> bool {
        self.is_down
    }

    /// Those that are placed, and the next.
    pub fn all(&self) -> Vec<DVec3> {
        self.placed.iter().copied().chain(self.next).collect()
    }

    /// The first is placed by the press, so that a drag gives two.
    pub fn press(&mut self, pointer: Pointer) {
        self.is_down = true;
        if self.placed.is_empty() {
            self.first_press = Some(pointer.position);
            self.placed.extend(self.next);
        }
    }

    /// Says whether that placed one.
    pub fn release(&mut self, pointer: Pointer) -> bool {
        let was_down = std::mem::take(&mut self.is_down);
        let was_first_click = self.first_press.take().is_some_and(|at| at.distance(pointer.position) <= CLICK_SLOP);
        let next = self.next.filter(|next| was_down && !was_first_click && !self.placed.contains(next));
        self.placed.extend(next);
        next.is_some()
    }
}
