/// The newest format version, which is the one that is written.
pub const VERSION: u64 = 1;
