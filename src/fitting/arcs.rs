//! A curve in the xy plane as lines and circular arcs: exactly where it is made of them, and else as biarcs.

use std::f64::consts::{FRAC_PI_2, TAU};

use glam::{DVec2, DVec3};

use super::FitError;
use crate::analysis::{Approach, Continuity, Form, bisect};
use crate::numbers::steps;
use crate::nurbs::{NurbsCurve, NurbsError, Piece, Side, distance_to_segment};

/// In radians. An arc that turns less has the shape of its chord, and a centre too far away to compute with.
const STRAIGHT: f64 = 4e-9;

/// The share of the tolerance that a biarc aims at, since its samples can miss the very top of an error.
const MARGIN: f64 = 0.9;

/// A biarc is compared with the curve this often in each span that it covers.
const SAMPLES: usize = 12;

/// The longest biarc that fits is found to one part in two to this power.
const HALVINGS: usize = 8;

/// At a cusp no biarc ever fits, so one that is this share of a span is taken as it is.
const SHORTEST: f64 = 1e-9;

/// A line if it does not turn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Arc {
    pub ends: [DVec2; 2],
    /// In radians, anticlockwise.
    pub turn: f64,
}

impl Arc {
    /// The one that leaves the first end in a direction.
    pub fn leaving(ends: [DVec2; 2], direction: DVec2) -> Self {
        let chord = ends[1] - ends[0];
        Self { ends, turn: 2.0 * direction.perp_dot(chord).atan2(direction.dot(chord)) }
    }

    pub fn is_line(self) -> bool {
        self.turn.abs() < STRAIGHT
    }

    pub fn center(self) -> DVec2 {
        let [from, to] = self.ends;
        from.midpoint(to) + (to - from).perp() / (2.0 * (self.turn / 2.0).tan())
    }

    fn distance_to(self, point: DVec2) -> f64 {
        if self.is_line() {
            return distance_to_segment(point.extend(0.0), self.ends.map(|end| end.extend(0.0)));
        }
        let center = self.center();
        let start = self.ends[0] - center;
        let spoke = point - center;
        let along = (self.turn.signum() * start.perp_dot(spoke).atan2(start.dot(spoke))).rem_euclid(TAU);
        if along <= self.turn.abs() {
            (spoke.length() - start.length()).abs()
        } else {
            point.distance(self.ends[0]).min(point.distance(self.ends[1]))
        }
    }

    pub fn curve(self) -> Result<NurbsCurve, NurbsError> {
        if self.is_line() {
            return NurbsCurve::bezier(&self.ends.map(|end| end.extend(0.0)));
        }
        let spoke = self.ends[0] - self.center();
        NurbsCurve::arc(self.center().extend(0.0), [spoke, spoke.perp()].map(|axis| axis.extend(0.0)), [0.0, self.turn])
    }
}

/// The piece as a line or an arc, if it is one.
fn exact_arc(piece: &Piece, slack: f64) -> Option<Arc> {
    let ends = piece.ends().map(DVec3::truncate);
    match Form::of(piece, slack) {
        Form::Line => Some(Arc { ends, turn: 0.0 }),
        Form::Arc { center, .. } => {
            let [from, middle, to] = [ends[0], piece.jet(0.5)[0].truncate(), ends[1]].map(|at| at - center.truncate());
            let turn = |a: DVec2, b: DVec2| a.perp_dot(b).atan2(a.dot(b));
            Some(Arc { ends, turn: turn(from, middle) + turn(middle, to) })
        }
        Form::Free => None,
    }
}

/// Adds an arc, as a part of the last one if it goes on along the same line or circle, up to a whole turn.
fn push(arcs: &mut Vec<Arc>, arc: Arc, slack: f64) {
    if let Some(last) = arcs.last_mut() {
        let whole = Arc { ends: [last.ends[0], arc.ends[1]], turn: last.turn + arc.turn };
        let goes_on = if last.is_line() || arc.is_line() {
            last.is_line() && arc.is_line() && whole.distance_to(arc.ends[0]) <= slack
        } else {
            // The ends of a nearly whole turn no longer tell its centre.
            whole.turn.abs() < TAU - FRAC_PI_2 / 2.0
                && last.turn * arc.turn > 0.0
                && last.center().distance(arc.center()) <= slack
        };
        if goes_on {
            *last = whole;
            return;
        }
    }
    arcs.push(arc);
}

/// The curve's own lines and arcs, if it has nothing else.
pub fn exact_arcs(curve: &NurbsCurve) -> Option<Vec<Arc>> {
    let slack = curve.bounds().negligible();
    let mut arcs = Vec::new();
    for piece in curve.pieces().filter(|piece| piece.bounds().size() > slack) {
        push(&mut arcs, exact_arc(&piece, slack)?, slack);
    }
    (!arcs.is_empty()).then_some(arcs)
}

