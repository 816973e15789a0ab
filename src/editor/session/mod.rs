//! Designs coming and going: files, the clipboard, the examples and autosaves.

mod clipboard;
mod examples;
mod file;
mod recovery;
mod rescue;
mod source;
mod table;

pub use self::clipboard::read_pasted;
pub use self::examples::{EXAMPLES, Example};
pub use self::recovery::{AUTOSAVE_INTERVAL, Autosave, Recovery};
pub use self::rescue::Rescue;
pub use self::source::{Source, file_name};
pub use self::table::Cell;
