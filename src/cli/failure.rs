//! What goes to standard error.

use std::io::{self, Write};

use crate::formats::FileError;

#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error(transparent)]
    File(#[from] FileError),
    #[error("cannot write the result: {0}")]
    Output(#[from] io::Error),
    #[error("{0}")]
    Refused(String),
}

/// Unlike `eprintln`, this does not panic if standard error is closed.
pub fn complain(message: &str) {
    let _ = writeln!(io::stderr(), "{message}");
}
