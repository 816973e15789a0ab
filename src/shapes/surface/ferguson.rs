//! A Ferguson patch keeps each corner's tangents and twist in the places next to it in a 4 by 4 net.
//! Their handles sit on the control points of the same patch as a Bézier.

use glam::DVec3;

/// The row or column of the corner that an index belongs to, and how far its handle stands from it.
fn corner_and_reach(index: usize) -> (usize, f64) {
    [(0, 0.0), (0, 1.0 / 3.0), (3, -1.0 / 3.0), (3, 0.0)][index]
}

pub fn name([row, column]: [usize; 2]) -> String {
    let [by_u, by_v] =
        [(row, "u"), (column, "v")].map(|(index, letter)| if corner_and_reach(index).1 == 0.0 { "" } else { letter });
    format!("P{by_u}{by_v}{}{}", row / 2, column / 2)
}

pub fn tip(values: &[DVec3], [row, column]: [usize; 2]) -> DVec3 {
    let ((corner_row, in_u), (corner_column, in_v)) = (corner_and_reach(row), corner_and_reach(column));
    let value = |row: usize, column: usize| values[4 * row + column];
    value(corner_row, corner_column)
        + value(row, corner_column) * in_u
        + value(corner_row, column) * in_v
        + value(row, column) * in_u * in_v
}

pub fn set_tips(values: &mut [DVec3], tips: &[(usize, DVec3)]) {
    let reaches = |node: usize| {
        [node / 4, node % 4].map(|index| corner_and_reach(index).1).into_iter().filter(|&reach| reach != 0.0)
    };
    // Corners, then tangents, then twists, since each handle is measured from those before it.
    let mut tips = tips.to_vec();
    tips.sort_by_key(|&(node, _)| reaches(node).count());
    for (node, target) in tips {
        values[node] = DVec3::ZERO;
        values[node] = (target - tip(values, [node / 4, node % 4])) / reaches(node).product::<f64>();
    }
}
