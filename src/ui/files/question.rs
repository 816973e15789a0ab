//! What a file dialog asks for.

use std::path::{Path, PathBuf};

use crate::formats::{Format, extension};

#[derive(Clone)]
pub struct Question {
    /// The dialog's title and its button.
    pub verb: &'static str,
    pub writes: bool,
    pub kind: &'static str,
    pub extensions: Vec<&'static str>,
    pub suggestion: PathBuf,
}

impl Question {
    pub fn to_read(verb: &'static str, near: PathBuf) -> Self {
        let extensions = Format::ALL
            .iter()
            .filter(|format| format.can_be_read())
            .flat_map(|format| format.extensions())
            .copied()
            .collect();
        Self {
            verb,
            writes: false,
            kind: "Designs, drawings, CAD models and point lists",
            extensions,
            suggestion: near,
        }
    }

    pub fn to_write(verb: &'static str, kind: &'static str, extensions: &[&'static str], suggestion: PathBuf) -> Self {
        Self { verb, writes: true, kind, extensions: extensions.to_vec(), suggestion }
    }

    pub fn folder(&self) -> PathBuf {
        std::path::absolute(&self.suggestion)
            .ok()
            .and_then(|path| path.parent().map(Path::to_owned))
            .unwrap_or_default()
    }

    /// The path to use. The extension is added, not swapped, so that no file of another kind is overwritten.
    pub fn completed(&self, path: PathBuf) -> PathBuf {
        let fits = !self.writes || self.extensions.contains(&extension(&path).as_str());
        if fits { path } else { path.with_added_extension(self.extensions[0]) }
    }
}
