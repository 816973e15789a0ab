//! A surface sketched as its lines on a few planes. It is only sampled, so a small part may be missing.

use glam::DVec3;

use super::function::BoxFunction;

/// Across each axis.
const PLANES: usize = 11;
/// Along each side of a plane.
const SQUARES: usize = 36;

/// Short segments, by marching squares.
pub fn slices(function: &BoxFunction) -> Vec<[DVec3; 2]> {
    let mut segments = Vec::new();
    for axis in 0..3 {
        let [across, up] = [1, 2].map(|turn| DVec3::AXES[(axis + turn) % 3] / SQUARES as f64);
        for plane in 0..PLANES {
            let origin = DVec3::AXES[axis] * (plane as f64 + 0.5) / PLANES as f64;
            let node = |index: usize| {
                let point = origin + across * (index % (SQUARES + 1)) as f64 + up * (index / (SQUARES + 1)) as f64;
                (point, function.value(point))
            };
            let nodes: Vec<(DVec3, f64)> = (0..(SQUARES + 1).pow(2)).map(node).collect();
            for square in (0..SQUARES * (SQUARES + 1)).filter(|square| square % (SQUARES + 1) < SQUARES) {
                let corners = [0, 1, SQUARES + 2, SQUARES + 1].map(|step| nodes[square + step]);
                let zeros: Vec<DVec3> =
                    (0..4).filter_map(|side| zero(function, corners[side], corners[(side + 1) % 4])).collect();
                segments.extend(zeros.as_chunks::<2>().0);
            }
        }
    }
    segments
}

/// The sign also changes at a pole, but there the value grows between the ends.
fn zero(function: &BoxFunction, (from, start): (DVec3, f64), (to, end): (DVec3, f64)) -> Option<DVec3> {
    if (start < 0.0) == (end < 0.0) {
        return None;
    }
    let point = from.lerp(to, start / (start - end));
    (function.value(point).abs() <= start.abs().max(end.abs()) / 2.0).then_some(point)
}