/// Arcs within `tolerance` of a curve without gaps. They are tangent to one another wherever the curve is smooth.
pub fn tangent_arcs(curve: &NurbsCurve, tolerance: f64) -> Result<Vec<Arc>, FitError> {
    let slack = curve.bounds().negligible();
    let mut arcs = Vec::new();
    let mut run: Vec<f64> = Vec::new();
    for piece in curve.pieces().filter(|piece| piece.bounds().size() > slack) {
        let [from, to] = piece.domain;
        let exact = exact_arc(&piece, slack);
        if exact.is_some() || run.last() != Some(&from) || Continuity::at(curve, from).geometric < 1 {
            add_biarcs(&mut arcs, curve, &run, MARGIN * tolerance);
            run = vec![from];
        }
        match exact {
            Some(arc) => push(&mut arcs, arc, slack),
            None => run.push(to),
        }
    }
    add_biarcs(&mut arcs, curve, &run, MARGIN * tolerance);
    if arcs.is_empty() { Err(FitError::NoLength) } else { Ok(arcs) }
}

/// Covers the smooth stretch that has these knots, each time with the longest biarc that fits.
fn add_biarcs(arcs: &mut Vec<Arc>, curve: &NurbsCurve, knots: &[f64], tolerance: f64) {
    let [mut from, .., end] = *knots else { return };
    let shortest = SHORTEST * (knots[1] - from);
    let mut step = knots[1] - from;
    while from < end {
        let fits = |to: f64| fitted_biarc(curve, [from, to], tolerance).is_some();
        let at = |step: f64| (from + step).min(end);
        while at(step) < end && fits(at(step)) {
            step *= 2.0;
        }
        while step > shortest && !fits(at(step)) {
            step /= 2.0;
        }
        let mut to = at(step).max(from.next_up());
        bisect([to, at(2.0 * step)], HALVINGS, |longer| {
            let is_too_long = !fits(longer);
            if !is_too_long {
                to = to.max(longer);
            }
            is_too_long
        });
        let chord = Arc { ends: [from, to].map(|u| curve.at(u).truncate()), turn: 0.0 };
        let found = fitted_biarc(curve, [from, to], tolerance).map_or(vec![chord], Vec::from);
        arcs.extend(found.into_iter().filter(|arc| arc.ends[0] != arc.ends[1]));
        from = to;
    }
}

/// The two arcs with the curve's ends and tangents that meet at equal distances from them, if they keep the tolerance.
fn fitted_biarc(curve: &NurbsCurve, [from, to]: [f64; 2], tolerance: f64) -> Option<[Arc; 2]> {
    let ends = [Approach::new(curve, from, Side::After), Approach::new(curve, to, Side::Before)];
    let [start, end] = ends.map(|end| end.jet[0].truncate());
    let [leaving, arriving] = [ends[0].tangent?.truncate(), ends[1].tangent?.truncate()];
    // With handles of length h on both tangents, the tips are 2h apart: a quadratic in h.
    let chord = end - start;
    let along = chord.dot(leaving + arriving);
    let spread = 2.0 * (1.0 - leaving.dot(arriving));
    let handle = chord.length_squared() / (along + (along * along + spread * chord.length_squared()).sqrt());
    let tips = [start + leaving * handle, end - arriving * handle];
    let joint = tips[0].midpoint(tips[1]);
    let biarc = [Arc::leaving([start, joint], leaving), Arc::leaving([joint, end], tips[1] - tips[0])];

    let spans = curve.knots().between([from, to]).len() + 1;
    let is_near = |u: f64| biarc.iter().any(|arc| arc.distance_to(curve.at(u).truncate()) <= tolerance);
    let is_tame = handle.is_finite() && biarc.iter().all(|arc| arc.turn.abs() <= 1.5 * FRAC_PI_2);
    (is_tame && steps([from, to], SAMPLES * (spans + 1)).all(is_near)).then_some(biarc)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::Deviation;
    use crate::testing::*;

    #[test]
    fn biarcs_keep_their_tolerance_and_the_smoothness_of_awkward_curves() {
        for seed in cases(16) {
            let (map, scale) = similarities()[seed as usize / 2 % 4];
            let curve = awkward_curve(&mut Dice::new(seed), seed % 2 == 0);
            let curve = curve.mapped(|point| map.transform_point3(point)).unwrap();
            let arcs = tangent_arcs(&curve, 0.01 * scale).unwrap();
            let whole = NurbsCurve::chained(&Vec::from_iter(arcs.iter().map(|arc| arc.curve().unwrap()))).unwrap();
            let deviation = Deviation::between(&curve, &whole).distance / scale;
            assert!(deviation <= 0.01 && arcs.len() < 200, "seed {seed}: {deviation}, {} arcs", arcs.len());
            let corners = |curve: &NurbsCurve| {
                let joints = crate::analysis::joints(curve, false);
                joints.iter().filter(|joint| joint.continuity.angle().is_some_and(|degrees| degrees > 0.5)).count()
            };
            assert!(corners(&whole) <= corners(&curve) + 2, "seed {seed}");
        }
    }
}
