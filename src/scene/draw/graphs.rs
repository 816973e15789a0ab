//! The lines of the plots: basis functions, curvature and derivatives against the parameter.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::analysis::signed_curvature;
use crate::numbers::steps;
use crate::nurbs::{Knots, NurbsCurve, Side};
use crate::shapes::{Curve, Handle, Spline};

/// Up to this many points, a pass over the whole curve for each function is quick enough.
const MAX_UNCUT_POINTS: usize = 200;

/// About this many samples are spread across a plot.
const SAMPLES: usize = 480;

/// With more spans than this in view, basis functions are a blur and are left out.
pub const MAX_SPANS: usize = 160;

/// A C2 cubic's functions shrink almost fourfold with each point, so further ones do not show.
const REACH: usize = 6;

/// Pairs of a parameter and a value.
pub type Trace = Vec<[f64; 2]>;

pub struct BasisTrace {
    pub handle: Handle,
    pub points: Trace,
    /// Whether this part lies outside the domain, where it shapes nothing.
    pub idle: bool,
}

fn spans_in(knots: &Knots, [from, to]: [f64; 2]) -> Range<usize> {
    knots.span(from, Side::After)..knots.span(to, Side::Before) + 1
}

/// Parameters across `window`, with every knot taken from both sides unless there are too many.
fn sample_parameters(knots: &Knots, window: [f64; 2]) -> Vec<(f64, Side)> {
    let [from, to] = [window[0].max(knots.domain()[0]), window[1].min(knots.domain()[1])];
    if from >= to {
        return Vec::new();
    }
    let inner = knots.between([from, to]);
    let mut breaks = [&[from][..], if inner.len() > 4 * SAMPLES { &[] } else { inner }, &[to]].concat();
    breaks.dedup();
    breaks.windows(2).flat_map(|pair| across([pair[0], pair[1]], to - from)).collect()
}

fn across([from, to]: [f64; 2], window_length: f64) -> impl Iterator<Item = (f64, Side)> {
    let count = ((SAMPLES as f64 * (to - from) / window_length) as usize).clamp(4, SAMPLES);
    steps([from, to], count).map(move |u| (u, if u == to { Side::Before } else { Side::After }))
}

fn is_crowded(knots: &Knots, window: [f64; 2]) -> bool {
    knots.between(window).chunk_by(|a, b| a == b).nth(MAX_SPANS).is_some()
}

/// The function of each point and tangent that shows in `window`, or `None` if there are too many.
pub fn basis(curve: &Curve, window: [f64; 2]) -> Option<Vec<BasisTrace>> {
    if is_crowded(curve.nurbs().knots(), window) {
        None
    } else if curve.spline().family.is_bspline() {
        Some(bspline_basis(curve.nurbs(), window))
    } else {
        Some(handle_basis(curve, window))
    }
}

/// For a family whose handles are not the control points of its NURBS form.
fn handle_basis(curve: &Curve, window: [f64; 2]) -> Vec<BasisTrace> {
    let spline = curve.spline();
    let knots = curve.nurbs().knots();
    let count = spline.nodes.len();
    let breaks = knots.breaks();
    let per_piece = if spline.family.is_chain() { knots.degree() } else { 1 };
    let [first, last] = window.map(|u| breaks.partition_point(|&knot| knot < u) * per_piece);
    let reach = if spline.family.is_one_polynomial() { count } else { REACH.max(per_piece) };
    let shown = first..=last + 2 * reach;

    let margin = 3 * REACH * per_piece;
    let kept = first.saturating_sub(margin)..count.min(last + margin + 1);
    let cut = cut_down(spline, kept.clone());
    let part = cut.as_ref().unwrap_or(spline);
    let skipped = if cut.is_some() { kept.start } else { 0 };
    let offset = breaks[skipped / per_piece] - breaks[0];
    // Repeated points have no break of their own, and a closed curve's functions wrap round.
    let breaks_match_points = cut.is_some() && breaks.len() == spline.side_count().div_ceil(per_piece) + 1;

    let samples = sample_parameters(knots, window);
    let mut traces = Vec::new();
    for handle in part.handles_from(0) {
        let node = handle.node() + skipped;
        if !shown.contains(&(node + reach)) && !shown.contains(&(node + count + reach)) {
            continue;
        }
        let Ok(influence) = part.influence(&[handle]) else { continue };
        let piece = node / per_piece;
        let felt = if breaks_match_points {
            breaks[piece.saturating_sub(REACH)]..=breaks[(piece + REACH).min(breaks.len() - 1)]
        } else {
            window[0]..=window[1]
        };
        let points = samples
            .iter()
            .filter(|(u, _)| felt.contains(u))
            .map(|&(u, side)| [u, influence_at(&influence, u - offset, side)]);
        traces.push(BasisTrace {
            handle: handle.shifted(skipped),
            points: without_flat_ends(points.collect()),
            idle: false,
        });
    }
    traces
}

/// Each function costs a pass over its curve, so a long curve is cut down to the `kept` points where that is safe.
fn cut_down(spline: &Spline, kept: Range<usize>) -> Option<Spline> {
    let count = spline.nodes.len();
    let touches_seam = spline.closed && (kept.start == 0 || kept.end == count);
    if spline.family.is_one_polynomial() || count <= MAX_UNCUT_POINTS || touches_seam {
        return None;
    }
    Some(Spline { nodes: spline.nodes[kept].to_vec(), closed: false, own_knots: None, ..*spline })
}

