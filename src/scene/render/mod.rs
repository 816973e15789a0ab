//! Pictures of a display list, made without a window or a GPU.

mod painted;
pub mod picture;
pub mod raster;
