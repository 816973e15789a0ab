//! Makes every drag end where the pointer did. egui's widgets ignore movement that arrives with the release.

use egui::{Context, Event, Plugin, Pos2, RawInput};

/// Holds a release back for a frame if the pointer has moved since the last one.
#[derive(Default)]
pub struct LateRelease {
    waiting: Vec<Event>,
    /// Where widgets last saw the pointer.
    seen_at: Option<Pos2>,
}

impl Plugin for LateRelease {
    fn debug_name(&self) -> &'static str {
        "late release"
    }

    fn input_hook(&mut self, ctx: &Context, input: &mut RawInput) {
        input.events.splice(..0, self.waiting.drain(..));
        let mut latest = self.seen_at;
        for (index, event) in input.events.iter().enumerate() {
            match *event {
                Event::PointerMoved(position) => latest = Some(position),
                Event::PointerButton { pos, pressed: true, .. } => {
                    latest = Some(pos);
                    self.seen_at = latest;
                }
                Event::PointerButton { pos, pressed: false, .. } if self.seen_at != Some(pos) => {
                    self.waiting = input.events.split_off(index);
                    input.events.push(Event::PointerMoved(pos));
                    latest = Some(pos);
                    ctx.request_repaint();
                    break;
                }
                _ => {}
            }
        }
        self.seen_at = latest;
    }
}
