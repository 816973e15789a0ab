//! What a curve does as it nears a parameter from one side, and how well that is known.

use glam::DVec3;

use crate::nurbs::{Bounds, NurbsCurve, Side};

/// The highest derivative consulted where the first one vanishes.
const MAX_ORDER: usize = 16;

#[derive(Clone, Copy, Debug)]
pub struct Approach {
    /// The point, and its first and second derivative.
    pub jet: [DVec3; 3],
    /// The limiting unit tangent. A curve that never moves has none.
    pub tangent: Option<DVec3>,
    /// The limiting curvature vector, unless it grows without bound.
    pub curvature: Option<DVec3>,
    /// How far rounding of the control points can move each entry of `jet`.
    pub(super) jet_noise: [f64; 3],
    pub(super) tangent_noise: f64,
    pub(super) curvature_noise: f64,
    /// The size of the span's control polygon.
    pub size: f64,
}

impl Approach {
    pub fn new(curve: &NurbsCurve, u: f64, side: Side) -> Self {
        let span = curve.knots().span(u, side);
        let (derivatives, noise) = noisy_derivatives(curve, u, 2, side);
        let mut approach = Self {
            jet: [derivatives[0], derivatives[1], derivatives[2]],
            tangent: None,
            curvature: None,
            jet_noise: [noise[0], noise[1], noise[2]],
            tangent_noise: 0.0,
            curvature_noise: 0.0,
            size: span_bounds(curve, span).size(),
        };
        if derivatives[1].length() > noise[1] {
            approach.take_limits(&derivatives, &noise, side);
        } else if let Some((u, side)) = nearest_motion(curve, u, side) {
            let (derivatives, noise) = noisy_derivatives(curve, u, (2 * curve.degree()).min(MAX_ORDER), side);
            approach.take_limits(&derivatives, &noise, side);
        }
        approach
    }

    /// The same point on the curve traced backwards.
    pub fn reversed(self) -> Self {
        let [point, first, second] = self.jet;
        Self { jet: [point, -first, second], tangent: self.tangent.map(|tangent| -tangent), ..self }
    }

    /// If derivative k is the first that is not zero, the curve advances as tᵏ. Its curvature is
    /// bounded only if it leaves the tangent no sooner than t²ᵏ, and that term gives the limit.
    fn take_limits(&mut self, derivatives: &[DVec3], noise: &[f64], side: Side) {
        let Some(k) = (1..derivatives.len()).find(|&k| derivatives[k].length() > noise[k]) else { return };
        let speed = derivatives[k].length();
        let flipped = side == Side::Before && k % 2 == 0;
        let tangent = derivatives[k] / if flipped { -speed } else { speed };
        self.tangent = Some(tangent);
        self.tangent_noise = noise[k] / speed;

        let sideways = |m: usize| derivatives[m].reject_from_normalized(tangent);
        let doubt = |m: usize| noise[m] + 3.0 * derivatives[m].length() * self.tangent_noise;
        if 2 * k < derivatives.len() && (k + 1..2 * k).all(|m| sideways(m).length() <= doubt(m)) {
            // 2 (k!)² / (2k)!
            let factor = 2.0 * (1..=k).map(|i| i as f64 / (k + i) as f64).product::<f64>() / (speed * speed);
            self.curvature = Some(sideways(2 * k) * factor).filter(|curvature| curvature.is_finite());
            self.curvature_noise = doubt(2 * k) * factor;
        }
    }
}

fn span_bounds(curve: &NurbsCurve, span: usize) -> Bounds {
    Bounds::of(curve.points()[span - curve.degree()..=span].iter().copied())
}

fn noisy_derivatives(curve: &NurbsCurve, u: f64, order: usize, side: Side) -> (Vec<DVec3>, Vec<f64>) {
    let basis = curve.basis(u, order, side);
    let rounding = span_bounds(curve, basis.first + curve.degree()).rounding();
    let noise = |order| rounding * basis.row(order).iter().map(|share| share.abs()).sum::<f64>();
    (0..=order).map(|order| (curve.combine(&basis, order), noise(order))).unzip()
}

/// Steps over spans that stand still: on the given side if the curve moves there, else on the other.
fn nearest_motion(curve: &NurbsCurve, u: f64, side: Side) -> Option<(f64, Side)> {
    let knots = curve.knots();
    let moves = |span: &usize| {
        let bounds = span_bounds(curve, *span);
        let [from, to] = knots.span_domain(*span);
        from < to && bounds.size() > bounds.rounding()
    };
    let here = knots.span(u, side);
    if moves(&here) {
        return Some((u, side));
    }
    let earlier = || (curve.degree()..here).rev().find(moves).map(|span| (knots.span_domain(span)[1], Side::Before));
    let later = || (here..knots.point_count()).find(moves).map(|span| (knots.span_domain(span)[0], Side::After));
    if side == Side::Before { earlier().or_else(later) } else { later().or_else(earlier) }
}
