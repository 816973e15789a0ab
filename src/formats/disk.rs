//! Reading and writing whole files.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::{FileError, FormatError};

pub const MAX_FILE_BYTES: u64 = 256 << 20;

pub fn read(path: &Path) -> Result<Vec<u8>, FormatError> {
    let file = File::open(path)?;
    let mut bytes = Vec::new();
    // A device or pipe has no length, so the read is capped as well.
    if file.metadata()?.len() > MAX_FILE_BYTES
        || file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes)? as u64 > MAX_FILE_BYTES
    {
        return Err(FormatError::TooLarge);
    }
    Ok(bytes)
}

/// Writes beside the file and then renames, so that a failure leaves the old file whole. The file keeps its owner,
/// its permissions and its links. Where a new file could not have those, the old one is written over once the copy
/// beside it is safe.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), FileError> {
    replace(&follow_links(path), bytes).map_err(|error| FileError::new(path, error))
}

fn replace(target: &Path, bytes: &[u8]) -> io::Result<()> {
    let old = open_old(target)?;
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Created like any new file, so that it gets the usual permissions instead of private ones.
    let beside = tempfile::Builder::new().prefix(".knotwork-").make_in(folder, |path| File::create_new(path));
    let (mut draft, is_beside) = match beside {
        Err(error) if error.kind() == io::ErrorKind::PermissionDenied && old.is_some() => {
            (NamedTempFile::new()?, false)
        }
        other => (other?, true),
    };
    let must_stay = old.filter(|old| !is_beside || take_over(old, draft.as_file()).is_err());
    draft.as_file_mut().write_all(bytes)?;
    sync(draft.as_file())?;
    if let Some(old) = must_stay {
        return overwrite(old, bytes).map_err(|error| {
            let copy = draft.keep().map(|(_, path)| format!("; the new contents are in {}", path.display()));
            io::Error::new(error.kind(), format!("{error}{}", copy.unwrap_or_default()))
        });
    }
    draft.persist(target).map_err(|failure| failure.error)?;
    // The new name lasts through a power cut only once the folder is on disk. Not every system can open a folder.
    File::open(folder).map_or(Ok(()), |folder| sync(&folder))
}

/// Opening it to write is the one sure test of being allowed to, since renaming over it needs no such right.
fn open_old(target: &Path) -> io::Result<Option<File>> {
    if target.is_symlink() {
        return Err(io::Error::new(io::ErrorKind::InvalidInput, "its symbolic links run in a circle"));
    }
    let Ok(old) = fs::metadata(target) else { return Ok(None) };
    if !old.is_file() {
        return Err(io::Error::new(io::ErrorKind::InvalidInput, "this is not an ordinary file"));
    }
    if old.permissions().readonly() {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
    }
    File::options().write(true).open(target).map(Some)
}

fn overwrite(mut file: File, bytes: &[u8]) -> io::Result<()> {
    file.write_all(bytes)?;
    file.set_len(bytes.len() as u64)?;
    sync(&file)
}

/// Network file systems may refuse to sync, which is no reason to lose the save.
fn sync(file: &File) -> io::Result<()> {
    /// ENOTTY, and ENOTSUP on macOS, neither of which has a kind of its own.
    const REFUSALS: [i32; 2] = [25, 45];
    file.sync_all().or_else(|error| {
        let is_refusal = matches!(error.kind(), io::ErrorKind::Unsupported | io::ErrorKind::InvalidInput)
            || (cfg!(target_os = "macos") && error.raw_os_error().is_some_and(|code| REFUSALS.contains(&code)));
        if is_refusal { Ok(()) } else { Err(error) }
    })
}

/// Gives a new file all that the old one has but its contents. Access lists are among the extended attributes.
#[cfg(target_os = "linux")]
fn take_over(old: &File, new: &File) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, fchown};

    use xattr::FileExt;

    let metadata = old.metadata()?;
    new.set_permissions(metadata.permissions())?;
    if metadata.nlink() > 1 {
        return Err(io::Error::other("the file has other names"));
    }
    fchown(new, Some(metadata.uid()), Some(metadata.gid()))?;
    for name in new.list_xattr().into_iter().flatten().chain(old.list_xattr().into_iter().flatten()) {
        match old.get_xattr(&name)? {
            Some(value) if new.get_xattr(&name)?.as_ref() == Some(&value) => {}
            Some(value) => new.set_xattr(&name, &value)?,
            None => new.remove_xattr(&name)?,
        }
    }
    Ok(())
}

/// Elsewhere the standard library can copy no access list, so the old file always stays.
#[cfg(not(target_os = "linux"))]
fn take_over(old: &File, new: &File) -> io::Result<()> {
    new.set_permissions(old.metadata()?.permissions())?;
    Err(io::ErrorKind::Unsupported.into())
}

/// Unlike `canonicalize`, this also follows a link whose target does not exist yet.
fn follow_links(path: &Path) -> PathBuf {
    const MAX_LINKS: usize = 40;
    let next = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), next).take(MAX_LINKS).last().unwrap_or_default()
}

#[cfg(all(test, unix))]
mod tests {
    use std::os::unix::fs::{PermissionsExt, symlink};

    use super::*;

    #[test]
    fn saving_keeps_permissions_and_links() {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("real.knot");
        let link = folder.path().join("link.knot");
        fs::write(&file, "old").unwrap();
        fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
        symlink("real.knot", &link).unwrap();
        write_atomically(&link, b"new").unwrap();
        assert!(link.is_symlink());
        assert_eq!(fs::read_to_string(&file).unwrap(), "new");
        assert_eq!(file.metadata().unwrap().permissions().mode() & 0o777, 0o640);
    }

    #[test]
    fn saving_keeps_hard_links_and_leaves_no_litter() {
        let folder = tempfile::tempdir().unwrap();
        let [file, twin] = ["a.knot", "b.knot"].map(|name| folder.path().join(name));
        fs::write(&file, "the longer old text").unwrap();
        fs::hard_link(&file, &twin).unwrap();
        write_atomically(&file, b"new").unwrap();
        assert_eq!(fs::read_to_string(&twin).unwrap(), "new");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn saving_keeps_the_owner_and_the_extended_attributes_that_the_system_allows() {
        use std::os::unix::fs::{MetadataExt, chown};
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("shared.knot");
        fs::write(&file, "old").unwrap();
        let _ = (chown(&file, Some(1234), Some(5678)), xattr::set(&file, "user.note", b"kept"));
        let facts =
            || (file.metadata().map(|own| [own.uid(), own.gid()]).unwrap(), xattr::get(&file, "user.note").ok());
        let before = facts();
        write_atomically(&file, b"new").unwrap();
        assert_eq!((facts(), fs::read(&file).unwrap()), (before, b"new".into()));
    }

    #[test]
    fn a_failed_save_leaves_the_old_file_and_no_litter() {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("kept.knot");
        fs::write(&file, "old").unwrap();
        fs::set_permissions(&file, fs::Permissions::from_mode(0o444)).unwrap();
        assert!(write_atomically(&file, b"new").unwrap_err().to_string().contains("read-only"));
        assert_eq!(fs::read_to_string(&file).unwrap(), "old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
