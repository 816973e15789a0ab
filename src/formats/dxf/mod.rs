//! DXF, text and binary, from R12 to R2018.
//!
//! The groups are read here and not by the dxf crate, so that one bad entity does not cost the file.

mod colors;
mod curves;
mod entities;
mod native;
mod read;
mod records;
#[cfg(test)]
mod tests;
mod write;
mod writer;

pub use read::read;
pub use write::write;

use crate::document::Units;

/// The application name under which an entity's extended data holds the object's name.
const APPLICATION: &str = "KNOTWORK";

/// The values of `$INSUNITS`.
const UNITS: [(i64, Units); 8] = [
    (1, Units::Inches),
    (2, Units::Feet),
    (4, Units::Millimetres),
    (5, Units::Centimetres),
    (6, Units::Metres),
    (7, Units::Kilometres),
    (10, Units::Yards),
    (13, Units::Micrometres),
];
