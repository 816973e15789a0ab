//! The path at a constant distance to the left of a curve, before anything is trimmed from it.

use std::f64::consts::PI;

use glam::{DQuat, DVec3};

use super::{Corners, Setup};
use crate::analysis::{Approach, ArcLengthTable, Continuity, Form, Meeting, Route, Straightness, Stretch};
use crate::fitting::{FitError, cubic_following};
use crate::numbers::steps;
use crate::nurbs::{NurbsCurve, Side};

/// In radians. The marks round a corner are no further apart than those along a curve.
const MARK_TURN: f64 = 0.1;

/// In radians. Within this of a half turn, the tangents do not tell which side of a corner is its outside.
const REVERSAL: f64 = 1e-3;

/// The sides of such a corner are compared this share of the curve's size away from it.
const REVERSAL_PROBE: f64 = 1e-3;

/// A sharp corner that would stand out by more than this many distances stays round.
const MITRE_LIMIT: f64 = 10.0;

/// A fit starts with a span for this many marks, so that its samples meet every span of the source.
const MARKS_PER_SPAN: usize = 12;

#[derive(Clone, Copy, Debug)]
enum Path<'a> {
    /// By the parameter of the curve.
    Beside { curve: &'a NurbsCurve, form: Form },
    /// Clockwise round a corner from one unit normal, by the angle.
    Round { corner: DVec3, from: DVec3 },
    /// One side of a sharp corner, from 0 to 1.
    Mitre { corner: DVec3, ends: [DVec3; 2], normal: DVec3 },
}

#[derive(Clone, Debug)]
pub struct Track<'a> {
    path: Path<'a>,
    setup: Setup,
    /// The ends of its parameter, and enough between them for it to turn only a little from one to the next.
    pub marks: Vec<f64>,
}

/// The offset's point is the distance along `normal` from `foot`.
#[derive(Clone, Copy, Debug)]
pub struct Spoke {
    pub foot: DVec3,
    pub normal: DVec3,
}

/// A corner of the source on whose outside the offset lies.
#[derive(Clone, Copy, Debug)]
pub struct Corner {
    pub point: DVec3,
    /// Before it and after it.
    pub normals: [DVec3; 2],
    /// Where the two sides of the offset meet, if it is sharp.
    pub tip: Option<DVec3>,
}

/// Whether the two are one line, one arc or one curve with no jump in its curvature.
fn continues(form: Form, next: Form, joint: &Continuity, setup: Setup) -> bool {
    let turn = joint.angle().map_or(PI, f64::to_radians);
    match (form, next) {
        (Form::Line, Form::Line) => turn * setup.size <= setup.negligible,
        (Form::Arc { center, .. }, Form::Arc { center: other, .. }) => {
            joint.geometric > 0 && center.distance(other) <= setup.negligible
        }
        (Form::Free, Form::Free) => joint.geometric > 1,
        _ => false,
    }
}

/// The points of a tiny stretch are mostly rounding, so the curve's own tangents are asked too.
fn has_one_direction(curve: &NurbsCurve, stretch: &Stretch) -> bool {
    let [from, to] = stretch.piece.domain;
    let tangents = Approach::new(curve, from, Side::After).tangent.zip(Approach::new(curve, to, Side::Before).tangent);
    stretch.cosine >= Straightness::FINE.cosine && tangents.is_some_and(|(a, b)| a.dot(b) >= Straightness::USUAL.cosine)
}

/// The tracks beside the smooth runs of a curve. What is too small to have a direction counts as a corner.
fn runs(curve: &NurbsCurve, setup: Setup) -> Result<Vec<Track<'_>>, FitError> {
    let mut runs: Vec<Track> = Vec::new();
    for piece in curve.pieces().filter(|piece| piece.bounds().size() > Straightness::FINE.smallest * setup.size) {
        let form = match Form::of(&piece, setup.negligible) {
            Form::Arc { .. } if !setup.is_plane => Form::Free,
            form => form,
        };
        let mut stretches = Vec::new();
        Stretch::add_all(&piece, Straightness::FINE, &mut stretches);
        for stretch in stretches.iter().filter(|stretch| has_one_direction(curve, stretch)) {
            let [from, to] = stretch.piece.domain;
            if let Some(run) = runs.last_mut()
                && let Path::Beside { form: last, .. } = run.path
                && run.domain()[1] == from
            {
                let joint = Continuity::at(curve, from);
                if joint.geometric < 0 {
                    return Err(FitError::Gap);
                }
                // Inside a span the only break is a cusp.
                let is_past_cusp = joint.angle().is_none_or(|degrees| degrees > 90.0);
                let goes_on =
                    if from == piece.domain[0] { continues(last, form, &joint, setup) } else { !is_past_cusp };
                if goes_on {
                    run.marks.push(to);
                    continue;
                }
            }
            runs.push(Track { path: Path::Beside { curve, form }, setup, marks: vec![from, to] });
        }
    }
    if runs.is_empty() { Err(FitError::NoLength) } else { Ok(runs) }
}

