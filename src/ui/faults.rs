//! What goes wrong beneath the app: a panic, or trouble on the graphics device. None of it may cost work.

use std::sync::{Arc, Mutex, PoisonError};

use eframe::wgpu::{Device, DeviceLostReason};

use crate::editor::Rescue;

#[derive(Clone, Debug, PartialEq)]
pub enum Fault {
    /// Another thread panicked.
    Background,
    /// Something could not be drawn.
    Graphics(String),
    /// Nothing more can be drawn.
    DeviceLost(String),
}

/// The worst fault that has not been dealt with. Clones share it.
#[derive(Clone, Default)]
pub struct Faults(Arc<Mutex<Option<Fault>>>);

impl Faults {
    pub fn report(&self, fault: Fault) {
        let mut slot = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if !matches!(*slot, Some(Fault::DeviceLost(_))) {
            *slot = Some(fault);
        }
    }

    /// A lost device stays lost.
    pub fn take(&self) -> Option<Fault> {
        let mut slot = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if matches!(*slot, Some(Fault::DeviceLost(_))) { slot.clone() } else { slot.take() }
    }

    /// Left to itself, wgpu panics on any error.
    pub fn watch(&self, device: &Device) {
        let faults = self.clone();
        device.on_uncaptured_error(Arc::new(move |error| {
            let text = error.to_string();
            let cause = text.lines().map(str::trim).rfind(|line| !line.is_empty()).unwrap_or_default();
            faults.report(Fault::Graphics(cause.to_owned()));
        }));
        let faults = self.clone();
        device.set_device_lost_callback(move |reason, message| {
            if reason != DeviceLostReason::Destroyed {
                faults.report(Fault::DeviceLost(message));
            }
        });
    }

    /// The work is written before anything unwinds, since a second panic on the way would end the program at once.
    pub fn watch_panics(&self, rescue: Rescue) {
        let window_thread = std::thread::current().id();
        let faults = self.clone();
        let report = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            report(panic);
            if std::thread::current().id() == window_thread {
                eprintln!("knotwork: {}", rescued(&rescue));
            } else {
                faults.report(Fault::Background);
            }
        }));
    }
}

/// Writes the unsaved work, and says where it is.
pub fn rescued(rescue: &Rescue) -> String {
    match rescue.write() {
        Ok(None) => "No work was unsaved.".into(),
        Ok(Some(path)) => format!("Your work is in {}, and the next window will offer it.", path.display()),
        Err(error) => format!("The last edits could not be kept: {error}."),
    }
}

/// Started from a launcher, the program has no terminal to say it on.
pub fn show_message(message: &str) {
    rfd::MessageDialog::new().set_level(rfd::MessageLevel::Error).set_title("Knotwork").set_description(message).show();
}