fn influence_at(influence: &NurbsCurve, u: f64, side: Side) -> f64 {
    let u = influence.knots().snapped_parameter(u).unwrap_or(u);
    influence.combine(&influence.basis(u, 0, side), 0).x
}

/// The B-splines of a lower degree on the same knots, from which the curve's own are built.
pub fn lower_basis(knots: &Knots, degree: usize, window: [f64; 2]) -> Option<Vec<BasisTrace>> {
    let values = knots.values();
    let shown = values.partition_point(|&knot| knot <= window[0]).saturating_sub(degree + 1)
        ..values.partition_point(|&knot| knot < window[1]).min(values.len() - degree - 1);
    let trace = |index: usize| {
        let spans = (index..=index + degree).filter(|&span| values[span] < values[span + 1]);
        let inside = spans
            .flat_map(|span| across(knots.span_domain(span), window[1] - window[0]))
            .map(|(u, side)| [u, knots.function(index, degree, u, side)]);
        let points =
            [[values[index], 0.0]].into_iter().chain(inside).chain([[values[index + degree + 1], 0.0]]).collect();
        (values[index] < values[index + degree + 1]).then_some(BasisTrace {
            handle: Handle::Point(index),
            points,
            idle: false,
        })
    };
    (!is_crowded(knots, window)).then(|| shown.filter_map(trace).collect())
}

/// Lines of zeros would paint over one another along the axis.
fn without_flat_ends(points: Trace) -> Trace {
    let alive = |point: &[f64; 2]| point[1] != 0.0;
    let Some((first, last)) = points.iter().position(alive).zip(points.iter().rposition(alive)) else {
        return Vec::new();
    };
    points[first.saturating_sub(1)..points.len().min(last + 2)].to_vec()
}

fn bspline_basis(nurbs: &NurbsCurve, window: [f64; 2]) -> Vec<BasisTrace> {
    let knots = nurbs.knots();
    let count = nurbs.controls().len();
    let mut lines: BTreeMap<usize, Trace> = BTreeMap::new();
    for (u, side) in sample_parameters(knots, window) {
        for (index, value) in nurbs.basis(u, 0, side).terms(0) {
            lines.entry(index).or_default().push([u, value]);
        }
    }
    let trace = |index: usize, points, idle| BasisTrace { handle: Handle::Point(index % count), points, idle };
    let mut traces: Vec<_> = lines.into_iter().map(|(index, points)| trace(index, points, false)).collect();
    if !nurbs.is_rational() {
        let degree = knots.degree();
        let values = knots.values();
        for span in
            (0..degree).chain(knots.point_count()..values.len() - 1).filter(|&span| values[span] < values[span + 1])
        {
            for index in span.saturating_sub(degree)..=span.min(knots.point_count() - 1) {
                let samples = across(knots.span_domain(span), 2.0 * (window[1] - window[0]));
                traces.push(trace(
                    index,
                    samples.map(|(u, side)| [u, knots.function(index, degree, u, side)]).collect(),
                    true,
                ));
            }
        }
    }
    traces
}

/// Signed for a plane curve. Points where the curve stands still have none.
pub fn curvature(nurbs: &NurbsCurve, window: [f64; 2]) -> Trace {
    let plane = nurbs.plane();
    let value = |(u, side)| Some([u, signed_curvature(nurbs.jet(u, side), plane)?]);
    sample_parameters(nurbs.knots(), window).into_iter().filter_map(value).collect()
}

/// A line for each coordinate of derivative `order`; a plane curve has none for z.
pub fn derivative(nurbs: &NurbsCurve, window: [f64; 2], order: usize) -> Vec<Trace> {
    let values: Vec<_> = sample_parameters(nurbs.knots(), window)
        .into_iter()
        .map(|(u, side)| (u, nurbs.combine(&nurbs.basis(u, order, side), order)))
        .collect();
    let axes = if nurbs.is_flat() { 2 } else { 3 };
    (0..axes).map(|axis| values.iter().map(|(u, value)| [*u, value[axis]]).collect()).collect()
}

/// The parameters to show at first: every knot, or the spans around `cursor` if there are many.
pub fn opening_window(knots: &Knots, cursor: f64) -> [f64; 2] {
    const AROUND: usize = 40;
    let values = knots.values();
    let spans = spans_in(knots, knots.domain());
    if knots.spans().nth(2 * AROUND - 1).is_none() {
        return [values[0], values[values.len() - 1]];
    }
    let here = knots.span(cursor, Side::After);
    [values[here.saturating_sub(AROUND).max(spans.start)], values[(here + AROUND).min(spans.end)]]
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{any_spline, assert_near, seeded};

    proptest! {
        #![proptest_config(seeded(64))]

        #[test]
        fn the_plotted_functions_rebuild_the_curve(spline in any_spline()) {
            let curve = Curve::new(spline).unwrap();
            let domain = curve.nurbs().domain();
            let traces = basis(&curve, domain).unwrap();
            let (u, _) = sample_parameters(curve.nurbs().knots(), domain)[3];
            let terms = traces.iter().filter(|trace| !trace.idle).filter_map(|trace| {
                Some(curve.spline().value(trace.handle) * trace.points.iter().find(|point| point[0] == u)?[1])
            });
            assert_near(terms.sum(), curve.nurbs().at(u), 1e-9);
        }
    }
}
