//! A Ferguson patch keeps each corner's tangents and twist in the cells next to it in a 4 by 4 net.
//! Their handles sit on the control points of the same patch as a Bézier.

use glam::DVec3;

use super::{BicubicBasis, Facts, NetField, NetRole, PatchFamily, SurfaceFamily, WeightRule, bezier};
use crate::nurbs::{Along, NurbsSurface};
use crate::shapes::surface::convert::bicubic_pieces;
use crate::shapes::{Family, HERMITE_MATRIX, Node, Patch, ShapeError, Spline, Tangents};

pub struct Ferguson;

const FACTS: Facts = Facts {
    name: "Ferguson",
    noun: "Ferguson patch",
    description: "Four corners with their tangents and twists",
    conversion_label: "To Ferguson patches",
    kind: "ferguson-patch",
    net: NetRole::CornersAndTangents,
    weights: WeightRule::Never,
    bicubic: Some(BicubicBasis { matrix: HERMITE_MATRIX, order: [0, 3, 1, 2] }),
    net_fields: Some(&[
        NetField { key: "corners", rows: [0, 3], columns: [0, 3] },
        NetField { key: "tangents_u", rows: [1, 2], columns: [0, 3] },
        NetField { key: "tangents_v", rows: [0, 3], columns: [1, 2] },
        NetField { key: "twists", rows: [1, 2], columns: [1, 2] },
    ]),
};

impl SurfaceFamily for Ferguson {
    fn facts(&self) -> &Facts {
        &FACTS
    }

    fn guide(&self, _patch: &Patch, _along: Along, row: Spline) -> Spline {
        let end = |point: usize, tangent: usize| Node {
            tangents: Some(Tangents::smooth(row.nodes[tangent].position)),
            ..row.nodes[point]
        };
        Spline { family: Family::Hermite, nodes: vec![end(0, 1), end(3, 2)], degree: 1, ..row }
    }

    fn converted(&self, form: &NurbsSurface) -> Result<Vec<Patch>, ShapeError> {
        let mut patches: Vec<Patch> = bicubic_pieces(form)?.iter().map(bezier::from_piece).collect();
        for patch in &mut patches {
            patch.switch_to(PatchFamily::Ferguson)?;
        }
        Ok(patches)
    }

    fn node_name(&self, cell: [usize; 2]) -> String {
        name(cell)
    }

    fn tip(&self, patch: &Patch, node: usize) -> DVec3 {
        tip(&patch.values, patch.place(node))
    }

    /// A corner takes its tangents and twist along.
    fn set_tips(&self, patch: &mut Patch, tips: &[(usize, DVec3)]) {
        set_tips(&mut patch.values, tips);
    }
}

/// The row or column of the corner that an index belongs to, and how far its handle stands from it.
fn corner_and_reach(index: usize) -> (usize, f64) {
    [(0, 0.0), (0, 1.0 / 3.0), (3, -1.0 / 3.0), (3, 0.0)][index]
}

fn name([row, column]: [usize; 2]) -> String {
    let [by_u, by_v] =
        [(row, "u"), (column, "v")].map(|(index, letter)| if corner_and_reach(index).1 == 0.0 { "" } else { letter });
    format!("P{by_u}{by_v}{}{}", row / 2, column / 2)
}

fn tip(values: &[DVec3], [row, column]: [usize; 2]) -> DVec3 {
    let (corner_row, in_u) = corner_and_reach(row);
    let (corner_column, in_v) = corner_and_reach(column);
    let value = |row: usize, column: usize| values[4 * row + column];
    value(corner_row, corner_column)
        + value(row, corner_column) * in_u
        + value(corner_row, column) * in_v
        + value(row, column) * in_u * in_v
}

fn set_tips(values: &mut [DVec3], tips: &[(usize, DVec3)]) {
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
