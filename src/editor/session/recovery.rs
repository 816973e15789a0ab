//! Autosaves. Each window keeps its own file beside a lock, and the system frees the lock when the window dies.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};

use serde::{Deserialize, Serialize};

use super::Rescue;
use crate::background::Job;
use crate::editor::{Editor, Notice};
use crate::formats::{self, FileError};
use crate::shapes::Revision;

/// The least time from one autosave to the next.
pub const AUTOSAVE_INTERVAL: Duration = Duration::from_secs(1);

/// What the lock file says about the design.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
struct Origin {
    title: String,
    path: Option<PathBuf>,
}

/// An autosave that this window alone may touch.
#[derive(Debug)]
pub struct Autosave {
    path: PathBuf,
    lock: File,
    origin: Origin,
}

impl Autosave {
    fn create(folder: &Path, origin: Origin) -> io::Result<Self> {
        fs::create_dir_all(folder)?;
        let (lock, path) = tempfile::Builder::new().prefix("design-").suffix(".lock").tempfile_in(folder)?.keep()?;
        lock.lock()?;
        serde_json::to_writer(&lock, &origin)?;
        Ok(Self { path: path.with_extension("knot"), lock, origin })
    }

    /// Takes the autosave over, unless a running window has it.
    fn claim(path: PathBuf) -> Option<Self> {
        let lock = File::options()
            .read(true)
            .write(true)
            .create(true)
            .truncate(false)
            .open(path.with_extension("lock"))
            .ok()?;
        lock.try_lock().ok()?;
        let origin = serde_json::from_reader(&lock).unwrap_or(Origin { title: "Untitled".into(), path: None });
        path.exists().then_some(Self { path, lock, origin })
    }

    pub fn title(&self) -> &str {
        &self.origin.title
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn age(&self) -> Duration {
        age(&self.path)
    }

    pub fn discard(self) {
        // What cannot be removed is offered again, which loses nothing.
        let _ = fs::remove_file(&self.path);
        drop(self.lock);
        let _ = fs::remove_file(self.path.with_extension("lock"));
    }
}

fn age(path: &Path) -> Duration {
    fs::metadata(path)
        .and_then(|metadata| metadata.modified())
        .unwrap_or(SystemTime::UNIX_EPOCH)
        .elapsed()
        .unwrap_or_default()
}

#[derive(Debug, Default)]
pub struct Recovery {
    /// Without one, nothing is autosaved.
    folder: Option<PathBuf>,
    own: Option<Autosave>,
    rescue: Rescue,
    /// Of the design that the rescue holds.
    held: Option<Revision>,
    last: Option<(Revision, Instant)>,
    writing: Option<Job<Result<Option<PathBuf>, FileError>>>,
    has_complained: bool,
}

impl Recovery {
    pub fn new(folder: Option<PathBuf>, rescue: Rescue) -> Self {
        Self { folder, rescue, ..Self::default() }
    }

    /// The newest autosave that no running window owns.
    pub fn orphan(&self) -> Option<Autosave> {
        let entries = fs::read_dir(self.folder.as_ref()?).ok()?.flatten().map(|entry| entry.path());
        let mut paths: Vec<PathBuf> = entries.filter(|path| formats::extension(path) == "knot").collect();
        paths.sort_by_cached_key(|path| age(path));
        paths.into_iter().find_map(Autosave::claim)
    }

    /// Opens an autosave as unsaved work, which this window looks after from now on.
    pub fn adopt(&mut self, editor: &mut Editor, autosave: Autosave, opened: formats::Opened) {
        self.clear();
        editor.open_recovered(opened, autosave.origin.path.as_deref(), autosave.title());
        self.own = Some(autosave);
    }

    pub fn clear(&mut self) {
        self.rescue.hold(None);
        self.held = None;
        // A write that is still going on would bring the file back.
        if let Some(writing) = self.writing.take() {
            let _ = writing.wait();
        }
        if let Some(own) = self.own.take() {
            own.discard();
        }
        self.last = None;
    }

    /// Brings the autosave up to date if it is time to, and says whether to ask again later.
    pub fn keep_up(&mut self, editor: &mut Editor) -> bool {
        let Some(folder) = self.folder.clone() else { return false };
        if let Some(written) = self.writing.as_ref().and_then(Job::poll_without_waiting) {
            self.writing = None;
            match written {
                Ok(Ok(_)) => {}
                Ok(Err(error)) => self.complain(editor, &error),
                Err(failed) => self.complain(editor, &failed),
            }
        }
        let Some((design, revision)) = editor.unsaved_work() else {
            self.clear();
            return false;
        };
        if self.held != Some(revision) {
            let origin = || Origin {
                title: editor.title(),
                path: editor
                    .path()
                    .and_then(|path| std::path::absolute(path).ok())
                    .filter(|path| path.to_str().is_some()),
            };
            self.held = Some(revision);
            match self.own.take().map_or_else(|| Autosave::create(&folder, origin()), Ok) {
                Ok(own) => self.rescue.hold(Some((design.clone(), self.own.insert(own).path.clone()))),
                Err(error) => self.complain(editor, &format!("{}: {error}", folder.display())),
            }
        }
        match self.last {
            Some((written, _)) if written == revision => return self.writing.is_some(),
            Some((_, when)) if self.writing.is_some() || when.elapsed() < AUTOSAVE_INTERVAL => return true,
            _ => self.last = Some((revision, Instant::now())),
        }
        let rescue = self.rescue.clone();
        self.writing = Some(Job::start(move || rescue.write()));
        true
    }

    fn complain(&mut self, editor: &mut Editor, cause: &dyn std::fmt::Display) {
        if !std::mem::replace(&mut self.has_complained, true) {
            editor.notice = Notice::of_warnings(&[format!("autosaving failed, so save by hand: {cause}")]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::editor::Command;

    #[test]
    fn a_rescue_writes_the_edit_that_the_autosave_has_not_come_to_yet() {
        let folder = tempfile::tempdir().unwrap();
        let rescue = Rescue::default();
        let mut recovery = Recovery::new(Some(folder.path().into()), rescue.clone());
        let mut editor = Editor::new();
        assert_eq!(rescue.write().unwrap(), None);
        for _ in 0..3 {
            editor.run(Command::Duplicate);
            recovery.keep_up(&mut editor);
        }
        let path = rescue.write().unwrap().unwrap();
        assert_eq!(formats::open(&path).unwrap().design.objects().len(), 4);
        recovery.clear();
        assert!(rescue.write().unwrap().is_none() && !path.exists());
    }
}
