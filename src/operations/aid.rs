//! What the canvas shows of a tool's settings, and what a person can do with it.

use glam::DVec3;

/// Something drawn on the canvas that stands for a setting.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Aid {
    Axis {
        through: DVec3,
        direction: DVec3,
    },
    Plane {
        through: DVec3,
        normal: DVec3,
    },
    /// A handle whose distance from its base is in proportion to the number with this key.
    Lever {
        key: &'static str,
        base: DVec3,
        tip: DVec3,
    },
    /// Where an input starts, and which way it runs. On a closed one the start `slides`.
    Seam {
        input: usize,
        point: DVec3,
        direction: DVec3,
        slides: bool,
    },
    /// The point with this key, which a click on one of the inputs sets.
    Spot {
        key: &'static str,
        point: DVec3,
    },
    /// A corner that a click chooses or leaves out.
    Corner {
        index: usize,
        point: DVec3,
        is_chosen: bool,
    },
}

/// What a person does with an [`Aid::Seam`] or an [`Aid::Corner`].
#[derive(Clone, Copy, Debug)]
pub enum Adjustment {
    SeamTo(DVec3),
    Reverse,
    Toggle,
}
