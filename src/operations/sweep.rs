//! Surfaces that are made from a design's curves. The curves stay.

use glam::DVec3;

use super::{OperationError, Outcome, Refusal};
use crate::document::{CurveObject, Design, ObjectId};
use crate::numbers::steps;
use crate::nurbs::{NurbsCurve, NurbsError, NurbsSurface};
use crate::shapes::{Curve, End, ShapeError, Surface};

/// The corners of a Coons patch may be this share of its size apart.
const CORNER_GAP: f64 = 1e-6;

/// A surface over several curves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Skin {
    Ruled,
    Loft,
    Coons,
}

impl Skin {
    /// Why this many curves will not do, if they will not.
    pub fn refusal(self, count: usize) -> Option<&'static str> {
        match self {
            Self::Ruled if count != 2 => Some("a ruled surface takes two curves"),
            Self::Loft if count < 2 => Some("a loft takes two curves or more"),
            Self::Coons if count != 4 => Some("a Coons patch takes four curves that meet at their ends"),
            _ => None,
        }
    }
}

impl Design {
    fn add_swept(&mut self, name: String, form: &NurbsSurface) -> Result<Outcome, OperationError> {
        let object = self.add(Surface::from_nurbs(form)?);
        object.name = name;
        Ok(Outcome { objects: vec![object.id], ..Outcome::default() })
    }

    pub(super) fn add_extrusion(&mut self, curve: CurveObject, by: DVec3) -> Result<Outcome, OperationError> {
        if by == DVec3::ZERO {
            return Err(Refusal::Unfit("an extrusion needs a distance").into());
        }
        self.add_swept(format!("{} extruded", curve.name), &NurbsSurface::extruded(&curve.curve.periodic_form()?, by)?)
    }

    pub(super) fn add_revolution(
        &mut self,
        curve: CurveObject,
        origin: DVec3,
        axis: DVec3,
        degrees: f64,
    ) -> Result<Outcome, OperationError> {
        let axis = axis.try_normalize().ok_or(Refusal::Unfit("the axis has no direction"))?;
        if !(1e-6..=360.0).contains(&degrees.abs()) {
            return Err(Refusal::Unfit("the angle must be above 0 and at most 360 degrees, either way round").into());
        }
        self.add_swept(
            format!("{} revolved", curve.name),
            &NurbsSurface::revolved(&curve.curve.periodic_form()?, origin, axis, degrees)?,
        )
    }

    /// A loft takes its sections in the order given.
    pub(crate) fn add_skin(&mut self, skin: Skin, curves: &[ObjectId]) -> Result<Outcome, OperationError> {
        skin.refusal(curves.len()).map_or(Ok(()), |reason| Err(Refusal::Unfit(reason)))?;
        let curves: Option<Vec<&Curve>> = curves.iter().map(|&id| Some(self.curve(id)?.curve)).collect();
        let curves = curves.ok_or(ShapeError::NotACurve)?;
        let form = if skin == Skin::Coons {
            NurbsSurface::coons(in_a_loop(curves)?.each_ref())
        } else {
            NurbsSurface::lofted(&aligned(&curves)?)
        };
        let form = form.map_err(|error| match error {
            NurbsError::Weight { .. } => {
                Refusal::Unfit("the weights of the curves differ too much to blend; convert them to B-splines first")
                    .into()
            }
            error => OperationError::from(error),
        })?;
        // Solving leaves dust such as 1e-16 where the curves had 0, which the table would show.
        let dust = form.bounds().rounding();
        let form = form.mapped(|point| DVec3::select(point.abs().cmplt(DVec3::splat(dust)), DVec3::ZERO, point))?;
        self.add_swept(["Ruled surface", "Loft", "Coons patch"][skin as usize].into(), &form)
    }
}

/// Each section turned to run the way of the one before, so that the surface does not twist.
fn aligned(curves: &[&Curve]) -> Result<Vec<NurbsCurve>, NurbsError> {
    let mut sections: Vec<NurbsCurve> = Vec::new();
    for form in curves.iter().map(|curve| curve.nurbs()) {
        let apart = |last: &NurbsCurve, shares: [f64; 2]| -> f64 {
            steps([0.0, 1.0], 8)
                .zip(steps(shares, 8))
                .map(|(a, b)| last.at(last.knots().at_share(a)).distance(form.at(form.knots().at_share(b))))
                .sum()
        };
        let is_backwards = sections.last().is_some_and(|last| apart(last, [1.0, 0.0]) < apart(last, [0.0, 1.0]));
        sections.push(if is_backwards { form.reversed()? } else { form.clone() });
    }
    Ok(sections)
}

/// Four curves in any order and direction, each starting where the last one ends.
fn in_a_loop(mut curves: Vec<&Curve>) -> Result<[NurbsCurve; 4], OperationError> {
    let reach = CORNER_GAP * curves.iter().map(|curve| curve.bounds().size()).fold(0.0, f64::max);
    let first = curves.remove(0);
    let (mut edges, mut corner, mut widest) =
        ([(); 4].map(|()| first.nurbs().clone()), first.end_point(End::End), 0.0_f64);
    for edge in &mut edges[1..] {
        let ends = (0..curves.len())
            .flat_map(|index| End::BOTH.map(|end| (curves[index].end_point(end).distance(corner), index, end)));
        let (gap, index, end) = ends.min_by(|a, b| a.0.total_cmp(&b.0)).ok_or(ShapeError::NotACurve)?;
        let curve = curves.remove(index);
        *edge = if end == End::Start { curve.nurbs().clone() } else { curve.nurbs().reversed()? };
        (corner, widest) = (curve.end_point(end.of([End::End, End::Start])), widest.max(gap));
    }
    let widest = widest.max(corner.distance(first.end_point(End::Start)));
    if widest > reach { Err(Refusal::EndsApart(widest).into()) } else { Ok(edges) }
}
