//! The C2 cubic spline through points, whose tangents solve a tridiagonal system.

use glam::DVec3;

use super::{
    Converted, CurveFamily, Facts, KnotRule, LocalLowering, MatrixForm, PointRole, SplineOption, TangentHandles,
    TangentRule, WeightRule,
};
use crate::analysis::Approach;
use crate::nurbs::{Knots, LeastSquares, NurbsCurve, NurbsError, Side, repeat_spacing};
use crate::shapes::curve::interpolation;
use crate::shapes::curve::spacing::Station;
use crate::shapes::{Family, Handle, ShapeError, Spacing, Spline};

/// A shape whose speed is within this share of the chord's runs at about the pace of chord spacing.
const SIMILAR_SPEED: f64 = 0.2;

pub struct Cubic;

const FACTS: Facts = Facts {
    name: "C2 cubic",
    in_sentence: "C2 cubic",
    description: "The cubic spline through the points whose second derivative is continuous",
    kind: "cubic",
    points: PointRole::PassedThrough,
    knots: KnotRule::Implied,
    weights: WeightRule::Never,
    tangents: TangentRule::Solved,
    options: &[SplineOption::Spacing, SplineOption::Ends],
    heir: Family::Cubic,
    is_one_polynomial: false,
    local_lowering: Some(LocalLowering { controls_per_station: 1, lower, knots }),
    matrix_form: MatrixForm::EndsAndTangents,
    is_ghost: true,
};

impl CurveFamily for Cubic {
    fn facts(&self) -> &Facts {
        &FACTS
    }

    fn lower(&self, spline: &Spline, model: &Spline) -> Result<NurbsCurve, ShapeError> {
        lower(spline, &model.stations())
    }

    fn add_point(&self, spline: &mut Spline, form: &NurbsCurve, u: f64) -> Result<(), ShapeError> {
        spline.insert_between_stations(u, form.at(u));
        Ok(())
    }

    fn exactly(&self, _shape: &NurbsCurve) -> Option<Spline> {
        None
    }

    fn approximately(&self, shape: &NurbsCurve, tolerance: f64) -> Converted {
        interpolation::refined(shape, tolerance, |parameters, spacing| through(shape, parameters, spacing))
    }

    fn tangent_handles(&self, spline: &Spline) -> TangentHandles {
        if spline.ends == Ends::Tangents && !spline.closed { TangentHandles::AtEnds } else { TangentHandles::None }
    }

    fn tangent(&self, spline: &Spline, handle: Handle) -> DVec3 {
        match spline.end_tangents {
            Some(tangents) => tangents[end_of(handle)],
            None => spline.node_tangent(handle),
        }
    }

    fn set_tangent(&self, spline: &mut Spline, handle: Handle, value: DVec3) {
        match &mut spline.end_tangents {
            Some(tangents) => tangents[end_of(handle)] = value,
            None => spline.set_node_tangent(handle, value),
        }
    }

    fn tangent_intervals(&self, spline: &Spline) -> [f64; 2] {
        end_intervals(spline)
    }
}

/// A tangent leaves the start, and arrives at the end.
fn end_of(handle: Handle) -> usize {
    usize::from(handle.is_arriving())
}

/// The cubic through the points of `shape` at `parameters`, which leaves and arrives as the shape does.
fn through(shape: &NurbsCurve, parameters: &[f64], spacing: Spacing) -> Spline {
    let mut spline = interpolation::through(shape, Family::Cubic, parameters, spacing);
    if !spline.closed {
        let last = parameters.len() - 1;
        let start = end_velocity(shape, [parameters[0], parameters[1]], Side::After, spacing);
        let end = end_velocity(shape, [parameters[last], parameters[last - 1]], Side::Before, spacing);
        let [first_interval, last_interval] = end_intervals(&spline);
        spline.ends = Ends::Tangents;
        spline.end_tangents = Some([start / first_interval, end / last_interval]);
    }
    spline
}

/// The derivative of `shape` at `end`, for a parameter that takes one unit from there to `neighbour`.
fn end_velocity(shape: &NurbsCurve, [end, neighbour]: [f64; 2], side: Side, spacing: Spacing) -> DVec3 {
    let approach = Approach::new(shape, end, side);
    let chord = shape.at(end).distance(shape.at(neighbour));
    let own = approach.jet[1] * (end - neighbour).abs();
    // The shape's own speed makes an exact match possible, but only if the parameters agree.
    let agrees = spacing != Spacing::Chord || (own.length() - chord).abs() < SIMILAR_SPEED * chord;
    if agrees { own } else { approach.tangent.unwrap_or_default() * chord }
}

/// The two extra conditions that an open C2 cubic needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ends {
    /// No second derivative at the ends.
    Natural,
    /// The first two pieces are one cubic, and so are the last two.
    NotAKnot,
    /// Given first derivatives.
    Tangents,
}

/// The step from one station to the next.
#[derive(Clone, Copy)]
pub struct Chord {
    pub interval: f64,
    pub slope: DVec3,
}

pub fn chords(spline: &Spline, stations: &[Station]) -> Vec<Chord> {
    let chord = |pair: &[Station]| {
        let interval = pair[1].u - pair[0].u;
        Chord {
            interval,
            slope: (spline.nodes[pair[1].node].position - spline.nodes[pair[0].node].position) / interval,
        }
    };
    stations.windows(2).map(chord).collect()
}

