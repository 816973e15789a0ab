//! Small modal dialogs.

use std::time::Duration;

use egui::{Button, Context, Id, Key, Modal, Ui};

use crate::editor::Autosave;
use crate::numbers::counted;
use crate::ui::fields;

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

/// A modal with a row of buttons, of which Enter presses the first and Escape the last. `contents` says
/// whether the first is enabled. Returns the index of the button that was pressed.
pub fn dialog_with(
    ctx: &Context,
    title: &str,
    buttons: &[&str],
    contents: impl FnOnce(&mut Ui) -> bool,
) -> Answer<usize> {
    let enter = ctx.memory(|memory| memory.focused().is_none()) && ctx.input(|input| input.key_pressed(Key::Enter));
    let modal = Modal::new(Id::unique(("dialog", buttons[0]))).show(ctx, |ui| {
        ui.set_width(400.0);
        ui.heading(title);
        ui.add_space(4.0);
        let is_ready = contents(ui);
        ui.add_space(8.0);
        let mut pressed = (enter && is_ready).then_some(0);
        ui.horizontal(|ui| {
            for (index, label) in buttons.iter().enumerate() {
                pressed = pressed.or(ui
                    .add_enabled(is_ready || index > 0, Button::new(*label).selected(index == 0))
                    .clicked()
                    .then_some(index));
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

pub fn dialog(ctx: &Context, title: &str, verb: &str, contents: impl FnOnce(&mut Ui) -> bool) -> Answer<()> {
    dialog_with(ctx, title, &[verb, "Cancel"], contents).map(drop)
}

pub fn ask_to_save(ctx: &Context, title: &str) -> Answer<bool> {
    let explain = |ui: &mut Ui| {
        ui.weak("They will be lost if you do not.");
        true
    };
    dialog_with(ctx, &format!("Save the changes to {title}?"), &["Save", "Don't save", "Cancel"], explain)
        .map(|index| index == 0)
}

/// Answers whether to write over the file, or else to choose another name.
pub fn ask_to_overwrite(ctx: &Context, title: &str) -> Answer<bool> {
    let explain = |ui: &mut Ui| {
        ui.weak("Overwriting it loses what was written there since.");
        true
    };
    dialog_with(ctx, &format!("{title} has changed on disk"), &["Save as…", "Overwrite", "Cancel"], explain)
        .map(|index| index == 1)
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
    dialog_with(ctx, &format!("Recover {}?", autosave.title()), &["Recover", "Discard", "Ask next time"], explain)
        .map(|index| index == 0)
}

/// Says whether the work was cancelled.
pub fn show_progress(ctx: &Context, what: &str, elapsed: Duration) -> bool {
    let modal = Modal::new(Id::unique("progress")).show(ctx, |ui| {
        fields::progress(ui, what, elapsed);
        ui.button("Cancel").on_hover_text("Stop, and leave the design and the file as they are").clicked()
    });
    modal.inner || ctx.input(|input| input.key_pressed(Key::Escape))
}
