//! Small modal dialogs.

use egui::{Button, Context, Id, Key, Modal, Ui};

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
