//! The file that the open design came from.

use std::path::{Path, PathBuf};
use std::time::SystemTime;

use crate::shapes::Revision;

#[derive(Debug, Default)]
pub struct Source {
    /// The file that was opened or last saved, in whatever format.
    pub(super) path: Option<PathBuf>,
    /// The name of a design that has no file.
    pub(super) title: String,
    /// The state of the design that the file holds; none for recovered work.
    pub(super) saved: Option<Revision>,
    pub(super) stamp: Option<Stamp>,
}

/// Enough of a file's metadata to tell that it was written again.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stamp {
    modified: SystemTime,
    length: u64,
}

pub fn stamp(path: &Path) -> Option<Stamp> {
    let metadata = std::fs::metadata(path).ok()?;
    Some(Stamp { modified: metadata.modified().ok()?, length: metadata.len() })
}

pub fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}
