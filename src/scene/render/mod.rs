//! Pictures of a display list, made without a window or a GPU.

pub mod figure;
mod outline;
mod painted;
mod pdf;
pub mod picture;
pub mod raster;
mod svg;
mod tikz;
