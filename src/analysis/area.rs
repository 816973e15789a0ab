//! The area of a surface, by Gauss-Legendre quadrature.

use crate::nurbs::{NurbsSurface, Side};

/// The three-point rule on 0..1: positions and weights.
const RULE: [(f64, f64); 3] =
    [(0.112_701_665_379_258_3, 5.0 / 18.0), (0.5, 8.0 / 18.0), (0.887_298_334_620_741_7, 5.0 / 18.0)];

/// So many rows are evaluated at a time, so that the jets of a large net are never all in memory.
const BAND: usize = 96;

/// `lines` in u and in v cut the domain into cells on which the surface is smooth.
pub fn surface_area(surface: &NurbsSurface, lines: &[Vec<f64>; 2]) -> f64 {
    let (us, u_weights) = nodes(&lines[0]);
    let (vs, v_weights) = nodes(&lines[1]);
    let mut area = 0.0;
    for (us, u_weights) in us.chunks(BAND).zip(u_weights.chunks(BAND)) {
        for (row, u_weight) in surface.jets([us, &vs]).chunks(vs.len()).zip(u_weights) {
            for (jet, v_weight) in row.iter().zip(&v_weights) {
                area += u_weight * v_weight * jet.first[0].cross(jet.first[1]).length();
            }
        }
    }
    area
}

/// The rule's parameters between each two lines, and their weights.
fn nodes(lines: &[f64]) -> (Vec<(f64, Side)>, Vec<f64>) {
    let mut parameters = Vec::new();
    let mut weights = Vec::new();
    for cell in lines.windows(2) {
        let width = cell[1] - cell[0];
        for (share, weight) in RULE {
            parameters.push((cell[0] + share * width, Side::After));
            weights.push(weight * width);
        }
    }
    (parameters, weights)
}
