//! Choosing a path: the system's dialog on its own thread, or the built-in one where there is none.

use std::path::PathBuf;
use std::time::Duration;

use egui::{Context, Id};

use super::browser::Browser;
use super::dialog::Answer;
use super::question::Question;
use crate::background::Job;
use crate::ui::theme;

/// Nobody cancels a dialog this quickly, so one that returns sooner never appeared.
const TOO_QUICK: Duration = Duration::from_millis(500);

/// The window gets no event when the dialog closes, so it looks this often.
const POLL_INTERVAL: Duration = Duration::from_millis(50);

#[derive(Clone, Debug, Default)]
pub enum Dialogs {
    /// With a dialog that knows the window, so that it stays in front of it.
    System(rfd::AsyncFileDialog),
    #[default]
    BuiltIn,
}

impl Dialogs {
    /// On Linux the system's dialog needs a desktop portal on the session bus, or zenity.
    pub fn available(window: &eframe::CreationContext) -> Self {
        let holds = |variable, file| {
            std::env::var_os(variable)
                .is_some_and(|folders| std::env::split_paths(&folders).any(|folder| folder.join(file).exists()))
        };
        let has_bus = std::env::var_os("DBUS_SESSION_BUS_ADDRESS").is_some() || holds("XDG_RUNTIME_DIR", "bus");
        if cfg!(any(windows, target_os = "macos")) || has_bus || holds("PATH", "zenity") {
            Self::System(rfd::AsyncFileDialog::new().set_parent(window))
        } else {
            Self::BuiltIn
        }
    }
}

pub enum Picker {
    System { question: Question, answer: Job<Option<PathBuf>> },
    BuiltIn(Browser),
}

impl Picker {
    pub fn start(dialogs: &Dialogs, question: Question) -> Self {
        let Dialogs::System(blank) = dialogs else { return Self::BuiltIn(Browser::new(question)) };
        let both_cases: Vec<String> =
            question.extensions.iter().flat_map(|&name| [name.into(), name.to_uppercase()]).collect();
        let dialog = blank
            .clone()
            .set_title(question.verb)
            .add_filter(question.kind, &both_cases)
            .set_directory(question.folder());
        // macOS wants the dialog made on this thread; only the waiting goes to another.
        let choice: std::pin::Pin<Box<dyn Future<Output = _> + Send>> = if question.writes {
            Box::pin(
                dialog.set_file_name(question.suggestion.file_name().unwrap_or_default().to_string_lossy()).save_file(),
            )
        } else {
            Box::pin(dialog.pick_file())
        };
        let answer = Job::start(move || pollster::block_on(choice).map(|file: rfd::FileHandle| file.path().to_owned()));
        Self::System { question, answer }
    }

    pub fn show(&mut self, ctx: &Context) -> Answer<PathBuf> {
        let (question, answer) = match self {
            Self::BuiltIn(browser) => return browser.show(ctx),
            Self::System { question, answer } => (question, answer),
        };
        match answer.poll_without_waiting() {
            Some(Ok(Some(chosen))) => {
                let path = question.completed(chosen.clone());
                if path == chosen || !path.exists() {
                    return Answer::Given(path);
                }
                // The system asked about another name, so replacing this one is not yet agreed.
                question.suggestion = path;
            }
            Some(Ok(None)) if answer.elapsed() > TOO_QUICK => return Answer::Cancelled,
            Some(Ok(None) | Err(_)) => {}
            None => {
                ctx.request_repaint_after(POLL_INTERVAL);
                let modal = theme::modal(ctx, Id::unique("waiting")).show(ctx, |ui| {
                    ui.label("Choose a file in the system's dialog.");
                    ui.button("Type a path instead").on_hover_text("Use the built-in dialog").clicked()
                });
                if !modal.inner {
                    return Answer::Waiting;
                }
            }
        }
        *self = Self::BuiltIn(Browser::new(question.clone()));
        ctx.request_repaint();
        Answer::Waiting
    }
}
