//! One patch of a surface as U·M·G·Mᵀ·Vᵀ.

use glam::DVec4;

use super::curve::basis_matrix;
use super::notation::{Line, Symbols, Term, cleaned};
use super::{MAX_ROWS, too_large};
use crate::numbers::brief;
use crate::nurbs::{Along, Side};
use crate::shapes::Surface;

pub struct PatchMatrix {
    pub domains: [[f64; 2]; 2],
    pub bases: [Vec<Vec<f64>>; 2],
    /// In homogeneous coordinates.
    pub geometry: Vec<Vec<DVec4>>,
}

/// What a patch has in u or in v.
struct Direction {
    domain: [f64; 2],
    basis: Vec<Vec<f64>>,
    /// The rows or columns of the net that G takes, in order.
    indices: Vec<usize>,
}

impl Direction {
    fn new(surface: &Surface, along: Along, parameter: f64) -> Self {
        let patch = surface.patch();
        let knots = surface.nurbs().knots_along(along);
        let span = knots.span(parameter, Side::After);
        let domain = knots.span_domain(span);
        match patch.family.bicubic_basis() {
            Some(basis) => Self { domain, basis: basis.matrix.map(Vec::from).into(), indices: basis.order.into() },
            None => Self {
                domain,
                basis: basis_matrix(knots, span),
                indices: (span - knots.degree()..=span).map(|index| index % along.of(patch.size)).collect(),
            },
        }
    }
}

impl PatchMatrix {
    pub fn new(surface: &Surface, uv: [f64; 2]) -> Self {
        let [in_u, in_v] = Along::BOTH.map(|along| Direction::new(surface, along, along.of(uv)));
        let row = |&row: &usize| in_v.indices.iter().map(|&column| homogeneous(surface, [row, column])).collect();
        let geometry = in_u.indices.iter().map(row).collect();
        Self { domains: [in_u.domain, in_v.domain], bases: [in_u.basis, in_v.basis], geometry }
    }
}

fn homogeneous(surface: &Surface, cell: [usize; 2]) -> DVec4 {
    let patch = surface.patch();
    let node = patch.node(cell);
    let weight = if surface.nurbs().is_rational() { patch.weights[node] } else { 1.0 };
    patch.values[node].extend(if patch.is_vector(node) { 0.0 } else { 1.0 }) * weight
}

pub fn lines(surface: &Surface, uv: [f64; 2]) -> Vec<Line> {
    let [p, q] = surface.nurbs().degrees();
    let rational = surface.nurbs().is_rational();
    if p.max(q) >= MAX_ROWS {
        return too_large();
    }
    let PatchMatrix { domains, bases: [in_u, in_v], geometry } = PatchMatrix::new(surface, uv);
    let [[u_from, u_to], [v_from, v_to]] = domains.map(|domain| domain.map(brief));
    let division =
        if rational { " Points are multiplied by their weights, and the result is divided by w." } else { "" };
    let transposed: Vec<Vec<f64>> = (0..=q).map(|column| in_v.iter().map(|row| row[column]).collect()).collect();
    let mut product = vec![Term::text("P(s, t) ="), Term::matrix(vec![Term::powers("s", p)], "U")];
    product.extend(Term::factored(&in_u, "M"));
    product.push(Term::text("G"));
    product.extend(Term::factored(&transposed, "Mᵀ"));
    product.push(Term::matrix(Term::powers("t", q).into_iter().map(|power| vec![power]).collect(), "Vᵀ"));
    let coordinate = |(axis, name): (usize, &str)| {
        let rows = geometry
            .iter()
            .map(|row| row.iter().map(|control| Symbols::decimal(cleaned(control.to_array())[axis])).collect());
        [Term::text(format!("G({name}) =")), Term::matrix(rows.collect(), "")]
    };
    vec![
        Line::Remark(format!(
            "s and t run from 0 to 1 as u goes from {u_from} to {u_to} and v from {v_from} to {v_to}.{division}"
        )),
        Line::Formula(product),
        Line::Formula(
            ["x", "y", "z", "w"].into_iter().enumerate().take(3 + usize::from(rational)).flat_map(coordinate).collect(),
        ),
    ]
}
