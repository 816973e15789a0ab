//! A valid curve: its editable data, its NURBS form, and measurements that are taken once.

use std::sync::{Arc, OnceLock};

use glam::{DAffine3, DVec2, DVec3};

use super::{ShapeError, Spline};
use crate::analysis::{self, Approach, Joint, Locator};
use crate::nurbs::{Bounds, NurbsCurve, Piece, Side};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum End {
    Start,
    End,
}

impl End {
    pub const BOTH: [Self; 2] = [Self::Start, Self::End];

    pub fn name(self) -> &'static str {
        match self {
            Self::Start => "start",
            Self::End => "end",
        }
    }

    pub fn of<T: Copy>(self, pair: [T; 2]) -> T {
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
