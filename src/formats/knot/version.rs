use crate::analysis::Tolerances;
use crate::document::{Design, Object};

/// The newest format version that can be read. Version 2 adds ids, recipes, tolerances, paint, the page, bodies,
/// pinned edges, implicit shapes and T-splines to version 1.
pub const VERSION: u64 = 2;

/// The oldest version that holds the whole design, so that earlier releases open whatever they can.
pub fn needed_by(design: &Design) -> u64 {
    let is_plain = |object: &Object| {
        object.body().is_none()
            && object.shape.t_spline().is_none()
            && object.implicit().is_none()
            && object.solid().is_none_or(|solid| solid.primitive().implicit().is_none())
            && !object.is_derived()
            && object.paint.is_hairline()
            && object.group.is_none()
            && !object.color_by_layer
    };
    let fits_the_first = design.objects().iter().all(is_plain)
        && design.tolerances() == Tolerances::default()
        && design.page.is_none()
        && design.seam_pins.is_empty();
    if fits_the_first { 1 } else { 2 }
}
