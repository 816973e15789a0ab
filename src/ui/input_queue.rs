//! Hands clicks and keys to the window in order, each when the window is ready for it.
//!
//! egui takes all the events of a slow frame at once: a click acts where the pointer ends up, and text goes to whichever
//! field has the focus by then. And while an edit or a file is being worked out, the next edit has nothing to start from.

use std::collections::VecDeque;

use egui::{Context, Event, Key, Plugin, PointerButton, Pos2, RawInput, Rect};

use super::canvas::DOUBLE_CLICK_DISTANCE;
use super::shortcuts::command_for;
use crate::editor::Command;

/// A dialog or a field takes one frame to be measured and another to take the focus, and as long to give it back.
const FRAMES_TO_SETTLE: u8 = 2;

#[derive(Default)]
pub struct InputQueue {
    /// While it is set, only looking around and cancelling go through.
    pub is_busy: bool,
    /// Set while the work's progress shows.
    pub cancel_button: Option<Rect>,
    waiting: VecDeque<Event>,
    /// Counted with the present frame.
    frames_without_keys: u8,
    frames_without_edits: u8,
}

fn is_key(event: &Event) -> bool {
    matches!(event, Event::Key { pressed: true, .. } | Event::Text(_) | Event::Paste(_) | Event::Copy | Event::Cut)
}

fn is_press(event: &Event) -> bool {
    matches!(event, Event::PointerButton { button: PointerButton::Primary, pressed: true, .. })
}

fn is_release(event: &Event) -> bool {
    matches!(event, Event::PointerButton { button: PointerButton::Primary, pressed: false, .. })
}

fn may_edit(event: &Event) -> bool {
    is_key(event) || is_press(event) || matches!(event, Event::AccessKitActionRequest(_))
}

fn command_of(event: &Event) -> Option<Command> {
    let Event::Key { key, pressed: true, modifiers, .. } = event else { return None };
    command_for(*key, *modifiers)
}

fn leaves_the_field(event: &Event) -> bool {
    matches!(event, Event::Key { key: Key::Tab, pressed: true, .. })
        || command_of(event).is_some_and(Command::interrupts_typing)
}

/// The two clicks of a double-click count as being in one place.
fn has_button_elsewhere(events: &[Event], place: Pos2) -> bool {
    events
        .iter()
        .any(|event| matches!(event, Event::PointerButton { pos, .. } if pos.distance(place) >= DOUBLE_CLICK_DISTANCE))
}

/// How many further frames it takes for the keyboard to arrive where this event sends it.
fn frames_to_arrive(event: &Event, is_typing: bool) -> Option<u8> {
    use Command::*;
    if is_release(event) || (is_typing && leaves_the_field(event)) {
        return Some(FRAMES_TO_SETTLE);
    }
    match command_of(event)? {
        Search | SwitchFocus | Rename | Open | Save | SaveAs | Import | Finish => Some(FRAMES_TO_SETTLE),
        NextPoint | PreviousPoint | Cancel | Tool(_) => Some(0),
        _ => None,
    }
}

impl InputQueue {
    #[cfg(any(test, feature = "probe"))]
    pub fn is_empty(&self) -> bool {
        self.waiting.is_empty()
    }

    /// Says whether there were any. Releases stay, or a key or a button would seem to be kept down.
    pub fn forget_edits(&mut self) -> bool {
        let count = self.waiting.len();
        self.waiting.retain(|event| !may_edit(event));
        self.waiting.len() < count
    }

    fn cancels(&self, event: &Event) -> bool {
        let Some(button) = self.cancel_button.filter(|_| self.is_busy) else { return false };
        let closes_the_palette = || self.waiting.iter().any(|earlier| command_of(earlier) == Some(Command::Search));
        match event {
            Event::Key { key: Key::Escape, pressed: true, .. } => !closes_the_palette(),
            Event::PointerButton { pos, .. } => button.contains(*pos),
            _ => false,
        }
    }

    /// Whether an arrow is only being kept down. Its repeats would go on nudging long after it was let go.
    fn repeats_a_nudge(&self, event: &Event) -> bool {
        let (Some(Command::Nudge(_) | Command::NudgeFar(_)), Event::Key { key: arrow, .. }) =
            (command_of(event), event)
        else {
            return false;
        };
        let last = self.waiting.iter().rfind(|earlier| matches!(earlier, Event::Key { key, .. } if key == arrow));
        self.is_busy && last.is_some_and(is_key)
    }

