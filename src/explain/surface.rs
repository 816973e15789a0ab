//! One patch of a surface as U·M·G·Mᵀ·Vᵀ.

use glam::DVec4;

use super::curve::{HERMITE, basis_matrix};
use super::notation::{Line, Symbols, Term, cleaned};
use super::{MAX_ROWS, too_large};
use crate::numbers::brief;
use crate::nurbs::{Along, Side};
use crate::shapes::{PatchFamily, Surface};

/// The cubic through values at 0, 1/3, 2/3 and 1.
const THIRDS: [[f64; 4]; 4] =
    [[-4.5, 13.5, -13.5, 4.5], [9.0, -22.5, 18.0, -4.5], [-5.5, 9.0, -4.5, 1.0], [1.0, 0.0, 0.0, 0.0]];

pub struct PatchMatrix {
    pub domains: [[f64; 2]; 2],
    pub bases: [Vec<Vec<f64>>; 2],
    /// In homogeneous coordinates.
    pub geometry: Vec<Vec<DVec4>>,
}

impl PatchMatrix {
    pub fn new(surface: &Surface, place: [f64; 2]) -> Self {
        let (patch, form) = (surface.patch(), surface.nurbs());
        let spans = Along::BOTH.map(|along| form.knots_along(along).span(along.of(place), Side::After));
        let direction = |along: Along| -> (Vec<Vec<f64>>, Vec<usize>) {
            let (knots, span) = (form.knots_along(along), along.of(spans));
            match patch.family {
                PatchFamily::Ferguson => (HERMITE.map(Vec::from).into(), vec![0, 3, 1, 2]),
                PatchFamily::SixteenPoint => (THIRDS.map(Vec::from).into(), vec![0, 1, 2, 3]),
                _ => (
                    basis_matrix(knots, span),
                    (span - knots.degree()..=span).map(|index| index % along.of(patch.size)).collect(),
                ),
            }
        };
        let [(in_u, rows), (in_v, columns)] = Along::BOTH.map(direction);
        let control = |node: usize| {
            let is_vector = patch.family == PatchFamily::Ferguson && !patch.is_on_surface(node);
            patch.values[node].extend(f64::from(u8::from(!is_vector)))
                * if form.is_rational() { patch.weights[node] } else { 1.0 }
        };
        Self {
            domains: Along::BOTH.map(|along| form.knots_along(along).span_domain(along.of(spans))),
            bases: [in_u, in_v],
            geometry: rows
                .iter()
                .map(|&row| columns.iter().map(|&column| control(patch.node([row, column]))).collect())
                .collect(),
        }
    }
}

pub fn lines(surface: &Surface, place: [f64; 2]) -> Vec<Line> {
    let ([p, q], rational) = (surface.nurbs().degrees(), surface.nurbs().is_rational());
    if p.max(q) >= MAX_ROWS {
        return too_large();
    }
    let PatchMatrix { domains, bases: [in_u, in_v], geometry } = PatchMatrix::new(surface, place);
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
