//! A valid curve: its editable data, its NURBS form, and measurements that are taken once.

use std::sync::{Arc, OnceLock};

use glam::{DAffine3, DVec2, DVec3};

use super::{ShapeError, Spline};
use crate::analysis::{self, Approach, Features, Joint, Locator};
use crate::nurbs::{Bounds, NurbsCurve, Piece, Side};

/// One end of an open curve.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum End {
    /// At the first parameter.
    Start,
    /// At the last parameter.
    End,
}

impl End {
    pub(crate) const BOTH: [Self; 2] = [Self::Start, Self::End];

    pub(crate) fn name(self) -> &'static str {
        self.of(["start", "end"])
    }

    pub(crate) fn of<T: Copy>(self, pair: [T; 2]) -> T {
        pair[self as usize]
    }
}

/// Immutable and cheap to clone, so undo steps share the curves that did not change.
#[derive(Clone, Debug)]
pub struct Curve(Arc<Shared>);

#[derive(Debug)]
struct Shared {
    spline: Spline,
    nurbs: NurbsCurve,
    bounds: Bounds,
    extent: f64,
    pieces: OnceLock<Vec<Piece>>,
    joints: OnceLock<Vec<Joint>>,
    hull: OnceLock<Vec<DVec2>>,
    length: OnceLock<f64>,
    features: OnceLock<Features>,
    plan: OnceLock<Locator>,
}

impl PartialEq for Curve {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.spline() == other.spline()
    }
}

impl Curve {
    pub fn new(spline: Spline) -> Result<Self, ShapeError> {
        let nurbs = spline.lower()?;
        Ok(Self(Arc::new(Shared {
            bounds: nurbs.bounds(),
            extent: Bounds::of(spline.positions()).size(),
            spline,
            nurbs,
            pieces: OnceLock::new(),
            joints: OnceLock::new(),
            hull: OnceLock::new(),
            length: OnceLock::new(),
            features: OnceLock::new(),
            plan: OnceLock::new(),
        })))
    }

    /// A copy with changed data, if that is still valid.
    pub fn edited(&self, edit: impl FnOnce(&mut Spline) -> Result<(), ShapeError>) -> Result<Self, ShapeError> {
        let mut spline = self.spline().clone();
        edit(&mut spline)?;
        Self::new(spline)
    }

    pub fn transformed(&self, map: DAffine3) -> Result<Self, ShapeError> {
        self.edited(|spline| {
            spline.transform(map, |_| true);
            Ok(())
        })
    }

    pub fn spline(&self) -> &Spline {
        &self.0.spline
    }

    pub fn nurbs(&self) -> &NurbsCurve {
        &self.0.nurbs
    }

    /// The NURBS form, made periodic if the curve is closed.
    pub fn periodic_form(&self) -> Result<NurbsCurve, ShapeError> {
        Ok(if self.spline().closed { self.nurbs().looped()? } else { self.nurbs().clone() })
    }

    pub fn features(&self) -> &Features {
        self.0.features.get_or_init(|| Features::of(self.nurbs()))
    }

    pub fn nearest_joint(&self, u: f64) -> Option<f64> {
        self.joints().iter().map(|joint| joint.u).min_by(|a, b| (a - u).abs().total_cmp(&(b - u).abs()))
    }

    /// The end of this curve and the end of another that are closest together.
    pub fn nearest_ends(&self, other: &Self) -> [End; 2] {
        let gap = |[own, theirs]: &[End; 2]| self.end_point(*own).distance(other.end_point(*theirs));
        let pairs = [[End::End, End::Start], [End::End, End::End], [End::Start, End::End], [End::Start, End::Start]];
        pairs.into_iter().min_by(|a, b| gap(a).total_cmp(&gap(b))).unwrap_or(pairs[0])
    }

    /// The box around the NURBS control points.
    pub fn bounds(&self) -> Bounds {
        self.0.bounds
    }

    /// The size of the box around the points that a person placed.
    pub fn extent(&self) -> f64 {
        self.0.extent
    }

    /// The box that a view should show: the curve and everything that can be dragged.
    pub fn framing(&self) -> Bounds {
        let spline = self.spline();
        let tips = spline.tangent_handles().into_iter().map(|handle| spline.tip(handle));
        let outline =
            self.pieces().iter().flat_map(Piece::halves).flat_map(|half| half.halves().map(|part| part.bounds()));
        outline.fold(Bounds::of(spline.positions().chain(tips)), Bounds::union)
    }

    pub fn pieces(&self) -> &[Piece] {
        self.0.pieces.get_or_init(|| self.nurbs().pieces().collect())
    }

    pub fn joints(&self) -> &[Joint] {
        self.0.joints.get_or_init(|| analysis::joints(self.nurbs(), self.spline().closed))
    }

    pub fn hull(&self) -> &[DVec2] {
        self.0.hull.get_or_init(|| analysis::convex_hull(self.nurbs().points()))
    }

    pub fn length(&self) -> f64 {
        *self.0.length.get_or_init(|| analysis::length(self.nurbs()))
    }

    /// The parameter that is nearest to `target` when seen along z, and its distance.
    pub fn closest_in_plan(&self, target: DVec2) -> (f64, f64) {
        let closest = self.0.plan.get_or_init(|| Locator::new(self.nurbs().plan())).closest(target.extend(0.0));
        (closest.u, closest.distance)
    }

    pub fn end_point(&self, end: End) -> DVec3 {
        self.nurbs().at(end.of(self.nurbs().domain()))
    }

    /// The curve as it runs out to one of its ends.
    pub fn running_out(&self, end: End) -> Approach {
        let [from, to] = self.nurbs().domain();
        match end {
            End::Start => Approach::new(self.nurbs(), from, Side::After).reversed(),
            End::End => Approach::new(self.nurbs(), to, Side::Before),
        }
    }
}
