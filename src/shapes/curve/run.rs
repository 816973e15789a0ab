//! A long curve in runs of spans, so that a drag rebuilds, and a view visits, only the runs that it must.

use std::ops::Range;
use std::sync::OnceLock;

use glam::{DVec2, DVec3};

use crate::analysis::{Continuity, Joint, convex_hull};
use crate::nurbs::{Bounds, NurbsCurve, Piece, distance_to_segment};

/// The spans of a run, and the points of a stretch of polygon.
pub const RUN_LENGTH: usize = 64;

#[derive(Debug)]
pub struct Run {
    spans: Range<usize>,
    /// Of the control points that shape the run.
    pub bounds: Bounds,
    pub polygon_length: f64,
    /// No part of the run is further than `sag` from the line between its `ends`.
    pub ends: [DVec3; 2],
    pub sag: f64,
    pub joint_count: usize,
    hull: OnceLock<Vec<DVec2>>,
    pieces: OnceLock<Vec<Piece>>,
    joints: OnceLock<Vec<Joint>>,
    /// With the index of its knot.
    worst: OnceLock<Option<(usize, Joint)>>,
}

impl Run {
    pub(super) fn count(form: &NurbsCurve) -> usize {
        (form.points().len() - form.degree()).div_ceil(RUN_LENGTH)
    }

    pub(super) fn new(form: &NurbsCurve, closed: bool, index: usize) -> Self {
        let first = form.degree() + index * RUN_LENGTH;
        let spans = first..form.points().len().min(first + RUN_LENGTH);
        let points = &form.points()[first - form.degree()..spans.end];
        let knots = form.knots().values();
        let ends =
            [form.at(knots[first]), form.combine(&form.basis(knots[spans.end], 0, crate::nurbs::Side::Before), 0)];
        Self {
            bounds: Bounds::of(points.iter().copied()),
            polygon_length: points.windows(2).map(|pair| pair[0].distance(pair[1])).sum(),
            ends,
            sag: points.iter().map(|&point| distance_to_segment(point, ends)).fold(0.0, f64::max),
            joint_count: joint_knots(form, closed, spans.clone()).count(),
            spans,
            hull: OnceLock::new(),
            pieces: OnceLock::new(),
            joints: OnceLock::new(),
            worst: OnceLock::new(),
        }
    }

    /// The same stretch of curve after its points have all moved by `travel`, and its knots by any one amount.
    pub(super) fn shifted(&self, form: &NurbsCurve, travel: DVec3) -> Self {
        let shifted = |(knot, mut joint): (usize, Joint)| {
            joint.continuity.before.jet[0] += travel;
            joint.continuity.after.jet[0] += travel;
            (knot, Joint { u: form.knots().values()[knot], ..joint })
        };
        let hull =
            self.hull.get().map(|hull| hull.iter().map(|&corner| corner + travel.truncate()).collect::<Vec<_>>());
        Self {
            spans: self.spans(),
            bounds: Bounds { min: self.bounds.min + travel, max: self.bounds.max + travel },
            ends: self.ends.map(|end| end + travel),
            hull: hull.map_or_else(OnceLock::new, OnceLock::from),
            pieces: OnceLock::new(),
            joints: OnceLock::new(),
            worst: self.worst.get().map_or_else(OnceLock::new, |worst| worst.map(shifted).into()),
            ..*self
        }
    }

    pub(super) fn hull(&self, form: &NurbsCurve) -> &[DVec2] {
        self.hull.get_or_init(|| convex_hull(self.controls(form)))
    }

    pub fn spans(&self) -> Range<usize> {
        self.spans.clone()
    }

    /// The mean length of a side of the polygon, which no span is much longer than.
    pub fn pitch(&self) -> f64 {
        self.polygon_length / self.spans.len() as f64
    }

    pub fn controls<'a>(&self, form: &'a NurbsCurve) -> &'a [DVec3] {
        &form.points()[self.spans.start - form.degree()..self.spans.end]
    }

    /// The run's ends, and for each `group` of spans the point that stands out most, so that no spike is lost.
    pub fn outline<'a>(&self, form: &'a NurbsCurve, group: usize) -> impl Iterator<Item = DVec3> + 'a {
        let points = form.points();
        let degree = form.degree();
        let end = self.spans.end;
        let outlier = move |first: usize| {
            let controls = first - degree / 2..end.min(first + group) - degree / 2;
            let chord = [points[controls.start - 1], points[controls.end - 1]];
            let furthest = controls
                .map(|index| (distance_to_segment(points[index], chord), index))
                .max_by(|a, b| a.0.total_cmp(&b.0))?;
            Some(form.at(form.knots().label(furthest.1)[degree / 2]))
        };
        [self.ends[0]].into_iter().chain(self.spans().step_by(group).filter_map(outlier)).chain([self.ends[1]])
    }

    pub fn domain(&self, form: &NurbsCurve) -> [f64; 2] {
        [self.spans.start, self.spans.end].map(|index| form.knots().values()[index])
    }

    pub fn pieces(&self, form: &NurbsCurve) -> &[Piece] {
        self.pieces.get_or_init(|| filled(form, self.spans.clone()).map(|span| form.piece(span)).collect())
    }

    /// The joints at the ends of the run's spans.
    pub(super) fn joints(&self, form: &NurbsCurve, closed: bool) -> &[Joint] {
        self.joints.get_or_init(|| self.measured(form, closed).map(|(_, joint)| joint).collect())
    }

    /// Stands for the others when the run is small on screen, and takes far less memory than they do.
    pub(super) fn worst_joint(&self, form: &NurbsCurve, closed: bool) -> Option<&Joint> {
        let worst = || self.measured(form, closed).min_by_key(|(_, joint)| joint.continuity.grade());
        self.worst.get_or_init(worst).as_ref().map(|(_, joint)| joint)
    }

    fn measured<'a>(&self, form: &'a NurbsCurve, closed: bool) -> impl Iterator<Item = (usize, Joint)> + 'a {
        let joint = |u| Joint { u, continuity: Continuity::at(form, u) };
        joint_knots(form, closed, self.spans()).map(move |knot| (knot, joint(form.knots().values()[knot])))
    }
}

fn filled(form: &NurbsCurve, spans: Range<usize>) -> impl Iterator<Item = usize> + '_ {
    spans.filter(|&span| form.knots().values()[span] < form.knots().values()[span + 1])
}

fn joint_knots(form: &NurbsCurve, closed: bool, spans: Range<usize>) -> impl Iterator<Item = usize> + '_ {
    filled(form, spans)
        .map(|span| span + 1)
        .filter(move |&knot| closed || form.knots().values()[knot] < form.domain()[1])
}
