//! The curve entities, with the parameters that the surfaces made of them inherit.

use std::f64::consts::TAU;

use glam::{DAffine3, DVec2, DVec3};

use super::entity::{Entity, Parameters, Reading};
use crate::formats::Warnings;
use crate::formats::cad::{self, CadCurve, Descent};
use crate::formats::import::RawSpline;
use crate::nurbs::{Knots, NurbsCurve};

/// In radians. An arc whose ends are this close is a whole circle.
const WHOLE_TURN_SLACK: f64 = 1e-9;
/// Of the two squares of a parabola, one is less than this share of the other.
const NO_SQUARE: f64 = 1e-10;

/// Curves that follow one another, each between two of its parameters.
#[derive(Clone)]
pub struct Segments(Vec<(CadCurve, [f64; 2])>);

impl Segments {
    pub fn parts(&self) -> Reading<Vec<NurbsCurve>> {
        self.0.iter().map(|(curve, range)| curve.part(*range)).collect()
    }

    pub fn joined(&self) -> Reading<NurbsCurve> {
        Ok(NurbsCurve::chained(&self.parts()?)?)
    }

    /// That of a composite starts at 0, and each part adds the length of its own.
    pub fn domain(&self) -> [f64; 2] {
        match &self.0[..] {
            [(_, range)] => *range,
            all => [0.0, all.iter().map(|(_, [from, to])| (to - from).abs()).sum()],
        }
    }

    pub fn at(&self, t: f64) -> DVec3 {
        let mut rest = t - self.domain()[0];
        for (index, (curve, [from, to])) in self.0.iter().enumerate() {
            if rest <= (to - from).abs() || index + 1 == self.0.len() {
                return curve.at(from + if self.0.len() == 1 { rest } else { rest * (to - from).signum() });
            }
            rest -= (to - from).abs();
        }
        DVec3::ZERO
    }

    pub fn at_share(&self, share: f64) -> DVec3 {
        let [from, to] = self.domain();
        self.at(from + share * (to - from))
    }

    pub fn mapped(self, map: DAffine3) -> Reading<Self> {
        self.0.into_iter().map(|(curve, range)| Ok((curve.mapped(map)?, range))).collect::<Reading<_>>().map(Self)
    }
}

pub fn is_curve(entity: Entity) -> bool {
    // The other forms of 106 are the lines and hatching of a drawing's notes.
    matches!((entity.kind(), entity.form()), (100 | 102 | 104 | 110 | 112 | 126 | 142, _) | (106, 1..=13 | 63))
}

pub fn curve(entity: Entity) -> Reading<Segments> {
    nested_curve(entity, &mut Descent::default())
}

fn nested_curve(entity: Entity, descent: &mut Descent) -> Reading<Segments> {
    descent.enter().map_err(|error| error.at(entity.label()))?;
    descent.count_points(entity.parameters().left() / 3);
    let mut parameters = entity.parameters();
    let whole = |curve: NurbsCurve| vec![(CadCurve::Spline(curve.clone()), curve.domain())];
    let segments = match entity.kind() {
        100 => vec![arc(&mut parameters)?],
        102 => {
            let mut segments = Vec::new();
            // Points may be among them.
            for part in
                parameters.list(Parameters::entity)?.into_iter().filter(|part| ![116, 132].contains(&part.kind()))
            {
                segments.extend(nested_curve(part, descent)?.0);
            }
            segments
        }
        104 => vec![conic(entity)?],
        106 => whole(cad::polyline(corners(entity)?)?),
        110 => {
            let origin = parameters.point()?;
            vec![(CadCurve::Line { origin, direction: parameters.point()? - origin }, [0.0, 1.0])]
        }
        112 => whole(cubics(&mut parameters)?),
        126 => vec![spline(entity)?],
        142 => nested_curve(parameters.after(3).entity()?, descent)?.0,
        _ => return Err(entity.error("this kind of curve is not read")),
    };
    descent.leave();
    if segments.is_empty() {
        return Err(entity.error("it has no parts"));
    }
    Segments(segments).mapped(entity.placement()?)
}

/// Anticlockwise from one end to the other.
fn turn(ellipse: CadCurve, ends: [DVec3; 2]) -> (CadCurve, [f64; 2]) {
    let [from, to] = ends.map(|end| (ellipse.parameter_of(end) + WHOLE_TURN_SLACK).rem_euclid(TAU) - WHOLE_TURN_SLACK);
    (ellipse, [from, if to > from + WHOLE_TURN_SLACK { to } else { to + TAU }])
}

fn arc(parameters: &mut Parameters) -> Reading<(CadCurve, [f64; 2])> {
    let z = parameters.number()?;
    let center = parameters.flat_point(z)?;
    let ends = [parameters.flat_point(z)?, parameters.flat_point(z)?];
    let radius = center.distance(ends[0]);
    if radius == 0.0 {
        return Ok((CadCurve::Line { origin: center, direction: DVec3::ZERO }, [0.0, 1.0]));
    }
    Ok(turn(CadCurve::Ellipse { center, axes: [DVec3::X * radius, DVec3::Y * radius] }, ends))
}

