//! Pictures of a display list, made without a window or a GPU.

pub mod picture;
pub mod raster;
