//! Frames that travel along a path with the least twist, by the double reflection of Wang and others (2008).

use glam::{DQuat, DVec3};

use crate::analysis::{Approach, ArcLengthTable};
use crate::fitting::Site;
use crate::numbers::{angle_between, steps};
use crate::nurbs::{NurbsCurve, Side};
use crate::operations::{OperationError, unfit};

/// In radians. Over steps that turn this little, the frame is right to about eight digits.
const STEP_TURN: f64 = 0.04;
const LEAST_STEPS_PER_SPAN: usize = 8;
/// A step that still turns after so many halvings holds a cusp.
const MAX_HALVINGS: usize = 14;
/// In radians. A smaller kink needs no mitre.
const LEAST_CORNER: f64 = 1e-7;
/// In radians. A mitre at a sharper corner is over ten times as long as the profile is wide.
const SHARPEST_CORNER: f64 = 2.95;

#[derive(Clone, Copy, Debug)]
pub struct Frame {
    pub point: DVec3,
    pub tangent: DVec3,
    pub normal: DVec3,
}

impl Frame {
    fn carried_to(self, point: DVec3, tangent: DVec3, negligible: f64) -> Self {
        let chord = point - self.point;
        let normal = if chord.length() <= negligible {
            DQuat::from_rotation_arc(self.tangent, tangent) * self.normal
        } else {
            let [normal, mirrored] = [self.normal, self.tangent].map(|vector| vector.reflect(chord.normalize()));
            normal.reflect((tangent - mirrored).normalize_or_zero())
        };
        Self { point, tangent, normal: normal.reject_from_normalized(tangent).normalize_or_zero() }
    }
}

/// Where the path turns at once.
#[derive(Clone, Copy, Debug)]
pub struct Corner {
    pub u: f64,
    /// Across the plane of the mitre.
    pub bisector: DVec3,
}

pub struct Frames<'a> {
    path: &'a NurbsCurve,
    lengths: ArcLengthTable<'a>,
    negligible: f64,
    /// Each holds from its parameter on.
    marks: Vec<(f64, Frame)>,
    /// On a closed path, one at the seam is listed at both ends.
    pub corners: Vec<Corner>,
    /// In radians: the twist that brings the frame at the end of a closed path back to the first.
    pub closing_twist: f64,
}

fn tangent_of(path: &NurbsCurve, (u, side): Site) -> Option<DVec3> {
    Approach::new(path, u, side).tangent
}

impl<'a> Frames<'a> {
    /// The path is clamped.
    pub fn along(path: &'a NurbsCurve) -> Result<Self, OperationError> {
        let [start, end] = path.domain();
        let tangent = tangent_of(path, (start, Side::After)).ok_or(unfit("the path has no direction at its start"))?;
        let first = Frame { point: path.at(start), tangent, normal: tangent.any_orthonormal_vector() };
        let mut frames = Self {
            path,
            lengths: ArcLengthTable::new(path),
            negligible: path.bounds().negligible(),
            marks: vec![(start, first)],
            corners: Vec::new(),
            closing_twist: 0.0,
        };
        for span in path.knots().spans() {
            let [from, to] = path.knots().span_domain(span);
            for u in steps([from, to], LEAST_STEPS_PER_SPAN).skip(1) {
                frames.advance(u, MAX_HALVINGS)?;
            }
            if to < end || path.ends_meet() {
                frames.turn_corner(to, tangent_of(path, (if to < end { to } else { start }, Side::After)))?;
            }
        }
        if path.ends_meet() {
            let last = frames.marks[frames.marks.len() - 1].1.normal;
            frames.closing_twist = last.cross(first.normal).dot(tangent).atan2(last.dot(first.normal));
            if let Some(&seam) = frames.corners.last().filter(|corner| corner.u == end) {
                frames.corners.insert(0, Corner { u: start, ..seam });
            }
        }
        Ok(frames)
    }

    fn advance(&mut self, u: f64, halvings: usize) -> Result<(), OperationError> {
        let (from, frame) = self.marks[self.marks.len() - 1];
        let tangent = tangent_of(self.path, (u, Side::Before)).unwrap_or(frame.tangent);
        let turn = angle_between(frame.tangent, tangent);
        if turn > STEP_TURN && halvings > 0 {
            self.advance(from.midpoint(u), halvings - 1)?;
            return self.advance(u, halvings - 1);
        }
        if turn > SHARPEST_CORNER {
            return Err(unfit("the path doubles back on itself; split it there"));
        }
        self.marks.push((u, frame.carried_to(self.path.at(u), tangent, self.negligible)));
        Ok(())
    }

    fn turn_corner(&mut self, u: f64, leaving: Option<DVec3>) -> Result<(), OperationError> {
        let arriving = self.marks[self.marks.len() - 1].1;
        let tangent = leaving.unwrap_or(arriving.tangent);
        let turn = angle_between(arriving.tangent, tangent);
        if turn > SHARPEST_CORNER {
            return Err(unfit("the path doubles back on itself; split it there"));
        }
        if turn > LEAST_CORNER {
            let normal = DQuat::from_axis_angle(arriving.tangent.cross(tangent).normalize(), turn) * arriving.normal;
            self.marks.push((u, Frame { tangent, normal, ..arriving }));
            self.corners.push(Corner { u, bisector: (arriving.tangent + tangent).normalize() });
        }
        Ok(())
    }

    pub fn at(&self, (u, side): Site) -> Frame {
        let is_before = side == Side::Before || u == self.path.domain()[1];
        let next = self.marks.partition_point(|&(mark, _)| if is_before { mark < u } else { mark <= u });
        let frame = self.marks[next.max(1) - 1].1;
        let side = if is_before && next > 0 { Side::Before } else { Side::After };
        frame.carried_to(self.path.at(u), tangent_of(self.path, (u, side)).unwrap_or(frame.tangent), self.negligible)
    }

    /// Of the path's length.
    pub fn share(&self, u: f64) -> f64 {
        self.lengths.distance_at(u) / self.lengths.length()
    }
}
