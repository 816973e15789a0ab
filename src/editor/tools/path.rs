//! What the pen has placed so far, and the curve that it makes alone or with those that it continues.

use glam::DVec3;

use crate::document::{Design, Object, ObjectId};
use crate::editor::EditError;
use crate::nurbs::NurbsCurve;
use crate::shapes::{Curve, End, Family, ShapeError, Spline};

/// A placed point. Its handles are offsets from it, and zero at a corner.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Anchor {
    pub position: DVec3,
    pub arriving: DVec3,
    pub leaving: DVec3,
}

impl Anchor {
    pub fn corner(position: DVec3) -> Self {
        Self { position, arriving: DVec3::ZERO, leaving: DVec3::ZERO }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct OpenEnd {
    pub object: ObjectId,
    pub end: End,
    pub point: DVec3,
}

/// What the last anchor lies on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ending {
    OwnStart,
    Other(OpenEnd),
}

#[derive(Clone, Debug)]
pub struct Path {
    pub family: Family,
    pub anchors: Vec<Anchor>,
    /// The end that the first anchor lies on.
    pub continued: Option<OpenEnd>,
    pub ending: Option<Ending>,
}

impl Path {
    pub fn has_handles(&self) -> bool {
        self.family.is_chain() || self.family.has_tangent_at_every_point()
    }

    /// Adds the curve, or lengthens the one that it continues. A curve that it ends on becomes part of it.
    pub fn add_to(&self, design: &mut Design) -> Result<ObjectId, EditError> {
        let spline_at =
            |end: OpenEnd| design.curve(end.object).map(|object| object.curve.spline()).ok_or(EditError::NoObject);
        let before = self.continued.map(spline_at).transpose()?;
        let mut spline = if self.has_handles() { self.by_handles(before)? } else { self.by_points(before) };
        let mut kept = self.continued.map(|continued| continued.object);
        if let Some(Ending::Other(other)) = self.ending {
            spline = self.joined(&spline, spline_at(other)?, other.end)?;
            if kept.is_some() {
                design.retain(|object| object.id != other.object);
            }
            kept = kept.or(Some(other.object));
        }
        let curve = Curve::new(spline)?;
        let Some(id) = kept else { return Ok(design.push(curve).id) };
        design.set_shape(id, curve);
        Ok(id)
    }

    /// The curve that is continued keeps its direction, so from its start the path runs backwards.
    fn runs_backwards(&self) -> bool {
        self.continued.is_some_and(|continued| continued.end == End::Start)
    }

    fn in_order(&self, earlier: NurbsCurve, later: NurbsCurve) -> Result<NurbsCurve, ShapeError> {
        Ok(NurbsCurve::chained(&if self.runs_backwards() { [later, earlier] } else { [earlier, later] })?)
    }

    fn by_handles(&self, before: Option<&Spline>) -> Result<Spline, ShapeError> {
        let mut points = vec![self.anchors[0].position];
        for (from, to) in self.anchors.iter().zip(&self.anchors[1..]) {
            points.extend([from.position + from.leaving, to.position + to.arriving, to.position]);
        }
        if self.runs_backwards() {
            points.reverse();
        }
        let mut form = Spline::new(Family::Bezier, points).lower()?;
        if let Some(before) = before {
            form = self.in_order(before.lower()?, form)?;
        }
        if self.ending == Some(Ending::OwnStart) {
            form = form.looped()?;
        }
        Ok(Spline::like(&form, self.family))
    }

    fn by_points(&self, before: Option<&Spline>) -> Spline {
        let closed = self.ending == Some(Ending::OwnStart);
        let points = self.anchors[..self.anchors.len() - usize::from(closed)].iter().map(|anchor| anchor.position);
        if let Some(before) = before {
            let mut spline = before.clone();
            for point in points.skip(1) {
                spline.insert_point(if self.runs_backwards() { 0 } else { spline.nodes.len() }, point);
            }
            spline.set_closed(closed);
            return spline;
        }
        let mut spline = Spline::new(Family::OpenUniform, points);
        spline.set_closed(closed);
        spline.set_degree(3);
        // Clamped knots would leave a corner at the seam, which nobody closing a loop expects.
        spline.switch_to(if closed && self.family == Family::OpenUniform { Family::Uniform } else { self.family });
        spline
    }

    fn joined(&self, own: &Spline, other: &Spline, met: End) -> Result<Spline, ShapeError> {
        let own = own.lower()?.clamped()?;
        let mut other = other.lower()?.clamped()?;
        if (met == End::Start) == self.runs_backwards() {
            other = other.reversed()?;
        }
        // A curve that stops short of its last point is bridged straight on.
        let [own_end, other_end] = if self.runs_backwards() { [End::Start, End::End] } else { [End::End, End::Start] };
        let mut gap = [own.at(own_end.of(own.domain())), other.at(other_end.of(other.domain()))];
        let mut form = own;
        if gap[0].distance(gap[1]) > form.bounds().negligible() {
            if self.runs_backwards() {
                gap.reverse();
            }
            form = self.in_order(form, NurbsCurve::bezier(&gap)?)?;
        }
        Ok(Spline::like(&self.in_order(form, other)?, self.family))
    }
}

/// The ends that the pen can draw on from, or stop at.
pub fn open_ends(design: &Design) -> impl Iterator<Item = OpenEnd> {
    let splines = design.objects().iter().filter(|object| object.is_editable() && !object.is_derived());
    let open = splines.filter_map(Object::as_spline).filter(|object| !object.curve.spline().closed);
    open.flat_map(|object| End::BOTH.map(|end| OpenEnd { object: object.id, end, point: object.curve.end_point(end) }))
}
