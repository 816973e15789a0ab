//! STEP: the exchange files of ISO 10303-21.

mod read;
#[cfg(test)]
mod tests;
mod write;

pub use self::read::read;
pub use self::write::write;
