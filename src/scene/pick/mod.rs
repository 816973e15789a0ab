//! What is under the pointer, and what a point snaps to.

pub mod picking;
pub mod snap;
