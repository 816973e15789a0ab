//! Small modal dialogs.

use std::time::Duration;

use egui::{Button, Context, Id, Key, Ui};

use crate::background::Progress;
use crate::editor::Autosave;
use crate::numbers::counted;
use crate::ui::input_queue::InputQueue;
use crate::ui::{fields, theme};

pub const CANCEL: (&str, &str) = ("Cancel", "Go back, and change nothing");

pub enum Answer<T> {
    Waiting,
    Given(T),
    Cancelled,
}

impl<T> Answer<T> {
    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> Answer<U> {
        match self {
            Self::Waiting => Answer::Waiting,
            Self::Given(value) => Answer::Given(change(value)),
            Self::Cancelled => Answer::Cancelled,
        }
    }
}

/// A modal with a row of buttons and their tooltips. Enter presses the first and Escape the last. `contents` says
/// whether the first is enabled. Returns the index of the button that was pressed.
pub fn dialog_with(
    ctx: &Context,
    title: &str,
    buttons: &[(&str, &str)],
    contents: impl FnOnce(&mut Ui) -> bool,
) -> Answer<usize> {
    let enter = ctx.memory(|memory| memory.focused().is_none()) && ctx.input(|input| input.key_pressed(Key::Enter));
    let modal = theme::modal(ctx, Id::unique(("dialog", buttons[0].0))).show(ctx, |ui| {
        ui.set_width(400.0);
        ui.heading(title);
        ui.add_space(4.0);
        let is_ready = contents(ui);
        ui.add_space(8.0);
        let mut pressed = (enter && is_ready).then_some(0);
        ui.horizontal(|ui| {
            for (index, &(label, tooltip)) in buttons.iter().enumerate() {
                let button = ui.add_enabled(is_ready || index > 0, Button::new(label).selected(index == 0));
                if button.on_hover_text(tooltip).clicked() && pressed.is_none() {
                    pressed = Some(index);
                }
            }
        });
        pressed
    });
    match modal.inner {
        Some(index) if index + 1 < buttons.len() => Answer::Given(index),
        None if !modal.should_close() => Answer::Waiting,
        _ => Answer::Cancelled,
    }
}

pub fn dialog(ctx: &Context, title: &str, verb: (&str, &str), contents: impl FnOnce(&mut Ui) -> bool) -> Answer<()> {
    dialog_with(ctx, title, &[verb, CANCEL], contents).map(drop)
}

pub fn ask_to_save(ctx: &Context, title: &str) -> Answer<bool> {
    let explain = |ui: &mut Ui| {
        ui.weak("They will be lost if you do not.");
        true
    };
    let buttons = [("Save", "Save the design, and then go on"), ("Don't save", "Drop the changes, and go on"), CANCEL];
    dialog_with(ctx, &format!("Save the changes to {title}?"), &buttons, explain).map(|index| index == 0)
}

/// Answers whether to write over the file, or else to choose another name.
pub fn ask_to_overwrite(ctx: &Context, title: &str) -> Answer<bool> {
    let explain = |ui: &mut Ui| {
        ui.weak("Overwriting it loses what was written there since.");
        true
    };
    let buttons =
        [("Save as…", "Keep both, under two names"), ("Overwrite", "Replace the file by this design"), CANCEL];
    dialog_with(ctx, &format!("{title} has changed on disk"), &buttons, explain).map(|index| index == 1)
}

/// Answers whether to recover the work, or else to discard it.
pub fn ask_to_recover(ctx: &Context, autosave: &Autosave) -> Answer<bool> {
    let age = match autosave.age().as_secs() as usize / 60 {
        0 => "a moment".into(),
        minutes @ ..120 => counted(minutes, "minute"),
        minutes @ ..2880 => counted(minutes / 60, "hour"),
        minutes => counted(minutes / 1440, "day"),
    };
    let explain = |ui: &mut Ui| {
        ui.weak(format!("Knotwork closed before it was saved. The last change was {age} ago."));
        true
    };
    let buttons = [
        ("Recover", "Open the work as it was left"),
        ("Discard", "Delete the unsaved work for good"),
        ("Ask next time", "Leave the work for the next window"),
    ];
    dialog_with(ctx, &format!("Recover {}?", autosave.title()), &buttons, explain).map(|index| index == 0)
}

/// Says whether the work was cancelled.
pub fn show_progress(ctx: &Context, what: &str, elapsed: Duration, progress: &Progress) -> bool {
    let modal = theme::modal(ctx, Id::unique("progress")).show(ctx, |ui| {
        fields::progress(ui, what, elapsed, progress);
        ui.button("Cancel").on_hover_text("Stop, and leave the design and the file as they are")
    });
    let is_cancelled = modal.inner.clicked() || ctx.input(|input| input.key_pressed(Key::Escape));
    ctx.with_plugin(|input: &mut InputQueue| {
        input.cancel_button = Some(modal.inner.rect);
        if is_cancelled {
            input.forget_edits();
        }
    });
    is_cancelled
}
