//! A shape in another family: exactly where the mathematics allows, else to a tolerance.

use glam::DVec3;

use super::families::bspline;
use super::families::lagrange::MAX_LAGRANGE_POINTS;
use crate::analysis::{Approach, ArcLengthTable, Deviation, Locator};
use crate::fitting::{self, FitError, Layout, MAX_FITTED_POINTS};
use crate::numbers::steps;
use crate::nurbs::{Knots, NurbsCurve, Side};
use crate::shapes::{Ends, Family, Node, ShapeError, Spacing, Spline, Tangents};

/// Even knots follow a corner only slowly, and past this many points the result is of no use for editing.
const MAX_EVEN_POINTS: usize = 400;

type Converted = Result<(Spline, Deviation), ShapeError>;

impl Spline {
    /// `shape` in `family`, and how far that is from it. A closed shape is periodic.
    pub fn converted(shape: &NurbsCurve, family: Family, tolerance: f64) -> Converted {
        if let Some(exact) = Self::exactly(shape, family) {
            return Ok((exact, Deviation::default()));
        }
        match family {
            Family::Nurbs | Family::Bezier => Err(FitError::Gap.into()),
            Family::Hermite | Family::NonUniform => {
                let cubic = fitting::as_cubic(shape, 2, tolerance)?;
                Ok((Self::exactly(&cubic, family).ok_or(FitError::Gap)?, Deviation::between(shape, &cubic)))
            }
            Family::Uniform | Family::OpenUniform => evenly_knotted(shape, family, tolerance),
            Family::Cubic | Family::Cardinal => through_its_points(shape, family, tolerance),
            Family::Lagrange => lagrange(shape, tolerance),
        }
    }

    /// `shape` in `family` if that can hold it exactly, and otherwise as a B-spline or NURBS.
    pub fn like(shape: &NurbsCurve, family: Family) -> Self {
        let is_preset = |spline: &Self| bspline::knots(spline).is_ok_and(|knots| knots == *shape.knots());
        let keeps_parameter =
            |spline: &Self| !matches!(family, Family::Uniform | Family::OpenUniform) || is_preset(spline);
        Self::exactly(shape, family).filter(keeps_parameter).unwrap_or_else(|| Self::from_nurbs(shape))
    }

    fn exactly(shape: &NurbsCurve, family: Family) -> Option<Self> {
        let polynomial = !shape.is_rational();
        match family {
            Family::Nurbs => Some(Self { family, ..Self::from_nurbs(shape) }),
            Family::NonUniform => polynomial.then(|| Self::from_nurbs(shape)),
            Family::Bezier => bezier_chain(shape),
            Family::Hermite if polynomial && shape.degree() <= 3 => {
                Some(hermite(&bezier_chain(&shape.elevated_to(3).ok()?)?))
            }
            Family::Uniform | Family::OpenUniform if polynomial => over_even_knots(shape, family),
            _ => None,
        }
    }
}

fn bezier_chain(shape: &NurbsCurve) -> Option<Spline> {
    let [mut form] = shape.unbroken_parts().ok()?.try_into().ok()?;
    if shape.is_periodic() {
        form = form.with_equal_end_weights().ok()?;
    }
    let mut chain = Spline::from_nurbs(&form.in_bezier_form().ok()?);
    chain.nodes.truncate(chain.nodes.len() - usize::from(shape.is_periodic()));
    let plain = Spline::new(Family::Bezier, chain.positions());
    Some(Spline {
        nodes: chain.nodes,
        closed: shape.is_periodic(),
        chain_degree: Some(shape.degree()),
        rational: form.is_rational(),
        ..plain
    })
}

/// A chain of cubics by its joints and their tangents.
fn hermite(chain: &Spline) -> Spline {
    let points: Vec<DVec3> = chain.path().map(|node| node.position).collect();
    let last = points.len() - 1;
    let node = |index: usize| {
        let leaving = points.get(index + 1).map(|next| 3.0 * (next - points[index]));
        let before = index.checked_sub(1).or(chain.closed.then_some(last - 1));
        let arriving = before.map(|before| 3.0 * (points[index] - points[before]));
        // A pair that differs only by rounding is one smooth tangent.
        let leaving = leaving.or(arriving).unwrap_or_default();
        let arriving =
            arriving.filter(|arriving| arriving.distance(leaving) > 1e-11 * leaving.length()).unwrap_or(leaving);
        Node { tangents: Some(Tangents { arriving, leaving }), ..Node::at(points[index]) }
    };
    let nodes: Vec<Node> = (0..chain.nodes.len()).step_by(3).map(node).collect();
    Spline {
        closed: chain.closed,
        nodes: nodes.clone(),
        ..Spline::new(Family::Hermite, nodes.iter().map(|node| node.position))
    }
}

/// Exact if the knots of the domain are those of the preset, scaled and shifted.
fn over_even_knots(shape: &NurbsCurve, family: Family) -> Option<Spline> {
    let mut spline = Spline { family, own_knots: None, ..Spline::from_nurbs(shape) };
    let (preset, own) = (bspline::knots(&spline).ok()?, shape.knots());
    let ([first, last], [from, to]) = (preset.domain(), own.domain());
    let scaled = |knot: &f64| from + (to - from) * (knot - first) / (last - first);
    let agree =
        preset.in_domain().iter().map(scaled).zip(own.in_domain()).all(|(a, b)| (a - b).abs() <= 1e-12 * (to - from));
    let outer = |range: std::ops::Range<usize>| preset.values()[range].iter().map(scaled);
    let values = outer(0..own.degree())
        .chain(own.in_domain().iter().copied())
        .chain(outer(own.point_count() + 1..own.values().len()));
    if agree && !shape.is_periodic() {
        let moved = shape.over(Knots::new(own.degree(), values.collect()).ok()?, false).ok()?;
        spline.nodes = moved.points().iter().copied().map(Node::at).collect();
    }
    agree.then_some(spline)
}

