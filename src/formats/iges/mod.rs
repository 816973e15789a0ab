//! IGES 5.3, in its fixed ASCII form.

mod curves;
mod entity;
mod faces;
mod read;
mod sections;
mod surfaces;
#[cfg(test)]
pub mod tests;
mod write;

pub use self::read::read;
pub use self::write::write;
