//! Keeps clicks and keys waiting while the last edit is still being worked out, since the next one starts from it.

use std::collections::VecDeque;

use egui::{Context, Event, Key, Plugin, PointerButton, RawInput, Rect};

/// Looking around and cancelling go through. From the first event that could edit, all are played back in order.
#[derive(Default)]
pub struct HeldInput {
    pub is_busy: bool,
    pub cancel_button: Option<Rect>,
    /// The events of each frame, so that they are played back as gestures and not all at once.
    frames: VecDeque<Vec<Event>>,
}

fn may_edit(event: &Event) -> bool {
    match event {
        Event::Key { pressed, .. } => *pressed,
        Event::PointerButton { button, pressed, .. } => *pressed && *button == PointerButton::Primary,
        Event::Text(_) | Event::Paste(_) | Event::Copy | Event::Cut | Event::AccessKitActionRequest(_) => true,
        _ => false,
    }
}

fn only_moves(events: &[Event]) -> bool {
    events.iter().all(|event| matches!(event, Event::PointerMoved(_) | Event::MouseMoved(_)))
}

impl HeldInput {
    /// Releases are still played back, or a key or a button would seem to stay down.
    pub fn forget_edits(&mut self) {
        for events in &mut self.frames {
            events.retain(|event| !may_edit(event));
        }
    }

    fn cancels(&self, event: &Event) -> bool {
        match event {
            Event::Key { key, .. } => *key == Key::Escape,
            Event::PointerButton { pos, .. } => self.cancel_button.is_some_and(|button| button.contains(*pos)),
            _ => false,
        }
    }

    /// Whether an arrow is only being kept down. Its repeats would go on nudging long after it was let go.
    fn repeats_a_nudge(&self, event: &Event) -> bool {
        use Key::{ArrowDown, ArrowLeft, ArrowRight, ArrowUp};
        let Event::Key { key: arrow @ (ArrowDown | ArrowLeft | ArrowRight | ArrowUp), pressed: true, .. } = event
        else {
            return false;
        };
        let mut held = self.frames.iter().flatten();
        let last = held.rfind(|earlier| matches!(earlier, Event::Key { key, .. } if key == arrow));
        matches!(last, Some(Event::Key { pressed: true, .. }))
    }

    /// Takes the events that have arrived, and gives those for this frame.
    fn pace(&mut self, mut events: Vec<Event>) -> Vec<Event> {
        let cancelling: Vec<Event> = events.extract_if(.., |event| self.is_busy && self.cancels(event)).collect();
        if self.frames.is_empty() && !(self.is_busy && events.iter().any(may_edit)) {
            events.extend(cancelling);
            return events;
        }
        events.retain(|event| !self.repeats_a_nudge(event));
        match self.frames.back_mut() {
            Some(last) if only_moves(last) && only_moves(&events) => last.append(&mut events),
            _ if events.is_empty() => {}
            _ => self.frames.push_back(events),
        }
        if self.is_busy { cancelling } else { self.frames.pop_front().unwrap_or_default() }
    }
}

impl Plugin for HeldInput {
    fn debug_name(&self) -> &'static str {
        "held input"
    }

    fn input_hook(&mut self, ctx: &Context, input: &mut RawInput) {
        input.events = self.pace(std::mem::take(&mut input.events));
        if !self.is_busy && !self.frames.is_empty() {
            ctx.request_repaint();
        }
    }
}

#[cfg(test)]
mod tests {
    use egui::{Modifiers, pos2};

    use super::*;

    fn key(key: Key, pressed: bool) -> Event {
        Event::Key { key, physical_key: None, pressed, repeat: false, modifiers: Modifiers::NONE }
    }

    #[test]
    fn an_arrow_that_is_kept_down_waits_once_and_one_that_is_tapped_waits_each_time() {
        let mut input = HeldInput { is_busy: true, ..HeldInput::default() };
        let moved = Event::PointerMoved(pos2(1.0, 2.0));
        assert_eq!(input.pace(vec![moved.clone()]), [moved]);
        for pressed in [true, true, true, false, true, false] {
            assert_eq!(input.pace(vec![key(Key::ArrowUp, pressed)]), []);
        }
        input.is_busy = false;
        for pressed in [true, false, true, false] {
            assert_eq!(input.pace(Vec::new()), [key(Key::ArrowUp, pressed)]);
        }
        assert_eq!(input.pace(Vec::new()), []);
    }
}