pub fn end_intervals(spline: &Spline) -> [f64; 2] {
    let chords = chords(spline, &spline.stations());
    [chords[0].interval, chords[chords.len() - 1].interval]
}

pub fn present_end_tangents(spline: &Spline) -> [DVec3; 2] {
    let tangents = tangents(spline, &chords(spline, &spline.stations()));
    [tangents[0], tangents[tangents.len() - 1]]
}

fn lower(spline: &Spline, stations: &[Station]) -> Result<NurbsCurve, ShapeError> {
    let chords = chords(spline, stations);
    let tangents = tangents(spline, &chords);
    let count = chords.len();
    let position = |index: usize| spline.nodes[stations[index].node].position;
    // The B-spline control point of a station is the blossom of its own and its neighbours' parameters.
    let control = |index: usize| {
        let previous = (index + count - 1) % count;
        let next = (index + 1) % tangents.len();
        let before = chords[previous];
        let after = chords[index];
        // The longer side gives the second derivative with less rounding.
        let second = if after.interval >= before.interval {
            (6.0 * after.slope - 4.0 * tangents[index] - 2.0 * tangents[next]) / after.interval
        } else {
            (4.0 * tangents[index] + 2.0 * tangents[previous] - 6.0 * before.slope) / before.interval
        };
        position(index) + tangents[index] * ((after.interval - before.interval) / 3.0)
            - second * (before.interval * after.interval / 6.0)
    };
    let breaks: Vec<f64> = stations.iter().map(|station| station.u).collect();
    let points: Vec<DVec3> = if spline.closed {
        (0..count).map(|index| control((index + count - 1) % count)).collect()
    } else {
        let start = [position(0), position(0) + tangents[0] * (chords[0].interval / 3.0)];
        let end = [position(count) - tangents[count] * (chords[count - 1].interval / 3.0), position(count)];
        start.into_iter().chain((1..count).map(control)).chain(end).collect()
    };
    let controls = points.into_iter().map(|point| (point, 1.0));
    Ok(NurbsCurve::from_controls(knots(&breaks, spline.closed)?, controls, spline.closed)?)
}

fn knots(breaks: &[f64], closed: bool) -> Result<Knots, NurbsError> {
    if closed { Knots::new(3, repeat_spacing(breaks, 3)) } else { Knots::clamped(3, breaks) }
}

/// Σ factor · tangent = target, with each tangent named by its station.
pub struct Equation {
    pub terms: smallvec::SmallVec<[(usize, f64); 3]>,
    pub target: DVec3,
}

/// One equation for each station; a closed curve's last station is its first, and is left out.
pub fn tangent_system(spline: &Spline) -> Vec<Equation> {
    equations(spline, &chords(spline, &spline.stations())).collect()
}

fn equations<'a>(spline: &'a Spline, chords: &'a [Chord]) -> impl Iterator<Item = Equation> + 'a {
    let pieces = chords.len();
    let count = chords.len() + usize::from(!spline.closed);
    (0..count).map(move |index| {
        if !spline.closed && (index == 0 || index == pieces) {
            let (neighbour, near, far) =
                if index == 0 { (1, 0, 1.min(pieces - 1)) } else { (index - 1, index - 1, index.saturating_sub(2)) };
            let (factors, target) = end_condition(spline, index.min(1), chords[near], chords[far], pieces);
            return Equation { terms: [index, neighbour].into_iter().zip(factors).collect(), target };
        }
        let before = chords[(index + pieces - 1) % pieces];
        let after = chords[index];
        let share = after.interval / (before.interval + after.interval);
        let terms = [((index + count - 1) % count, share), (index, 2.0), ((index + 1) % count, 1.0 - share)];
        Equation { terms: terms.into(), target: 3.0 * (share * before.slope + (1.0 - share) * after.slope) }
    })
}

/// The derivative at each station.
fn tangents(spline: &Spline, chords: &[Chord]) -> Vec<DVec3> {
    let mut system = LeastSquares::new(chords.len() + usize::from(!spline.closed), 3, spline.closed);
    for equation in equations(spline, chords) {
        system.add(equation.terms, equation.target.extend(0.0));
    }
    system.solve().into_iter().map(|tangent| tangent.truncate()).collect()
}

/// The factors of an end's tangent and of its neighbour's, and what they add up to.
fn end_condition(spline: &Spline, end: usize, near: Chord, far: Chord, pieces: usize) -> ([f64; 2], DVec3) {
    match (spline.ends, spline.end_tangents) {
        (Ends::Tangents, Some(tangents)) => ([1.0, 0.0], tangents[end]),
        // With two pieces both conditions say the same, and the parabola is the usual choice.
        (Ends::NotAKnot, _) if pieces == 2 => ([1.0, 1.0], 2.0 * near.slope),
        (Ends::NotAKnot, _) if pieces > 2 => {
            let share = near.interval / (near.interval + far.interval);
            ([1.0 - share, 1.0], (2.0 + share) * (1.0 - share) * near.slope + share * share * far.slope)
        }
        (Ends::Natural | Ends::NotAKnot, _) | (Ends::Tangents, None) => ([2.0, 1.0], 3.0 * near.slope),
    }
}
