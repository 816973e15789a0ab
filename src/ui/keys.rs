//! From keys to commands. The canvas has the keyboard unless a widget has taken it.

use egui::{Context, Event, EventFilter, Key};

use super::canvas::Canvas;
use super::shortcuts::command_for;
use super::state::UiState;
use crate::background::Progress;
use crate::editor::{Command, Notice, Outline, read_pasted};
use crate::formats::ControlTable;

/// Who had the keyboard when the last frame ended, since egui drops the focus on Escape before a frame starts.
#[derive(Default)]
pub struct Keys {
    pub on_canvas: bool,
    typing: bool,
    in_menu: bool,
}

impl Keys {
    pub fn read(&self, ctx: &Context, state: &mut UiState) {
        /// The clipboard answers within this many frames, or not at all.
        const CLIPBOARD_FRAMES: u64 = 3;
        /// In bytes. Less is read at once, since the keys that follow would be lost during a job.
        const LONG_PASTE: usize = 20_000;
        let awaits_table =
            state.asked_for_table.is_some_and(|asked| ctx.cumulative_frame_nr() <= asked + CLIPBOARD_FRAMES);
        if awaits_table {
            ctx.request_repaint();
        } else if state.asked_for_table.take().is_some() {
            state.editor.notice = Some(Notice::info("The clipboard has no text. Copy rows of x, y and weight first"));
        }
        let cell = state.typing_cell.take();
        if self.on_canvas && (state.editor.prompt().is_some() || state.editor.pending().is_some()) {
            let letters = if state
                .editor
                .shaper()
                .is_some_and(|shaper| shaper.outline == Outline::Circle && shaper.stops.first().is_some())
            {
                "dDøØ"
            } else {
                ""
            };
            ctx.input_mut(|input| take_typing(&mut input.events, &mut state.editor.typed, letters));
        }
        let mut commands = Vec::new();
        ctx.input_mut(|input| {
            input.events.retain(|event| {
                let command = match event {
                    Event::Key { key, pressed: true, modifiers, .. } => command_for(*key, *modifiers),
                    Event::Copy if self.on_canvas => Some(Command::Copy),
                    Event::Cut => Some(Command::Cut),
                    Event::Paste(text) if awaits_table || (cell.is_some() && ControlTable::is_table(text)) => {
                        state.pasted_table = Some((text.clone(), cell));
                        state.asked_for_table = None;
                        return false;
                    }
                    Event::Paste(text) if !self.typing => {
                        if text.len() < LONG_PASTE {
                            state.editor.paste(read_pasted(text, &Progress::default()));
                        } else {
                            state.long_paste = Some(text.clone());
                        }
                        return false;
                    }
                    _ => None,
                };
                let command = command.filter(|&command| self.allows(command));
                commands.extend(command);
                command.is_none()
            });
        });
        if self.typing && (!commands.is_empty() || state.pasted_table.is_some()) {
            // The field takes its value as it loses the focus, before the command runs.
            ctx.memory_mut(egui::Memory::stop_text_input);
        }
        state.requested.append(&mut commands);
    }

    fn allows(&self, command: Command) -> bool {
        let panel_key = command.needs_canvas() || command == Command::Cancel;
        command.interrupts_typing() || !(self.typing || self.in_menu || (panel_key && !self.on_canvas))
    }

    pub fn end_frame(&mut self, ctx: &Context, in_dialog: bool) {
        self.typing = ctx.text_edit_focused();
        self.in_menu = egui::Popup::is_any_open(ctx);
        let canvas = Canvas::id();
        self.on_canvas = ctx.memory_mut(|memory| {
            if in_dialog || self.in_menu {
                memory.surrender_focus(canvas);
            } else if memory.focused().is_none() {
                memory.request_focus(canvas);
            }
            let all = EventFilter { tab: true, horizontal_arrows: true, vertical_arrows: true, escape: true };
            memory.set_focus_lock_filter(canvas, all);
            memory.has_focus(canvas)
        });
    }
}

/// A digit, a sign or one of `letters` begins a typed point, and from then on the keys are text and no commands.
fn take_typing(events: &mut Vec<Event>, typed: &mut String, letters: &str) {
    let begins = |event: &Event| matches!(event, Event::Text(text) if text.starts_with(|c: char| c.is_ascii_digit() || "-@(".contains(c) || letters.contains(c)));
    if typed.is_empty() && !events.iter().any(begins) {
        return;
    }
    events.retain(|event| match event {
        Event::Text(text) | Event::Paste(text) => {
            typed.push_str(text);
            false
        }
        Event::Key { key: Key::Backspace, pressed: true, .. } => {
            typed.pop();
            false
        }
        Event::Key { key, modifiers, .. } => matches!(key, Key::Enter | Key::Escape) || modifiers.command,
        _ => true,
    });
}
