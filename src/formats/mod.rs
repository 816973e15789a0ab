//! Files. Each format turns bytes into a design and warnings, and back.

mod disk;
mod error;
pub mod json;
pub mod knot;
mod point_list;
pub mod text;
mod warnings;

use std::path::Path;

pub use disk::write_atomically;
pub use error::{FileError, FormatError};
pub use warnings::Warnings;

use crate::document::Design;

/// A design that was read, and what had to be skipped, repaired or guessed to read it.
#[derive(Debug)]
#[non_exhaustive]
pub struct Opened {
    /// What the file holds.
    pub design: Design,
    /// One sentence for each kind of trouble.
    pub warnings: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Knot,
    PointList,
}

impl Format {
    pub const ALL: [Self; 2] = [Self::Knot, Self::PointList];

    pub fn name(self) -> &'static str {
        match self {
            Self::Knot => "Knotwork design",
            Self::PointList => "Point list or airfoil",
        }
    }

    pub fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Knot => &["knot"],
            Self::PointList => &["csv", "tsv", "txt", "dat"],
        }
    }

    pub fn of(path: &Path) -> Result<Self, FormatError> {
        let extension = extension(path);
        Self::ALL
            .into_iter()
            .find(|format| format.extensions().contains(&extension.as_str()))
            .ok_or(FormatError::Extension(extension))
    }

    /// The format that text without a name seems to be in.
    pub fn of_text(text: &str) -> Self {
        if text.trim_start().starts_with('{') { Self::Knot } else { Self::PointList }
    }

    /// Reads a file's contents. `name` is for objects that the file does not name.
    pub fn read(self, bytes: &[u8], name: &str) -> Result<Opened, FormatError> {
        let mut warnings = Warnings::default();
        let text = text::decode(bytes, &mut warnings)?;
        let design = match self {
            Self::Knot => knot::read(&text, &mut warnings)?,
            Self::PointList => point_list::read(&text, name, &mut warnings)?,
        };
        Ok(Opened { design, warnings: warnings.into_sentences() })
    }
}

/// A path's extension in lower case.
pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Reads a design from a file in any supported format, which its extension chooses.
///
/// # Errors
/// If the file cannot be read or holds nothing usable. The error names the place and the cause.
pub fn open(path: &Path) -> Result<Opened, FileError> {
    let name = path.file_stem().unwrap_or_default().to_string_lossy();
    let read = || {
        let bytes = disk::read(path)?;
        Format::of(path)?.read(&bytes, &name)
    };
    read().map_err(|cause| FileError::new(path, cause))
}

/// A whole file, within the limit on size.
pub fn read_file(path: &Path) -> Result<Vec<u8>, FileError> {
    disk::read(path).map_err(|cause| FileError::new(path, cause))
}

/// Writes a design in the `.knot` format. If that fails, any old file is left whole.
///
/// # Errors
/// If the file cannot be written.
pub fn save(design: &Design, path: &Path) -> Result<(), FileError> {
    write_atomically(path, knot::write(design).as_bytes())
}
