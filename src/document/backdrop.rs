use std::sync::Arc;

use glam::DVec2;

/// A picture behind the canvas to trace over. It is kept in the design, so that opening one reads no other file.
#[derive(Clone, Debug, PartialEq)]
pub struct Backdrop {
    /// A PNG or JPEG file.
    pub bytes: Arc<[u8]>,
    pub center: DVec2,
    pub width: f64,
    pub opacity: f64,
}
