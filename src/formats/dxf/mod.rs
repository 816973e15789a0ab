//! DXF, text and binary, from R12 to R2018.
//!
//! The groups are read here and not by the dxf crate, so that one bad entity does not cost the file.

mod code_page;
mod colors;
mod curves;
mod entities;
mod hatch;
mod layers;
mod native;
mod read;
mod records;
#[cfg(test)]
mod tests;
mod units;
mod write;
mod writer;

pub use read::read;
pub use write::write;

/// The application name under which an entity's extended data holds the object's name.
const APPLICATION: &str = "KNOTWORK";
