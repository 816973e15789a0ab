use crate::analysis::Tolerances;
use crate::document::Design;

/// The newest format version that can be read. Version 2 adds ids, recipes and tolerances to version 1.
pub const VERSION: u64 = 2;

/// The oldest version that holds the whole design, so that earlier releases open whatever they can.
pub fn needed_by(design: &Design) -> u64 {
    if design.derivations().next().is_some() || design.tolerances() != Tolerances::default() { 2 } else { 1 }
}
