//! The blending functions of a T-spline that count at one place.

use super::notation::{Line, Symbols, Term};
use crate::numbers::{brief, counted};
use crate::shapes::TSpline;

pub fn lines(t_spline: &TSpline, uv: [f64; 2]) -> Vec<Line> {
    let shares = t_spline.shares_at(uv);
    let table = |caption, row: &dyn Fn(usize, f64) -> Vec<Symbols>| {
        Term::matrix(shares.iter().map(|&(node, share)| row(node, share)).collect(), caption)
    };
    let knots = |node: usize, axis: usize| t_spline.local_knots(node)[axis].map(Symbols::decimal).to_vec();
    vec![
        Line::Formula(vec![Term::text("P(u, v) = Σ w P N(u) N(v) / Σ w N(u) N(v)")]),
        Line::Remark(format!(
            "Each point has its own two cubics N. Their knots are the first two edges that a ray from it meets on each \
             side. At u = {}, v = {} the sums have {}:",
            brief(uv[0]),
            brief(uv[1]),
            counted(shares.len(), "term")
        )),
        Line::Formula(vec![
            table("point", &|node, _| vec![Symbols::new(format!("P{node}")).of_node(node)]),
            table("knots in u", &|node, _| knots(node, 0)),
            table("knots in v", &|node, _| knots(node, 1)),
            table("share", &|_, share| vec![Symbols::decimal(share)]),
        ]),
    ]
}