/// A part that pokes through from behind can block so little of a track that no other sample is near enough to tell.
fn mark_crossings(runs: &mut [Track], curve: &NurbsCurve) {
    for found in curve.self_intersections().iter().filter(|found| found.meeting == Meeting::Crossing) {
        for u in found.parameters {
            if let Some(run) = runs.get_mut(runs.partition_point(|run| run.domain()[1] <= u))
                && let Err(index @ 1..) = run.marks.binary_search_by(|mark| mark.total_cmp(&u))
            {
                run.marks.insert(index, u);
            }
        }
    }
}

/// The tracks of a curve in order, and the corners that they go round.
pub fn tracks(curve: &NurbsCurve, setup: Setup) -> Result<(Vec<Track<'_>>, Vec<Corner>), FitError> {
    let mut runs = runs(curve, setup)?;
    if setup.is_plane {
        mark_crossings(&mut runs, curve);
    }
    let mut tracks = Vec::new();
    let mut corners = Vec::new();
    for (index, run) in runs.iter().enumerate() {
        tracks.push(run.clone());
        let Some(next) = runs.get(index + 1).or(runs.first().filter(|_| curve.is_periodic())) else { break };
        let parameters = [run.domain()[1], next.domain()[0]];
        let [arriving, leaving] = [run.spoke(parameters[0]), next.spoke(parameters[1])];
        let normals = [arriving.normal, leaving.normal];
        let mut turn = normals[1].cross(normals[0]).dot(setup.up).atan2(normals[0].dot(normals[1]));
        if turn.abs() > PI - REVERSAL {
            turn = if turns_back_on_the_left(curve, parameters, setup) { 0.0 } else { turn.rem_euclid(2.0 * PI) };
        }
        // A space curve is not trimmed, so its offset goes round the inside of a corner too.
        let opening = if setup.is_plane { turn } else { turn.abs() };
        if opening * setup.distance > setup.negligible {
            let reach = setup.distance / (turn / 2.0).cos();
            let is_sharp =
                setup.corners == Corners::Sharp && turn > 0.0 && (0.0..=MITRE_LIMIT * setup.distance).contains(&reach);
            let tip = is_sharp.then(|| arriving.foot + (normals[0] + normals[1]).normalize_or_zero() * reach);
            let corner = Corner { point: arriving.foot, normals, tip };
            tracks.extend(corner.tracks(turn, setup));
            corners.push(corner);
        }
    }
    Ok((tracks, corners))
}

/// Whether a curve that reverses comes back on its own left, where its offset then has no room.
fn turns_back_on_the_left(curve: &NurbsCurve, parameters: [f64; 2], setup: Setup) -> bool {
    let route = Route { curve, is_loop: curve.is_periodic() };
    let radius = REVERSAL_PROBE * curve.bounds().size();
    let spokes = route.spoke(parameters[0], Side::Before, radius).zip(route.spoke(parameters[1], Side::After, radius));
    spokes.is_some_and(|(back, on)| back.dot(on) > 0.0 && on.cross(back).dot(setup.up) > radius * setup.negligible)
}

impl Corner {
    fn tracks<'a>(self, turn: f64, setup: Setup) -> Vec<Track<'a>> {
        let Self { point: corner, normals, tip } = self;
        let Some(tip) = tip else {
            let count = (turn.abs() / MARK_TURN).ceil() as usize;
            let setup = Setup { up: setup.up * turn.signum(), ..setup };
            let marks = steps([0.0, turn.abs()], count).collect();
            return vec![Track { path: Path::Round { corner, from: normals[0] }, setup, marks }];
        };
        let [from, to] = normals.map(|normal| corner + normal * setup.distance);
        let side = |ends, normal| Track { path: Path::Mitre { corner, ends, normal }, setup, marks: vec![0.0, 1.0] };
        vec![side([from, tip], normals[0]), side([tip, to], normals[1])]
    }
}

