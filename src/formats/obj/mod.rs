//! The free-form statements of Wavefront OBJ.

mod read;
mod write;

pub use read::read;
pub use write::write;
