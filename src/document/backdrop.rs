use std::ops::RangeInclusive;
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

impl Backdrop {
    /// Painting divides by the width, and beyond the largest an `f64` cannot count whole units.
    pub const WIDTHS: RangeInclusive<f64> = 1e-12..=1e15;

    pub fn has_valid_size(&self) -> bool {
        Self::WIDTHS.contains(&self.width) && self.center.abs().max_element() <= *Self::WIDTHS.end()
    }
}