impl Track<'_> {
    pub fn domain(&self) -> [f64; 2] {
        [self.marks[0], self.marks[self.marks.len() - 1]]
    }

    pub fn is_exact(&self) -> bool {
        !matches!(self.path, Path::Beside { form: Form::Free, .. })
    }

    /// Whether it lies inside an arc that is no wider than the distance, and so is nowhere clear.
    pub fn has_no_room(&self) -> bool {
        let Path::Beside { form: Form::Arc { center, radius }, .. } = self.path else { return false };
        let Spoke { foot, normal } = self.spoke(self.marks[0]);
        (center - foot).dot(normal) > 0.0 && radius <= self.setup.distance + self.setup.negligible
    }

    pub fn is_at_corner(&self) -> bool {
        !matches!(self.path, Path::Beside { .. })
    }

    /// The corner that it is a side of, if that is a sharp one.
    pub fn sharp_corner(&self) -> Option<DVec3> {
        match self.path {
            Path::Mitre { corner, .. } => Some(corner),
            Path::Beside { .. } | Path::Round { .. } => None,
        }
    }

    /// Into the track, since past an end at which the curve stands still the tangent turns back.
    fn inward(&self, t: f64) -> Side {
        if t >= self.domain()[1] { Side::Before } else { Side::After }
    }

    pub fn spoke(&self, t: f64) -> Spoke {
        match self.path {
            Path::Beside { curve, .. } => {
                let approach = Approach::new(curve, t, self.inward(t));
                let normal = self.setup.up.cross(approach.tangent.unwrap_or_default()).normalize_or_zero();
                Spoke { foot: approach.jet[0], normal }
            }
            Path::Round { corner, from } => {
                Spoke { foot: corner, normal: DQuat::from_axis_angle(self.setup.up, -t) * from }
            }
            Path::Mitre { ends, normal, .. } => {
                Spoke { foot: ends[0].lerp(ends[1], t) - normal * self.setup.distance, normal }
            }
        }
    }

    pub fn at(&self, t: f64) -> DVec3 {
        let Spoke { foot, normal } = self.spoke(t);
        foot + normal * self.setup.distance
    }

    /// Zero where the source stands still.
    pub fn velocity(&self, t: f64) -> DVec3 {
        let Setup { up, distance, .. } = self.setup;
        match self.path {
            Path::Beside { curve, .. } => {
                let [_, first, second] = curve.jet(t, self.inward(t));
                let across = up.cross(first);
                let swing = up.cross(second).reject_from(across) / across.length();
                if swing.is_finite() { first + swing * distance } else { first }
            }
            Path::Round { .. } => self.spoke(t).normal.cross(up) * distance,
            Path::Mitre { ends, .. } => ends[1] - ends[0],
        }
    }

    /// The ends of a range, and the marks between them.
    pub fn marks_within(&self, [from, to]: [f64; 2]) -> Vec<f64> {
        let inner = self.marks.iter().copied().filter(|&mark| from < mark && mark < to);
        [from].into_iter().chain(inner).chain([to]).collect()
    }

    /// A part of the track as a curve whose parameter is about its length.
    pub fn curve(&self, range: [f64; 2], tolerance: f64) -> Result<NurbsCurve, FitError> {
        let ends = range.map(|t| self.at(t));
        let exact = match self.path {
            Path::Mitre { .. } | Path::Beside { form: Form::Line, .. } => NurbsCurve::bezier(&ends)?,
            Path::Round { corner, from } => NurbsCurve::arc(
                corner,
                [from, from.cross(self.setup.up)].map(|axis| axis * self.setup.distance),
                range,
            )?,
            Path::Beside { curve, form: Form::Arc { center, radius } } => {
                let Spoke { foot, normal } = self.spoke(range[0]);
                let scale = 1.0 + self.setup.distance / radius * (foot - center).dot(normal).signum();
                curve.trimmed(range)?.mapped(|point| center + (point - center) * scale)?.with_equal_end_weights()?
            }
            Path::Beside { form: Form::Free, .. } => return self.fitted(range, tolerance),
        };
        Ok(exact.with_domain_of(exact.length().max(self.setup.negligible))?)
    }

    /// By the offset's own length, in which it is smooth even beside a cusp of the source.
    fn fitted(&self, range: [f64; 2], tolerance: f64) -> Result<NurbsCurve, FitError> {
        let marks = self.marks_within(range);
        let table = ArcLengthTable::of_speed(&marks, |t| self.velocity(t).length());
        let inner = marks[..marks.len().saturating_sub(MARKS_PER_SPAN / 2)].iter().step_by(MARKS_PER_SPAN);
        let mut breaks: Vec<f64> = [0.0].into_iter().chain(inner.map(|&t| table.distance_at(t))).collect();
        breaks.push(table.length().max(self.setup.negligible));
        breaks.dedup_by(|next, kept| *next <= *kept);
        let slopes = range.map(|t| {
            if self.setup.is_plane {
                self.spoke(t).normal.cross(self.setup.up)
            } else {
                self.velocity(t).normalize_or_zero()
            }
        });
        Ok(cubic_following(|length| self.at(table.parameter_at(length)), breaks, Some(slopes), tolerance)?.0)
    }
}
