//! What the editor has to tell the person using it.

use std::fmt::Display;

use crate::shapes::ShapeError;

/// Why an edit or a command does not apply.
#[derive(Debug, thiserror::Error)]
pub enum EditError {
    #[error(transparent)]
    Shape(#[from] ShapeError),
    #[error(transparent)]
    Operation(#[from] crate::operations::OperationError),
    #[error(transparent)]
    Job(#[from] crate::background::JobFailed),
    #[error("the design is empty")]
    NoObject,
    #[error("the object is locked; unlock it in the object list")]
    Locked,
    #[error("{0}")]
    Unavailable(&'static str),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tone {
    Info,
    Warning,
    Error,
}

/// The way out, when something was done that may not have been meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Offer {
    Undo,
    ReopenUnscaled,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Notice {
    pub tone: Tone,
    pub text: String,
    pub details: Vec<String>,
    pub offer: Option<Offer>,
}

impl Notice {
    pub fn info(text: impl Into<String>) -> Self {
        Self { tone: Tone::Info, text: text.into(), details: Vec::new(), offer: None }
    }

    pub fn error(cause: &dyn Display) -> Self {
        Self { tone: Tone::Error, text: Self::sentence(cause), details: Vec::new(), offer: None }
    }

    /// Says that something was done, with its warnings if there are any.
    pub fn done(text: String, warnings: &[String]) -> Self {
        let tone = if warnings.is_empty() { Tone::Info } else { Tone::Warning };
        Self { tone, text, details: warnings.iter().map(|warning| Self::sentence(warning)).collect(), offer: None }
    }

    pub fn of_warnings(warnings: &[String]) -> Option<Self> {
        let (first, others) = warnings.split_first()?;
        Some(Self { tone: Tone::Warning, ..Self::done(Self::sentence(first), others) })
    }

    /// An error's clause with a capital letter, unless it starts with a symbol or a file name.
    pub fn sentence(clause: &dyn Display) -> String {
        let mut text = clause.to_string();
        let first_word = text.split(' ').next().unwrap_or_default();
        if first_word != "u" && first_word.chars().all(|c| c.is_ascii_lowercase()) && !first_word.is_empty() {
            text[..1].make_ascii_uppercase();
        }
        text
    }
}