fn evenly_knotted(shape: &NurbsCurve, family: Family, tolerance: f64) -> Converted {
    let (degree, closed) = (shape.degree().clamp(3, 7), shape.is_periodic());
    // A closed open-uniform curve is an open one that ends where it starts.
    let periodic = closed && family == Family::Uniform;
    let fit = |count| fitting::rebuild(shape, Layout { count, degree, closed: periodic });
    let (mut curve, deviation) = fitting::fewest_points([degree + 2, MAX_EVEN_POINTS], tolerance, fit)?;
    if closed {
        curve = curve.looped()?;
    }
    Ok((Spline::exactly(&curve, family).ok_or(FitError::NoLength)?, deviation))
}

fn through(
    shape: &NurbsCurve,
    family: Family,
    places: &[f64],
    spacing: Spacing,
) -> Result<(Spline, NurbsCurve), ShapeError> {
    let closed = shape.is_periodic();
    let mut spline = Spline::new(family, places[..places.len() - usize::from(closed)].iter().map(|&u| shape.at(u)));
    (spline.closed, spline.spacing) = (closed, spacing);
    if family == Family::Cubic && !closed {
        let (stations, last) = (spline.stations(), places.len() - 1);
        let tangent = |place: [usize; 2], station: [usize; 2], side| {
            let (end, interval) =
                (Approach::new(shape, places[place[0]], side), (stations[station[0]].u - stations[station[1]].u).abs());
            let chord = shape.at(places[place[0]]).distance(shape.at(places[place[1]]));
            let own = end.jet[1] * (places[place[0]] - places[place[1]]).abs();
            // The shape's own speed makes an exact match possible, but only if the parameters agree.
            let agrees = spacing != Spacing::Chord || (own.length() - chord).abs() < 0.2 * chord;
            (if agrees { own } else { end.tangent.unwrap_or_default() * chord }) / interval
        };
        let ends = [
            tangent([0, 1], [0, 1], Side::After),
            tangent([last, last - 1], [stations.len() - 1, stations.len() - 2], Side::Before),
        ];
        (spline.ends, spline.end_tangents) = (Ends::Tangents, Some(ends));
    }
    let curve = spline.lower()?;
    Ok((spline, curve))
}

/// A curve through points of the shape: its joints at first, and more wherever it strays.
fn through_its_points(shape: &NurbsCurve, family: Family, tolerance: f64) -> Converted {
    let mut places = shape.knots().breaks();
    if places.len() < 4 && shape.is_periodic() {
        places = steps(shape.domain(), 4).collect();
    }
    let measured = |(spline, curve): (Spline, NurbsCurve)| (spline, Deviation::between(shape, &curve));
    for spacing in [Spacing::Uniform, Spacing::Centripetal] {
        let first_try = measured(through(shape, family, &places, spacing)?);
        if first_try.1.distance <= shape.bounds().negligible() {
            return Ok(first_try);
        }
    }
    let arc_lengths = ArcLengthTable::new(shape);
    loop {
        let (spline, curve) = through(shape, family, &places, Spacing::Chord)?;
        let (locator, deviation) = (Locator::new(&curve), Deviation::between(shape, &curve));
        let gap = |pair: &[f64]| {
            steps([pair[0], pair[1]], 6).map(|u| locator.closest(shape.at(u)).distance).fold(0.0, f64::max)
        };
        let gaps: Vec<f64> = places.windows(2).map(gap).collect();
        let limit = 0.4 * gaps.iter().copied().fold(0.0, f64::max);
        let middle = |pair: &[f64]| {
            arc_lengths.parameter_at(arc_lengths.distance_at(pair[0]).midpoint(arc_lengths.distance_at(pair[1])))
        };
        let straying = places.windows(2).zip(gaps).filter(|(_, gap)| *gap >= limit);
        let added: Vec<f64> = straying.map(|(pair, _)| middle(pair)).filter(|u| !places.contains(u)).collect();
        if deviation.distance <= tolerance || added.is_empty() || places.len() + added.len() > MAX_FITTED_POINTS / 4 {
            return Ok((spline, deviation));
        }
        places.extend(added);
        places.sort_by(f64::total_cmp);
    }
}

fn lagrange(shape: &NurbsCurve, tolerance: f64) -> Converted {
    let attempt = |sides: usize| {
        let (spline, curve) =
            through(shape, Family::Lagrange, &steps(shape.domain(), sides).collect::<Vec<_>>(), Spacing::Chord)?;
        Ok::<_, ShapeError>((spline, Deviation::between(shape, &curve)))
    };
    let least = shape.degree().clamp(2 * usize::from(shape.is_periodic()), MAX_LAGRANGE_POINTS - 1);
    let mut best = attempt(least)?;
    // With more points than this, Runge's oscillation has set in on anything but a polynomial.
    for sides in least + 1..24 {
        if best.1.distance > tolerance {
            best = std::cmp::min_by(best, attempt(sides)?, |a, b| a.1.distance.total_cmp(&b.1.distance));
        }
    }
    Ok(best)
}
