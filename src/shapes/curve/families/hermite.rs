//! Hermite curves: cubic pieces between points with given tangents.

use glam::DVec3;

use super::{
    Converted, CurveFamily, Facts, KnotRule, LocalLowering, MatrixForm, PointRole, TangentHandles, TangentRule,
    WeightRule, bezier,
};
use crate::nurbs::{Knots, NurbsCurve, NurbsError, Side};
use crate::shapes::curve::convert::by_way_of_cubic;
use crate::shapes::{Family, Handle, Node, ShapeError, Spline, Tangents};

/// The power coefficients of a cubic, from its two ends and then their tangents.
pub const HERMITE_MATRIX: [[f64; 4]; 4] =
    [[2.0, -2.0, 1.0, 1.0], [-3.0, 3.0, -2.0, -1.0], [0.0, 0.0, 1.0, 0.0], [1.0, 0.0, 0.0, 0.0]];

/// Two tangents within this share of their length differ only by rounding, and are one smooth tangent.
const SAME_TANGENT: f64 = 1e-11;

pub struct Hermite;

const FACTS: Facts = Facts {
    name: "Hermite",
    in_sentence: "Hermite",
    description: "Cubic pieces through the points, with a tangent to drag at each",
    kind: "hermite",
    points: PointRole::PassedThrough,
    knots: KnotRule::Implied,
    weights: WeightRule::Never,
    tangents: TangentRule::Given,
    options: &[],
    heir: Family::Hermite,
    is_one_polynomial: false,
    local_lowering: Some(LocalLowering {
        controls_per_station: 3,
        lower: |part, stations| lower(part, stations[0].u),
        knots,
    }),
    matrix_form: MatrixForm::EndsAndTangents,
    is_ghost: false,
};

impl CurveFamily for Hermite {
    fn facts(&self) -> &Facts {
        &FACTS
    }

    fn lower(&self, spline: &Spline, _model: &Spline) -> Result<NurbsCurve, ShapeError> {
        lower(spline, 0.0)
    }

    /// Each piece spans one unit of parameter, so the tangents of a shorter piece shrink with it.
    fn add_point(&self, spline: &mut Spline, form: &NurbsCurve, u: f64) -> Result<(), ShapeError> {
        let [position, tangent, _] = form.jet(u, Side::After);
        let piece = u as usize;
        let share = u.fract();
        let start = Handle::Leaving(piece);
        let end = Handle::Arriving((piece + 1) % spline.nodes.len());
        spline.set_value(start, spline.value(start) * share);
        spline.set_value(end, spline.value(end) * (1.0 - share));
        spline.insert_point(piece + 1, position);
        spline.nodes[piece + 1].tangents =
            Some(Tangents { arriving: tangent * share, leaving: tangent * (1.0 - share) });
        Ok(())
    }

    fn exactly(&self, shape: &NurbsCurve) -> Option<Spline> {
        if shape.is_rational() || shape.degree() > 3 {
            return None;
        }
        Some(from_chain(&bezier::as_chain(&shape.elevated_to(3).ok()?)?))
    }

    fn approximately(&self, shape: &NurbsCurve, tolerance: f64) -> Converted {
        by_way_of_cubic(shape, Family::Hermite, tolerance)
    }

    fn tangent_handles(&self, _spline: &Spline) -> TangentHandles {
        TangentHandles::AtEveryPoint
    }

    /// Only the two tangents of the piece across the gap change, and only in length.
    fn refit_directions(&self, spline: &Spline, handle: Handle, gap: usize) -> Vec<DVec3> {
        let count = spline.nodes.len();
        let faces_gap = match handle {
            Handle::Point(_) => false,
            Handle::Leaving(node) => (node + 1) % count == gap % count,
            Handle::Arriving(node) => node == gap % count,
        };
        if faces_gap { vec![spline.value(handle)] } else { Vec::new() }
    }
}

/// With its first point at the parameter `start`.
fn lower(spline: &Spline, start: f64) -> Result<NurbsCurve, ShapeError> {
    let stop = |index: usize| {
        let node = index % spline.nodes.len();
        Stop { u: start + index as f64, position: spline.nodes[node].position, tangents: tangents(spline, node) }
    };
    through(&(0..=spline.side_count()).map(stop).collect::<Vec<_>>())
}

/// A chain of cubics by its joints and their tangents.
fn from_chain(chain: &Spline) -> Spline {
    let points: Vec<DVec3> = chain.path().map(|node| node.position).collect();
    let last = points.len() - 1;
    let mut nodes = Vec::new();
    for index in (0..chain.nodes.len()).step_by(3) {
        let leaving = points.get(index + 1).map(|next| 3.0 * (next - points[index]));
        let before = index.checked_sub(1).or(chain.closed.then_some(last - 1));
        let arriving = before.map(|before| 3.0 * (points[index] - points[before]));
        let leaving = leaving.or(arriving).unwrap_or_default();
        let arriving =
            arriving.filter(|arriving| arriving.distance(leaving) > SAME_TANGENT * leaving.length()).unwrap_or(leaving);
        nodes.push(Node { tangents: Some(Tangents { arriving, leaving }), ..Node::at(points[index]) });
    }
    let plain = Spline::new(Family::Hermite, nodes.iter().map(|node| node.position));
    Spline { closed: chain.closed, nodes, ..plain }
}

/// The tangents at a node. One that has none yet takes Catmull-Rom's.
pub fn tangents(spline: &Spline, index: usize) -> Tangents {
    spline.nodes[index].tangents.unwrap_or_else(|| {
        let count = spline.nodes.len();
        let before = spline.closed || index > 0;
        let after = spline.closed || index + 1 < count;
        let previous = spline.nodes[(index + count - usize::from(before)) % count].position;
        let next = spline.nodes[(index + usize::from(after)) % count].position;
        Tangents::smooth((next - previous) / if before && after { 2.0 } else { 1.0 })
    })
}

/// A joint of a chain of cubics.
pub struct Stop {
    pub u: f64,
    pub position: DVec3,
    pub tangents: Tangents,
}

pub fn through(stops: &[Stop]) -> Result<NurbsCurve, ShapeError> {
    let mut points = vec![stops[0].position];
    for (start, end) in stops.iter().zip(&stops[1..]) {
        let interval = end.u - start.u;
        points.push(start.position + start.tangents.leaving * interval / 3.0);
        points.push(end.position - end.tangents.arriving * interval / 3.0);
        points.push(end.position);
    }
    let breaks: Vec<f64> = stops.iter().map(|stop| stop.u).collect();
    bezier::chain(3, &breaks, points.into_iter().map(|point| (point, 1.0)))
}

/// The knots of [`through`], which lowers a closed curve as an open one that ends where it starts.
pub fn knots(breaks: &[f64], _closed: bool) -> Result<Knots, NurbsError> {
    bezier::chain_knots(3, breaks)
}