/// a·x² + b·xy + c·y² + d·x + e·y + f = 0, which old files do not put in standard position.
fn conic(entity: Entity) -> Reading<(CadCurve, [f64; 2])> {
    let mut parameters = entity.parameters();
    let [a, b, c] = parameters.point()?.to_array();
    let [d, e, f] = parameters.point()?.to_array();
    let z = parameters.number()?;
    let ends = [parameters.flat_point(z)?, parameters.flat_point(z)?];
    let first = DVec2::from_angle(if b == 0.0 { 0.0 } else { b.atan2(a - c) / 2.0 });
    let ways = [first, first.perp()].map(|way| way.extend(0.0));
    let squares = ways.map(|way| a * way.x * way.x + b * way.x * way.y + c * way.y * way.y);
    let linear = ways.map(|way| d * way.x + e * way.y);
    let middle = [0, 1].map(|axis| -linear[axis] / (2.0 * squares[axis]));

    let across = usize::from(squares[1].abs() > squares[0].abs());
    let along = 1 - across;
    let curve = if squares[along].abs() <= NO_SQUARE * squares[across].abs() {
        let height = -(f + linear[across] * middle[across] / 2.0) / linear[along];
        let vertex = ways[across] * middle[across] + ways[along] * height + DVec3::Z * z;
        CadCurve::Parabola { vertex, axes: [ways[along] * -squares[across] / linear[along], ways[across]] }
    } else {
        let center = ways[0] * middle[0] + ways[1] * middle[1] + DVec3::Z * z;
        let level = -(f + (linear[0] * middle[0] + linear[1] * middle[1]) / 2.0);
        let axes = [0, 1].map(|axis| ways[axis] * (level / squares[axis]).abs().sqrt());
        if squares[0] * squares[1] > 0.0 {
            return Ok(turn(CadCurve::Ellipse { center, axes }, ends));
        }
        let real = usize::from(level / squares[1] > 0.0);
        let branch = (ends[0] - center).dot(axes[real]).signum();
        CadCurve::Hyperbola { center, axes: [axes[real] * branch, axes[1 - real]] }
    };
    let range = ends.map(|end| curve.parameter_of(end));
    Ok((curve, range))
}

fn corners(entity: Entity) -> Reading<Vec<DVec3>> {
    let mut parameters = entity.parameters();
    let layout = parameters.count()?;
    let count = parameters.count()?;
    let z = if layout == 1 { parameters.number()? } else { 0.0 };
    let mut corners = parameters.several(count, |parameters| {
        let corner = if layout == 1 { parameters.flat_point(z) } else { parameters.point() };
        // The third layout has a vector for each point.
        parameters.after(if layout == 3 { 3 } else { 0 });
        corner
    })?;
    if entity.form() == 63 {
        corners.extend(corners.first().copied());
    }
    corners.dedup();
    Ok(corners)
}

/// The Bézier points of c₀ + c₁s + c₂s² + c₃s³ for s from 0 to `length`.
pub fn bezier_points(coefficients: [DVec3; 4], length: f64) -> [DVec3; 4] {
    let [a, b, c, d] = [0, 1, 2, 3].map(|power| coefficients[power] * length.powi(power as i32));
    [a, a + b / 3.0, a + (2.0 * b + c) / 3.0, a + b + c + d]
}

/// Of cubics that meet at these parameters.
pub fn bezier_knots(breaks: &[f64]) -> Reading<Knots> {
    let tripled = breaks.iter().flat_map(|&knot| [knot; 3]);
    Ok(Knots::new(3, breaks.first().copied().into_iter().chain(tripled).chain(breaks.last().copied()).collect())?)
}

fn cubics(parameters: &mut Parameters) -> Reading<NurbsCurve> {
    let count = parameters.after(3).count()?;
    let breaks = parameters.numbers(count + 1)?;
    let mut points = Vec::new();
    for range in breaks.windows(2) {
        let own = parameters.numbers(12)?;
        let coefficients = [0, 1, 2, 3].map(|power| DVec3::new(own[power], own[4 + power], own[8 + power]));
        points.pop();
        points.extend(bezier_points(coefficients, range[1] - range[0]));
    }
    let weights = vec![1.0; points.len()];
    Ok(NurbsCurve::new(bezier_knots(&breaks)?, points, weights)?)
}

fn spline(entity: Entity) -> Reading<(CadCurve, [f64; 2])> {
    let mut parameters = entity.parameters();
    let count = parameters.count()? + 1;
    let degree = parameters.count()?;
    let knots = parameters.after(4).numbers(count + degree + 1)?;
    let weights = parameters.numbers(count)?;
    let points = parameters.several(count, Parameters::point)?;
    let curve = RawSpline { degree, knots, points, weights, closed: false }.into_curve("", &mut Warnings::default());
    let curve = curve.map_err(|error| error.at(entity.label()))?;
    let range = stated_range(&mut parameters, curve.knots());
    Ok((CadCurve::Spline(curve), range))
}

/// The whole domain, if the entity states no part of it.
pub fn stated_range(parameters: &mut Parameters, knots: &Knots) -> [f64; 2] {
    match parameters.numbers(2).map(|range| [range[0], range[1]].map(|end| knots.nearest_meant(end))) {
        Ok([from, to]) if from < to => [from, to],
        _ => knots.domain(),
    }
}