    fn must_wait(&self, event: &Event, passed: &[Event], is_typing: bool) -> bool {
        if self.frames_without_edits > 0 && may_edit(event) {
            return true;
        }
        match *event {
            Event::PointerMoved(position) => has_button_elsewhere(passed, position),
            Event::PointerButton { pos, pressed: true, .. } => {
                has_button_elsewhere(passed, pos) || passed.iter().any(is_key)
            }
            Event::PointerButton { pressed: false, .. } => {
                match passed
                    .iter()
                    .rfind(|earlier| matches!(earlier, Event::PointerMoved(_) | Event::PointerButton { .. }))
                {
                    // Widgets ignore movement that arrives with the release, and would end a drag short.
                    Some(Event::PointerMoved(_)) => true,
                    // A field takes its value on the press, which must come before the click that may hide the field.
                    Some(_) => is_typing,
                    None => false,
                }
            }
            // Widgets ask which keys are held at the end of the frame.
            Event::ModifiersChanged(_) => passed.iter().any(|earlier| is_press(earlier) || is_release(earlier)),
            _ if is_typing && leaves_the_field(event) && passed.iter().any(is_key) => true,
            _ => is_key(event) && self.frames_without_keys > 0,
        }
    }

    /// Takes the events that have arrived, and gives those for this frame.
    fn pace(&mut self, arrived: Vec<Event>, is_typing: bool) -> Vec<Event> {
        self.frames_without_keys = self.frames_without_keys.saturating_sub(1);
        self.frames_without_edits =
            if self.is_busy { FRAMES_TO_SETTLE + 1 } else { self.frames_without_edits.saturating_sub(1) };
        let mut cancelling = Vec::new();
        for event in arrived {
            if self.cancels(&event) {
                cancelling.push(event);
            } else if !self.repeats_a_nudge(&event) {
                self.waiting.push_back(event);
            }
        }
        let mut passed = Vec::new();
        while self.waiting.front().is_some_and(|event| !self.must_wait(event, &passed, is_typing))
            && let Some(event) = self.waiting.pop_front()
        {
            if let Some(frames) = frames_to_arrive(&event, is_typing) {
                self.frames_without_keys = frames + 1;
            }
            passed.push(event);
        }
        passed.extend(cancelling);
        passed
    }
}

impl Plugin for InputQueue {
    fn debug_name(&self) -> &'static str {
        "input queue"
    }

    fn input_hook(&mut self, ctx: &Context, input: &mut RawInput) {
        input.events = self.pace(std::mem::take(&mut input.events), ctx.text_edit_focused());
        let is_counting = self.frames_without_keys > 1 || self.frames_without_edits > 1;
        if !self.is_busy && (is_counting || !self.waiting.is_empty()) {
            ctx.request_repaint();
        }
    }
}

#[cfg(test)]
mod tests {
    use egui::{Modifiers, pos2};

    use super::*;

    fn key(key: Key, modifiers: Modifiers, pressed: bool) -> Event {
        Event::Key { key, physical_key: None, pressed, repeat: false, modifiers }
    }

    #[test]
    fn text_that_is_typed_ahead_of_the_palette_waits_for_it() {
        let open = key(Key::K, Modifiers::COMMAND, true);
        let text = Event::Text("light".into());
        let mut queue = InputQueue::default();
        let frames = [vec![open.clone(), text.clone()], vec![], vec![], vec![]].map(|events| queue.pace(events, false));
        assert_eq!(frames, [vec![open], vec![], vec![], vec![text]]);
    }

    #[test]
    fn an_arrow_that_is_kept_down_waits_once_and_one_that_is_tapped_waits_each_time() {
        let up = |pressed| key(Key::ArrowUp, Modifiers::NONE, pressed);
        let mut queue = InputQueue { is_busy: true, ..InputQueue::default() };
        let moved = Event::PointerMoved(pos2(1.0, 2.0));
        assert_eq!(queue.pace(vec![moved.clone()], false), [moved]);
        assert_eq!(queue.pace([true, true, true, false, true, false].map(up).into(), false), []);
        queue.is_busy = false;
        let played = Vec::from_iter((0..4).flat_map(|_| queue.pace(Vec::new(), false)));
        assert_eq!(played, [true, false, true, false].map(up));
    }

    #[test]
    fn escape_cancels_work_whose_progress_shows_unless_it_is_meant_for_the_palette() {
        let escape = key(Key::Escape, Modifiers::NONE, true);
        let palette = key(Key::K, Modifiers::COMMAND, true);
        for (shows, opens_palette, cancels) in [(true, false, true), (false, false, false), (true, true, false)] {
            let cancel_button = shows.then_some(Rect::NOTHING);
            let mut queue = InputQueue { is_busy: true, cancel_button, ..InputQueue::default() };
            queue.pace(Vec::from_iter(opens_palette.then(|| palette.clone())), false);
            assert_eq!(queue.pace(vec![escape.clone()], false).len(), usize::from(cancels));
        }
    }
}
