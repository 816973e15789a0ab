//! The newest unsaved work, where any thread can write it out: the autosave's, or one that is panicking.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};

use crate::document::Design;
use crate::formats::{self, FileError};

#[derive(Clone, Debug, Default)]
pub struct Rescue(Arc<Shared>);

#[derive(Debug, Default)]
struct Shared {
    latest: Mutex<Option<Arc<(Design, PathBuf)>>>,
    /// Held while writing, so that an older design never lands on a newer one.
    writing: Mutex<()>,
}

impl Rescue {
    pub(super) fn hold(&self, work: Option<(Design, PathBuf)>) {
        *self.0.latest.lock().unwrap_or_else(PoisonError::into_inner) = work.map(Arc::new);
    }

    /// Says where the work is, unless none is unsaved.
    pub fn write(&self) -> Result<Option<PathBuf>, FileError> {
        let _turn = self.0.writing.lock().unwrap_or_else(PoisonError::into_inner);
        let latest = self.0.latest.lock().unwrap_or_else(PoisonError::into_inner).clone();
        let Some((design, path)) = latest.as_deref() else { return Ok(None) };
        formats::save(design, path)?;
        Ok(Some(path.clone()))
    }
}
