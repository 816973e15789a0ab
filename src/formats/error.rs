use std::io;
use std::path::{Path, PathBuf};

use super::Format;
use super::disk::MAX_FILE_BYTES;
use crate::nurbs::NurbsError;
use crate::shapes::ShapeError;

/// A file could not be read or written. The message names the file, the location in it and the cause.
#[derive(Debug, thiserror::Error)]
#[error("{}: {cause}", path.display())]
pub struct FileError {
    path: PathBuf,
    cause: FormatError,
}

impl FileError {
    pub(crate) fn new(path: &Path, cause: impl Into<FormatError>) -> Self {
        Self { path: path.to_owned(), cause: cause.into() }
    }

    /// The file that the error is about.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The kind of failure if the system refused, or `None` if the contents are at fault.
    pub fn io_kind(&self) -> Option<io::ErrorKind> {
        match &self.cause {
            FormatError::Io(error) => Some(error.kind()),
            _ => None,
        }
    }
}

#[derive(Debug, thiserror::Error)]
pub enum FormatError {
    #[error(transparent)]
    Io(#[from] io::Error),
    #[error("{}; the known ones are .{}", unknown(.0), Format::ALL.map(|format| format.extensions().join(", .")).join(", ."))]
    Extension(String),
    #[error("the file is empty")]
    Empty,
    #[error("the file is larger than the limit of {} MB", MAX_FILE_BYTES >> 20)]
    TooLarge,
    #[error("this is not a text file")]
    Binary,
    #[error("not valid JSON: {0}")]
    Json(#[from] serde_json::Error),
    #[error("the file has format version {0}, and this Knotwork reads up to {v}; use a newer Knotwork", v = super::knot::VERSION)]
    Newer(u64),
    #[error(transparent)]
    Shape(#[from] ShapeError),
    #[error(transparent)]
    Mesh(#[from] crate::mesh::TooFine),
    #[error(transparent)]
    Cancelled(#[from] crate::background::Cancelled),
    /// The contents break a rule of the format, which the text states.
    #[error("{0}")]
    Invalid(String),
    #[error("{location}: {cause}")]
    At { location: String, cause: Box<Self> },
}

fn unknown(extension: &str) -> String {
    if extension.is_empty() {
        "the name has no extension".into()
    } else {
        format!("the extension .{extension} is not known")
    }
}

impl From<NurbsError> for FormatError {
    fn from(error: NurbsError) -> Self {
        Self::Shape(error.into())
    }
}

impl FormatError {
    pub fn invalid(rule: impl Into<String>) -> Self {
        Self::Invalid(rule.into())
    }

    /// As [`Self::at`], unless it names that place already.
    pub fn within(self, location: &str) -> Self {
        if matches!(&self, Self::At { location: own, .. } if own == location) { self } else { self.at(location) }
    }

    pub fn at(self, location: impl Into<String>) -> Self {
        Self::At { location: location.into(), cause: Box::new(self) }
    }
}
